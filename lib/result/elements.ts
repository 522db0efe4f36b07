// The rows and columns of the exchange matrices, as users see them.
import { range } from "../core/arrays.js";
import type { Side } from "../geometry/geometry.js";
import type { Mesh } from "../mesh/mesh.js";
import { centreOf } from "../mesh/places.js";
import type { Optics } from "../transport/optics.js";

/** A face or a cell. */
export interface MeshElement {
  readonly kind: "face" | "cell";
  /** Its place in `result.faces` or `result.cells`. */
  readonly index: number;
  /** Its wall or region. */
  readonly name: string;
  /** Only a face has one. */
  readonly side?: Side;
  /** Its centre, in m. In a slab y is 0. */
  readonly x: number;
  readonly y: number;
  /** Only in space. */
  readonly z?: number;
  /** A face's area or a cell's volume: for each m of depth, or for each m² of a slab. */
  readonly size: number;
}

/** Where an element lies in an exchange, which has the faces and then the cells. */
export const placeInExchange = ({ faces }: Mesh, { kind, index }: Pick<MeshElement, "kind" | "index">): number =>
  kind === "face" ? index : faces.count + index;

/** The faces of walls and the cells that intercept anything: no plane of symmetry, and no transparent cell. */
export function listElements(mesh: Mesh, optics: Optics): { surfaces: MeshElement[]; gas: MeshElement[] } {
  const { faces, cells, geometry } = mesh;
  const place = (
    elements: Mesh["cells" | "faces"],
    index: number,
  ): Pick<MeshElement, "index" | "x" | "y" | "z" | "size"> => {
    const centre = centreOf(mesh, elements, index);
    const size = elements.size[index];
    if (mesh.dimension === 3) return { index, x: centre[0], y: centre[1], z: centre[2], size };
    return { index, x: centre[0], y: centre[1] ?? 0, size };
  };
  return {
    surfaces: range(faces.onWalls)
      .filter((face) => !optics.isSymmetry[face])
      .map((face) => ({
        kind: "face",
        name: geometry.walls[faces.wall[face]].name,
        side: faces.isBack[face] ? "back" : "front",
        ...place(faces, face),
      })),
    gas: range(cells.count)
      .filter((cell) => optics.extinction[cell] > 0)
      .map((cell) => ({ kind: "cell", name: geometry.regions[cells.region[cell]].name, ...place(cells, cell) })),
  };
}
