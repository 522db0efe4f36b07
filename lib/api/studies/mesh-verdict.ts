// Adds up the errors that a study of the mesh has found, and says what it doubts.
import { leastBy, sum } from "../../core/arrays.js";
import type { Warning } from "../../core/errors.js";
import { formatNumber, quoted } from "../../core/words.js";
import { extrapolate, type Extrapolation } from "../../result/richardson.js";
import type { Method } from "../../transport/transport.js";
import type { Model } from "../model.js";
import { geometryOf } from "../stages.js";
import { hasMedium, type Fineness } from "./meshes.js";
import { inheritedBy, ROUNDING, type Reading, type Verdict } from "./runner.js";

export type Level = Reading & Fineness;

/** An error that is not the mesh's, and what makes it smaller. */
export interface Noise {
  readonly source: string;
  readonly size: number;
  readonly remedy?: string;
}

/**
 * The share of a value by which the zonal method's polar angles may miss in a medium, which no setting changes. In a
 * plane it is the error of the fit in zonal/polar.ts. In a slab it is measured, for optical thicknesses from 0.01 up.
 * In space the tracks have every direction of their own.
 */
function polarErrorOf(model: Model, { name }: Method): number {
  const geometry = geometryOf(model);
  if (name !== "zonal" || geometry.dimension === 3 || !hasMedium(model, geometry)) return 0;
  return geometry.dimension === 1 ? 5e-6 : 3.4e-4;
}

const totalOf = (errors: readonly { size: number }[]): number => sum(errors.map(({ size }) => size));

/** `levels` run from the coarsest to the finest. */
export function judgeMeshes(model: Model, levels: readonly Level[], measured: readonly Noise[]): Verdict {
  const noisesOf = ({ value, standardError = 0 }: Level): Noise[] => [
    { source: "rounding", size: ROUNDING * Math.abs(value) },
    { source: "the rays' noise", size: 2 * standardError, remedy: "Give .trace() more rays." },
    ...measured,
  ];
  const [next, finest] = levels.slice(-2);
  const polar = { source: "the polar angles", size: polarErrorOf(model, finest.method) * Math.abs(finest.value) };
  const samples = levels.map((level) => ({ ...level, noise: totalOf(noisesOf(level)) }));
  const found = extrapolate(samples, polar.size);

  const noises = noisesOf(finest);
  const isDrowned = polar.size === 0 || Math.abs(finest.value - next.value) <= 2 * totalOf(noises);
  const culprit = isDrowned ? leastBy(noises, ({ size }) => -size) : polar;
  const parts = [{ source: "the mesh", size: found.error }, ...noises, polar];
  const shown = parts.filter(({ size }, i) => i === 0 || size > totalOf(parts) / 100);
  return {
    order: found.order,
    value: finest.value,
    extrapolated: found.limit,
    error: totalOf(parts),
    standardError: finest.standardError,
    warnings: [...doubtsOf(found, culprit), ...unrefinedWalls(model, next, finest), ...inheritedBy(levels)],
    scope: `The error is made of ${shown.map(({ source, size }) => `${formatNumber(size, 2)} from ${source}`).join(", ")}.`,
    levels,
    guide: { slope: -2 / finest.dimension, name: "second order" },
  };
}

function doubtsOf({ isSettled, fault }: Extrapolation, { source, remedy = "" }: Noise): Warning[] {
  if (!isSettled && !fault) return [];
  const message = isSettled
    ? `The change between the two finest meshes is lost in the error from ${source}, so no order shows and nothing ` +
      `is extrapolated. A finer mesh alone would gain little. ${remedy}`
    : `${fault}. Nothing is extrapolated, and the error is only a cautious guess. List finer meshes, or ` +
      "choose a quantity that is smooth in the mesh, such as a heat rate or a probe away from corners.";
  return [{ code: "inconclusive", message: message.trim() }];
}

/** A curve of this many chords or more, or a surface of as many each way, errs less by its faces than by being a polygon. */
const MANY_FACES = 36;

function unrefinedWalls(model: Model, next: Level, finest: Level): Warning[] {
  const { walls, dimension } = geometryOf(model);
  const names = finest.facesOfWalls.flatMap((count, wall) =>
    count < MANY_FACES ** (dimension - 1) && count === next.facesOfWalls[wall] ? [walls[wall].name] : [],
  );
  if (names.length === 0) return [];
  const fault = `The two finest meshes have as many faces on ${quoted(names)}, so the error there is not seen.`;
  return [{ code: "inconclusive", message: `${fault} Refine until faces are shorter than the edges that were drawn.` }];
}
