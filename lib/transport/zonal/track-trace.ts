// The zonal method in a medium: exchange by sweeping along tracks, without ever forming its matrix.
import { inOrder, placeParts, threadsFor } from "../../compute/pool.js";
import type { Part } from "../../compute/parts.js";
import { addScaled, clamp, range } from "../../core/arrays.js";
import type { Warning } from "../../core/errors.js";
import type { Job } from "../../core/job.js";
import { checkLimit, LIMITS } from "../../core/limits.js";
import { counted } from "../../core/words.js";
import type { Mesh } from "../../mesh/mesh.js";
import { diffuseState } from "../field.js";
import type { Optics } from "../optics.js";
import type { Operator, Trace } from "../transport.js";
import { CellBasis } from "./cell-basis.js";
import { missedCells, rayEffects, thickCells } from "./doubts.js";
import { balancedFamilies, slabFamilies, type Family } from "./families.js";
import { trackGatherer } from "./gather.js";
import { slabRules } from "./polar.js";
import { estimateSegments, type TrackPlan } from "./resolution.js";
import type { Tallies } from "./sweep.js";
import { MOMENT_RECORD, trackPart, type TrackReply, type TrackRequest } from "./track-part.js";

type TrackPart = Part<TrackRequest, TrackReply>;

/** A sweep of this many segments takes several times longer than passing its sources and tallies between threads. */
const SEGMENTS_PER_THREAD = 750_000;

export async function traceTracks(mesh: Mesh, plan: TrackPlan, job: Job): Promise<Trace> {
  const { geometry } = mesh;
  const { azimuths, tracksPerCell } = plan;
  const expected = azimuths * estimateSegments(mesh, tracksPerCell);
  checkSegments(expected);
  const families =
    geometry.dimension === 1
      ? slabFamilies(mesh, slabRules())
      : await job.run("Aiming tracks", balancedFamilies(mesh, geometry, azimuths));

  // The parts depend on the work alone, and are added up in order, so the number of threads changes no digit.
  const partCount = 2 ** clamp(Math.floor(Math.log2(expected / SEGMENTS_PER_THREAD / 2)), 1, 4);
  const threads = threadsFor(plan.threads, Math.min(partCount, Math.floor(expected / SEGMENTS_PER_THREAD)));
  const { start, corners, across, centre } = mesh.cells;
  const walkable = { dimension: mesh.dimension, points: mesh.points, cells: { start, corners, across } };
  const setups = range(partCount).map(() => ({ mesh: walkable, centres: centre, tracksPerCell }));
  const parts = placeParts(trackPart, setups, threads);

  try {
    const segments = await layTracks(families, parts, threads, job);
    const basis = new CellBasis(mesh, await sumMoments(mesh, parts, threads, job));
    const directions = geometry.dimension === 1 ? "64 directions" : counted(azimuths, "azimuth");
    return {
      method: {
        name: "zonal",
        description: `tracks in ${directions}, ${counted(segments, "segment")}`,
        settings: geometry.dimension === 1 ? { segments, threads } : { azimuths, tracksPerCell, segments, threads },
      },
      bind: (optics) => trackOperator({ mesh, basis, parts, azimuths, threads }, optics),
    };
  } catch (error) {
    for (const part of parts) part.release();
    throw error;
  }
}

function checkSegments(count: number): void {
  checkLimit(count, LIMITS.trackSegments, "track segment", "Use a coarser mesh, or give .trace() fewer azimuths.");
}

async function layTracks(
  families: readonly Family[],
  parts: readonly TrackPart[],
  threads: number,
  job: Job,
): Promise<number> {
  let segments = 0;
  await inOrder(
    families.length,
    threads > 1 ? 2 * threads : 1,
    (family) => parts[family % parts.length].ask({ lay: families[family] }),
    (laid, family) => {
      checkSegments((segments += laid as number));
      return job.checkpoint("Tracing", (family + 1) / families.length);
    },
  );
  return segments;
}

async function sumMoments(mesh: Mesh, parts: readonly TrackPart[], threads: number, job: Job): Promise<Float64Array> {
  const moments = new Float64Array(MOMENT_RECORD * mesh.cells.count);
  await inOrder(
    parts.length,
    threads,
    (part) => parts[part].ask({ measure: true }),
    (own) => {
      addScaled(moments, 1, own as Float64Array);
      return job.checkpoint("Tracing", 1);
    },
  );
  return moments;
}

interface Tracks {
  readonly mesh: Mesh;
  readonly basis: CellBasis;
  readonly parts: readonly TrackPart[];
  readonly azimuths: number;
  readonly threads: number;
}

function trackOperator({ mesh, basis, parts, azimuths, threads }: Tracks, optics: Optics): Operator {
  const room = basis.records(threads);
  const tallies = parts.map(() => basis.records(threads));
  return {
    ...diffuseState(basis.layout, optics),
    async apply(state, job) {
      const sources = basis.sources(state, optics.extinction, room);
      const replies: Tallies[] = [];
      await inOrder(
        parts.length,
        threads > 1 ? parts.length : 1,
        (part) => parts[part].ask({ sweep: sources, into: tallies[part] }),
        (reply) => {
          replies.push(reply as Tallies);
          return job.checkpoint();
        },
      );
      // The even parts hold every other azimuth.
      const byEven = new Float64Array(mesh.faces.count);
      for (let part = 0; part < parts.length; part += 2) addScaled(byEven, 2, replies[part].faces);
      const irradiation = basis.irradiation(state, replies.reduce(addTallies));
      const warnings = (returned: Float64Array): Warning[] => {
        const thick = thickCells(mesh, { layout: basis.layout, state, extinction: optics.extinction, returned });
        if (mesh.dimension === 1) return thick;
        const byHalf = byEven.map((gain, face) => state[face] + gain / mesh.faces.size[face]);
        return [...thick, ...rayEffects(mesh, azimuths, irradiation, byHalf), ...missedCells(mesh, basis.volume)];
      };
      return { irradiation, warnings };
    },
    gatherer: (state) => trackGatherer(mesh, basis.sources(state, optics.extinction, basis.records(1)), azimuths),
  };
}

function addTallies(total: Tallies, more: Tallies): Tallies {
  addScaled(total.cells, 1, more.cells);
  addScaled(total.faces, 1, more.faces);
  return total;
}
