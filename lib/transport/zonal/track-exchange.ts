// The exchange between flat elements, assembled along tracks. Each track is walked, scored and forgotten.
import { range } from "../../core/arrays.js";
import type { Job, Steps } from "../../core/job.js";
import { SymmetricMatrix } from "../../core/symmetric-matrix.js";
import { counted } from "../../core/words.js";
import type { Mesh } from "../../mesh/mesh.js";
import { conserve } from "../exchange/smoothing.js";
import { stoppingAreas, type Optics } from "../optics.js";
import type { TracedExchange } from "../transport.js";
import { planeFamilies, slabFamilies, type Family, type WeightedStrip } from "./families.js";
import { matrixRules, type PolarRule } from "./polar.js";
import { matrixResolution, type MatrixResolution, type ZonalOptions } from "./resolution.js";
import { mirrorFacesOf } from "./symmetry.js";
import { PairScorer, type Crossings } from "./track-pairs.js";
import { TrackWriter } from "./tracks.js";

export async function exchangeAlongTracks(
  mesh: Mesh,
  optics: Optics,
  options: ZonalOptions,
  job: Job,
): Promise<TracedExchange> {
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
  };
}

function* assemble(areas: SymmetricMatrix, mesh: Mesh, optics: Optics, resolution: MatrixResolution): Steps<void> {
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

interface Assembly {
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
function scoreStrip(assembly: Assembly, rule: PolarRule, strip: WeightedStrip, middle: number, share: number): void {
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
  /** Its whole optical thickness in the plane. */
  readonly depth: number;
  /** The width of the narrowest cell on its way. */
  readonly narrowest: number;
}

function walkTrack(
  { faces, extinction, writer }: Assembly,
  { x, y, footX, footY, dx, dy, cell, entry, exit }: WeightedStrip,
  across: number,
): Track {
  const narrowest = writer.walk(x + across * footX, y + across * footY, dx, dy, cell, Infinity);
  const [elements, depths] = [[entry], [Infinity]];
  let depth = 0;
  writer.eachInHand((crossed, length) => {
    if (extinction[crossed] === 0) return;
    elements.push(faces + crossed);
    depths.push(extinction[crossed] * length);
    depth += extinction[crossed] * length;
  });
  elements.push(exit);
  depths.push(Infinity);
  return { elements, depths, depth, narrowest };
}
