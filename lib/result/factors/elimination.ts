// The exchange areas along every path, direct or by any number of diffuse reflections and scatterings.
//
// Begin with every element black, where the areas G are the direct ones, and let one element k after another reflect.
// That adds the paths by way of k, which may return to k any number of times. Their geometric series sums to
//
//     G_ij ← G_ij + G_ik G_kj / (S_k / ω_k − G_kk)
//
// This is Gauss–Jordan elimination, with a pivot for each element that reflects and none for those that are black.
import { addScaled, dot, range, scale } from "../../core/arrays.js";
import { HohlraumError } from "../../core/errors.js";
import { addOuterProducts } from "../../core/outer-products.js";
import { SymmetricMatrix } from "../../core/symmetric-matrix.js";
import { counted } from "../../core/words.js";
import type { Exchange } from "../../transport/exchange/exchange.js";
import { checkMatrixFits } from "../../transport/exchange/memory.js";

/** The work may be that for so many elements that all reflect: 3 × 10¹⁰ products, or some 15 seconds. */
const MOST_ELEMENTS = 4000;
/** Pivots are applied so many at a time, which spares passes through the matrix. */
const PANEL = 32;
const ALTERNATIVES = "ask for between(), table() or plot.landing(), which need no matrix";

/** `returned` holds each element's ω: the share of what it stops that leaves again diffusely. */
export function withAllReflections({ areas, stoppingAreas }: Exchange, returned: Float64Array): SymmetricMatrix {
  const reflectors = range(areas.order).filter((i) => returned[i] > 0);
  if (reflectors.length === 0) return areas;
  checkSize(areas.order, reflectors.length);
  const paths = new SymmetricMatrix(areas.order);
  paths.entries.set(areas.entries);

  // What leaves k is all absorbed somewhere: Σ_j G_kj kept_j = S_k. That gives the pivot without a subtraction.
  const kept = new Float64Array(areas.order).fill(1);
  for (let start = 0; start < reflectors.length; start += PANEL) {
    const pending: Float64Array[] = [];
    for (const k of reflectors.slice(start, start + PANEL)) {
      const row = paths.row(k);
      for (const earlier of pending) addScaled(row, earlier[k], earlier);
      kept[k] = 0;
      const pivot = (stoppingAreas[k] * (1 - returned[k])) / returned[k] + dot(row, kept);
      kept[k] = 1 - returned[k];
      scale(row, 1 / Math.sqrt(pivot));
      pending.push(row);
    }
    addOuterProducts(paths, pending);
  }
  return paths;
}

function checkSize(elements: number, reflectors: number): void {
  checkMatrixFits(elements, SymmetricMatrix.bytes(elements), ALTERNATIVES);
  const most = Math.floor(MOST_ELEMENTS ** 3 / elements ** 2);
  if (reflectors <= most) return;
  throw new HohlraumError(
    "too-large",
    `The matrices of total factors would take too long: of ${counted(elements, "element")}, the limit is ` +
      `${counted(most, "element")} that reflect or scatter, and there are ${counted(reflectors, "element")} that do. ` +
      `Use a coarser mesh, or ${ALTERNATIVES}.`,
  );
}
