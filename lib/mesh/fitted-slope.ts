// The slope of a quantity in a face or a cell, by least squares over its neighbours.
import { range } from "../core/arrays.js";
import { choleskySolver } from "../core/cholesky.js";
import { dotProduct, subtract, type Point } from "../geometry/vector.js";
import { pointOf, type Mesh } from "./mesh.js";

/**
 * Each neighbour lies at an offset, has a rise, and counts by the inverse square of its distance.
 * `damping` times the identity leaves no slope in a direction where there is no neighbour.
 */
export function fittedSlope(
  dimension: number,
  offsets: readonly Point[],
  rises: readonly number[],
  damping: number,
): Point {
  const matrix = range(dimension ** 2).map((entry) => (entry % (dimension + 1) === 0 ? damping : 0));
  const rightSide = new Float64Array(dimension);
  offsets.forEach((offset, neighbour) => {
    const weight = 1 / dotProduct(offset, offset);
    offset.forEach((value, i) => {
      rightSide[i] += weight * value * rises[neighbour];
      offset.forEach((second, j) => (matrix[dimension * i + j] += weight * value * second));
    });
  });
  return [...choleskySolver(matrix, dimension)(rightSide)];
}

/** From a face's centre to a point, within the face's plane. */
export function offsetAlong(mesh: Mesh, face: number, point: Point): Point {
  const normal = pointOf(mesh, mesh.faces.normal, face);
  const offset = subtract(point, pointOf(mesh, mesh.faces.centre, face));
  return offset.map((value, axis) => value - dotProduct(offset, normal) * normal[axis]);
}
