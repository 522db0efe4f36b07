// The errors that the warning thick-cells guards against in three dimensions.
import { enclosure } from "hohlraum";
import { gasMesh } from "../test/support/gas-meshes.js";
import { BOX_WALLS } from "../test/support/space.js";

const ACROSS = 16;
const FINE = 300;
const MEDIA = {
  Equilibrium: (shape, extinction) =>
    shape.wall("left", { temperature: 1000 }).wall("right", { temperature: 0 }).medium({ absorption: extinction }),
  Scattering: (shape, extinction) =>
    shape
      .wall(["left", "right"], { temperature: 300, emissivity: 0.7 })
      .medium({ absorption: extinction / 2, scattering: extinction / 2, temperature: 1000 }),
  "Heat source": (shape, extinction) =>
    shape.wall(["left", "right"], { temperature: 300 }).medium({ absorption: extinction, heatSource: 1e5 }),
};

const ZONAL = { method: "zonal", directions: 1024, tracksPerCell: 4 };
const MONTE_CARLO = { method: "monte-carlo", rays: 4e5 };
/** The cells in the middle are 1.6 times the mean length, and those at the walls 0.4 times. */
const graded = (x) => x - (0.6 * Math.sin(2 * Math.PI * x)) / (2 * Math.PI);

/** Each has its longest edge, in sixteenths of the slab, and the optical thicknesses of that edge for each method. */
const COLUMNS = [
  { name: "Cubes", kind: "hexahedra", edge: 1, zonal: [0.8, 1.2, 3], sampled: [0.14, 0.21] },
  { name: "Tetrahedra", kind: "tetrahedra", edge: Math.sqrt(3), zonal: [0.8, 1.2, 3], sampled: [0.14, 0.21] },
  { name: "Slender tetrahedra", kind: "tetrahedra", width: 0.3, edge: 1.086, zonal: [1.2], sampled: [0.21] },
  { name: "Graded hexahedra", kind: "hexahedra", along: graded, edge: 1.585, zonal: [3], sampled: [] },
  {
    name: "Graded tetrahedra",
    kind: "tetrahedra",
    along: graded,
    width: 0.3,
    edge: 1.641,
    zonal: [3, 4.5],
    sampled: [],
  },
];

/** A row of cells between four planes of symmetry. */
async function column({ kind, along = (x) => x, width = 1 }) {
  const place = ([x, y, z]) => [along(x), width * y, width * z];
  const regionAt = ([, y, z]) => (Math.max(y, z) < 1 / ACROSS ? "gas" : undefined);
  return (await gasMesh({ across: ACROSS, kind, place, regionAt })).wall(["front", "bottom", "body"], {
    symmetry: true,
  });
}

function errorOf(result, fine, read) {
  const [found, expected] = [read(result), read(fine)];
  const error = Math.max(...found.map((value, i) => Math.abs(value / expected[i] - 1)));
  return (100 * error).toFixed(2) + (result.warnings.some(({ code }) => code === "thick-cells") ? " (warns)" : "");
}

function slabReadings(result) {
  const across = result.cells.count < FINE ? [0.005, 0.01] : [];
  const { heatRate, area } = result.wall("left");
  return [heatRate / area, ...[0.04, 0.5, 0.81].map((x) => result.at([x, ...across]).incidentRadiation)];
}

async function slabErrors(traced, extinction) {
  const errors = {};
  for (const [name, fill] of Object.entries(MEDIA)) {
    const fine = await fill(enclosure().slab({ thickness: 1 }), extinction)
      .mesh({ cells: FINE })
      .solve();
    errors[name] = errorOf(await fill(traced, extinction).solve(), fine, slabReadings);
  }
  return errors;
}

export async function thicknessInSpace() {
  const rows = [];
  for (const { name, edge, zonal, sampled, ...form } of COLUMNS) {
    const shape = await column(form);
    for (const [options, thicknesses] of [
      [ZONAL, zonal],
      [MONTE_CARLO, sampled],
    ]) {
      const traced = shape.trace(options);
      for (const thickness of thicknesses) {
        // A little less, so that rounding does not decide whether it warns.
        const errors = await slabErrors(traced, (0.999 * thickness * ACROSS) / edge);
        rows.push({ Cells: name, Method: options.method, "Longest edge": thickness, ...errors });
      }
    }
  }
  return {
    rows,
    note: "The largest error in per cent, over a heat rate and three probes, against a slab of 300 cells.",
  };
}

/** Points spread evenly over a quarter of a wall, by the powers of the plastic number. */
const PLACES = Array.from({ length: 16 }, (_, i) =>
  [0.7548777, 0.5698403].map((step) => 0.05 + 0.45 * ((0.5 + i * step) % 1)),
);
const IN_CUBE = {
  "Heat rates": (result) => BOX_WALLS.map((wall) => result.wall(wall).heatRate),
  "Floor's flux": (result) => PLACES.map((place) => result.wall("bottom").at([...place, 0]).radiativeFlux),
  "Flux on a side": (result) => PLACES.map((place) => result.wall("left").at([0, ...place]).incidentFlux),
  "In the gas": (result) => PLACES.map((place) => result.at([...place, 0.07]).incidentRadiation),
};
const CUBES = [
  { kind: "hexahedra", edge: 1, counts: [6, 8, 9], tracksPerCell: 8 },
  { kind: "tetrahedra", edge: Math.sqrt(3), counts: [4, 5, 9], tracksPerCell: 3 },
];

export async function thicknessInCube() {
  const absorption = 4.8;
  const solve = (shape, tracksPerCell) =>
    shape
      .wall(BOX_WALLS, { temperature: 500 })
      .wall("bottom", { temperature: 1000 })
      .medium({ absorption })
      .trace({ directions: 1024, tracksPerCell })
      .solve();
  const fine = await solve(await gasMesh({ across: 20 }), 2);
  const rows = [];
  for (const { kind, edge, counts, tracksPerCell } of CUBES) {
    for (const across of counts) {
      const result = await solve(await gasMesh({ across, kind }), tracksPerCell);
      const errors = Object.entries(IN_CUBE).map(([name, read]) => [name, errorOf(result, fine, read)]);
      const thickness = ((absorption * edge) / across).toFixed(2);
      rows.push({ Cells: `${result.cells.count} ${kind}`, "Longest edge": thickness, ...Object.fromEntries(errors) });
    }
  }
  return { rows, note: "The largest error in per cent, over six heat rates or 16 probes, against 20³ cells." };
}
