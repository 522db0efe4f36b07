// Small tools for writing a scene into the kernel's memory.
import * as record from "./kernel/records.js";
import type { Medium } from "./scene.js";

/** Finds room for some bytes in the kernel's memory, and gives a view of them, cleared, with their address. */
export type Allocate = (bytes: number) => { view: DataView; address: number };

/** The addresses of a scene's parts; kernel/scene.as.ts says what they are. */
export type Layout = Record<"tiles" | "faces", number> &
  Partial<Record<"cells" | "sizes" | "borders" | "tileGrid" | "cellGrid", number>>;

export function setNumbers(view: DataView, at: number, values: ArrayLike<number>): void {
  for (let i = 0; i < values.length; i++) view.setFloat64(at + 8 * i, values[i], true);
}

export function setWholes(view: DataView, at: number, values: ArrayLike<number>): void {
  for (let i = 0; i < values.length; i++) view.setInt32(at + 4 * i, values[i], true);
}

export function setTile(view: DataView, at: number, { stopping, turning, asymmetry }: Medium, tile: number): void {
  view.setFloat64(at + record.TILE_STOPPING, stopping[tile], true);
  view.setFloat64(at + record.TILE_TURNING, turning[tile], true);
  view.setFloat64(at + record.TILE_ASYMMETRY, asymmetry[tile], true);
  view.setInt32(at + record.TILE_INDEX, tile, true);
}

/** It returns the address of what it has written, as all functions that are given `allocate` do. */
export function copy(allocate: Allocate, { buffer, byteOffset, byteLength }: Int32Array | Float64Array): number {
  const { view, address } = allocate(byteLength);
  new Uint8Array(view.buffer, address).set(new Uint8Array(buffer, byteOffset, byteLength));
  return address;
}
