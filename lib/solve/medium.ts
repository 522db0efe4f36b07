// The medium on a mesh, and how each cell's emission answers to its irradiation.
import type { Steps } from "../core/job.js";
import { cellsByRegion, pointOf, type Mesh } from "../mesh/mesh.js";
import { gradientOf, type SampledField } from "../mesh/sampled-field.js";
import { cellStencil, meanOf } from "../mesh/stencil.js";
import { emissivePower } from "../physics/black-body.js";
import { RANGES, type Settings } from "../physics/settings.js";
import { slopeLength } from "../transport/field.js";
import { Sampler, weighByEmission } from "./sampling.js";

export interface Medium {
  /** 1/m */
  readonly absorption: SampledField;
  readonly scattering: SampledField;
  readonly asymmetry: SampledField;
  /** 1 for each cell whose emissive power is given, by a temperature or as an emission. */
  readonly isGiven: Uint8Array;
  /** 1 for each cell that has an emission of its own. Its temperature then takes no part. */
  readonly hasEmission: Uint8Array;
  /** W/m², where it is given. */
  readonly emission: SampledField;
  /** K, where it is given. */
  readonly temperature: SampledField;
  /** W/m³ */
  readonly heatSource: SampledField;
  /**
   * The cell terms of a field, in W/m². Where the emissive power is given it is that. Elsewhere the balance
   * 4κ (E − irradiation) = heatSource holds, and it is what the emissive power has over the irradiation.
   */
  readonly ownPower: Float64Array;
  /** For each cell, the range of that within it. */
  readonly ownRange: Float64Array;
}

export function* sampleMedium(mesh: Mesh, { media, refractiveIndex }: Settings): Steps<Medium> {
  const { cells, geometry } = mesh;
  const sampler = new Sampler(mesh, "cell");
  const groups = cellsByRegion(mesh).map((elements, region) => ({
    place: `Region "${geometry.regions[region].name}"`,
    elements,
    settings: media[region],
  }));
  const ranges = {
    absorption: RANGES.coefficient,
    scattering: RANGES.coefficient,
    asymmetry: RANGES.asymmetry,
    temperature: RANGES.temperature,
    emission: RANGES.emissivePower,
    heatSource: RANGES.signed,
  };
  const fields: SampledField[] = [];
  for (const name of ["absorption", "scattering", "asymmetry", "temperature", "emission", "heatSource"] as const) {
    for (const group of groups) yield* sampler.prepare(name, ranges[name], group, group.settings[name]);
    fields.push(
      sampler.field(
        name,
        ranges[name],
        groups.filter(({ settings }) => settings[name]),
        ({ settings }) => settings[name],
      ),
    );
  }
  const [absorption, scattering, asymmetry, temperature, emission, heatSource] = fields;

  const [isGiven, hasEmission] = [new Uint8Array(cells.count), new Uint8Array(cells.count)];
  for (const { elements, settings } of groups) {
    if ((settings.temperature ?? settings.emission) !== undefined) elements.forEach((cell) => (isGiven[cell] = 1));
    if (settings.emission !== undefined) elements.forEach((cell) => (hasEmission[cell] = 1));
  }
  const properties = { absorption, scattering, asymmetry, isGiven, hasEmission, temperature, emission, heatSource };
  const ownPower = flatPowers(mesh, properties, refractiveIndex);
  const ownRange = new Float64Array(cells.count);
  const byTemperature = [...temperature.varying()].filter((cell) => !hasEmission[cell]);
  for (const cell of [...byTemperature, ...emission.varying(), ...heatSource.varying()]) {
    const { terms, range } = slopedPower(mesh, properties, cell, refractiveIndex);
    terms.forEach((value, term) => (ownPower[term * cells.count + cell] = value));
    ownRange[cell] = range;
    if (cell % 1024 === 0) yield cell / cells.count;
  }
  return {
    absorption,
    scattering,
    asymmetry,
    isGiven,
    hasEmission,
    temperature,
    emission,
    heatSource,
    ownPower,
    ownRange,
  };
}

type Properties = Omit<Medium, "ownPower" | "ownRange">;

/** By how much a cell's emissive power must exceed its irradiation to shed a heat source. */
const excessFor = (heatSource: number, absorption: number): number =>
  absorption > 0 ? heatSource / (4 * absorption) : 0;

/** A cell without an emission has a temperature or a heat source, and the other is 0. */
function flatPowers(
  { cells, dimension }: Mesh,
  { absorption, hasEmission, temperature, emission, heatSource }: Properties,
  refractiveIndex: number,
): Float64Array {
  const powers = new Float64Array((1 + dimension) * cells.count);
  for (let cell = 0; cell < cells.count; cell++) {
    powers[cell] = hasEmission[cell]
      ? emission.mean[cell]
      : emissivePower(temperature.mean[cell], refractiveIndex) +
        excessFor(heatSource.mean[cell], absorption.mean[cell]);
  }
  return powers;
}

/** The mean and the slopes in a cell whose temperature, emission or heat source varies within it. */
function slopedPower(
  mesh: Mesh,
  { absorption, temperature, emission, heatSource }: Properties,
  cell: number,
  refractiveIndex: number,
): { terms: number[]; range: number } {
  const stencil = cellStencil(mesh, cell);
  const emitted =
    emission.samplesIn(cell) ?? temperature.samplesIn(cell)?.map((sample) => emissivePower(sample, refractiveIndex));
  const powers = emitted
    ? weighByEmission(stencil, emitted, absorption.samplesIn(cell))
    : (heatSource.samplesIn(cell) ?? []).map((sample) => excessFor(sample, absorption.mean[cell]));
  // What is nowhere negative must not become so by its slope.
  const lowest = Math.min(...(emitted ?? powers)) < 0 ? -Infinity : 0;
  const gradient = gradientOf(stencil, pointOf(mesh, mesh.cells.centre, cell), powers, lowest);
  const terms = [meanOf(stencil, powers), ...gradient.map((slope) => slope * slopeLength(mesh, cell))];
  return { terms, range: Math.max(...powers) - Math.min(...powers) };
}
