// geometryFromCells(), and the checks of a caller's arrays.
import * as v from "valibot";
import { range } from "../core/arrays.js";
import { HohlraumError } from "../core/errors.js";
import { counted } from "../core/words.js";
import { shapeOfArrays } from "../formats/geometry/arrays.js";
import { metresIn, type LengthUnit } from "../formats/geometry/read.js";
import { SURROUNDINGS } from "../geometry/geometry.js";
import { checked, isList, optionsOf, show, wholeNumber } from "./checking.js";
import { ImportedGeometry } from "./imported-geometry.js";
import { UNIT } from "./read-geometry.js";
import { ownName } from "./steps/shapes.js";

/** A mesh as a flow solver holds it. All indices count from 0, and all arrays are copied. */
export interface CellArrays {
  /** A list of points `[x, y]` or `[x, y, z]`; or all their coordinates in a row, with `dimension`. */
  readonly points: ArrayLike<ArrayLike<number>> | ArrayLike<number>;
  /**
   * The corners of each cell, as indices of points; or all of them in a row, with `cornersPerCell` or `offsets`. In 2-D
   * a cell is a convex polygon. In 3-D it is a tetrahedron, pyramid, prism or hexahedron, with corners in VTK's order.
   */
  readonly cells: ArrayLike<ArrayLike<number>> | ArrayLike<number>;
  readonly dimension?: 2 | 3;
  readonly cornersPerCell?: number;
  /** The corners of cell i run from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets?: ArrayLike<number>;
  /** By name, the corners of each of a wall's faces. The rest of the boundary is the wall "unnamed". */
  readonly walls?: Readonly<Record<string, ArrayLike<ArrayLike<number>>>>;
  /** By name, the indices of a region's cells. The rest is the region "medium". */
  readonly regions?: Readonly<Record<string, ArrayLike<number>>>;
  /** The unit of the points, by name or in metres. Defaults to "m". */
  readonly unit?: LengthUnit | number;
}

const PLACE = "geometryFromCells()";

const listOf = (things: string) =>
  v.custom<ArrayLike<unknown>>((input) => isList(input) && input.length > 0, `a list of ${things}`);
const byName = (things: string) =>
  v.optional(
    v.pipe(
      v.custom<object>((input) => !isList(input), `an object with a list of ${things} for each name`),
      v.record(
        v.pipe(
          v.string(),
          v.check((name) => v.is(ownName, name), `a name other than "${SURROUNDINGS}"`),
        ),
        listOf(things),
        `an object with a list of ${things} for each name`,
      ),
    ),
    {},
  );

const ARRAYS = optionsOf({
  points: listOf("points"),
  cells: listOf("cells"),
  walls: byName("faces"),
  regions: byName("indices of cells"),
  dimension: v.optional(v.picklist([2, 3], "2 or 3")),
  cornersPerCell: v.optional(wholeNumber(3)),
  offsets: v.optional(listOf("offsets")),
  unit: UNIT,
});

type Given = v.InferOutput<typeof ARRAYS>;

/** A geometry that keeps the given cells, in their order. It is repaired like one from a file. Give it to `enclosure()`. */
export function geometryFromCells(arrays: CellArrays): ImportedGeometry {
  const given = checked(ARRAYS, arrays, PLACE);
  const { dimension, points } = pointsOf(given);
  const cells = cellListsOf(given).map((cell, i) => {
    const corners = indicesIn(cell, `cell ${i}`, "point", points.length);
    if (dimension === 2 ? corners.length >= 3 : [4, 5, 6, 8].includes(corners.length)) return corners;
    return refuse(
      `cell ${i} has ${counted(corners.length, "corner")}. Give ${dimension === 2 ? "3 or more" : "4, 5, 6 or 8, or points [x, y] for a 2-D mesh"}.`,
    );
  });
  const faces = Object.entries(given.walls).flatMap(([wall, list]) =>
    Array.from(list, (face, i) => {
      const place = `face ${i} of wall "${wall}"`;
      const corners = indicesIn(face, place, "point", points.length);
      if (dimension === 2 ? corners.length === 2 : corners.length >= 3) return { wall, place, corners };
      return refuse(`${place} has ${counted(corners.length, "corner")}. Give ${dimension === 2 ? "2" : "3 or 4"}.`);
    }),
  );
  const regions = regionsOf(given, cells.length);
  const scale = metresIn(given.unit ?? "m");
  return new ImportedGeometry(shapeOfArrays({ dimension, points, cells, faces, regions, scale }, PLACE));
}

