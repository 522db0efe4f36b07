// A camera's image, with a colour bar.
import { loadPlot } from "#libraries";
import { extent, range } from "../core/arrays.js";
import { encode, type Grid } from "../display/readout.js";
import { channelsOf } from "./cells.js";
import { drawChart } from "./chart.js";
import type { ColourBar } from "./colour-bar.js";
import { BLANK, colourScaleFor, type ColourScale } from "./colour-scale.js";
import { Figure } from "./figure.js";
import type { ChartPlan, Layout } from "./layout.js";
import { checkFigureOptions, checkScale, refuseOption, type FigureOptions } from "./options.js";
import { drawImage } from "./raster.js";
import { edgesOf } from "./readouts.js";
import type { Picture } from "./sheet.js";
import { layer, type Box } from "./svg.js";
import { isUniform } from "./ticks.js";
import { withBars } from "./with-bars.js";

export interface Image {
  readonly label: string;
  readonly columns: number;
  readonly rows: number;
  /** Row by row from the top left. */
  readonly values: Float64Array;
}

/** The most dots that are drawn, and that can be read under a pointer. More would make a notebook large. */
const MOST_DOTS = 200_000;
const MOST_READ = 5000;

export function plotImage(image: Image, options: FigureOptions): Figure {
  checkFigureOptions(options);
  checkScale("color", options.color);
  for (const name of ["x", "y"] as const) {
    const { type } = options[name] ?? {};
    if (type != null && type !== "linear") refuseOption(`${name}.type`, "linear for an image", type);
    if (options[name]?.reverse !== undefined)
      refuseOption(`${name}.reverse`, "left out for an image", options[name].reverse);
  }
  return new Figure(`${image.label} in ${image.columns} × ${image.rows} pixels`, options, (kept) => draw(image, kept));
}

function draw(image: Image, given: FigureOptions): Picture {
  const plan: ChartPlan = {
    x: { label: "Column", extent: [-0.5, image.columns - 0.5] },
    y: { label: "Row", extent: [-0.5, image.rows - 0.5] },
    isToScale: true,
    heightShare: 0.72,
    inset: 0,
  };
  const options = { ...given, y: { ...given.y, reverse: true } };
  const bar = barFor(image, options);
  return withBars(plan, options.color?.legend === false ? [] : [bar], options, (layout) => {
    const box = boxOf(image, layout);
    const drawn = layer("image", {}, drawPixels(box, reduced(image, MOST_DOTS), bar.scale));
    return drawChart(layout, { drawn, layers: [readable(box, image)], color: bar.scale.options }, options);
  });
}

function barFor({ label, values }: Image, { color = {} }: FigureOptions): ColourBar {
  const [least, greatest] = extent(values);
  const scale = colourScaleFor({
    color,
    extent: isUniform([least, greatest]) ? [least, least] : [least, greatest],
    floor: color.type === "log" ? extent(values.filter((value) => value > 0))[0] : -Infinity,
    schemes: [{ scheme: "inferno" }, { scheme: "burd" }],
  });
  return { scale, color, label: color.label === undefined ? label : (color.label ?? "") };
}

/** Where the whole image lies, which is beyond the frame if the user chose a domain. */
function boxOf({ columns, rows }: Image, { x, y }: Layout): Box {
  const [across, down] = [x, y].map((scale) => loadPlot().scale({ x: scale }));
  const [left, right] = [-0.5, columns - 0.5].map((edge) => across.apply(edge) as number);
  const [top, bottom] = [-0.5, rows - 0.5].map((edge) => down.apply(edge) as number);
  return { left, top, right, bottom };
}

function drawPixels(frame: Box, { columns, rows, values }: Image, { colours, classOf }: ColourScale): string {
  const palette = [[128, 128, 128, 0], ...colours.map(channelsOf)];
  const pixels = Uint8Array.from(values, (value) => classOf(value) - BLANK);
  const crisp = { "image-rendering": "optimizeSpeed", style: "image-rendering:pixelated" };
  return drawImage({ frame }, { width: columns, height: rows, pixels, palette }, crisp);
}

function readable({ left, top, right, bottom }: Box, image: Image): Grid {
  const { columns, rows, values } = reduced(image, MOST_READ);
  return {
    kind: "grid",
    label: values === image.values ? image.label : `${image.label}, near here`,
    columns: edgesOf(left, right, range(columns + 1)),
    rows: edgesOf(top, bottom, range(rows + 1)),
    values: encode(Float32Array.from(values)),
  };
}

/** The means over blocks of pixels, so that about `most` are left. */
function reduced(image: Image, most: number): Image {
  const block = Math.ceil(Math.sqrt(image.values.length / most));
  if (block === 1) return image;
  const [columns, rows] = [image.columns, image.rows].map((count) => Math.ceil(count / block));
  const [totals, counts] = [new Float64Array(columns * rows), new Float64Array(columns * rows)];
  image.values.forEach((value, pixel) => {
    const column = Math.floor((((pixel % image.columns) + 0.5) * columns) / image.columns);
    const row = Math.floor(((Math.floor(pixel / image.columns) + 0.5) * rows) / image.rows);
    totals[row * columns + column] += value;
    counts[row * columns + column]++;
  });
  return { label: image.label, columns, rows, values: totals.map((total, dot) => total / counts[dot]) };
}
