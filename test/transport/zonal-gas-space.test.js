import fc from "fast-check";
import { enclosure } from "hohlraum";
import { describe, expect, test } from "vitest";
import {
  codesOf,
  expectClose,
  expectRefusal,
  integrate,
  power,
  SIDES,
  slab,
  square,
  uniform,
} from "../support/common.js";
import { CELL_KINDS, distorted, gasMesh, rounded } from "../support/gas-meshes.js";
import { BOX_WALLS, placement } from "../support/space.js";

const cube = () => enclosure().box({ size: [1, 1, 1] });
const hotGas = (shape) => shape.wall(BOX_WALLS, { temperature: 0 }).medium({ absorption: 1, temperature: 1000 });
const QUICK = { directions: 128, tracksPerCell: 4 };

/** What a unit cube of gas with an absorption of 1 sends to (x, y, 0), by integrating over the five walls in sight. */
function onFloor(x, y) {
  const patch = (dx, dy, dz, normal) => {
    const distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
    return ((1 - Math.exp(-distance)) * dz * normal) / (Math.PI * distance ** 4);
  };
  const over = (term) => integrate((u) => integrate((v) => term(u, v), 0, 1, 60), 0, 1, 60);
  const side = (gap, along) => over((u, z) => patch(gap, u - along, z, gap));
  return (
    power(1000) *
    (over((u, v) => patch(u - x, v - y, 1, 1)) + side(x, y) + side(1 - x, y) + side(y, x) + side(1 - y, x))
  );
}

/** The factor between a unit cube's opposite sides, through gas with an absorption of 1. */
const ACROSS_CUBE = integrate(
  (u) =>
    integrate(
      (v) => {
        const squared = 1 + u * u + v * v;
        return (4 * (1 - u) * (1 - v) * Math.exp(-Math.sqrt(squared))) / (Math.PI * squared ** 2);
      },
      0,
      1,
      40,
    ),
  0,
  1,
  40,
);

