// Which cell needs which names, where each name comes from, and what keeps a cell from running at all.
import type { Import } from "../cells/compile.js";
import type { ErrorReport } from "../format.js";
import type { PreparedCell } from "./messages.js";

/** An imported name does not wait for its cell, and any number of cells may import it alike. */
export interface Origin {
  readonly cell: PreparedCell;
  readonly imported?: Omit<Import, "line">;
}

export interface CellPlan {
  readonly cell: PreparedCell;
  /** The names that it takes from other cells. */
  readonly inputs: readonly string[];
  readonly fault?: ErrorReport;
}

export interface Plan {
  readonly cells: readonly CellPlan[];
  readonly origins: ReadonlyMap<string, Origin>;
}

export function planGraph(cells: readonly PreparedCell[]): Plan {
  const claims = new Map<string, Origin[]>();
  for (const [name, origin] of cells.flatMap(namesOf)) claims.set(name, [...(claims.get(name) ?? []), origin]);
  // Of a name that is defined twice, no meaning may reach other cells. One that is not imported fails with its cell.
  const origins = new Map([...claims].map(([name, all]) => [name, isContested(all) ? { cell: all[0].cell } : all[0]]));
  const planOf = (cell: PreparedCell): CellPlan => {
    const fault = cell.fault ?? stopped(cell) ?? twice(cell, claims) ?? assigned(cell, origins) ?? cycle(cell, origins);
    return fault ? { cell, inputs: [], fault } : { cell, inputs: inputsOf(cell, origins) };
  };
  return { cells: cells.map(planOf), origins };
}

function namesOf(cell: PreparedCell): [string, Origin][] {
  const { declares = [], imports = [] } = cell.compiled ?? {};
  return [
    ...declares.map((name): [string, Origin] => [name, { cell }]),
    ...imports.flatMap(({ specifier, bindings }) =>
      bindings.map((binding): [string, Origin] => [
        binding.local,
        { cell, imported: { specifier, bindings: [{ ...binding, used: false }] } },
      ]),
    ),
  ];
}

const inputsOf = (cell: PreparedCell, origins: Plan["origins"]): string[] =>
  cell.compiled?.uses.filter((name) => origins.has(name)) ?? [];

/** Origins with the same key give a name the same meaning. */
export const keyOfOrigin = ({ cell, imported }: Origin): string =>
  JSON.stringify(imported ?? cell.id).replace('"specifier":"node:', '"specifier":"');

const isContested = (claims: readonly Origin[]): boolean => new Set(claims.map(keyOfOrigin)).size > 1;

const report = (ename: string, evalue: string): ErrorReport => ({ ename, evalue, traceback: [`${ename}: ${evalue}`] });

function stopped({ isStopped }: PreparedCell): ErrorReport | undefined {
  return isStopped ? report("Stopped", "Run the cell again to go on.") : undefined;
}

function twice(cell: PreparedCell, claims: ReadonlyMap<string, Origin[]>): ErrorReport | undefined {
  for (const [name] of namesOf(cell)) {
    const rivals = claims.get(name) ?? [];
    if (!isContested(rivals)) continue;
    const numbers = new Intl.ListFormat("en").format(rivals.map((rival) => String(rival.cell.number)));
    const remedy = "In a reactive page each name has one cell. Rename one, or put its code in { braces }.";
    return report("NameError", `"${name}" is defined more than once, in cells ${numbers}. ${remedy}`);
  }
  return undefined;
}

function assigned(cell: PreparedCell, origins: Plan["origins"]): ErrorReport | undefined {
  const name = cell.compiled?.assigns.find((each) => origins.has(each));
  if (name === undefined) return undefined;
  const fault = `"${name}" belongs to cell ${origins.get(name)?.cell.number ?? ""}, and only that cell may assign to it.`;
  return report("NameError", `${fault} Give the new value a name of its own.`);
}

/** A search, breadth first, for the shortest way from a cell back to itself. */
function cycle(start: PreparedCell, origins: Plan["origins"]): ErrorReport | undefined {
  const ways = new Map<PreparedCell, string[]>([[start, []]]);
  for (const [cell, way] of ways) {
    for (const name of inputsOf(cell, origins)) {
      const origin = origins.get(name);
      if (!origin || origin.imported) continue;
      const further = [...way, `"${name}" from cell ${origin.cell.number}`];
      if (origin.cell === start) {
        const fault = `Circular definition: this cell needs ${further.join(", which needs ")}.`;
        return report("CycleError", `${fault} Break the cycle, or join its cells into one.`);
      }
      if (!ways.has(origin.cell)) ways.set(origin.cell, further);
    }
  }
  return undefined;
}
