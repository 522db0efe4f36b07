// The values of cells in a slice through them.
import { clamp, extent } from "../../core/arrays.js";
import { cross, times } from "../../geometry/space/polygon.js";
import { pointAt } from "../../geometry/space/polygons.js";
import { add, dotProduct, subtract, type Point } from "../../geometry/vector.js";
import { pointOf } from "../../mesh/mesh.js";
import type { SpaceCells } from "../../mesh/space/space-mesh.js";
import { lifted, type Section } from "./section.js";

export const meansIn = ({ cells }: Section, values: Float64Array): Float64Array =>
  Float64Array.from(cells, (cell) => values[cell]);

/** For each cut. A gradient has its two components in the plane. */
export type OnPlane = Record<"cells" | "gradients", Float64Array>;

/**
 * The centres of cells lie to either side of the plane, which would make contours ragged. So each mean is carried along
 * the field's gradient to the centre of its cut. It stays within the values around it, or a front would overshoot.
 * Near a wall there are none on one side, so only the field's own range bounds it.
 */
export function valuesOnPlane(cells: SpaceCells, section: Section, values: Float64Array): OnPlane {
  const { flat } = section;
  const whole = extent(values);
  const beyond = (cell: number): number[] =>
    Array.from(cells.across.subarray(cells.firstSide[cell], cells.firstSide[cell + 1]));
  const neighboursOf = (cell: number): number[] =>
    beyond(cell).filter(
      (other) => other >= 0 && cells.region[other] === cells.region[cell] && Number.isFinite(values[other]),
    );
  const gradients = new Float64Array(2 * flat.cells.count);
  const carried = Float64Array.from(section.cells, (cell, cut) => {
    const near = neighboursOf(cell);
    const stencil = near.length > 4 ? near : [...near, ...near.flatMap(neighboursOf).filter((other) => other !== cell)];
    const step = subtract(lifted(section, pointOf(flat, flat.cells.centre, cut)), pointAt(cells.centre, cell));
    const gradient = gradientAt(cells, values, cell, stencil);
    gradients.set(gradient.toSpliced(section.axis, 1), 2 * cut);
    const isNearWall = [cell, ...near].some((each) => beyond(each).some((other) => other < 0));
    const bounds = isNearWall ? whole : extent([cell, ...stencil].map((each) => values[each]));
    return clamp(values[cell] + dotProduct(gradient, step), ...bounds);
  });
  return { cells: carried, gradients };
}

/** Least squares, by Cramer's rule. A little on the diagonal gives no slope in a direction without neighbours. */
function gradientAt({ centre }: SpaceCells, values: Float64Array, cell: number, stencil: readonly number[]): Point {
  const rows = [0, 1, 2].map((i) => [0, 1, 2].map((j): number => (i === j ? 1e-9 : 0)));
  const rises = [0, 0, 0];
  for (const other of stencil) {
    const step = subtract(pointAt(centre, other), pointAt(centre, cell));
    const weight = 1 / dotProduct(step, step);
    for (let i = 0; i < 3; i++) {
      rises[i] += weight * step[i] * (values[other] - values[cell]);
      for (let j = 0; j < 3; j++) rows[i][j] += weight * step[i] * step[j];
    }
  }
  const cofactors = rows.map((_, i) => cross(rows[(i + 1) % 3], rows[(i + 2) % 3]));
  const determinant = dotProduct(rows[0], cofactors[0]);
  return determinant > 0 ? cofactors.map((each, i) => times(each, rises[i] / determinant)).reduce(add) : [0, 0, 0];
}
