// Faces that touch, and values within a face from the means of those around it.
import { range } from "../core/arrays.js";
import { keptFor } from "../core/lazy.js";
import { transposed } from "../core/sparse.js";
import { cornersFrom } from "../geometry/space/polygons.js";
import { dotProduct, type Point } from "../geometry/vector.js";
import { fittedSlope, offsetAlong } from "./fitted-slope.js";
import { pointOf, type Mesh } from "./mesh.js";

/** The points of each face, as the columns of its row; and the other way round. */
const incidenceOf = keptFor((mesh: Mesh) => {
  const { start, corners: columns } =
    mesh.dimension === 3
      ? mesh.faces
      : cornersFrom(range(mesh.faces.count).map((face) => [mesh.faces.from[face], mesh.faces.to[face]]));
  const points = {
    start,
    columns,
    values: new Float64Array(columns.length),
    columnCount: mesh.points.length / mesh.dimension,
  };
  return { points, faces: transposed(points) };
});

/** The other faces that share a corner with a face. */
export function facesTouching(mesh: Mesh, face: number): number[] {
  const { points, faces } = incidenceOf(mesh);
  const touching: number[] = [];
  for (let corner = points.start[face]; corner < points.start[face + 1]; corner++) {
    const point = points.columns[corner];
    for (let at = faces.start[point]; at < faces.start[point + 1]; at++)
      if (faces.columns[at] !== face && !touching.includes(faces.columns[at])) touching.push(faces.columns[at]);
  }
  return touching;
}

/** The cosine between two faces' normals, above which a wall goes on smoothly. */
export const SMOOTH = 0.9;

/** The value at a point within a face. Its slope is a least-squares fit to the faces that touch it on the same wall. */
export function valueOnFace(mesh: Mesh, face: number, point: Point, meanOf: (face: number) => number): number {
  const { faces, dimension } = mesh;
  const normal = pointOf(mesh, faces.normal, face);
  const goesOn = (other: number): boolean =>
    faces.wall[other] === faces.wall[face] && dotProduct(pointOf(mesh, faces.normal, other), normal) > SMOOTH;
  const others = facesTouching(mesh, face).filter(goesOn);
  const offsets = others.map((other) => offsetAlong(mesh, face, pointOf(mesh, faces.centre, other)));
  const rises = others.map((other) => meanOf(other) - meanOf(face));
  return meanOf(face) + dotProduct(fittedSlope(dimension, offsets, rises, 1e-9), offsetAlong(mesh, face, point));
}
