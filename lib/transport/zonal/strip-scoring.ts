// Where in a strip the tracks for a matrix of exchange lie.
import { range } from "../../core/arrays.js";
import type { WeightedStrip } from "./families.js";
import type { PolarRule } from "./polar.js";
import { crossingsOf, type Crossings, type PairScorer } from "./track-pairs.js";
import type { TrackWriter } from "./tracks.js";

export interface Assembly {
  /** How many faces come before the cells in the matrix. */
  readonly faces: number;
  readonly extinction: Float64Array;
  readonly tracksPerCell: number;
  readonly hasMirrors: boolean;
  readonly writer: TrackWriter;
  readonly scorer: PairScorer;
}

/** Tracks lie in pairs, at the Gauss points of a band. Evenly spaced ones would overrate the cells along a wall. */
const GAUSS_POINT = 0.5 / Math.sqrt(3);
/** A pair stands for its band to 1e-4, if the optical thickness changes by no more than this across it. */
const EVEN = 0.5;
/** Beyond this optical thickness, what passes from face to face is too little to matter. */
const OPAQUE = 12;

/**
 * Scores a share of a strip, or divides it: if it is too wide for a cell on its way, or is unevenly transparent, as where
 * two walls meet in a thick medium. `middle` runs from −1/2 to 1/2 across the strip.
 */
export function scoreStrip(
  assembly: Assembly,
  rule: PolarRule,
  strip: WeightedStrip,
  middle: number,
  share: number,
): void {
  const pair = [-1, 1].map((side) => walkTrack(assembly, strip, middle + side * share * GAUSS_POINT));
  const [right, left] = pair;
  const spacing = (share * Math.abs(strip.footY * strip.dx - strip.footX * strip.dy)) / 2;
  const forCells = (assembly.tracksPerCell * spacing) / Math.min(right.narrowest, left.narrowest);
  const change = Math.abs(left.depth - right.depth) / (2 * GAUSS_POINT);
  const forDepth = (left.depth + right.depth - change) / 2 < OPAQUE ? change / EVEN : 0;

  // A few at a time, since only one of them may need more.
  const count = Math.min(4, Math.ceil(Math.max(forCells, forDepth) - 1e-6));
  if (count <= 1) {
    for (const track of pair)
      assembly.scorer.add(track, rule, (share * strip.weight) / 2, exactReach(assembly, track, spacing));
    return;
  }
  for (const i of range(count))
    scoreStrip(assembly, rule, strip, middle + share * ((i + 0.5) / count - 0.5), share / count);
}

/**
 * All the pairs on a track are scored, unless planes of symmetry make it cross the mesh many times. Then its far pairs
 * are sampled, and the more thinly the closer it lies to its neighbours, which meet the same cells.
 */
function exactReach({ extinction, hasMirrors }: Assembly, { elements, narrowest }: Track, spacing: number): number {
  const cellsAcross = Math.sqrt(extinction.length);
  if (!hasMirrors || elements.length <= Math.max(256, 8 * cellsAcross)) return elements.length;
  return Math.max(8, Math.ceil((12 * cellsAcross * spacing) / narrowest));
}

interface Track extends Crossings {
  /** The width of the narrowest cell on its way. */
  readonly narrowest: number;
}

function walkTrack(
  { faces, extinction, writer }: Assembly,
  { x, y, footX, footY, dx, dy, cell, entry, exit }: WeightedStrip,
  across: number,
): Track {
  const narrowest = writer.walk(x + across * footX, y + across * footY, dx, dy, cell, Infinity);
  const { elements, depths, depth } = crossingsOf(writer.segments, entry, exit, faces, extinction);
  return { elements, depths, depth, narrowest };
}
