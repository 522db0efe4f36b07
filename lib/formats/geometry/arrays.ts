// A caller's own points and cells, put through the same repairs as those of a file.
import { finish } from "../../core/job.js";
import { checkLimit, LIMITS } from "../../core/limits.js";
import { formatNumber } from "../../core/words.js";
import { Cursor } from "./cursor.js";
import { NO_NAMES, RawMesh } from "./raw-mesh.js";
import type { Imported } from "./read.js";
import { repair } from "./repair/shape.js";

/** Every index is valid, and every element has a number of corners that suits the dimension. */
export interface MeshArrays {
  readonly dimension: 2 | 3;
  readonly points: readonly ArrayLike<number>[];
  readonly cells: readonly number[][];
  /** That of each cell, where it is named. */
  readonly regions: readonly (string | undefined)[];
  readonly faces: readonly { readonly wall: string; readonly place: string; readonly corners: number[] }[];
  /** Metres in one unit of the points. */
  readonly scale: number;
}

export function shapeOfArrays(
  { dimension, points, cells, regions, faces, scale }: MeshArrays,
  label: string,
): Imported {
  checkLimit(cells.length, LIMITS.cells, "cell", "Use a coarser mesh.");
  checkLimit(points.length, LIMITS.importedPoints, "point", "Use a coarser mesh.");
  const cursor = new Cursor(new Uint8Array(), label);
  // In place of a position in a file, a cell has its index and a face the complement of its own.
  cursor.placeOf = (at) => `${label}, ${at >= 0 ? `cell ${at}` : faces[~at].place}`;
  const mesh = new RawMesh(cursor);
  for (const point of points) mesh.addPoint(point[0], point[1], dimension === 3 ? point[2] : 0);
  cells.forEach((corners, cell) => {
    const region = regions[cell];
    mesh.add(dimension, corners, region === undefined ? NO_NAMES : [region], cell);
  });
  faces.forEach(({ wall, corners }, face) => mesh.add(dimension === 3 ? 2 : 1, corners, [wall], ~face));

  const { size, ...shape } = finish(repair(mesh, { label, scale, dimension }));
  const description = `Cells from arrays: ${size.map((length) => formatNumber(length, 4)).join(" × ")} m`;
  return { shape: { ...shape, description }, notes: mesh.notes, emissivities: new Map(), size };
}
