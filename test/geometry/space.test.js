// Joining walls in space, and meshing them.
import fc from "fast-check";
import { cone, cylinder, disc, enclosure, sphere } from "hohlraum";
import { describe, expect, test } from "vitest";
import { sum } from "../../lib/core/arrays.js";
import { finish } from "../../lib/core/job.js";
import { measure } from "../../lib/geometry/space/polygon.js";
import { checkPolygon, convexPieces } from "../../lib/geometry/space/simple-polygon.js";
import { spaceGeometry } from "../../lib/geometry/space/space.js";
import { buildMesh } from "../../lib/mesh/build.js";
import { locateCell } from "../../lib/mesh/locate.js";
import { pointInSpace } from "../../lib/mesh/space/locate.js";
import { cellStencil, faceStencil, meanOf } from "../../lib/mesh/stencil.js";
import { expectClose, expectRefusal } from "../support/common.js";
import { block, blockSides, level, placement } from "../support/space.js";

/** From polygons by the names of their walls. */
function geometryOf(walls, { orientations = {}, ...rest } = {}) {
  const drawn = Object.entries(walls).flatMap(([name, polygons]) => polygons.map((points) => ({ name, points })));
  return spaceGeometry({
    walls: drawn,
    regions: [],
    orientations: new Map(Object.entries(orientations)),
    hasSurroundings: false,
    ...rest,
  });
}

const round = (value) => Number(value.toPrecision(9));
const areasOf = ({ walls }) =>
  Object.fromEntries(walls.map(({ name, area, twoSided }) => [name, twoSided ? [round(area), "both"] : round(area)]));
const room = block([0, 0, 0], [4, 4, 4]);
const { bottom, ...cover } = blockSides([1, 1, 0], [2, 2, 1]);
const upright = (x, y1, z1) => blockSides([x, 0, 0], [x, y1, z1]).right;

// prettier-ignore
const SCENES = {
  "a room": [{ room }, {}, { room: 96 }, 64, 1],
  "a floating body": [{ room, body: block([1, 1, 1], [2, 2, 2]) }, {}, { room: 96, body: 6 }, 63, 1],
  "a body on the floor": [{ room, body: block([1, 1, 0], [2, 2, 1]) }, {}, { room: 95, body: 5 }, 63, 1],
  "a body in a corner": [{ room, body: block([0, 0, 0], [1, 1, 1]) }, {}, { room: 93, body: 3 }, 63, 1],
  "a cover on the floor": [{ room, cover: Object.values(cover) }, {}, { room: 96, cover: [5, "both"] }, 64, 2],
  "bodies that cross": [{ room, a: block([1, 1, 1], [2, 2, 2]), b: block([1.5, 1.25, 1.25], [3, 1.75, 1.75]) }, {}, { room: 96, a: 5.75, b: 2.25 }, 62.75, 1],
  "a partition": [{ room, screen: [upright(1, 4, 4)] }, {}, { room: 96, screen: [16, "both"] }, 64, 2],
  "a baffle on two walls": [{ room, screen: [upright(1, 2, 3)] }, {}, { room: 96, screen: [6, "both"] }, 64, 1],
  "a free baffle": [{ room, screen: [level(1, 1, 2, 3, 2)] }, {}, { room: 96, screen: [2, "both"] }, 64, 1],
  "a shield around a body": [{ room, shield: block([1, 1, 1], [3, 3, 3]), body: block([1.5, 1.5, 1.5], [2.5, 2.5, 2.5]) }, { shield: { twoSided: true } }, { room: 96, shield: [24, "both"], body: 6 }, 63, 2],
  "a T-junction": [{ room: room.slice(0, 5), a: [level(0, 0, 1, 4, 4)], b: [level(1, 0, 4, 3, 4), level(1, 3, 4, 4, 4)] }, {}, { room: 80, a: 4, b: 12 }, 64, 1],
};

