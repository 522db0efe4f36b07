// Data on the cells or the points of another code's mesh. The cells say where the data end, and which are neighbours.
import { range } from "../../core/arrays.js";
import { lazy } from "../../core/lazy.js";
import { cornersOf } from "../../geometry/space/polygons.js";
import { boundsOfPacked, distance, type Bounds, type Point } from "../../geometry/vector.js";
import { Cloud, type Support } from "./cloud.js";
import type { DataCells } from "./data-cells.js";
import { Neighbourhood } from "./linear-fit.js";

export class CellSupport implements Support {
  readonly bounds: Bounds;
  readonly #mesh: DataCells;
  readonly #isOnCells: boolean;
  readonly #sites: Float64Array;
  readonly #cloud: Cloud;
  readonly #isFlat: readonly boolean[];
  readonly #cellsAtPoints = lazy(() => {
    const { points, cells } = this.#mesh;
    const lists = range(points.length / 3).map((): number[] => []);
    for (let cell = 0; cell + 1 < cells.start.length; cell++)
      for (let i = cells.start[cell]; i < cells.start[cell + 1]; i++) lists[cells.corners[i]].push(cell);
    return lists;
  });

  constructor(mesh: DataCells, sites: "cells" | "points") {
    this.#mesh = mesh;
    this.#isOnCells = sites === "cells";
    this.#sites = this.#isOnCells ? mesh.centres : mesh.points;
    this.#cloud = new Cloud(this.#sites);
    const { lower, upper } = (this.bounds = boundsOfPacked(mesh.points, 3));
    const centres = boundsOfPacked(mesh.centres, 3);
    this.#isFlat = range(3).map((axis) => centres.upper[axis] - centres.lower[axis] <= 1e-6 * distance(lower, upper));
  }

  isFlatAlong(axis: number): boolean {
    return this.#isFlat[axis];
  }

  nearest(point: Point): number {
    return this.#cloud.nearest(point);
  }

  around(point: Point, cornerMean?: Point): Neighbourhood | undefined {
    const cell = this.#mesh.holding(point);
    if (cell === undefined) return undefined;
    // The centroid of a cell with a warped side depends on how that side is split, and the mean of its corners does not.
    if (this.#isOnCells && cornerMean && this.#mesh.hasCornerMean(cell, cornerMean))
      return new Neighbourhood(this.#sites, [cell], point);
    const corners = cornersOf(this.#mesh.cells, cell);
    const members = this.#isOnCells ? this.#cellsAt(corners) : corners;
    const found = new Neighbourhood(this.#sites, members, this.#cloud.flattened(point));
    // Cells that share no points, or too few in a corner, leave the search to distance.
    return found.spansPoint ? found : this.#cloud.spanning(point);
  }

  #cellsAt(corners: readonly number[]): number[] {
    const found = new Set<number>();
    for (const corner of corners) for (const cell of this.#cellsAtPoints()[corner]) found.add(cell);
    return [...found];
  }
}
