// Faces that touch, and values within a face from the means of those around it.
import { range } from "../core/arrays.js";
import { choleskySolver } from "../core/cholesky.js";
import { keptFor } from "../core/lazy.js";
import { cornersOf } from "../geometry/space/polygons.js";
import { dotProduct, subtract, type Point } from "../geometry/vector.js";
import { pointOf, type Mesh } from "./mesh.js";

const pointsOfFace = (mesh: Mesh, face: number): number[] =>
  mesh.dimension === 3 ? cornersOf(mesh.faces, face) : [mesh.faces.from[face], mesh.faces.to[face]];

const facesAtPoints = keptFor((mesh: Mesh) => {
  const faces = new Map<number, number[]>();
  for (let face = 0; face < mesh.faces.count; face++)
    for (const point of pointsOfFace(mesh, face)) faces.set(point, [...(faces.get(point) ?? []), face]);
  return faces;
});

/** The other faces that share a corner with a face. */
export function facesTouching(mesh: Mesh, face: number): number[] {
  const touching = new Set(pointsOfFace(mesh, face).flatMap((point) => facesAtPoints(mesh).get(point) ?? []));
  return [...touching].filter((other) => other !== face);
}

/** The cosine between two faces' normals, above which a wall goes on smoothly. */
const SMOOTH = 0.9;

/** The value at a point within a face. Its slope is a least-squares fit to the faces that touch it on the same wall. */
export function valueOnFace(mesh: Mesh, face: number, point: Point, meanOf: (face: number) => number): number {
  const { faces, dimension } = mesh;
  const [centre, normal] = [pointOf(mesh, faces.centre, face), pointOf(mesh, faces.normal, face)];
  const alongWall = (place: Point): Point => {
    const offset = subtract(place, centre);
    return offset.map((value, axis) => value - dotProduct(offset, normal) * normal[axis]);
  };
  const goesOn = (other: number): boolean =>
    faces.wall[other] === faces.wall[face] && dotProduct(pointOf(mesh, faces.normal, other), normal) > SMOOTH;

  // A little of the identity leaves no slope in a direction where there is no neighbour.
  const matrix = range(dimension ** 2).map((entry): number => (entry % (dimension + 1) === 0 ? 1e-9 : 0));
  const rightSide = new Float64Array(dimension);
  for (const other of facesTouching(mesh, face).filter(goesOn)) {
    const offset = alongWall(pointOf(mesh, faces.centre, other));
    const weight = 1 / dotProduct(offset, offset);
    offset.forEach((value, i) => {
      rightSide[i] += weight * value * (meanOf(other) - meanOf(face));
      offset.forEach((second, j) => (matrix[dimension * i + j] += weight * value * second));
    });
  }
  return meanOf(face) + dotProduct([...choleskySolver(matrix, dimension)(rightSide)], alongWall(point));
}
