// The zonal method in a medium: exchange by sweeping along tracks, without ever forming its matrix.
import { inOrder, placeParts, threadsFor } from "../../compute/pool.js";
import { addScaled, clamp, range } from "../../core/arrays.js";
import type { Job } from "../../core/job.js";
import { checkLimit, LIMITS } from "../../core/limits.js";
import { counted } from "../../core/words.js";
import type { PlanarMesh } from "../../mesh/mesh.js";
import type { Trace } from "../transport.js";
import { balancedFamilies, coveredAreas } from "./balanced-families.js";
import { CellBasis } from "./cell-basis.js";
import { slabFamilies, type Family } from "./families.js";
import { estimateSegments, slabRulesOf, type TrackPlan } from "./resolution.js";
import { trackedMirrorAreas, trackOperator } from "./track-operator.js";
import { MOMENT_RECORD, trackPart, type TrackPart } from "./track-part.js";
import type { Walkable } from "./tracks.js";

/** A sweep of this many segments takes several times longer than passing its sources and tallies between threads. */
const SEGMENTS_PER_THREAD = 750_000;

export async function traceTracks(mesh: PlanarMesh, plan: TrackPlan, job: Job): Promise<Trace> {
  const { geometry } = mesh;
  const { azimuths, tracksPerCell, mirrorFaces } = plan;
  const expected = azimuths * estimateSegments(mesh, mirrorFaces, tracksPerCell);
  checkSegments(expected);
  const families =
    geometry.dimension === 1
      ? slabFamilies(mesh, mirrorFaces, slabRulesOf(plan))
      : await job.run("Aiming tracks", balancedFamilies(mesh, geometry, plan));

  // The parts depend on the work alone, and are added up in order, so the number of threads changes no digit.
  const partCount = 2 ** clamp(Math.floor(Math.log2(expected / SEGMENTS_PER_THREAD / 2)), 1, 4);
  const threads = threadsFor(plan.threads, Math.min(partCount, Math.floor(expected / SEGMENTS_PER_THREAD)));
  const setup = { mesh: walkablePart(mesh), mirrorFaces, centres: mesh.cells.centre, tracksPerCell };
  const parts = placeParts(
    trackPart,
    range(partCount).map(() => setup),
    threads,
  );

  try {
    const segments = await layTracks(families, parts, threads, job);
    const basis = new CellBasis(mesh, await sumMoments(mesh, parts, threads, job));
    const evenFamilies = families.filter((_, azimuth) => azimuth % 2 === 0);
    const tracks = { mesh, plan, basis, parts, threads, evenAreas: coveredAreas(evenFamilies, mesh.faces.count) };
    const mirrorAreas = await trackedMirrorAreas(tracks, job);
    const directions = geometry.dimension === 1 ? counted(8 * azimuths, "direction") : counted(azimuths, "azimuth");
    return {
      method: {
        name: "zonal",
        description: `tracks in ${directions}, ${counted(segments, "segment")}`,
        settings: geometry.dimension === 1 ? { segments, threads } : { azimuths, tracksPerCell, segments, threads },
      },
      bind: (optics) => trackOperator(tracks, mirrorAreas, optics),
    };
  } catch (error) {
    for (const part of parts) part.release();
    throw error;
  }
}

function walkablePart({ dimension, points, cells, faces }: PlanarMesh): Walkable {
  const [{ start, corners, across }, { from, to, cell }] = [cells, faces];
  return { dimension, points, cells: { start, corners, across }, faces: { from, to, cell } };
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

async function sumMoments(
  mesh: PlanarMesh,
  parts: readonly TrackPart[],
  threads: number,
  job: Job,
): Promise<Float64Array> {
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
