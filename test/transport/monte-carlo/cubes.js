// A unit cube as an imported mesh of each kind of cell.
import { Enclosure } from "../../../lib/api/enclosure.js";
import { emptyModel } from "../../../lib/api/model.js";
import { range } from "../../../lib/core/arrays.js";
import { SIDES_BY_CORNERS } from "../../../lib/geometry/space/cell-kinds.js";
import { cornersFrom } from "../../../lib/geometry/space/polygons.js";

export const WALLS = ["left", "right", "front", "back", "bottom", "top"];

/** Each block in VTK's order of a hexahedron's corners; 8 is its middle. */
// prettier-ignore
const CUTS = {
  hexahedra: [[0, 1, 2, 3, 4, 5, 6, 7]],
  prisms: [[0, 2, 1, 4, 6, 5], [0, 3, 2, 4, 7, 6]],
  pyramids: SIDES_BY_CORNERS[8].map((side) => [...side.toReversed(), 8]),
  tetrahedra: [[0, 1, 2, 6], [0, 2, 3, 6], [0, 3, 7, 6], [0, 7, 4, 6], [0, 4, 5, 6], [0, 5, 1, 6]],
};
// prettier-ignore
const STEPS = [[0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0], [0, 0, 2], [2, 0, 2], [2, 2, 2], [0, 2, 2], [1, 1, 1]];

export const KINDS = Object.keys(CUTS);

/** Moves points within the cube and along its walls, which warps the sides of cells. */
export const swirl = (point) =>
  point.map(
    (own, axis) => own + 0.35 * own * (1 - own) * Math.sin(5 * point[(axis + 1) % 3] + 3 * point[(axis + 2) % 3]),
  );

/** `move` takes each point elsewhere. With `isSplit`, each quadrilateral on a wall is two triangles. */
export function cubeModel(kind, across, { move = (point) => point, isSplit = false } = {}) {
  const [indices, nodes] = [new Map(), []];
  const indexOf = (node) => {
    if (!indices.has(String(node))) indices.set(String(node), nodes.push(node) - 1);
    return indices.get(String(node));
  };
  const cells = range(across ** 3).flatMap((block) => {
    const first = [1, across, across ** 2].map((stride) => 2 * (Math.floor(block / stride) % across));
    return CUTS[kind].map((cut) => cut.map((corner) => indexOf(first.map((own, axis) => own + STEPS[corner][axis]))));
  });
  const wallOf = (side) =>
    range(6).findIndex((wall) => side.every((point) => nodes[point][wall >> 1] === 2 * across * (wall % 2)));
  const walls = cells
    .flatMap((cell) => SIDES_BY_CORNERS[cell.length].map((side) => side.map((corner) => cell[corner]).reverse()))
    .filter((side) => wallOf(side) >= 0)
    .flatMap((side) => (isSplit && side.length === 4 ? [side.slice(0, 3), [side[2], side[3], side[0]]] : [side]));
  const imported = {
    dimension: 3,
    points: Float64Array.from(nodes.flatMap((node) => move(node.map((own) => own / (2 * across))))),
    walls: { ...cornersFrom(walls), group: Int32Array.from(walls, wallOf), names: WALLS },
    cells: { ...cornersFrom(cells), group: new Int32Array(cells.length), names: ["medium"] },
    description: `a cube of ${kind}`,
  };
  const model = emptyModel();
  return { ...model, drawing: { ...model.drawing, imported } };
}

export const cubeOf = (...options) => new Enclosure(cubeModel(...options));
