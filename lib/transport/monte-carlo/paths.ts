// Whole lives of analogue rays, from emission to absorption, for figures.
import { lowerBound, range } from "../../core/arrays.js";
import type { Point } from "../../geometry/vector.js";
import type { Mesh } from "../../mesh/mesh.js";
import { diffusedShares, stoppedShares, type Optics } from "../optics.js";
import { sceneOf } from "./scene.js";
import { tracerFor, type Tracer } from "./tracer.js";
import { planar } from "../../mesh/planar.js";

export type PathEvent = "emission" | "scattering" | "reflection" | "mirror" | "absorption" | "escape" | "cut";

/** Relative to the geometry's origin. In a slab y is the drift along the plates. */
export interface PathVertex {
  readonly x: number;
  readonly y: number;
  readonly event: PathEvent;
}

/** Faces, or cells counted on from the last face, which are chosen in proportion to their size; or a point. */
export type PathSource = { readonly elements: readonly number[] } | { readonly point: Point; readonly cell: number };

/** A path is cut after this many legs. */
export const LONGEST_PATH = 200;

export function samplePaths(
  mesh: Mesh,
  optics: Optics,
  source: PathSource,
  count: number,
  seed: number,
): PathVertex[][] {
  const tracer = tracerFor(sceneOf(planar(mesh), optics, "analogue"));
  const launch = launcherOf(mesh, tracer, source);
  const nextEvent = eventsOf(mesh, optics, tracer);
  const vertex = (event: PathEvent): PathVertex => ({ x: tracer.x.value, y: tracer.y.value, event });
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

function launcherOf({ faces, cells }: Mesh, tracer: Tracer, source: PathSource): () => void {
  if ("point" in source) {
    const [x, y = 0] = source.point;
    return () => {
      tracer.moveTo(x, y, tracer.tileAt(x, y, source.cell));
      tracer.aimAnywhere(tracer.next());
    };
  }
  let total = 0;
  const ends = source.elements.map((i) => (total += i < faces.count ? faces.size[i] : cells.size[i - faces.count]));
  return () => tracer.launchFrom(source.elements[lowerBound(ends, total * tracer.next())]);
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
