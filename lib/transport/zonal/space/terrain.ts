// A mesh as tracks see it, in plain data that can go to another thread.
//
// Small elements need tracks closer together than large ones. So each element has a level, and each level has twice
// the tracks per m² of the one before. Level 0 suits the median cell. A small wall or region may be a burner or a flame,
// on which all else depends, so it gets a finer level than its elements need.
import { clamp, range, sum } from "../../../core/arrays.js";
import { keptFor } from "../../../core/lazy.js";
import { SIDES_BY_CORNERS } from "../../../geometry/space/cell-kinds.js";
import { boxesOf } from "../../../geometry/space/hierarchy.js";
import type { SpaceCells, SpaceFaces, SpaceMesh } from "../../../mesh/space/space-mesh.js";
import type { MirrorFaces } from "../symmetry.js";

export interface Terrain {
  readonly points: Float64Array;
  readonly cells: Pick<SpaceCells, "start" | "corners" | "firstSide" | "across" | "planes" | "centre">;
  readonly faces: Pick<SpaceFaces, "count" | "start" | "corners" | "cell" | "normal" | "centre">;
  /** 1 for each face on a plane of symmetry. */
  readonly isMirror: Uint8Array;
  readonly cellLevel: Int8Array;
  /** Never below that of the face's cell. */
  readonly faceLevel: Int8Array;
  readonly coarsestLevel: number;
  /** The cells that a line can enter from a coarser one. */
  readonly gates: Int32Array;
  /** The mean area of the median cell's shadow, in m². */
  readonly crossSection: number;
}

export function terrainOf(mesh: SpaceMesh, mirrorFaces: MirrorFaces): Terrain {
  const { start, corners, firstSide, across, planes, centre } = mesh.cells;
  const { faces } = mesh;
  const isMirror = new Uint8Array(faces.count);
  for (const face of mirrorFaces) isMirror[face] = 1;
  return {
    points: mesh.points,
    cells: { start, corners, firstSide, across, planes, centre },
    faces: {
      count: faces.count,
      start: faces.start,
      corners: faces.corners,
      cell: faces.cell,
      normal: faces.normal,
      centre: faces.centre,
    },
    isMirror,
    ...levelsOf(mesh),
  };
}

/** A cube's mean shadow over the area of its side. With it a cube and its face have the same level. */
export const SHADOW_PER_SIDE = 1.5;
/** A sliver of a face counts as this share of its length squared, since a finer lattice takes too long to search. */
const THINNEST = 1e-4;
const FINEST_LEVEL = 60;

/** A cube's side meets a sixth of all tracks. A wall or region that would meet less than this share counts as small. */
const SMALL = 1 / 12;
const MOST_SMALLNESS = 1024;

/** By how many times each wall and region falls short of that share. Where there are many, they must do with less. */
export function smallnessOf({ geometry: { walls, regions }, faces }: SpaceMesh): {
  walls: number[];
  regions: number[];
} {
  const fairArea = sum(faces.size) * Math.min(SMALL, 1 / (walls.length + regions.length));
  const smallness = (area: number): number => clamp(fairArea / area, 1, MOST_SMALLNESS);
  return {
    walls: walls.map(({ area }) => smallness(area)),
    regions: regions.map(({ volume }) => smallness(6 * volume ** (2 / 3))),
  };
}

const levelsOf = keptFor((mesh: SpaceMesh) => {
  const { cells, faces } = mesh;
  const shadows = cells.size.map((_, cell) => meanShadow(mesh, cell));
  const crossSection = shadows.toSorted()[cells.count >> 1];
  // The allowance gives elements of just half the size one level, whichever way they were rounded.
  const levelFor = (area: number): number =>
    Math.min(FINEST_LEVEL, Math.trunc((1 + 1e-6) * Math.log2(crossSection / area)));
  const { walls, regions } = smallnessOf(mesh);
  const atLeast = (smallness = 1): number => (smallness >= 2 ? Math.floor(Math.log2(smallness)) : -Infinity);
  const cellLevel = new Int8Array(
    shadows.map((area, cell) => Math.max(levelFor(area), atLeast(regions[cells.region[cell]]))),
  );
  const boxes = boxesOf(mesh.points, faces);
  const faceLevel = Int8Array.from(faces.size, (area, face) => {
    const length = Math.hypot(...range(3).map((axis) => boxes[6 * face + 3 + axis] - boxes[6 * face + axis]));
    const own = levelFor(SHADOW_PER_SIDE * Math.max(area, THINNEST * length ** 2));
    return Math.max(own, cellLevel[faces.cell[face]], atLeast(walls[faces.wall[face]]));
  });
  const gates = Int32Array.from(range(cells.count).filter((cell) => hasCoarserNeighbour(cells, cellLevel, cell)));
  const coarsestLevel = cellLevel.reduce((least, level) => Math.min(least, level));
  return { cellLevel, faceLevel, coarsestLevel, gates, crossSection };
});

function hasCoarserNeighbour({ firstSide, across }: SpaceCells, levels: Int8Array, cell: number): boolean {
  for (let side = firstSide[cell]; side < firstSide[cell + 1]; side++) {
    if (across[side] >= 0 && levels[across[side]] < levels[cell]) return true;
  }
  return false;
}

/** A quarter of a convex cell's surface (Cauchy). A side's area is half the cross product of its diagonals. */
function meanShadow({ points, cells: { start, corners } }: SpaceMesh, cell: number): number {
  let surface = 0;
  for (const side of SIDES_BY_CORNERS[start[cell + 1] - start[cell]]) {
    const a = 3 * corners[start[cell] + side[0]];
    const b = 3 * corners[start[cell] + side[1]];
    const c = 3 * corners[start[cell] + side[2]];
    const d = 3 * corners[start[cell] + side[3 % side.length]];
    let squared = 0;
    for (let i = 0, j = 2; i < 3; j = i++) {
      const first = (points[c + i] - points[a + i]) * (points[d + j] - points[b + j]);
      squared += (first - (points[c + j] - points[a + j]) * (points[d + i] - points[b + i])) ** 2;
    }
    surface += Math.sqrt(squared) / 2;
  }
  return surface / 4;
}
