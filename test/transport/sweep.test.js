import { expect, test } from "vitest";
import { PLANE_RULE, slabRules } from "../../lib/transport/zonal/polar.js";
import { gather, sweep } from "../../lib/transport/zonal/sweep.js";
import { TrackWriter } from "../../lib/transport/zonal/tracks.js";
import { bickley, expectClose, exponentialIntegral, integrate } from "../support/common.js";

const over = ({ projections, weights }, term) =>
  weights.reduce((total, weight, i) => total + weight * term(projections[i]), 0);

test("the plane's polar angles have exact moments, and follow the Bickley functions", () => {
  [1, Math.PI / 4, 2 / 3].forEach((moment, order) =>
    expectClose(
      over(PLANE_RULE, (s) => s ** order),
      moment,
      1e-10,
    ),
  );
  for (const depth of [0.003, 0.02, 0.1, 0.5, 1, 2, 4, 8]) {
    expectClose(
      over(PLANE_RULE, (s) => Math.exp(-depth / s)),
      bickley(2, depth),
      3.4e-4,
    );
    expectClose(
      over(PLANE_RULE, (s) => s * Math.exp(-depth / s)),
      bickley(3, depth),
      1.7e-4,
    );
  }
});

test("the slab's polar angles follow the exponential integrals", () => {
  for (const depth of [0.001, 0.03, 1, 10]) {
    const found = slabRules().reduce(
      (total, { rule, share }) => total + share * over(rule, (mu) => Math.exp(-depth / mu)),
      0,
    );
    expectClose(found, exponentialIntegral(2, depth), 1e-5);
  }
});

/** One track through one layer, from x = 0 to 1. */
function oneTrack(entry) {
  const cells = { start: Int32Array.of(0, 2), corners: Int32Array.of(0, 1), across: Int32Array.of(~0, ~1) };
  const writer = new TrackWriter({ dimension: 1, points: Float64Array.of(0, 1), cells });
  writer.walk(0, 0, 1, 0, 0, Infinity);
  writer.keep(1, entry, 1);
  return writer.finish(PLANE_RULE);
}

test.each([0, 1e-9, 1e-3, 0.075, 0.076, 0.15, 1, 6, 40])(
  "the kernel solves a linear source at optical thickness %f",
  (depth) => {
    // The source is 2 + 3x, and the faces send in 7 and 1.
    const sources = { cells: Float64Array.of(2, 3, 0, depth), faces: Float64Array.of(7, 1) };
    const excess = (x, s, start, slope) => {
      const tau = (depth * x) / s;
      return start * Math.exp(-tau) - slope * x * (tau > 0 ? -Math.expm1(-tau) / tau : 1);
    };
    const both = (x) => over(PLANE_RULE, (s) => excess(x, s, 7 - 2, 3) + excess(1 - x, s, 1 - 5, -3));
    // The series is exact to single precision for a thin segment, and to 3e-5 for any.
    const digits = depth < 0.2 ? 5 : 3.5;

    const { cells, faces } = sweep(sources, [oneTrack(0)], { cells: new Float64Array(4), faces: new Float64Array(2) });
    expect(cells[0]).toBeCloseTo(integrate(both, 0, 1, 20_000), digits);
    expect(cells[1]).toBeCloseTo(
      integrate((x) => x * both(x), 0, 1, 20_000),
      digits,
    );
    expect(faces[1]).toBeCloseTo(
      over(PLANE_RULE, (s) => s * (5 + excess(1, s, 5, 3) - 1)),
      digits,
    );
    expect(gather(sources, oneTrack(7), false)).toBeCloseTo(
      over(PLANE_RULE, (s) => 5 + excess(1, s, 5, 3)),
      digits,
    );
    // Energy is conserved to double precision all the same.
    expect(faces[0] + faces[1] + depth * cells[0]).toBeCloseTo(0, 13);
  },
);

test("an opaque segment passes nothing and does not overflow", () => {
  expect(
    gather({ cells: Float64Array.of(2, 0, 0, 1e7), faces: Float64Array.of(0, 0) }, oneTrack(7), false),
  ).toBeCloseTo(2, 5);
});
