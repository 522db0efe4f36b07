// Which kind of mesh a geometry in space gets, and how fine it is if the user has not said.
import { clamp, extent, range, sum } from "../../core/arrays.js";
import { HohlraumError } from "../../core/errors.js";
import type { Steps } from "../../core/job.js";
import { SURROUNDINGS, type SpaceGeometry } from "../../geometry/geometry.js";
import type { Demands } from "../build.js";
import { checkCellCount } from "../cell-limit.js";
import type { Resolution } from "../mesh.js";
import { meshBox } from "./box-mesh.js";
import type { SpaceMesh } from "./space-mesh.js";
import { meshSurface } from "./surface-mesh.js";
import { meshOfCells } from "./topology.js";

/** A surface that is to be filled with gas goes to Gmsh instead: see formats/filling. */
export function* meshSpace(geometry: SpaceGeometry, resolution: Resolution): Steps<SpaceMesh> {
  const { cells, facets, points, isBox } = geometry;
  if (isBox) return meshBox(geometry, resolution);
  if (!cells) return yield* meshSurface(geometry, resolution);
  if (resolution.cells ?? resolution.size ?? resolution.refinement) {
    const remedy = "Leave out .mesh(), or write the file again with other cells.";
    throw new HohlraumError("invalid-option", `.mesh(): the imported geometry has cells of its own. ${remedy}`);
  }
  checkCellCount(cells.group.length);
  return meshOfCells(geometry, points, cells, { ...facets, facet: range(facets.count) });
}

/** Faces in transparent space: the usual number, and the most that small walls may bring it to. */
const FACES = { usual: 1536, most: 6000 };

/** Cells across a cube of the model's volume, as a rule and at most; and the optical thickness that they aim to stay below. */
const LINEAR_CELLS = { usual: 16, most: 48, thickness: 0.5 };
const FLAT_CELLS = { usual: 12, most: 20, thickness: 0.14 };

/** Gmsh makes about five tetrahedra where a grid of the same size has one cell, so they may be this much longer. */
const TETRAHEDRA = 1.4;

export function spaceResolution(geometry: SpaceGeometry, { extinction, isFlat, hasMedium }: Demands): Resolution {
  if (geometry.cells) return { grading: 1 };
  const area = sum(geometry.walls.map((wall) => wall.area * (wall.twoSided ? 2 : 1)));
  if (!hasMedium) return { grading: 1, size: Math.sqrt(area / FACES.usual), finestFace: Math.sqrt(area / FACES.most) };
  const { usual, most, thickness } = isFlat ? FLAT_CELLS : LINEAR_CELLS;
  const width = Math.cbrt(sum(geometry.regions.map(({ name, volume }) => (name === SURROUNDINGS ? 0 : volume))));
  // Steps keep a trace good for a range of media.
  const across = clamp(4 * Math.ceil((width * extent(extinction)[1]) / thickness / 4), usual, most);
  return { grading: 1, size: ((geometry.isBox ? 1 : TETRAHEDRA) * width) / across };
}
