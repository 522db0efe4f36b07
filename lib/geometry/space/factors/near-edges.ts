// The mean of ln r² over two edges that are close or touch, where the logarithm is singular. edge-pairs.ts has their layout.
//
// The double integral is analytic (Narayanaswamy, Int. J. Heat Mass Transfer 91, 2015). For edges in one plane it is
// elementary. For skew ones it has dilogarithms that cancel as the edges become parallel, so there only the inner
// integral is taken in closed form, and the outer by quadrature that closes in on the singular points.
import { clamp, range } from "../../../core/arrays.js";
import { gaussLegendre } from "../../../core/gauss.js";
import { lazy } from "../../../core/lazy.js";

export const MOST_NODES = 12;

const rules = lazy(() =>
  range(MOST_NODES).map((index) => {
    const { nodes, weights } = gaussLegendre(index + 1);
    return Float64Array.from(nodes.flatMap((node, i) => [2 * node - 1, weights[i]]));
  }),
);

/** Gauss's error falls as ρ^(−2n), where cosh(ln ρ) = z for a singularity z half-lengths from the middle. */
export const reachFor = (nodes: number, digits: number): number => Math.cosh(digits / (2 * nodes));

const orderFor = (reach: number, digits: number): number =>
  clamp(Math.ceil(digits / (2 * Math.acosh(reach))), 1, MOST_NODES);

/** Closed forms lose digits when one edge is far the shorter, or when their lines meet far away. */
const LOPSIDED = 16;
/** Sines and relative distances below this are rounding errors. */
const ROUNDING = 1e-14;

// The longer edge runs from −reach to reach along the x axis. The shorter runs from −half to half along the line
// (x + s cosine, y + s sine, gap).
const pair = { reach: 0.5, half: 0.5, x: 0.5, y: 0.5, gap: 0.5, cosine: 0.5, sine: 0.5 };

export function nearMeanLog(edges: Float64Array, a: number, b: number, digits: number): number {
  if (edges[a + 6] >= edges[b + 6]) placePair(edges, a, b);
  else placePair(edges, b, a);
  const { reach, half, x, y, gap, cosine, sine } = pair;
  let integral;
  if (reach > LOPSIDED * half) integral = byQuadrature(-half, half, digits);
  else if (sine < ROUNDING) integral = whenParallel();
  else if (gap < ROUNDING * reach && Math.abs(y) < LOPSIDED * half * sine) integral = whenMeeting(x, y, cosine, sine);
  else integral = byQuadrature(-half, half, digits);
  return integral / (4 * reach * half);
}

function placePair(edges: Float64Array, long: number, short: number): void {
  const reach = (pair.reach = edges[long + 6]);
  const half = (pair.half = edges[short + 6]);
  let x = 0;
  let cosine = 0;
  for (let axis = 0; axis < 3; axis++) {
    x += ((edges[short + axis] - edges[long + axis]) * edges[long + 3 + axis]) / reach;
    cosine += (edges[short + 3 + axis] * edges[long + 3 + axis]) / (reach * half);
  }
  // What is left of the offset and of the shorter edge's direction, across the longer edge.
  for (let axis = 0; axis < 3; axis++) {
    const direction = edges[long + 3 + axis] / reach;
    across[axis] = edges[short + axis] - edges[long + axis] - x * direction;
    across[3 + axis] = edges[short + 3 + axis] / half - cosine * direction;
  }
  const sine = Math.sqrt(across[3] ** 2 + across[4] ** 2 + across[5] ** 2);
  const share =
    sine < ROUNDING ? 0 : (across[0] * across[3] + across[1] * across[4] + across[2] * across[5]) / sine ** 2;
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) squared += (across[axis] - share * across[3 + axis]) ** 2;
  pair.x = x;
  pair.y = share * sine;
  pair.gap = Math.sqrt(squared);
  pair.cosine = cosine;
  pair.sine = sine;
}

const across = new Float64Array(6);

const timesLog = (factor: number, squared: number): number => (squared > 0 ? factor * Math.log(squared) : 0);

/** ∫ ln(t² + aside²) dt */
function alongLine(from: number, to: number, aside: number): number {
  const squared = aside * aside;
  const angle = Math.atan2(aside * (to - from), squared + from * to);
  return timesLog(to, to * to + squared) - timesLog(from, from * from + squared) - 2 * (to - from) + 2 * aside * angle;
}

function whenParallel(): number {
  const { reach, half, x, gap } = pair;
  const outer = twiceAlong(x + reach + half, gap) + twiceAlong(x - reach - half, gap);
  return outer - twiceAlong(x + reach - half, gap) - twiceAlong(x - reach + half, gap) - 12 * reach * half;
}

/** The second antiderivative of ln(t² + gap²), without its term −3t²/2. */
const twiceAlong = (t: number, gap: number): number =>
  timesLog((t * t - gap * gap) / 2, t * t + gap * gap) + 2 * gap * t * Math.atan2(t, gap);

/**
 * With s and t measured from where the lines meet, f = ln r² has s ∂f/∂s + t ∂f/∂t = 2. The divergence theorem then
 * turns the double integral into four single ones, one from each end of either edge.
 */
function whenMeeting(x: number, y: number, cosine: number, sine: number): number {
  const { reach, half } = pair;
  const middleOfShort = y / sine;
  const middleOfLong = middleOfShort * cosine - x;
  let total = 0;
  for (let end = -1; end <= 1; end += 2) {
    const s = middleOfShort + end * half;
    const t = middleOfLong + end * reach;
    total += end * s * alongLine(middleOfLong - reach - s * cosine, middleOfLong + reach - s * cosine, s * sine);
    total += end * t * alongLine(middleOfShort - half - t * cosine, middleOfShort + half - t * cosine, t * sine);
  }
  return total / 2 - 4 * reach * half;
}

/** Over a stretch of the shorter edge. It is halved until the longer edge's ends, and their crossing, are well away. */
function byQuadrature(from: number, to: number, digits: number): number {
  const { reach, half, x, y, gap, cosine, sine } = pair;
  const middle = (from + to) / 2;
  const width = (to - from) / 2;
  const beyondEnd = Math.abs(x + middle * cosine) - reach;
  const aside = Math.sqrt((y + middle * sine) ** 2 + gap * gap);
  const toEnd = Math.sqrt(beyondEnd * beyondEnd + aside * aside);
  const clearance = beyondEnd > 0 ? toEnd : Math.min(toEnd, (aside + ROUNDING * reach) / sine);
  // A short stretch adds little, and so needs fewer digits.
  const needed = digits + 2 * Math.log(width / half);
  if (clearance < 2.5 * width && needed > 0)
    return byQuadrature(from, middle, digits) + byQuadrature(middle, to, digits);

  const rule = rules()[needed > 0 ? orderFor(clearance / width, needed) - 1 : 0];
  let mean = 0;
  for (let i = 0; i < rule.length; i += 2) {
    const s = middle + width * rule[i];
    const along = x + s * cosine;
    mean += rule[i + 1] * alongLine(-reach - along, reach - along, Math.sqrt((y + s * sine) ** 2 + gap * gap));
  }
  return 2 * width * mean;
}
