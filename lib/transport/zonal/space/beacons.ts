// The walls and regions that a probe may have to aim at, since they could be bright and yet look small.
import { indicesByKey, sum } from "../../../core/arrays.js";
import { DisjointSets } from "../../../core/disjoint-sets.js";
import { keptFor } from "../../../core/lazy.js";
import { cornersOf, type Corners } from "../../../geometry/space/polygons.js";
import { between, distance, type Point } from "../../../geometry/vector.js";
import type { SpaceMesh } from "../../../mesh/space/space-mesh.js";

/** A connected piece of a wall or of a region, and a sphere around it. */
export interface Beacon {
  readonly kind: "faces" | "cells";
  readonly members: readonly number[];
  readonly centre: Point;
  readonly radius: number;
}

export const beaconsOf: (mesh: SpaceMesh) => Beacon[] = keptFor((mesh) => {
  const { faces, cells, geometry } = mesh;
  const ofCells = geometry.regions.length > 1 ? piecesOf(cells, cells.region, mesh.points.length / 3) : [];
  return [
    ...piecesOf(faces, faces.wall, mesh.points.length / 3).map((members) => beaconOf(mesh, "faces", members)),
    ...ofCells.map((members) => beaconOf(mesh, "cells", members)),
  ];
});

/** Elements are of one piece if they are of one group, and a chain of shared corners joins them. */
function piecesOf(elements: Corners, group: Int32Array, points: number): number[][] {
  const pieces = new DisjointSets(group.length);
  const firstAt = new Map<number, number>();
  group.forEach((own, element) => {
    for (const corner of cornersOf(elements, element)) {
      const first = firstAt.get(own * points + corner);
      if (first === undefined) firstAt.set(own * points + corner, element);
      else pieces.join(first, element);
    }
  });
  const keys = group.map((_, element) => pieces.groupOf(element));
  return indicesByKey(keys, group.length).filter((members) => members.length > 0);
}

function beaconOf(mesh: SpaceMesh, kind: Beacon["kind"], members: readonly number[]): Beacon {
  const [lower, upper] = [Infinity, -Infinity].map((far) => [far, far, far]);
  for (const corner of members.flatMap((member) => cornersOf(mesh[kind], member))) {
    for (let axis = 0; axis < 3; axis++) {
      lower[axis] = Math.min(lower[axis], mesh.points[3 * corner + axis]);
      upper[axis] = Math.max(upper[axis], mesh.points[3 * corner + axis]);
    }
  }
  return { kind, members, centre: between(lower, upper, 0.5), radius: distance(lower, upper) / 2 };
}

/** The mean over a beacon's faces or cells of a value for each. */
export function meanOver(mesh: SpaceMesh, { kind, members }: Beacon, valueOf: (member: number) => number): number {
  const { size } = mesh[kind];
  return sum(members.map((member) => size[member] * valueOf(member))) / sum(members.map((member) => size[member]));
}
