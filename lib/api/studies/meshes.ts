// The meshes of a study, and how fine each of them is.
import { clamp, extent, range, sum } from "../../core/arrays.js";
import { HohlraumError } from "../../core/errors.js";
import { formatNumber } from "../../core/words.js";
import { SURROUNDINGS, type Geometry, type PlaneGeometry } from "../../geometry/geometry.js";
import { chooseResolution } from "../../mesh/build.js";
import { cellsByRegion, facesByWall, type Mesh } from "../../mesh/mesh.js";
import type { Model } from "../model.js";
import { mediaOf } from "../settings.js";
import { geometryOf, isClear, meshOf } from "../stages.js";
import type { StudyOptions } from "./options.js";
import { planar } from "../../mesh/planar.js";

export interface MeshLevel {
  readonly model: Model;
  /** Completes "at …". */
  readonly name: string;
  /** In proportion to its elements, roughly. */
  readonly work: number;
}

/** The levels, from the finest to the coarsest. */
export function planMeshes(model: Model, { cells, sizes }: StudyOptions): MeshLevel[] {
  checkRefinable([...model.walls.values(), model.medium, ...model.regionMedia.values()]);
  const geometry = geometryOf(model);
  const { dimension } = geometry;
  const { grading } = chooseResolution(geometry, model.mesh ?? {}, {
    extinction: geometry.regions.map(() => 0),
    isFlat: false,
  });
  const listed =
    cells?.map((counts) => ({
      model: { ...model, mesh: { cells: counts, grading } },
      name: `cells: ${JSON.stringify(counts)}`,
      work: typeof counts === "number" ? counts ** dimension : counts.reduce((a, b) => a * b, 1),
    })) ??
    sizes?.map((size) => ({
      model: { ...model, mesh: { size, grading } },
      name: `size: ${formatNumber(size)}`,
      work: size ** -dimension,
    }));
  return listed?.sort((a, b) => b.work - a.work) ?? ladderFor(model);
}

function checkRefinable(setting: unknown): void {
  if (setting instanceof Float64Array) {
    const fault = "a property is given perCell or perFace, and so fits one mesh alone";
    throw new HohlraumError("invalid-option", `.study(): ${fault}. Give it as a function of position.`);
  }
  if (typeof setting === "object" && setting !== null) Object.values(setting).forEach(checkRefinable);
}

const HALVINGS = 3;

/** Four meshes, each twice as fine as the next. They end at the model's own, unless that leaves the coarsest too crude. */
function ladderFor(model: Model): MeshLevel[] {
  const mesh = meshOf(model);
  const above = HALVINGS - clamp(Math.floor(Math.log2(roomToCoarsen(model, mesh)) + 0.1), 0, HALVINGS);
  return range(HALVINGS + 1).map((step) => {
    const refinement = 2 ** (above - step);
    const work = refinement ** mesh.dimension;
    if (refinement === 1) return { model, name: "the model's own mesh", work };
    const name = `a mesh ${refinement > 1 ? `${refinement} times finer` : `${1 / refinement} times coarser`} than the model's`;
    return { model: { ...model, mesh: { ...model.mesh, refinement } }, name, work };
  });
}

/** How many times coarser a mesh can be, and still have four cells each way and two across a narrow passage. */
function roomToCoarsen(model: Model, mesh: Mesh): number {
  const { geometry, cells, faces } = mesh;
  if (geometry.dimension === 1) return cells.count / (4 * (geometry.planes.length - 1));
  const [area, volume] = [sum(faces.size), sum(cells.size)];
  const across = model.mesh?.cells ? extent([model.mesh.cells].flat())[0] : (4 * volume * faces.count) / area ** 2;
  if (hasMedium(model, geometry)) return Math.min(across / 2, Math.sqrt(cellsInside(mesh)) / 4);
  // Each drawn edge keeps a face however coarse the mesh is, so the levels of a curved wall would soon be all the same.
  const edges = (planar(geometry) as PlaneGeometry).halfEdges.filter(
    ({ surface }) => surface && surface.wall >= 0,
  ).length;
  return Math.min(across / 2, faces.onWalls / 16, faces.onWalls / edges);
}

export const hasMedium = (model: Model, geometry: Geometry): boolean => !isClear(mediaOf(model, geometry));

/** The cells around an open scene only carry rays. */
const cellsInside = (mesh: Mesh): number =>
  sum(
    cellsByRegion(mesh).map((cells, region) =>
      mesh.geometry.regions[region].name === SURROUNDINGS ? 0 : cells.length,
    ),
  );

export interface Fineness {
  /** The first count is of the elements that carry the error: the cells of a medium, or else the faces. */
  readonly counts: Readonly<Record<string, number>>;
  /** The dimension of those elements. */
  readonly dimension: number;
  /** Their typical size, in no particular unit. */
  readonly spacing: number;
  readonly facesOfWalls: readonly number[];
}

export function finenessOf(model: Model): Fineness {
  const mesh = meshOf(model);
  const [cells, faces] = [cellsInside(mesh), mesh.faces.onWalls];
  const facesOfWalls = facesByWall(mesh).map((own) => own.length);
  const { dimension } = mesh;
  if (dimension === 1) return { counts: { cells }, dimension, spacing: 1 / cells, facesOfWalls: [] };
  if (!hasMedium(model, mesh.geometry)) return { counts: { faces }, dimension: 1, spacing: 1 / faces, facesOfWalls };
  return { counts: { cells, faces }, dimension, spacing: cells ** -0.5, facesOfWalls };
}
