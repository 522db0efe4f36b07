// The directions that are swept. A slab or a plane cannot tell a direction from its mirror images in the axes that it
// lacks, so those become one. A vector of the processor holds two directions, so they come in pairs of near neighbours.
import { leastBy, range } from "../../core/arrays.js";
import { unit } from "../../geometry/space/polygon.js";
import { dotProduct } from "../../geometry/vector.js";
import type { Mesh } from "../../mesh/mesh.js";
import { firstOctant, type Ordinate, type Quadrature } from "./quadrature.js";

/** Each octant's directions follow one another. The second half of all are the opposites of the first, in order. */
export interface Directions {
  readonly count: number;
  /** x, y and z for each. Those that the mesh lacks are 0. */
  readonly vectors: Float64Array;
  /** They sum to 1. */
  readonly weights: Float64Array;
}

export function directionsOf(quadrature: Quadrature, dimension: number): Directions {
  const octant = inPairs(projected(firstOctant(quadrature, dimension), dimension));
  const octants = 2 ** dimension;
  const signs = range(octants).map((index) => {
    const whole = index < octants / 2 ? 1 : -1;
    return range(3).map((axis) => (axis < dimension - 1 && (index >> axis) & 1 ? -whole : whole));
  });
  return {
    count: octants * octant.length,
    vectors: Float64Array.from(
      signs.flatMap((own) => octant.flatMap(({ vector }) => own.map((sign, axis) => sign * (vector[axis] ?? 0) || 0))),
    ),
    weights: Float64Array.from(signs.flatMap(() => octant.map(({ weight }) => weight / octants))),
  };
}

function projected(ordinates: readonly Ordinate[], dimension: number): Ordinate[] {
  const merged = new Map<string, Ordinate>();
  for (const { vector, weight } of ordinates) {
    const seen = vector.slice(0, dimension);
    const key = seen.map((cosine) => cosine.toFixed(13)).join();
    merged.set(key, { vector: seen, weight: weight + (merged.get(key)?.weight ?? 0) });
  }
  return [...merged.values()];
}

/** Neighbours cross the cells in nearly the same order. One that is left over is paired with itself. */
function inPairs(ordinates: readonly Ordinate[]): Ordinate[] {
  const left = new Map(ordinates.map((ordinate) => [ordinate, unit(ordinate.vector)]));
  const paired: Ordinate[] = [];
  for (const [ordinate, heading] of left) {
    left.delete(ordinate);
    if (left.size === 0) return [...paired, ...range(2).map(() => ({ ...ordinate, weight: ordinate.weight / 2 }))];
    const [partner] = leastBy(left, ([, other]) => -dotProduct(heading, other));
    left.delete(partner);
    paired.push(ordinate, partner);
  }
  return paired;
}

/** The cosine of a direction to a face's normal. It is positive for one that leaves the face. */
export function cosineTo({ dimension, faces }: Mesh, face: number, { vectors }: Directions, direction: number): number {
  let cosine = 0;
  for (let axis = 0; axis < dimension; axis++)
    cosine += faces.normal[dimension * face + axis] * vectors[3 * direction + axis];
  return cosine;
}

/** Whether a face looks the same way as the one before it, as most do. */
export function facesLikeLast({ dimension, faces: { normal } }: Mesh, face: number): boolean {
  for (let at = dimension * face; at < dimension * (face + 1); at++)
    if (face === 0 || Math.abs(normal[at] - normal[at - dimension]) > 1e-15) return false;
  return true;
}

/** For each face, Σ weight × cosine over the directions that leave it. It should be 1/4, and on a tilted wall is a little off. */
export function halfRangeFluxes(mesh: Mesh, directions: Directions): Float64Array {
  const fluxes = new Float64Array(mesh.faces.count);
  for (let face = 0; face < fluxes.length; face++) {
    if (facesLikeLast(mesh, face)) fluxes[face] = fluxes[face - 1];
    else
      for (let direction = 0; direction < directions.count / 2; direction++)
        fluxes[face] += directions.weights[direction] * Math.abs(cosineTo(mesh, face, directions, direction));
  }
  return fluxes;
}
