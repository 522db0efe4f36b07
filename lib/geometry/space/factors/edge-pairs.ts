// The contour integral. By Stokes' theorem, two polygons that lie in front of each other have the exchange area
//
//     A_a F_ab = 1/(2π) ∮∮ ln r da·db
//
// (Sparrow, J. Heat Transfer 85, 1963), which is a sum with one term for each pair of their edges.
import { range } from "../../../core/arrays.js";
import { gaussLegendre } from "../../../core/gauss.js";
import { lazy } from "../../../core/lazy.js";
import { nearMeanLog, reachFor, MOST_NODES } from "./near-edges.js";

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

/** The term in m² of the edges that begin at `edges[a]` and `edges[b]`. The mean of ln r² is found to e^−digits. */
export function edgeTerm(edges: Float64Array, a: number, b: number, digits: number): number {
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
  const isNear = squared < (halfA + halfB + 2 * Math.max(halfA, halfB)) ** 2;
  const mean = isNear
    ? nearMeanLog(edges, a, b, digits)
    : gaussMeanLog(squared, towardA, towardB, halfA, halfB, along, digits);
  return (along * mean) / Math.PI;
}

/** The positive nodes on [−1, 1] of the rules with 2, 4, 6 … nodes, each followed by its weight. */
const halfRules = lazy(() =>
  range(MOST_NODES / 2).map((index) => {
    const { nodes, weights } = gaussLegendre(2 * index + 2);
    return Float64Array.from(range(index + 1).flatMap((i) => [1 - 2 * nodes[i], weights[i]]));
  }),
);

/** The reach from which each of those rules finds so many digits, for the digits that were last asked for. */
const reaches = { digits: 0, least: new Float64Array(MOST_NODES / 2) };

function halfRuleFor(reach: number, digits: number): Float64Array {
  if (reaches.digits !== digits) {
    reaches.digits = digits;
    for (let i = 0; i < MOST_NODES / 2; i++) reaches.least[i] = reachFor(2 * i + 2, digits);
  }
  let index = 0;
  while (index + 1 < MOST_NODES / 2 && reach < reaches.least[index]) index++;
  return halfRules()[index];
}

/**
 * Gauss's rule, with as many nodes as the distance calls for. R joins the middles, and a and b are the half-edges; it takes
 * R², R·a, R·b, |a|, |b| and a·b. Nodes come in opposite pairs ±δ, where δ = s a + t b, and
 * |R + δ|² |R − δ|² = (R² + δ²)² − 4 (R·δ)². So four nodes share one logarithm.
 */
function gaussMeanLog(rr: number, ra: number, rb: number, a: number, b: number, ab: number, digits: number): number {
  const distance = Math.sqrt(rr);
  const onA = halfRuleFor((distance - b) / a, digits);
  const onB = halfRuleFor((distance - a) / b, digits);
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
export function contourArea(a: Float64Array, inA: number, b: Float64Array, inB: number, digits: number): number {
  if (scratch.length < EDGE_RECORD * (inA + inB)) scratch = new Float64Array(2 * EDGE_RECORD * (inA + inB));
  for (let i = 0; i < inA; i++) writeEdge(scratch, EDGE_RECORD * i, a, 3 * i, 3 * ((i + 1) % inA));
  for (let j = 0; j < inB; j++) writeEdge(scratch, EDGE_RECORD * (inA + j), b, 3 * j, 3 * ((j + 1) % inB));
  let area = 0;
  for (let i = 0; i < inA; i++) {
    for (let j = inA; j < inA + inB; j++) area += edgeTerm(scratch, EDGE_RECORD * i, EDGE_RECORD * j, digits);
  }
  return area;
}
