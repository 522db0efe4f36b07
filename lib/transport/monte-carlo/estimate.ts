// From tallies to an exchange that obeys reciprocity and conserves energy.
//
// Rays from i and rays from j each give an estimate of S_i F_ij = S_j F_ji. The two are averaged by the inverse of
// their variances. Those are foreseen, not measured: weights that depended on the scores would bias the mean.
import { range } from "../../core/arrays.js";
import { portion, type Steps } from "../../core/job.js";
import { SymmetricMatrix } from "../../core/symmetric-matrix.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Exchange } from "../exchange/exchange.js";
import { addEstimates, conserve } from "../exchange/smoothing.js";
import { stoppedShares, stoppingAreas, type Optics } from "../optics.js";
import { Noise } from "./noise.js";
import type { Sampling } from "./scene.js";
import type { Tallies } from "./tallies.js";

/** Half of a row lies down a column of the packed matrix. In square blocks, neighbouring rows share their visits to memory. */
const BLOCK = 64;

export function* estimateExchange(mesh: Mesh, optics: Optics, tallies: Tallies, sampling: Sampling): Steps<Exchange> {
  const sums = stoppingAreas(mesh, optics);
  const merits = meritsOf(mesh, optics, sums, tallies, sampling);
  const areas = new SymmetricMatrix(sums.length);
  const onlookers = new Map<number, Float64Array>();
  const rows = range(BLOCK).map(() => new Float64Array(sums.length));
  for (let first = 0; first < sums.length; first += BLOCK) {
    const block = range(Math.min(BLOCK, sums.length - first)).map((i) => first + i);
    for (const element of block) if (sums[element] === 0) onlookers.set(element, tallies.factorsFrom(element));
    const sources = block.filter((element) => sums[element] > 0);
    sources.forEach((element, i) => tallies.factorsFrom(element, rows[i]));
    for (let to = 0; to < sums.length; to += BLOCK) {
      const end = Math.min(to + BLOCK, sums.length);
      sources.forEach((element, i) => addEstimates(areas, element, rows[i], sums[element], merits, to, end));
    }
    yield first / sums.length / 2;
  }
  const remainder = yield* portion(conserve(areas, sums), 0.5, 1);
  const exchange = { areas, stoppingAreas: sums, onlookers, remainder };
  return { ...exchange, samples: new Noise(tallies, exchange, merits) };
}

/**
 * A ray from i carries S_i / n_i, and leaves at j a share δ_j of that: all of it if it is an analogue ray, and
 * otherwise what j stops in one meeting. So i's estimate has a variance in proportion to δ_j S_i / n_i, and the
 * weights of the two estimates are as n_i δ_i / S_i to n_j δ_j / S_j. That is an element's merit.
 */
function meritsOf(mesh: Mesh, optics: Optics, sums: Float64Array, tallies: Tallies, sampling: Sampling): Float64Array {
  const stopped = stoppedShares(optics);
  const stoppedAtOnce = (element: number): number => {
    const cell = element - mesh.faces.count;
    if (sampling === "analogue") return 1;
    if (cell < 0) return stopped[element];
    return -Math.expm1(-stopped[element] * optics.extinction[cell] * chordOf(mesh, cell));
  };
  return sums.map((sum, element) => (sum > 0 ? (tallies.raysFrom(element) * stoppedAtOnce(element)) / sum : 0));
}

/** About how far a ray runs in a cell, in metres. In a slab and in a cube it is the mean, 4 V / A. */
export function chordOf({ dimension, cells: { size } }: Mesh, cell: number): number {
  if (dimension === 3) return (2 / 3) * Math.cbrt(size[cell]);
  return dimension === 1 ? 2 * size[cell] : Math.sqrt(size[cell]);
}
