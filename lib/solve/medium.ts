// The medium on a mesh, and how each cell's emission answers to its irradiation.
import type { Steps } from "../core/job.js";
import { cellsByRegion, pointOf, type Mesh } from "../mesh/mesh.js";
import { gradientOf, type SampledField } from "../mesh/sampled-field.js";
import { meanOf } from "../mesh/stencil.js";
import { emissivePower } from "../physics/black-body.js";
import { RANGES, type Settings } from "../physics/settings.js";
import { slopeLength } from "../transport/field.js";
import { Sampler, weighByEmission } from "./sampling.js";

export interface Medium {
  /** 1/m */
  readonly absorption: SampledField;
  readonly scattering: SampledField;
  /** 1 for each cell whose temperature is given. */
  readonly isGiven: Uint8Array;
  /** K, where it is given. */
  readonly temperature: SampledField;
  /** W/m³ */
  readonly heatSource: SampledField;
  /**
   * The cell terms of a field, in W/m². Where the temperature is given it is the emissive power. Elsewhere the balance
   * 4κ (E − irradiation) = heatSource holds, and it is what the emissive power has over the irradiation.
   */
  readonly ownPower: Float64Array;
}

export function* sampleMedium(mesh: Mesh, { media, refractiveIndex }: Settings): Steps<Medium> {
  const { cells, geometry } = mesh;
  const sampler = new Sampler(mesh, "cell");
  const groups = cellsByRegion(mesh).map((elements, region) => ({
    place: `Region "${geometry.regions[region].name}"`,
    elements,
    settings: media[region],
  }));
  const absorption = sampler.field("absorption", RANGES.coefficient, groups, ({ settings }) => settings.absorption);
  yield 0.2;
  const scattering = sampler.field("scattering", RANGES.coefficient, groups, ({ settings }) => settings.scattering);
  yield 0.4;
  const temperature = sampler.field("temperature", RANGES.temperature, groups, ({ settings }) => settings.temperature);
  yield 0.6;
  const heatSource = sampler.field("heatSource", RANGES.signed, groups, ({ settings }) => settings.heatSource);
  yield 0.8;

  const isGiven = new Uint8Array(cells.count);
  const ownPower = new Float64Array((1 + mesh.dimension) * cells.count);
  const perSource = (cell: number): number => (absorption.mean[cell] > 0 ? 1 / (4 * absorption.mean[cell]) : 0);
  for (let cell = 0; cell < cells.count; cell++) {
    isGiven[cell] = Number(media[cells.region[cell]].temperature !== undefined);
    ownPower[cell] = emissivePower(temperature.mean[cell], refractiveIndex) + heatSource.mean[cell] * perSource(cell);
  }

  for (const cell of [...temperature.varying(), ...heatSource.varying()]) {
    const stencil = sampler.stencilOf(cell);
    const emitted = temperature.samplesIn(cell)?.map((sample) => emissivePower(sample, refractiveIndex));
    const powers = emitted
      ? weighByEmission(stencil, emitted, absorption.samplesIn(cell))
      : (heatSource.samplesIn(cell) ?? []).map((sample) => sample * perSource(cell));
    const gradient = gradientOf(
      stencil,
      pointOf(mesh, cells.centre, cell),
      powers,
      Math.min(...(emitted ?? powers)) < 0 ? -Infinity : 0,
    );
    ownPower[cell] = meanOf(stencil, powers);
    gradient.forEach((slope, axis) => (ownPower[(1 + axis) * cells.count + cell] = slope * slopeLength(mesh, cell)));
  }
  return { absorption, scattering, isGiven, temperature, heatSource, ownPower };
}
