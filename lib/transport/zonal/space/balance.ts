// Weights that give each face its true area, and Lambert's spread of directions.
//
// A lattice meets a face a little too often in some directions and too seldom in others, which would speckle the
// incident flux. Projected onto the face, its directions should fill a disc evenly (Nusselt's analogue). So a coarse grid
// is laid on the disc, each track shares its weight among the four nodes around it, and tracks are scaled by a factor from
// each of their ends until every node has about its due. Then any intensity that is smooth on that grid is summed well.
// Last, Sinkhorn's iteration makes the areas exact. A track keeps one weight for both ways, so exchange stays symmetric.
import { clamp } from "../../../core/arrays.js";
import type { Steps } from "../../../core/job.js";
import { spiral } from "./directions.js";

export interface TrackEnds {
  /** The entry and then the exit of each track. */
  readonly faces: Int32Array;
  /** For each of those ends, where the direction away from it lies on the grid: two numbers from −1 to 1. */
  readonly bearings: Float32Array;
  readonly weights: Float64Array;
}

/** From two components of a direction along axes in the face. The disc is stretched to a square, so that no node is idle. */
export function setBearing(bearings: Float32Array, end: number, u: number, v: number): void {
  const stretch = Math.sqrt(u * u + v * v) / Math.max(Math.abs(u), Math.abs(v), 1e-30);
  bearings[2 * end] = stretch * u;
  bearings[2 * end + 1] = stretch * v;
}

/** With fewer tracks for each square of the grid, the noise falls no further, and heat rates gain a bias. */
const TRACKS_PER_SQUARE = 50;
const MOST_SQUARES_ACROSS = 12;
const GRID_PASSES = 4;
/** Both ends mend a track at once, so each does less than all of it. */
const STEP = 0.8;
const MOST_AREA_PASSES = 30;

/** Scales the weights in place. `areas` are 0 on planes of symmetry. */
export function* balance(tracks: readonly TrackEnds[], areas: Float64Array, tracksPerFace: number): Steps<void> {
  const across = Math.round(clamp(Math.sqrt(tracksPerFace / TRACKS_PER_SQUARE), 1, MOST_SQUARES_ACROSS));
  const shares = nodeShares(across);
  const nodes = new Float64Array(areas.length * shares.length);
  const passes = GRID_PASSES + MOST_AREA_PASSES / 4;
  for (let pass = 0; pass < GRID_PASSES; pass++) {
    nodes.fill(0);
    for (const own of tracks) {
      shareOut(nodes, own, across);
      yield pass / passes;
    }
    toChanges(nodes, areas, shares, 1 / tracksPerFace);
    for (const own of tracks) {
      applyChanges(own, nodes, across);
      yield (pass + 0.5) / passes;
    }
  }
  // Weights are kept in single precision.
  for (let pass = 0; pass < MOST_AREA_PASSES && mendAreas(tracks, areas) > 1e-6; pass++) {
    yield (GRID_PASSES + pass / 4) / passes;
  }
}

/** The share of a face's area that is due to each node of a grid with so many squares across. */
function nodeShares(across: number): Float64Array {
  const count = 8192;
  const directions = spiral(count, [0, 0, 1], Math.sqrt);
  const bearings = new Float32Array(2 * count);
  for (let end = 0; end < count; end++) setBearing(bearings, end, directions[3 * end], directions[3 * end + 1]);
  const shares = new Float64Array((across + 1) ** 2);
  shareOut(
    shares,
    { faces: new Int32Array(count), bearings, weights: new Float64Array(count / 2).fill(1 / count) },
    across,
  );
  return shares;
}

/** A bearing of 1 must lie within the last square. */
const halfWidth = (across: number): number => 0.499999 * across;

function shareOut(nodes: Float64Array, { faces, bearings, weights }: TrackEnds, across: number): void {
  const [row, half] = [across + 1, halfWidth(across)];
  for (let end = 0; end < faces.length; end++) {
    const u = bearings[2 * end] * half + across / 2;
    const v = bearings[2 * end + 1] * half + across / 2;
    const at = (faces[end] * row + (v | 0)) * row + (u | 0);
    const right = u - (u | 0);
    const upper = weights[end >> 1] * (v - (v | 0));
    const lower = weights[end >> 1] - upper;
    nodes[at] += lower * (1 - right);
    nodes[at + 1] += lower * right;
    nodes[at + row] += upper * (1 - right);
    nodes[at + row + 1] += upper * right;
  }
}

/** Turns what each node has into the share by which its tracks should grow. A node that is due less than one counts little. */
function toChanges(nodes: Float64Array, areas: Float64Array, shares: Float64Array, oneTrack: number): void {
  for (let face = 0, at = 0; face < areas.length; face++) {
    for (let node = 0; node < shares.length; node++, at++) {
      const own = areas[face] && nodes[at] / areas[face];
      nodes[at] = (STEP * (shares[node] - own)) / (Math.max(shares[node], own) + oneTrack);
    }
  }
}

function applyChanges({ faces, bearings, weights }: TrackEnds, changes: Float64Array, across: number): void {
  const [row, half] = [across + 1, halfWidth(across)];
  for (let end = 0; end < faces.length; end++) {
    const u = bearings[2 * end] * half + across / 2;
    const v = bearings[2 * end + 1] * half + across / 2;
    const at = (faces[end] * row + (v | 0)) * row + (u | 0);
    const right = u - (u | 0);
    const lower = changes[at] + right * (changes[at + 1] - changes[at]);
    const upper = changes[at + row] + right * (changes[at + row + 1] - changes[at + row]);
    weights[end >> 1] *= 1 + lower + (v - (v | 0)) * (upper - lower);
  }
}

/** The area of each of so many faces, by some tracks. */
export function coveredAreas(tracks: readonly TrackEnds[], count: number): Float64Array {
  const areas = new Float64Array(count);
  for (const own of tracks) addWeights(areas, own);
  return areas;
}

/** One of Sinkhorn's passes. It returns how far the worst factor was from 1. */
function mendAreas(tracks: readonly TrackEnds[], areas: Float64Array): number {
  const factors = coveredAreas(tracks, areas.length).map((own, face) => (own > 0 ? Math.sqrt(areas[face] / own) : 1));
  for (const own of tracks) scaleWeights(own, factors);
  return factors.reduce((worst, factor) => Math.max(worst, Math.abs(factor - 1)), 0);
}

function addWeights(areas: Float64Array, { faces, weights }: TrackEnds): void {
  for (let end = 0; end < faces.length; end++) areas[faces[end]] += weights[end >> 1];
}

function scaleWeights({ faces, weights }: TrackEnds, factors: Float64Array): void {
  for (let track = 0; track < weights.length; track++) {
    weights[track] *= factors[faces[2 * track]] * factors[faces[2 * track + 1]];
  }
}
