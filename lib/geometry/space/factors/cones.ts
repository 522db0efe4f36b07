// The shadows that blockers cast from a point. Each is a cone: the space above all of a few planes.
import { ABOVE, heightOver, sidesOf } from "./from-point.js";
import { cornerAfter, type Blockers } from "./scene.js";

/** A plane is four numbers, and goes by the index of its first. That of the viewer's horizon comes before all others. */
export const HORIZON = 0;

export class Cones {
  readonly planes: Float64Array;
  readonly #blockers: Blockers;
  readonly #tolerance: number;
  readonly #point: Float64Array;
  /** Whether each blocker faces the point. */
  readonly #isFacing: Uint8Array;
  /** The corners at which the edges of a body's outline begin and end. */
  readonly #outline: Int32Array;
  #used = 0;

  /** It looks from wherever `point` is at the time. */
  constructor(blockers: Blockers, tolerance: number, point: Float64Array) {
    [this.#blockers, this.#tolerance, this.#point] = [blockers, tolerance, point];
    this.planes = new Float64Array(4 * (2 + 2 * blockers.count + blockers.neighbour.length));
    this.#isFacing = new Uint8Array(blockers.count);
    this.#outline = new Int32Array(2 * blockers.neighbour.length);
  }

  /**
   * Visits each cone, whose planes run from `first` up to `end`. That of a whole `body` also holds a little space in
   * front of it; all beyond the plane at `end` is surely behind it. For a single facet, `body` is −1.
   */
  cast(space: number, hasHorizon: boolean, visit: (first: number, end: number, body: number) => void): void {
    const { firstOfBody, start, corners } = this.#blockers;
    this.#used = HORIZON + 4;
    for (let body = 0; body + 1 < firstOfBody.length; body++) {
      if (this.#blockers.space[firstOfBody[body]] !== space) continue;
      const first = this.#used;
      const facing = this.#markFacing(body);
      if (facing > 1 && this.#addBody(body)) {
        visit(first, this.#used - 4, body);
        continue;
      }
      this.#used = first;
      for (let blocker = firstOfBody[body]; facing > 0 && blocker < firstOfBody[body + 1]; blocker++) {
        if (!this.#isFacing[blocker]) continue;
        const [from, to] = [start[blocker], start[blocker + 1]];
        if (hasHorizon && !(sidesOf(corners, 3 * from, to - from, this.planes, HORIZON, this.#tolerance) & ABOVE))
          continue;
        const own = this.#used;
        this.#addBehind(blocker, 0);
        for (let corner = from; corner < to; corner++) this.#addSide(corner, corner + 1 < to ? corner + 1 : from);
        visit(own, this.#used, -1);
      }
    }
  }

  /** Whether a point in a body's cone lies behind the body. */
  isBehind(body: number, points: Float64Array, at: number): boolean {
    const { firstOfBody, planes } = this.#blockers;
    for (let blocker = firstOfBody[body]; blocker < firstOfBody[body + 1]; blocker++)
      if (this.#isFacing[blocker] && heightOver(planes, 4 * blocker, points, at) > 0) return false;
    return true;
  }

  /** A ray that is stopped meets a front first, so only those count. */
  #markFacing(body: number): number {
    const { firstOfBody, planes } = this.#blockers;
    let count = 0;
    for (let blocker = firstOfBody[body]; blocker < firstOfBody[body + 1]; blocker++)
      count += this.#isFacing[blocker] = heightOver(planes, 4 * blocker, this.#point, 0) > this.#tolerance ? 1 : 0;
    return count;
  }

  /** Adds the cone around the facets that face the point, unless their outline is not convex from there. */
  #addBody(body: number): boolean {
    const { firstOfBody, start, corners, planes, neighbour } = this.#blockers;
    let nearest = firstOfBody[body];
    for (let blocker = nearest + 1; blocker < firstOfBody[body + 1]; blocker++)
      if (heightOver(planes, 4 * blocker, this.#point, 0) > heightOver(planes, 4 * nearest, this.#point, 0))
        nearest = blocker;
    let depth = 0;
    let ends = 0;
    for (let blocker = firstOfBody[body]; blocker < firstOfBody[body + 1]; blocker++) {
      if (!this.#isFacing[blocker]) continue;
      for (let corner = start[blocker]; corner < start[blocker + 1]; corner++) {
        if (neighbour[corner] >= 0 && this.#isFacing[neighbour[corner]]) continue;
        depth = Math.max(depth, -heightOver(planes, 4 * nearest, corners, 3 * corner));
        this.#outline[ends++] = corner;
        this.#outline[ends++] = cornerAfter(this.#blockers, blocker, corner);
      }
    }
    this.#addBehind(nearest, 0);
    for (let edge = 0; edge < ends; edge += 2) {
      this.#addSide(this.#outline[edge], this.#outline[edge + 1]);
      // Where the body curves out of sight, all of it is on one side. At a rim that has to be tried.
      if (neighbour[this.#outline[edge]] < 0 && !this.#holdsOutline(this.#used - 4, ends)) return false;
    }
    this.#addBehind(nearest, depth);
    return true;
  }

  #holdsOutline(plane: number, ends: number): boolean {
    for (let edge = 0; edge < ends; edge += 2)
      if (heightOver(this.planes, plane, this.#blockers.corners, 3 * this.#outline[edge]) < -this.#tolerance)
        return false;
    return true;
  }

  /** The space that is more than some depth behind a blocker's plane. */
  #addBehind(blocker: number, depth: number): void {
    for (let i = 0; i < 4; i++) this.planes[this.#used++] = -this.#blockers.planes[4 * blocker + i];
    this.planes[this.#used - 1] += depth;
  }

  /** The plane through the point and an edge. */
  #addSide(from: number, to: number): void {
    const { corners } = this.#blockers;
    const { planes } = this;
    const point = this.#point;
    const x = corners[3 * from] - point[0];
    const y = corners[3 * from + 1] - point[1];
    const z = corners[3 * from + 2] - point[2];
    const alongX = corners[3 * to] - corners[3 * from];
    const alongY = corners[3 * to + 1] - corners[3 * from + 1];
    const alongZ = corners[3 * to + 2] - corners[3 * from + 2];
    const normalX = alongY * z - alongZ * y;
    const normalY = alongZ * x - alongX * z;
    const normalZ = alongX * y - alongY * x;
    const scale = 1 / Math.sqrt(normalX * normalX + normalY * normalY + normalZ * normalZ);
    planes[this.#used++] = scale * normalX;
    planes[this.#used++] = scale * normalY;
    planes[this.#used++] = scale * normalZ;
    planes[this.#used++] = scale * (normalX * point[0] + normalY * point[1] + normalZ * point[2]);
  }
}
