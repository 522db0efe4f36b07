// A share of the directions, on whichever thread: it lays their tracks, keeps them, and sweeps them.
import type { Part, PartKind } from "../../../compute/parts.js";
import { axesAround } from "../../../geometry/space/polygon.js";
import { pointAt } from "../../../geometry/space/polygons.js";
import type { SweepRequest, Tallies } from "../sweep-memory.js";
import { setBearing, type TrackEnds } from "./balance.js";
import { familyWalker, type Density } from "./families.js";
import { momentsInSpace, sweepSpace } from "./sweep.js";
import type { Terrain } from "./terrain.js";
import { LEG, SpaceTrackWriter, type SpaceTrackSet } from "./tracks.js";

export interface SpaceTrackSetup {
  readonly terrain: Terrain;
  readonly density: Density;
}

/** The replies are, in turn: the number of segments laid, the ends of all tracks, the cells' moments, and the tallies. */
type Request =
  { readonly lay: readonly number[] } | { readonly listEnds: true } | { readonly weights: Float64Array } | SweepRequest;
type Reply = number | TrackEnds | Float64Array | Tallies;
export type SpaceTrackPart = Part<Request, Reply>;

/** A set of this size passes through the processor's cache on its way into the kernel. */
const SEGMENTS_PER_SET = 8000;

export const spaceTrackPart: PartKind<SpaceTrackSetup, Request, Reply> = {
  name: "zonal tracks in space",
  create({ terrain, density }) {
    const writer = new SpaceTrackWriter(terrain);
    const sets: SpaceTrackSet[] = [];
    let [tracks, segments] = [0, 0];
    const close = (): void => {
      segments += writer.segments;
      sets.push(writer.finish());
    };
    const walkFamily = familyWalker(terrain, density, writer, (weight, entry) => {
      writer.keep(weight, entry);
      tracks++;
      if (writer.segments > SEGMENTS_PER_SET) close();
    });
    return (request) => {
      if ("sweep" in request) return sweepSpace(request.sweep, sets, request.into);
      if ("listEnds" in request) return endsOf(sets, tracks, terrain);
      if ("weights" in request) {
        setWeights(sets, request.weights);
        return momentsInSpace(terrain.cells.centre, sets);
      }
      const before = segments;
      request.lay.forEach((family) => walkFamily(family));
      close();
      return segments - before;
    };
  },
  movable: (reply) =>
    typeof reply === "object" && "bearings" in reply
      ? [reply.faces, reply.bearings, reply.weights].map(({ buffer }) => buffer as ArrayBuffer)
      : [],
};

function endsOf(sets: readonly SpaceTrackSet[], count: number, terrain: Terrain): TrackEnds {
  const ends = {
    faces: new Int32Array(2 * count),
    bearings: new Float32Array(4 * count),
    weights: new Float64Array(count),
  };
  const axes = new Float64Array(6 * terrain.faces.count);
  for (let face = 0; face < terrain.faces.count; face++) {
    axes.set(axesAround(pointAt(terrain.faces.normal, face)).flat(), 6 * face);
  }
  sets.reduce((track, { records }) => listEnds(ends, track, records, axes), 0);
  return ends;
}

/** Lists the tracks of one set from the place `first` on, and returns the next place. */
function listEnds(
  { faces, bearings, weights }: TrackEnds,
  first: number,
  records: Int32Array,
  axes: Float64Array,
): number {
  const reals = new Float32Array(records.buffer);
  const list = (end: number, face: number, leg: number, sign: number): void => {
    let u = 0;
    let v = 0;
    for (let k = 0; k < 3; k++) {
      u += axes[6 * face + k] * reals[leg + LEG.direction + k];
      v += axes[6 * face + 3 + k] * reals[leg + LEG.direction + k];
    }
    faces[end] = face;
    setBearing(bearings, end, sign * u, sign * v);
  };
  let track = first;
  for (let firstLeg = 0, leg = 0; leg < records.length; leg += LEG.words) {
    if (records[leg + LEG.exit] < 0) continue;
    list(2 * track, records[leg + LEG.entry], firstLeg, 1);
    list(2 * track + 1, records[leg + LEG.exit], leg, -1);
    weights[track++] = reals[leg + LEG.weight];
    firstLeg = leg + LEG.words;
  }
  return track;
}

function setWeights(sets: readonly SpaceTrackSet[], weights: Float64Array): void {
  let track = 0;
  for (const { records } of sets) {
    const reals = new Float32Array(records.buffer);
    for (let leg = 0; leg < records.length; leg += LEG.words) {
      reals[leg + LEG.weight] = weights[track];
      if (records[leg + LEG.exit] >= 0) track++;
    }
  }
}
