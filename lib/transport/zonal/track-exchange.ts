// The exchange between flat elements, assembled along tracks. Each track is walked, scored and forgotten.
import type { Warning } from "../../core/errors.js";
import type { Job, Steps } from "../../core/job.js";
import { SymmetricMatrix } from "../../core/symmetric-matrix.js";
import { counted } from "../../core/words.js";
import type { PlanarMesh } from "../../mesh/mesh.js";
import { conserve } from "../exchange/smoothing.js";
import { stoppingAreas, type Optics } from "../optics.js";
import type { TracedExchange } from "../transport.js";
import { thinRow } from "./doubts.js";
import { planeFamilies, slabFamilies, type Family } from "./families.js";
import { matrixRules } from "./polar.js";
import { matrixResolution, type MatrixResolution, type ZonalOptions } from "./resolution.js";
import { scoreStrip } from "./strip-scoring.js";
import { mirrorFacesOf } from "./symmetry.js";
import { PairScorer } from "./track-pairs.js";
import { TrackWriter } from "./tracks.js";

export async function exchangeAlongTracks(
  mesh: PlanarMesh,
  optics: Optics,
  options: ZonalOptions,
  job: Job,
): Promise<TracedExchange & { warnings: Warning[] }> {
  const isSlab = mesh.dimension === 1;
  const resolution = isSlab
    ? { azimuths: 1, tracksPerCell: 1 }
    : matrixResolution(mesh, mirrorFacesOf(optics), options);
  const sums = stoppingAreas(mesh, optics);
  const areas = new SymmetricMatrix(sums.length);
  await job.run("Tracing", assemble(areas, mesh, optics, resolution));
  await job.run("Balancing", conserve(areas, sums));

  const directions = isSlab ? "128 directions" : counted(resolution.azimuths, "azimuth");
  return {
    method: {
      name: "zonal",
      description: `exchange between ${counted(sums.length, "element")}, along tracks in ${directions}`,
      settings: { ...(isSlab ? {} : resolution), threads: 1 },
    },
    exchange: { areas, stoppingAreas: sums, onlookers: new Map() },
    warnings: isSlab ? [] : thinRow(mesh, optics, resolution.azimuths),
  };
}

function* assemble(
  areas: SymmetricMatrix,
  mesh: PlanarMesh,
  optics: Optics,
  resolution: MatrixResolution,
): Steps<void> {
  const { geometry } = mesh;
  const { azimuths, tracksPerCell } = resolution;
  const [mirrorFaces, groups] = [mirrorFacesOf(optics), matrixRules(mesh.dimension)];
  const families =
    geometry.dimension === 1
      ? slabFamilies(mesh, mirrorFaces, groups)
      : planeFamilies(mesh, geometry, { azimuths, mirrorFaces }, groups);
  const [writer, scorer] = [new TrackWriter(mesh, mirrorFaces), new PairScorer(areas)];
  const assembly = {
    faces: mesh.faces.count,
    extinction: optics.extinction,
    tracksPerCell,
    hasMirrors: mirrorFaces.length > 0,
    writer,
    scorer,
  };
  const familyCount = geometry.dimension === 1 ? groups.length : azimuths;
  let done = 0;
  for (const batch of inBatches(families)) {
    const strips = batch.flatMap(({ rule, strips: own }) => own.map((strip) => ({ rule, strip })));
    for (const { rule, strip } of strips.sort((a, b) => a.strip.entry - b.strip.entry)) {
      scoreStrip(assembly, rule, strip, 0, 1);
      done += batch.length / strips.length;
      yield Math.min(1, done / familyCount);
    }
  }
}

/** Strips from one face in nearby directions add to the same entries. Taken together, they find those in the cache. */
const FAMILIES_PER_BATCH = 32;

function* inBatches(families: Iterable<Family>): Generator<Family[]> {
  let batch: Family[] = [];
  for (const family of families) {
    if (batch.push(family) < FAMILIES_PER_BATCH) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}
