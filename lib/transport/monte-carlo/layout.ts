// Writes a scene as the records that the kernel reads; see kernel/records.ts.
import { binsOver } from "../../mesh/polygon-grid.js";
import * as record from "./kernel/records.js";
import type { Medium, Scene } from "./scene.js";
import type { Borders, Tiles } from "./terrain.js";

/** Finds room for some bytes in the kernel's memory, and gives a view of them, cleared, with their address. */
export type Allocate = (bytes: number) => { view: DataView; address: number };

function setPair(view: DataView, at: number, first: number, second: number): void {
  view.setFloat64(at, first, true);
  view.setFloat64(at + 8, second, true);
}

function setWholes(view: DataView, at: number, values: ArrayLike<number>): void {
  for (let i = 0; i < values.length; i++) view.setInt32(at + 4 * i, values[i], true);
}

/** A list of the addresses of some records. It returns its own address, as all these functions do. */
function writeList(allocate: Allocate, first: number, bytes: number, indices: Int32Array): number {
  const { view, address } = allocate(4 * indices.length);
  setWholes(
    view,
    0,
    indices.map((index) => first + bytes * index),
  );
  return address;
}

export function writeTiles(allocate: Allocate, tiles: Tiles, medium?: Medium): number {
  const { start, corners, across } = tiles;
  const { view, address } = allocate(record.SIDE_BYTES * corners.length);
  for (let tile = 0, side = 0; side < corners.length; side++) {
    if (side === start[tile + 1]) tile++;
    writeLine(view, tiles, side, tile);
    if (medium) writeMedium(view, medium, side, tile);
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
  view.setInt32(at + record.SIDE_TILE, tile, true);
  view.setInt32(at + record.SIDE_BEYOND, across[side], true);
}

function writeMedium(view: DataView, { stopping, turning, asymmetry }: Medium, side: number, tile: number): void {
  setPair(view, record.SIDE_BYTES * side + record.SIDE_STOPPING, stopping[tile], turning[tile]);
  view.setFloat64(record.SIDE_BYTES * side + record.SIDE_ASYMMETRY, asymmetry[tile], true);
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

export function writeFaces(allocate: Allocate, { mesh: { dimension, points, faces }, terrain, mirror }: Scene): number {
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

export function writeBorders(allocate: Allocate, { start, faces, ends }: Borders): number {
  const { view, address } = allocate(record.LINK_BYTES * faces.length);
  faces.forEach((face, link) => {
    view.setFloat64(record.LINK_BYTES * link + record.LINK_END, ends[link], true);
    setWholes(view, record.LINK_BYTES * link + record.LINK_FACE, [face]);
  });
  return writeList(allocate, address, record.LINK_BYTES, start);
}

export function writeGrid(allocate: Allocate, tiles: Tiles): number {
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
