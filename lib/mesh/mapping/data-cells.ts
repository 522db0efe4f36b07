// The cells of another code's mesh, as far as reading data from them needs: their centres, and which one holds a point.
import { range } from "../../core/arrays.js";
import { lazy } from "../../core/lazy.js";
import { SIDES_BY_CORNERS } from "../../geometry/space/cell-kinds.js";
import { measureCell, meanPoint } from "../../geometry/space/cell-volume.js";
import { boxesOf, buildHierarchy, itemsNear } from "../../geometry/space/hierarchy.js";
import { cross, edgesOf, lengthOf, measure, unit } from "../../geometry/space/polygon.js";
import { cornersOf, outlineOf, pointAt, type Corners } from "../../geometry/space/polygons.js";
import { distance, dotProduct, subtract, type Point } from "../../geometry/vector.js";
import { SAME_PLACE } from "./linear-fit.js";

/** Of a cell's diagonal. Two meshes of one curved wall differ by less, if each has a face for every 45°. */
const MARGIN = 0.1;

/** Of a cell's diagonal. */
const ROUNDING = 1e-6;

export class DataCells {
  /** x, y and z for each. */
  readonly points: Float64Array;
  readonly centres: Float64Array;
  readonly cells: Corners;
  readonly #dimension: number;
  readonly #boxes: Float64Array;
  readonly #hierarchy = lazy(() =>
    buildHierarchy(
      this.#boxes.map((end, i) => end + (i % 6 < 3 ? -MARGIN : MARGIN) * this.#diagonal(Math.floor(i / 6))),
    ),
  );

  /** The cells are all lines, all polygons, or all solids with their corners in VTK's order. */
  constructor(points: Float64Array, cells: Corners, dimension: number) {
    [this.points, this.cells, this.#dimension] = [points, cells, dimension];
    this.#boxes = boxesOf(points, cells);
    this.centres = new Float64Array(3 * (cells.start.length - 1));
    for (let cell = 0; 3 * cell < this.centres.length; cell++) this.centres.set(this.#centreOf(cell), 3 * cell);
  }

  /** The cell that holds a point, or else the one that it misses by least, if that is little. */
  holding(point: Point): number | undefined {
    const near = itemsNear(this.#hierarchy(), [...point, ...point]);
    const inside = near.find((cell) => this.#isInBox(cell, point) && this.#miss(cell, point) <= ROUNDING);
    if (inside !== undefined) return inside;
    const misses = near.map((cell) => this.#miss(cell, point));
    const least = Math.min(...misses);
    return least <= MARGIN ? near[misses.indexOf(least)] : undefined;
  }

  hasCornerMean(cell: number, mean: Point): boolean {
    return distance(meanPoint(outlineOf(this.points, this.cells, cell)), mean) <= SAME_PLACE * this.#diagonal(cell);
  }

  #diagonal(cell: number): number {
    const boxes = this.#boxes;
    const at = 6 * cell;
    return Math.sqrt(
      (boxes[at + 3] - boxes[at]) ** 2 + (boxes[at + 4] - boxes[at + 1]) ** 2 + (boxes[at + 5] - boxes[at + 2]) ** 2,
    );
  }

  #isInBox(cell: number, point: Point): boolean {
    const slack = ROUNDING * this.#diagonal(cell);
    return point.every(
      (value, axis) =>
        value >= this.#boxes[6 * cell + axis] - slack && value <= this.#boxes[6 * cell + 3 + axis] + slack,
    );
  }

  /** The centroid, found as for the library's own cells so that the same cells have the same centres. */
  #centreOf(cell: number): Point {
    const corners = cornersOf(this.cells, cell);
    const centre =
      this.#dimension === 3
        ? measureCell(
            this.points,
            SIDES_BY_CORNERS[corners.length].map((side) => side.map((corner) => corners[corner])),
          ).centre
        : this.#dimension === 2
          ? measure(outlineOf(this.points, this.cells, cell)).centre
          : undefined;
    return centre?.every(Number.isFinite) ? centre : meanPoint(outlineOf(this.points, this.cells, cell));
  }

  /** By how far a point lies outside a cell, as a share of its diagonal. */
  #miss(cell: number, point: Point): number {
    const outline = this.#dimension < 3 ? outlineOf(this.points, this.cells, cell) : undefined;
    const gap = outline
      ? (this.#dimension === 1 ? beyondLine : beyondPolygon)(outline, point)
      : this.#beyondSolid(cell, point);
    const share = gap / this.#diagonal(cell);
    return Number.isNaN(share) ? Infinity : share;
  }

  #beyondSolid(cell: number, point: Point): number {
    const { start, corners } = this.cells;
    const centre = pointAt(this.centres, cell);
    let gap = -Infinity;
    for (const side of SIDES_BY_CORNERS[start[cell + 1] - start[cell]]) {
      const [a, b, c, d] = range(4).map((i) => 3 * corners[start[cell] + side[i % side.length]]);
      const height =
        heightOver(this.points, a, b, c, d, point) * -Math.sign(heightOver(this.points, a, b, c, d, centre));
      // A side that has collapsed gives NaN, and bounds nothing.
      if (height > gap) gap = height;
    }
    return gap === -Infinity ? NaN : gap;
  }
}

/** The signed distance from the mean plane of four corners, which begin at these places in `points`. */
function heightOver(points: Float64Array, a: number, b: number, c: number, d: number, point: Point): number {
  let height = 0;
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) {
    const j = (axis + 1) % 3;
    const k = (axis + 2) % 3;
    const normal =
      (points[c + j] - points[a + j]) * (points[d + k] - points[b + k]) -
      (points[c + k] - points[a + k]) * (points[d + j] - points[b + j]);
    height += normal * (point[axis] - (points[a + axis] + points[b + axis] + points[c + axis] + points[d + axis]) / 4);
    squared += normal * normal;
  }
  return height / Math.sqrt(squared);
}

function beyondLine([from, to]: readonly Point[], point: Point): number {
  const [along, offset] = [unit(subtract(to, from)), subtract(point, from)];
  const position = dotProduct(offset, along);
  return Math.max(lengthOf(cross(offset, along)), -position, position - distance(from, to));
}

function beyondPolygon(outline: readonly Point[], point: Point): number {
  const { normal, centre } = measure(outline);
  const beyondEdges = edgesOf(outline).map(
    ([from, to]) => dotProduct(subtract(point, from), cross(subtract(to, from), normal)) / distance(from, to) || 0,
  );
  return Math.max(Math.abs(dotProduct(subtract(point, centre), normal)), ...beyondEdges);
}
