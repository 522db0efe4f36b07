// Polygons that are drawn on a wall in space.
import { enclosure } from "hohlraum";
import { describe, expect, test } from "vitest";
import { expectClose, expectRefusal } from "../support/common.js";
import { block, level, placement } from "../support/space.js";

const place = placement({ yaw: 0.5, roll: 1, shift: [30, 0, 0] });
const wound = (polygons, isReversed) => polygons.map((own) => (isReversed ? own.toReversed() : own).map(place));

/** Triangles about the middle of a quadrilateral. */
function fan(corners) {
  const middle = corners[0].map((value, axis) => (value + corners[2][axis]) / 2);
  return corners.map((corner, i) => [middle, corner, corners[(i + 1) % 4]]);
}

async function areasOf(model, names) {
  const result = await model.wall(names, { temperature: 300 }).mesh({ size: 1 }).solve();
  return names.map((name) => result.wall(name).area);
}

describe.each([
  ["inward", true],
  ["outward", false],
])("on a room that is wound %s", (_, isInward) => {
  const room = (sides) => enclosure().wall("room", { points: wound(sides, isInward) });
  const CUBE = block([0, 0, 0], [1, 1, 1]);

  test.each([false, true])("a window covers a door, and the door its wall (reversed: %s)", async (isReversed) => {
    const model = room(CUBE)
      .wall("window", { points: wound([level(0.3, 0.3, 0.5, 0.5)], isReversed) })
      .wall("door", { points: wound([level(0.1, 0.2, 0.6, 0.8)], isReversed) });
    const areas = await areasOf(model, ["room", "door", "window"]);
    [5.7, 0.26, 0.04].forEach((area, wall) => expectClose(areas[wall], area, 1e-9));
  });

  test("a window covers triangles that are smaller than it", async () => {
    const model = room(CUBE.flatMap(fan)).wall("window", { points: wound([level(0.1, 0.2, 0.9, 0.8)], false) });
    const areas = await areasOf(model, ["room", "window"]);
    [5.52, 0.48].forEach((area, wall) => expectClose(areas[wall], area, 1e-9));
  });
});

test("a copy of a whole wall is refused as covered", async () => {
  const model = enclosure()
    .box({ size: [1, 1, 1] })
    .wall("window", { points: level(0, 0, 1, 1) });
  await expectRefusal(() => model.exchangeFactors(), "invalid-geometry", /"window".*covered .* by another wall/);
});

test("a panel on the outside of a room stays there", async () => {
  const model = enclosure()
    .wall("room", { points: block([0, 0, 0], [1, 1, 1]), facing: "inward" })
    .wall("panel", { points: level(0.2, 0.2, 0.6, 0.6, 1) })
    .surroundings({ temperature: 0 });
  expect((await model.mesh({ size: 1 }).exchangeFactors()).between("panel", "room")).toBe(0);
});
