// Planes of symmetry, unfolded: the scene together with all its mirror images has the same factors, and no mirrors.
import { add, distance, dotProduct, type Point } from "../../vector.js";
import { times } from "../polygon.js";
import type { Polygon } from "./scene.js";

/** More images than this would take longer than rays do. Three planes at right angles make 8, and a wedge of 7.5° makes 48. */
const MOST_IMAGES = 48;
/** Normals that differ by less than this are the same. */
const SAME = 1e-5;

interface Plane {
  readonly normal: Point;
  readonly offset: number;
}

/** The reflections that make an image, in their order. */
export type Image = readonly Plane[];

const heightOf = (point: Point, { normal, offset }: Plane): number => dotProduct(point, normal) - offset;

const reflected = (point: Point, image: Image): Point =>
  image.reduce((own, plane) => add(own, times(plane.normal, -2 * heightOf(own, plane))), point);

export function imageOf<Own extends Polygon>(polygon: Own, image: Image): Own {
  if (image.length === 0) return polygon;
  const outline = polygon.outline.map((point) => reflected(point, image));
  const normal = reflected(
    polygon.normal,
    image.map((plane) => ({ ...plane, offset: 0 })),
  );
  return { ...polygon, outline: image.length % 2 === 1 ? outline.reverse() : outline, normal };
}

/**
 * The images of the walls, beginning with the walls themselves. There are none unless they are few and do not overlap:
 * nothing may lie behind a plane, and any two must meet at a whole fraction of 180°.
 */
export function imagesIn(
  mirrors: readonly Polygon[],
  walls: readonly Polygon[],
  tolerance: number,
): Image[] | undefined {
  if (mirrors.length === 0) return [[]];
  const planes: Plane[] = [];
  for (const { normal, outline } of mirrors) {
    const holds = (plane: Plane): boolean =>
      distance(plane.normal, normal) < SAME && Math.abs(heightOf(outline[0], plane)) <= tolerance;
    // No more than three planes can make finitely many images.
    if (!planes.some(holds) && planes.push({ normal, offset: dotProduct(normal, outline[0]) }) > 3) return undefined;
  }
  const corners = [...mirrors, ...walls].flatMap(({ outline }) => outline);
  if (planes.some((plane) => corners.some((corner) => heightOf(corner, plane) < -tolerance))) return undefined;
  if (!planes.every((a, i) => planes.slice(0, i).every((b) => meetWell(a, b)))) return undefined;

  // A point within the space has a different image in each.
  const inside = times(corners.reduce(add), 1 / corners.length);
  const apart = Math.min(...planes.map((plane) => heightOf(inside, plane)));
  const found = [{ image: [] as Image, point: inside }];
  for (const { image, point } of found) {
    for (const plane of planes) {
      const next = reflected(point, [plane]);
      if (found.every((known) => distance(known.point, next) > apart))
        found.push({ image: [...image, plane], point: next });
    }
    if (found.length > MOST_IMAGES) return undefined;
  }
  return found.map(({ image }) => image);
}

function meetWell(a: Plane, b: Plane): boolean {
  const angle = Math.acos(-dotProduct(a.normal, b.normal));
  const parts = Math.round(Math.PI / angle);
  return parts >= 2 && 2 * parts <= MOST_IMAGES && Math.abs(parts * angle - Math.PI) < SAME;
}
