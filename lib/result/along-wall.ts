// Evenly spaced points along a wall, for profiles.
import { clamp, lowerBound, range } from "../core/arrays.js";
import { between, type Point } from "../geometry/vector.js";
import { NUDGE } from "../mesh/locate.js";
import { endsOfFace, type PlanarMesh } from "../mesh/mesh.js";

export interface Station {
  /** Metres along the wall. */
  readonly distance: number;
  readonly face: number;
  /** Relative to the mesh's origin; then the same, moved just within the face. */
  readonly point: Point;
  readonly within: Point;
}

/** `faces` are those of one side. They are followed with the space on the left; separate pieces come one after another. */
export function stationsAlong(mesh: PlanarMesh, faces: readonly number[], count: number): Station[] {
  const path = joinedUp(mesh, faces);
  let length = 0;
  const ends = path.map((face) => (length += mesh.faces.size[face]));
  return range(count).map((i) => {
    const distance = (length * i) / (count - 1);
    const index = Math.min(lowerBound(ends, distance), path.length - 1);
    const face = path[index];
    const share = 1 - (ends[index] - distance) / mesh.faces.size[face];
    const [from, to] = endsOfFace(mesh, face);
    const [start, end] = mesh.faces.isBack[face] ? [to, from] : [from, to];
    return {
      distance,
      face,
      point: between(start, end, share),
      within: between(start, end, clamp(share, NUDGE, 1 - NUDGE)),
    };
  });
}

/** The back of a wall is followed in the same direction as its front, so that their profiles line up. */
function joinedUp({ faces: all }: PlanarMesh, faces: readonly number[]): number[] {
  const [starts, ends] = all.isBack[faces[0]] ? [all.to, all.from] : [all.from, all.to];
  const leaving = new Map(faces.map((face) => [starts[face], face]));
  const arrivals = new Set(faces.map((face) => ends[face]));
  const heads = faces.filter((face) => !arrivals.has(starts[face]));
  const path = new Set<number>();
  for (const head of [...heads, ...faces]) {
    for (let face: number | undefined = head; face !== undefined && !path.has(face); face = leaving.get(ends[face]))
      path.add(face);
  }
  return [...path];
}
