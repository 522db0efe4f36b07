// How the zonal method traces a mesh, where the user has not said.
import { clamp, extent, sum } from "../../core/arrays.js";
import { LIMITS } from "../../core/limits.js";
import { SURROUNDINGS } from "../../geometry/geometry.js";
import { distance } from "../../geometry/vector.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Optics } from "../optics.js";
import { slabRules } from "./polar.js";

export interface ZonalOptions {
  /** Directions of tracks in half a turn. */
  readonly azimuths?: number | undefined;
  /** The fewest tracks in one direction across any cell. */
  readonly tracksPerCell?: number | undefined;
  /** The most threads to use. */
  readonly threads?: number | undefined;
}

export interface TrackPlan extends ZonalOptions {
  readonly by: "tracks";
  /** In a slab, the number of groups of polar angles. */
  readonly azimuths: number;
  readonly tracksPerCell: number;
}

/** All that a trace depends on beside its mesh: equal plans can share one. */
export type ZonalPlan = TrackPlan | { readonly by: "factors"; readonly threads: number | undefined };

export function planZonal(mesh: Mesh, { extinction }: Optics, options: ZonalOptions): ZonalPlan {
  const { threads } = options;
  // A slab's tracks are exact when it is transparent.
  if (mesh.dimension === 1) return { by: "tracks", azimuths: slabRules().length, tracksPerCell: 1, threads };
  const [least, greatest] = extent(extinction);
  if (greatest === 0) return { by: "factors", threads };
  const azimuths = options.azimuths ?? chooseAzimuths(mesh, least);
  return {
    by: "tracks",
    azimuths,
    tracksPerCell: options.tracksPerCell ?? chooseTracksPerCell(mesh, azimuths),
    threads,
  };
}

/** Few azimuths keep clear of a grid's own lines, and then a second track across each cell gains nothing. */
function chooseTracksPerCell({ cells }: Mesh, azimuths: number): number {
  const isGrid = cells.corners.length === 4 * cells.count;
  return isGrid && azimuths <= SKETCH_AZIMUTHS ? 1 : 2;
}

/** Azimuths for the sake of small features are held to this many segments, which take a few seconds. */
const SEGMENT_BUDGET = 40_000_000;

/** A mesh with fewer cells is a sketch. It traces in milliseconds, so its azimuths may follow the medium. */
const SKETCH_CELLS = 500;
const SKETCH_AZIMUTHS = 24;

/**
 * Each azimuth casts a streak of what it starts on. To blend them, many must meet the smallest wall or region from
 * across the model. In a sketch of a medium that dims them within the model, large cells blend the rest.
 */
function chooseAzimuths(mesh: Mesh, leastExtinction: number): number {
  const { walls, regions, bounds } = mesh.geometry;
  const volumes = regions.filter(({ name }) => name !== SURROUNDINGS).map(({ volume }) => volume);
  const smallest = extent([...walls.map(({ area }) => area), ...volumes.map(Math.sqrt)])[0];
  const beamLength = (3.6 * sum(volumes)) / sum(mesh.faces.size);
  const forSquare = mesh.cells.count < SKETCH_CELLS && leastExtinction * beamLength > 0.8 ? SKETCH_AZIMUTHS : 64;

  const wanted = (forSquare * distance(bounds.lower, bounds.upper)) / (Math.SQRT2 * smallest);
  const affordable = Math.min(512, SEGMENT_BUDGET / estimateSegments(mesh, 2));
  return 8 * Math.round(clamp(wanted, forSquare, Math.max(forSquare, affordable)) / 8);
}

export type MatrixResolution = Pick<TrackPlan, "azimuths" | "tracksPerCell">;

/** A matrix gets at least the fewer of these azimuths, and the more where they take no longer than a blink. */
const MATRIX_AZIMUTHS = [384, 1024] as const;
const PAIRS_IN_A_BLINK = 10_000_000;

/**
 * Tracks for a matrix, where each entry is looked at alone. Nothing blends the streaks there, so several azimuths must
 * join any two cells, however far apart.
 */
export function matrixResolution(mesh: Mesh, options: ZonalOptions): MatrixResolution {
  const { cells, faces, geometry } = mesh;
  const cellsAcross = Math.sqrt(cells.count);
  const tracksPerCell = options.tracksPerCell ?? Math.max(3, Math.ceil(32 / cellsAcross));
  const pairsPerAzimuth = estimateSegments(mesh, tracksPerCell) * (cellsAcross / 2 + 20) + 200 * faces.count;
  const spare = clamp(PAIRS_IN_A_BLINK / pairsPerAzimuth, ...MATRIX_AZIMUTHS);

  const typicalWidth = Math.sqrt(cells.size.toSorted()[cells.count >> 1]);
  const forCells = (9 * distance(geometry.bounds.lower, geometry.bounds.upper)) / typicalWidth;
  const wanted = Math.max(spare, Math.min(forCells, 24 * cellsAcross));
  return { azimuths: options.azimuths ?? Math.min(8 * Math.round(wanted / 8), LIMITS.azimuths), tracksPerCell };
}

/** About how many segments one family has. A square grid gets four tracks across each cell from its boundary alone. */
export function estimateSegments({ dimension, cells }: Mesh, tracksPerCell: number): number {
  return cells.count * (dimension === 1 ? 1 : Math.max(4.5, 1.6 * tracksPerCell));
}
