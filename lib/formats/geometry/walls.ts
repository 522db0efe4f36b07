// Measures and regroups the walls and regions of an imported shape.
import { range } from "../../core/arrays.js";
import type { ImportedShape, NamedElements } from "../../geometry/drawing.js";
import { signedArea } from "../../geometry/polygon.js";
import { measureCell } from "../../geometry/space/cell-volume.js";
import { measure, unit, type Measures } from "../../geometry/space/polygon.js";
import { cornersFrom, cornersOf } from "../../geometry/space/polygons.js";
import { between, distance, type Point } from "../../geometry/vector.js";
import { sidesOf } from "./repair/joints.js";

const outlineIn = ({ points, dimension }: ImportedShape, corners: readonly number[]): Point[] =>
  corners.map((corner) => Array.from(points.subarray(dimension * corner, dimension * (corner + 1))));

/** In a plane, a line's front is its left. */
export function measureFace(shape: ImportedShape, face: number): Measures {
  const outline = outlineIn(shape, cornersOf(shape.walls, face));
  if (shape.dimension === 3) return measure(outline);
  const [a, b] = outline;
  return { area: distance(a, b), centre: between(a, b, 0.5), normal: unit([a[1] - b[1], b[0] - a[0]]) };
}

function totals({ group, names }: NamedElements, sizeOf: (element: number) => number): number[] {
  const sums = names.map(() => 0);
  group.forEach((own, element) => (sums[own] += sizeOf(element)));
  return sums;
}

export const wallAreas = (shape: ImportedShape): number[] =>
  totals(shape.walls, (face) => measureFace(shape, face).area);

export const regionVolumes = (shape: ImportedShape): number[] =>
  totals(shape.cells, (cell) => {
    const corners = cornersOf(shape.cells, cell);
    return shape.dimension === 2
      ? signedArea(outlineIn(shape, corners))
      : measureCell(shape.points, sidesOf(corners, 3)).volume;
  });

/** The same elements under other names, in the order of `names`. An element without one is left out, as is an unused name. */
export function regrouped(
  elements: NamedElements,
  order: readonly string[],
  nameOf: (element: number) => string | undefined,
): NamedElements {
  const chosen = range(elements.group.length).map(nameOf);
  const used = new Set(chosen);
  const names = [...new Set(order)].filter((name) => used.has(name));
  const indices = new Map<string | undefined, number>(names.map((name, index) => [name, index]));
  const kept = range(chosen.length).filter((element) => indices.has(chosen[element]));
  const corners =
    kept.length === chosen.length ? elements : cornersFrom(kept.map((element) => cornersOf(elements, element)));
  return { ...corners, names, group: Int32Array.from(kept, (element) => indices.get(chosen[element]) ?? 0) };
}

/** Whether any face of a wall has a cell on one side only. */
export function boundsCells({ walls, cells, dimension }: ImportedShape, wall: number): boolean {
  const faces = range(walls.group.length)
    .filter((face) => walls.group[face] === wall)
    .map((face) => cornersOf(walls, face));
  const sidesAt = new Map(faces.flat().map((point): [number, number[][]] => [point, []]));
  for (let cell = 0; cell < cells.group.length; cell++) {
    for (const side of sidesOf(cornersOf(cells, cell), dimension))
      for (const point of side) sidesAt.get(point)?.push(side);
  }
  return faces.some(
    (face) => sidesAt.get(face[0])?.filter((side) => face.every((point) => side.includes(point))).length === 1,
  );
}
