// Runs the kernel that follows rays. Each thread has one copy, which holds one scene at a time.
import { Kernel } from "../../compute/webassembly.js";
import { combine } from "../../core/hash.js";
import { lazy } from "../../core/lazy.js";
import { binary } from "./kernel/follow.wasm.js";
import { writeBorders, writeFaces, writeGrid, writeTiles, type Allocate } from "./layout.js";
import type { Scene } from "./scene.js";
import { directionNumbers } from "./sobol.js";

/** What kernel/follow.as.ts exports, with its ray in hand. Its true and false come back as 1 and 0. */
export type RayKernel = Readonly<
  Record<"FREE" | "legs" | "x" | "y" | "dx" | "dy" | "dz", { value: number }> & {
    describe: (isSlab: boolean, isAnalogue: boolean, isTurning: boolean, faces: number) => void;
    placeMesh: (cells: number, sizes: number, faces: number, scores: number) => void;
    placeTerrain: (tiles: number, borders: number, tileGrid: number, cellGrid: number) => void;
    placeDirections: (address: number) => void;
    startStream: (firstKey: number, secondKey: number, index: number) => void;
    next: () => number;
    nextPoint: () => void;
    tileAt: (x: number, y: number, cell: number) => number;
    moveTo: (x: number, y: number, tile: number) => void;
    aimAnywhere: (angle: number) => void;
    aimFromFace: (face: number, angle: number) => void;
    launchFrom: (element: number) => void;
    intercept: () => number;
    goesOn: (element: number) => number;
    follow: (weight: number) => void;
    followFrom: (element: number, count: number) => number;
  }
>;

/** The kernel with a scene in it. It holds until another is loaded, so it must not be kept across an `await` or a `yield`. */
export interface Tracer extends RayKernel {
  /** What each element has stopped. */
  readonly scores: Float64Array;
  /** Clears the scores, and goes to a ray of the stream that a seed and two labels name. */
  readonly start: (seed: number, label: number, replicate: number, index: number) => void;
}

const kernel = lazy(() => new Kernel<RayKernel>(binary));
const tracers = new WeakMap<Scene, Tracer>();
let loaded: Tracer | undefined;

export function tracerFor(scene: Scene): Tracer {
  if (loaded && tracers.get(scene) === loaded) return loaded;
  const { functions } = kernel();
  const scores = load(scene);
  const start: Tracer["start"] = (seed, label, replicate, index) => {
    const keyOf = (salt: number): number =>
      [Math.floor(seed / 2 ** 32), seed | 0, label, replicate].reduce(combine, salt);
    scores.fill(0);
    functions.startStream(keyOf(0), keyOf(1), index);
  };
  tracers.set(scene, (loaded = { ...functions, scores, start }));
  return loaded;
}

/** Returns a view of the scores. */
function load(scene: Scene): Float64Array {
  const { mesh, terrain, sampling, elements } = scene;
  const { FREE, describe, placeMesh, placeTerrain, placeDirections } = kernel().functions;
  const allocate = allocator(FREE.value);
  const copied = (array: Int32Array | Float64Array): number => {
    const { address } = allocate(array.byteLength);
    kernel().write(address, array);
    return address;
  };

  describe(mesh.dimension === 1, sampling === "analogue", scene.turning.some(Boolean), mesh.faces.count);
  placeDirections(sampling === "low-discrepancy" ? copied(directionNumbers()) : 0);
  const tiles = writeTiles(allocate, terrain, scene);
  const { borders } = terrain;
  // In a coarse terrain only analogue rays start or end in cells. Those of a figure do so in transparent space too.
  const needsCells = borders !== undefined && sampling === "analogue";
  const cellGrid = needsCells ? writeGrid(allocate, mesh.cells) : 0;
  if (borders) placeTerrain(tiles, writeBorders(allocate, borders), writeGrid(allocate, terrain), cellGrid);
  else placeTerrain(tiles, 0, 0, 0);
  const cells = needsCells ? writeTiles(allocate, mesh.cells) : tiles;
  const [sizes, faces] = [copied(mesh.cells.size), writeFaces(allocate, scene)];
  // Transparent tiles score too, though only zeros.
  const scores = allocate(8 * (mesh.faces.count + mesh.cells.size.length)).address;
  placeMesh(cells, sizes, faces, scores);
  return new Float64Array(kernel().bytes.buffer, scores, elements);
}

/** Each view holds until the next is asked for, since the memory may grow. */
function allocator(free: number): Allocate {
  return (bytes) => {
    const address = free;
    free += 64 * Math.ceil(bytes / 64);
    kernel().reserve(free);
    return { view: new DataView(kernel().bytes.fill(0, address, free).buffer, address, bytes), address };
  };
}
