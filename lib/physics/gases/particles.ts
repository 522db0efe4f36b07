// Particles much larger than the wavelength, such as pulverised coal. They absorb as black spheres.

/** Particles of one size. */
export interface SizeClass {
  /** The mass of particles in each m³ of the mixture, in kg: their mass fraction times its density. */
  readonly concentration: number;
  /** Of the particles' own material, in kg/m³. */
  readonly density: number;
  /** In m. */
  readonly diameter: number;
}

/** The absorption in 1/m, which is the projected area in each m³. */
export const particleAbsorption = ({ concentration, density, diameter }: SizeClass): number =>
  (1.5 * concentration) / (density * diameter);

/** The diameter that radiates, of a burning particle whose ash keeps its first size. `ash` is a mass fraction. */
export const diameterWithAsh = (diameter: number, initialDiameter: number, ash: number): number =>
  Math.sqrt(ash * initialDiameter ** 2 + (1 - ash) * diameter ** 2);
