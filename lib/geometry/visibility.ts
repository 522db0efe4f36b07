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
  const { points, from, to } = boundary;
  const count = points.length / 2;
  const bearings = new Float64Array(count + 2);
  for (let i = 0; i < count; i++)
    bearings[i] = anticlockwise(Math.atan2(points[2 * i + 1] - y, points[2 * i] - x) - start);
  bearings[count + 1] = span;
  const cuts = bearings.toSorted();
  const sectors = lowerBound(cuts, span);
  const seen = new Int32Array(sectors).fill(NOTHING);

  const isNearer = (face: number, sector: number): boolean => {
    const direction = start + (cuts[sector] + cuts[sector + 1]) / 2;
    const dx = Math.cos(direction);
    const dy = Math.sin(direction);
    return distanceToFace(boundary, face, x, y, dx, dy) < distanceToFace(boundary, seen[sector], x, y, dx, dy);
  };
  const paint = (face: number, low: number, high: number): void => {
    for (let sector = lowerBound(cuts, low); sector < sectors && cuts[sector] < high; sector++) {
      if (seen[sector] === NOTHING || isNearer(face, sector)) seen[sector] = face;
    }
  };

  for (let face = 0; face < from.length; face++) {
    const low = bearings[from[face]];
    const high = bearings[to[face]];
    // A face that is seen from its front runs anticlockwise, through less than half a turn.
    if (anticlockwise(high - low) > Math.PI || !isInFront(boundary, face, x, y)) continue;
    if (low <= high) paint(face, low, high);
    else {
      paint(face, low, Infinity);
      paint(face, 0, high);
    }
  }
  return mergeSectors(cuts, seen);
}

/** Whether a point is clear of a face's line, on its radiating side. A face that the point lies on is edge-on. */
function isInFront({ points, from, to, size }: Boundary, face: number, x: number, y: number): boolean {
  const a = 2 * from[face];
  const alongX = points[2 * to[face]] - points[a];
  const alongY = points[2 * to[face] + 1] - points[a + 1];
  const height = alongX * (y - points[a + 1]) - alongY * (x - points[a]);
  return height > 1e-13 * size * (Math.abs(alongX) + Math.abs(alongY));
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
