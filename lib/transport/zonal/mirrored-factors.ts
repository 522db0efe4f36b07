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
import { pathsBetweenWalls, type MirrorFaces } from "./symmetry.js";

/** An exchange area is half the integral, over half a turn, of the width of the paths between two faces. This sums it. */
export function* endlessAreas(boundary: MirroredBoundary, azimuths: number): Steps<SymmetricMatrix> {
  const areas = new SymmetricMatrix(boundary.from.length);
  const weight = Math.sin(Math.PI / azimuths / 2);
  for (const azimuth of range(azimuths)) {
    for (const { entry, exit, low, high } of pathsBetweenWalls(boundary, angleOf(boundary, azimuth, azimuths))) {
      // A path between two faces is found from each of them.
      areas.add(entry, exit, weight * (high - low) * (entry === exit ? 1 : 1 / 2));
    }
    yield azimuth / azimuths;
  }
  return areas;
}

/** What arrives on a plane acts on nothing else, so fewer azimuths serve. */
const ONLOOKER_AZIMUTHS = 512;

/** The factors from each face of a plane of symmetry, by the paths that set out from it. */
export function* pathsFromMirrors(boundary: MirroredBoundary, mirrorFaces: MirrorFaces): Steps<Exchange["onlookers"]> {
  const { mirrorAt } = boundary;
  const rows = mirrorAt.map((mirror) => new Float64Array(mirror ? mirrorAt.length : 0));
  // Unlike paths from walls, these cover the space many times over, and would be split without end.
  const rules = { isStart: (face: number) => Boolean(mirrorAt[face]), splitDepth: 8, mostBounces: 20_000 };
  for (const azimuth of range(ONLOOKER_AZIMUTHS)) {
    for (const { entry, exit, low, high } of pathsAlong(
      boundary,
      angleOf(boundary, azimuth, ONLOOKER_AZIMUTHS),
      rules,
    )) {
      if (!mirrorAt[exit]) rows[entry][exit] += high - low;
    }
    yield azimuth / ONLOOKER_AZIMUTHS;
  }
  rows.forEach(toShares);
  return new Map(mirrorFaces.map((face) => [face, rows[face]]));
}

const angleOf = ({ mirrors }: MirroredBoundary, azimuth: number, azimuths: number): number =>
  headingOf(mirrors[0]) + ((azimuth + 0.5) * Math.PI) / azimuths;

/** The same where the views end, as a mean of the exact views from a few points on it. */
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
