// Data at points that come without cells: which of them speak for a place, and whether they reach it at all.
import { extent, range } from "../../core/arrays.js";
import { lazy } from "../../core/lazy.js";
import { lengthOf } from "../../geometry/space/polygon.js";
import { pointAt } from "../../geometry/space/polygons.js";
import { boundsOfPacked, distance, dotProduct, subtract, type Bounds, type Point } from "../../geometry/vector.js";
import { Neighbourhood } from "./linear-fit.js";
import { PointTree, squaredDistance } from "./point-tree.js";

/** Where data lie. Points have three coordinates. */
export interface Support {
  readonly bounds: Bounds;
  /** Whether the data have only one layer along an axis. */
  isFlatAlong(axis: number): boolean;
  /** The sites that give the value at a point, unless it lies outside the data. For the centre of a solid cell, `cornerMean` is the mean of its corners. */
  around(point: Point, cornerMean?: Point): Neighbourhood | undefined;
  nearest(point: Point): number;
}

/** By the dimension of the data: the neighbours to start with, and the one whose distance is taken as the spacing. */
const FIRST_COUNT = [1, 4, 9, 16];
const SPACING_COUNT = [1, 2, 6, 18];

/** Enough to reach the next row where cells are some hundred times longer than they are thin. */
const MOST_COUNT = 1200;

export class Cloud implements Support {
  readonly bounds: Bounds;
  readonly #sites: Float64Array;
  readonly #tree: () => PointTree;
  readonly #isFlat: readonly boolean[];
  readonly #dimension: number;

  /** `sites` has x, y and z for each. */
  constructor(sites: Float64Array) {
    const { lower, upper } = (this.bounds = boundsOfPacked(sites, 3));
    this.#sites = sites;
    this.#tree = lazy(() => new PointTree(sites));
    this.#isFlat = range(3).map((axis) => upper[axis] - lower[axis] <= 1e-6 * distance(lower, upper));
    this.#dimension = this.#isFlat.filter((isFlat) => !isFlat).length;
  }

  isFlatAlong(axis: number): boolean {
    return this.#isFlat[axis];
  }

  nearest(point: Point): number {
    return this.#tree().nearest(point, 1)[0];
  }

  around(point: Point): Neighbourhood | undefined {
    const found = this.spanning(point);
    const isSame = found.same !== undefined && found.members.length > 1 && !this.#isFlat.includes(true);
    return isSame || this.#reaches(found.members, point) ? found : undefined;
  }

  /** The point, moved into the plane or onto the line that holds all the sites. */
  flattened(point: Point): Point {
    return this.#dimension === 3
      ? point
      : point.map((value, axis) => (this.#isFlat[axis] ? this.bounds.lower[axis] : value));
  }

  /** The fewest of the nearest sites that span the point, if any do. */
  spanning(point: Point): Neighbourhood {
    const [tree, flat] = [this.#tree(), this.flattened(point)];
    for (let count = FIRST_COUNT[this.#dimension]; ; count *= 2) {
      const found = new Neighbourhood(this.#sites, tree.nearest(flat, count), flat);
      if (found.spansPoint || count >= Math.min(tree.count, MOST_COUNT)) return found;
    }
  }

  /**
   * Whether a point lies among its nearest sites, or about a spacing beyond them, as a wall does beyond the centres
   * of its cells. `members` has the nearest first.
   */
  #reaches(members: ArrayLike<number>, point: Point): boolean {
    const sites = this.#sites;
    const away = subtract(point, pointAt(sites, members[0]));
    const gap = lengthOf(away);
    const depthOf = (site: number): number => dotProduct(away, subtract(point, pointAt(sites, site))) / gap;
    if (gap === 0) return true;
    for (let i = 1; i < Math.min(members.length, FIRST_COUNT[this.#dimension]); i++)
      if (depthOf(members[i]) <= 0) return true;

    const depths = Float64Array.from(members, depthOf).sort();
    const betweenRows = extent(depths.map((depth, i) => (i > 0 ? depth - depths[i - 1] : 0)))[1];
    return gap <= betweenRows || gap <= this.#spacingAt(members[0]);
  }

  #spacingAt(site: number): number {
    const centre = pointAt(this.#sites, site);
    const others = this.#tree().nearest(centre, SPACING_COUNT[this.#dimension]);
    return Math.sqrt(squaredDistance(this.#sites, others[others.length - 1], centre));
  }
}
