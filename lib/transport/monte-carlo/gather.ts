// What arrives at a single point, by rays of its own.
import { addScaled, dot } from "../../core/arrays.js";
import type { Point } from "../../geometry/vector.js";
import type { Gatherer } from "../transport.js";
import { chordOf } from "./estimate.js";
import { Viewpoints, type Effort, type Gathering } from "./viewpoints.js";

/** For one of the many cells of a transparent space. */
const IN_BULK: Effort = { rays: 1024, mostRays: 0 };

/** The most points whose values are remembered. */
const REMEMBERED = 200_000;

/** Each variant of the state gets its own sample of the gathering's noise too. All share a point's rays. */
export function rayGatherer(gathering: Gathering, state: Float64Array, variants: readonly Float64Array[]): Gatherer {
  const viewpoints = new Viewpoints(gathering);
  const [inSight, blind] = [true, false].map((isAimed) => elusiveShares(gathering, isAimed));
  const known = new Map<string, number[]>();
  const gather = (point: Point, face: number | undefined, effort: Effort): number[] => {
    const { replicates, isAimed } = viewpoints.factorsFrom(point, face, effort);
    const oneRay = (isAimed ? inSight : blind).map((share) => share / effort.rays);
    return arriving(replicates, state, variants, oneRay);
  };
  const valuesAt = (point: Point, face: number | undefined, effort: Effort): number[] => {
    const key = [...point, face, effort.rays].join();
    if (known.size === REMEMBERED) known.clear();
    const values = known.get(key) ?? gather(point, face, effort);
    known.set(key, values);
    return values;
  };
  const gathererOf = (index: number): Gatherer => ({
    inSpace: (point, isOneOfMany) => valuesAt(point, undefined, isOneOfMany ? IN_BULK : gathering)[index],
    onFace: (face, point) => valuesAt(point, face, gathering)[index],
  });
  return { ...gathererOf(0), variants: variants.map((_, variant) => gathererOf(1 + variant)) };
}

/** The share of a ray that each element takes at one meeting, if rays can miss it. Aimed rays miss no face in plain sight. */
function elusiveShares({ mesh, scene }: Gathering, isAimed: boolean): Float64Array {
  const { elements, mirror, turning, stopping } = scene;
  const isStraight = mirror.every((share) => share === 0) && turning.every((coefficient) => coefficient === 0);
  return new Float64Array(elements).map((_, element) => {
    const cell = element - mesh.faces.count;
    if (mesh.dimension === 1) return 0;
    if (cell < 0) return isStraight && isAimed ? 0 : 1 - mirror[element];
    return -Math.expm1(-stopping[cell] * chordOf(mesh, cell));
  });
}

/** What the state brings, and then each variant, given each replicate's factors from the point. */
function arriving(
  replicates: readonly Float64Array[],
  state: Float64Array,
  variants: readonly Float64Array[],
  oneRay: Float64Array,
): number[] {
  const factors = new Float64Array(state.length);
  for (const own of replicates) addScaled(factors, 1 / replicates.length, own);
  const value = dot(factors, state);
  // Replicates agree on an element that none of their rays has met. One more ray might have, so that is error too.
  const missed = factors.reduce(
    (most, factor, i) => (factor === 0 ? Math.max(most, oneRay[i] * Math.abs(state[i] - value)) : most),
    0,
  );
  const ownError = (sample: number): number =>
    (dot(replicates[sample], state) - value) / Math.sqrt(replicates.length - 1) + (sample % 2 ? missed : -missed);
  return [value, ...variants.map((variant, sample) => dot(factors, variant) + ownError(sample))];
}
