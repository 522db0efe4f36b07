// Meshes of cells in space, written as Gmsh files and read back.
import { enclosure, readGeometry } from "hohlraum";
import { BOX_WALLS } from "./space.js";

/** How a cube is cut, by its corners: bit k of a corner is its step along axis k, and 8 is the centre. */
// prettier-ignore
const CUTS = {
  hexahedra: [[0, 1, 3, 2, 4, 5, 7, 6]],
  prisms: [[0, 1, 3, 4, 5, 7], [0, 3, 2, 4, 7, 6]],
  tetrahedra: [[0, 1, 3, 7], [0, 3, 2, 7], [0, 2, 6, 7], [0, 6, 4, 7], [0, 4, 5, 7], [0, 5, 1, 7]],
  pyramids: [[0, 1, 3, 2, 8], [4, 6, 7, 5, 8], [0, 4, 5, 1, 8], [2, 3, 7, 6, 8], [0, 2, 6, 4, 8], [1, 5, 7, 3, 8]],
};
export const CELL_KINDS = Object.keys(CUTS);
const GMSH_CELLS = { 4: 4, 8: 5, 6: 6, 5: 7 };

/** The polygons on a cube's side across an axis. */
function sidesOf(kind, axis, step) {
  const [u, v] = [1 << ((axis + 1) % 3), 1 << ((axis + 2) % 3)];
  const [a, b, c, d] = [0, u, u + v, v].map((corner) => corner + (step << axis));
  const isCut = kind === "tetrahedra" || (kind === "prisms" && axis === 2);
  // prettier-ignore
  return isCut ? [[a, b, c], [a, c, d]] : [[a, b, c, d]];
}

/**
 * The unit cube as a grid of `across`³ cubes, each cut into cells of one kind, and then moved by `place`. Before that,
 * `regionAt` names the region at a cube's centre, or none within the wall "body". `wallAt` may rename the wall at a side's
 * centre, or put one between two cubes.
 */
export async function gasMesh({
  across,
  kind = "hexahedra",
  place = (point) => point,
  regionAt = () => "gas",
  wallAt = () => undefined,
}) {
  const [nodes, groups, elements] = [new Map(), new Map(), []];
  const idIn = (map, key) => map.get(key) ?? map.set(key, map.size + 1).get(key);
  for (let cube = 0; cube < across ** 3; cube++) {
    const index = [0, 1, 2].map((axis) => Math.floor(cube / across ** axis) % across);
    const at = (steps) => index.map((own, axis) => (own + steps(axis)) / across);
    const node = (corner) => idIn(nodes, at((axis) => (corner === 8 ? 0.5 : (corner >> axis) & 1)).join());
    const add = (type, group, corners) =>
      elements.push([type, 2, idIn(groups, group), idIn(groups, group), ...corners.map(node)]);
    const region = regionAt(at(() => 0.5));
    if (!region) continue;
    for (const cell of CUTS[kind]) add(GMSH_CELLS[cell.length], `3 "${region}"`, cell);
    BOX_WALLS.forEach((outer, side) => {
      const [axis, step] = [side >> 1, side & 1];
      const beyond = at((k) => (k === axis ? 2 * step - 0.5 : 0.5));
      const usual = beyond[axis] < 0 || beyond[axis] > 1 ? outer : regionAt(beyond) ? undefined : "body";
      const wall = usual || step ? (wallAt(at((k) => (k === axis ? step : 0.5))) ?? usual) : undefined;
      if (wall) for (const polygon of sidesOf(kind, axis, step)) add(polygon.length - 1, `2 "${wall}"`, polygon);
    });
  }
  const section = (name, lines) => `$${name}\n${lines.length}\n${lines.join("\n")}\n$End${name}\n`;
  const text = [
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n",
    section(
      "PhysicalNames",
      [...groups].map(([group, id]) => group.replace(" ", ` ${id} `)),
    ),
    section(
      "Nodes",
      [...nodes].map(([key, id]) => [id, ...place(key.split(",").map(Number))].join(" ")),
    ),
    section(
      "Elements",
      elements.map((element, i) => [i + 1, ...element].join(" ")),
    ),
  ];
  return enclosure(await readGeometry(new TextEncoder().encode(text.join(""))));
}

/** Warps the cells of the unit cube, and keeps its walls in their planes. */
export const distorted = (point) =>
  point.map(
    (own, k) => own + 0.12 * Math.sin(Math.PI * own) * Math.sin(5 * point[(k + 1) % 3] + 3 * point[(k + 2) % 3] + k),
  );

/** Takes the unit cube to a ball of radius 1 about the origin. */
export function rounded(point) {
  const centred = point.map((own) => 2 * own - 1);
  return centred.map((own, k) => {
    const [a, b] = [1, 2].map((step) => centred[(k + step) % 3] ** 2);
    return own * Math.sqrt(1 - a / 2 - b / 2 + (a * b) / 3);
  });
}
