import { sum } from "../core/arrays.js";
import { HohlraumError } from "../core/errors.js";
import type { Steps } from "../core/job.js";
import { SURROUNDINGS, type Geometry } from "../geometry/geometry.js";
import type { Mesh, Resolution } from "./mesh.js";
import { meshPlane } from "./plane-mesh.js";
import { meshSlab } from "./slab-mesh.js";
import { meshSpace, spaceResolution } from "./space/build.js";

/** What the user asked of the mesh. */
export interface MeshRequest {
  readonly cells?: number | readonly number[];
  readonly size?: number;
  readonly grading?: number;
  /** Makes all of the mesh this many times finer than it would be, for a convergence study. */
  readonly refinement?: number;
}

export function* buildMesh(geometry: Geometry, resolution: Resolution): Steps<Mesh> {
  if (geometry.dimension === 3) return yield* meshSpace(geometry, resolution);
  return geometry.dimension === 1 ? meshSlab(geometry, resolution) : yield* meshPlane(geometry, resolution);
}

/** What a mesh that is left to choose must suit. */
export interface Demands {
  /** What each region is known to have, in 1/m. */
  readonly extinction: readonly number[];
  /** Whether the method has a flat source in each cell, and a matrix between them. It needs thin cells, and few. */
  readonly isFlat: boolean;
  readonly hasMedium?: boolean;
}

/** Fills in what a request leaves open. */
export function chooseResolution(geometry: Geometry, request: MeshRequest, demands: Demands): Resolution {
  const needsFilling = geometry.dimension === 3 && !geometry.isBox && !geometry.cells && demands.hasMedium;
  const resolution = { ...ownResolution(geometry, request, demands), ...(needsFilling && { isFilled: true }) };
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

function ownResolution(geometry: Geometry, { cells, size, grading }: MeshRequest, demands: Demands): Resolution {
  if (size !== undefined) return { size, grading: grading ?? 1 };
  if (cells === undefined) {
    if (geometry.dimension === 2 && geometry.imported && grading === undefined) return { grading: 1, isImported: true };
    const chosen =
      geometry.dimension === 3
        ? spaceResolution(geometry, demands)
        : (geometry.dimension === 1 ? slabResolution : planeResolution)(geometry, demands);
    return { ...chosen, grading: grading ?? chosen.grading };
  }
  const counts = typeof cells === "number" ? new Array<number>(geometry.dimension).fill(cells) : cells;
  if (counts.length === geometry.dimension) return { cells: counts, grading: grading ?? 1 };
  const rule = `one number, or one for each of the geometry's ${["one axis", "two axes", "three axes"][geometry.dimension - 1]}`;
  throw new HohlraumError("invalid-option", `.mesh(): cells must be ${rule}, but got ${JSON.stringify(cells)}.`);
}

/** The optical thickness that a chosen cell aims to stay below, and the most cells across a plane or halvings in a slab. */
const LINEAR_CELLS = { thickness: 0.5, across: 160, slabHalvings: 5 };
const FLAT_CELLS = { thickness: 0.14, across: 56, slabHalvings: 4 };

/** How many times a size must be halved to make cells thin, up to `most`. Steps keep a trace good for a range of media. */
function halvings(timesTooThick: number, most: number): number {
  return Math.max(0, Math.min(most, Math.ceil(Math.log2(timesTooThick))));
}

/** Layers are cheap, and the field is steepest at the walls. */
function slabResolution({ bounds }: Geometry, { extinction, isFlat }: Demands): Resolution {
  const { thickness, slabHalvings } = isFlat ? FLAT_CELLS : LINEAR_CELLS;
  const cells = 100;
  return {
    cells: [cells * 2 ** halvings((2 * bounds.upper[0] * extinction[0]) / cells / thickness, slabHalvings)],
    grading: 5,
  };
}

/** About 40 × 40 cells, or more where passages are narrow or the medium is thick. */
function planeResolution({ regions, walls, isOpen }: Geometry, { extinction, isFlat }: Demands): Resolution {
  const { thickness, across } = isFlat ? FLAT_CELLS : LINEAR_CELLS;
  const volume = sum(regions.filter(({ name }) => name !== SURROUNDINGS).map((region) => region.volume));
  const area = sum(walls.map((wall) => wall.area * (wall.twoSided ? 2 : 1)));
  const common = { grading: 1, finestFace: area / 10_000 };
  if (volume === 0) return { ...common, size: area / 400 };

  const finest = Math.sqrt(volume) / across;
  const hydraulicDiameter = isOpen ? Infinity : (4 * volume) / area;
  const size = Math.max(Math.min(Math.sqrt(volume) / 40, hydraulicDiameter / 16), finest, area / 4000);
  const mostHalvings = (own: number): number =>
    Math.min(5, Math.floor(Math.log2(size / (finest * Math.sqrt(own / volume))) + 1e-9));
  return {
    ...common,
    size,
    halvings: regions.map((region, i) => halvings((size * extinction[i]) / thickness, mostHalvings(region.volume))),
  };
}
