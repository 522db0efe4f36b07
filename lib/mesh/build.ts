import { sum } from "../core/arrays.js";
import { HohlraumError } from "../core/errors.js";
import type { Steps } from "../core/job.js";
import { SURROUNDINGS, type Geometry } from "../geometry/geometry.js";
import type { Mesh, Resolution } from "./mesh.js";
import { meshPlane } from "./plane-mesh.js";
import { meshSlab } from "./slab-mesh.js";

/** What the user asked of the mesh. */
export interface MeshRequest {
  readonly cells?: number | readonly number[];
  readonly size?: number;
  readonly grading?: number;
  /** Makes all of the mesh this many times finer than it would be, for a convergence study. */
  readonly refinement?: number;
}

export function* buildMesh(geometry: Geometry, resolution: Resolution): Steps<Mesh> {
  return geometry.dimension === 1 ? meshSlab(geometry, resolution) : yield* meshPlane(geometry, resolution);
}

/** Fills in what a request leaves open. `extinction` is what each region is known to have, in 1/m. */
export function chooseResolution(geometry: Geometry, request: MeshRequest, extinction: readonly number[]): Resolution {
  const resolution = ownResolution(geometry, request, extinction);
  return request.refinement === undefined ? resolution : refined(resolution, request.refinement);
}

function refined({ cells, size, finestFace, ...rest }: Resolution, refinement: number): Resolution {
  return {
    ...rest,
    refinement,
    cells: cells?.map((count) => Math.max(1, Math.round(count * refinement))),
    size: size && size / refinement,
    finestFace: finestFace && finestFace / refinement,
  };
}

function ownResolution(
  geometry: Geometry,
  { cells, size, grading }: MeshRequest,
  extinction: readonly number[],
): Resolution {
  if (size !== undefined) return { size, grading: grading ?? 1 };
  if (cells === undefined) {
    const chosen =
      geometry.dimension === 1 ? slabResolution(geometry, extinction[0]) : planeResolution(geometry, extinction);
    return { ...chosen, grading: grading ?? chosen.grading };
  }
  const counts = typeof cells === "number" ? new Array<number>(geometry.dimension).fill(cells) : cells;
  if (counts.length === geometry.dimension) return { cells: counts, grading: grading ?? 1 };
  const rule = `one number, or one for each of the geometry's ${geometry.dimension === 1 ? "one axis" : "two axes"}`;
  throw new HohlraumError("invalid-option", `.mesh(): cells must be ${rule}, but got ${JSON.stringify(cells)}.`);
}

/** The optical thickness of a cell that a chosen mesh aims to stay below. */
const THIN_CELL = 0.5;

/** How many times a size must be halved to make cells thin, up to `most`. Steps keep a trace good for a range of media. */
function halvings(size: number, extinction: number, most: number): number {
  return Math.max(0, Math.min(most, Math.ceil(Math.log2((size * extinction) / THIN_CELL))));
}

/** Layers are cheap, and the field is steepest at the walls. */
function slabResolution({ bounds }: Geometry, extinction: number): Resolution {
  const cells = 100;
  return { cells: [cells * 2 ** halvings((2 * bounds.upper[0]) / cells, extinction, 5)], grading: 5 };
}

/** About 40 × 40 cells, or more where passages are narrow or the medium is thick. */
function planeResolution({ regions, walls, isOpen }: Geometry, extinction: readonly number[]): Resolution {
  const volume = sum(regions.filter(({ name }) => name !== SURROUNDINGS).map((region) => region.volume));
  const area = sum(walls.map((wall) => wall.area * (wall.twoSided ? 2 : 1)));
  const common = { grading: 1, finestFace: area / 10_000 };
  if (volume === 0) return { ...common, size: area / 400 };

  const finest = Math.sqrt(volume) / 160;
  const hydraulicDiameter = isOpen ? Infinity : (4 * volume) / area;
  const size = Math.max(Math.min(4 * finest, hydraulicDiameter / 16), finest, area / 4000);
  const mostHalvings = (own: number): number =>
    Math.min(5, Math.floor(Math.log2(size / (finest * Math.sqrt(own / volume))) + 1e-9));
  return {
    ...common,
    size,
    halvings: regions.map((region, i) => halvings(size, extinction[i], mostHalvings(region.volume))),
  };
}