describe("closed forms", () => {
  test("a cube of hot gas irradiates its floor without streaks", async () => {
    const result = await hotGas(cube()).mesh({ cells: 10 }).solve();
    expectClose(result.wall("bottom").at([0.15, 0.2, 0]).incidentFlux, onFloor(0.15, 0.2), 2e-4);
    const { x, y, z, incidentFlux } = result.faces;
    const inner = [...z.keys()].filter(
      (face) => z[face] === 0 && Math.max(Math.abs(x[face] - 0.5), Math.abs(y[face] - 0.5)) < 0.4,
    );
    expect(inner).toHaveLength(64);
    for (const face of inner) expectClose(incidentFlux[face], onFloor(x[face], y[face]), 0.01);
    expect(result.warnings).toEqual([]);
  });

  test.each(CELL_KINDS)("distorted %s pass and emit what the cube does", async (kind) => {
    const shape = (await gasMesh({ across: 4, kind, place: distorted })).trace({ directions: 256, tracksPerCell: 6 });
    const lit = await hotGas(shape).medium({ temperature: 0 }).wall("top", { temperature: 1000 }).solve();
    expectClose(lit.wall("bottom").meanIncidentFlux, power(1000) * ACROSS_CUBE, 0.01);
    expectClose((await hotGas(shape).solve()).wall("bottom").at([0.25, 0.5, 0]).incidentFlux, onFloor(0.25, 0.5), 2e-4);
  });

  test("a ball of hot gas irradiates its wall and its centre", async () => {
    const shape = await gasMesh({ across: 10, place: rounded });
    const result = await hotGas(shape).trace(QUICK).solve();
    // The facets lie a little within the sphere. The wall goes by the diameter that has their mean chord, and the centre by their volume.
    const [volume, area] = [result.cells.volume, result.faces.area].map((sizes) => sizes.reduce((a, b) => a + b));
    const [width, radius] = [(6 * volume) / area, Math.cbrt((3 * volume) / (4 * Math.PI))];
    const emissivity = 1 - (2 * (1 - (1 + width) * Math.exp(-width))) / width ** 2;
    const mean = BOX_WALLS.reduce((total, wall) => total + result.wall(wall).meanIncidentFlux, 0) / 6;
    expectClose(mean, power(1000) * emissivity, 1e-3);
    expectClose(result.at([0, 0, 0]).incidentRadiation, 4 * power(1000) * (1 - Math.exp(-radius)), 3e-4);
  });

  test("a source that is linear in space is exact in a few thick cells", async () => {
    const emission = ([x, y, z]) => 1e4 * (1 + x + 2 * y + 3 * z);
    const temperature = (point) => (emission(point) / power(1)) ** 0.25;
    const shape = await gasMesh({ across: 3, kind: "tetrahedra" });
    const result = await hotGas(shape).medium({ absorption: 60, temperature }).trace(QUICK).solve();
    // Deep in the gas, opposite rays cancel the slope. At a wall it is seen two thirds of a mean free path away.
    expectClose(result.at([0.4, 0.5, 0.55]).incidentRadiation, 4 * emission([0.4, 0.5, 0.55]), 1e-3);
    expectClose(result.wall("bottom").at([0.5, 0.45, 0]).incidentFlux, emission([0.5, 0.45, 2 / 180]), 2e-3);
  });

  test("a probe finds a small burner", async () => {
    const place = (point) => point.map((own) => 0.5 + 4 * (own - 0.5) ** 3);
    const wallAt = ([x, y, z]) => (x === 0.5 && y === 0.5 && z === 0 ? "burner" : undefined);
    const model = hotGas(await gasMesh({ across: 5, place, wallAt })).medium({ temperature: 0 });
    const result = await model
      .wall("burner", { temperature: 1000 })
      .trace({ directions: 16, tracksPerCell: 1 })
      .solve();
    const squared = 1 + 0.3 ** 2;
    const factor = (0.008 ** 2 * Math.exp(-Math.sqrt(squared))) / (Math.PI * squared ** 2);
    expectClose(result.wall("top").at([0.8, 0.5, 1]).incidentFlux, power(1000) * factor, 0.01);
  });

  test("the exchange factors of a graded cube", async () => {
    const factors = await hotGas(cube()).mesh({ cells: 4, grading: 4 }).exchangeFactors();
    expectClose(factors.between("bottom", "top"), ACROSS_CUBE, 2e-3);
    expectClose(factors.between("left", "right"), ACROSS_CUBE, 2e-3);
    // The gas stops 4κV.
    expectClose(4 * factors.between("medium", "top"), factors.between("top", "medium"), 1e-12);
  });
});

describe("planes of symmetry", () => {
  test("a cube between two is the square", async () => {
    const furnace = (shape) =>
      shape
        .wall(SIDES, { temperature: 500, emissivity: 0.7 })
        .wall("bottom", { temperature: 1000 })
        .medium({ absorption: 1, scattering: 1 });
    const plane = await furnace(square()).mesh({ cells: 10 }).trace({ azimuths: 128, tracksPerCell: 8 }).solve();
    const space = await furnace(cube())
      .wall(["front", "back"], { symmetry: true })
      .mesh({ cells: [10, 1, 10] })
      .solve();
    for (const wall of SIDES) expectClose(space.wall(wall).heatRate, plane.wall(wall).heatRate, 2e-3);
    expectClose(space.at([0.3, 0.9, 0.7]).incidentRadiation, plane.at([0.3, 0.7]).incidentRadiation, 1e-3);
    expect(codesOf(space)).toEqual(codesOf(plane));
  });

  const column = enclosure()
    .box({ size: [1, 0.5, 0.5] })
    .wall(BOX_WALLS.slice(2), { symmetry: true });
  const plates = (shape, absorption) =>
    shape.wall("left", { temperature: 1000 }).wall("right", { temperature: 0 }).medium({ absorption });

  test("a thick column between four conducts as Heaslet and Warming's slab", async () => {
    const result = await plates(column, 10)
      .mesh({ cells: [20, 1, 1] })
      .trace({ directions: 512, tracksPerCell: 32 })
      .solve();
    expectClose(result.wall("left").heatRate / 0.25, (4 * power(1000)) / (30 + 6 * 0.7104461), 3e-3);
    expect(result.warnings).toEqual([]);
  });

  test("the column has the slab's factors", async () => {
    const space = await plates(column, 1)
      .mesh({ cells: [4, 1, 1] })
      .trace({ directions: 1024, tracksPerCell: 32 })
      .exchangeFactors();
    expectClose(
      space.between("left", "right"),
      (await plates(slab(), 1).exchangeFactors()).between("left", "right"),
      2e-3,
    );
  });
});

