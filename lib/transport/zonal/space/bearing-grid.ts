// Gives the tracks on each face Lambert's spread of directions.
//
// A lattice meets a face a little too often in some directions and too seldom in others, which would speckle the
// incident flux. Projected onto the face, its directions should fill a disc evenly (Nusselt's analogue). So a coarse grid
// is laid on the disc, each track shares its weight among the four nodes around it, and tracks are scaled by a factor from
// each of their ends until every node has about its due. Then any intensity that is smooth on that grid is summed well.
import { clamp } from "../../../core/arrays.js";
import { spiral } from "./directions.js";
import { setBearing, type TrackEnds } from "./ends.js";

/** With fewer tracks for each square of the grid, the noise falls no further, and heat rates gain a bias. */
const TRACKS_PER_SQUARE = 35;
const MOST_SQUARES_ACROSS = 12;
/** Both ends mend a track at once, so each does less than all of it. */
const STEP = 0.8;

/**
 * Light tracks lie close together, and are seldom to blame for what a node lacks. So a track changes in proportion to its
 * weight over the face's usual one, up to this ratio, at which weights still stay positive.
 */
const MOST_BLAME = 1.2;

/** A function that does one pass, scaling the weights in place. `areas` are 0 on planes of symmetry. */
export function spreadMender(tracks: readonly TrackEnds[], areas: Float64Array, tracksPerFace: number): () => void {
  const across = Math.round(clamp(Math.sqrt(tracksPerFace / TRACKS_PER_SQUARE), 1, MOST_SQUARES_ACROSS));
  const shares = nodeShares(across);
  const nodes = new Float64Array(areas.length * shares.length);
  const usual = usualWeights(tracks, areas.length);
  return () => {
    nodes.fill(0);
    for (const own of tracks) shareOut(nodes, own, across);
    toChanges(nodes, areas, shares, 1 / tracksPerFace);
    for (const own of tracks) applyChanges(own, nodes, across, usual);
  };
}

/** For each face, the mean of its tracks' weights, each counted by its weight. */
function usualWeights(tracks: readonly TrackEnds[], count: number): Float64Array {
  const [sums, squares] = [new Float64Array(count), new Float64Array(count)];
  for (const { faces, weights } of tracks) {
    for (let end = 0; end < faces.length; end++) {
      sums[faces[end]] += weights[end >> 1];
      squares[faces[end]] += weights[end >> 1] * weights[end >> 1];
    }
  }
  return squares.map((square, face) => square / sums[face]);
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

function shareOut(nodes: Float64Array, { faces, bearings, weights }: Omit<TrackEnds, "lengths">, across: number): void {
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

function applyChanges(
  { faces, bearings, weights }: TrackEnds,
  changes: Float64Array,
  across: number,
  usual: Float64Array,
): void {
  const [row, half] = [across + 1, halfWidth(across)];
  for (let end = 0; end < faces.length; end++) {
    const u = bearings[2 * end] * half + across / 2;
    const v = bearings[2 * end + 1] * half + across / 2;
    const at = (faces[end] * row + (v | 0)) * row + (u | 0);
    const right = u - (u | 0);
    const lower = changes[at] + right * (changes[at + 1] - changes[at]);
    const upper = changes[at + row] + right * (changes[at + row + 1] - changes[at + row]);
    const blame = Math.min(MOST_BLAME, weights[end >> 1] / usual[faces[end]]);
    weights[end >> 1] *= 1 + blame * (lower + (v - (v | 0)) * (upper - lower));
  }
}
