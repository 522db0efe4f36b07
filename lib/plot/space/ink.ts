// Shading and lines, as an image that lies over the colours. Lines are found between neighbouring dots (Saito and
// Takahashi, 1990), so they are hidden where they should be, and need no polygons that meet corner to corner.
import { range } from "../../core/arrays.js";
import type { IndexedImage } from "../png.js";
import { isCrease } from "./normals.js";
import type { Scene } from "./scene.js";
import { SHADE_STEP, SHADES, shadesOf } from "./shading.js";
import { isInSight, NOTHING, ON_EDGE, type Sight, type Surface } from "./sight.js";

/** After the shades, in rising order of precedence. Each line comes in the three tones. */
const [VEIL, SIDE, CUT_EDGE, EDGE, SOURCE] = range(5).map((i) => SHADES + 3 * i);

/** Grey shows on a light page and a dark one, where that shows through. Black and white go on solid colours. */
const TONES = [112, 0, 255];
const inTones = (...alphas: number[]): number[][] => TONES.map((tone, i) => [tone, tone, tone, alphas[i]]);

const PALETTE = [
  ...range(SHADES).map((shade) => [0, 0, 0, shade * SHADE_STEP]),
  ...inTones(28, 28, 28),
  ...inTones(210, 90, 70),
  ...inTones(255, 150, 130),
  ...inTones(255, 165, 110),
  ...TONES.map(() => [31, 223, 90, 255]),
];

export function inkOf(scene: Scene, sight: Sight): IndexedImage {
  const { width, height, seen, cut } = sight;
  const shades = shadesOf(scene, sight.normals);
  const pixels = new Uint8Array(width * height);
  for (let dot = 0; dot < pixels.length; dot++) {
    if (seen.polygonAt[dot] !== NOTHING) pixels[dot] = shades[seen.polygonAt[dot]];
    else if (cut.polygonAt[dot] !== NOTHING) pixels[dot] = VEIL;
  }
  for (const surface of [cut, seen]) for (const axis of [0, 1]) drawLines(scene, sight, surface, axis, pixels);
  drawOnEdge(scene, sight, pixels);
  const tones = scene.palette.map(toneOn);
  for (let dot = 0; dot < pixels.length; dot++) {
    const polygon = seen.polygonAt[dot];
    if (pixels[dot] >= SIDE && polygon !== NOTHING) pixels[dot] += tones[scene.polygons.colour[polygon]];
  }
  return { width, height, pixels, palette: PALETTE };
}

/** An index into the tones: the one that shows best on a colour. */
function toneOn([red, green, blue, alpha]: readonly number[]): number {
  return alpha < 255 ? 0 : 0.3 * red + 0.59 * green + 0.11 * blue > 60 ? 1 : 2;
}

/** Between each dot and the next in its row (axis 0) or its column (axis 1). */
function drawLines(scene: Scene, sight: Sight, surface: Surface, axis: number, pixels: Uint8Array): void {
  const { polygonAt, nearness } = surface;
  const step = axis === 0 ? 1 : sight.width;
  const isCut = surface === sight.cut;
  for (let dot = 0; dot + step < pixels.length; dot++) {
    if (polygonAt[dot] === polygonAt[dot + step]) continue;
    const near = nearness[dot] > nearness[dot + step] ? dot : dot + step;
    if (isCut && nearness[near] < sight.seen.nearness[near] + 1) continue;
    const ink = inkBetween(scene, sight, surface, axis, near, 2 * dot + step - near);
    if (isCut && ink === SIDE) continue;
    // An edge is about a pixel wide and a source's outline two. Other lines are one dot.
    const breadth = ink === SOURCE ? 2 * sight.density : ink === EDGE && !isCut ? sight.density : 1;
    const first = dot - step * Math.floor((breadth - 1) / 2);
    for (let i = 0, at = first; i + 0.5 <= breadth; i++, at += step)
      pixels[at] = Math.max(pixels[at], isCut && ink === EDGE ? CUT_EDGE : ink);
  }
}

function inkBetween(
  scene: Scene,
  { normals }: Sight,
  surface: Surface,
  axis: number,
  near: number,
  far: number,
): number {
  const { parts, polygons } = scene;
  const own = surface.polygonAt[near];
  const other = surface.polygonAt[far];
  if (other === NOTHING || polygons.part[own] !== polygons.part[other]) {
    const isSource = parts[polygons.part[own]].isSource ?? (other !== NOTHING && parts[polygons.part[other]].isSource);
    return isSource ? SOURCE : EDGE;
  }
  const slopes = slopeOf(normals, own, axis) + slopeOf(normals, other, axis);
  const isStep = surface.nearness[near] - surface.nearness[far] > slopes + 1;
  return isStep || isCrease(normals, own, other) ? EDGE : scene.showsSides ? SIDE : 0;
}

/** How much nearer or farther a polygon gets from one dot to the next. */
const slopeOf = (normals: Float32Array, polygon: number, axis: number): number =>
  Math.abs(normals[3 * polygon + axis] / normals[3 * polygon + 2]);

/** A baffle that is seen on edge covers no dot, but is there all the same. */
function drawOnEdge({ polygons: { start, corners } }: Scene, sight: Sight, pixels: Uint8Array): void {
  const { dots, normals, width } = sight;
  for (let polygon = 0; polygon + 1 < start.length; polygon++) {
    const isOnEdge = Math.abs(normals[3 * polygon + 2]) < ON_EDGE;
    if (!isOnEdge || (normals[3 * polygon] === 0 && normals[3 * polygon + 1] === 0)) continue;
    for (let corner = start[polygon]; corner < start[polygon + 1]; corner++) {
      const a = 3 * corners[corner];
      const b = 3 * corners[corner + 1 < start[polygon + 1] ? corner + 1 : start[polygon]];
      const steps = 1 + Math.ceil(Math.hypot(dots[b] - dots[a], dots[b + 1] - dots[a + 1]));
      for (let i = 0; i <= steps; i++) {
        const x = dots[a] + (i / steps) * (dots[b] - dots[a]);
        const y = dots[a + 1] + (i / steps) * (dots[b + 1] - dots[a + 1]);
        const dot = Math.round(y) * width + Math.round(x);
        if (isInSight(sight, x, y, dots[a + 2] + (i / steps) * (dots[b + 2] - dots[a + 2])))
          for (const at of [dot, dot + 1, dot + width]) pixels[at] = Math.max(pixels[at], EDGE);
      }
    }
  }
}
