// A box as a grid of hexahedra, in which x changes fastest and z slowest.
import { leastBy, range } from "../../core/arrays.js";
import type { SpaceGeometry } from "../../geometry/geometry.js";
import { AROUND_SQUARE } from "../../geometry/space/facets.js";
import { measure } from "../../geometry/space/polygon.js";
import { cornersFrom, outlineOf } from "../../geometry/space/polygons.js";
import { checkCellCount } from "../cell-limit.js";
import type { Resolution } from "../mesh.js";
import { divisions, nodeFractions } from "../spacing.js";
import type { SpaceCells, SpaceMesh } from "./space-mesh.js";
import { meshOfCells } from "./topology.js";

export function meshBox(geometry: SpaceGeometry, { cells, size = Infinity, grading }: Resolution): SpaceMesh {
  const { upper } = geometry.bounds;
  const counts = cells ?? upper.map((length) => divisions(length, size, grading));
  const total = counts[0] * counts[1] * counts[2];
  checkCellCount(total);
  const lines = counts.map((count, axis) =>
    nodeFractions(count, grading, [true, true]).map((share) => share * upper[axis]),
  );
  const strides = [1, lines[0].length, lines[0].length * lines[1].length];
  const points = pointsOfGrid(lines);

  const offsets = [0, 1].flatMap((k) => AROUND_SQUARE.map(([i, j]) => i + j * strides[1] + k * strides[2]));
  const corners = cornersOfGrid(counts, strides, offsets);
  const start = new Int32Array(total + 1).map((_, cell) => 8 * cell);

  const sides = range(6).map((facet) => {
    const { normal } = measure(outlineOf(geometry.points, geometry.facets, facet));
    const axis = leastBy(range(3), (each) => -Math.abs(normal[each]));
    const [u, v] = range(3).filter((each) => each !== axis);
    const base = normal[axis] > 0 ? 0 : counts[axis] * strides[axis];
    // Of the three planes, only x then z turns clockwise about its axis.
    const steps = normal[axis] > 0 === (axis !== 1) ? AROUND_SQUARE : AROUND_SQUARE.toReversed();
    const around = steps.map(([i, j]) => base + i * strides[u] + j * strides[v]);
    return range(counts[u] * counts[v]).map((face) =>
      around.map((step) => step + (face % counts[u]) * strides[u] + Math.floor(face / counts[u]) * strides[v]),
    );
  });
  const faces = Object.assign(cornersFrom(sides.flat()), {
    facet: sides.flatMap((own, facet) => own.map(() => facet)),
  });
  return meshOfCells(geometry, points, { start, corners, group: new Int32Array(total) }, faces, {
    ...measureGrid(lines, total),
    space: new Int32Array(total).fill(geometry.facets.space[0]),
  });
}

function pointsOfGrid([x, y, z]: readonly ArrayLike<number>[]): Float64Array {
  const points = new Float64Array(3 * x.length * y.length * z.length);
  for (let k = 0, at = 0; k < z.length; k++) {
    for (let j = 0; j < y.length; j++) {
      for (let i = 0; i < x.length; i++) {
        points[at++] = x[i];
        points[at++] = y[j];
        points[at++] = z[k];
      }
    }
  }
  return points;
}

/** `offsets` lead from a cell's first corner to each of its eight. */
function cornersOfGrid(counts: readonly number[], strides: readonly number[], offsets: readonly number[]): Int32Array {
  const corners = new Int32Array(8 * counts[0] * counts[1] * counts[2]);
  for (let row = 0, at = 0; row < counts[1] * counts[2]; row++) {
    const first = (row % counts[1]) * strides[1] + Math.floor(row / counts[1]) * strides[2];
    for (let i = 0; i < counts[0]; i++) for (let k = 0; k < 8; k++) corners[at++] = first + i + offsets[k];
  }
  return corners;
}

function measureGrid([x, y, z]: readonly ArrayLike<number>[], total: number): Pick<SpaceCells, "size" | "centre"> {
  const [size, centre] = [new Float64Array(total), new Float64Array(3 * total)];
  for (let k = 1, cell = 0; k < z.length; k++) {
    for (let j = 1; j < y.length; j++) {
      for (let i = 1; i < x.length; i++, cell++) {
        size[cell] = (x[i] - x[i - 1]) * (y[j] - y[j - 1]) * (z[k] - z[k - 1]);
        centre[3 * cell] = (x[i - 1] + x[i]) / 2;
        centre[3 * cell + 1] = (y[j - 1] + y[j]) / 2;
        centre[3 * cell + 2] = (z[k - 1] + z[k]) / 2;
      }
    }
  }
  return { size, centre };
}
