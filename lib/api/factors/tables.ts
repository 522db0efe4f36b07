// Factors as Arquero tables.
import { tableOf, tableOfRows, type Columns, type Table } from "../../display/table.js";
import type { Mesh } from "../../mesh/mesh.js";
import { placeInExchange, type MeshElement } from "../../result/elements.js";
import type { Part } from "../../result/factors/parts.js";
import type { Block } from "./matrix.js";

/** A row for each element. A side is listed only where a wall has two, and only the coordinates that the mesh has. */
export function elementColumns({ dimension, geometry }: Mesh, elements: readonly MeshElement[]): Columns {
  const numbers = (key: "index" | "x" | "y" | "z" | "size"): Float64Array =>
    Float64Array.from(elements, (each) => each[key] ?? 0);
  const hasSides = geometry.walls.some(({ twoSided }) => twoSided) && elements.some(({ side }) => side);
  return {
    name: elements.map(({ name }) => name),
    ...(hasSides && { side: elements.map(({ side = "" }) => side) }),
    index: numbers("index"),
    x: numbers("x"),
    ...(dimension > 1 && { y: numbers("y") }),
    ...(dimension > 2 && { z: numbers("z") }),
    size: numbers("size"),
  };
}

/** A row for each of a block's factors, which are given row after row. */
export function longTable({ mesh, factors, rows, columns }: Block, factor: Float64Array, errors?: Float64Array): Table {
  const rowOf = (entry: number): number => Math.floor(entry / columns.length);
  const describe = (end: string, elements: readonly MeshElement[], elementOf: (entry: number) => number): Columns => {
    const pairs = Object.entries(elementColumns(mesh, elements)).map(([key, values]) => {
      const name = key === "name" ? end : end + key[0].toUpperCase() + key.slice(1);
      const repeated = Array.isArray(values)
        ? Array.from(factor, (_, entry) => values[elementOf(entry)])
        : factor.map((_, entry) => values[elementOf(entry)]);
      return [name, repeated] as const;
    });
    return Object.fromEntries(pairs);
  };
  const weights = rows.map((element) => factors.weights[placeInExchange(mesh, element)]);
  return tableOf({
    ...describe("from", rows, rowOf),
    ...describe("to", columns, (entry) => entry % columns.length),
    factor,
    exchangeArea: factor.map((share, entry) => weights[rowOf(entry)] * share),
    ...(errors && { standardError: errors }),
  });
}

/** What the tables of sums ask of a pair of parts. */
export type PairValues = Record<"between" | "exchangeArea" | "standardError", (from: Part, to: Part) => number>;

export function longSums(sources: readonly Part[], targets: readonly Part[], values: PairValues): Table {
  const labelOf = labeller(targets);
  // The work is done once for each target, so they take turns.
  const byTarget = targets.map((to) =>
    sources.map((from) => ({
      from: labelOf(from),
      to: labelOf(to),
      factor: values.between(from, to),
      exchangeArea: values.exchangeArea(from, to),
      standardError: values.standardError(from, to),
    })),
  );
  const rows = sources.flatMap((_, source) => byTarget.map((column) => column[source]));
  return tableOfRows(rows, ["from", "to", "factor", "exchangeArea", "standardError"]);
}

export function wideSums(sources: readonly Part[], targets: readonly Part[], values: PairValues): Table {
  const labelOf = labeller(targets, "from");
  const columns = targets.map((to) => [labelOf(to), sources.map((from) => values.between(from, to))] as const);
  // An object puts names such as "1" first, so the order is given apart.
  return tableOf({ from: sources.map(labelOf), ...Object.fromEntries(columns) }).select("from", targets.map(labelOf));
}

/** A part goes by its name, with its kind if that name is taken twice. */
function labeller(parts: readonly Part[], ...taken: string[]): (part: Part) => string {
  const uses = new Map<string, number>();
  for (const name of [...taken, ...parts.map((part) => part.name)]) uses.set(name, (uses.get(name) ?? 0) + 1);
  return ({ name, kind }) => (uses.get(name) === 1 ? name : `${name} (${kind})`);
}
