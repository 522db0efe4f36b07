// Solves the levels of a study under one progress bar, and reads the quantity from each.
import { HohlraumError, type Warning } from "../../core/errors.js";
import type { Job, Progress } from "../../core/job.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Method } from "../../transport/transport.js";
import { show } from "../checking.js";
import type { Enclosure } from "../enclosure.js";
import type { Model } from "../model.js";
import type { Result } from "../result.js";
import { obtainMesh } from "../stages.js";
import { Work } from "../work.js";
import type { StudyOptions } from "./options.js";

/** What is kept of one solve. The result itself is let go, with its mesh and its trace. */
export interface Reading {
  readonly value: number;
  /** Undefined for a deterministic method. */
  readonly standardError: number | undefined;
  readonly seconds: number;
  readonly method: Method;
  readonly warnings: readonly Warning[];
}

/** What a study has found. */
export interface Verdict {
  readonly order: number | undefined;
  readonly value: number;
  readonly extrapolated: number;
  readonly error: number;
  readonly standardError: number | undefined;
  readonly warnings: readonly Warning[];
  /** What the error is made of, and what it leaves out. */
  readonly scope: string;
  /** From the coarsest to the finest, each with the counts that name it. The first count is the one that was refined. */
  readonly levels: readonly (Reading & { readonly counts: Readonly<Record<string, number>> })[];
  /** The slope of the error against that count, on log axes, to compare with. */
  readonly guide: { readonly slope: number; readonly name: string };
}

/** Values closer than this share of their size differ by rounding. */
export const ROUNDING = 1e-13;

export class Runner {
  readonly options: StudyOptions;
  readonly #build: (model: Model) => Enclosure;
  readonly #job: Job;
  #done = 0;

  constructor(options: StudyOptions, build: (model: Model) => Enclosure, job: Job) {
    this.options = options;
    this.#build = build;
    this.#job = job;
  }

  meshOf(model: Model): Promise<Mesh> {
    return obtainMesh(model, new Work(this.#job));
  }

  /** `level` completes "at …", and `share` is its part of the whole study's work. */
  async read(model: Model, level: string, share: number, tolerance = this.options.tolerance): Promise<Reading> {
    const { quantity, maxIterations, verbosity, log, signal } = this.options;
    const [start, startTime] = [this.#done, performance.now()];
    const onProgress = ({ stage, fraction }: Progress): void => {
      const own = stage === "Tracing" ? fraction / 2 : stage === "Solving" ? (1 + fraction) / 2 : 0;
      this.#done = Math.min(1, Math.max(this.#done, start + share * own));
      this.#job.report({ stage: "Studying", fraction: this.#done });
    };
    await this.#job.checkpoint("Studying", start);
    const result = await this.#build(model)
      .solve({ tolerance, maxIterations, verbosity, log, signal, onProgress })
      .catch((error: unknown) => {
        if (!(error instanceof HohlraumError) || error.code === "interrupted") throw error;
        throw new HohlraumError(error.code, `.study(), at ${level}: ${error.message}`, { cause: error });
      });
    const measure = (solved: Result): number => valueOf(quantity, solved, level);
    const [value, standardError] = [measure(result), result.standardErrorOf(measure)];
    this.#done = Math.min(1, start + share);
    const seconds = (performance.now() - startTime) / 1000;
    return { value, standardError, seconds, method: result.method, warnings: result.warnings };
  }
}

function valueOf(quantity: (result: Result) => unknown, result: Result, level: string): number {
  let value: unknown;
  try {
    value = quantity(result);
  } catch (cause) {
    const code = cause instanceof HohlraumError ? cause.code : "invalid-option";
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new HohlraumError(code, `.study(), at ${level}: quantity failed. ${reason}`, { cause });
  }
  if (typeof value === "number" && Number.isFinite(value)) return value;
  const fault = `quantity must return a finite number, but got ${value instanceof Promise ? "a promise" : show(value)}`;
  const example = "(result) => result.at(point).temperature";
  throw new HohlraumError("invalid-option", `.study(), at ${level}: ${fault}. Write it as ${example}.`);
}

/** Each level gets a seed of its own. The stride is large, so that studies with neighbouring seeds share none either. */
export function withOwnRays(model: Model, rays: number, level: number): Model {
  const { seed = 1, sampling, threads } = model.trace ?? {};
  return {
    ...model,
    addedRays: [],
    trace: { method: "monte-carlo", rays, seed: (seed + level * 0x9e3779b1) % 2 ** 32, sampling, threads },
  };
}

/** Coarse levels are meant to be too coarse. Only the finest's warnings count, and any solve that did not finish. */
export function inheritedBy(levels: readonly Reading[]): readonly Warning[] {
  const isUnfinished = ({ code }: Warning): boolean => code === "not-converged";
  const { warnings } = levels[levels.length - 1];
  const unfinished = levels.flatMap((level) => level.warnings.filter(isUnfinished));
  return [...unfinished.slice(-1), ...warnings.filter((warning) => !isUnfinished(warning))];
}
