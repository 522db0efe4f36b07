// What crossed strings leave undone in transparent space: the exchange where planes of symmetry repeat it without end,
// and what arrives on the planes themselves.
import { range, scale, sum } from "../../core/arrays.js";
import { gaussLegendre } from "../../core/gauss.js";
import type { Steps } from "../../core/job.js";
import { SymmetricMatrix } from "../../core/symmetric-matrix.js";
import { DEEPEST_VIEW } from "../../geometry/mirrored-strings.js";
import { headingOf, type MirroredBoundary } from "../../geometry/mirrors.js";
import { pathsAlong } from "../../geometry/paths.js";
import { fanFrom, sightsWithin } from "../../geometry/sights.js";
import { between, heading } from "../../geometry/vector.js";
import { NOTHING } from "../../geometry/visibility.js";
import { endsOfFace, type Mesh } from "../../mesh/mesh.js";
import type { Exchange } from "../exchange/exchange.js";
import { conserve } from "../exchange/smoothing.js";
import { realAreas, type MirrorFaces } from "./symmetry.js";

/** An exchange area is half the integral, over half a turn, of the width of the paths between two faces. This sums it. */
export function* endlessExchange(
  mesh: Mesh,
  boundary: MirroredBoundary,
  mirrorFaces: MirrorFaces,
  azimuths: number,
): Steps<Exchange> {
  const areas = new SymmetricMatrix(mesh.faces.count);
  const onlookers = new Map(mirrorFaces.map((face) => [face, new Float64Array(areas.order)]));
  const step = Math.PI / azimuths;
  for (const azimuth of range(azimuths)) {
    const angle = headingOf(boundary.mirrors[0]) + (azimuth + 0.5) * step;
    for (const { entry, exit, low, high } of pathsAlong(boundary, angle, () => true)) {
      const area = Math.sin(step / 2) * (high - low);
      const onlooker = onlookers.get(entry);
      if (onlooker) onlooker[exit] += area;
      // A path between two faces is found from each of them.
      else areas.add(entry, exit, entry === exit ? area : area / 2);
    }
    yield azimuth / azimuths;
  }
  const stoppingAreas = realAreas(mesh, mirrorFaces);
  const balancing = conserve(areas, stoppingAreas);
  while (!balancing.next().done) yield 1;
  onlookers.forEach(toShares);
  return { areas, stoppingAreas, onlookers };
}

/** The factors from each face of a plane of symmetry, as a mean of the exact views from a few points on it. */
export function* viewsFromMirrors(
  mesh: Mesh,
  boundary: MirroredBoundary,
  mirrorFaces: MirrorFaces,
): Steps<Exchange["onlookers"]> {
  const { nodes, weights } = gaussLegendre(3);
  const onlookers = new Map<number, Float64Array>();
  for (const onlooker of mirrorFaces) {
    const [from, to] = endsOfFace(mesh, onlooker);
    const factors = new Float64Array(mesh.faces.count);
    nodes.forEach((node, i) => {
      const [x, y] = between(from, to, node);
      for (const { face, low, high } of sightsWithin(
        boundary,
        fanFrom(x, y, heading(from, to), Math.PI),
        2 * DEEPEST_VIEW,
      )) {
        if (face !== NOTHING && !boundary.mirrorAt[face])
          factors[face] += weights[i] * (Math.cos(low) - Math.cos(high));
      }
    });
    toShares(factors);
    yield onlookers.set(onlooker, factors).size / mirrorFaces.length;
  }
  return onlookers;
}

const toShares = (amounts: Float64Array): void => scale(amounts, 1 / (sum(amounts) || 1));
