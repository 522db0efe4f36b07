/** The Stefan–Boltzmann constant σ in W/(m² K⁴) (CODATA 2018). */
export const STEFAN_BOLTZMANN = 5.670374419e-8;

/** What a black body at `temperature` (K) emits into a medium of the given refractive index: n²σT⁴, in W/m². */
export function emissivePower(temperature: number, refractiveIndex = 1): number {
  const squared = temperature * temperature;
  return refractiveIndex * refractiveIndex * STEFAN_BOLTZMANN * squared * squared;
}

/** The temperature in K of a black body that emits `power` (W/m²). Rounding can leave a power below 0: that is 0 K. */
export function blackBodyTemperature(power: number, refractiveIndex = 1): number {
  return Math.sqrt(Math.sqrt(Math.max(0, power) / emissivePower(1, refractiveIndex)));
}

/** 2hc² in W µm⁴/(m² sr), and hc/k in µm K. Both follow from the constants that define the SI. */
const FIRST_RADIATION_CONSTANT = 2e24 * 6.62607015e-34 * 299_792_458 ** 2;
const SECOND_RADIATION_CONSTANT = (1e6 * 6.62607015e-34 * 299_792_458) / 1.380649e-23;

/** Planck's law in W/(m² sr µm), at a wavelength in vacuum and for each µm of that wavelength. */
export function planckIntensity(temperature: number, micrometres: number, refractiveIndex = 1): number {
  const photons = 1 / Math.expm1(SECOND_RADIATION_CONSTANT / (micrometres * temperature));
  return photons > 0 && photons < Infinity
    ? (refractiveIndex ** 2 * FIRST_RADIATION_CONSTANT * photons) / micrometres ** 5
    : 0;
}
