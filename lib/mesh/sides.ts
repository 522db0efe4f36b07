// The sides of all cells, as methods that work from cell to cell need them. It is the same in any dimension.
import { finish, type Steps } from "../core/job.js";
import type { Mesh } from "./mesh.js";
import { firstSides, SideShape, TENSOR_COLUMNS, TENSOR_ROWS } from "./side-shape.js";

/** Plain data. Vectors have three numbers each, and symmetric tensors six: xx, yy, zz, xy, xz and yz. */
export interface Sides {
  /** The sides of cell c run from first[c] up to first[c + 1]. */
  readonly first: Int32Array;
  /** What lies beyond each side: a cell's index, or ~face. */
  readonly across: Int32Array;
  /** The same side as the cell beyond has it. */
  readonly opposite: Int32Array;
  /** The side that each face is. */
  readonly ofFace: Int32Array;
  /** 1 where a triangle meets a triangle, or a tetrahedron a tetrahedron. */
  readonly joinsSimplices: Uint8Array;
  /** The outward normal times the area. */
  readonly area: Float64Array;
  /** From the cell's centre to the side's. */
  readonly offset: Float64Array;
  /** The mean of x xᵀ over each side, about its centre, in m². */
  readonly spread: Float64Array;
  /** The integral of x xᵀ over each cell, about its centre. */
  readonly cellMoments: Float64Array;
}

const kept = new WeakMap<Mesh, Sides>();

export const sidesOf = (mesh: Mesh): Sides => finish(measureSides(mesh));

export function* measureSides(mesh: Mesh): Steps<Sides> {
  const known = kept.get(mesh);
  if (known) return known;
  const { across, count } = mesh.cells;
  const sides: Sides = {
    first: firstSides(mesh),
    across,
    opposite: new Int32Array(across.length),
    ofFace: new Int32Array(mesh.faces.count),
    joinsSimplices: new Uint8Array(across.length),
    area: new Float64Array(3 * across.length),
    offset: new Float64Array(3 * across.length),
    spread: new Float64Array(6 * across.length),
    cellMoments: new Float64Array(6 * count),
  };
  const shape = new SideShape(mesh);
  for (let cell = 0; cell < count; cell++) {
    shape.forEachSide(cell, (side) => {
      record(sides, shape, mesh.dimension, cell, side);
      link(sides, mesh, cell, side);
    });
    if (cell % 4096 === 4095) yield cell / count;
  }
  kept.set(mesh, sides);
  return sides;
}

function record(sides: Sides, shape: SideShape, dimension: number, cell: number, side: number): void {
  const { area, offset } = shape;
  for (let axis = 0; axis < 3; axis++) {
    sides.area[3 * side + axis] = area[axis];
    sides.offset[3 * side + axis] = offset[axis];
  }
  shape.writeSpread(sides.spread, 6 * side);
  // By the divergence theorem, since div(x f) = (dimension + 2) f for any quadratic form f.
  const weight = (area[0] * offset[0] + area[1] * offset[1] + area[2] * offset[2]) / (dimension + 2);
  for (let entry = 0; entry < 6; entry++) {
    const mean = sides.spread[6 * side + entry] + offset[TENSOR_ROWS[entry]] * offset[TENSOR_COLUMNS[entry]];
    sides.cellMoments[6 * cell + entry] += weight * mean;
  }
}

function link(sides: Sides, { dimension, cells }: Mesh, cell: number, side: number): void {
  const { first, across } = sides;
  const { start, corners } = cells;
  const other = across[side];
  if (other < 0) {
    sides.ofFace[~other] = side;
    return;
  }
  let opposite = across.indexOf(cell, first[other]);
  if (dimension === 2) {
    // Two polygons may share several sides in a row.
    const end = corners[side + 1 < first[cell + 1] ? side + 1 : first[cell]];
    for (let each = opposite; each < first[other + 1]; each++) if (corners[each] === end) opposite = each;
  }
  sides.opposite[side] = opposite;
  const cornersOfBoth = start[cell + 1] - start[cell] + start[other + 1] - start[other];
  sides.joinsSimplices[side] = Number(cornersOfBoth === 2 * (dimension + 1));
}
