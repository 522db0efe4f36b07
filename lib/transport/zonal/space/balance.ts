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
/** The volume is mended in the first of the passes for the areas too, since those disturb it. */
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
    if (pass < VOLUME_PASSES) mendVolumes();
    if (mendAreas(tracks, areas) < BALANCED) return;
    yield (1 + pass / MOST_AREA_PASSES) / 2;
  }
}

/**
 * In a narrow gap or between mirrors, a few grazing tracks are very long, and chance decides how many. So what the
 * volume lacks or has too much is put down to them: each weight changes by a share in proportion to its track's length.
 */
function volumeMender(tracks: readonly TrackEnds[], { cells, faces }: SpaceMesh): () => void {
  const volumes = new Float64Array(extent(cells.space)[1] + 1);
  cells.space.forEach((space, cell) => (volumes[space] += cells.size[cell]));
  const spaceOf = faces.cell.map((cell) => cells.space[cell]);
  return () => {
    const [found, squares] = [0, 1].map(() => new Float64Array(volumes.length));
    for (const own of tracks) addVolumes(found, squares, own, spaceOf);
    const perLength = volumes.map((volume, space) => (volume - found[space]) / squares[space]);
    for (const own of tracks) scaleByLength(own, perLength, spaceOf);
  };
}

function addVolumes(volumes: Float64Array, squares: Float64Array, ends: TrackEnds, spaceOf: Int32Array): void {
  const { faces, lengths, weights } = ends;
  for (let track = 0; track < weights.length; track++) {
    const volume = (weights[track] * lengths[track]) / 2;
    volumes[spaceOf[faces[2 * track]]] += volume;
    squares[spaceOf[faces[2 * track]]] += volume * lengths[track];
  }
}

function scaleByLength({ faces, lengths, weights }: TrackEnds, perLength: Float64Array, spaceOf: Int32Array): void {
  for (let track = 0; track < weights.length; track++) {
    weights[track] *= clamp(1 + perLength[spaceOf[faces[2 * track]]] * lengths[track], 1 / 4, 4);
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
