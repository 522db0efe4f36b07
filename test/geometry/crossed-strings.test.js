import fc from "fast-check";
import { circle, enclosure } from "hohlraum";
import { expect, test } from "vitest";
import { finish } from "../../lib/core/job.js";
import { addWedgeTerms, wedgesOf } from "../../lib/geometry/crossed-strings.js";
import { planeGeometry } from "../../lib/geometry/plane.js";
import { boundaryOf } from "../../lib/mesh/boundary.js";
import { buildMesh } from "../../lib/mesh/build.js";
import { expectClose, hotFloor, power, randomRoom } from "../support/common.js";

/** The view factor from one black wall to another, by heating the first alone. */
async function viewFactor(scene, from, to, size) {
  const result = await scene.surroundings({ temperature: 0 }).wall(from, { temperature: 1000 }).mesh({ size }).solve();
  return -result.wall(to).heatRate / (result.wall(from).area * power(1000));
}

const plates = enclosure()
  .wall("lower", {
    points: [
      [0, 0],
      [1, 0],
    ],
    temperature: 0,
  })
  .wall("upper", {
    points: [
      [1, 1],
      [0, 1],
    ],
    temperature: 0,
  });

test.each([1, 7, 40])("a square gives √2 − 1 across, on %i cells a side", async (cells) => {
  const result = await hotFloor().mesh({ cells }).solve();
  expectClose(result.wall("top").meanIncidentFlux, (Math.SQRT2 - 1) * power(1000), 1e-12);
  expectClose(result.wall("left").meanIncidentFlux, (1 - Math.SQRT1_2) * power(1000), 1e-12);
});

test.each([2, 0.13])("strings are drawn taut around what lies between, on faces of %f m", async (size) => {
  // A partition that touches both plates leaves two channels, each half as wide.
  const divided = plates.wall("partition", {
    points: [
      [0.5, 0],
      [0.5, 1],
    ],
    temperature: 0,
    twoSided: true,
  });
  expectClose(await viewFactor(divided, "lower", "upper", size), 2 * (Math.hypot(0.5, 1) - 1), 1e-12);

  // A free strip leaves a channel on each side of it.
  const screened = plates.wall("screen", {
    points: [
      [0.25, 0.5],
      [0.75, 0.5],
    ],
    temperature: 0,
    twoSided: true,
  });
  const [near, far] = [Math.hypot(0.25, 0.5), Math.hypot(0.75, 0.5)];
  expectClose(await viewFactor(screened, "lower", "upper", size), 2 * (near + far) - 1 - 2 * far, 1e-12);
});

test("two parallel cylinders give the catalogue's value", async () => {
  const tube = (x) => ({ points: circle({ centre: [x, 0], radius: 1, segments: 360 }), temperature: 0 });
  const ratio = 1.5;
  const exact = (Math.sqrt(ratio ** 2 - 1) + Math.asin(1 / ratio) - ratio) / Math.PI;
  expectClose(await viewFactor(enclosure().wall("a", tube(0)).wall("b", tube(3)), "a", "b", 1), exact, 5e-5);
});

test("in any room no exchange area is negative, and each face's sum to its area", () => {
  fc.assert(
    fc.property(randomRoom, (walls) => {
      const geometry = planeGeometry({ walls, regions: [], orientations: new Map(), hasSurroundings: false });
      const mesh = finish(buildMesh(geometry, { size: 0.4, grading: 1 }));
      const areas = Array.from(mesh.faces.size, () => new Float64Array(mesh.faces.count));
      for (const wedge of wedgesOf(boundaryOf(mesh))) {
        addWedgeTerms(boundaryOf(mesh), wedge, (a, b, term) => [(areas[a][b] += term), (areas[b][a] += term)]);
      }
      areas.forEach((row, face) => {
        expect(Math.min(...row)).toBeGreaterThan(-1e-13);
        expectClose(
          row.reduce((a, b) => a + b),
          mesh.faces.size[face],
          1e-10,
        );
      });
    }),
    { seed: 3, numRuns: 40 },
  );
});
