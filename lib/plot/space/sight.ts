// Which polygon is seen at each dot of an image. Depths are compared dot by dot (Catmull's depth buffer), since no
// order of whole polygons is right for a small body on a large floor.
import type { Point } from "../../geometry/vector.js";
import { cameraFor, type Camera } from "./camera.js";
import { minor, normalsOf } from "./normals.js";
import type { Scene, Viewpoint } from "./scene.js";

export const NOTHING = -1;

/** The nearest polygon at each dot, row by row, and how near it is, in dots. */
export interface Surface {
  readonly polygonAt: Int32Array;
  readonly nearness: Float32Array;
}

export interface Sight {
  readonly camera: Camera;
  readonly width: number;
  readonly height: number;
  /** Dots to a pixel. */
  readonly density: number;
  /** From a position in the model to its column, row and nearness. The centres of dots are at whole numbers. */
  readonly dotOf: (point: Point) => Point;
  /** The same for each of the polygons' points. */
  readonly dots: Float64Array;
  /** For each polygon: to the right, down, and toward the eye. */
  readonly normals: Float32Array;
  readonly seen: Surface;
  /** The polygons that are cut away. */
  readonly cut: Surface;
}

const MOST_DOTS = 4e6;
/** Triangles grow by this many dots, which closes the cracks that rounding leaves where they do not share corners. */
const OVERLAP = 0.03;
/** Where polygons coincide, a slice wins over a wall, and a wall's radiating side over a back, by this many dots. */
const PRECEDENCE = 0.1;
/** A polygon is seen on edge if its normal has less than this toward the eye. */
export const ON_EDGE = 0.002;

export function sightOf(scene: Scene, viewpoint: Viewpoint, wanted: number): Sight {
  const { frame, polygons, parts, cutsAway } = scene;
  const camera = cameraFor(scene, viewpoint);
  const spans = [frame.right - frame.left, frame.bottom - frame.top];
  const density = Math.min(wanted, Math.sqrt(MOST_DOTS / (spans[0] * spans[1])));
  const [width, height] = spans.map((span) => Math.ceil(density * span));
  const dotOf = (point: Point): Point => {
    const [x, y, nearness] = camera.project(point);
    return [density * (x - frame.left) - 0.5, density * (y - frame.top) - 0.5, density * nearness];
  };
  const dots = transformed(polygons.points, camera.axes, density * camera.scale, dotOf([0, 0, 0]));
  // Right, down and toward the eye are a left-handed set, which turns cross products round.
  const normals = normalsOf(dots, polygons).map((component) => -component);
  const [seen, cut] = [0, 1].map(() => ({
    polygonAt: new Int32Array(width * height).fill(NOTHING),
    nearness: new Float32Array(width * height).fill(-Infinity),
  }));
  const sight = { camera, width, height, density, dotOf, dots, normals, seen, cut };
  const { start, corners, part } = polygons;
  for (let polygon = 0; polygon < part.length; polygon++) {
    const facing = normals[3 * polygon + 2];
    if (Math.abs(facing) < ON_EDGE) continue;
    const { isSlice } = parts[part[polygon]];
    const surface = facing < 0 && cutsAway && !isSlice ? cut : seen;
    const lead = isSlice ? PRECEDENCE : facing < 0 ? -PRECEDENCE : 0;
    const apex = 3 * corners[start[polygon]];
    for (let corner = start[polygon] + 2; corner < start[polygon + 1]; corner++)
      fillTriangle(sight, surface, polygon, lead, apex, 3 * corners[corner - 1], 3 * corners[corner]);
  }
  return sight;
}

function transformed(points: Float64Array, axes: readonly Point[], scale: number, shift: Point): Float64Array {
  const dots = new Float64Array(points.length);
  axes.forEach(([x, y, z], i) => {
    for (let at = 0; at < points.length; at += 3)
      dots[at + i] = shift[i] + scale * (x * points[at] + y * points[at + 1] + z * points[at + 2]);
  });
  return dots;
}

/** a, b and c are places in `dots`. */
function fillTriangle(
  sight: Sight,
  onto: Surface,
  polygon: number,
  lead: number,
  a: number,
  b: number,
  c: number,
): void {
  const { dots, width, height } = sight;
  const { polygonAt, nearness } = onto;
  const area = minor(dots, a, b, c, 0, 1);
  if (Math.abs(area) < 1e-9) return;
  const perColumn = minor(dots, a, b, c, 2, 1) / area;
  const perRow = minor(dots, a, b, c, 0, 2) / area;
  // The plane of a sliver is ill defined, so it may not reach nearer than its corners.
  const nearest = Math.max(dots[a + 2], dots[b + 2], dots[c + 2]);
  const top = Math.max(0, Math.ceil(Math.min(dots[a + 1], dots[b + 1], dots[c + 1]) - OVERLAP));
  const bottom = Math.min(height - 1, Math.max(dots[a + 1], dots[b + 1], dots[c + 1]) + OVERLAP);
  for (let row = top; row <= bottom; row++) {
    const left = -Math.max(reach(dots, a, b, row, -1), reach(dots, b, c, row, -1), reach(dots, c, a, row, -1));
    const right = Math.max(reach(dots, a, b, row, 1), reach(dots, b, c, row, 1), reach(dots, c, a, row, 1));
    const last = Math.min(width - 1, right + OVERLAP);
    const atRow = dots[a + 2] + perRow * (row - dots[a + 1]) - perColumn * dots[a];
    for (let column = Math.max(0, Math.ceil(left - OVERLAP)); column <= last; column++) {
      const near = Math.min(nearest, atRow + perColumn * column) + lead;
      const dot = row * width + column;
      if (near <= nearness[dot]) continue;
      nearness[dot] = near;
      polygonAt[dot] = polygon;
    }
  }
}

/** How far an edge goes to the right (sign 1) or the left (−1) within the overlap of a row. */
function reach(dots: Float64Array, a: number, b: number, row: number, sign: number): number {
  const from = Math.max(row - OVERLAP, Math.min(dots[a + 1], dots[b + 1]));
  const to = Math.min(row + OVERLAP, Math.max(dots[a + 1], dots[b + 1]));
  if (from > to) return -Infinity;
  if (dots[a + 1] === dots[b + 1]) return Math.max(sign * dots[a], sign * dots[b]);
  const slope = (sign * (dots[b] - dots[a])) / (dots[b + 1] - dots[a + 1]);
  return sign * dots[a] + slope * ((slope > 0 ? to : from) - dots[a + 1]);
}

/** Whether nothing lies before a point, given in dots. One on a surface is seen if any dot around it is no nearer. */
export function isInSight({ width, height, seen }: Sight, x: number, y: number, nearness: number): boolean {
  if (x < 0 || y < 0 || x >= width - 1 || y >= height - 1) return true;
  const dot = Math.floor(y) * width + Math.floor(x);
  const before = seen.nearness;
  return Math.min(before[dot], before[dot + 1], before[dot + width], before[dot + width + 1]) <= nearness + 1.5;
}
