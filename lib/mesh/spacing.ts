import { range } from "../core/arrays.js";

/** Which ends of a row of cells lie on a wall. */
export type WallEnds = readonly [atStart: boolean, atEnd: boolean];

/**
 * The positions, from 0 to 1, of the nodes of a row of cells. The cells grow by a constant factor away from walls,
 * until they are `grading` times as long.
 */
export function nodeFractions(count: number, grading: number, [atStart, atEnd]: WallEnds): number[] {
  const stepsFromWall = range(count).map((i) => Math.min(atStart ? i : Infinity, atEnd ? count - 1 - i : Infinity));
  const most = stepsFromWall.reduce((a, b) => Math.max(a, b));
  const nodes = [0];
  for (const steps of stepsFromWall) {
    nodes.push(nodes[nodes.length - 1] + (most > 0 && most < Infinity ? grading ** (steps / most) : 1));
  }
  return nodes.map((node) => node / nodes[count]);
}

/** How many cells a length needs so that none is much longer than `size`. */
export function divisions(length: number, size: number, grading = 1): number {
  const longestOverMean = grading === 1 ? 1 : (grading * Math.log(grading)) / (grading - 1);
  // The allowance keeps 1 / 0.025 at 40, whichever way it was rounded.
  return Math.max(1, Math.ceil((longestOverMean * length) / size - 1e-6));
}
