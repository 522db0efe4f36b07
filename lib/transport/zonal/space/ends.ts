// Where tracks meet the walls, which is all that balancing needs to know of them.
import { keptFor } from "../../../core/lazy.js";
import { axesAround } from "../../../geometry/space/polygon.js";
import { pointAt } from "../../../geometry/space/polygons.js";
import type { Terrain } from "./terrain.js";
import { LEG, type SpaceTrackSet } from "./tracks.js";

export interface TrackEnds {
  /** The entry and then the exit of each track. */
  readonly faces: Int32Array;
  /** For each of those ends, the direction away from it, as two numbers from −1 to 1: see {@link setBearing}. */
  readonly bearings: Float32Array;
  /** m */
  readonly lengths: Float32Array;
  readonly weights: Float64Array;
}

/** From two components of a direction along axes in a face. They fill a disc, which is stretched to a square. */
export function setBearing(bearings: Float32Array, end: number, u: number, v: number): void {
  const stretch = Math.sqrt(u * u + v * v) / Math.max(Math.abs(u), Math.abs(v), 1e-30);
  bearings[2 * end] = stretch * u;
  bearings[2 * end + 1] = stretch * v;
}

export function endsOf(sets: readonly SpaceTrackSet[], terrain: Terrain): TrackEnds {
  const count = sets.reduce((total, set) => total + set.count, 0);
  const ends = {
    faces: new Int32Array(2 * count),
    bearings: new Float32Array(4 * count),
    lengths: new Float32Array(count),
    weights: new Float64Array(count),
  };
  let first = 0;
  for (const set of sets) {
    listEnds(ends, first, set, axesOf(terrain));
    first += set.count;
  }
  return ends;
}

/** Gives the tracks their weights, in the order of their ends. */
export function setWeights(sets: readonly SpaceTrackSet[], weights: Float64Array): void {
  let track = 0;
  for (const { records } of sets) {
    const reals = new Float32Array(records.buffer);
    for (let leg = 0; leg < records.length; leg += LEG.words) {
      reals[leg + LEG.weight] = weights[track];
      if (records[leg + LEG.exit] >= 0) track++;
    }
  }
}

/** Two unit vectors in each face. */
const axesOf = keptFor(({ faces: { count, normal } }: Terrain) => {
  const axes = new Float64Array(6 * count);
  for (let face = 0; face < count; face++) {
    axesAround(pointAt(normal, face)).forEach((axis, i) => axes.set(axis, 6 * face + 3 * i));
  }
  return axes;
});

function listEnds(ends: TrackEnds, first: number, { records }: SpaceTrackSet, axes: Float64Array): void {
  const reals = new Float32Array(records.buffer);
  for (let track = first, firstLeg = 0, leg = 0; leg < records.length; leg += LEG.words) {
    ends.lengths[track] += reals[leg + LEG.length];
    if (records[leg + LEG.exit] < 0) continue;
    listEnd(ends, 2 * track, records[leg + LEG.entry], axes, reals, firstLeg + LEG.direction);
    listEnd(ends, 2 * track + 1, records[leg + LEG.exit], axes, reals, leg + LEG.direction);
    ends.weights[track++] = reals[leg + LEG.weight];
    firstLeg = leg + LEG.words;
  }
}

function listEnd(
  ends: TrackEnds,
  end: number,
  face: number,
  axes: Float64Array,
  reals: Float32Array,
  at: number,
): void {
  const away = end % 2 === 0 ? 1 : -1;
  const u = axes[6 * face] * reals[at] + axes[6 * face + 1] * reals[at + 1] + axes[6 * face + 2] * reals[at + 2];
  const v = axes[6 * face + 3] * reals[at] + axes[6 * face + 4] * reals[at + 1] + axes[6 * face + 5] * reals[at + 2];
  ends.faces[end] = face;
  setBearing(ends.bearings, end, away * u, away * v);
}
