// How many tracks a mesh needs. This depends on its shape alone, so that no other change calls for a new trace.
import { clamp, extent } from "../../core/arrays.js";
import { SURROUNDINGS } from "../../geometry/geometry.js";
import { distance } from "../../geometry/vector.js";
import type { Mesh } from "../../mesh/mesh.js";

export interface ZonalOptions {
  /** Directions of tracks in half a turn. */
  readonly azimuths?: number;
  /** The fewest tracks in one direction across any cell. */
  readonly tracksPerCell?: number;
  /** The most threads to use. */
  readonly threads?: number;
}

/** Azimuths for the sake of small features are held to this many segments, which take a few seconds. */
const SEGMENT_BUDGET = 40_000_000;

/**
 * Enough azimuths to hide the streaks that they cast. A cell's mean smooths over streaks that are narrower than the
 * cell, so a coarse mesh needs fewer. A small wall or region needs more, for several to meet it from across the model.
 */
export function chooseAzimuths(mesh: Mesh): number {
  const { walls, regions, bounds } = mesh.geometry;
  const features = [
    ...walls.map(({ area }) => area),
    ...regions.filter(({ name }) => name !== SURROUNDINGS).map(({ volume }) => Math.sqrt(volume)),
  ];
  const forCells = clamp(1.5 * Math.sqrt(mesh.cells.count), 32, 64);
  const forFeatures = (22 * distance(bounds.lower, bounds.upper)) / extent(features)[0];
  const affordable = Math.min(512, SEGMENT_BUDGET / estimateSegments(mesh, 2));
  return 8 * Math.ceil(Math.max(forCells, Math.min(forFeatures, affordable)) / 8);
}

/** About how many segments one family has. A square grid gets four tracks across each cell from its boundary alone. */
export function estimateSegments({ dimension, cells }: Mesh, tracksPerCell: number): number {
  return cells.count * (dimension === 1 ? 1 : Math.max(4.5, 1.6 * tracksPerCell));
}