describe.each(Object.entries(SCENES))("%s", (_, [walls, orientations, areas, volume, spaces]) => {
  test("has its areas, volume and spaces, however it is placed, ordered and wound", () => {
    const angle = fc.integer({ min: 0, max: 628 }).map((count) => count / 100);
    const place = fc.record({
      yaw: angle,
      roll: angle,
      scale: fc.constantFrom(1e-4, 1, 1e4),
      far: fc.constantFrom(0, 1e4),
      flips: fc.nat(),
    });
    const holds = ({ yaw, roll, scale, far, flips }) => {
      const move = placement({ yaw, roll, scale, shift: [far * scale, 0, -far * scale] });
      let count = 0;
      const wound = (polygon) => ((flips >> (count++ % 30)) & 1 ? polygon.toReversed() : polygon).map(move);
      const entries = Object.entries(walls).map(([name, polygons]) => [name, polygons.map(wound)]);
      const geometry = geometryOf(Object.fromEntries(flips % 3 ? entries : entries.reverse()), { orientations });
      const unscaled = geometry.walls.map((wall) => ({ ...wall, area: wall.area / scale ** 2 }));
      expect([areasOf({ walls: unscaled }), geometry.isOpen, new Set(geometry.facets.space).size]).toEqual([
        areas,
        false,
        spaces,
      ]);
      expectClose(geometry.regions[0].volume / scale ** 3, volume, 1e-9);
    };
    fc.assert(fc.property(place, holds), {
      seed: 5,
      numRuns: 25,
      examples: [[{ yaw: 0, roll: 0, scale: 1, far: 0, flips: 0 }]],
    });
  });

  test("has faces that cover it, close it and keep to the size", () => {
    const geometry = geometryOf(walls, { orientations });
    const { faces } = finish(buildMesh(geometry, { size: 0.7, grading: 1 }));
    geometry.walls.forEach(({ area, twoSided }, wall) =>
      expectClose(sum(faces.size.filter((__, face) => faces.wall[face] === wall)), twoSided ? 2 * area : area, 1e-12),
    );
    expectClose(
      -sum(faces.size.map((area, face) => area * faces.centre[3 * face] * faces.normal[3 * face])),
      volume,
      1e-12,
    );
    expect(Math.max(...faces.size)).toBeLessThanOrEqual(0.49);
    expect([...faces.twin].map((twin, face) => twin >= 0 && faces.isBack[twin] !== faces.isBack[face])).toEqual(
      [...faces.wall].map((wall) => geometry.walls[wall].twoSided),
    );
  });
});

test("a body without a bottom is one if it is told to face outward", () => {
  expect(
    areasOf(geometryOf({ room, cover: Object.values(cover) }, { orientations: { cover: { facing: "outward" } } })),
  ).toEqual({ room: 95, cover: 5 });
});

test("in the open, a sheet radiates from its front, also where a body stands on it", () => {
  for (const body of [Object.values(cover), [...Object.values(cover), bottom]]) {
    const geometry = geometryOf({ floor: [level(0, 0, 4, 4)], body });
    expect([areasOf(geometry), geometry.isOpen]).toEqual([{ floor: 15, body: 5 }, true]);
    const mesh = finish(buildMesh(geometry, { size: 1, grading: 1 }));
    for (const axis of [0, 1, 2])
      expect(sum(mesh.faces.size.map((area, face) => area * mesh.faces.normal[3 * face + axis]))).toBeCloseTo(0, 10);
    expect(
      [
        [1.5, 1.5, 0.5],
        [1.5, 1.5, 1.5],
        [3, 3, 0],
        [3, 3, -0.5],
      ].map((point) => Boolean(pointInSpace(mesh, point))),
    ).toEqual([false, true, true, true]);
  }
});

test("two polygons back to back are the two walls of a plate", () => {
  const plate = { upper: [level(1, 1, 2, 2, 2)], lower: [level(1, 1, 2, 2, 2).reverse()] };
  for (const walls of [plate, { room, ...plate }]) {
    const { faces } = finish(buildMesh(geometryOf(walls), { size: 9, grading: 1 }));
    expect([2, 1].map((last) => Math.round(faces.normal[3 * (faces.onWalls - last) + 2]))).toEqual([1, -1]);
  }
});

