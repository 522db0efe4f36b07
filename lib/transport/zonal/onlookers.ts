// What arrives on planes of symmetry in transparent space, as the factors from each of their faces.
import { range, scale, sum } from "../../core/arrays.js";
import { gaussLegendre } from "../../core/gauss.js";
import type { Steps } from "../../core/job.js";
import { DEEPEST_VIEW } from "../../geometry/mirrored-strings.js";
import type { MirroredBoundary } from "../../geometry/mirrors.js";
import { pathsAlong } from "../../geometry/paths.js";
import { fanFrom, sightsWithin } from "../../geometry/sights.js";
import { between, heading } from "../../geometry/vector.js";
import { NOTHING } from "../../geometry/visibility.js";
import { endsOfFace, type PlanarMesh } from "../../mesh/mesh.js";
import type { Exchange } from "../exchange/exchange.js";
import { azimuthAngle, type MirrorFaces } from "./symmetry.js";

/** Where all views end: a mean of the exact views from a few points on it. */
export function* viewsFromMirrors(
  mesh: PlanarMesh,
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

/** What arrives on a plane acts on nothing else, so fewer azimuths serve. */
const ONLOOKER_AZIMUTHS = 512;

/** Where views are endless: the widths of the paths that set out from each face. */
export function* pathsFromMirrors(boundary: MirroredBoundary, mirrorFaces: MirrorFaces): Steps<Exchange["onlookers"]> {
  const { mirrorAt } = boundary;
  const rows = mirrorAt.map((mirror) => new Float64Array(mirror ? mirrorAt.length : 0));
  // Unlike paths from walls, these cover the space many times over, and would be split without end.
  const rules = { isStart: (face: number) => Boolean(mirrorAt[face]), splitDepth: 8, mostBounces: 20_000 };
  for (const azimuth of range(ONLOOKER_AZIMUTHS)) {
    for (const { entry, exit, low, high } of pathsAlong(
      boundary,
      azimuthAngle(boundary, azimuth, ONLOOKER_AZIMUTHS),
      rules,
    )) {
      if (!mirrorAt[exit]) rows[entry][exit] += high - low;
    }
    yield azimuth / ONLOOKER_AZIMUTHS;
  }
  rows.forEach(toShares);
  return new Map(mirrorFaces.map((face) => [face, rows[face]]));
}

const toShares = (amounts: Float64Array): void => scale(amounts, 1 / (sum(amounts) || 1));
