// What must hold for any enclosure.
import fc from "fast-check";
import { enclosure } from "hohlraum";
import { expect, test } from "vitest";
import { expectClose, hotFloor, power, randomRoom, uniform } from "./support/common.js";

const medium = fc.oneof(fc.constant({}), fc.record({ absorption: uniform(0.05, 1.5), scattering: uniform(0, 1) }));
const eleven = (each) => fc.array(each, { minLength: 11, maxLength: 11 });
const check = (numRuns, ...parts) => fc.assert(fc.asyncProperty(...parts), { seed: 2, numRuns, endOnFailure: true });

function drawn(room, optionsOf, { size = 0.25, move = (point) => point } = {}) {
  const model = room.reduce(
    (so, { name, points }, i) => so.wall(name, { points: points.map(move), ...optionsOf(i) }),
    enclosure(),
  );
  return model.mesh({ size }).trace({ azimuths: 32 });
}

test("one temperature stays everywhere, however polished the walls", () =>
  check(25, randomRoom, medium, eleven(uniform(0.001, 1)), async (room, gas, emissivities) => {
    const wall = (i) => ({ emissivity: emissivities[i], ...(i % 2 ? { heatFlux: 0 } : { temperature: 800 }) });
    const result = await drawn(room, wall).medium(gas).solve();
    for (const values of [result.faces.temperature, result.cells.temperature, [result.at([0, 0.1]).temperature]]) {
      for (const temperature of values) expectClose(temperature, 800, 1e-11);
    }
    expect(result.warnings).toEqual([]);
  }));

test("energy balances, and temperatures lie between the given ones", () =>
  check(
    25,
    randomRoom,
    medium,
    eleven(uniform(0.02, 1)),
    eleven(uniform(300, 1500)),
    async (room, gas, emissivities, given) => {
      const wall = (i) => ({
        emissivity: emissivities[i],
        ...(i % 3 === 2 ? { heatFlux: 0 } : { temperature: given[i] }),
      });
      const result = await drawn(room, wall).medium(gas).solve();
      const net = result.faces.radiativeFlux.reduce((total, flux, face) => total + flux * result.faces.area[face], 0);
      expect(Math.abs(net) / result.balance.emitted).toBeLessThan(1e-7);
      const fixed = given.filter((_, i) => i < room.length && i % 3 !== 2);
      for (const temperature of [...result.faces.temperature, ...result.cells.temperature]) {
        expect(temperature).toBeGreaterThan(Math.min(...fixed) - 1e-6);
        expect(temperature).toBeLessThan(Math.max(...fixed) + 1e-6);
      }
    },
  ));

test("exchange is reciprocal: what one wall gets from another, it gives back", () =>
  check(15, randomRoom, medium, eleven(uniform(0.1, 1)), async (room, gas, emissivities) => {
    const cold = drawn(room, (i) => ({ temperature: 0, emissivity: emissivities[i] })).medium({
      ...gas,
      temperature: 0,
    });
    const [first, last] = [room[0].name, room.at(-1).name];
    const received = async (from, to) =>
      (await cold.wall(from, { temperature: 1000 }).solve({ tolerance: 1e-12 })).wall(to).heatRate;
    expectClose(await received(first, last), await received(last, first), 1e-6);
  }));

test("moving, turning and scaling a problem changes its answer only by the mesh", () =>
  check(
    10,
    randomRoom,
    uniform(0, 6.28),
    fc.constantFrom(1e-3, 1, 1e3),
    fc.constantFrom(0, 0.7),
    async (room, angle, scale, absorption) => {
      const wall = (i) =>
        i === 0 ? { temperature: 1000 } : i === 1 ? { heatFlux: 0 } : { temperature: 500, emissivity: 0.6 };
      const move = ([x, y]) => [
        300 + scale * (x * Math.cos(angle) - y * Math.sin(angle)),
        -200 + scale * (x * Math.sin(angle) + y * Math.cos(angle)),
      ];
      const here = await drawn(room, wall, { size: 0.08 }).medium({ absorption }).solve();
      const there = await drawn(room, wall, { size: 0.08 * scale, move })
        .medium({ absorption: absorption / scale })
        .solve();
      expectClose(there.wall("side 0").heatRate / scale, here.wall("side 0").heatRate, 5e-4);
      expectClose(there.at(move([0, 0.1])).incidentRadiation, here.at([0, 0.1]).incidentRadiation, 1e-3);
    },
  ));

test("a turned grid gives the same answer to rounding", async () => {
  const solve = (angle) => {
    const turn = ([x, y]) => [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
    return enclosure()
      .region(
        "gas",
        [
          [0, 0],
          [2, 0],
          [2, 1],
          [0, 1],
        ].map(turn),
        { walls: ["hot", "cold", "cold", "cold"] },
      )
      .wall("hot", { temperature: 1000 })
      .wall("cold", { temperature: 300, emissivity: 0.5 })
      .medium({ absorption: 1 })
      .mesh({ cells: [12, 6] })
      .trace({ azimuths: 32 })
      .solve();
  };
  expectClose((await solve(0.7)).wall("hot").heatRate, (await solve(0)).wall("hot").heatRate, 1e-8);
});

test("walls a millikelvin apart exchange as many right digits as a furnace", async () => {
  const model = enclosure()
    .rectangle({ width: 1, height: 1 })
    .wall(["left", "right"], { heatFlux: 0 })
    .medium({ absorption: 1 })
    .mesh({ cells: 10 });
  const conductance = async (hot, cold) => {
    const result = await model
      .wall("bottom", { temperature: hot, emissivity: 0.1 })
      .wall("top", { temperature: cold })
      .solve();
    return result.wall("bottom").heatRate / (power(hot) - power(cold));
  };
  expectClose(await conductance(1000.001, 1000), await conductance(1000, 0), 1e-6);
});

test("any scrawl on a grid, full of junctions and collinear points, is refused or gives bounded temperatures", async () => {
  const node = fc.tuple(fc.nat(4), fc.nat(4)).map((point) => point.map((step) => step / 4));
  const polyline = fc.array(node, { minLength: 2, maxLength: 3 });
  const scrawl = fc.array(
    fc.oneof(
      polyline,
      fc.tuple(node, node, node).map((ring) => [...ring, ring[0]]),
    ),
    { minLength: 1, maxLength: 3 },
  );
  let solved = 0;
  await check(500, scrawl, fc.constantFrom(0, 0.5), node, async (lines, absorption, probe) => {
    const model = lines.reduce(
      (so, points, i) => so.wall(`line ${i}`, i ? { points, heatFlux: 0 } : { points, temperature: 1000 }),
      hotFloor(500),
    );
    try {
      const result = await model.medium({ absorption }).mesh({ size: 0.25 }).trace({ azimuths: 16 }).solve();
      solved++;
      expect(result.balance.imbalance).toBeLessThan(1e-6);
      for (const temperature of [...result.faces.temperature, result.at(probe).temperature]) {
        expect(Math.abs(temperature - 750)).toBeLessThan(251);
      }
    } catch (error) {
      if (!["invalid-geometry", "outside"].includes(error.code)) throw error;
    }
  });
  expect(solved).toBeGreaterThan(50);
});
