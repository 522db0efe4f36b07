// The first step from a drawing to a geometry: its straight pieces, with ends that nearly meet welded together.
import { extent, range } from "../core/arrays.js";
import { HohlraumError } from "../core/errors.js";
import { checkLimit, LIMITS } from "../core/limits.js";
import { formatPoint } from "../core/words.js";
import type { Drawing } from "./drawing.js";
import type { Run } from "./runs.js";
import { signedArea } from "./polygon.js";
import { add, boundsOf, distance, subtract, type Point } from "./vector.js";

/** A straight piece of a drawn wall or of a region's outline. A region lies on the left of its strokes. */
export interface Stroke {
  readonly from: number;
  readonly to: number;
  /** The wall's name, or null for an open edge. */
  readonly wall: string | null;
  /** The name of the region that it outlines, if any. */
  readonly region?: string;
  /** The run of an imported mesh that it is a side of. */
  readonly run?: Run;
}

/** Points relative to an origin, in which those within the tolerance of each other are one. */
export class Vertices {
  readonly points: Point[] = [];
  readonly origin: Point;
  readonly tolerance: number;
  readonly #buckets = new Map<number, number[]>();

  constructor(origin: Point, tolerance: number) {
    this.origin = origin;
    this.tolerance = tolerance;
  }

  /** The index of the vertex at a relative position, which is added if it is new. */
  at(point: Point): number {
    const [column, row, layer = 0] = point.map((coordinate) => Math.floor(coordinate / this.tolerance));
    // A model is at most 1e6 tolerances wide. Buckets that share a key all the same only take longer to search.
    const own = (layer * 4099 + column) * 2e6 + row;
    const depth = point.length === 3 ? 1 : 0;
    for (let up = -depth; up <= depth; up++) {
      for (let near = 0; near < 9; near++) {
        const bucket = this.#buckets.get(own + (up * 4099 + (near % 3) - 1) * 2e6 + Math.floor(near / 3) - 1);
        const found = bucket?.find((i) => distance(this.points[i], point) <= this.tolerance);
        if (found !== undefined) return found;
      }
    }
    const index = this.points.push(point) - 1;
    this.#buckets.set(own, [...(this.#buckets.get(own) ?? []), index]);
    return index;
  }

  /** A relative position in the user's coordinates, for a message. */
  describe(point: Point): string {
    return formatPoint(add(point, this.origin));
  }

  /** "from (0, 0) to (1, 0)" */
  span({ from, to }: { from: number; to: number }): string {
    return `from ${this.describe(this.points[from])} to ${this.describe(this.points[to])}`;
  }
}

export const describeStroke = ({ wall, region }: Stroke): string =>
  region === undefined ? `wall "${wall}"` : `the outline of region "${region}"`;

/** The strokes of the `runs` that were imported come first. */
export function strokesOf(drawing: Drawing, runs: readonly Run[]): { vertices: Vertices; strokes: Stroke[] } {
  const vertices = verticesFor(drawing, runs);
  const weld = (points: readonly Point[]): number[] => points.map((p) => vertices.at(subtract(p, vertices.origin)));

  const imported = runs.flatMap((run): Stroke[] => {
    const { ends, wall, left, right } = run;
    const [from, to] = weld(ends);
    const front = { from, to, wall, region: left, run };
    return right === undefined ? [front] : [front, { ...front, from: to, to: from, region: right }];
  });
  const outlines = drawing.regions.flatMap(({ name, points, walls }) => {
    const corners = weld(points);
    const isClockwise = signedArea(points) < 0;
    return walls.map((wall, i): Stroke => {
      const [from, to] = [corners[i], corners[(i + 1) % corners.length]];
      return isClockwise ? { from: to, to: from, wall, region: name } : { from, to, wall, region: name };
    });
  });
  const polylines = drawing.walls.flatMap(({ name, points }) => {
    const corners = weld(points);
    return range(corners.length - 1).map((i): Stroke => ({ from: corners[i], to: corners[i + 1], wall: name }));
  });

  const strokes = [...imported, ...outlines, ...polylines];
  const empty = strokes.find(({ from, to }) => from === to);
  if (empty) {
    const place = `in ${describeStroke(empty)} at ${vertices.describe(vertices.points[empty.from])}`;
    throw new HohlraumError("invalid-geometry", `There is an edge of zero length ${place}. Remove the repeated point.`);
  }
  return { vertices, strokes };
}

function verticesFor({ walls, regions }: Drawing, runs: readonly Run[]): Vertices {
  const stray = walls.find(({ points }) => points.length < 2 || points.some((point) => point.length !== 2));
  if (stray) {
    const message = `Wall "${stray.name}" has points ${JSON.stringify(stray.points)}. Draw it with two or more [x, y].`;
    throw new HohlraumError("invalid-geometry", message);
  }
  const points = [...runs.flatMap(({ ends }) => ends), ...[...regions, ...walls].flatMap((drawn) => drawn.points)];
  checkLimit(points.length, LIMITS.drawnPoints, "drawn point", "Draw curves with fewer segments.");
  return verticesAround(points);
}

/** None yet, but with the origin and the tolerance that suit these points. */
export function verticesAround(points: readonly Point[]): Vertices {
  const { lower, upper } = boundsOf(points);
  const farthest = extent([...lower, ...upper].map(Math.abs))[1];
  // The first part forgives coordinates typed to six digits; the second, rounding far from the origin.
  const tolerance = 1e-6 * distance(lower, upper) + 8 * Number.EPSILON * farthest;
  return new Vertices(lower, tolerance || Number.EPSILON);
}
