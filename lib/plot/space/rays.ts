// The paths of single rays, inside the walls.
import { counted } from "../../core/words.js";
import type { SpaceGeometry } from "../../geometry/geometry.js";
import type { Point } from "../../geometry/vector.js";
import type { PathVertex } from "../../transport/monte-carlo/paths.js";
import { Figure } from "../figure.js";
import { drawKey } from "../key.js";
import { boxAround } from "../labels.js";
import { checkFigureOptions, type FigureOptions } from "../options.js";
import { rayMarksOf, stampOf } from "../ray-marks.js";
import type { Picture } from "../sheet.js";
import { rectangle } from "../svg.js";
import { drawSpace } from "./chart.js";
import { VIEW_RULES, wallsShown, type ViewOptions } from "./options.js";
import { PLAIN, wallBatch } from "./surfaces.js";

const SYMMETRY = [21, 150, 168, 56];

const positionOf = ({ x, y, z }: PathVertex): Point => [x, y, z];

type Path = readonly PathVertex[];

/** `isSymmetry` has an entry for each wall. */
export function plotSpaceRays(
  geometry: SpaceGeometry,
  isSymmetry: readonly boolean[],
  paths: readonly Path[],
  options: FigureOptions & ViewOptions,
): Figure {
  checkFigureOptions(options, VIEW_RULES);
  const walls = { isShown: wallsShown(geometry, options), isSymmetry };
  return new Figure(`paths of ${counted(paths.length, "ray")}`, options, (kept) =>
    drawRays(geometry, walls, paths, kept),
  );
}

function drawRays(
  geometry: SpaceGeometry,
  walls: Record<"isShown" | "isSymmetry", readonly boolean[]>,
  paths: readonly Path[],
  options: FigureOptions & ViewOptions,
): Picture {
  const { points, facets } = geometry;
  const { marks, lightness, entries } = rayMarksOf(paths.flat(), options);
  const colourOf = (facet: number): number => Number(walls.isSymmetry[facets.wall[facet]]);
  const batches = [{ ...wallBatch(geometry, points, facets, walls.isShown), colourOf }];
  const lines = paths.map((each) => each.map(positionOf));
  const strokes = [{ name: "rays", lines, width: lightness, opacity: 0.55 * lightness }];
  const markers = marks.toReversed().map((mark) => ({
    name: mark.meaning,
    places: mark.vertices.map(positionOf),
    ...stampOf(mark, lightness),
  }));
  const { plot } = drawSpace(geometry, { batches, palette: [PLAIN, SYMMETRY], strokes, markers }, options);
  if (walls.isSymmetry.includes(true)) {
    const tint = { fill: `rgb(${SYMMETRY.slice(0, 3).join()})`, "fill-opacity": SYMMETRY[3] / 255 };
    entries.push({ sample: rectangle(boxAround([0, 0], 16, 12), tint), meaning: "plane of symmetry" });
  }
  return { plot, below: options.color?.legend === false ? [] : [(width) => drawKey(entries, width)] };
}
