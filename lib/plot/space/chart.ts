// Sets a scene in a frame with its colour bars, draws the first picture, and attaches the data for turning it.
import { clamp, extent } from "../../core/arrays.js";
import { formatNumber, formatPoint } from "../../core/words.js";
import type { SpaceGeometry } from "../../geometry/geometry.js";
import { add, boundsOf, distance, subtract, type Bounds } from "../../geometry/vector.js";
import type { ColourBar } from "../colour-bar.js";
import type { ChartPlan } from "../layout.js";
import type { FigureOptions } from "../options.js";
import type { Picture } from "../sheet.js";
import { styleOf } from "../style.js";
import { tag } from "../svg.js";
import { shorten } from "../text.js";
import { withBars } from "../with-bars.js";
import { spansOf } from "./camera.js";
import { packSmall } from "./coarsen.js";
import { AXES_ROOM, drawSurfaces, drawVectors } from "./draw.js";
import { viewpointOf, type ViewOptions } from "./options.js";
import type { Scene } from "./scene.js";
import { sightOf } from "./sight.js";
import { surfacesOf, type Batch } from "./surfaces.js";

export interface Content extends Partial<Pick<Scene, "strokes" | "markers" | "showsSides" | "showsNames">> {
  readonly batches: readonly Batch[];
  readonly palette: Scene["palette"];
  /** Given where the colours stand for values, even if it is empty. */
  readonly bars?: ColourBar[];
}

/** Dots to a pixel. The first is taken whose images need no more characters than these for each pixel of the frame. */
const [DENSITIES, MOST_CHARACTERS] = [[2, 1.5, 1], 0.8];

export function drawSpace(
  geometry: SpaceGeometry,
  content: Content,
  options: FigureOptions & ViewOptions,
): Required<Picture> {
  const { batches, bars, strokes = [], markers = [], showsSides = false, showsNames = false, palette } = content;
  const home = viewpointOf(options);
  const { lower, upper } = geometry.bounds;
  const surfaces = surfacesOf(batches);
  // In an open scene, rays and cells reach beyond what was drawn.
  const spans = [0, 1, 2].map((axis) => extent(surfaces.polygons.points.filter((_, i) => i % 3 === axis)));
  const corners = surfaces.parts.length > 0 ? [0, 1].map((end) => spans.map((span) => span[end])) : [];
  const bounds = boundsOf([lower, upper, ...corners, ...strokes.flatMap(({ lines }) => lines.flat())]);
  const hasAxes = options.axis !== null && options.axis !== false;
  const marginBottom = options.marginBottom ?? (hasAxes ? AXES_ROOM * styleOf(options).zoom : undefined);

  return withBars(planAround(bounds, options), bars ?? [], { ...options, marginBottom }, ({ frame, width, height }) => {
    const scene: Scene = {
      ...surfaces,
      ...{ palette, strokes, markers, showsSides, showsNames, bounds, frame, home, origin: geometry.origin },
      shading: options.shading === false ? "none" : bars ? "rims" : "full",
      cutsAway: options.cutAway ?? true,
      isCoarse: false,
      size: hasAxes ? shorten(describeSize(geometry), width - frame.left - AXES_ROOM - 10) : undefined,
    };
    return { markup: tag("g", { "data-scene": packSmall(scene) }, firstPicture(scene)), width, height };
  });
}

/** The frame is never very flat or very tall, so that there is room to turn the model in it. */
function planAround(bounds: Bounds, options: FigureOptions & ViewOptions): ChartPlan {
  const [width, height] = spansOf(bounds, viewpointOf(options));
  const slope = clamp(height / width, 0.45, 1.15);
  return { x: { extent: [0, 1] }, y: { extent: [0, slope] }, isToScale: true, heightShare: 0.66, inset: 0 };
}

function describeSize({ bounds: { lower, upper }, origin }: SpaceGeometry): string {
  const rounded = (length: number): number => (Math.abs(length) < 1e-9 * distance(lower, upper) ? 0 : length);
  const size = subtract(upper, lower).map((length) => formatNumber(rounded(length), 4));
  // The corner is given as finely as the size.
  const decimals = clamp(3 - Math.floor(Math.log10(distance(lower, upper))), 0, 12);
  const corner = add(origin, lower).map((coordinate) => Number(coordinate.toFixed(decimals)));
  return `${size.join(" × ")} m${corner.some((coordinate) => coordinate !== 0) ? `, from ${formatPoint(corner)}` : ""}`;
}

/** Colours that change at every dot do not compress, and then fewer dots serve as well. */
function firstPicture(scene: Scene, [density, ...coarser] = DENSITIES): string {
  const sight = sightOf(scene, scene.home, density);
  const surfaces = drawSurfaces(scene, sight);
  const isSmall = surfaces.length <= (MOST_CHARACTERS * sight.width * sight.height) / sight.density ** 2;
  return isSmall || coarser.length === 0 ? surfaces + drawVectors(scene, sight) : firstPicture(scene, coarser);
}
