import fc from "fast-check";
import { circle } from "hohlraum";
import { describe, expect, it } from "vitest";
import { pool } from "../../lib/result/pooling.js";
import { extrapolate } from "../../lib/result/richardson.js";
import { expectWellFormed, parse, textsIn } from "../plot/reading.js";
import { build, caseNamed } from "../support/cases.js";
import { codesOf, expectClose, expectRefusal, exponentialIntegral, hotFloor, power } from "../support/common.js";
import { SIDES, slab, square, uniform } from "../support/common.js";

const samplesOf = (values, noise = 0) => values.map((value, i) => ({ spacing: 2 ** -i, value, noise }));
const rateOf = (wall) => (result) => result.wall(wall).heatRate;
const probeOf =
  ({ wall, at, quantity }) =>
  (result) =>
    (wall ? result.wall(wall) : result).at(at)[quantity];
const column = (study, name) => Array.from(study.table().array(name));
const messagesOf = ({ warnings }) => warnings.map(({ message }) => message).join("\n");

/** A transparent square between a hot floor and a cold roof. Its sides are insulated. */
const duct = () => hotFloor().wall(["left", "right"], { heatFlux: 0 });

describe("Richardson extrapolation", () => {
  it("finds the order and the limit of a power law, at unequal ratios", () => {
    const ratios = fc.array(uniform(1.3, 3), { minLength: 2, maxLength: 4 });
    fc.assert(
      fc.property(uniform(0.6, 4), uniform(0.1, 10), fc.constantFrom(1, -1), ratios, (order, size, sign, steps) => {
        let spacing = 1;
        const samples = [1, ...steps].map((ratio) => ({
          spacing: (spacing /= ratio),
          value: 7 + sign * size * spacing ** order,
          noise: 0,
        }));
        const found = extrapolate(samples);
        expect(found.order).toBeCloseTo(order, 6);
        expect(found.limit).toBeCloseTo(7, 8);
        expect(found.error).toBeGreaterThan(1.2499 * size * spacing ** order);
      }),
      { seed: 1 },
    );
  });

  it("gives the first example of Celik et al.", () => {
    const samples = [
      [2, 5.863],
      [1.5, 5.972],
      [1, 6.063],
    ].map(([spacing, value]) => ({ spacing, value, noise: 0 }));
    const { order, limit, error } = extrapolate(samples);
    expect([order.toFixed(2), limit.toFixed(4), ((100 * error) / 6.063).toFixed(1)]).toEqual(["1.53", "6.1685", "2.2"]);
  });

  it.each([
    [[1, 1.4, 1.3], /up and down as/],
    [[1, 1.1, 1.3], /do not shrink/],
    [[1, 2, 3], /do not shrink/],
    [[1, 1.1, 1.19], /order of 0.15 is not plausible/],
    [[1, 2, 2.001], /order of 10 is not plausible/],
    [[2, 1, 1.4, 1.5], /up and down on the coarser/],
    [[0, 8, 12, 12.5], /it is 1 on the coarser meshes and 3 on the finer/],
  ])("does not extrapolate %j", (values, pattern) => {
    const { fault, limit, error } = extrapolate(samplesOf(values));
    expect(fault).toMatch(pattern);
    expect(limit).toBe(values.at(-1));
    expect(error).toBeGreaterThan(Math.max(...values.slice(-3)) - Math.min(...values.slice(-3)));
  });

  it("sees no order in changes that noise could make", () => {
    expect(extrapolate(samplesOf([1, 1.4, 1.5], 0.1))).toMatchObject({ isSettled: true, order: undefined, limit: 1.5 });
  });
});

