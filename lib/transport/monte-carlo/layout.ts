// Writes a slab or a plane as the records that the kernel reads; see kernel/records.ts.
import { binsOver } from "../../mesh/polygon-grid.js";
import * as record from "./kernel/records.js";
import { copy, setTile, setWholes, type Allocate, type Layout } from "./memory.js";
import type { Medium, PlanarScene } from "./scene.js";
import type { Borders, Tiles } from "./terrain.js";

export function layOutPlane(allocate: Allocate, scene: PlanarScene): Layout {
  const { mesh, terrain, sampling } = scene;
  const tiles = writeTiles(allocate, terrain, scene);
  const { borders } = terrain;
  // In a coarse terrain only analogue rays start or end in cells. Those of a figure do so in transparent space too.
  const needsCells = borders !== undefined && sampling === "analogue";
  return {
    tiles,
    borders: borders ? writeBorders(allocate, borders) : 0,
    tileGrid: borders ? writeGrid(allocate, terrain) : 0,
    cellGrid: needsCells ? writeGrid(allocate, mesh.cells) : 0,
    cells: needsCells ? writeTiles(allocate, mesh.cells) : tiles,
    sizes: copy(allocate, mesh.cells.size),
    faces: writeFaces(allocate, scene),
  };
}

function setPair(view: DataView, at: number, first: number, second: number): void {
  view.setFloat64(at, first, true);
  view.setFloat64(at + 8, second, true);
}

/** A list of the addresses of some records. */
function writeList(allocate: Allocate, first: number, bytes: number, indices: Int32Array): number {
  const addresses = indices.map((index) => first + bytes * index);
  return copy(allocate, addresses);
}

function writeTiles(allocate: Allocate, tiles: Tiles, medium?: Medium): number {
  const { start, corners, across } = tiles;
  const { view, address } = allocate(record.SIDE_BYTES * corners.length);
  for (let tile = 0, side = 0; side < corners.length; side++) {
    if (side === start[tile + 1]) tile++;
    writeLine(view, tiles, side, tile);
    if (medium) setTile(view, record.SIDE_BYTES * side, medium, tile);
    if (across[side] >= 0) writeWayAhead(view, address, tiles, side);
  }
  return writeList(allocate, address, record.SIDE_BYTES, start);
}

const sideAfter = ({ start }: Tiles, side: number, tile: number): number =>
  side + 1 < start[tile + 1] ? side + 1 : start[tile];

function writeLine(view: DataView, tiles: Tiles, side: number, tile: number): void {
  const { points, corners, across } = tiles;
  const at = record.SIDE_BYTES * side;
  const from = 2 * corners[side];
  const to = 2 * corners[sideAfter(tiles, side, tile)];
  const alongX = points[to] - points[from];
  const alongY = points[to + 1] - points[from + 1];
  setPair(view, at + record.SIDE_START, points[from], points[from + 1]);
  setPair(view, at + record.SIDE_VECTOR, alongX, alongY);
  setPair(view, at + record.SIDE_CROSS, points[from] * alongY - points[from + 1] * alongX, 0);
  view.setInt32(at + record.SIDE_BEYOND, across[side], true);
}

/** The tile beyond is entered between two corners. The next two decide the way out, unless it has more than four. */
function writeWayAhead(view: DataView, address: number, tiles: Tiles, side: number): void {
  const { points, start, corners, across } = tiles;
  const at = record.SIDE_BYTES * side;
  const beyond = across[side];
  const first = corners.indexOf(corners[side], start[beyond]);
  const second = sideAfter(tiles, first, beyond);
  const third = sideAfter(tiles, second, beyond);
  setPair(view, at + record.SIDE_AHEAD, points[2 * corners[second]], points[2 * corners[third]]);
  setPair(view, at + record.SIDE_AHEAD + 16, points[2 * corners[second] + 1], points[2 * corners[third] + 1]);
  const exits = start[beyond + 1] - start[beyond] > 4 ? [first, second, first] : [first, second, first, third];
  for (let i = 0; i < exits.length; i++)
    view.setInt32(at + record.SIDE_EXITS + 4 * i, address + record.SIDE_BYTES * exits[i], true);
}

function writeFaces(allocate: Allocate, { dimension, mesh: { points, faces }, terrain, mirror }: PlanarScene): number {
  const { view, address } = allocate(record.FACE_BYTES * faces.count);
  const inPlane = (vectors: Float64Array, index: number): [number, number] =>
    dimension === 1 ? [vectors[index], 0] : [vectors[2 * index], vectors[2 * index + 1]];
  for (let face = 0, at = 0; face < faces.count; face++, at += record.FACE_BYTES) {
    const [from, to] = [inPlane(points, faces.from[face]), inPlane(points, faces.to[face])];
    setPair(view, at + record.FACE_START, ...from);
    setPair(view, at + record.FACE_VECTOR, to[0] - from[0], to[1] - from[1]);
    setPair(view, at + record.FACE_NORMAL, ...inPlane(faces.normal, face));
    view.setFloat64(at + record.FACE_MIRROR, mirror[face], true);
    setWholes(view, at + record.FACE_TILE, [terrain.tileOfFace[face]]);
  }
  return address;
}

function writeBorders(allocate: Allocate, { start, faces, ends }: Borders): number {
  const { view, address } = allocate(record.LINK_BYTES * faces.length);
  faces.forEach((face, link) => {
    view.setFloat64(record.LINK_BYTES * link + record.LINK_END, ends[link], true);
    setWholes(view, record.LINK_BYTES * link + record.LINK_FACE, [face]);
  });
  return writeList(allocate, address, record.LINK_BYTES, start);
}

function writeGrid(allocate: Allocate, tiles: Tiles): number {
  const { lower, density, columns, rows, bins } = binsOver(tiles);
  const members = bins.flat();
  const listsAt = record.GRID_BINS + 4 * (bins.length + 1);
  const { view, address } = allocate(listsAt + 4 * members.length);
  let end = address + listsAt;
  setPair(view, record.GRID_LOWER, lower[0], lower[1]);
  view.setFloat64(record.GRID_DENSITY, density, true);
  setWholes(view, record.GRID_COLUMNS, [columns, rows, end, ...bins.map((bin) => (end += 4 * bin.length))]);
  setWholes(view, listsAt, members);
  return address;
}
