// From the planes that a user asks for, or leaves to us, to sections.
import { leastBy } from "../../core/arrays.js";
import { HohlraumError } from "../../core/errors.js";
import { formatNumber } from "../../core/words.js";
import { subtract } from "../../geometry/vector.js";
import type { SpaceMesh } from "../../mesh/space/space-mesh.js";
import { axesOf } from "./camera.js";
import type { SlicedViewOptions } from "./options.js";
import type { Viewpoint } from "./scene.js";
import { axesIn, sectionOf, type Section } from "./section.js";

export const AXES = ["x", "y", "z"] as const;

export function sectionsFor(mesh: SpaceMesh, slices: SlicedViewOptions["slices"]): Section[] {
  if (!slices) return [];
  return AXES.flatMap((name, axis) => [slices[name] ?? []].flat().map((at) => sectionAt(mesh, axis, at)));
}

/** `at` is in the user's coordinates. */
export function sectionAt(mesh: SpaceMesh, axis: number, at: number): Section {
  const { origin, bounds } = mesh.geometry;
  if (mesh.cells.count === 0) refuseWithoutCells("A slice");
  const section = attempt(mesh, axis, at - origin[axis]);
  if (section) return section;
  const [least, most] = [bounds.lower, bounds.upper].map((corner) => formatNumber(origin[axis] + corner[axis], 9));
  const remedy = `The model lies between ${AXES[axis]} = ${least} and ${most} m.`;
  throw new HohlraumError("outside", `A slice: the plane ${AXES[axis]} = ${at} m cuts no cell. ${remedy}`);
}

export function refuseWithoutCells(subject: string): never {
  const remedy = "Give the enclosure a .medium(), or read the transparent space with result.at() or result.profile().";
  throw new HohlraumError("unsupported", `${subject} needs cells, but this mesh has only faces. ${remedy}`);
}

/** The slice that shows most from a viewpoint: through the middle of the model, or else through the centre of a cell. */
export function bestSection(mesh: SpaceMesh, viewpoint: Viewpoint, through?: number): Section {
  const { bounds } = mesh.geometry;
  const size = subtract(bounds.upper, bounds.lower);
  const toward = axesOf(viewpoint)[2];
  const axis = leastBy([0, 1, 2], (each) => -axesIn(each).reduce((area, i) => area * size[i], Math.abs(toward[each])));
  return through === undefined ? middleSection(mesh, axis) : sectionThrough(mesh, axis, through);
}

/** Through the middle of the model; or through its first cell, if there is none in the middle. */
export function middleSection(mesh: SpaceMesh, axis: number): Section {
  const { lower, upper } = mesh.geometry.bounds;
  return attempt(mesh, axis, lower[axis] + (upper[axis] - lower[axis]) / 2) ?? sectionThrough(mesh, axis, 0);
}

const sectionThrough = (mesh: SpaceMesh, axis: number, cell: number): Section =>
  sectionAt(mesh, axis, mesh.geometry.origin[axis] + mesh.cells.centre[3 * cell + axis]);

/** A plane that lies in a wall may have cells on one side only. */
function attempt(mesh: SpaceMesh, axis: number, position: number): Section | undefined {
  const { origin, tolerance } = mesh.geometry;
  const at = origin[axis] + position;
  const name = `${AXES[axis]} = ${formatNumber(Math.abs(at) < tolerance ? 0 : at, 9)} m`;
  for (const way of [1, -1]) {
    const section = sectionOf(mesh, { axis, position }, way);
    if (section.cells.length > 0) return { ...section, name };
  }
  return undefined;
}
