// When a mesh is too coarse for a method that keeps the diffusion limit. Its cells may be as thick as they like, so long
// as the field is smooth on their scale. docs/verification.md has the measurements behind the limits.
import { extent, leastBy, range } from "../core/arrays.js";
import type { Warning } from "../core/errors.js";
import { counted, formatNumber } from "../core/words.js";
import { facesTouching } from "../mesh/face-neighbours.js";
import type { Mesh } from "../mesh/mesh.js";
import { describeCell, describeFace } from "../mesh/places.js";
import { firstSides } from "../mesh/side-shape.js";
import type { FieldLayout } from "./field.js";
import type { Optics } from "./optics.js";
import { longestSide, THICKEST } from "./thick-cells.js";
import type { SourceKinds } from "./transport.js";

export interface SolvedField extends SourceKinds {
  readonly layout: FieldLayout;
  readonly optics: Optics;
  /** The field of what leaves each face and cell. */
  readonly leaving: Float64Array;
}

/** The range of a field's means, or 0 if that is only rounding. */
export function spreadOf({ layout, leaving, givenRange }: SolvedField): number {
  const [least, greatest] = extent(leaving.subarray(0, layout.startOf(1)));
  const spread = Math.max(greatest - least, extent(givenRange)[1]);
  return spread > 1e-10 * greatest ? spread : 0;
}

/** Calls `take` for each cell beside a wall or a change of medium, with its depth from there in m. */
export function forEachEdge(mesh: Mesh, optics: Optics, take: (cell: number, depth: number) => void): void {
  const { dimension, faces, cells } = mesh;
  for (let face = 0; face < faces.count; face++) {
    let height = 0;
    for (let axis = 0, at = dimension * face; axis < dimension; axis++, at++)
      height += faces.normal[at] * (cells.centre[dimension * faces.cell[face] + axis] - faces.centre[at]);
    if (!optics.isSymmetry[face]) take(faces.cell[face], 2 * height);
  }
  const [{ extinction }, { across, region, centre }, first] = [optics, cells, firstSides(mesh)];
  for (let cell = 0; cell < cells.count; cell++) {
    for (let side = first[cell]; side < first[cell + 1]; side++) {
      const other = across[side];
      if (other < 0 || (region[other] === region[cell] && extinction[other] >= extinction[cell] / 2)) continue;
      const offset = range(dimension).map((axis) => centre[dimension * other + axis] - centre[dimension * cell + axis]);
      take(cell, Math.hypot(...offset));
    }
  }
}

/**
 * Where a medium does not return all that it takes, the field falls off from a wall over the diffusion length,
 * 1 / (β √(3 (1 − ρ) (1 − ω g))). `deepest` is how many of those a cell there may span.
 */
export function unresolvedLayers(mesh: Mesh, solved: SolvedField, deepest: number): Warning[] {
  const { layout, optics, returned, givenRange } = solved;
  const { extinction, albedo, asymmetry } = optics;
  const excesses = new Map<number, number>();
  const note = (cell: number, excess: number): void => {
    if (excess > Math.max(1 + 1e-9, excesses.get(cell) ?? 0)) excesses.set(cell, excess);
  };
  forEachEdge(mesh, optics, (cell, depth) => {
    const kept = Math.max(0, 1 - returned[layout.faces + cell]) * (1 - albedo[cell] * asymmetry[cell]);
    note(cell, (extinction[cell] * depth * Math.sqrt(3 * kept)) / deepest);
  });
  // A given temperature is followed by a straight line in each cell, and the steps between those count against τ.
  givenRange.forEach((own, cell) => {
    const isGiven = own > 0 && returned[layout.faces + cell] < 1 - 1e-9;
    if (isGiven) note(cell, (extinction[cell] * longestSide(mesh, cell, optics.isSymmetry)) / THICKEST.linear.inside);
  });
  if (excesses.size === 0) return [];
  const [worst, excess] = leastBy(excesses, ([, own]) => -own);
  const message =
    `The field changes within ${counted(excesses.size, "cell")} faster than they can follow, most of all in ` +
    `${describeCell(mesh, worst)}, so fluxes may be off by more than 0.5 %. Make the cells at least ` +
    `${formatNumber(Math.ceil(10 * excess) / 10, 3)} times smaller there: .mesh({ grading }) does that at walls.`;
  return [{ code: "thick-cells", message }];
}

/** A step matters from this share of the field's range, beside cells of this optical thickness. */
const STEP = { least: 0.1, thickness: 1 };

/**
 * Where the walls' temperature has a step, the flux through a thick medium grows as 1 / distance, down to a mean free
 * path. Thicker cells miss some of that. The field elsewhere is sound.
 */
export function unresolvedSteps(mesh: Mesh, solved: SolvedField): Warning[] {
  const { optics, leaving } = solved;
  const { faces, cells } = mesh;
  const thicknessAt = (face: number): number =>
    (optics.extinction[faces.cell[face]] * cells.size[faces.cell[face]]) / faces.size[face];
  const isThick = (face: number): boolean => !optics.isSymmetry[face] && thicknessAt(face) > STEP.thickness;
  const thick = mesh.dimension === 1 ? [] : range(faces.count).filter(isThick);
  const stepsFrom = (face: number): { other: number; step: number }[] =>
    facesTouching(mesh, face)
      .filter((other) => isThick(other) && cells.space[faces.cell[other]] === cells.space[faces.cell[face]])
      .filter(
        (other) =>
          faces.twin[face] !== other &&
          (faces.wall[other] !== faces.wall[face] || faces.isBack[other] === faces.isBack[face]),
      )
      .map((other) => ({ other, step: Math.abs(leaving[other] - leaving[face]) }));
  // A smooth field has about as large a step to the next face but one.
  const isSudden = (face: number, other: number, step: number): boolean =>
    [face, other].every((end) => {
      const beyond = stepsFrom(end).filter((next) => ![face, other].includes(next.other));
      return beyond.length === 0 || Math.min(...beyond.map((next) => next.step)) < step / 4;
    });
  const least = STEP.least * spreadOf(solved);
  const found = thick.find((face) =>
    stepsFrom(face).some(({ other, step }) => step > least && isSudden(face, other, step)),
  );
  if (found === undefined) return [];
  const message =
    `The walls' temperature has a step on ${describeFace(mesh, found)}, where the cells are ` +
    `${formatNumber(thicknessAt(found), 3)} mean free paths deep. The flux peaks within one of the step, so the heat rates ` +
    "of those walls are too small. Values elsewhere are sound. Refine the mesh there: .mesh({ grading }) does that at corners.";
  return [{ code: "thick-cells", message }];
}

/** The mean length of a straight path between walls, in m. Planes of symmetry end none. */
export function meanChord({ cells, faces }: Mesh, { isSymmetry }: Optics): number {
  let [volume, area] = [0, 0];
  for (const own of cells.size) volume += own;
  faces.size.forEach((own, face) => (area += isSymmetry[face] ? 0 : own));
  return (4 * volume) / area;
}