test("curved walls close on each other, whichever way their axes point, and near their true sizes", () => {
  const [from, to] = [
    [1, 2, 3],
    [2, 0, 5],
  ];
  const axis = [1, -2, 2];
  const silo = geometryOf({
    side: cylinder({ from, to, radius: 1 }),
    roof: cone({ from: to, to: [3, -2, 7], radius: 1 }),
    ring: disc({ centre: from, normal: axis.map((value) => -value), radius: 1, innerRadius: 0.5 }),
    hatch: disc({ centre: from, normal: axis, radius: 0.5 }),
    ball: sphere({ centre: [1.5, 1, 4], radius: 0.5 }),
    rod: cylinder({ from: to, to: [2.1, -0.2, 5.2], radius: 0.1, closed: true }),
  });
  const exact = [6, Math.sqrt(10), 0.75, 0.25, 1, 0.08].map((share) => share * Math.PI);
  expect([silo.isOpen, silo.walls.some(({ twoSided }) => twoSided)]).toEqual([false, false]);
  silo.walls.forEach(({ area }, wall) => expectClose(area, exact[wall], 0.01));
  expectClose(silo.regions[0].volume, Math.PI * (3 + 1 - 1 / 6 - 0.003), 0.005);
});

test("the helpers face outward unless they are told otherwise", () => {
  const volumeOf = (polygons) =>
    sum(polygons.map(measure).map(({ area, centre, normal }) => area * centre[2] * normal[2]));
  expectClose(volumeOf(sphere({ radius: 1, front: "inside" })), (-4 * Math.PI) / 3, 0.02);
  expectClose(
    volumeOf(cone({ from: [0, 0, 3], to: [0, 0, 0], radius: 2, endRadius: 1, closed: true })),
    7 * Math.PI,
    0.005,
  );
});

test("any star-shaped polygon is cut into convex pieces that cover it", () => {
  const holds = (radii) => {
    const move = placement({ yaw: 1, roll: 2 });
    const outline = radii.map((radius, i) =>
      move([
        radius * Math.cos((2 * Math.PI * i) / radii.length),
        radius * Math.sin((2 * Math.PI * i) / radii.length),
        0,
      ]),
    );
    const pieces = convexPieces(checkPolygon(outline, "It"));
    expectClose(sum(pieces.map((piece) => measure(piece).area)), measure(outline).area, 1e-12);
    const { normal } = measure(outline);
    for (const piece of pieces) {
      for (const i of piece.keys()) {
        const corner = measure([0, 1, 2].map((step) => piece[(i + step) % piece.length]));
        expect(corner.area * sum(normal.map((value, axis) => value * corner.normal[axis])) || 0).toBeGreaterThan(-1e-8);
      }
    }
  };
  fc.assert(fc.property(fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 4, maxLength: 24 }), holds), {
    seed: 1,
    numRuns: 300,
  });
});

test("a slit may lead to a hole", () => {
  // prettier-ignore
  const frame = [[0, 0], [3, 0], [3, 3], [0, 3], [0, 0], [1, 1], [1, 2], [2, 2], [2, 1], [1, 1]].map((point) => [...point, 0]);
  expect(areasOf(geometryOf({ frame: [frame] }))).toEqual({ frame: 8 });
});

describe("a box", () => {
  const mesh = finish(buildMesh(geometryOf(blockAsWalls(), { hasBox: true }), { cells: [2, 3, 4], grading: 2 }));
  function blockAsWalls() {
    return Object.fromEntries(Object.entries(blockSides([0, 0, 0], [1, 2, 3])).map(([name, side]) => [name, [side]]));
  }

  test("has cells whose samples integrate a quadratic, as do its faces'", () => {
    const integral = (stencilOf, { size }, value) =>
      sum(size.map((own, i) => own * meanOf(stencilOf(mesh, i), stencilOf(mesh, i).points.map(value))));
    expectClose(
      integral(cellStencil, mesh.cells, ([x, y, z]) => x * y + z * z),
      3 + 18,
      1e-12,
    );
    expectClose(
      integral(faceStencil, mesh.faces, ([x]) => x * x),
      6 + 2 + 4 / 3,
      1e-12,
    );
  });

  test("finds the cell at a point, also on its walls, and none beyond", () => {
    expect(
      [
        [0.1, 0.1, 0.1],
        [1, 2, 3],
        [0.9, 1, 0],
        [1.01, 1, 1],
      ].map((point) => locateCell(mesh, point)?.element),
    ).toEqual([0, 23, 3, undefined]);
  });
});

