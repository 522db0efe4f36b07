import { lazy } from "../core/lazy.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Solution } from "../solve/steady.js";
import type { Gatherer } from "../transport/transport.js";
import { balanceSheet, type BalanceSheet } from "./balance.js";
import { cellFields, faceFields, type CellFields, type FaceFields } from "./fields.js";
import { Probes } from "./probes.js";

/** All that can be read from a solution. Most of it is found when first asked for. */
export interface Reading {
  readonly solution: Solution;
  readonly mesh: Mesh;
  readonly onFaces: FaceFields;
  readonly inCells: () => CellFields;
  readonly balance: () => BalanceSheet;
  readonly probes: () => Probes;
  /** The same for each variant of a solution that has noise; see solve/variants.ts. */
  readonly variants: readonly Reading[];
}

export function readSolution(solution: Solution, variants: readonly Solution[]): Reading {
  const gatherer = lazy(() =>
    solution.operator.gatherer(
      solution.state,
      variants.map(({ state }) => state),
      solution.irradiation,
    ),
  );
  const others = variants.map((variant, i) => readingOf(variant, () => gatherer().variants?.[i] ?? gatherer(), []));
  return readingOf(solution, gatherer, others);
}

function readingOf(solution: Solution, gatherer: () => Gatherer, variants: readonly Reading[]): Reading {
  const { problem } = solution;
  const onFaces = faceFields(solution);
  const inCells = lazy(() => cellFields(solution, gatherer));
  return {
    solution,
    mesh: problem.mesh,
    onFaces,
    inCells,
    balance: lazy(() => balanceSheet(problem.mesh, onFaces, inCells())),
    probes: lazy(() => new Probes(problem, gatherer(), onFaces.temperature)),
    variants,
  };
}
