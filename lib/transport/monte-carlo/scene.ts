// All that a thread needs in order to follow rays, as plain data.
import { cellsByRegion, type PlanarMesh } from "../../mesh/mesh.js";
import { elementCount, isTransparent, stoppedShares, type Optics } from "../optics.js";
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

export interface Scene extends Medium {
  readonly sampling: Sampling;
  readonly mesh: Pick<PlanarMesh, "dimension" | "points"> & {
    readonly cells: Tiles & Pick<PlanarMesh["cells"], "size">;
    readonly faces: Pick<PlanarMesh["faces"], "count" | "from" | "to" | "normal">;
  };
  readonly terrain: Terrain;
  /** How many elements can stop a ray: the faces, then the cells unless all are transparent. */
  readonly elements: number;
  /** For each face, the share that goes on as from a mirror. */
  readonly mirror: Float64Array;
}

export function sceneOf(mesh: PlanarMesh, optics: Optics, sampling: Sampling): Scene {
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
    sampling,
    mesh: { dimension, points, cells: { points, start, corners, across, size }, faces: { count, from, to, normal } },
    terrain,
    elements: elementCount(mesh, optics),
    stopping: onTiles(medium.stopping),
    turning: onTiles(medium.turning),
    asymmetry: onTiles(medium.asymmetry),
    mirror: optics.specularReflectivity,
  };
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
