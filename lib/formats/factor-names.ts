// The five files of a set of exchange factors share a stem, and differ in what comes before it:
// surface-to-gas_441-cells-84-faces_extinction-1_2000000-rays_5d0c81e7.csv
import { basename, dirname, join, namesInFolder } from "#files";
import { extent } from "../core/arrays.js";
import { HohlraumError } from "../core/errors.js";
import { formatNumber, quoted } from "../core/words.js";
import type { FactorSettings } from "./factor-settings.js";

export const PARTS = ["surface", "gas"] as const;
export type Part = (typeof PARTS)[number];

/** One of the four matrices. */
export interface Block {
  readonly name: string;
  readonly from: Part;
  readonly to: Part;
}

export const BLOCKS: readonly Block[] = [
  { name: "surface-to-surface", from: "surface", to: "surface" },
  { name: "surface-to-gas", from: "surface", to: "gas" },
  { name: "gas-to-surface", from: "gas", to: "surface" },
  { name: "gas-to-gas", from: "gas", to: "gas" },
];

/** The path of the "settings", or of a block by its name. */
export type PathOf = (role: string) => string;

const FILE_NAME = /^(?<role>settings|(?:surface|gas)-to-(?:surface|gas))_(?<stem>.+)\.(?:json|csv|tsv|txt)$/i;

const nameOf = (role: string, stem: string): string => `${role}_${stem}.${role === "settings" ? "json" : "csv"}`;

export function pathsToSave(folder: string, { mesh, gas, method, kind, id }: FactorSettings): PathOf {
  const extinctions = extent(gas.map(({ extinction = 0 }) => extinction)).map((value) => formatNumber(value, 4));
  const stem = [
    `${mesh.cells}-cells-${mesh.faces}-faces`,
    gas.length > 0 ? `extinction-${[...new Set(extinctions)].join("-to-")}` : "transparent",
    "rays" in method.settings ? `${method.settings.rays}-rays` : method.name,
    ...(kind === "raw" ? [kind] : []),
    id,
  ].join("_");
  return (role) => join(folder, nameOf(role, stem));
}

/** The set that a file belongs to, or the only one in a folder. */
export async function pathsToRead(path: string): Promise<PathOf> {
  const names = await namesInFolder(path);
  if (names) return pathsInFolder(path, onlyStem(path, names), names);

  const given = FILE_NAME.exec(basename(path))?.groups;
  if (!given) {
    const remedy = 'Give a file that factors.save() wrote, under its own name, such as "settings_….json".';
    throw new HohlraumError("file", `"${path}" is not named as a file of exchange factors is. ${remedy}`);
  }
  const others = pathsInFolder(dirname(path), given.stem, (await namesInFolder(dirname(path))) ?? []);
  return (role) => (role === given.role.toLowerCase() ? path : others(role));
}

function onlyStem(folder: string, names: readonly string[]): string {
  const stems = [...new Set(names.flatMap((name) => FILE_NAME.exec(name)?.groups?.stem ?? []))].sort();
  if (stems.length === 1) return stems[0];
  const message =
    stems.length === 0
      ? "holds no exchange factors. Give the folder that factors.save() wrote to."
      : `holds files of ${stems.length} sets of factors: ${quoted(stems)}. Give the path of a file of the set that you mean.`;
  throw new HohlraumError("file", `The folder "${folder}" ${message}`);
}

function pathsInFolder(folder: string, stem: string, names: readonly string[]): PathOf {
  return (role) => {
    const name = nameOf(role, stem);
    if (names.includes(name)) return join(folder, name);
    const remedy = "Keep the five files of a set together, under their own names. If saving was cut short, save again.";
    throw new HohlraumError("file", `"${join(folder, name)}" is missing. ${remedy}`);
  };
}
