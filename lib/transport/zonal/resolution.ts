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

/** Unless the user asks for more, azimuths are held to what fits in about 0.8 GB. */
const SEGMENT_BUDGET = 100_000_000;

/** Enough azimuths for several of them to meet the smallest wall or region, from the far end of the model. */
export function chooseAzimuths(mesh: Mesh): number {
  const { walls, regions, bounds } = mesh.geometry;
  const features = [
    ...walls.map(({ area }) => area),
    ...regions.filter(({ name }) => name !== SURROUNDINGS).map(({ volume }) => Math.sqrt(volume)),
  ];
  const wanted = (22 * distance(bounds.lower, bounds.upper)) / extent(features)[0];
  const affordable = SEGMENT_BUDGET / estimateSegments(mesh, 2);
  return 16 * clamp(Math.ceil(Math.min(wanted, affordable) / 16), 2, 16);
}

/** About how many segments one family has. A square grid gets four tracks across each cell from its boundary alone. */
export function estimateSegments({ dimension, cells }: Mesh, tracksPerCell: number): number {
  return cells.count * (dimension === 1 ? 1 : Math.max(4.5, 1.6 * tracksPerCell));
}
