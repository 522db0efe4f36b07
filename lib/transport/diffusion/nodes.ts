// Continuous functions, given by their values at the corners of the cells.
//
// A cell may be any polygon or polyhedron, so nothing is said of a function within it but the nearest linear one, whose
// gradient follows from the sides by Gauss's theorem. These are virtual elements (Beirão da Veiga and others,
// Mathematical Models and Methods in Applied Sciences 23, 2013). On triangles and tetrahedra they are the usual ones.
import { DisjointSets } from "../../core/disjoint-sets.js";
import type { Steps } from "../../core/job.js";
import { addProduct, SparseRows, transposedProduct, type SparseMatrix } from "../../core/sparse.js";
import { addScaled } from "../../core/arrays.js";
import type { Mesh } from "../../mesh/mesh.js";
import { firstSides, SideShape } from "../../mesh/side-shape.js";
import { RECORD } from "../linear-cells.js";
import type { OnElements } from "./equation.js";

export interface Nodes {
  readonly mesh: Mesh;
  readonly count: number;
  /** The node at each entry of `cells.corners`. A point on a thin wall has one node on each side. */
  readonly ofCorner: Int32Array;
  /** For each of those, the record of the cell's linear function when that node is 1 and the others are 0. */
  readonly shapes: Float64Array;
  /** From the values at the nodes to the mean over each face. */
  readonly faceMeans: SparseMatrix;
}

const kept = new WeakMap<Mesh, Nodes>();

export function* placeNodes(mesh: Mesh): Steps<Nodes> {
  const known = kept.get(mesh);
  if (known) return known;
  const { count, ofCorner } = numberNodes(mesh);
  const shapes = new Float64Array(RECORD * ofCorner.length);
  const shape = new SideShape(mesh);
  for (let cell = 0; cell < mesh.cells.count; cell++) {
    shape.forEachSide(cell, () => addGradients(mesh, cell, shape, shapes));
    setMeans(mesh, cell, shapes);
    if (cell % 4096 === 4095) yield cell / mesh.cells.count;
  }
  const nodes = { mesh, count, ofCorner, shapes, faceMeans: meansOverFaces(mesh, ofCorner, count) };
  kept.set(mesh, nodes);
  return nodes;
}

/** Corners at one point are one node if a chain of open sides joins their cells. */
function numberNodes(mesh: Mesh): Pick<Nodes, "count" | "ofCorner"> {
  const { start, corners, across, count: cells } = mesh.cells;
  const first = firstSides(mesh);
  const joined = new DisjointSets(corners.length);
  const latestAt = new Int32Array(mesh.points.length / mesh.dimension).fill(-1);
  for (let cell = 0; cell < cells; cell++) {
    for (let corner = start[cell]; corner < start[cell + 1]; corner++) latestAt[corners[corner]] = corner;
    for (let side = first[cell]; side < first[cell + 1]; side++) {
      if (across[side] < cell) continue;
      for (let theirs = start[across[side]]; theirs < start[across[side] + 1]; theirs++)
        if (latestAt[corners[theirs]] >= start[cell]) joined.join(theirs, latestAt[corners[theirs]]);
    }
  }
  let count = 0;
  const ofCorner = new Int32Array(corners.length);
  for (let corner = 0; corner < corners.length; corner++) {
    const lowest = joined.groupOf(corner);
    ofCorner[corner] = lowest === corner ? count++ : ofCorner[lowest];
  }
  return { count, ofCorner };
}

function addGradients({ cells }: Mesh, cell: number, side: SideShape, shapes: Float64Array): void {
  for (let i = 0; i < side.cornerCount; i++) {
    let corner = cells.start[cell];
    while (cells.corners[corner] !== side.corners[i]) corner++;
    for (let axis = 0; axis < 3; axis++)
      shapes[RECORD * corner + 1 + axis] += side.cornerAreas[3 * i + axis] / cells.size[cell];
  }
}

/** The linear function has the same mean over the corners as their values have. */
function setMeans(mesh: Mesh, cell: number, shapes: Float64Array): void {
  const { start } = mesh.cells;
  const count = start[cell + 1] - start[cell];
  for (let corner = start[cell]; corner < start[cell + 1]; corner++) shapes[RECORD * corner] = 1 / count;
  for (let axis = 0; axis < mesh.dimension; axis++) {
    let middle = 0;
    for (let corner = start[cell]; corner < start[cell + 1]; corner++)
      middle += offsetOf(mesh, cell, corner, axis) / count;
    for (let corner = start[cell]; corner < start[cell + 1]; corner++)
      shapes[RECORD * corner] -= middle * shapes[RECORD * corner + 1 + axis];
  }
}

/** From a cell's centre to one of its corners, along an axis. */
export const offsetOf = ({ dimension, points, cells }: Mesh, cell: number, corner: number, axis: number): number =>
  points[dimension * cells.corners[corner] + axis] - cells.centre[dimension * cell + axis];

function meansOverFaces(mesh: Mesh, ofCorner: Int32Array, nodes: number): SparseMatrix {
  const { start, corners, across } = mesh.cells;
  const [rows, shape] = [new SparseRows(mesh.faces.count, nodes), new SideShape(mesh)];
  mesh.faces.cell.forEach((cell, face) => {
    shape.forEachSide(cell, (side) => {
      for (let i = 0; across[side] === ~face && i < shape.cornerCount; i++)
        rows.add(ofCorner[corners.indexOf(shape.corners[i], start[cell])], shape.shares[i]);
    });
    rows.endRow();
  });
  return rows.finish();
}

/** Adds to each cell's record its linear function, given the values at the nodes. */
export function addFromNodes(records: Float64Array, { mesh, ofCorner, shapes }: Nodes, values: Float64Array): void {
  const { start, count } = mesh.cells;
  for (let cell = 0, at = 0; cell < count; cell++, at += RECORD) {
    for (let corner = start[cell]; corner < start[cell + 1]; corner++) {
      const value = values[ofCorner[corner]];
      for (let term = 0; term < RECORD; term++) records[at + term] += value * shapes[RECORD * corner + term];
    }
  }
}

/** The transpose of that: what each node takes of a load on the cells. */
export function loadOnNodes({ mesh, count, ofCorner, shapes }: Nodes, records: Float64Array): Float64Array {
  const { start } = mesh.cells;
  const load = new Float64Array(count);
  for (let cell = 0, at = 0; cell < mesh.cells.count; cell++, at += RECORD) {
    for (let corner = start[cell]; corner < start[cell + 1]; corner++) {
      let taken = 0;
      for (let term = 0; term < RECORD; term++) taken += records[at + term] * shapes[RECORD * corner + term];
      load[ofCorner[corner]] += taken;
    }
  }
  return load;
}

export function onElements(nodes: Nodes, values: Float64Array): OnElements {
  const { cells, faces } = nodes.mesh;
  const solution = { cells: new Float64Array(RECORD * cells.count), faces: new Float64Array(faces.count) };
  addFromNodes(solution.cells, nodes, values);
  addProduct(solution.faces, 1, nodes.faceMeans, values);
  return solution;
}

export function onNodes(nodes: Nodes, load: OnElements): Float64Array {
  const total = loadOnNodes(nodes, load.cells);
  addScaled(total, 1, transposedProduct(nodes.faceMeans, load.faces));
  return total;
}
