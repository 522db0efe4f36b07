// What leaves each face and cell alike in all directions, in the units of an emissive power: W/m².
import { keptFor } from "../../core/lazy.js";
import type { Mesh } from "../../mesh/mesh.js";
import { emissivePower } from "../../physics/black-body.js";
import { Emission } from "../../solve/emission.js";
import type { Problem } from "../../solve/problem.js";
import type { Solution } from "../../solve/steady.js";
import { slopeLengths } from "../../transport/linear-cells.js";
import { diffusedShares } from "../../transport/optics.js";
import type { Reading } from "../reading.js";
import { CellSources } from "./cell-sources.js";
import { FaceSources } from "./face-sources.js";

export interface Sources {
  readonly problem: Problem;
  readonly mesh: Mesh;
  readonly onFaces: FaceSources;
  readonly inCells: CellSources;
  /** What comes from beyond an open scene. */
  readonly surroundings: number;
  /** For each face and then each cell, about what it adds to a ray that meets it. */
  readonly brightness: Float64Array;
  readonly brightest: number;
  readonly variantCount: number;
  /** For each face and then each cell, by how much its mean is greater in each variant of the solution. */
  readonly departures: Float64Array;
  /** Whether any cell scatters anisotropically, so that rays must be followed beyond it at random. */
  readonly turnsRays: boolean;
}

export const sourcesOf: (reading: Reading) => Sources = keptFor(({ solution, mesh, variants }) => {
  const { problem } = solution;
  const { optics, settings } = problem;
  const { emitted, leaving } = fieldsOf(solution);
  const brightness = brightnessOf(solution, leaving);
  const departures = new Float64Array(brightness.length * variants.length);
  variants.forEach((variant, index) => {
    const other = fieldsOf(variant.solution).leaving;
    brightness.forEach(
      (_, element) => (departures[element * variants.length + index] = other[element] - leaving[element]),
    );
  });
  return {
    problem,
    mesh,
    onFaces: new FaceSources(solution, emitted, leaving),
    inCells: new CellSources(solution, leaving),
    surroundings: emissivePower(settings.surroundingsTemperature, settings.refractiveIndex),
    brightness,
    brightest: brightness.reduce((most, own) => Math.max(most, own), 0),
    variantCount: variants.length,
    departures,
    turnsRays: optics.asymmetry.some((cosine, cell) => cosine !== 0 && optics.albedo[cell] > 0),
  };
});

function fieldsOf({ problem, operator, response, irradiation }: Solution): Record<"emitted" | "leaving", Float64Array> {
  const { faces, cells } = operator.layout;
  const emitted = new Emission(problem, operator.layout).emitted(response.power);
  const shares = diffusedShares(problem.optics);
  const leaving = emitted.map((own, at) => {
    const share = shares[at < faces ? at : faces + ((at - faces) % cells)];
    // A method need not find the irradiation of an element that returns none of it.
    return share > 0 ? own + share * irradiation[at] : own;
  });
  return { emitted, leaving };
}

function brightnessOf(
  { problem: { mesh, optics }, operator: { layout } }: Solution,
  leaving: Float64Array,
): Float64Array {
  return leaving.slice(0, layout.startOf(1)).map((source, element) => {
    const cell = element - layout.faces;
    if (cell < 0) return source;
    const thickness = optics.extinction[cell] * Math.sqrt(12) * slopeLengths(mesh)[cell];
    return thickness > 0 ? -Math.expm1(-thickness) * source : 0;
  });
}
