// What a comparison has found for each method, and the same as a table.
import type { HohlraumError } from "../../core/errors.js";
import { tableOf, type Table } from "../../display/table.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Differences } from "../../result/differences.js";
import { warningCodes } from "../cases.js";
import type { Result } from "../result.js";

/** It has a result or a refusal. */
export interface Attempt {
  readonly label: string;
  readonly result?: Result;
  readonly quantities?: Readonly<Record<string, number>>;
  readonly refusal?: HohlraumError;
}

export interface Run extends Attempt {
  readonly differences?: Differences;
}

export interface Findings {
  readonly mesh: Mesh;
  readonly runs: readonly Run[];
  /** The labels of the reference that was asked for, and of the one that serves. */
  readonly asked: string;
  readonly reference: string | undefined;
}

const rounded = (value: number | undefined): number | undefined => value && Number(value.toPrecision(2));

const NUMBERS: Readonly<Record<string, (run: Run) => number | undefined>> = {
  traceSeconds: ({ result }) => rounded(result?.timing.trace),
  solveSeconds: ({ result }) => rounded(result?.timing.solve),
  iterations: ({ result }) => result?.convergence.iterations,
  wallFluxLargest: ({ differences }) => differences?.wallFlux.largest,
  wallFluxRms: ({ differences }) => differences?.wallFlux.rms,
  incidentRadiationLargest: ({ differences }) => differences?.incidentRadiation.largest,
  incidentRadiationRms: ({ differences }) => differences?.incidentRadiation.rms,
  heatRateLargest: ({ differences }) => differences?.heatRate.largest,
  imbalance: ({ result }) => rounded(result?.balance.imbalance),
};

export const OWN_COLUMNS: readonly string[] = ["label", ...Object.keys(NUMBERS), "warnings", "refused"];

export function comparisonTable(runs: readonly Run[]): Table {
  const numbers = (read: (run: Run) => number | undefined): number[] => runs.map((run) => read(run) ?? NaN);
  const names = new Set(runs.flatMap(({ quantities = {} }) => Object.keys(quantities)));
  return tableOf({
    label: runs.map(({ label }) => label),
    ...Object.fromEntries(Object.entries(NUMBERS).map(([name, read]) => [name, numbers(read)])),
    ...Object.fromEntries([...names].map((name) => [name, numbers(({ quantities }) => quantities?.[name])])),
    warnings: runs.map(({ result }) => (result ? warningCodes(result) : "")),
    refused: runs.map(({ refusal }) => refusal?.code ?? ""),
  });
}
