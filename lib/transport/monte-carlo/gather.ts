// What arrives at a single point, by rays of its own.
import { addScaled, dot } from "../../core/arrays.js";
import type { Point } from "../../geometry/vector.js";
import type { Gatherer } from "../transport.js";
import { Viewpoints, type Gathering } from "./viewpoints.js";

/** The rays for one of the many cells of a transparent space. */
const RAYS_IN_BULK = 1024;

/** The most points whose values are remembered. */
const REMEMBERED = 200_000;

/** Each variant of the state gets its own sample of the gathering's noise too. All share a point's rays. */
export function rayGatherer(gathering: Gathering, state: Float64Array, variants: readonly Float64Array[]): Gatherer {
  const viewpoints = new Viewpoints(gathering);
  const elusive = elusiveShares(gathering);
  const known = new Map<string, number[]>();
  const valuesAt = (point: Point, face: number | undefined, rays: number): number[] => {
    const key = [...point, face, rays].join();
    if (known.size === REMEMBERED) known.clear();
    const values =
      known.get(key) ??
      arriving(
        viewpoints.factorsFrom(point, face, rays),
        state,
        variants,
        elusive.map((share) => share / rays),
      );
    known.set(key, values);
    return values;
  };
  const gathererOf = (index: number): Gatherer => ({
    inSpace: (point, isOneOfMany) => valuesAt(point, undefined, isOneOfMany ? RAYS_IN_BULK : gathering.rays)[index],
    onFace: (face, point) => valuesAt(point, face, gathering.rays)[index],
  });
  return { ...gathererOf(0), variants: variants.map((_, variant) => gathererOf(1 + variant)) };
}

/** The share of a ray that each element takes at one meeting, if rays can miss it. In plain sight no face is missed. */
function elusiveShares({ mesh: { faces, cells, dimension }, scene }: Gathering): Float64Array {
  const { elements, mirror, turning, stopping } = scene;
  const isStraight = mirror.every((share) => share === 0) && turning.every((coefficient) => coefficient === 0);
  return new Float64Array(elements).map((_, element) => {
    const cell = element - faces.count;
    if (dimension === 1) return 0;
    if (cell < 0) return isStraight ? 0 : 1 - mirror[element];
    return -Math.expm1(-stopping[cell] * Math.sqrt(cells.size[cell]));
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
