// What sharing costs, from a few cells and faces that also keep whole rays of their own.
import { range } from "../../core/arrays.js";
import type { Warning } from "../../core/errors.js";
import { formatNumber } from "../../core/words.js";
import type { Mesh } from "../../mesh/mesh.js";
import { relativeSpread } from "../spread.js";
import { fanOf } from "./fan.js";
import { castersOf, evenSample, sceneOf, type StoredRayPlan } from "./plan.js";
import { storePart, type Band } from "./store.js";

const CONTROLS = 48;

/** The error in the root mean square that is worth a warning, in a slab, a plane and space. */
const WIDEST = [0.005, 0.005, 0.01];

/** Gives a function that compares what arrives by shared rays with what the controls find. */
export function controlOf(mesh: Mesh, plan: StoredRayPlan): (band: Band, shared: Float64Array) => Warning[] {
  const store = storePart.create(sceneOf(mesh, fanOf(mesh.dimension, plan.polar, plan.azimuthal), plan.mirrorFaces));
  const casts = castersOf(mesh, plan);
  const casting = range(casts.length).filter((element) => casts[element]);
  const elements = evenSample(casting.length, CONTROLS).map((i) => casting[i]);
  for (const element of elements) store({ cast: Int32Array.of(element) });

  return (band, shared) => {
    const means = store({ evaluate: range(elements.length), bands: [band] }) as Float64Array[];
    const whole = Float64Array.from(means, ([mean]) => mean);
    const change = whole.map((mean, i) => shared[elements[i]] - mean);
    const error = relativeSpread(
      whole.map(() => 1),
      whole,
      change,
    );
    if (!(error > WIDEST[mesh.dimension - 1])) return [];
    const message =
      `Sharing shifts the rays sideways, which changes what arrives at cells and faces by ${formatNumber(100 * error, 2)} % ` +
      "in the root mean square. Use fewer parts or a finer mesh, or leave out sharing.";
    return [{ code: "ray-effects", message }];
  };
}
