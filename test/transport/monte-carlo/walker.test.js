import fc from "fast-check";
import { expect, test } from "vitest";
import { emptyModel } from "../../../lib/api/model.js";
import { withMesh } from "../../../lib/api/steps/numerics.js";
import { withRegion, withSlab } from "../../../lib/api/steps/shapes.js";
import { withWall } from "../../../lib/api/steps/wall.js";
import { distanceToFace } from "../../../lib/geometry/boundary.js";
import { boundaryOf } from "../../../lib/mesh/boundary.js";
import { locateCell, locateFace } from "../../../lib/mesh/locate.js";
import { corners, randomRoom, uniform } from "../../support/common.js";
import { grid, load } from "./scenes.js";

/** Follows one ray, and gives what each element has stopped. */
function follow(tracer, [x, y], cell, [dx, dy]) {
  tracer.start(1, 0, 0, 0);
  tracer.moveTo(x, y, tracer.tileAt(x, y, cell));
  tracer.aim(dx, dy, Math.sqrt(1 - dx * dx - dy * dy));
  tracer.follow(1);
  return [...tracer.scores];
}

const unevenGrids = withMesh(
  [
    ["low", corners(0, 0, 1, 0.5), ["wall", "wall", null, "wall"]],
    ["left", corners(0, 0.5, 0.4, 1), [null, null, "wall", "wall"]],
    ["right", corners(0.4, 0.5, 1, 1), [null, "wall", "wall", null]],
  ].reduce((model, [name, points, walls]) => withRegion(model, name, points, { walls }), emptyModel()),
  { cells: 4 },
);

test.each([
  ["a grid", grid],
  ["grids whose nodes do not match", unevenGrids],
])("on %s, no ray from a corner of a cell through other corners is lost", (_, model) => {
  const { mesh, tracer } = load(model, { absorption: 0.1 });
  const { points, cells, faces } = mesh;
  const steps = [-0.5, -0.25, 0, 0.25, 0.5];
  const directions = steps.flatMap((dx) => steps.map((dy) => [dx, dy])).filter(([dx, dy]) => dx || dy);
  for (let cell = 0; cell < cells.count; cell++) {
    for (const corner of cells.corners.subarray(cells.start[cell], cells.start[cell + 1])) {
      for (const direction of directions) {
        const start = [...points.subarray(2 * corner, 2 * corner + 2)];
        const scores = follow(tracer, start, cell, direction);
        expect(scores.reduce((total, share) => total + share)).toBeCloseTo(1, 14);
        expect(scores.slice(0, faces.count).filter(Boolean)).toHaveLength(1);
        // It ends on its own line.
        expect((tracer.x.value - start[0]) * direction[1] - (tracer.y.value - start[1]) * direction[0]).toBeCloseTo(
          0,
          9,
        );
      }
    }
  }
});

const drawn = (room) =>
  withMesh(
    room.reduce((model, { name, points }) => withWall(model, name, { points }), emptyModel()),
    { size: 0.25 },
  );

test("rays end on the nearest face in their way, through the cells and through the coarse triangles", () =>
  fc.assert(
    fc.property(
      randomRoom,
      fc.array(uniform(0, 6.28), { minLength: 10, maxLength: 10 }),
      fc.constantFrom(0, 0.2),
      (room, angles, absorption) => {
        const { mesh, scene, tracer } = load(drawn(room), { absorption });
        const { centre, normal, size, count } = mesh.faces;
        const [x, y] = [-0.05 - mesh.geometry.origin[0], 0.1 - mesh.geometry.origin[1]];
        expect(scene.terrain.cellOfTile.length < mesh.cells.count / 3).toBe(absorption === 0);
        for (const angle of angles) {
          const [dx, dy] = [0.6 * Math.cos(angle + 0.01), 0.6 * Math.sin(angle + 0.01)];
          const [nearest] = Array.from({ length: count }, (_, face) => ({
            face,
            length: distanceToFace(boundaryOf(mesh), face, x, y, dx, dy),
          }))
            .filter(({ face, length }) => length > 0 && dx * normal[2 * face] + dy * normal[2 * face + 1] < 0)
            .filter(
              ({ face, length }) =>
                Math.hypot(x + length * dx - centre[2 * face], y + length * dy - centre[2 * face + 1]) <=
                size[face] / 2,
            )
            .sort((a, b) => a.length - b.length);
          const scores = follow(tracer, [x, y], locateCell(mesh, [x, y]).element, [dx, dy]);
          expect(scores[nearest.face]).toBeCloseTo(Math.exp(-absorption * nearest.length), 8);
        }
      },
    ),
    { seed: 3, numRuns: 20 },
  ));

test("an analogue ray that has crossed the coarse triangles is scored in the cell where it ends", () =>
  fc.assert(
    fc.property(randomRoom, (room) => {
      const { mesh, scene, tracer } = load(drawn(room), { absorption: 2, sampling: "analogue" });
      expect(scene.terrain.borders).toBeDefined();
      const cellHere = () => locateCell(mesh, [tracer.x.value, tracer.y.value]).element;
      for (let cell = 0; cell < mesh.cells.count; cell += 7) {
        tracer.start(1, cell, 0, 0);
        tracer.launchFrom(mesh.faces.count + cell);
        expect(cellHere()).toBe(cell);
        const element = tracer.intercept();
        const end = [tracer.x.value, tracer.y.value];
        if (element >= mesh.faces.count) expect(cellHere()).toBe(element - mesh.faces.count);
        else expect(locateFace(mesh, [element], end).distance).toBeLessThan(1e-12);
      }
    }),
    { seed: 4, numRuns: 8 },
  ));

test.each([1e-9, 0.71, 0.73, 6])("at absorption %f, each cell takes its share by Beer's law", (absorption) => {
  const { mesh, tracer } = load(grid, { absorption });
  const start = [0, 0.1].map((value, axis) => value - mesh.geometry.origin[axis]);
  const scores = follow(tracer, start, locateCell(mesh, start).element, [0.6, 0]);
  const taken = scores
    .slice(mesh.faces.count)
    .filter(Boolean)
    .sort((a, b) => b - a);
  const depth = (absorption * 0.25) / 0.6;
  expect(taken).toHaveLength(4);
  taken.forEach((share, cell) => expect(share / (Math.exp(-cell * depth) * -Math.expm1(-depth))).toBeCloseTo(1, 7));
});

test.each([
  ["uneven grids", unevenGrids],
  ["a slab", withMesh(withSlab(emptyModel(), { thickness: 1 }), { cells: 9 })],
])("on %s, rays walked in pairs score as they do one by one", (_, model) => {
  const { scene, tracer } = load(model, { absorption: 0.01 });
  for (let element = 0; element < scene.elements; element += 3) {
    tracer.start(1, element, 0, 0);
    tracer.followFrom(element, 21);
    const inPairs = [...tracer.scores];
    tracer.start(1, element, 0, 0);
    for (let ray = 0; ray < 21; ray++) tracer.followFrom(element, 1);
    inPairs.forEach((share, i) => expect(share).toBeCloseTo(tracer.scores[i], 10));
  }
});
