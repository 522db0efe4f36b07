// The row of names in a table of points and values, and which of its columns are coordinates.
import { HohlraumError } from "../../core/errors.js";
import { quoted, suggest } from "../../core/words.js";
import { SEPARATORS, type Splitter } from "../csv-reading.js";
import { UNITS } from "../geometry/read.js";
import { parseNumber } from "../geometry/values.js";

export interface Header {
  /** Its index among the lines. */
  readonly line: number;
  readonly names: readonly string[];
  readonly separator: string;
  /** The column of x, y and z, or −1. */
  readonly axes: readonly number[];
}

/** Stands for any run of white space. */
const SPACES = " ";

/** Titles and comments may stand above the names. */
const LINES_SEARCHED = 100;

const UNIT = /\s*[[(]\s*([^\])]*?)\s*[\])]$/;

/** As ParaView, Fluent, CFX, STAR-CCM+ and Tecplot call a coordinate. */
const AXES = ["x", "y", "z"].map(
  (letter, axis) =>
    new RegExp(`^(${letter}([-_ ]?coord(inate)?)?|coordinate[-_ ]?${letter}|(points|cell ?centers)[:_ ]${axis})$`, "i"),
);

export function cellsOf(line: string, separator: string, split: Splitter): string[] {
  const tidy = separator === SPACES ? line.trim().replace(/\s+/g, SPACES) : line;
  return (tidy.includes('"') ? split(tidy, separator) : tidy.split(separator)).map((cell) => cell.trim());
}

/** `wanted` has the names of the coordinates, where the user has given them. */
export function findHeader(
  lines: readonly string[],
  wanted: readonly string[] | undefined,
  split: Splitter,
  label: string,
): Header {
  const axesIn = (names: readonly string[]): number[] =>
    AXES.map((pattern, axis) =>
      names.findIndex((name) => (wanted ? name === wanted[axis] : pattern.test(name.replace(UNIT, "")))),
    );
  const candidates = lines
    .slice(0, LINES_SEARCHED)
    .flatMap((text, line) =>
      [...SEPARATORS, SPACES].map((separator): Header => {
        const names = cellsOf(text.replace(/^\s*[#%]/, ""), separator, split);
        while (names.at(-1) === "") names.pop();
        return { line, names, separator, axes: axesIn(names) };
      }),
    )
    .filter(({ names }) => names.length > 1);
  // A title may mention "x" too, so the names are the last such line without a number, split by the first separator that serves.
  const placed = candidates.filter(({ axes }) => axes.some((column) => column >= 0));
  const last = placed.findLast(({ names }) => names.every((name) => Number.isNaN(parseNumber(name)))) ?? placed.at(0);
  const header = placed.find(({ line }) => line === last?.line) ?? candidates.at(0);
  if (!header)
    throw new HohlraumError(
      "file",
      `${label} is neither a VTU file nor a table with a row of names. Export it as one of them.`,
    );

  const { line, names, axes } = header;
  const missing = wanted?.find((_, axis) => axes[axis] < 0);
  if (missing !== undefined)
    throw new HohlraumError(
      "unknown-name",
      `${label}, row ${line + 1}: there is no column "${missing}". ${suggest(missing, names)}`,
    );
  const twice = names.find((name, column) => name !== "" && names.indexOf(name) < column);
  const refuse = (fault: string): never => {
    throw new HohlraumError("file", `${label}, row ${line + 1}: ${fault}`);
  };
  if (placed.length === 0)
    refuse(`none of ${quoted(names)} is called x, y or z. Add a row of names, or give the option coordinates.`);
  if (twice !== undefined) refuse(`two columns are called "${twice}". Rename one.`);
  return header;
}

/** Metres in the unit of a coordinate: that which its name states, as in "x [mm]", or else the one that is `given`. */
export function scaleOf(name: string, given: number | undefined, label: string): number {
  const stated = UNIT.exec(name)?.[1].replace(/[µμ]/, "u");
  if (stated === undefined) return given ?? 1;
  const own = Object.hasOwn(UNITS, stated) ? UNITS[stated as keyof typeof UNITS] : undefined;
  const scale = own ?? given;
  if (scale !== undefined && scale === (given ?? scale)) return scale;
  const fault =
    own === undefined ? "which is not known. Give the option unit" : `but unit is ${String(given)} m. Leave unit out`;
  throw new HohlraumError("invalid-option", `${label}: the column "${name}" is in ${stated}, ${fault}.`);
}
