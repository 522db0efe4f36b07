// The points of a patch from which its shadows are cast: Gauss's four in each of some small quadrilaterals.
import { gaussLegendre } from "../../../core/gauss.js";
import { between, nearestOnSegment, type Point } from "../../vector.js";
import { pointAt } from "../polygons.js";
import { ABOVE, heightOver, sidesOf } from "./from-point.js";
import { halved, quadrilateralsOf, spansOf, visitNodes, type Quadrilateral } from "./quadrilaterals.js";
import { cornerAfter, outlineIn, type Scene } from "./scene.js";

const RULE = gaussLegendre(2);
/** Shadows sweep quickly over the view from near a blocker's edge. A span there is at most this many times its distance… */
const SPAN_PER_DISTANCE = 0.8;
/** …until it is this share of the usual span. */
const FINEST = 1 / 5;

/** x, y, z and a weight in m² for each point. `span` is the longest side, in metres, that a quadrilateral may have. */
export function viewpointsOn(scene: Scene, patch: number, span: number): Float64Array {
  const points: number[] = [];
  const cover = (quadrilateral: Quadrilateral, edges: readonly [Point, Point][]): void => {
    const [centre, own] = [middleOf(quadrilateral), Math.max(...spansOf(quadrilateral))];
    const near = edges.filter(([from, to]) => SPAN_PER_DISTANCE * nearestOnSegment(from, to, centre).distance < own);
    if (own > span || (near.length > 0 && own > FINEST * span))
      for (const half of halved(quadrilateral)) cover(half, near);
    else visitNodes(quadrilateral, RULE, (node, weight) => points.push(node[0], node[1], node[2], weight));
  };
  for (const whole of quadrilateralsOf(outlineIn(scene.patches, patch)))
    cover(whole, sharpEdgesNear(scene, patch, middleOf(whole), Math.max(...spansOf(whole)) / SPAN_PER_DISTANCE));
  return Float64Array.from(points);
}

const middleOf = ([a, b, c, d]: Quadrilateral): Point => between(between(a, b, 0.5), between(c, d, 0.5), 0.5);

/** Those that may be within reach of a point of the patch, stand above it, and belong to blockers that face it. */
function sharpEdgesNear(
  { patches, blockers, tolerance }: Scene,
  patch: number,
  centre: Point,
  reach: number,
): [Point, Point][] {
  const { start, corners, planes, isSharp } = blockers;
  const [at, count] = [3 * patches.start[patch], patches.start[patch + 1] - patches.start[patch]];
  const isAbove = (corner: number): boolean => heightOver(patches.planes, 4 * patch, corners, 3 * corner) > tolerance;
  const point = Float64Array.from(centre);
  const edges: [Point, Point][] = [];
  for (let blocker = 0; blocker < blockers.count; blocker++) {
    if (Math.abs(heightOver(planes, 4 * blocker, point, 0)) > reach || blockers.space[blocker] !== patches.space[patch])
      continue;
    if (!(sidesOf(patches.corners, at, count, planes, 4 * blocker, tolerance) & ABOVE)) continue;
    for (let corner = start[blocker]; corner < start[blocker + 1]; corner++) {
      const next = cornerAfter(blockers, blocker, corner);
      if (isSharp[corner] && (isAbove(corner) || isAbove(next)) && mayReach(corners, corner, next, point, reach))
        edges.push([pointAt(corners, corner), pointAt(corners, next)]);
    }
  }
  return edges;
}

/** Whether the box around an edge is within reach of a point. */
function mayReach(corners: Float64Array, from: number, to: number, point: Float64Array, reach: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const [a, b] = [corners[3 * from + axis] - point[axis], corners[3 * to + axis] - point[axis]];
    if (Math.min(a, b) > reach || Math.max(a, b) < -reach) return false;
  }
  return true;
}