describe("a study of the mesh", () => {
  it("extrapolates a slab to its reference, and ends at the model's own answer", async () => {
    const layer = build(caseNamed("slab-equilibrium")).mesh({ cells: 40, grading: 1 });
    const study = await layer.study({ refine: "mesh", quantity: rateOf("left"), cells: [3, 8, 5], exact: 31380.192 });
    expect(column(study, "cells")).toEqual([3, 5, 8]);
    expect(study.warnings).toEqual([]);
    const miss = study.value - 31380.192;
    expect(column(study, "error").at(-1)).toBe(miss);
    expect(Math.abs(miss)).toBeLessThan(study.error);
    expect(Math.abs(study.extrapolated - 31380.192)).toBeLessThan(Math.abs(miss) / 3);

    const usual = await layer.study({ refine: "mesh", quantity: rateOf("left") });
    expect(column(usual, "cells")).toEqual([5, 10, 20, 40]);
    expect(usual.value).toBe(rateOf("left")(await layer.solve()));
  });

  it("finds flat faces to be of second order, with an error that is tight", async () => {
    const quantity = rateOf("bottom");
    const study = await duct().mesh({ cells: 32 }).study({ refine: "mesh", quantity });
    const miss = Math.abs(
      study.value -
        quantity(
          await duct()
            .mesh({ size: 1 / 160 })
            .solve(),
        ),
    );
    expect(column(study, "faces")).toEqual([16, 32, 64, 128]);
    expect(study.order).toBeCloseTo(2, 1);
    expect(study.error / miss).toBeGreaterThan(1);
    expect(study.error / miss).toBeLessThan(1.5);
  });

  it.each(["slab-equilibrium", "slab-thick", "square-isothermal-thin", "square-equilibrium", "billet-in-oven"])(
    "bounds the error of %s",
    async (name) => {
      const each = caseNamed(name);
      for (const probe of each.probes.slice(0, 2)) {
        const { value, error } = await build(each).study({ refine: "mesh", quantity: probeOf(probe) });
        expect(Math.abs(value - probe.value)).toBeLessThan(error + 3 * probe.standardError);
        expect(error).toBeLessThan(2e-3 * Math.abs(value));
      }
    },
  );

  it("counts the error of few azimuths, which a finer mesh does not remove", async () => {
    const gas = build(caseNamed("square-equilibrium"));
    const truth = rateOf("top")(await gas.trace({ azimuths: 256 }).solve());
    const study = await gas.trace({ azimuths: 8 }).study({ refine: "mesh", quantity: rateOf("top") });
    const [next, finest] = column(study, "value").slice(-2);
    expect(Math.abs(finest - truth)).toBeGreaterThan(5 * Math.abs(finest - next));
    expect(Math.abs(finest - truth)).toBeLessThan(study.error);
    expect(messagesOf(study)).toMatch(/from the tracks.*azimuths: 16/);
  });

  it("counts the error of a loose tolerance, and passes on a solve that did not finish", async () => {
    const thick = build(caseNamed("slab-thick"));
    const loose = await thick.study({ refine: "mesh", quantity: rateOf("left"), tolerance: 1e-2 });
    expect(Math.abs(loose.value - 762.42496)).toBeGreaterThan(1);
    expect(Math.abs(loose.value - 762.42496)).toBeLessThan(loose.error);
    expect(messagesOf(loose)).toMatch(/smaller tolerance/);
    expect(codesOf(await thick.study({ refine: "mesh", quantity: rateOf("left"), maxIterations: 3 }))).toContain(
      "not-converged",
    );
  });

  it("says so when the mesh changes nothing, or the exact value is out of reach", async () => {
    const [quantity, exact] = [rateOf("top"), -(Math.SQRT2 - 1) * power(1000)];
    const study = await hotFloor().study({ refine: "mesh", quantity, exact });
    expect([study.order, codesOf(study)]).toEqual([undefined, ["inconclusive"]]);
    expect(messagesOf(study)).toMatch(/rounding/);
    expect(messagesOf(await hotFloor().study({ refine: "mesh", quantity, exact: 1.001 * exact }))).toMatch(
      /23 from the exact/,
    );
  });

  it("keeps the shape and grading of cells, and goes beyond a mesh too coarse to coarsen", async () => {
    const seen = [];
    const quantity = ({ cells }) => {
      seen.push([
        new Set(cells.x.map((x) => x.toFixed(9))).size,
        cells.count,
        Math.max(...cells.volume) / Math.min(...cells.volume),
      ]);
      return 1;
    };
    await hotFloor()
      .medium({ absorption: 1 })
      .mesh({ cells: [12, 6], grading: 2 })
      .study({ refine: "mesh", quantity });
    expect(new Set(seen.map(([columns]) => columns))).toEqual(new Set([6, 12, 24, 48]));
    for (const [columns, count, spread] of seen) expect([count, spread]).toEqual([columns ** 2 / 2, expect.closeTo(4)]);
  });

  it("refines the small walls of a chosen mesh, and names those that listed meshes leave as they are", async () => {
    const oven = hotFloor().wall("wire", {
      points: circle({ centre: [0.5, 0.2], radius: 0.01, segments: 3 }),
      heatFlux: 0,
    });
    const quantity = (result) =>
      result.faces
        .table()
        .array("wall")
        .filter((name) => name === "wire").length;
    expect(column(await oven.study({ refine: "mesh", quantity }), "value").slice(-2)).toEqual([6, 12]);
    const listed = await oven.study({ refine: "mesh", quantity: rateOf("top"), sizes: [0.4, 0.2, 0.1] });
    expect(messagesOf(listed)).toMatch(/as many faces on "wire"/);
  });
});

