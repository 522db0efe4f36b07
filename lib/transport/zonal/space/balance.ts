// Weights that give each face its true area and each space its true volume. A track keeps one weight for both ways, so
// the exchange stays symmetric.
import { clamp, extent } from "../../../core/arrays.js";
import type { Steps } from "../../../core/job.js";
import type { SpaceMesh } from "../../../mesh/space/space-mesh.js";
import { realAreas, type MirrorFaces } from "../symmetry.js";
import { spreadMender } from "./bearing-grid.js";
import type { TrackEnds } from "./ends.js";
import type { Density } from "./families.js";
import { SHADOW_PER_SIDE } from "./terrain.js";

const SPREAD_PASSES = 4;
/** The volume is mended between the first passes for the areas, since those disturb it. */
const VOLUME_PASSES = 3;
const MOST_AREA_PASSES = 30;
/** Weights are kept in single precision. */
const BALANCED = 1e-6;

/** Scales the weights in place. The lists of `tracks` hold even and odd directions in turn. */
export function* balance(
  tracks: readonly TrackEnds[],
  mesh: SpaceMesh,
  mirrorFaces: MirrorFaces,
  density: Density,
): Steps<void> {
  const areas = realAreas(mesh, mirrorFaces);
  const tracksPerFace = (density.directions * density.tracksPerCell) / (2 * SHADOW_PER_SIDE);
  // The even and the odd directions are mended apart, so that what they differ by shows the error that is left.
  const halfAreas = areas.map((area) => area / 2);
  const halves = [0, 1].map((parity) => tracks.filter((_, i) => i % 2 === parity));
  const spreadMenders = halves.map((half) => spreadMender(half, halfAreas, tracksPerFace / 2));
  const mendVolumes = volumeMender(tracks, mesh);
  for (let pass = 0; pass < SPREAD_PASSES; pass++) {
    for (const mend of spreadMenders) mend();
    yield (pass + 1) / (2 * SPREAD_PASSES);
  }
  for (let pass = 0; pass < MOST_AREA_PASSES; pass++) {
    if (pass > 0 && pass <= VOLUME_PASSES) mendVolumes();
    if (mendAreas(tracks, areas) < BALANCED) return;
    yield (1 + pass / MOST_AREA_PASSES) / 2;
  }
}

/**
 * In a narrow gap or between mirrors, a few grazing tracks are very long, and chance decides how many. So what the
 * volume lacks or has too much is put down to them: each weight changes by a share in proportion to how much longer
 * its track is than the mean, which leaves the total area as it is.
 */
function volumeMender(tracks: readonly TrackEnds[], { cells, faces }: SpaceMesh): () => void {
  const volumes = new Float64Array(extent(cells.space)[1] + 1);
  cells.space.forEach((space, cell) => (volumes[space] += cells.size[cell]));
  const spaceOf = faces.cell.map((cell) => cells.space[cell]);
  return () => {
    const sums = new Float64Array(3 * volumes.length);
    for (const own of tracks) addPowers(sums, own, spaceOf);
    const meanLength = volumes.map((_, space) => sums[3 * space + 1] / sums[3 * space]);
    const perLength = volumes.map((volume, space) => {
      const [, lengths, squares] = sums.subarray(3 * space, 3 * space + 3);
      const variance = squares - lengths * meanLength[space];
      return variance > 1e-9 * squares ? (2 * volume - lengths) / variance : 0;
    });
    for (const own of tracks) scaleByLength(own, perLength, meanLength, spaceOf);
  };
}

/** For each space, adds up the weights times 1, the length, and its square. */
function addPowers(sums: Float64Array, { faces, lengths, weights }: TrackEnds, spaceOf: Int32Array): void {
  for (let track = 0; track < weights.length; track++) {
    const at = 3 * spaceOf[faces[2 * track]];
    sums[at] += weights[track];
    sums[at + 1] += weights[track] * lengths[track];
    sums[at + 2] += weights[track] * lengths[track] * lengths[track];
  }
}

function scaleByLength(
  { faces, lengths, weights }: TrackEnds,
  perLength: Float64Array,
  meanLength: Float64Array,
  spaceOf: Int32Array,
): void {
  for (let track = 0; track < weights.length; track++) {
    const space = spaceOf[faces[2 * track]];
    weights[track] *= clamp(1 + perLength[space] * (lengths[track] - meanLength[space]), 1 / 4, 4);
  }
}

/** The area of each of so many faces, by some tracks. */
export function coveredAreas(tracks: readonly TrackEnds[], count: number): Float64Array {
  const areas = new Float64Array(count);
  for (const own of tracks) addWeights(areas, own);
  return areas;
}

/** One pass of Sinkhorn's iteration. It returns how far the worst factor was from 1. */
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
