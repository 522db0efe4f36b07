// An independent solver to test against: backward Monte Carlo with no mesh, which shares no code with the library.
// A walk ends on a wall that emits it. Insulated walls, and a medium in equilibrium, send it on in a new direction.
import { power } from "./common.js";

/** Marsaglia's xorshift128 (Journal of Statistical Software 8, 2003). */
function generator(seed) {
  let [x, y, z, w] = [123456789 + seed, 362436069, 521288629, 88675123];
  return () => {
    const t = x ^ (x << 11);
    x = y;
    y = z;
    z = w;
    w = w ^ (w >>> 19) ^ t ^ (t >>> 8);
    return ((w >>> 0) + 0.5) / 2 ** 32;
  };
}

/**
 * The incident radiation at a point, in W/m², with its standard error.
 * `walls` are `{ points, temperature?, emissivity?, specularity?, twoSided? }`; those without a temperature are insulated.
 */
export function incidentRadiation(walls, extinction, point, walks, asymmetry = 0) {
  const segments = walls.flatMap(({ points, temperature, emissivity = 1, specularity = 0, twoSided }) =>
    points.slice(1).map(([x, y], i) => {
      const [ax, ay] = points[i];
      return {
        ax,
        ay,
        ex: x - ax,
        ey: y - ay,
        emits: temperature === undefined ? 0 : emissivity,
        passes: twoSided && temperature === undefined ? emissivity / 2 : 0,
        specularity,
        power: power(temperature),
      };
    }),
  );
  const random = generator(1);
  let [total, squares] = [0, 0];
  for (let i = 0; i < walks; i++) {
    const score = 4 * walk(segments, extinction, asymmetry, point, random);
    total += score;
    squares += score * score;
  }
  const mean = total / walks;
  return { mean, standardError: Math.sqrt(Math.max(0, squares / walks - mean * mean) / walks) };
}

function walk(segments, extinction, asymmetry, [x, y], random) {
  let from;
  let [dx, dy] = isotropic(random);
  for (;;) {
    let hit;
    let reach = -Math.log(random()) / extinction;
    for (const segment of segments) {
      const { ax, ay, ex, ey } = segment;
      const distance = ((ax - x) * ey - (ay - y) * ex) / (dx * ey - dy * ex);
      const along = ((ax - x) * dy - (ay - y) * dx) / (dx * ey - dy * ex);
      if (segment !== from && distance > 0 && distance < reach && along >= 0 && along <= 1)
        [hit, reach] = [segment, distance];
    }
    if (hit && random() < hit.emits) return hit.power;
    [x, y, from] = [x + reach * dx, y + reach * dy, hit];
    // An insulated baffle sends half of what it absorbs out of its other side.
    if (hit && random() < hit.passes) [dx, dy] = [-dx, -dy];
    if (!hit) [dx, dy] = asymmetry ? scattered(dx, dy, asymmetry, random) : isotropic(random);
    else
      [dx, dy] = hit.specularity && random() < hit.specularity ? mirrored(hit, dx, dy) : diffuse(hit, dx, dy, random);
  }
}

/** Directions are unit vectors in three dimensions, of which only x and y are kept. */
function isotropic(random) {
  const [inPlane, azimuth] = [Math.sqrt(1 - random() ** 2), 2 * Math.PI * random()];
  return [inPlane * Math.cos(azimuth), inPlane * Math.sin(azimuth)];
}

/** Henyey and Greenstein's phase function, by rejection. */
function scattered(dx, dy, g, random) {
  const dz = Math.sqrt(1 - dx * dx - dy * dy);
  for (;;) {
    const [x, y] = isotropic(random);
    const cosine = x * dx + y * dy + Math.sign(random() - 0.5) * Math.sqrt(1 - x * x - y * y) * dz;
    if (random() < ((1 - Math.abs(g)) ** 2 / (1 + g * g - 2 * g * cosine)) ** 1.5) return [x, y];
  }
}

function mirrored({ ex, ey }, dx, dy) {
  const along = (2 * (dx * ex + dy * ey)) / (ex * ex + ey * ey);
  return [along * ex - dx, along * ey - dy];
}

function diffuse({ ex, ey }, dx, dy, random) {
  const sineSquared = random();
  const length = Math.hypot(ex, ey);
  const along = (Math.sqrt(sineSquared) * Math.cos(2 * Math.PI * random())) / length;
  const left = (Math.sign(dx * ey - dy * ex) * Math.sqrt(1 - sineSquared)) / length;
  return [along * ex - left * ey, along * ey + left * ex];
}
