import { range } from "../../core/arrays.js";
import { counted } from "../../core/words.js";
import type { SpaceGeometry } from "../../geometry/geometry.js";
import { channelsOf } from "../cells.js";
import { Figure } from "../figure.js";
import { drawKey } from "../key.js";
import { boxAround } from "../labels.js";
import { checkFigureOptions, type FigureOptions } from "../options.js";
import { paletteFor } from "../palette.js";
import type { Picture } from "../sheet.js";
import { path, rectangle } from "../svg.js";
import { drawSpace } from "./chart.js";
import { VIEW_RULES, wallsShown, type ViewOptions } from "./options.js";
import { wallBatch } from "./surfaces.js";

/** The page shows through the walls' colours, so that its text can be read on them. */
const OPACITY = 0.5;
const [MOST_COLOURS, MOST_IN_KEY, MOST_LOOSE_EDGES] = [255, 60, 4000];
const LOOSE_WIDTH = 2;

/** The walls by name, and the edges at which they end without meeting another. */
export function plotSpaceGeometry(geometry: SpaceGeometry, options: FigureOptions & ViewOptions = {}): Figure {
  checkFigureOptions(options, VIEW_RULES);
  const isShown = wallsShown(geometry, options);
  const subject = `geometry in three dimensions with ${counted(geometry.walls.length, "wall")}`;
  return new Figure(subject, options, (kept) => drawGeometry(geometry, isShown, kept));
}

function drawGeometry(geometry: SpaceGeometry, isShown: boolean[], options: FigureOptions & ViewOptions): Picture {
  const { walls, points, facets, looseEdges } = geometry;
  const names = walls.map(({ name }) => name);
  const colours = paletteFor(names, options).colours.slice(0, MOST_COLOURS);
  const palette = colours.map((colour) => [...channelsOf(colour).slice(0, 3), Math.round(255 * OPACITY)]);
  const batch = {
    ...wallBatch(geometry, points, facets, isShown),
    colourOf: (facet: number) => facets.wall[facet] % MOST_COLOURS,
  };
  const lines = looseEdges.slice(0, MOST_LOOSE_EDGES);
  const strokes = [{ name: "loose edges", lines, width: LOOSE_WIDTH, opacity: 1 }];
  const { plot } = drawSpace(geometry, { batches: [batch], palette, strokes, showsNames: true }, options);

  // Which walls are in sight changes as the figure turns, so the key has them all.
  const listed = range(walls.length).filter((wall) => isShown[wall]);
  const entries = listed.slice(0, MOST_IN_KEY).map((wall) => ({
    sample: rectangle(boxAround([0, 0], 16, 12), { fill: colours[wall % MOST_COLOURS], "fill-opacity": OPACITY }),
    meaning: names[wall],
  }));
  if (listed.length > MOST_IN_KEY) entries.push({ sample: "", meaning: `and ${listed.length - MOST_IN_KEY} more` });
  if (lines.length > 0) {
    const sample = path([[-9, 9].map((x) => [x, 0])], { stroke: "currentColor", "stroke-width": LOOSE_WIDTH });
    const meaning =
      lines.length < looseEdges.length ? `the first ${counted(lines.length, "loose edge")}` : "loose edge";
    entries.push({ sample, meaning });
  }
  return { plot, below: options.color?.legend === false ? [] : [(width) => drawKey(entries, width)] };
}
