// Solves a problem by each method in turn, on one mesh and under one progress bar.
import { HohlraumError } from "../../core/errors.js";
import type { Job, Progress, Steps } from "../../core/job.js";
import { supervised } from "../../display/progress.js";
import type { Mesh } from "../../mesh/mesh.js";
import { differencesBetween, type Answer } from "../../result/differences.js";
import { measure, namingCase } from "../cases.js";
import type { Enclosure } from "../enclosure.js";
import { needsCells } from "../methods/choice.js";
import type { Model } from "../model.js";
import type { Result } from "../result.js";
import { checkComplete } from "../settings.js";
import { geometryOf, obtainMesh } from "../stages.js";
import { Work } from "../work.js";
import { planComparison, type CompareOptions } from "./options.js";
import { OWN_COLUMNS, type Attempt, type Findings, type Run } from "./rows.js";

/** @internal */
export async function runComparison(
  base: Model,
  input: unknown,
  build: (model: Model) => Enclosure,
): Promise<Findings> {
  const { candidates, reference, options } = planComparison(base, input);
  checkComplete(base, geometryOf(base));
  return supervised(options, async (job) => {
    const mesh = await obtainMesh(reference.model, new Work(job));
    const attempts: Attempt[] = [];
    for (const [index, { label, model }] of candidates.entries()) {
      await job.checkpoint("Comparing", index / candidates.length);
      if (mesh.cells.count === 0 && needsCells(model)) {
        attempts.push({ label, refusal: withoutCells(label) });
        continue;
      }
      // Traces are kept by their mesh. On a copy of it none is found, so each method is timed on all of its work.
      const enclosure = build({ ...model, sharedMesh: { ...mesh } });
      const onProgress = progressWithin(job, index, candidates.length);
      const outcome = await namingCase(`compare(), for "${label}"`, () =>
        attempt(enclosure, { ...options, onProgress }),
      );
      attempts.push({ label, ...outcome });
    }
    return job.run("Comparing", measured(attempts, reference.label, mesh, wallAreas(base, mesh)));
  });
}

/** The progress of one solve among `count`, as that of the whole. It never runs backward. */
function progressWithin(job: Job, index: number, count: number): (progress: Progress) => void {
  let done = 0;
  return ({ stage, fraction }) => {
    done = Math.max(done, stage === "Tracing" ? fraction / 2 : stage === "Solving" ? (1 + fraction) / 2 : 0);
    job.report({ stage: "Comparing", fraction: (index + done) / count });
  };
}

function withoutCells(label: string): HohlraumError {
  const remedy = `Give compare() the reference "${label}", whose mesh then serves all.`;
  return new HohlraumError(
    "unsupported",
    `This method needs cells, but the reference's mesh has only faces. ${remedy}`,
  );
}

const isRefusal = (error: unknown): error is HohlraumError =>
  error instanceof HohlraumError && (error.code === "unsupported" || error.code === "too-large");

async function attempt(enclosure: Enclosure, options: CompareOptions): Promise<Omit<Attempt, "label">> {
  const { tolerance, maxIterations, verbosity, log, signal, onProgress, quantities } = options;
  let result: Result;
  try {
    result = await enclosure.solve({ tolerance, maxIterations, verbosity, log, signal, onProgress });
  } catch (error) {
    if (isRefusal(error)) return { refusal: error };
    throw error;
  }
  return { result, quantities: quantities && measure(result, quantities, OWN_COLUMNS) };
}

/** If the reference has refused, the first method that answered takes its place. */
function* measured(attempts: readonly Attempt[], asked: string, mesh: Mesh, areas: Float64Array): Steps<Findings> {
  const answered = attempts.filter(({ result }) => result);
  const { label: reference, result: standard } = answered.find(({ label }) => label === asked) ?? answered.at(0) ?? {};
  const runs: Run[] = [];
  for (const each of attempts) {
    // In transparent space the incident radiation has yet to be gathered, which takes a while.
    yield 1;
    const answers = each.result && standard && ([answerOf(each.result), answerOf(standard)] as const);
    runs.push({ ...each, differences: answers && differencesBetween(...answers, areas, mesh.cells.size) });
  }
  return { mesh, runs, asked, reference };
}

function answerOf({ faces, cells, balance }: Result): Answer {
  return {
    wallFlux: faces.radiativeFlux,
    incidentFlux: faces.incidentFlux,
    incidentRadiation: cells.incidentRadiation,
    heatRates: Float64Array.from(balance.entries.filter(({ kind }) => kind === "wall").map(({ heatRate }) => heatRate)),
  };
}

/** A plane of symmetry is no wall, and must not dilute a mean over the walls. */
function wallAreas({ walls }: Model, { faces, geometry }: Mesh): Float64Array {
  const isSymmetry = geometry.walls.map(({ name }) => walls.get(name)?.condition?.kind === "symmetry");
  return faces.size.slice(0, faces.onWalls).map((area, face) => (isSymmetry[faces.wall[face]] ? 0 : area));
}
