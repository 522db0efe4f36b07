// Elements as messages name them.
import { formatPoint } from "../core/words.js";
import { add, type Point } from "../geometry/vector.js";
import { pointOf, type Mesh } from "./mesh.js";

/** The centre of a cell or face, in the user's coordinates. */
export function centreOf(mesh: Mesh, elements: Mesh["cells" | "faces"], index: number): Point {
  return add(pointOf(mesh, elements.centre, index), mesh.geometry.origin);
}

export function describeCell(mesh: Mesh, cell: number): string {
  const { name } = mesh.geometry.regions[mesh.cells.region[cell]];
  return `cell ${cell} of region "${name}", near ${formatPoint(centreOf(mesh, mesh.cells, cell))}`;
}

export function describeFace(mesh: Mesh, face: number): string {
  const { name } = mesh.geometry.walls[mesh.faces.wall[face]];
  return `wall "${name}" near ${formatPoint(centreOf(mesh, mesh.faces, face))}`;
}
