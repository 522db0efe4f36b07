import { range, sum } from "../core/arrays.js";
import { counted } from "../core/words.js";
import { SURROUNDINGS, type PlanarGeometry } from "../geometry/geometry.js";
import type { Point } from "../geometry/vector.js";
import { drawChart } from "./chart.js";
import { Figure } from "./figure.js";
import { drawKey, type KeyEntry } from "./key.js";
import { boxAround, lengthOf, placeLabel, pointAlong, roomiestPoint, type Label, type Obstacles } from "./labels.js";
import { layOut } from "./layout.js";
import { checkFigureOptions, type FigureOptions } from "./options.js";
import { inkOf, paletteFor } from "./palette.js";
import type { Picture } from "./sheet.js";
import {
  DASHED,
  drawBodies,
  drawOpenEdges,
  segmentsOf,
  sketchOf,
  SOLID_FILL,
  type Line,
  type Sketch,
} from "./sketch.js";
import { layer, path, rectangle, tag } from "./svg.js";
import { shorten, text, upwardText } from "./text.js";
import { planFor, stepFrom, viewOf, type View } from "./view.js";

const WALL_PEN = { fill: "none", "stroke-width": 2.5, "stroke-linejoin": "round", "stroke-linecap": "round" };
const THIN_PEN = { fill: "none", stroke: "currentColor", "stroke-linejoin": "round" };
const LONGEST_LABEL = 170;
const ARROW_LENGTH = 13;
// prettier-ignore
const SAMPLE_LINE: Line[] = [[[-9, 0], [9, 0]]];

/** The walls by name, the regions by number, and what is solid, open or one-sided. */
export function plotGeometry(geometry: PlanarGeometry, options: FigureOptions = {}): Figure {
  checkFigureOptions(options);
  const parts = `${counted(geometry.walls.length, "wall")} and ${counted(numberedRegions(geometry).length, "region")}`;
  return new Figure(`geometry with ${parts}`, options, (kept) => drawGeometry(geometry, kept));
}

function numberedRegions({ regions }: PlanarGeometry): number[] {
  return range(regions.length).filter((region) => regions[region].name !== SURROUNDINGS);
}

function drawGeometry(geometry: PlanarGeometry, options: FigureOptions): Picture {
  const layout = layOut(planFor(geometry, geometry.bounds, 26), options);
  const view = viewOf(geometry, layout);
  const sketch = sketchOf(geometry, view);
  const names = geometry.walls.map(({ name }) => name);
  const { colours, scale } = paletteFor(names, options);
  const numbered = numberedRegions(geometry);
  const badges = sketch.patches.map(({ region, rings }) => ({
    index: numbered.indexOf(region),
    at: roomiestPoint(rings),
  }));
  const arrows = sketch.oneSided.flatMap((line) => arrowsAlong(line, view));
  const taken = [
    ...badges.map(({ at }) => boxAround(at, 20, 20)),
    ...sketch.looseEnds.map((at) => boxAround(at, 9, 9)),
  ];
  const labels = placeLabels(names, sketch, view, {
    lines: segmentsOf([...sketch.openEdges, ...arrows]),
    boxes: taken,
    bodies: sketch.bodies,
  });

  const drawn = [
    layer("regions", {}, ...sketch.patches.map(({ rings }, i) => path(rings, tintOf(badges[i].index)))),
    drawBodies(sketch),
    drawOpenEdges(sketch, 1),
    layer("radiating sides", THIN_PEN, path(arrows)),
    layer("walls", WALL_PEN, ...colours.map((stroke, wall) => path(linesOfWall(sketch, wall, view), { stroke }))),
    layer("loose ends", {}, ...sketch.looseEnds.map(drawLooseEnd)),
    layer("region numbers", {}, ...badges.map(({ index, at }) => drawBadge(index, at))),
    layer(
      "wall names",
      {},
      ...labels.map((label, wall) => (label ? drawLabel(names[wall], label, colours[wall]) : "")),
    ),
  ];
  const unnamed = range(names.length).filter((wall) => !labels[wall] || labelText(names[wall]) !== names[wall]);
  const entries = [
    ...numbered.map((region, index) => ({ sample: drawBadge(index, [0, 0]), meaning: geometry.regions[region].name })),
    ...unnamed.map((wall) => ({
      sample: path(SAMPLE_LINE, { ...WALL_PEN, stroke: colours[wall] }),
      meaning: names[wall],
    })),
    ...symbolsIn(sketch),
  ];
  return {
    plot: drawChart(layout, { drawn: drawn.join(""), color: scale }, options),
    below: options.color?.legend === false ? [] : [(width) => drawKey(entries, width)],
  };
}