function refuse(fault: string): never {
  throw new HohlraumError("invalid-geometry", `${PLACE}: ${fault}`);
}

const part = (list: ArrayLike<unknown>, from: number, to: number): unknown[] =>
  range(to - from).map((i) => list[from + i]);

function inRows(list: ArrayLike<unknown>, width: number, subject: string): unknown[] {
  if (list.length % width !== 0) refuse(`${subject} has ${list.length} numbers. Give a multiple of ${width}.`);
  return range(list.length / width).map((row) => part(list, width * row, width * (row + 1)));
}

function pointsOf(given: Given): { dimension: 2 | 3; points: ArrayLike<number>[] } {
  const first = given.points[0];
  const dimension =
    given.dimension ?? (isList(first) ? first.length : refuse("points is a flat list. Give dimension too."));
  if (dimension !== 2 && dimension !== 3)
    refuse(`point 0 has ${counted(dimension, "coordinate")}. Give 2 or 3, or use .slab() for one dimension.`);
  const rows = isList(first) ? Array.from(given.points) : inRows(given.points, dimension, "points");
  const isCoordinate = (value: unknown): boolean => typeof value === "number" && Math.abs(value) <= 1e15;
  const points = rows.map((point, i) =>
    isList(point) && point.length === dimension && Array.from(point).every(isCoordinate)
      ? (point as ArrayLike<number>)
      : refuse(`point ${i} is ${show(isList(point) ? Array.from(point) : point)}. Give ${dimension} finite numbers.`),
  );
  return { dimension, points };
}

function cellListsOf({ cells, cornersPerCell, offsets }: Given): unknown[] {
  const ways = Number(isList(cells[0])) + Number(cornersPerCell !== undefined) + Number(offsets !== undefined);
  if (ways !== 1) refuse("give cells as a list of lists, or as a flat list with either cornersPerCell or offsets.");
  if (cornersPerCell !== undefined) return inRows(cells, cornersPerCell, "cells");
  if (offsets === undefined) return Array.from(cells);
  const starts = indicesIn(offsets, "offsets", "offset", cells.length + 1);
  const fault = starts.findIndex((start, i) =>
    i === 0 ? start !== 0 : start <= starts[i - 1] || (i === starts.length - 1 && start !== cells.length),
  );
  if (fault >= 0 || starts.length < 2) {
    const at = Math.max(0, fault);
    refuse(`offsets[${at}] is ${starts[at]}. Give offsets that rise from 0 to the length of cells, ${cells.length}.`);
  }
  return starts.slice(1).map((end, cell) => part(cells, starts[cell], end));
}

function indicesIn(list: unknown, subject: string, noun: string, count: number): number[] {
  if (!isList(list)) refuse(`${subject} is ${show(list)}. Give a list of indices of ${noun}s.`);
  return Array.from(list, (entry) => {
    const index = typeof entry === "bigint" ? Number(entry) : entry;
    if (typeof index === "number" && Number.isInteger(index) && index >= 0 && index < count) return index;
    return refuse(`${subject} has the ${noun} ${show(entry)}. Give a whole number from 0 to ${count - 1}.`);
  });
}

function regionsOf({ regions }: Given, cells: number): (string | undefined)[] {
  const names = new Array<string | undefined>(cells);
  for (const [name, members] of Object.entries(regions)) {
    for (const cell of indicesIn(members, `region "${name}"`, "cell", cells)) {
      const other = names[cell] ?? name;
      if (other !== name) refuse(`cell ${cell} is in the regions "${other}" and "${name}". Keep it in one.`);
      names[cell] = name;
    }
  }
  return names;
}
