import { compare, enclosure } from "hohlraum";
import { expect, test } from "vitest";
import { METHODS } from "../../lib/api/steps/trace.js";
import { differencesBetween } from "../../lib/result/differences.js";
import { expectWellFormed, parse, textsIn } from "../plot/reading.js";
import { expectClose, expectRefusal, exponentialIntegral, hotFloor, power, slab } from "../support/common.js";
import { level } from "../support/space.js";

const FEW_RAYS = { rays: 2e4, label: "rays" };
const layer = slab().wall(["left", "right"], { temperature: 0 }).medium({ absorption: 1, temperature: 1000 });
const room = hotFloor(300).medium({ absorption: 0.5 }).mesh({ cells: 5 });
const htmlOf = (value) => value[Symbol.for("Jupyter.display")]()["text/html"];

test("by default every method runs, and the enclosure's own keeps its options", async () => {
  const comparison = await compare(layer.mesh({ cells: 10 }).trace({ rays: 2e4 }), {
    quantities: (result) => ({ gain: -result.wall("left").heatRate }),
  });
  const rows = comparison.table().objects();
  expect(rows.map(({ label }) => label)).toEqual(METHODS);
  expect(comparison.results["monte-carlo"].method.settings.rays).toBe(2e4);
  const exact = power(1000) * (1 - 2 * exponentialIntegral(3, 1));
  expectClose(rows[0].gain, exact, 1e-4);
  expect(rows[0]).toMatchObject({ wallFluxLargest: 0, incidentRadiationRms: 0, gainError: NaN, refused: "" });
  const rays = rows.find(({ label }) => label === "monte-carlo");
  expect(Math.abs(rays.gain - exact)).toBeLessThan(5 * rays.gainError);
  expect(rays.heatRateLargest).toBeGreaterThanOrEqual(0.999 * Math.abs(rays.gain / rows[0].gain - 1));
});

test("differences are shares of the reference's largest value, weighted by size", () => {
  const answer = (wallFlux, incidentRadiation, heatRates) =>
    Object.fromEntries(
      Object.entries({ wallFlux, incidentFlux: [9, 9], incidentRadiation, heatRates }).map(([name, values]) => [
        name,
        Float64Array.from(values),
      ]),
    );
  const sizes = [Float64Array.of(1, 3), new Float64Array()];
  expect(differencesBetween(answer([6, -8], [], [5, -4]), answer([4, -8], [], [4, -4]), ...sizes)).toEqual({
    wallFlux: { largest: 0.25, rms: 0.125 },
    incidentRadiation: { largest: NaN, rms: NaN },
    heatRate: { largest: 0.25 },
  });
});

test("at one temperature rounding is no difference", async () => {
  const table = (await room.wall("bottom", { temperature: 300 }).compare(["zonal", FEW_RAYS])).table();
  for (const column of ["wallFluxLargest", "heatRateLargest"]) expect(table.get(column, 1)).toBeLessThan(1e-6);
});

test("all run on the mesh of the reference, though each would choose another", async () => {
  const thick = layer.medium({ absorption: 10 });
  const counts = async (reference) =>
    Object.values((await thick.compare({ methods: ["zonal", FEW_RAYS], reference })).results).map(
      ({ cells }) => cells.count,
    );
  expect(await counts()).toEqual([100, 100]);
  expect(await counts("monte-carlo")).toEqual([200, 200]);
});

test("work that was kept is done again, so that it is timed", async () => {
  const model = room.trace({ method: "zonal" });
  const alone = await model.solve();
  const comparison = await model.compare(["zonal", { method: "zonal", label: "again" }]);
  for (const { traceSeconds, solveSeconds } of comparison.table().objects()) {
    expect(Math.min(traceSeconds, solveSeconds)).toBeGreaterThan(0);
  }
  expect(comparison.results.again.faces.heatFlux).toEqual(alone.faces.heatFlux);
});

test("a method that refuses gets a row, and hands on the part of the reference", async () => {
  const mirrored = room.wall("top", { emissivity: 0.5, specularity: 1 });
  const label = '<b onclick="x">&';
  const comparison = await mirrored.compare(["zonal", FEW_RAYS, { rays: 2e4, seed: 2, label }]);
  expect(comparison.reference).toBe("rays");
  expect(comparison.refusals.zonal.code).toBe("unsupported");
  expect(comparison.table().object(0)).toMatchObject({ refused: "unsupported", iterations: NaN, wallFluxRms: NaN });
  expect(comparison.table().get("wallFluxRms", 2)).toBeGreaterThan(0);
  expect(String(comparison)).toMatch(/from "rays", since "zonal" refused[^]*cannot follow specular/);

  expectWellFormed(comparison.plot().toSVG());
  const svg = parse(comparison.plot());
  expect(textsIn(svg, "y-axis tick label")).toEqual(["zonal", "rays", label, "zonal", "rays", label]);
  expect(textsIn(svg, "text").slice(0, 2)).toEqual(["refused", "reference"]);
  expect(svg.querySelectorAll('[aria-label="dot"] circle')).toHaveLength(5);
  expect(htmlOf(comparison)).toMatch(/<svg[^]*<table/);
  expect(htmlOf(comparison)).not.toContain(label);
  expect(htmlOf(await mirrored.compare(["zonal"]))).toMatch(/None could solve/);
});

test("a method that needs cells refuses a mesh of faces", async () => {
  const plate = enclosure().wall("plate", { points: level(0, 0, 1, 1), temperature: 900 });
  const comparison = await plate
    .surroundings({ temperature: 0 })
    .mesh({ size: 1 })
    .compare(["zonal", "ordinates", "p1"]);
  expect(comparison.table().array("refused")).toEqual(["", "unsupported", "unsupported"]);
  expect(comparison.refusals.p1.message).toMatch(/needs cells.*reference "p1"/);
});

test("progress runs forward over all the methods, and an interrupt ends them all", async () => {
  const [stop, heard] = [new AbortController(), []];
  const onProgress = (progress) => heard.push(progress) && progress.fraction >= 0.5 && stop.abort();
  const methods = ["zonal", { rays: 1e9, threads: 1 }];
  await expectRefusal(() => room.compare({ methods, onProgress, signal: stop.signal }), "interrupted");
  expect(new Set(heard.map(({ stage }) => stage))).toEqual(new Set(["Comparing"]));
  const fractions = heard.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
});

test.each([
  [[], "invalid-option", /methods must be a list of 1 to 20/],
  [["zonal", 3], "invalid-option", /methods\[1\] must be a method's name/],
  [["zonal", "montecarlo"], "unsupported", /methods\[1\].*Did you mean "monte-carlo"/],
  [[{ azimuth: 8 }], "unknown-option", /Did you mean "azimuths"/],
  [[{ label: 3 }], "invalid-option", /label must be a name/],
  [["zonal", { method: "zonal" }], "invalid-option", /two methods have the label "zonal"/],
  [[{ directions: 64 }], "invalid-option", /for "zonal \(directions 64\)".*no use for "directions"/],
  [{ methods: ["zonal"], reference: "zonl" }, "unknown-name", /Did you mean "zonal"/],
  [{ method: ["zonal"] }, "unknown-option", /Did you mean "methods"/],
  [{ methods: ["zonal"], quantities: () => ({ iterations: 1 }) }, "invalid-option", /column "iterations" already/],
])("refusal %#", (options, code, pattern) => expectRefusal(() => compare(room, options), code, pattern));

test("only a whole enclosure is compared", async () => {
  await expectRefusal(async () => compare(await room.solve()), "invalid-option", /must be an enclosure/);
  await expectRefusal(() => compare(slab()), "missing-condition");
});
