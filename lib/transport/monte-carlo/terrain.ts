// The convex tiles that rays walk through. They are the mesh's cells where each cell is scored as it is crossed.
// Elsewhere a few large triangles between the geometry's own vertices serve, and only a ray's end is found on the mesh.
import { indicesByKey, range } from "../../core/arrays.js";
import { keptFor } from "../../core/lazy.js";
import { SOLID, type PlaneGeometry } from "../../geometry/geometry.js";
import { distance } from "../../geometry/vector.js";
import { Draft } from "../../mesh/draft.js";
import { cellsByRegion, pointOf, type PlanarMesh } from "../../mesh/mesh.js";
import type { Polygons } from "../../mesh/polygon-grid.js";
import { completeMesh } from "../../mesh/topology.js";
import { Triangulation } from "../../mesh/triangulation.js";

export interface Tiles extends Polygons {
  /** What lies beyond the side that begins at each corner: a tile, or ~border (which is negative). */
  readonly across: Int32Array;
}

export interface Terrain extends Tiles {
  /** The tile in front of each face. */
  readonly tileOfFace: Int32Array;
  /** A cell with the same medium as each tile. */
  readonly cellOfTile: Int32Array;
  /** Without this, the tiles are the cells and the borders the faces. */
  readonly borders?: Borders;
}

/** The faces along each border: from `start[border]` up to `start[border + 1]`, in its own direction. */
export interface Borders {
  readonly start: Int32Array;
  readonly faces: Int32Array;
  /** The share of its border at which each of those faces ends. */
  readonly ends: Float64Array;
}

export function fineTerrain(mesh: PlanarMesh): Terrain {
  const { cells, faces } = mesh;
  const { points, start, corners, across } = mesh.dimension === 1 ? asStrip(mesh) : { ...cells, points: mesh.points };
  return { points, start, corners, across, tileOfFace: faces.cell, cellOfTile: Int32Array.from(range(cells.count)) };
}

/** A slab's layers as a row of rectangles. Rays are walked along its middle, so they never meet its long sides. */
function asStrip({ points, cells }: PlanarMesh): Tiles {
  const layers = range(cells.count);
  const cornersOf = (left: number, right: number): number[] => [2 * left, 2 * right, 2 * right + 1, 2 * left + 1];
  return {
    points: Float64Array.from([...points].flatMap((x) => [x, -1, x, 1])),
    start: Int32Array.from(range(cells.count + 1), (cell) => 4 * cell),
    corners: Int32Array.from(layers.flatMap((cell) => cornersOf(cells.corners[2 * cell], cells.corners[2 * cell + 1]))),
    across: Int32Array.from(layers.flatMap((cell) => [-1, cells.across[2 * cell + 1], -1, cells.across[2 * cell]])),
  };
}

/** For a medium that is uniform in each region. It is the fine terrain where that is hardly slower. */
export const coarseTerrain: (mesh: PlanarMesh) => Terrain = keptFor((mesh) => {
  const { geometry, faces } = mesh;
  if (geometry.dimension === 1 || 4 * geometry.vertices.length > mesh.cells.count) return fineTerrain(mesh);
  const coarse = coarsestMesh(geometry);
  const facesOn = indicesByKey(faces.halfEdge, geometry.halfEdges.length);
  const borderOn = new Map(Array.from(coarse.faces.halfEdge, (halfEdge, border) => [halfEdge, border]));
  const chains = Array.from(coarse.faces.halfEdge, (halfEdge, border) => {
    const from = geometry.vertices[geometry.halfEdges[halfEdge].from];
    const endOf = (face: number): number =>
      distance(from, pointOf(mesh, mesh.points, faces.to[face])) / coarse.faces.size[border];
    return facesOn[halfEdge].map((face) => ({ face, end: endOf(face) })).sort((a, b) => a.end - b.end);
  });
  let total = 0;
  return {
    ...fineTerrain(coarse),
    tileOfFace: faces.halfEdge.map((halfEdge) => coarse.faces.cell[borderOn.get(halfEdge) ?? 0]),
    cellOfTile: coarse.cells.region.map((region) => cellsByRegion(mesh)[region][0]),
    borders: {
      start: Int32Array.from([0, ...chains.map((chain) => (total += chain.length))]),
      faces: Int32Array.from(chains.flat(), ({ face }) => face),
      ends: Float64Array.from(chains.flat(), ({ end }) => end),
    },
  };
});

/** Triangles with no corners but the geometry's vertices. */
function coarsestMesh(geometry: PlaneGeometry): PlanarMesh {
  const draft = new Draft(geometry);
  const { patches, corners } = new Triangulation(draft);
  patches.forEach((patch, triangle) => {
    if (patch !== SOLID) draft.addCell(patch, [...corners.subarray(3 * triangle, 3 * triangle + 3)]);
  });
  return completeMesh(draft);
}
