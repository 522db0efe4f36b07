// The paths of single rays, drawn on the geometry.
import { extent } from "../core/arrays.js";
import { counted } from "../core/words.js";
import type { PlanarGeometry } from "../geometry/geometry.js";
import { boundsOf, type Point } from "../geometry/vector.js";
import type { PathVertex } from "../transport/monte-carlo/paths.js";
import { drawChart } from "./chart.js";
import { Figure } from "./figure.js";
import { drawKey } from "./key.js";
import { layOut, type ChartPlan } from "./layout.js";
import { checkFigureOptions, type FigureOptions } from "./options.js";
import { cross, rayMarksOf, stampOf } from "./ray-marks.js";
import type { Picture } from "./sheet.js";
import { drawBodies, drawOpenEdges, drawOutline, sketchOf } from "./sketch.js";
import { layer, path, stamped } from "./svg.js";
import { planFor, viewOf, type View } from "./view.js";

type Path = readonly PathVertex[];

/** What the rays travel in. */
export interface Stage {
  readonly geometry: PlanarGeometry;
  /** For each wall. */
  readonly isSymmetry: readonly boolean[];
}

const SYMMETRY_PEN = { fill: "none", stroke: "currentColor", "stroke-width": 1.25, "stroke-dasharray": "9 3 2 3" };

export function plotRays(stage: Stage, paths: readonly Path[], options: FigureOptions = {}): Figure {
  checkFigureOptions(options);
  return new Figure(`paths of ${counted(paths.length, "ray")}`, options, (kept) => drawRays(stage, paths, kept));
}

function drawRays({ geometry, isSymmetry }: Stage, paths: readonly Path[], options: FigureOptions): Picture {
  const vertices = paths.flat();
  const layout = layOut(planAround(geometry, vertices), options);
  const view = viewOf(geometry, layout);
  const sketch = sketchOf(geometry, geometry.dimension === 1 ? withTallPlates(view) : view);
  const pixelOf = ({ x, y }: PathVertex): Point => view.pixelAt([x, y]);

  const planes = [sketch.walls, sketch.shared].flatMap((lines) => lines.filter((_, wall) => isSymmetry[wall]).flat());
  const [walls, shared] = [sketch.walls, sketch.shared].map((lines) => lines.filter((_, wall) => !isSymmetry[wall]));

  const { marks, entries, lightness, scale } = rayMarksOf(vertices, options);
  const pen = { fill: "none", stroke: "currentColor", "stroke-opacity": 0.45 * lightness, "stroke-width": lightness };

  const drawn = [
    drawBodies(sketch),
    drawOpenEdges(sketch, 1),
    layer("rays", { ...pen, "stroke-linejoin": "round" }, ...paths.map((each) => path([each.map(pixelOf)]))),
    drawOutline({ ...sketch, walls, shared }, 2),
    layer("planes of symmetry", SYMMETRY_PEN, path(planes)),
    // Rays often share a start, which would be buried if it were not drawn last.
    ...marks
      .toReversed()
      .map((mark) => layer(mark.meaning, {}, stamped(stampOf(mark, lightness), mark.vertices.map(pixelOf)))),
  ];
  if (planes.length > 0) entries.push({ sample: path(cross(10).slice(1), SYMMETRY_PEN), meaning: "plane of symmetry" });
  return {
    plot: drawChart(layout, { drawn: drawn.join(""), color: scale }, options),
    below: options.color?.legend === false ? [] : [(width) => drawKey(entries, width)],
  };
}

/** Rays leave an open scene beyond what was drawn, and drift without bound between plates. */
function planAround(geometry: PlanarGeometry, vertices: readonly PathVertex[]): ChartPlan {
  const { lower, upper } = geometry.bounds;
  if (geometry.dimension === 2) {
    return planFor(geometry, boundsOf([lower, upper, ...vertices.map(({ x, y }) => [x, y])]), 10);
  }
  const [least, greatest] = extent(vertices.map(({ y }) => y));
  const y = { label: "Distance along the plates (m)", extent: [least, greatest] as const };
  return { ...planFor(geometry, geometry.bounds, 10), y, heightShare: 0.6 };
}

/** A slab is sketched from y = 0 to y = 1. Here that is the whole height of the frame. */
function withTallPlates(view: View): View {
  const { top, bottom } = view.frame;
  return { ...view, pixelAt: (point) => [view.pixelAt(point)[0], bottom + point[1] * (top - bottom)] };
}
