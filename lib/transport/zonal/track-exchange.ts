// The exchange between flat elements, assembled along tracks. Each track is walked, scored and forgotten.
import type { Warning } from "../../core/errors.js";
import type { Job, Steps } from "../../core/job.js";
import { SymmetricMatrix } from "../../core/symmetric-matrix.js";
import { counted } from "../../core/words.js";
import type { Mesh, PlanarMesh } from "../../mesh/mesh.js";
import { conserve } from "../exchange/smoothing.js";
import { stoppingAreas, type Optics } from "../optics.js";
import type { Method, TracedExchange } from "../transport.js";
import { thinRow } from "./doubts.js";
import { planeFamilies, slabFamilies, type Family } from "./families.js";
import { matrixRules } from "./polar.js";
import { matrixResolution, type MatrixResolution, type ZonalOptions } from "./resolution.js";
import { roughFactors } from "./space/doubts.js";
import { assembleInSpace } from "./space/exchange.js";
import { matrixDensity, tracksPerCrossing } from "./space/resolution.js";
import { scoreStrip } from "./strip-scoring.js";
import { mirrorFacesOf } from "./symmetry.js";
import { PairScorer } from "./track-pairs.js";
import { TrackWriter } from "./tracks.js";

export async function exchangeAlongTracks(
  mesh: Mesh,
  optics: Optics,
  options: ZonalOptions,
  job: Job,
): Promise<TracedExchange & { warnings: Warning[] }> {
  const sums = stoppingAreas(mesh, optics);
  const areas = new SymmetricMatrix(sums.length);
  const { steps, directions, settings, warnings } = planAssembly(areas, mesh, optics, options);
  await job.run("Tracing", steps);
  await job.run("Balancing", conserve(areas, sums));
  return {
    method: {
      name: "zonal",
      description: `exchange between ${counted(sums.length, "element")}, along tracks in ${directions}`,
      settings: { ...settings, threads: 1 },
    },
    exchange: { areas, stoppingAreas: sums, onlookers: new Map() },
    warnings,
  };
}

interface AssemblyPlan {
  readonly steps: Steps<void>;
  readonly directions: string;
  readonly settings: Method["settings"];
  readonly warnings: Warning[];
}

function planAssembly(areas: SymmetricMatrix, mesh: Mesh, optics: Optics, options: ZonalOptions): AssemblyPlan {
  if (mesh.dimension === 3) {
    const mirrorFaces = mirrorFacesOf(optics);
    const density = matrixDensity(mesh, mirrorFaces, options);
    const { directions, tracksPerCell } = density;
    const tracks = directions * tracksPerCell * tracksPerCrossing(mesh, mirrorFaces);
    const warnings = roughFactors({ directions, tracks });
    const steps = assembleInSpace(areas, mesh, optics, density);
    return { steps, directions: counted(directions, "direction"), settings: { ...density }, warnings };
  }
  if (mesh.dimension === 1) {
    const steps = assemble(areas, mesh, optics, { azimuths: 1, tracksPerCell: 1 });
    return { steps, directions: "128 directions", settings: {}, warnings: [] };
  }
  const resolution = matrixResolution(mesh, mirrorFacesOf(optics), options);
  return {
    steps: assemble(areas, mesh, optics, resolution),
    directions: counted(resolution.azimuths, "azimuth"),
    settings: { ...resolution },
    warnings: thinRow(mesh, optics, resolution.azimuths),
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
