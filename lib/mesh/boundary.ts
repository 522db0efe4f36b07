import { keptFor } from "../core/lazy.js";
import type { Boundary } from "../geometry/boundary.js";
import { boundsOf, distance } from "../geometry/vector.js";
import { pointOf, type PlanarMesh } from "./mesh.js";

/** The faces of a plane mesh without its cells. They keep their indices. */
export const boundaryOf: (mesh: PlanarMesh) => Boundary = keptFor((mesh) => {
  const renumbered = new Map([...new Set(mesh.faces.from)].map((point, index) => [point, index]));
  const points = [...renumbered.keys()].map((point) => pointOf(mesh, mesh.points, point));
  const [from, to] = [mesh.faces.from, mesh.faces.to].map((ends) => ends.map((point) => renumbered.get(point) ?? -1));
  const { lower, upper } = boundsOf(points);
  return { points: Float64Array.from(points.flat()), from, to, size: distance(lower, upper) };
});
