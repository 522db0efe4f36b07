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
