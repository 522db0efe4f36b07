// What a reader finds in a file, before anything is repaired. It grows with what is there, never by what a header says.
import { HohlraumError, type ErrorCode } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { isSpace, type Cursor } from "./cursor.js";
import { decodeText } from "./values.js";

/** A line, a polygon, or a cell with its corners in VTK's order. */
export interface Element {
  corners: number[];
  /** The groups that it belongs to. */
  names: readonly string[];
  /** Where it is in the file: see {@link RawMesh.placeOf}. */
  readonly at: number;
}

export type Dimension = 1 | 2 | 3;

export const NO_NAMES: readonly string[] = [];

/** Beyond this, the cube of a length could overflow. */
const FARTHEST = 1e30;

export class RawMesh {
  /** x, y and z for each. */
  readonly points: number[] = [];
  readonly elements: Readonly<Record<Dimension, Element[]>> = { 1: [], 2: [], 3: [] };
  readonly notes: string[] = [];
  /** By name, where the format has them. */
  readonly emissivities = new Map<string, number>();
  /** Whether polygons that all lie at one z are the cells of a 2-D mesh, and not a plate in space. */
  isPlaneIfFlat = false;
  /** How many elements have had the nodes between their corners left out. */
  curved = 0;
  placeOf: (at: number) => string;
  readonly #cursor: Cursor;

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
    this.placeOf = (at) => cursor.placeOf(at);
  }

  get pointCount(): number {
    return this.points.length / 3;
  }

  /** Gives its index. */
  addPoint(x: number, y: number, z: number): number {
    if (!(Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) < FARTHEST)) {
      this.#cursor.fail(`a point lies at (${x}, ${y}, ${z}), which is no usable position.`);
    }
    this.#cursor.within(LIMITS.importedPoints, this.pointCount + 1, "point");
    return this.points.push(x, y, z) / 3 - 1;
  }

  add(dimension: Dimension, corners: number[], names: readonly string[], at: number): void {
    this.#cursor.within(LIMITS.cells, this.elements[dimension].length + 1, "element", at);
    this.#cursor.within(LIMITS.faceCorners, corners.length, "corner", at);
    this.elements[dimension].push({ corners, names, at });
  }

  refuse({ at }: Pick<Element, "at">, fault: string, code: ErrorCode = "invalid-geometry"): never {
    throw new HohlraumError(code, `${this.placeOf(at)}: ${fault}`);
  }

  /** In a format that does not mark its end, this is the only sign of a cut in the middle of a number. */
  noteUnfinishedLine(): void {
    const { bytes } = this.#cursor;
    const end = bytes.subarray(bytes.findLastIndex((byte) => !isSpace(byte)));
    if (/[\r\n]/.test(decodeText(end))) return;
    this.notes.push("The last line has no line end. If the file was cut off there, some of the geometry is missing.");
  }
}

/** The name of a group that has only a number. Whether it is a wall or a region shows once the dimension is known. */
export const numbered = (number: number): string => `\0${number}`;

export const finalName = (name: string, kind: "wall" | "region"): string => name.replace(/^\0/, `${kind} `);
