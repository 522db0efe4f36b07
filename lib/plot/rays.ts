// The paths of single rays, drawn on the geometry.
import { extent, range } from "../core/arrays.js";
import { counted } from "../core/words.js";
import type { Geometry } from "../geometry/geometry.js";
import { add, boundsOf, type Point } from "../geometry/vector.js";
import type { PathEvent, PathVertex } from "../transport/monte-carlo/paths.js";
import { drawChart } from "./chart.js";
import { Figure } from "./figure.js";
import { drawKey } from "./key.js";
import { layOut, type ChartPlan } from "./layout.js";
import { checkFigureOptions, type FigureOptions } from "./options.js";
import { paletteFor } from "./palette.js";
import type { Picture } from "./sheet.js";
import { drawBodies, drawOpenEdges, drawOutline, sketchOf, type Line } from "./sketch.js";
import { layer, path, type Attributes } from "./svg.js";
import { planFor, viewOf, type View } from "./view.js";
import { planar } from "../mesh/planar.js";

type Path = readonly PathVertex[];

interface Marker {
  readonly meaning: string;
  /** In pixels about (0, 0). */
  readonly shape: readonly Line[];
  readonly isFilled?: boolean;
}

const polygon = (corners: number, radius: number, turn = 0): Line =>
  range(corners + 1).map((i) => {
    const angle = (2 * Math.PI * (i + turn)) / corners;
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });

const cross = (radius: number, turn = 0): Line[] => {
  const ends = polygon(4, radius, turn);
  return [0, 1].map((arm) => [ends[arm], ends[arm + 2]]);
};

/** The shapes alone tell the events apart, in grey too. A ray's two ends are filled. */
const MARKERS: Record<PathEvent, Marker> = {
  emission: { meaning: "emission", shape: [polygon(12, 2.8)], isFilled: true },
  scattering: { meaning: "scattering", shape: cross(4) },
  reflection: { meaning: "diffuse reflection", shape: [polygon(12, 3.4)] },
  mirror: { meaning: "mirror reflection", shape: [polygon(4, 4.4)] },
  absorption: { meaning: "absorption", shape: [polygon(4, 3.6, 0.5)], isFilled: true },
  escape: { meaning: "escape", shape: [polygon(3, 4.4)], isFilled: true },
  cut: { meaning: "cut short", shape: cross(10, 0.5) },
};

/** In the order of the palette's inks, which puts the most different ones, blue and orange, at a ray's ends. */
const INKED: PathEvent[] = ["absorption", "emission", "scattering", "reflection", "mirror", "escape"];

/** What the rays travel in. */
export interface Stage {
  readonly geometry: Geometry;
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
  const sketch = sketchOf(planar(geometry), geometry.dimension === 1 ? withTallPlates(view) : view);
  const pixelOf = ({ x, y }: PathVertex): Point => view.pixelAt([x, y]);

  const planes = [sketch.walls, sketch.shared].flatMap((lines) => lines.filter((_, wall) => isSymmetry[wall]).flat());
  const [walls, shared] = [sketch.walls, sketch.shared].map((lines) => lines.filter((_, wall) => !isSymmetry[wall]));

  const { colours, scale } = paletteFor(INKED, options);
  const markers = Object.entries(MARKERS)
    .map(([event, marker]) => ({
      ...marker,
      colour: event === "cut" ? "currentColor" : colours[INKED.indexOf(event as PathEvent)],
      places: vertices.filter((vertex) => vertex.event === event).map(pixelOf),
    }))
    .filter(({ places }) => places.length > 0);
  // A crowd of rays is drawn more lightly, so that it does not turn black.
  const lightness = Math.min(1, (300 / vertices.length) ** 0.25);
  const pen = { fill: "none", stroke: "currentColor", "stroke-opacity": 0.45 * lightness, "stroke-width": lightness };

  const drawn = [
    drawBodies(sketch),
    drawOpenEdges(sketch, 1),
    layer("rays", { ...pen, "stroke-linejoin": "round" }, ...paths.map((each) => path([each.map(pixelOf)]))),
    drawOutline({ ...sketch, walls, shared }, 2),
    layer("planes of symmetry", SYMMETRY_PEN, path(planes)),
    // Rays often share a start, which would be buried if it were not drawn last.
    ...markers.toReversed().map((marker) => layer(marker.meaning, {}, drawMarkers(marker, marker.places, lightness))),
  ];
  const entries = markers.map((marker) => ({
    sample: drawMarkers(marker, [[0, 0]], 1.1),
    meaning: `${marker.meaning} (${marker.places.length})`,
  }));
  if (planes.length > 0) entries.push({ sample: path(cross(10).slice(1), SYMMETRY_PEN), meaning: "plane of symmetry" });
  return {
    plot: drawChart(layout, { drawn: drawn.join(""), color: scale }, options),
    below: options.color?.legend === false ? [] : [(width) => drawKey(entries, width)],
  };
}

/** Rays leave an open scene beyond what was drawn, and drift without bound between plates. */
function planAround(geometry: Geometry, vertices: readonly PathVertex[]): ChartPlan {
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

function drawMarkers(
  { shape, isFilled, colour }: Marker & { colour: string },
  places: readonly Point[],
  size: number,
): string {
  const pen: Attributes = isFilled ? { fill: colour } : { fill: "none", stroke: colour, "stroke-width": 1.4 * size };
  const scaled = shape.map((line) => line.map(([x, y]) => [size * x, size * y]));
  return path(
    places.flatMap((place) => scaled.map((line) => line.map((point) => add(point, place)))),
    pen,
  );
}
