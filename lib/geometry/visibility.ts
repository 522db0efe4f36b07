// What can be seen from a point in a plane, exactly.
import { lowerBound } from "../core/arrays.js";
import { distanceToFace, type Boundary } from "./boundary.js";
import { anticlockwise } from "./vector.js";

/** Stands for the face in a direction in which there is none. */
export const NOTHING = -1;

/** A fan of directions cut into sectors. Sector i lies between angles i and i + 1, and sees face i. */
export interface View {
  /** Radians anticlockwise from the start of the fan. */
  readonly angles: number[];
  readonly faces: number[];
}

/**
 * The view from (x, y) over `span` radians, anticlockwise from the direction `start` (between −π and π).
 *
 * What is seen can change only in the direction of a vertex. So the circle is cut at every vertex, and each face is
 * painted on the sectors that it covers, wherever it is nearer than what is there already.
 */
export function viewFrom(boundary: Boundary, x: number, y: number, start: number, span: number): View {
  const bearings = bearingsFrom(boundary.points, x, y, start, span);
  const cuts = bearings.toSorted();
  const canvas = { boundary, x, y, start, cuts, seen: new Int32Array(lowerBound(cuts, span)).fill(NOTHING) };
  paintFaces(canvas, bearings);
  return mergeSectors(cuts, canvas.seen);
}

/** The angle of each vertex from the start of the fan, and after them those of the fan's two sides. */
function bearingsFrom(points: Float64Array, x: number, y: number, start: number, span: number): Float64Array {
  const bearings = new Float64Array(points.length / 2 + 2);
  for (let i = 0; 2 * i < points.length; i++) {
    bearings[i] = anticlockwise(Math.atan2(points[2 * i + 1] - y, points[2 * i] - x) - start);
  }
  bearings[bearings.length - 1] = span;
  return bearings;
}

/** A view in the making: the nearest face so far in each sector between two cuts. */
interface Canvas {
  readonly boundary: Boundary;
  readonly x: number;
  readonly y: number;
  readonly start: number;
  readonly cuts: Float64Array;
  readonly seen: Int32Array;
}

function paintFaces(canvas: Canvas, bearings: Float64Array): void {
  const { boundary, x, y } = canvas;
  for (let face = 0; face < boundary.from.length; face++) {
    const low = bearings[boundary.from[face]];
    const high = bearings[boundary.to[face]];
    // A face that is seen from its front runs anticlockwise, through less than half a turn.
    if (anticlockwise(high - low) > Math.PI || !isInFront(boundary, face, x, y)) continue;
    paint(canvas, face, low, low <= high ? high : 2 * Math.PI);
    if (low > high) paint(canvas, face, 0, high);
  }
}

function paint(canvas: Canvas, face: number, low: number, high: number): void {
  const { cuts, seen } = canvas;
  for (let sector = lowerBound(cuts, low); sector < seen.length && cuts[sector] < high; sector++) {
    if (seen[sector] === NOTHING || isNearer(canvas, face, sector)) seen[sector] = face;
  }
}

function isNearer({ boundary, x, y, start, cuts, seen }: Canvas, face: number, sector: number): boolean {
  const direction = start + (cuts[sector] + cuts[sector + 1]) / 2;
  const dx = Math.cos(direction);
  const dy = Math.sin(direction);
  return distanceToFace(boundary, face, x, y, dx, dy) < distanceToFace(boundary, seen[sector], x, y, dx, dy);
}

/** Whether a point is clear of a face's line, on its radiating side. A face that the point lies on is edge-on. */
function isInFront({ points, from, to, size }: Boundary, face: number, x: number, y: number): boolean {
  const a = 2 * from[face];
  const alongX = points[2 * to[face]] - points[a];
  const alongY = points[2 * to[face] + 1] - points[a + 1];
  const height = alongX * (y - points[a + 1]) - alongY * (x - points[a]);
  return height > 4e-15 * size * (Math.abs(alongX) + Math.abs(alongY));
}

function mergeSectors(cuts: Float64Array, seen: Int32Array): View {
  const angles = [0];
  const faces: number[] = [];
  for (let sector = 0; sector < seen.length; sector++) {
    if (cuts[sector + 1] === cuts[sector]) continue;
    if (faces.length === 0 || faces[faces.length - 1] !== seen[sector]) faces.push(seen[sector]);
    angles[faces.length] = cuts[sector + 1];
  }
  return { angles, faces };
}