describe("a graded room with a body, a baffle, a flame and clear air", () => {
  const room = async (place) => {
    const shape = await gasMesh({
      across: 4,
      place: (point) => place(point.map((own) => own + 0.1 * Math.sin(2 * Math.PI * own))),
      regionAt: ([x, y, z]) =>
        x > 0.5 && y > 0.5 && z < 0.5 ? undefined : z > 0.75 ? "air" : x + y + z === 1.125 ? "flame" : "gas",
      wallAt: ([x, y, z]) => (x === 0.5 && y < 0.5 && z > 0.5 ? "baffle" : undefined),
    });
    return shape.wall([...BOX_WALLS, "body"], { temperature: 400, emissivity: 0.6 }).wall("baffle", { heatFlux: 0 });
  };
  const burning = (shape, scale = 1) =>
    shape
      .medium("gas", { absorption: 0.1 / scale, scattering: 0.1 / scale })
      .medium("flame", { absorption: 0.3 / scale, temperature: 1500 });

  test("keeps a uniform temperature and conserves energy, wherever it is placed", async () => {
    const placements = fc.record({ yaw: uniform(0, 6), roll: uniform(0, 6), scale: fc.constantFrom(1e-3, 1, 100) });
    const holds = fc.asyncProperty(placements, async (own) => {
      const model = burning(await room(placement({ ...own, shift: [30, -20, 10] })), own.scale).trace({
        directions: 32,
        tracksPerCell: 2,
      });
      expect((await model.solve({ tolerance: 1e-12 })).balance.imbalance).toBeLessThan(1e-10);
      const even = await model.medium("flame", { temperature: 400 }).solve();
      for (const flux of even.faces.incidentFlux) expectClose(flux, power(400), 1e-12);
    });
    await fc.assert(holds, { numRuns: 4, seed: 1 });
  });

  test("agrees with Monte Carlo, and threads change no digit", async () => {
    const model = burning(await room((point) => point));
    const [one, two] = await Promise.all(
      [1, 2].map((threads) => model.trace({ directions: 1024, tracksPerCell: 12, threads }).solve()),
    );
    expect([one, two].map(({ method }) => method.settings.threads)).toEqual([1, 2]);
    expect(two.faces.incidentFlux).toEqual(one.faces.incidentFlux);
    const sampled = await model.trace({ method: "monte-carlo", rays: 1e6 }).solve();
    for (const wall of [...BOX_WALLS, "body"]) expectClose(one.wall(wall).heatRate, sampled.wall(wall).heatRate, 0.01);
  });
});

