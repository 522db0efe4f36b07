import fc from "fast-check";
import { expect, test } from "vitest";
import { emptyModel } from "../../../lib/api/model.js";
import { meshOf } from "../../../lib/api/stages.js";
import { withMesh } from "../../../lib/api/steps/numerics.js";
import { withRectangle, withRegion } from "../../../lib/api/steps/shapes.js";
import { withWall } from "../../../lib/api/steps/wall.js";
import { distanceToFace } from "../../../lib/geometry/boundary.js";
import { boundaryOf } from "../../../lib/mesh/boundary.js";
import { PolygonGrid } from "../../../lib/mesh/polygon-grid.js";
import { Ray } from "../../../lib/transport/monte-carlo/ray.js";
import { coarseTerrain, fineTerrain } from "../../../lib/transport/monte-carlo/terrain.js";
import { IN_MEDIUM, PlaneWalker } from "../../../lib/transport/monte-carlo/walker.js";
import { corners, randomRoom, uniform } from "../../support/common.js";

/** Where a ray ends, with nothing to stop it on the way. */
function walk(terrain, x, y, dx, dy, tile = new PolygonGrid(terrain).find(x, y)) {
  const [walker, ray] = [new PlaneWalker(terrain), Object.assign(new Ray(), { x, y, dx, dy, tile })];
  const face = walker.walk(ray, new Float64Array(terrain.cellOfTile.length), 1);
  return { face, ray, length: walker.lengths.subarray(0, walker.crossed).reduce((total, own) => total + own, 0) };
}

const grid = withMesh(withRectangle(emptyModel(), { width: 1, height: 1 }), { cells: 4 });
const unevenGrids = withMesh(
  withRegion(
    withRegion(emptyModel(), "low", corners(0, 0, 1, 0.5), { walls: ["wall", "wall", null, "wall"] }),
    "high",
    corners(0, 0.5, 0.5, 1),
    { walls: [null, "wall", "wall", "wall"] },
  ),
  { cells: 4 },
);

test.each([
  ["a grid", grid],
  [
    "grids whose nodes do not match",
    withWall(unevenGrids, "wall", {
      points: [
        [1, 0.5],
        [1, 1],
        [0.5, 1],
      ],
    }),
  ],
])("on %s, no ray from a corner of a cell through other corners is lost", (_, model) => {
  const mesh = meshOf(model);
  const terrain = fineTerrain(mesh);
  const steps = [-2, -1, 0, 1, 2]
    .flatMap((dx) => [-2, -1, 0, 1, 2].map((dy) => [dx, dy]))
    .filter(([dx, dy]) => dx || dy);
  for (let cell = 0; cell < mesh.cells.count; cell++) {
    for (const corner of mesh.cells.corners.subarray(mesh.cells.start[cell], mesh.cells.start[cell + 1])) {
      for (const [dx, dy] of steps) {
        const { face, ray } = walk(terrain, mesh.points[2 * corner], mesh.points[2 * corner + 1], dx, dy, cell);
        expect(face).not.toBe(IN_MEDIUM);
        const fromCentre = Math.hypot(ray.x - mesh.faces.centre[2 * face], ray.y - mesh.faces.centre[2 * face + 1]);
        expect(fromCentre).toBeLessThan(mesh.faces.size[face] / 2 + 1e-12);
      }
    }
  }
});

test("rays end on the nearest face in their way, through the cells and through the coarse triangles", () =>
  fc.assert(
    fc.property(randomRoom, fc.array(uniform(0, 6.28), { minLength: 10, maxLength: 10 }), (room, angles) => {
      const drawn = room.reduce((model, { name, points }) => withWall(model, name, { points }), emptyModel());
      const mesh = meshOf(withMesh(drawn, { size: 0.25 }));
      const { centre, normal, size, count } = mesh.faces;
      const [x, y] = [-0.05 - mesh.geometry.origin[0], 0.1 - mesh.geometry.origin[1]];
      expect(coarseTerrain(mesh).cellOfTile.length).toBeLessThan(mesh.cells.count / 3);
      for (const angle of angles) {
        const [dx, dy] = [0.6 * Math.cos(angle + 0.01), 0.6 * Math.sin(angle + 0.01)];
        const [nearest] = Array.from({ length: count }, (_, face) => ({
          face,
          length: distanceToFace(boundaryOf(mesh), face, x, y, dx, dy),
        }))
          .filter(({ face, length }) => length > 0 && dx * normal[2 * face] + dy * normal[2 * face + 1] < 0)
          .filter(
            ({ face, length }) =>
              Math.hypot(x + length * dx - centre[2 * face], y + length * dy - centre[2 * face + 1]) <= size[face] / 2,
          )
          .sort((a, b) => a.length - b.length);
        for (const terrain of [fineTerrain(mesh), coarseTerrain(mesh)]) {
          const { face, length } = walk(terrain, x, y, dx, dy);
          expect(face).toBe(nearest.face);
          expect(length).toBeCloseTo(nearest.length, 10);
        }
      }
    }),
    { seed: 3, numRuns: 20 },
  ));