const labelText = (name: string): string => shorten(name, LONGEST_LABEL);

/** Short walls have the fewest places to choose from, so they choose first. */
function placeLabels(
  names: string[],
  sketch: Sketch,
  view: View,
  obstacles: Omit<Obstacles, "walls">,
): (Label | undefined)[] {
  // A label prefers the right of its line. Where two walls share an edge, each one's own side is the left.
  const lines = sketch.walls.map((own, wall) => [...own, ...sketch.shared[wall].map((line) => line.toReversed())]);
  const all = { ...obstacles, walls: segmentsOf(lines.flat()) };
  const lengths = lines.map((each) => sum(each.map(lengthOf)));
  const labels: (Label | undefined)[] = names.map(() => undefined);
  for (const wall of range(names.length).sort((a, b) => Math.round(lengths[a]) - Math.round(lengths[b]))) {
    labels[wall] = placeLabel(labelText(names[wall]), lines[wall], view, all);
  }
  return labels;
}

/** Where two walls share an edge, each is moved to its own side of it. */
function linesOfWall({ walls, shared }: Sketch, wall: number, view: View): Line[] {
  const aside = segmentsOf(shared[wall]).map((ends) => ends.map((end) => stepFrom(end, view.leftward(...ends), 1.25)));
  return [...walls[wall], ...aside];
}

function drawLabel(name: string, { centre, isUpward, leader, needsLeader }: Label, colour: string): string {
  const line = needsLeader ? path([leader], { stroke: colour, "stroke-width": 0.75 }) : "";
  return line + (isUpward ? upwardText : text)(labelText(name), centre, { fill: colour });
}

function tintOf(index: number): Record<string, string | number> {
  return { fill: inkOf(index), "fill-opacity": 0.14, "fill-rule": "evenodd" };
}

function drawBadge(index: number, [cx, cy]: Point): string {
  const disc = tag("circle", { cx, cy, r: 8, ...tintOf(index), stroke: "currentColor", "stroke-width": 0.75 });
  return disc + text(String(index + 1), [cx, cy], { "text-anchor": "middle", "font-size": 10.5 });
}

function drawLooseEnd([cx, cy]: Point): string {
  return tag("circle", { cx, cy, r: 4, ...THIN_PEN, "stroke-width": 1.25 });
}

function arrowsAlong(line: Line, view: View): Line[] {
  const count = Math.min(200, Math.ceil(lengthOf(line) / 60));
  return range(count).flatMap((i) => {
    const { point, segment } = pointAlong(line, (i + 0.5) / count);
    return arrow(point, view.leftward(...segment));
  });
}

function arrow(foot: Point, direction: Point): Line[] {
  const [neck, tip] = [ARROW_LENGTH - 4, ARROW_LENGTH].map((length) => stepFrom(foot, direction, length));
  const [left, right] = [-2.5, 2.5].map((length) => stepFrom(neck, [direction[1], -direction[0]], length));
  return [
    [foot, tip],
    [left, tip, right],
  ];
}

function symbolsIn({ bodies, openEdges, oneSided, looseEnds }: Sketch): KeyEntry[] {
  const symbols = [
    { uses: bodies, meaning: "solid body", sample: rectangle(boxAround([0, 0], 16, 12), SOLID_FILL) },
    { uses: openEdges, meaning: "open edge", sample: path(SAMPLE_LINE, DASHED) },
    { uses: oneSided, meaning: "radiating side", sample: path(arrow([0, 6], [0, -1]), THIN_PEN) },
    { uses: looseEnds, meaning: "loose end", sample: drawLooseEnd([0, 0]) },
  ];
  return symbols.filter(({ uses }) => uses.length > 0);
}
