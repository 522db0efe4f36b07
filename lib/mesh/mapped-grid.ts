// A grid on a convex quadrilateral, by bilinear mapping of the unit square.
import { leastBy, lowerBound, range } from "../core/arrays.js";
import type { Patch, PlaneGeometry } from "../geometry/geometry.js";
import { quadrilateralCorners } from "../geometry/polygon.js";
import { between, distance, heading, type Point } from "../geometry/vector.js";
import type { Draft } from "./draft.js";
import { nodeFractions, type WallEnds } from "./spacing.js";

/** Side i runs anticlockwise from corner i. The grid's first axis follows side 0, and its second side 1. */
export interface Quadrilateral {
  readonly corners: readonly Point[];
  /** The half-edges along each side. */
  readonly sides: readonly (readonly number[])[];
  /** For each axis, whether its ends lie on walls. */
  readonly wallEnds: readonly WallEnds[];
  /** For each axis, the longer of the two sides along it, in metres. */
  readonly lengths: readonly number[];
}

export interface Grid extends Quadrilateral {
  readonly patch: number;
  /** For each axis, the positions of the grid lines from 0 to 1. */
  readonly lines: readonly (readonly number[])[];
}

/** A patch as a quadrilateral, if it is one and holds no obstacle or baffle. */
export function asQuadrilateral(geometry: PlaneGeometry, patch: Patch): Quadrilateral | undefined {
  if (patch.rings.length > 1) return undefined;
  const [ring] = patch.rings;
  const outline = ring.map((halfEdge) => geometry.vertices[geometry.halfEdges[halfEdge].from]);
  const turns = quadrilateralCorners(outline, geometry.tolerance);
  if (!turns) return undefined;

  const turnedFromFirstEdge = (side: number): number =>
    heading(outline[turns[side]], outline[turns[(side + 1) % 4]]) - patch.heading;
  // Either way along that edge will do, but of a rectangle's two such sides the one that runs with it comes first.
  const first = leastBy(
    range(4),
    (side) => Math.abs(Math.sin(turnedFromFirstEdge(side))) - 1e-9 * Math.cos(turnedFromFirstEdge(side)),
  );
  const ordered = range(5).map((corner) => turns[(first + corner) % 4]);

  const corners = ordered.slice(0, 4).map((turn) => outline[turn]);
  const sides = range(4).map((side) => {
    const [begin, end] = [ordered[side], ordered[side + 1]];
    return begin < end ? ring.slice(begin, end) : [...ring.slice(begin), ...ring.slice(0, end)];
  });
  const isWall = sides.map((side) => side.some((halfEdge) => geometry.halfEdges[halfEdge].surface !== undefined));
  const length = (side: number): number => distance(corners[side], corners[(side + 1) % 4]);
  return {
    corners,
    sides,
    wallEnds: [
      [isWall[3], isWall[1]],
      [isWall[0], isWall[2]],
    ],
    lengths: [Math.max(length(0), length(2)), Math.max(length(1), length(3))],
  };
}

export function planGrid(shape: Quadrilateral, patch: number, counts: readonly number[], grading: number): Grid {
  return { ...shape, patch, lines: counts.map((count, axis) => nodeFractions(count, grading, shape.wallEnds[axis])) };
}

/** The distances from a side's start at which grid lines meet it. */
function stations({ corners, lines }: Grid, side: number): number[] {
  const length = distance(corners[side], corners[(side + 1) % 4]);
  const fractions = side < 2 ? lines[side] : lines[side - 2].map((fraction) => 1 - fraction).reverse();
  return fractions.map((fraction) => fraction * length);
}