describe("a study of rays", () => {
  const layer = slab()
    .wall("left", { temperature: 1000 })
    .wall("right", { temperature: 0 })
    .medium({ absorption: 1, temperature: 0 })
    .mesh({ cells: 2 });
  const exact = -2 * exponentialIntegral(3, 1) * power(1000);
  const studyOf = (trace, options) =>
    layer
      .trace({ method: "monte-carlo", rays: 64_000, ...trace })
      .study({ refine: "rays", quantity: rateOf("right"), exact, ...options });

  it("weighs levels by their precision, and widens the error if they disagree", () => {
    const levels = (last) =>
      [
        [100, 3, 2],
        [400, 8, 1],
        [1600, last, 0.5],
      ].map(([rays, value, standardError]) => ({ rays, value, standardError }));
    const { order, mean, standardError, excess } = pool(levels(7), 0);
    expect([order, mean, standardError, excess]).toEqual([
      expect.closeTo(0.5, 9),
      expect.closeTo(7, 9),
      expect.closeTo(5.25 ** -0.5, 9),
      undefined,
    ]);
    expect(pool(levels(20), 0).standardError).toBeGreaterThan(5 * standardError);
  });

  it("finds the order of each kind of sampling, and draws them together", async () => {
    const plain = await studyOf({ sampling: "analogue" }, { label: "plain <&>" });
    const even = await studyOf({});
    expect(column(plain, "rays")).toEqual([1000, 4000, 16_000, 64_000]);
    // One study's order scatters by about 0.07, so the mean of nine is held to three times 0.07 / √9.
    let meanOrder = 0;
    for (let seed = 1; seed <= 9; seed++) meanOrder += (await studyOf({ sampling: "analogue", seed })).order / 9;
    expect(Math.abs(meanOrder - 0.5)).toBeLessThan(0.07);
    expect(even.order).toBeGreaterThan(0.8);
    expect(String(even)).toMatch(/leaves out the error of the mesh/);
    const figure = plain.plot({ with: [even] });
    expectWellFormed(figure.toSVG());
    expect(textsIn(parse(figure), "key")).toEqual(["plain <&>", "study 2", "true error", "1/√rays"]);
    const meshes = await duct().study({ refine: "mesh", quantity: rateOf("top") });
    await expectRefusal(() => plain.plot({ with: [meshes] }), "invalid-option", /with\[0\] must be a study of rays/);
  });

  it("has an error that covers the closed form as often as it claims", async () => {
    const scores = [];
    for (let seed = 0; seed < 100; seed++) {
      const study = await studyOf({ sampling: "pseudo-random", seed }, { rays: [1000, 1100, 1200, 1300] });
      scores.push((study.value - exact) / study.standardError);
    }
    // Levels that shared their rays would make this about 2.
    expectClose(Math.sqrt(scores.reduce((total, score) => total + score ** 2, 0) / 100), 1, 0.2);
  });

  it("says so when the quantity has no noise", async () => {
    const study = await studyOf({}, { quantity: (result) => result.wall("left").area, exact: 1 });
    expect([study.order, study.value, codesOf(study)]).toEqual([undefined, expect.closeTo(1, 14), ["inconclusive"]]);
  });

  it("does not take noise for convergence of the mesh", async () => {
    const noisy = layer.mesh({ cells: 32 }).trace({ method: "monte-carlo", rays: 1e5, sampling: "analogue" });
    const study = await noisy.study({ refine: "mesh", quantity: rateOf("right"), exact });
    expect(study.order).toBeUndefined();
    expect(messagesOf(study)).toMatch(/rays' noise/);
    expect(Math.abs(study.value - exact)).toBeLessThan(study.error);
  });
});

describe("any study", () => {
  const quantity = rateOf("top");

  it("reports one progress that never goes back, and can be stopped", async () => {
    const gas = () => hotFloor().medium({ absorption: 5 }).mesh({ cells: 48 });
    const heard = [];
    await gas().study({ refine: "mesh", quantity, onProgress: (progress) => heard.push(progress) });
    expect(new Set(heard.map(({ stage }) => stage))).toEqual(new Set(["Studying"]));
    const fractions = heard.map(({ fraction }) => fraction);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    const stop = new AbortController();
    await expectRefusal(
      () => gas().study({ refine: "mesh", quantity, signal: stop.signal, onProgress: () => stop.abort() }),
      "interrupted",
    );
  });

  it("refuses a level that is too large before it runs any other", async () => {
    let runs = 0;
    const sampled = duct().trace({ method: "monte-carlo" });
    await expectRefusal(
      () => duct().study({ refine: "mesh", quantity: () => runs++, cells: [4, 8, 5000] }),
      "too-large",
      /cells: 5000/,
    );
    await expectRefusal(
      () => sampled.study({ refine: "rays", quantity: () => runs++, rays: [1e5, 2e5, 1e15] }),
      "too-large",
    );
    await expectRefusal(
      () => sampled.study({ refine: "rays", quantity: () => runs++, rays: [1, 2e5, 1e6] }),
      "invalid-option",
      /or more on this mesh/,
    );
    expect(runs).toBe(0);
  });

  it.each([
    [{ refine: undefined }, "invalid-option", /refine is missing/],
    [{ refine: "rays" }, "unsupported", /has none.*monte-carlo/],
    [{ cells: [4, 8] }, "invalid-option", /3 to 20 different levels/],
    [{ cells: [4, 8, 8] }, "invalid-option", /3 to 20 different levels/],
    [{ sizes: [2, 3, 4] }, "invalid-option", /fewer than three different meshes/],
    [{ sizes: [1, 0.5, 0.2], cells: [1, 2, 3] }, "invalid-option", /cells and sizes/],
    [{ rays: [1e4, 1e5, 1e6] }, "invalid-option", /lists rays/],
    [{ quantity: (result) => result.wall("top") }, "invalid-option", /must return a finite number/],
    [{ quantity: () => NaN }, "invalid-option", /but got NaN/],
    [{ quantity: async () => 1 }, "invalid-option", /but got a promise/],
    [{ quantity: (result) => result.nothing.here }, "invalid-option", /own mesh: quantity failed.*here/],
    [{ quantity: rateOf("roof") }, "unknown-name", /quantity failed. There is no wall "roof"/],
  ])("refuses %o", (options, code, pattern) =>
    expectRefusal(() => duct().study({ refine: "mesh", quantity, ...options }), code, pattern),
  );

  it("refuses to refine the mesh under an array", () => {
    const given = square()
      .wall(SIDES, { temperature: 0 })
      .mesh({ cells: 2 })
      .medium({ absorption: { perCell: [1, 2, 3, 4] } });
    return expectRefusal(() => given.study({ refine: "mesh", quantity }), "invalid-option", /function of position/);
  });
});
