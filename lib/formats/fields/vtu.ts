// The cell and point data of a VTK XML file.
import { range } from "../../core/arrays.js";
import { HohlraumError } from "../../core/errors.js";
import type { Job } from "../../core/job.js";
import { lazy } from "../../core/lazy.js";
import { counted } from "../../core/words.js";
import { cornersFrom, pointAt } from "../../geometry/space/polygons.js";
import { CellSupport } from "../../mesh/mapping/cell-support.js";
import { Cloud, type Support } from "../../mesh/mapping/cloud.js";
import { DataCells } from "../../mesh/mapping/data-cells.js";
import type { Cursor } from "../geometry/cursor.js";
import { RawMesh } from "../geometry/raw-mesh.js";
import { eachCell } from "../geometry/vtk/cells.js";
import { nameOf, readPieces, type Piece } from "../geometry/vtk/vtu.js";
import { childrenOf } from "../geometry/vtk/xml.js";
import type { FieldData, FieldFile } from "./data.js";

type Sites = "cells" | "points";

/** The elements of one dimension, each with the file's cell that it is part of. */
interface Layer {
  readonly corners: number[][];
  readonly sources: number[];
}

/** The values of one component in one piece, and the index of the first. A fault matters only if the field is used. */
type Part = { readonly first: number; readonly values: Float64Array } | HohlraumError;

/** A support, and for each of its sites the file's cell or point. */
interface Placement {
  readonly support: Support;
  readonly sources: readonly number[];
}

export async function readVtuFields(cursor: Cursor, scale: number, job: Job): Promise<FieldFile> {
  const mesh = new RawMesh(cursor);
  const layers = range(4).map((): Layer => ({ corners: [], sources: [] }));
  const arrays = { cells: new Map<string, Part[]>(), points: new Map<string, Part[]>() };
  let cells = 0;
  for await (const piece of readPieces(cursor, mesh)) {
    eachCell(mesh, piece.lists, piece.firstPoint, (cell, _, read) => {
      const [dimension, elements] = read();
      for (const corners of elements) {
        layers[dimension].corners.push(corners);
        layers[dimension].sources.push(cells + cell);
      }
    });
    await readArrays(piece, "CellData", [cells, piece.count], arrays.cells, job);
    await readArrays(piece, "PointData", [piece.firstPoint, mesh.pointCount - piece.firstPoint], arrays.points, job);
    cells += piece.count;
  }

  const top = Math.max(
    0,
    layers.findLastIndex(({ sources }) => sources.length > 0),
  );
  const points = Float64Array.from(mesh.points, (value) => value * scale);
  const placements = layers.map((layer, dimension) => placementsOf(points, layer, dimension));
  const fields = new Map<string, (target: "cell" | "face") => FieldData>();
  for (const sites of top > 0 ? (["points", "cells"] as const) : (["points"] as const)) {
    for (const [name, parts] of arrays[sites]) {
      const count = sites === "cells" ? cells : mesh.pointCount;
      const dataIn = placements.map((own) =>
        lazy(() => dataOf(own[sites](), joined(parts, count), sites, `${cursor.label}, array "${name}"`)),
      );
      // Where the boundary has cells with values of their own, those are the walls'. It may also have values alone.
      const has = (dimension: number): boolean =>
        sites === "cells" && dimension > 0 && hasValues(layers[dimension], joined(parts, count));
      const onWalls = lazy(() => has(top - 1));
      const inCells = lazy(() => has(top) || !onWalls());
      fields.set(name, (target) => dataIn[(target === "face" ? onWalls() : !inCells()) ? top - 1 : top]());
    }
  }
  return {
    contents: top > 0 ? counted(layers[top].sources.length, "cell") : counted(mesh.pointCount, "point"),
    fields,
  };
}

/** The components of a vector are called as in ParaView's CSV: "U:0", "U:1" and "U:2". */
async function readArrays(
  { arrays, piece }: Piece,
  section: string,
  [first, count]: readonly [number, number],
  found: Map<string, Part[]>,
  job: Job,
): Promise<void> {
  if (count === 0) return;
  for (const tag of childrenOf(childrenOf(piece, section).at(0), "DataArray")) {
    if (tag.attributes.get("type") === "String") continue;
    await job.checkpoint();
    const width = Math.max(1, Math.floor(Number(tag.attributes.get("NumberOfComponents"))) || 1);
    const all = await arrays.numbers(tag, width * count).catch((error: unknown) => {
      if (error instanceof HohlraumError) return error;
      throw error;
    });
    const add = (name: string, part: Part): unknown => found.set(name, [...(found.get(name) ?? []), part]);
    if (all instanceof HohlraumError) add(nameOf(tag), all);
    else {
      for (let component = 0; component < width; component++) {
        const values = new Float64Array(count).map((_, i) => all[width * i + component]);
        add(width === 1 ? nameOf(tag) : `${nameOf(tag)}:${component}`, { first, values });
      }
    }
  }
}

function joined(parts: readonly Part[], count: number): Float64Array {
  const all = new Float64Array(count).fill(NaN);
  for (const part of parts) {
    if (part instanceof HohlraumError) throw part;
    all.set(part.values, part.first);
  }
  return all;
}

const hasValues = ({ sources }: Layer, values: Float64Array): boolean =>
  sources.some((cell) => !Number.isNaN(values[cell]));

function placementsOf(points: Float64Array, layer: Layer, dimension: number): Record<Sites, () => Placement> {
  if (dimension === 0) {
    const scattered = lazy(() => ({ support: new Cloud(points), sources: range(points.length / 3) }));
    return { cells: scattered, points: scattered };
  }
  // Points that are no corner of these cells may hold anything, or lie anywhere.
  const compact = lazy(() => {
    const { start, corners } = cornersFrom(layer.corners);
    const numbers = new Int32Array(points.length / 3).fill(-1);
    const used: number[] = [];
    for (const corner of corners) if (numbers[corner] < 0) numbers[corner] = used.push(corner) - 1;
    const kept = new Float64Array(3 * used.length);
    used.forEach((point, i) => kept.set(pointAt(points, point), 3 * i));
    return { used, mesh: new DataCells(kept, { start, corners: corners.map((corner) => numbers[corner]) }, dimension) };
  });
  return {
    cells: lazy(() => ({ support: new CellSupport(compact().mesh, "cells"), sources: layer.sources })),
    points: lazy(() => ({ support: new CellSupport(compact().mesh, "points"), sources: compact().used })),
  };
}

function dataOf({ support, sources }: Placement, all: Float64Array, sites: Sites, place: string): FieldData {
  return {
    support,
    values: Float64Array.from(sources, (source) => all[source]),
    absentAxes: [],
    placeOf: (site) => `${place}, ${sites === "cells" ? "cell" : "point"} ${sources[site]}`,
  };
}
