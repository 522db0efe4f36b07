// All that a thread needs in order to follow rays, as plain data.
import { cellsByRegion, type Mesh, type PlanarMesh } from "../../mesh/mesh.js";
import type { SpaceCells, SpaceFaces, SpaceMesh } from "../../mesh/space/space-mesh.js";
import { elementCount, isTransparent, stoppedShares, type Optics } from "../optics.js";
import { surfaceOf, type Surface } from "./surface.js";
import { coarseTerrain, fineTerrain, type Terrain, type Tiles } from "./terrain.js";

/**
 * How rays are chosen and scored. An analogue ray is a bundle of photons that ends whole, at one random place. With
 * the other two, a ray leaves a share in each cell along its path.
 */
export type Sampling = "low-discrepancy" | "pseudo-random" | "analogue";

/** What a medium does to rays, in each cell or tile. */
export interface Medium {
  /** 1/m: absorption and isotropic scattering, which end a ray. */
  readonly stopping: Float64Array;
  /** 1/m: anisotropic scattering, after which it goes on. */
  readonly turning: Float64Array;
  readonly asymmetry: Float64Array;
}

interface CommonScene {
  readonly sampling: Sampling;
  /** How many elements can stop a ray: the faces, then the cells unless all are transparent. */
  readonly elements: number;
  /** For each face, the share that goes on as from a mirror. */
  readonly mirror: Float64Array;
}

/** What rays cross in a slab or a plane. */
export interface PlanarStage extends Medium {
  readonly dimension: 1 | 2;
  readonly mesh: Pick<PlanarMesh, "points"> & {
    readonly cells: Tiles & Pick<PlanarMesh["cells"], "size">;
    readonly faces: Pick<PlanarMesh["faces"], "count" | "from" | "to" | "normal">;
  };
  readonly terrain: Terrain;
}

/** In space the tiles are the cells. It is empty if it has none, or only transparent ones. */
export interface SpaceStage extends Medium {
  readonly dimension: 3;
  readonly mesh: { readonly points: Float64Array; readonly cells: SpaceCells; readonly faces: SpaceFaces };
  readonly surface: Surface;
  readonly isEmpty: boolean;
}

export type PlanarScene = CommonScene & PlanarStage;
export type SpaceScene = CommonScene & SpaceStage;
export type Scene = PlanarScene | SpaceScene;

export function sceneOf(mesh: Mesh, optics: Optics, sampling: Sampling): Scene {
  const stage = mesh.dimension === 3 ? spaceStage(mesh, optics) : planarStage(mesh, optics, sampling);
  return { ...stage, sampling, elements: elementCount(mesh, optics), mirror: optics.specularReflectivity };
}

function planarStage(mesh: PlanarMesh, optics: Optics, sampling: Sampling): PlanarStage {
  const medium = mediumOf(optics);
  const canSkipCells = isTransparent(optics) || (sampling === "analogue" && isUniformByRegion(mesh, medium));
  const terrain = canSkipCells ? coarseTerrain(mesh) : fineTerrain(mesh);
  const onTiles = (values: Float64Array): Float64Array => Float64Array.from(terrain.cellOfTile, (cell) => values[cell]);
  const {
    dimension,
    points,
    cells: { start, corners, across, size },
    faces: { count, from, to, normal },
  } = mesh;
  return {
    dimension,
    mesh: { points, cells: { points, start, corners, across, size }, faces: { count, from, to, normal } },
    terrain,
    stopping: onTiles(medium.stopping),
    turning: onTiles(medium.turning),
    asymmetry: onTiles(medium.asymmetry),
  };
}

function spaceStage(mesh: SpaceMesh, optics: Optics): SpaceStage {
  const { dimension, points, faces } = mesh;
  // A mesh finds some of these on demand, and what goes to a thread must be plain data.
  const { count, size, centre, region, space, start, corners, firstSide, across, planes } = mesh.cells;
  const cells = { count, size, centre, region, space, start, corners, firstSide, across, planes };
  const isEmpty = isTransparent(optics);
  return { dimension, mesh: { points, cells, faces }, surface: surfaceOf(mesh), isEmpty, ...mediumOf(optics) };
}

function mediumOf(optics: Optics): Medium {
  const { extinction, asymmetry, reflectivity } = optics;
  const stopped = stoppedShares(optics).subarray(reflectivity.length);
  const stopping = extinction.map((total, cell) => total * stopped[cell]);
  return { stopping, turning: extinction.map((total, cell) => total - stopping[cell]), asymmetry };
}

function isUniformByRegion(mesh: PlanarMesh, { stopping, turning, asymmetry }: Medium): boolean {
  return cellsByRegion(mesh).every((cells) =>
    [stopping, turning, asymmetry].every((values) => cells.every((cell) => values[cell] === values[cells[0]])),
  );
}
