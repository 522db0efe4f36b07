// How many tracks cross a gas in space, where the user has not said.
import { clamp, extent, range, sum } from "../../../core/arrays.js";
import { keptFor } from "../../../core/lazy.js";
import { LIMITS } from "../../../core/limits.js";
import type { SpaceMesh } from "../../../mesh/space/space-mesh.js";
import type { ZonalOptions } from "../resolution.js";
import { realAreas, type MirrorFaces } from "../symmetry.js";
import { familyWalker, type Density } from "./families.js";
import { terrainOf } from "./terrain.js";
import { SpaceTrackWriter } from "./tracks.js";

export interface SpaceTrackPlan extends Density, Pick<ZonalOptions, "threads"> {
  readonly by: "tracks in space";
  readonly mirrorFaces: MirrorFaces;
}

/** The tracks through a cell, in all directions together: on a fine mesh, as a rule, and on a coarse one. */
const CROSSINGS = { fewest: 512, usual: 2048, most: 16_384 };
/** A coarse mesh gets the work of this many segments, which takes a blink, and a fine one what takes some seconds. */
const WORK = { least: 6_000_000, most: 64_000_000 };
/** Streaks from too few directions and speckle from too few tracks are about equal at this ratio. */
const DIRECTIONS_PER_TRACK = 128;
const DIRECTIONS = [256, 16_384] as const;

export function planSpaceTracks(mesh: SpaceMesh, mirrorFaces: MirrorFaces, options: ZonalOptions): SpaceTrackPlan {
  // The two ends of a track cost about as much as six of its segments.
  const work = segmentsPerDirection(mesh, mirrorFaces) + mesh.faces.count;
  const smallness = smallnessOf(mesh, mirrorFaces);
  const wanted = clamp(WORK.least / work, CROSSINGS.usual * smallness, CROSSINGS.most * smallness);
  const fewest = Math.min(CROSSINGS.fewest, LIMITS.trackSegments / 2 / work);
  const crossings = Math.max(fewest, Math.min(wanted, WORK.most / work));
  const directions = roundDirections(Math.min(crossings, Math.sqrt(DIRECTIONS_PER_TRACK * smallness * crossings)));
  return {
    by: "tracks in space",
    mirrorFaces,
    directions: options.directions ?? directions,
    tracksPerCell: options.tracksPerCell ?? clamp(Math.round(crossings / directions), 1, 100),
    threads: options.threads,
  };
}

const roundDirections = (wanted: number): number => 64 * Math.round(clamp(wanted, ...DIRECTIONS) / 64);

/** A cube's side has a sixth of its surface. A wall or region that has less than this share counts as small. */
const SMALL = 1 / 24;
const MOST_SMALLNESS = 16;

/** Each direction casts a streak of what it starts on. To blend them, a small wall or region needs this many times more. */
function smallnessOf(mesh: SpaceMesh, mirrorFaces: MirrorFaces): number {
  const { faces, geometry } = mesh;
  const mirrors = new Set(mirrorFaces.map((face) => faces.wall[face]));
  const [smallest] = extent([
    ...geometry.walls.filter((_, wall) => !mirrors.has(wall)).map(({ area }) => area),
    ...geometry.regions.map(({ volume }) => 4 * volume ** (2 / 3)),
  ]);
  return clamp((SMALL * sum(realAreas(mesh, mirrorFaces))) / smallest, 1, MOST_SMALLNESS);
}

/** A matrix gets at least the fewer of these directions, and the more where they take about a second. */
const MATRIX_DIRECTIONS = [2048, 16_384] as const;
const PAIRS_IN_A_SECOND = 100_000_000;

/** Tracks for a matrix, where each entry is looked at alone. */
export function matrixDensity(mesh: SpaceMesh, mirrorFaces: MirrorFaces, options: ZonalOptions): Density {
  const pairsPerDirection = segmentsPerDirection(mesh, mirrorFaces) * (Math.cbrt(mesh.cells.count) + 30);
  const spare = PAIRS_IN_A_SECOND / pairsPerDirection;
  const directions = options.directions ?? roundDirections(clamp(spare, ...MATRIX_DIRECTIONS));
  return {
    directions,
    tracksPerCell: options.tracksPerCell ?? clamp(Math.round(spare / MATRIX_DIRECTIONS[1]), 1, 100),
  };
}

/** About how many segments one direction has, with one track across each cell. */
export function segmentsPerDirection(mesh: SpaceMesh, mirrorFaces: MirrorFaces): number {
  return (mirrorFaces.length > 0 ? 2 : 1) * segmentsByTrial(mesh);
}

const TRIAL: Density = { directions: 4, tracksPerCell: 1 / 4 };

/** Each cell has one, and more where the tracks of finer elements pass through it. Only a trial can tell how many. */
const segmentsByTrial = keptFor((mesh: SpaceMesh): number => {
  const terrain = terrainOf(mesh, []);
  if (terrain.faceLevel.every((level) => level === 0) && terrain.cellLevel.every((level) => level === 0))
    return mesh.cells.count;
  const writer = new SpaceTrackWriter(terrain);
  let segments = 0;
  const walkFamily = familyWalker(terrain, TRIAL, writer, () => writer.eachInHand(() => segments++));
  range(TRIAL.directions).forEach((family) => walkFamily(family));
  return Math.max(mesh.cells.count, segments / (TRIAL.directions * TRIAL.tracksPerCell));
});
