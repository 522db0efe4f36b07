// Turns a finished draft into a mesh: measures its cells and faces, and finds what lies across each side.
import { range } from "../core/arrays.js";
import { DisjointSets } from "../core/disjoint-sets.js";
import { NO_WALL, opposite, SOLID } from "../geometry/geometry.js";
import { listSides, sideFinder, type SideFinder } from "../geometry/sides.js";
import type { Draft } from "./draft.js";
import { NO_TWIN, type Cells, type Faces, type PlanarMesh } from "./mesh.js";

export function completeMesh(draft: Draft): PlanarMesh {
  const points = Float64Array.from(draft.coordinates);
  const start = Int32Array.from(draft.start);
  const corners = Int32Array.from(draft.corners);
  const count = draft.patches.length;

  const { cellOfSide, ends } = listSides(start, corners);
  const findSide = sideFinder(points.length / 2, corners, ends);
  const across = ends.map((end, side) => cellOfSide[findSide(end, corners[side])]);
  const faces = listFaces(draft, points, (from, to) => cellOfSide[findSide(from, to)]);
  faces.from.forEach((from, face) => (across[findSide(from, faces.to[face])] = ~face));

  const shape = measureCells(points, start, corners, ends);
  const cells: Cells = { count, ...shape, ...labelCells(draft), start, corners, across };
  return { dimension: 2, geometry: draft.geometry, points, cells, faces };
}

function labelCells({
  geometry: { patches, halfEdges },
  patches: patchOfCell,
}: Draft): Pick<Cells, "region" | "space"> {
  const spaces = new DisjointSets(patches.length);
  halfEdges.forEach(({ patch, surface }, i) => {
    if (patch !== SOLID && !surface) spaces.join(patch, halfEdges[opposite(i)].patch);
  });
  const labelled = (labels: readonly number[]): Int32Array => new Int32Array(patchOfCell).map((patch) => labels[patch]);
  return {
    region: labelled(patches.map(({ region }) => region)),
    space: labelled(patches.map((_, i) => spaces.groupOf(i))),
  };
}

function measureCells(
  points: Float64Array,
  start: Int32Array,
  starts: Int32Array,
  ends: Int32Array,
): Pick<Cells, "size" | "centre"> {
  const size = new Float64Array(start.length - 1);
  const centre = new Float64Array(2 * size.length);
  for (let cell = 0; cell < size.length; cell++) {
    // A fan of triangles from the first corner.
    const x = points[2 * starts[start[cell]]];
    const y = points[2 * starts[start[cell]] + 1];
    let momentX = 0;
    let momentY = 0;
    for (let side = start[cell]; side < start[cell + 1]; side++) {
      const ax = points[2 * starts[side]] - x;
      const ay = points[2 * starts[side] + 1] - y;
      const bx = points[2 * ends[side]] - x;
      const by = points[2 * ends[side] + 1] - y;
      const area = (ax * by - ay * bx) / 2;
      size[cell] += area;
      momentX += (area * (ax + bx)) / 3;
      momentY += (area * (ay + by)) / 3;
    }
    centre[2 * cell] = x + momentX / size[cell];
    centre[2 * cell + 1] = y + momentY / size[cell];
  }
  return { size, centre };
}

function listFaces(draft: Draft, points: Float64Array, cellAt: SideFinder): Faces {
  const { halfEdges, walls } = draft.geometry;
  const list = halfEdges.flatMap(({ surface }, halfEdge) => {
    if (!surface) return [];
    const chain = draft.chains[halfEdge >> 1];
    const hasTwin = surface.wall !== NO_WALL && halfEdges[opposite(halfEdge)].surface?.wall === surface.wall;
    return range(chain.length - 1).map((link) => {
      const [from, to] =
        halfEdge < opposite(halfEdge) ? [chain[link], chain[link + 1]] : [chain[link + 1], chain[link]];
      return { wall: surface.wall, isBack: Number(surface.side === "back"), from, to, halfEdge, hasTwin };
    });
  });
  const rank = (wall: number): number => (wall === NO_WALL ? walls.length : wall);
  list.sort((a, b) => rank(a.wall) - rank(b.wall) || a.isBack - b.isBack);

  const from = Int32Array.from(list, (face) => face.from);
  const to = Int32Array.from(list, (face) => face.to);
  const findFace = sideFinder(points.length / 2, from, to);
  return {
    count: list.length,
    onWalls: list.filter(({ wall }) => wall !== NO_WALL).length,
    ...measureFaces(points, from, to),
    from,
    to,
    wall: Int32Array.from(list, ({ wall }) => wall),
    isBack: Uint8Array.from(list, ({ isBack }) => isBack),
    halfEdge: Int32Array.from(list, ({ halfEdge }) => halfEdge),
    twin: Int32Array.from(list, (face) => (face.hasTwin ? findFace(face.to, face.from) : NO_TWIN)),
    cell: from.map((point, face) => cellAt(point, to[face])),
  };
}

function measureFaces(
  points: Float64Array,
  from: Int32Array,
  to: Int32Array,
): Pick<Faces, "size" | "centre" | "normal"> {
  const size = new Float64Array(from.length);
  const centre = new Float64Array(2 * from.length);
  const normal = new Float64Array(2 * from.length);
  for (let face = 0; face < from.length; face++) {
    const alongX = points[2 * to[face]] - points[2 * from[face]];
    const alongY = points[2 * to[face] + 1] - points[2 * from[face] + 1];
    size[face] = Math.hypot(alongX, alongY);
    centre[2 * face] = points[2 * from[face]] + alongX / 2;
    centre[2 * face + 1] = points[2 * from[face] + 1] + alongY / 2;
    normal[2 * face] = -alongY / size[face];
    normal[2 * face + 1] = alongX / size[face];
  }
  return { size, centre, normal };
}
