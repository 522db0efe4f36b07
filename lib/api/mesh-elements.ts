// The mesh as plain arrays, for a flow solver or any other code that works out properties element by element.
import { range } from "../core/arrays.js";
import { counted } from "../core/words.js";
import { Displayable } from "../display/displayable.js";
import { supervised } from "../display/progress.js";
import type { Side } from "../geometry/geometry.js";
import { cornersFrom } from "../geometry/space/polygons.js";
import { cornerIndicesOfFace, type Mesh } from "../mesh/mesh.js";
import type { Model } from "./model.js";
import { obtainMesh } from "./stages.js";
import { workOptions } from "./steps/numerics.js";
import { Work } from "./work.js";

interface ElementArrays {
  readonly count: number;
  /** The centroids in m, with as many coordinates each as the mesh has dimensions. */
  readonly centres: Float64Array;
  /** Indices of points. Those of element i run from `offsets[i]` up to `offsets[i + 1]`. */
  readonly corners: Int32Array;
  readonly offsets: Int32Array;
}

/** Corners run left to right in a slab, anticlockwise in a plane, and in VTK's order in space. */
export interface MeshCells extends ElementArrays {
  /** m³; for each m of depth in a plane, or for each m² of a slab. */
  readonly volumes: Float64Array;
  /** The name of each cell's region. */
  readonly regions: string[];
}

/** A two-sided wall has faces on each side. */
export interface MeshFaces extends ElementArrays {
  /** m²; for each m of depth in a plane, and 1 in a slab. */
  readonly areas: Float64Array;
  /** Unit vectors into the space that each face radiates to, laid out like `centres`. */
  readonly normals: Float64Array;
  /** The name of each face's wall. */
  readonly walls: string[];
  readonly sides: Side[];
  /** The cell that each face radiates into, or −1 in a mesh without cells. */
  readonly cells: Int32Array;
}

/** A mesh, in the order of `{ perCell }`, `{ perFace }` and a result. The arrays are copies, and yours to change. */
export class MeshElements extends Displayable {
  readonly dimension: 1 | 2 | 3;
  /** In m, with `dimension` coordinates each. */
  readonly points: Float64Array;
  readonly cells: MeshCells;
  readonly faces: MeshFaces;

  /** @internal */
  constructor(mesh: Mesh) {
    super();
    this.dimension = mesh.dimension;
    this.points = placed(mesh, mesh.points);
    this.cells = cellsOf(mesh);
    this.faces = facesOf(mesh);
  }

  override toString(): string {
    return `A ${this.dimension}-D mesh of ${counted(this.cells.count, "cell")} and ${counted(this.faces.count, "face")}`;
  }
}

/** @internal */
export function findElements(model: Model, options: unknown): Promise<MeshElements> {
  return supervised(
    workOptions(options, ".elements()"),
    async (job) => new MeshElements(await obtainMesh(model, new Work(job))),
  );
}

/** In the user's coordinates. */
const placed = ({ dimension, geometry }: Mesh, positions: Float64Array): Float64Array =>
  positions.map((value, i) => value + geometry.origin[i % dimension]);

function cellsOf(mesh: Mesh): MeshCells {
  const { count, centre, size, region, corners, start } = mesh.cells;
  return {
    count,
    centres: placed(mesh, centre),
    volumes: size.slice(),
    regions: Array.from(region, (index) => mesh.geometry.regions[index].name),
    corners: corners.slice(),
    offsets: start.slice(),
  };
}

function facesOf(mesh: Mesh): MeshFaces {
  const { onWalls: count, centre, size, normal, wall, isBack, cell } = mesh.faces;
  const all = range(count);
  const { start, corners } = cornersFrom(all.map((face) => cornerIndicesOfFace(mesh, face)));
  return {
    count,
    centres: placed(mesh, centre.subarray(0, mesh.dimension * count)),
    areas: size.slice(0, count),
    normals: normal.slice(0, mesh.dimension * count),
    walls: all.map((face) => mesh.geometry.walls[wall[face]].name),
    sides: all.map((face) => (isBack[face] ? "back" : "front")),
    cells: cell.slice(0, count),
    corners,
    offsets: start,
  };
}
