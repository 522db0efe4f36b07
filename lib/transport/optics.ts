// What radiation meets, and how much of it keeps a memory of its direction.
//
// A mirror's reflection and anisotropic scattering depend on where the radiation came from, so a trace must *follow*
// them. All else that is intercepted is *stopped*: it is absorbed, or leaves again diffusely, which the solver sees to.
import { digest } from "../core/hash.js";
import type { Mesh } from "../mesh/mesh.js";

/** How one band of the spectrum is attenuated and turned. */
export interface Optics {
  /** For each cell, absorption plus scattering in 1/m. */
  readonly extinction: Float64Array;
  /** For each cell, the share of the extinction that is scattering. */
  readonly albedo: Float64Array;
  /** For each cell, the mean cosine of the angle of scattering. */
  readonly asymmetry: Float64Array;
  /** For each face, the share of what arrives that is reflected diffusely. */
  readonly reflectivity: Float64Array;
  /** For each face, the share of what arrives that is reflected as by a mirror. */
  readonly specularReflectivity: Float64Array;
  /** 1 for each face on a plane of symmetry. Its specular reflectivity is 1. */
  readonly isSymmetry: Uint8Array;
}

/** For each face and then each cell, the share of what it intercepts that is stopped. */
export function stoppedShares({ albedo, asymmetry, specularReflectivity }: Optics): Float64Array {
  const faces = specularReflectivity.length;
  const shares = new Float64Array(faces + albedo.length).fill(1);
  for (let face = 0; face < faces; face++) shares[face] -= specularReflectivity[face];
  for (let cell = 0; cell < albedo.length; cell++) if (asymmetry[cell] !== 0) shares[faces + cell] -= albedo[cell];
  return shares;
}

/** For each face and then each cell, the share of what it intercepts that leaves again diffusely. */
export function diffusedShares({ albedo, asymmetry, reflectivity }: Optics): Float64Array {
  const faces = reflectivity.length;
  const shares = new Float64Array(faces + albedo.length);
  shares.set(reflectivity);
  for (let cell = 0; cell < albedo.length; cell++) if (asymmetry[cell] === 0) shares[faces + cell] = albedo[cell];
  return shares;
}

export const isTransparent = ({ extinction }: Optics): boolean => extinction.every((total) => total === 0);

/** Whether a trace has more to follow than planes of symmetry. */
export function isDirectional({ albedo, asymmetry, specularReflectivity, isSymmetry }: Optics): boolean {
  return (
    specularReflectivity.some((share, face) => share > 0 && !isSymmetry[face]) ||
    asymmetry.some((cosine, cell) => cosine !== 0 && albedo[cell] > 0)
  );
}

/** The same optics with all reflection and scattering made diffuse, so that only planes of symmetry are followed. */
export function madeDiffuse(optics: Optics): Optics {
  const { reflectivity, specularReflectivity, isSymmetry } = optics;
  return {
    ...optics,
    asymmetry: new Float64Array(optics.asymmetry.length),
    reflectivity: reflectivity.map((share, face) => (isSymmetry[face] ? 0 : share + specularReflectivity[face])),
    specularReflectivity: Float64Array.from(isSymmetry),
  };
}

/** The elements that exchange radiation: the faces, and then the cells unless all of them are transparent. */
export function elementCount({ faces, cells }: Mesh, optics: Optics): number {
  return faces.count + (isTransparent(optics) ? 0 : cells.count);
}

/** What each element stops of an irradiation of 1 W/m², in m²: a face's area or a cell's 4βV, times its stopped share. */
export function stoppingAreas(mesh: Mesh, optics: Optics): Float64Array {
  const { faces, cells } = mesh;
  return stoppedShares(optics)
    .subarray(0, elementCount(mesh, optics))
    .map((share, element) => {
      const cell = element - faces.count;
      return share * (cell < 0 ? faces.size[element] : 4 * optics.extinction[cell] * cells.size[cell]);
    });
}

/** The same for any two optics that stop and turn radiation alike, such as those that differ in a diffuse wall's emissivity. */
export function interceptionKey(optics: Optics): string {
  return digest([optics.extinction, optics.asymmetry, stoppedShares(optics)]);
}