/** Where a grid needs nodes on the half-edges around it, as shares of their lengths. */
export function* nodesOnEdges(geometry: PlaneGeometry, grid: Grid): Generator<{ halfEdge: number; fraction: number }> {
  for (const side of range(4)) {
    const along = stations(grid, side);
    for (const halfEdge of grid.sides[side]) {
      const { from, to } = geometry.halfEdges[halfEdge];
      const [begin, end] = [from, to].map((vertex) => distance(grid.corners[side], geometry.vertices[vertex]));
      for (const station of along.slice(lowerBound(along, begin), lowerBound(along, end))) {
        yield { halfEdge, fraction: (station - begin) / (end - begin) };
      }
    }
  }
}

/** Adds a grid's cells. Nodes that a neighbour has put on its sides become extra corners of the cells there. */
export function fillGrid(draft: Draft, grid: Grid): void {
  const [columns, rows] = grid.lines.map((lines) => lines.length - 1);
  const [bottom, right, top, left] = range(4).map((side) => cellSidesAlong(draft, grid, side));

  const nodes = new Int32Array((columns + 1) * (rows + 1));
  const at = (i: number, j: number): number => j * (columns + 1) + i;
  bottom.forEach(([corner], i) => (nodes[at(i, 0)] = corner));
  right.forEach(([corner], j) => (nodes[at(columns, j)] = corner));
  top.forEach(([corner], i) => (nodes[at(columns - i, rows)] = corner));
  left.forEach(([corner], j) => (nodes[at(0, rows - j)] = corner));
  for (let j = 1; j < rows; j++) {
    const v = grid.lines[1][j];
    const [from, to] = [between(grid.corners[0], grid.corners[3], v), between(grid.corners[1], grid.corners[2], v)];
    addRowOfNodes(draft, nodes.subarray(at(0, j), at(columns, j)), from, to, grid.lines[0]);
  }

  const addRimCell = (i: number, j: number): void => {
    const sides = [
      j === 0 ? bottom[i] : nodes[at(i, j)],
      i === columns - 1 ? right[j] : nodes[at(i + 1, j)],
      j === rows - 1 ? top[columns - 1 - i] : nodes[at(i + 1, j + 1)],
      i === 0 ? left[rows - 1 - j] : nodes[at(i, j + 1)],
    ];
    draft.addCell(grid.patch, sides.flat());
  };
  for (let j = 0; j < rows; j++) {
    addRimCell(0, j);
    if (j > 0 && j < rows - 1) addRowOfCells(draft, grid.patch, nodes, at(1, j), at(1, j + 1), columns - 2);
    else for (let i = 1; i < columns - 1; i++) addRimCell(i, j);
    if (columns > 1) addRimCell(columns - 1, j);
  }
}

/** Fills in a row of nodes after its first. */
function addRowOfNodes(draft: Draft, row: Int32Array, from: Point, to: Point, fractions: readonly number[]): void {
  for (let i = 1; i < row.length; i++) {
    row[i] = draft.addPoint(from[0] + fractions[i] * (to[0] - from[0]), from[1] + fractions[i] * (to[1] - from[1]));
  }
}

function addRowOfCells(
  draft: Draft,
  patch: number,
  nodes: Int32Array,
  below: number,
  above: number,
  count: number,
): void {
  for (let i = 0; i < count; i++) {
    draft.addCell(patch, [nodes[below + i], nodes[below + i + 1], nodes[above + i + 1], nodes[above + i]]);
  }
}

/** For each cell along a side, anticlockwise: the points on that side from its corner up to the next cell's. */
function cellSidesAlong(draft: Draft, grid: Grid, side: number): number[][] {
  const points = grid.sides[side].flatMap((halfEdge) => draft.chainOf(halfEdge).slice(0, -1));
  const along = points.map((point) => distance(grid.corners[side], draft.point(point)));
  const nearest = (station: number): number => {
    const after = lowerBound(along, station);
    return after > 0 && !(along[after] - station < station - along[after - 1]) ? after - 1 : after;
  };
  const firsts = stations(grid, side).slice(0, -1).map(nearest);
  return firsts.map((first, cell) => points.slice(first, firsts[cell + 1]));
}
