// Whole lives of analogue rays, from emission to absorption, for figures.
import { lowerBound, range } from "../../core/arrays.js";
import type { Point } from "../../geometry/vector.js";
import type { Mesh } from "../../mesh/mesh.js";
import { diffusedShares, stoppedShares, type Optics } from "../optics.js";
import { sceneOf, type Scene } from "./scene.js";
import { outsetInSpace } from "./surface.js";
import { tracerFor, type Tracer } from "./tracer.js";

export type PathEvent = "emission" | "scattering" | "reflection" | "mirror" | "absorption" | "escape" | "cut";

/** Relative to the geometry's origin. In a slab y is the drift along the plates. z is 0 except in three dimensions. */
export interface PathVertex {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly event: PathEvent;
}

/** Faces, or cells counted on from the last face, which are chosen in proportion to their size; or a point, with its cell if the mesh has any. */
export type PathSource = { readonly elements: readonly number[] } | { readonly point: Point; readonly cell: number };

/** A path is cut after this many legs. */
const LONGEST_PATH = 200;

export function samplePaths(
  mesh: Mesh,
  optics: Optics,
  source: PathSource,
  count: number,
  seed: number,
): PathVertex[][] {
  const scene = sceneOf(mesh, optics, "analogue");
  const tracer = tracerFor(scene);
  const launch = launcherOf(mesh, scene, tracer, source);
  const nextEvent = eventsOf(mesh, optics, tracer);
  const vertex = (event: PathEvent): PathVertex => ({
    x: tracer.x.value,
    y: tracer.y.value,
    z: mesh.dimension === 3 ? tracer.z.value : 0,
    event,
  });
  return range(count).map((index) => {
    tracer.start(seed, 0, 0, index);
    launch();
    const path = [vertex("emission")];
    for (let isOver = false; !isOver;) {
      let event = nextEvent();
      isOver = event === "absorption" || event === "escape";
      if (!isOver && path.length === LONGEST_PATH) [event, isOver] = ["cut", true];
      path.push(vertex(event));
    }
    return path;
  });
}

function launcherOf({ faces, cells }: Mesh, scene: Scene, tracer: Tracer, source: PathSource): () => void {
  if ("point" in source) {
    const moveThere = moverTo(scene, tracer, source.point, source.cell);
    return () => {
      moveThere();
      tracer.aimAnywhere(tracer.next());
    };
  }
  let total = 0;
  const ends = source.elements.map((i) => (total += i < faces.count ? faces.size[i] : cells.size[i - faces.count]));
  return () => tracer.launchFrom(source.elements[lowerBound(ends, total * tracer.next())]);
}

function moverTo(scene: Scene, tracer: Tracer, point: Point, cell: number): () => void {
  const [x, y = 0] = point;
  if (scene.dimension !== 3) return () => tracer.moveTo(x, y, tracer.tileAt(x, y, cell));
  const { place, tile } = outsetInSpace(scene, point, () => cell);
  return () => tracer.startInSpace(place[0], place[1], place[2], tile);
}

/** Flies the ray to its next event. What a trace leaves to the solver, diffuse reflection and scattering, is drawn here. */
function eventsOf({ faces }: Mesh, optics: Optics, tracer: Tracer): () => PathEvent {
  const [stopped, diffused] = [stoppedShares(optics), diffusedShares(optics)];
  return () => {
    const element = tracer.intercept();
    const isFace = element < faces.count;
    if (isFace && element >= faces.onWalls) return "escape";
    if (tracer.goesOn(element)) return isFace ? "mirror" : "scattering";
    if (tracer.next() * stopped[element] >= diffused[element]) return "absorption";
    if (isFace) tracer.aimFromFace(element, tracer.next());
    else tracer.aimAnywhere(tracer.next());
    return isFace ? "reflection" : "scattering";
  };
}
