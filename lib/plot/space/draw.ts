// A scene from one viewpoint, as SVG: images for the surfaces, and vectors for lines and lettering.
import { pngAddress, type IndexedImage } from "../png.js";
import { layer, path, tag } from "../svg.js";
import { text } from "../text.js";
import { inkOf } from "./ink.js";
import { drawNames } from "./names.js";
import type { Scene } from "./scene.js";
import { NOTHING, type Sight } from "./sight.js";
import { drawMarkers, drawStrokes } from "./strokes.js";

/** Pixels below the frame, for the axes. */
export const AXES_ROOM = 62;
const ARM = 20;

export const drawScene = (scene: Scene, sight: Sight): string => drawSurfaces(scene, sight) + drawVectors(scene, sight);

export function drawSurfaces(scene: Scene, sight: Sight): string {
  const { width, height, density } = sight;
  const place = { x: scene.frame.left, y: scene.frame.top, width: width / density, height: height / density };
  const drawn = (name: string, image: IndexedImage): string =>
    layer(name, {}, tag("image", { ...place, preserveAspectRatio: "none", "xlink:href": pngAddress(image) }));
  return drawn("surfaces", coloursOf(scene, sight)) + drawn("shading and edges", inkOf(scene, sight));
}

export function drawVectors(scene: Scene, sight: Sight): string {
  return [
    ...scene.strokes.map((strokes) => drawStrokes(strokes, sight)),
    ...scene.markers.map((markers) => drawMarkers(markers, sight)),
    scene.showsNames ? drawNames(scene, sight) : "",
    drawAxes(scene, sight),
  ].join("");
}

function coloursOf({ polygons, palette }: Scene, { width, height, seen: { polygonAt } }: Sight): IndexedImage {
  const pixels = new Uint8Array(polygonAt.length);
  for (let dot = 0; dot < pixels.length; dot++)
    if (polygonAt[dot] !== NOTHING) pixels[dot] = polygons.colour[polygonAt[dot]] + 1;
  return { width, height, pixels, palette: [[128, 128, 128, 0], ...palette] };
}

function drawAxes({ frame, size }: Scene, { camera }: Sight): string {
  if (size === undefined) return "";
  const centre = [frame.left + AXES_ROOM / 2 + 2, frame.bottom + AXES_ROOM / 2 + 2];
  const arms = ["x", "y", "z"].map((name, axis) => {
    const way = [camera.axes[0][axis], camera.axes[1][axis]];
    const length = Math.hypot(...way);
    const at = (reach: number): number[] => centre.map((value, i) => value + reach * way[i]);
    // An axis that points at the eye has no direction on the page.
    if (length < 0.15) return "";
    return (
      path([[centre, at(ARM)]], { stroke: "currentColor" }) + text(name, at(ARM + 6 / length), { "font-size": 11 })
    );
  });
  const words = text(size, [frame.left + AXES_ROOM + 10, centre[1]], { "text-anchor": "start" });
  return layer("axes", { "text-anchor": "middle", "stroke-linecap": "round" }, ...arms, words);
}