describe("doubts and refusals", () => {
  const hotWall = cube().wall(BOX_WALLS, { temperature: 0 }).wall("left", { temperature: 1000 }).mesh({ cells: 8 });

  test("few directions leave streaks", async () => {
    const { warnings } = await hotWall.medium({ absorption: 0.5 }).trace({ directions: 32, tracksPerCell: 4 }).solve();
    expect(warnings.find(({ code }) => code === "ray-effects").message).toMatch("{ directions: 128 }");
  });

  const warm = (shape, cold) => shape.wall(cold, { temperature: 900 }).wall("left", { temperature: 1000 });
  const doubtOf = ({ warnings }) => warnings.find(({ code }) => code === "ray-effects")?.message;

  test("too few tracks between planes of symmetry are reported, and the remedy serves", async () => {
    const column = enclosure()
      .box({ size: [1, 0.3, 0.3] })
      .wall(BOX_WALLS.slice(2), { symmetry: true });
    const model = warm(column, "right")
      .medium({ absorption: 2 })
      .mesh({ cells: [4, 1, 1] });
    const doubt = doubtOf(await model.trace({ directions: 128, tracksPerCell: 8 }).solve());
    expect(doubt).toMatch("too few");
    const directions = Number(/directions: (\d+)/.exec(doubt)[1]);
    const mended = await model.trace({ directions, tracksPerCell: 8 }).solve();
    expect(mended.warnings).toEqual([]);
    // Heaslet and Warming's flux through a slab of optical thickness 2.
    expectClose(mended.wall("left").heatRate / 0.09, 0.39 * (power(1000) - power(900)), 3e-3);
  });

  test("too few directions are reported, even where their halves agree", async () => {
    const duct = cube()
      .wall(["front", "back"], { symmetry: true })
      .mesh({ cells: [5, 1, 5] });
    const model = warm(duct, SIDES).medium({ absorption: 2 }).trace({ directions: 64, tracksPerCell: 40 });
    expect(doubtOf(await model.solve())).toMatch("too few");
    expect((await model.wall("left", { temperature: 900 }).solve()).warnings).toEqual([]);
  });

  test("a rough heat rate is reported among walls of like temperatures", async () => {
    const model = warm(enclosure().box({ size: [4, 1, 1] }), BOX_WALLS)
      .medium({ absorption: 1.6 })
      .mesh({ cells: [8, 2, 2] });
    expect(doubtOf(await model.trace({ directions: 700, tracksPerCell: 2 }).solve())).toMatch(/that of wall "\w+" by/);
  });

  test("factors from too few tracks are reported", async () => {
    const model = hotGas(cube()).mesh({ cells: 2 });
    expect(doubtOf(await model.trace(QUICK).exchangeFactors())).toMatch("factors between walls");
    expect((await model.trace({ directions: 512, tracksPerCell: 12 }).exchangeFactors()).warnings).toEqual([]);
  });

  test("a single cell gets tracks enough for its heat rates", async () => {
    const model = warm(cube(), BOX_WALLS).medium({ absorption: 1, temperature: 900 }).mesh({ cells: 1 });
    const result = await model.solve();
    expectClose(result.wall("right").heatRate, (power(900) - power(1000)) * ACROSS_CUBE, 5e-3);
    expect(result.warnings).toEqual([]);
  });

  test.each([
    ["zonal", "hexahedra", 0.55, { directions: 8, tracksPerCell: 4 }],
    ["zonal", "tetrahedra", 1 / Math.sqrt(3), { directions: 8, tracksPerCell: 4 }],
    ["monte-carlo", "hexahedra", 0.14, { rays: 2e4 }],
    ["monte-carlo", "tetrahedra", 0.21 / Math.sqrt(3), { rays: 2e4 }],
  ])("the method %s has its own limit for %s", async (method, kind, thickest, options) => {
    const model = warm(await gasMesh({ across: 2, kind }), BOX_WALLS).trace({ method, ...options });
    const codesAt = async (share) => codesOf(await model.medium({ absorption: 2 * share * thickest }).solve());
    expect(await codesAt(0.95)).not.toContain("thick-cells");
    expect(await codesAt(1.05)).toContain("thick-cells");
  });

  test("thick cells are reported, unless their source is given and uniform", async () => {
    expect(codesOf(await hotWall.medium({ absorption: 10 }).trace(QUICK).solve())).toContain("thick-cells");
    const given = hotWall.medium({ absorption: 10, temperature: 800 });
    expect(codesOf(await given.trace(QUICK).solve())).not.toContain("thick-cells");
  });

  test("each dimension has its own option for the directions", async () => {
    await expectRefusal(
      () => hotGas(cube()).trace({ azimuths: 64 }).solve(),
      "invalid-option",
      '"azimuths"',
      '"directions"',
    );
    const plane = square().wall(SIDES, { temperature: 0 }).medium({ absorption: 1 });
    await expectRefusal(() => plane.trace({ directions: 64 }).solve(), "invalid-option", '"directions"', '"azimuths"');
  });

  test("too many segments are refused at once", async () => {
    const model = hotGas(cube()).mesh({ cells: 10 }).trace({ directions: 65_536, tracksPerCell: 100 });
    await expectRefusal(() => model.solve(), "too-large", "fewer directions");
  });
});
