// The contour integral. By Stokes' theorem, two polygons that lie in front of each other have the exchange area
//
//     A_a F_ab = 1/(2π) ∮∮ ln r da·db
//
// (Sparrow, J. Heat Transfer 85, 1963), which is a sum with one term for each pair of their edges.
import { range } from "../../../core/arrays.js";
import { gaussLegendre } from "../../../core/gauss.js";
import { lazy } from "../../../core/lazy.js";
import { nearMeanLog, orderFor, MOST_NODES } from "./near-edges.js";

/** An edge is its middle, the vector from there to its end, and that vector's length. */
export const EDGE_RECORD = 7;

/** Writes the edge between two points, which begin at `points[from]` and `points[to]`. */
export function writeEdge(edges: Float64Array, at: number, points: Float64Array, from: number, to: number): void {
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) {
    const half = (points[to + axis] - points[from + axis]) / 2;
    edges[at + axis] = points[from + axis] + half;
    edges[at + 3 + axis] = half;
    squared += half * half;
  }
  edges[at + 6] = Math.sqrt(squared);
}

/** How closely the mean of ln r² over two edges is found. */
export interface Accuracy {
  /** The negative logarithm of the tolerance. */
  readonly digits: number;
  /** The distance, in half-lengths of the longer edge, beyond which three nodes on each meet the tolerance. */
  readonly far: number;
}

export const accuracyOf = (tolerance: number): Accuracy => ({
  digits: -Math.log(tolerance),
  far: Math.max(12, 1 + tolerance ** (-1 / 6) / 2),
});

/** The term in m² of the edges that begin at `edges[a]` and `edges[b]`. */
export function edgeTerm(edges: Float64Array, a: number, b: number, accuracy: Accuracy): number {
  const along = edges[a + 3] * edges[b + 3] + edges[a + 4] * edges[b + 4] + edges[a + 5] * edges[b + 5];
  const halfA = edges[a + 6];
  const halfB = edges[b + 6];
  if (Math.abs(along) <= 1e-15 * halfA * halfB) return 0;
  const x = edges[b] - edges[a];
  const y = edges[b + 1] - edges[a + 1];
  const z = edges[b + 2] - edges[a + 2];
  const squared = x * x + y * y + z * z;
  const towardA = x * edges[a + 3] + y * edges[a + 4] + z * edges[a + 5];
  const towardB = x * edges[b + 3] + y * edges[b + 4] + z * edges[b + 5];
  const longer = halfA > halfB ? halfA : halfB;
  let mean;
  if (squared > (accuracy.far * longer) ** 2) mean = farMeanLog(squared, towardA, towardB, halfA, halfB, along);
  else if (squared < (3 * longer + Math.min(halfA, halfB)) ** 2) mean = nearMeanLog(edges, a, b, accuracy.digits);
  else mean = gaussMeanLog(squared, towardA, towardB, halfA, halfB, along, accuracy.digits);
  return (along * mean) / Math.PI;
}

// In the two rules below, R joins the middles, and a and b are the half-edges. They take R², R·a, R·b, |a|, |b| and a·b.
// Nodes come in opposite pairs ±δ, where δ = s a + t b, and |R + δ|² |R − δ|² = (R² + δ²)² − 4 (R·δ)². So four nodes
// share one logarithm.

/** Gauss's rule with three nodes on each edge, at 0 and ±√0.6. Nearly all pairs of a fine mesh come here. */
function farMeanLog(rr: number, ra: number, rb: number, a: number, b: number, ab: number): number {
  const unit = 1 / rr;
  const aa = 0.6 * unit * a * a;
  const bb = 0.6 * unit * b * b;
  const mixed = 1.2 * unit * ab;
  const weight = 2.4 * unit * unit;
  const sides = ((1 + aa) * (1 + aa) - weight * ra * ra) * ((1 + bb) * (1 + bb) - weight * rb * rb);
  const plus = 1 + aa + bb + mixed;
  const minus = 1 + aa + bb - mixed;
  const corners = (plus * plus - weight * (ra + rb) * (ra + rb)) * (minus * minus - weight * (ra - rb) * (ra - rb));
  return Math.log(rr) + (40 / 324) * logNearOne(sides) + (25 / 324) * logNearOne(corners);
}

/** ln x = 2 artanh((x − 1)/(x + 1)), by its series. It is right to 1e-14 within 6 % of 1. */
function logNearOne(value: number): number {
  const z = (value - 1) / (value + 1);
  const zz = z * z;
  return z * (2 + zz * (2 / 3 + zz * (2 / 5 + zz * (2 / 7))));
}

/** The positive nodes on [−1, 1] of the rules with 2, 4, 6 … nodes, each followed by its weight. */
const halfRules = lazy(() =>
  range(MOST_NODES / 2).map((index) => {
    const { nodes, weights } = gaussLegendre(2 * index + 2);
    return Float64Array.from(range(index + 1).flatMap((i) => [1 - 2 * nodes[i], weights[i]]));
  }),
);

/** Gauss's rule with as many nodes as the distance calls for. */
function gaussMeanLog(rr: number, ra: number, rb: number, a: number, b: number, ab: number, digits: number): number {
  const distance = Math.sqrt(rr);
  const onA = halfRules()[(orderFor((distance - b) / a, digits) - 1) >> 1];
  const onB = halfRules()[(orderFor((distance - a) / b, digits) - 1) >> 1];
  const unit = 1 / rr;
  let mean = Math.log(rr);
  for (let i = 0; i < onA.length; i += 2) {
    for (let j = 0; j < onB.length; j += 2) {
      const s = onA[i];
      const t = onB[j];
      const even = 1 + unit * (s * s * a * a + t * t * b * b);
      const mixed = 2 * unit * s * t * ab;
      const plus = (even + mixed) ** 2 - (2 * unit * (s * ra + t * rb)) ** 2;
      const minus = (even - mixed) ** 2 - (2 * unit * (s * ra - t * rb)) ** 2;
      mean += onA[i + 1] * onB[j + 1] * Math.log(plus * minus);
    }
  }
  return mean;
}

let scratch = new Float64Array(16 * EDGE_RECORD);

/** The exchange area in m² of two polygons that lie in front of each other. Each is x, y and z for so many corners. */
export function contourArea(a: Float64Array, inA: number, b: Float64Array, inB: number, accuracy: Accuracy): number {
  if (scratch.length < EDGE_RECORD * (inA + inB)) scratch = new Float64Array(2 * EDGE_RECORD * (inA + inB));
  for (let i = 0; i < inA; i++) writeEdge(scratch, EDGE_RECORD * i, a, 3 * i, 3 * ((i + 1) % inA));
  for (let j = 0; j < inB; j++) writeEdge(scratch, EDGE_RECORD * (inA + j), b, 3 * j, 3 * ((j + 1) % inB));
  let area = 0;
  for (let i = 0; i < inA; i++) {
    for (let j = inA; j < inA + inB; j++) area += edgeTerm(scratch, EDGE_RECORD * i, EDGE_RECORD * j, accuracy);
  }
  return area;
}
