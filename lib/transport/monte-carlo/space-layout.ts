// Writes a scene in space as the records that the kernel reads; see kernel/records.ts.
import { range } from "../../core/arrays.js";
import { SIDES_BY_CORNERS } from "../../geometry/space/cell-kinds.js";
import type { Hierarchy } from "../../geometry/space/hierarchy.js";
import { cross, edgesOf, unit } from "../../geometry/space/polygon.js";
import { cornersOf, outlineOf, pointAt } from "../../geometry/space/polygons.js";
import { dotProduct, subtract, type Point } from "../../geometry/vector.js";
import * as record from "./kernel/records.js";
import { copy, setNumbers, setTile, setWholes, type Allocate, type Layout } from "./memory.js";
import type { SpaceScene } from "./scene.js";
import { tileOf } from "./surface.js";

export function layOutSpace(allocate: Allocate, scene: SpaceScene): Layout {
  // The tile of empty space is listed before the first.
  const list = [allocate(record.POLYHEDRON_SIDES).address, ...(scene.isEmpty ? [] : writePolyhedra(allocate, scene))];
  return { tiles: copy(allocate, Int32Array.from(list)) - 4 * record.EMPTY, faces: writeFaces(allocate, scene) };
}

/** It returns the address of each. An odd side is paired with zeros, which no ray is heading out of. */
function writePolyhedra(allocate: Allocate, scene: SpaceScene): Int32Array {
  const { count, firstSide, across, planes } = scene.mesh.cells;
  const starts = new Int32Array(count + 1);
  for (let cell = 0; cell < count; cell++) {
    const pairs = Math.ceil((firstSide[cell + 1] - firstSide[cell]) / 2);
    starts[cell + 1] = starts[cell] + record.POLYHEDRON_SIDES + record.PAIR_BYTES * pairs;
  }
  const { view, address } = allocate(starts[count]);
  for (let cell = 0; cell < count; cell++) {
    setTile(view, starts[cell], scene, cell);
    view.setInt32(starts[cell] + record.POLYHEDRON_END, address + starts[cell + 1], true);
    for (let side = firstSide[cell], own = 0; side < firstSide[cell + 1]; side++, own++) {
      const at = starts[cell] + record.POLYHEDRON_SIDES + record.PAIR_BYTES * (own >> 1) + 8 * (own % 2);
      for (let i = 0; i < 4; i++) view.setFloat64(at + 16 * i, planes[4 * side + i], true);
      view.setInt32(at + record.PAIR_BEYOND, across[side] < 0 ? across[side] : address + starts[across[side]], true);
    }
  }
  return starts.map((start) => address + start);
}

const planeOf = (normal: Point, point: Point): number[] => [...normal, dotProduct(normal, point)];

function writeFaces(allocate: Allocate, scene: SpaceScene): number {
  const { faces } = scene.mesh;
  const edges = writeEdges(allocate, scene);
  const { view, address } = allocate(record.FACE_BYTES * faces.count);
  for (let face = 0, at = 0; face < faces.count; face++, at += record.FACE_BYTES) {
    const centre = pointAt(faces.centre, face);
    const ownEdges = [face, face + 1].map((each) => edges + record.EDGE_BYTES * faces.start[each]);
    setNumbers(view, at + record.FACE_NORMAL, planeOf(pointAt(faces.normal, face), centre));
    setNumbers(view, at + record.FACE_MIRROR, [scene.mirror[face]]);
    setNumbers(view, at + record.FACE_CENTRE, centre);
    setWholes(view, at + record.FACE_EDGES, ownEdges);
    setWholes(view, at + record.FACE_SPACE, [scene.surface.spaces[face]]);
    const tile = tileOf(scene, faces.cell[face]);
    setWholes(view, at + record.FACE_TILE, [tile]);
    setWholes(view, at + record.FACE_OTHER_HALF, [tile === record.EMPTY ? -1 : otherHalfOf(scene, face)]);
  }
  return address;
}

function writeEdges(allocate: Allocate, { mesh: { points, faces } }: SpaceScene): number {
  const { view, address } = allocate(record.EDGE_BYTES * faces.corners.length);
  for (let face = 0; face < faces.count; face++) {
    edgesOf(outlineOf(points, faces, face)).forEach(([from, to], edge) => {
      const inward = unit(cross(pointAt(faces.normal, face), subtract(to, from)));
      setNumbers(view, record.EDGE_BYTES * (faces.start[face] + edge), planeOf(inward, from));
    });
  }
  return address;
}

/** The face with which a triangle makes up a side of its cell, or −1. */
function otherHalfOf({ mesh: { cells, faces } }: SpaceScene, face: number): number {
  const cell = faces.cell[face];
  const corners = cornersOf(cells, cell);
  const beyond = Array.from(cells.across.subarray(cells.firstSide[cell], cells.firstSide[cell + 1]));
  const sides = SIDES_BY_CORNERS[corners.length];
  if (beyond.length === sides.length) return -1;
  const sideOf = (each: number): number =>
    sides.findIndex((side) => cornersOf(faces, each).every((corner) => side.some((own) => corners[own] === corner)));
  const others = beyond.filter((each) => each < 0 && ~each !== face).map((each) => ~each);
  return others.find((other) => sideOf(other) === sideOf(face)) ?? -1;
}

/** Each fork holds the boxes of both its children. The first holds the root, beside a box that nothing can meet. */
export function writeHierarchy(allocate: Allocate, { boxes, first, count, items }: Hierarchy): number {
  const lists = copy(allocate, items);
  const { view, address } = allocate((record.FORK_BYTES * (first.length + 1)) / 2);
  const forkOf = (child: number): number => record.FORK_BYTES * ((child + 1) >> 1);
  for (const bound of range(6)) view.setFloat64(16 * bound, bound < 3 ? Infinity : -Infinity, true);
  for (let node = 0; node < first.length; node++) {
    const lane = (node + 1) % 2;
    for (let bound = 0; bound < 6; bound++)
      view.setFloat64(forkOf(node) + 16 * bound + 8 * lane, boxes[6 * node + bound], true);
    const list = lists + 4 * first[node];
    const branch = count[node] > 0 ? [list, list + 4 * count[node]] : [address + forkOf(first[node]), 0];
    setWholes(view, forkOf(node) + record.FORK_BRANCHES + record.BRANCH_BYTES * lane, branch);
  }
  return address;
}