const drawn = (points) => enclosure().wall("a", { points, temperature: 300 }).solve();

// prettier-ignore
test.for([
  [() => drawn([[0, 0, 0], [1, 0, 0], [1, 1, 0.2], [0, 1, 0]]), "invalid-geometry", /wall "a" is warped.*as triangles/],
  [() => drawn([[0, 0, 0], [2, 2, 0], [1, 0, 0], [0, 1, 0]]), "invalid-geometry", /crosses itself/],
  [() => drawn([[0, 0, 0], [1, 1, 1], [2, 2, 2]]), "invalid-geometry", /has no area/],
  [() => drawn([level(0, 0, 1, 1), [[0, 0], [1, 0]]]), "invalid-geometry", /lies in a plane, but the model is in space/],
  [() => drawn(room.slice(1)), "open-scene", /no other wall meets 4 edges/],
  [() => drawn([...block([0, 0, 0], [1, 1, 1]), ...block([2, 0, 0], [3, 1, 1])]), "open-scene", /No one closed surface/],
  [() => enclosure().box({ size: [4, 4, 4] }).wall("a", { points: block([1, 1, 1], [3, 3, 3]) }).wall("b", { points: level(1.5, 1.5, 2, 2, 2) }).solve(), "invalid-geometry", /Wall "b", near .* inside a solid body/],
  [() => enclosure().box({ size: [1, 1] }), "invalid-option", /three lengths/],
  [() => enclosure().box({ size: [1, 1, 1] }).mesh({ cells: 500 }).exchangeFactors(), "too-large", /limit/],
  [() => enclosure().wall("a", { points: room }).mesh({ size: 1e-4 }).exchangeFactors(), "too-large", /limit/],
  [() => cylinder({ from: [0, 0, 0], to: [0, 0, 0], radius: 1 }), "invalid-option", /same point/],
  [() => disc({ radius: 1, innerRadius: 1 }), "invalid-option", /below the radius/],
])("bad input %# is refused", ([act, code, message]) => expectRefusal(act, code, message));

test("any blocks in a room, touching, crossing or lying on each other, leave the surface that counting unit cubes gives", () => {
  const span = fc.uniqueArray(fc.nat(4), { minLength: 2, maxLength: 2 }).map((ends) => ends.toSorted());
  const cubes = [0, 1, 2, 3].flatMap((x) => [0, 1, 2, 3].flatMap((y) => [0, 1, 2, 3].map((z) => [x, y, z])));
  const neighboursOf = (cube) => [0, 1, 2].flatMap((axis) => [-1, 1].map((step) => cube.with(axis, cube[axis] + step)));
  const holds = (spans) => {
    const isAir = (cube) =>
      cube.every((at) => at >= 0 && at < 4) &&
      !spans.some((own) => own.every(([from, to], axis) => cube[axis] >= from && cube[axis] < to));
    // The room is taller than the blocks, and only the air that reaches its top counts.
    const isOpen = ([x, y, z]) => isAir([x, y, z]) || (z === 4 && [x, y].every((at) => at >= 0 && at < 4));
    const air = new Map(cubes.filter(([, , z]) => z === 0).map(([x, y]) => [String([x, y, 4]), [x, y, 4]]));
    for (const cube of air.values()) for (const next of neighboursOf(cube).filter(isOpen)) air.set(String(next), next);
    fc.pre(air.size === 16 + cubes.filter(isAir).length);
    const area = [...air.values()].flatMap(neighboursOf).filter((next) => !air.has(String(next))).length;
    const bodies = spans.flatMap((own) =>
      block(
        own.map(([from]) => from),
        own.map(([, to]) => to),
      ),
    );
    const geometry = geometryOf({ room: block([0, 0, 0], [4, 4, 5]), bodies });
    expect([
      round(sum(geometry.walls.map((wall) => wall.area))),
      round(geometry.regions[0].volume),
      geometry.isOpen,
    ]).toEqual([area, air.size, false]);
  };
  fc.assert(fc.property(fc.array(fc.tuple(span, span, span), { minLength: 1, maxLength: 4 }), holds), {
    seed: 3,
    numRuns: 100,
  });
});
