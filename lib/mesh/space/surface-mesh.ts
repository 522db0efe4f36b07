// Faces on the walls alone. Radiation needs no shared corners, so each facet is divided by itself.
import { extent, leastBy, range, sum } from "../../core/arrays.js";
import type { Steps } from "../../core/job.js";
import { checkLimit, LIMITS } from "../../core/limits.js";
import { NO_WALL, type SpaceGeometry } from "../../geometry/geometry.js";
import { AROUND_SQUARE } from "../../geometry/space/facets.js";
import { cross, edgesOf, lengthOf, measure, partAbove, times, unit } from "../../geometry/space/polygon.js";
import { cornersFrom, outlineOf } from "../../geometry/space/polygons.js";
import { between, distance, dotProduct, subtract, type Point } from "../../geometry/vector.js";
import type { Resolution } from "../mesh.js";
import { divisions, nodeFractions } from "../spacing.js";
import type { SpaceMesh } from "./space-mesh.js";
import { meshOfFaces } from "./topology.js";

/** Gives the positions, from 0 to 1, at which to divide a line. */
type Ruler = (line: Point) => number[];

/** A mesh that is left to choose gives a small wall about this many faces each way. */
const ACROSS_SMALL_WALL = 6;

export function* meshSurface(geometry: SpaceGeometry, resolution: Resolution): Steps<SpaceMesh> {
  const { facets, points: given } = geometry;
  const rulers = geometry.walls.map(({ area }) => rulerFor(geometry, resolution, area));
  const coordinates: number[] = [];
  const byFacet: number[][][] = [];
  let count = 0;
  for (let facet = 0; facet < facets.count; facet++) {
    const [wall, behind] = [facets.wall[facet], facets.behind[facet]];
    if (wall !== NO_WALL && behind >= 0 && behind < facet)
      byFacet.push(byFacet[behind].map((face) => face.toReversed()));
    else {
      const outline = outlineOf(given, facets, facet);
      // The surroundings are the same all over, so nothing is gained by dividing what stands for them.
      const faces = wall === NO_WALL ? [outline] : divide(outline, rulers[wall]);
      byFacet.push(faces.map((face) => face.map((point) => coordinates.push(...point) / 3 - 1)));
    }
    checkFaceCount((count += byFacet[facet].length));
    if (facet % 256 === 0) yield facet / facets.count;
  }
  const draft = { ...cornersFrom(byFacet.flat()), facet: byFacet.flatMap((own, facet) => own.map(() => facet)) };
  return meshOfFaces(geometry, Float64Array.from(coordinates), draft);
}

function checkFaceCount(count: number): void {
  checkLimit(count, LIMITS.spaceFaces, "face", "Give .mesh() fewer cells or a larger size.");
}

function rulerFor({ bounds }: SpaceGeometry, resolution: Resolution, wallArea: number): Ruler {
  const { cells, size = Infinity, finestFace = size, grading, refinement = 1 } = resolution;
  const own = Math.min(size, Math.max(finestFace, Math.sqrt(wallArea) / (ACROSS_SMALL_WALL * refinement)));
  // A size that was not asked for is a guide. Rounding up on each of many small facets would treble the faces.
  const slack = resolution.finestFace === undefined ? 0 : own / 2;
  const spans = subtract(bounds.upper, bounds.lower);
  return (line) => {
    const counts = cells?.map((count, axis) =>
      spans[axis] > 0 ? divisions(Math.abs(line[axis]), spans[axis] / count) : 1,
    );
    const count = counts ? Math.max(...counts) : divisions(lengthOf(line) - slack, own, grading);
    checkFaceCount(count);
    return nodeFractions(count, grading, [true, true]);
  };
}

function divide(outline: Point[], ruler: Ruler): Point[][] {
  return outline.length === 4 && isNearlyParallelogram(outline) ? asGrid(outline, ruler) : inStrips(outline, ruler);
}

function isNearlyParallelogram(outline: readonly Point[]): boolean {
  const [a, b, c, d] = edgesOf(outline).map((ends) => distance(...ends));
  return measure(outline).area > 0.5 * Math.max(a, c) * Math.max(b, d);
}

function asGrid([a, b, c, d]: readonly Point[], ruler: Ruler): Point[][] {
  const finer = (...lines: Point[]): number[] => leastBy(lines.map(ruler), ({ length }) => -length);
  const [along, up] = [finer(subtract(b, a), subtract(c, d)), finer(subtract(d, a), subtract(c, b))];
  checkFaceCount((along.length - 1) * (up.length - 1));
  const nodeAt = (i: number, j: number): Point => between(between(a, b, along[i]), between(d, c, along[i]), up[j]);
  return range(up.length - 1).flatMap((j) =>
    range(along.length - 1).map((i) => AROUND_SQUARE.map(([di, dj]) => nodeAt(i + di, j + dj))),
  );
}

/** Strips across its longest edge, each divided along its own length. */
function inStrips(outline: Point[], ruler: Ruler): Point[][] {
  const [from, to] = leastBy(edgesOf(outline), (ends) => -distance(...ends));
  const along = unit(subtract(to, from));
  const across = cross(measure(outline).normal, along);
  const strips = slices(outline, along, ruler);
  checkFaceCount(sum(strips.map((strip) => ruler(spanOf(strip, across).line).length - 1)));
  return strips.flatMap((strip) => slices(strip, across, ruler));
}

function spanOf(outline: readonly Point[], direction: Point): { least: number; length: number; line: Point } {
  const [least, greatest] = extent(outline.map((point) => dotProduct(point, direction)));
  return { least, length: greatest - least, line: times(direction, greatest - least) };
}

function slices(outline: Point[], direction: Point, ruler: Ruler): Point[][] {
  const { least, length, line } = spanOf(outline, direction);
  const parts: Point[][] = [];
  let rest = outline;
  for (const share of ruler(line).slice(1, -1)) {
    const beyond = rest.map((point) => (dotProduct(point, direction) - least) / length - share);
    // A cut that all but meets a corner goes through it, and leaves no tiny edge.
    const heights = beyond.map((height) => (Math.abs(height) < 1e-9 ? 0 : height));
    parts.push(
      partAbove(
        rest,
        heights.map((height) => -height),
      ),
    );
    rest = partAbove(rest, heights);
  }
  return [...parts, rest];
}
