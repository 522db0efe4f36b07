// Follows one distribution of power through all its diffuse reflections and scatterings.
//
// An element that first stops the power P_i sends out again the radiosity J_i, where S_i J_i = ω_i (P_i + Σ X_ij J_j).
// Among the elements with ω > 0 that is a symmetric system. It is written in differences,
//
//     loss_i J_i + Σ_j X_ij (J_i − J_j) = P_i
//
// so that the small losses of polished walls are not left as the difference of two large numbers.
import { range } from "../../core/arrays.js";
import { conjugateGradients } from "../../core/conjugate-gradients.js";
import { HohlraumError } from "../../core/errors.js";
import { finish } from "../../core/job.js";
import { SymmetricMatrix } from "../../core/symmetric-matrix.js";
import type { Exchange } from "../../transport/exchange/exchange.js";

const TOLERANCE = 1e-13;

/** From the power that each element first stops, to the radiosity that it returns. `returned` holds each one's ω. */
export function reflectionSolver(
  { areas, stoppingAreas }: Exchange,
  returned: Float64Array,
): (stopped: Float64Array) => Float64Array {
  const reflectors = range(areas.order).filter((i) => returned[i] > 0);
  if (reflectors.length === 0) return () => new Float64Array(areas.order);
  const ofReflectors = (value: (element: number) => number): Float64Array => Float64Array.from(reflectors, value);

  const among = reflectors.length === areas.order ? areas : restricted(areas, reflectors);
  const toBlack = areas.times(returned.map((share) => Number(share === 0)));
  const losses = ofReflectors((i) => (stoppingAreas[i] * (1 - returned[i])) / returned[i] + toBlack[i]);
  const system = {
    multiply: (vector: Float64Array) => among.timesDifferences(vector).map((gain, k) => losses[k] * vector[k] - gain),
    diagonal: ofReflectors((i) => stoppingAreas[i] / returned[i] - areas.get(i, i)),
  };
  // Without rounding, it would end within as many iterations as there are unknowns.
  const limits = { tolerance: TOLERANCE, maxIterations: 100 + 4 * reflectors.length };

  return (stopped) => {
    const rightSide = ofReflectors((i) => stopped[i]);
    const { solution, isConverged } = finish(conjugateGradients(system, rightSide, limits));
    if (!isConverged) refuseEndless();
    const radiosities = new Float64Array(areas.order);
    reflectors.forEach((element, k) => (radiosities[element] = Math.max(0, solution[k])));
    return radiosities;
  };
}

function restricted(matrix: SymmetricMatrix, kept: readonly number[]): SymmetricMatrix {
  const part = new SymmetricMatrix(kept.length);
  for (let row = 0; row < kept.length; row++) {
    for (let column = 0; column <= row; column++) part.add(row, column, matrix.get(kept[row], kept[column]));
  }
  return part;
}

function refuseEndless(): never {
  const fault = "So little is absorbed that the total factors are lost in rounding.";
  throw new HohlraumError("no-solution", `${fault} Raise the emissivities or absorptivities, or the absorption.`);
}
