// Geometries, meshes and fields for the tests of figures.
import { finish } from "../../lib/core/job.js";
import { chordPoints } from "../../lib/geometry/curves.js";
import { planeGeometry } from "../../lib/geometry/plane.js";
import { slabGeometry } from "../../lib/geometry/slab.js";
import { buildMesh, chooseResolution } from "../../lib/mesh/build.js";
import { pointOf } from "../../lib/mesh/mesh.js";

const NOTHING = { walls: [], regions: [], orientations: new Map(), hasSurroundings: false };

/** Points from a flat list of coordinates. */
export const pairs = (...flat) => Array.from({ length: flat.length / 2 }, (_, i) => flat.slice(2 * i, 2 * i + 2));

export const wall = (name, ...flat) => ({ name, points: pairs(...flat) });

export const tube = (name, centre, radius) => ({ name, points: chordPoints(centre, radius, 0, 360, 32) });

export const plane = (drawing) => planeGeometry({ ...NOTHING, ...drawing });

export const slab = (thickness, shields = []) =>
  slabGeometry(thickness, { ...NOTHING, walls: shields.map((x, i) => ({ name: `shield ${i + 1}`, points: [[x]] })) });

export function box(width, height, { origin: [x, y] = [0, 0], walls = [], name = "medium" } = {}) {
  const points = pairs(x, y, x + width, y, x + width, y + height, x, y + height);
  return plane({ regions: [{ name, points, walls: ["bottom", "right", "top", "left"] }], walls });
}

/** An L-shaped furnace with a body, an attached baffle and a free one. */
export const furnace = () =>
  plane({
    walls: [
      wall("hearth", 0, 0, 2, 0),
      wall("flue", 2, 0, 2, 1),
      wall("arch", 2, 1, 1, 1, 1, 2),
      wall("roof", 1, 2, 0, 2),
      wall("burner wall", 0, 2, 0, 0),
      wall("bridge", 1.2, 0, 1.2, 0.55),
      wall("shield", 0.2, 1.4, 0.7, 1.6),
      tube("load", [0.5, 0.5], 0.2),
    ],
  });

/** Three regions joined by open edges. Their grids meet with hanging corners. */
export const regions = () =>
  plane({
    regions: [
      { name: "flame", points: pairs(0, 0, 0.35, 0, 0.7, 1, 0, 1), walls: ["floor", null, "roof", "burner"] },
      { name: "gas", points: pairs(0.7, 1, 1, 1, 1, 0, 0.35, 0), walls: ["roof", null, "floor", null] },
      { name: "flue", points: pairs(1, 0, 2, 0.1, 1, 1), walls: ["floor", "roof", null] },
    ],
  });

export const openScene = () =>
  plane({
    walls: [wall("plate", 0, 0, 1, 0), tube("pipe", [0.5, 0.4], 0.12), wall("reflector", 1, 0.6, 0.5, 0.8, 0, 0.6)],
    hasSurroundings: true,
  });

export const meshOf = (geometry, request) =>
  finish(buildMesh(geometry, chooseResolution(geometry, request, { extinction: [0], isFlat: false })));

/** A field from functions of position and index. */
export function fieldOn(mesh, inCells, onFaces) {
  const sample = (count, centres, valueAt) =>
    valueAt && Float64Array.from({ length: count }, (_, i) => valueAt(pointOf(mesh, centres, i), i));
  return {
    label: "Temperature",
    unit: "K",
    cells: sample(mesh.cells.count, mesh.cells.centre, inCells),
    faces: sample(mesh.faces.onWalls, mesh.faces.centre, onFaces),
  };
}
