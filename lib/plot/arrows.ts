// A vector field in a plane, as arrows on an even lattice, with one more in the key.
import { extent, range } from "../core/arrays.js";
import { formatNumber } from "../core/words.js";
import { add, distance, subtract, type Point } from "../geometry/vector.js";
import { pointOf, type PlanarMesh } from "../mesh/mesh.js";
import type { Field } from "./field-values.js";
import { drawPlane } from "./field.js";
import type { FieldOptions } from "./options.js";
import { pixelMeshOf, type PixelMesh } from "./pixel-mesh.js";
import { NO_CELL, rasterise } from "./raster.js";
import type { Picture } from "./sheet.js";
import { layer, path, type Block, type Box } from "./svg.js";
import { LINE_HEIGHT, text, widest, wrap } from "./text.js";
import { roundSteps } from "./ticks.js";
import { stepFrom, type View } from "./view.js";

export interface Arrows {
  /** Two numbers for each cell. */
  readonly vectors: Float64Array;
  /** What the key calls them, such as "radiative flux". */
  readonly name: string;
  readonly unit: string;
  /** Vectors no longer than this are rounding errors, and get no arrow. */
  readonly noise: number;
  /** About how many to draw, if there are as many cells. */
  readonly count: number;
}

/** The greatest magnitude, and the pixels that stand for it. */
interface ArrowScale {
  readonly greatest: number;
  readonly length: number;
}

/** In pixels. Closer arrows cannot be read, and longer ones hide the field. */
const [LEAST_SPACING, LONGEST, HEAD] = [12, 60, 5];

export function drawWithArrows(mesh: PlanarMesh, field: Field, arrows: Arrows, options: FieldOptions): Picture {
  let scale: ArrowScale = { greatest: 0, length: 0 };
  const { plot, below } = drawPlane(mesh, field, options, (view) => {
    const placed = placeArrows(mesh, view, arrows);
    scale = placed.scale;
    return layer("arrows", {}, inked(placed.lines));
  });
  return { plot, below: [(width) => drawArrowKey(scale, arrows, width), ...below] };
}

function placeArrows(mesh: PlanarMesh, view: View, arrows: Arrows): { lines: Point[][]; scale: ArrowScale } {
  const { sites, spacing } = latticeOver(
    pixelMeshOf(mesh, view, () => true),
    arrows.count,
  );
  const samples = sites
    .map(({ pixel, cell }) => {
      const vector = pointOf(mesh, arrows.vectors, cell);
      return { pixel, cell, vector, magnitude: Math.hypot(...vector) };
    })
    .filter(({ magnitude }) => magnitude > arrows.noise);
  const greatest = Math.max(0, ...samples.map(({ magnitude }) => magnitude));
  const length = Math.min(0.95 * spacing, LONGEST);
  const lines = samples.flatMap(({ pixel, cell, vector, magnitude }) =>
    arrowAt(pixel, directionOf(mesh, view, cell, vector), (length * magnitude) / greatest),
  );
  return { lines, scale: { greatest, length } };
}

/** About `count` pixels that lie in cells, at the middles of equal rectangles. */
function latticeOver(mesh: PixelMesh, count: number): { sites: { pixel: Point; cell: number }[]; spacing: number } {
  if (mesh.shown.length === 0) return { sites: [], spacing: 0 };
  const frame = coveredBox(mesh);
  const [across, up] = [frame.right - frame.left, frame.bottom - frame.top];
  const trial = rasterise({ ...mesh, frame }, 100 / Math.sqrt(across * up)).cellAt;
  const area = (across * up * trial.filter((cell) => cell !== NO_CELL).length) / trial.length;
  const wanted = Math.max(LEAST_SPACING, Math.sqrt(area / Math.min(count, mesh.shown.length)));
  // A raster rounds its size up. Without the slack, rounding could add a row to the cells of a coarse grid.
  const { width, height, cellAt } = rasterise({ ...mesh, frame }, (1 - 1e-3) / wanted);
  const sites = range(cellAt.length).map((site) => ({
    pixel: [
      frame.left + (across * ((site % width) + 0.5)) / width,
      frame.top + (up * (Math.floor(site / width) + 0.5)) / height,
    ],
    cell: cellAt[site],
  }));
  return { sites: sites.filter(({ cell }) => cell !== NO_CELL), spacing: Math.max(across / width, up / height) };
}

/** The part of the frame that the mesh reaches into. */
function coveredBox({ pixels, frame }: PixelMesh): Box {
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => extent(pixels.map((pixel) => pixel[axis])));
  return {
    left: Math.max(left, frame.left),
    right: Math.min(right, frame.right),
    top: Math.max(top, frame.top),
    bottom: Math.min(bottom, frame.bottom),
  };
}

/** A unit vector in pixels. The axes may be reversed, or not to scale. */
function directionOf(mesh: PlanarMesh, { pixelAt }: View, cell: number, vector: Point): Point {
  const centre = pointOf(mesh, mesh.cells.centre, cell);
  const step = (0.01 * Math.sqrt(mesh.cells.size[cell])) / Math.hypot(...vector);
  const [from, to] = [pixelAt(centre), pixelAt(stepFrom(centre, vector, step))];
  return subtract(to, from).map((along) => along / distance(from, to));
}

/** A shaft and a head, with its middle at a pixel. */
function arrowAt(middle: Point, direction: Point, length: number): Point[][] {
  const [tail, tip] = [-0.5, 0.5].map((share) => stepFrom(middle, direction, share * length));
  const head = Math.min(HEAD, 0.45 * length);
  const barb = (side: number): Point =>
    add(stepFrom(tip, direction, -head), [-0.5 * side * head * direction[1], 0.5 * side * head * direction[0]]);
  return [
    [tail, tip],
    [barb(1), tip, barb(-1)],
  ];
}

/** White within dark shows on every colour of a field, and on any paper. */
function inked(lines: readonly Point[][]): string {
  const pen = { fill: "none", "stroke-linecap": "round", "stroke-linejoin": "round" };
  return (
    path(lines, { ...pen, stroke: "#1a1a1a", "stroke-width": 2.6 }) +
    path(lines, { ...pen, stroke: "#fff", "stroke-width": 1.1 })
  );
}

function drawArrowKey({ greatest, length }: ArrowScale, { name, unit }: Arrows, width: number): Block {
  const value = greatest > 0 ? (roundSteps(greatest).find((step) => step <= 1.25 * greatest) ?? greatest) : 0;
  const own = value && (length * value) / greatest;
  const sample = value > 0 ? inked(arrowAt([own / 2, LINE_HEIGHT / 2], [1, 0], own)) : "";
  const indent = own && own + 8;
  const lines = wrap(value > 0 ? `${formatNumber(value)} ${unit} of ${name}` : `No ${name}`, width - indent);
  const written = lines.map((line, i) => text(line, [indent, (i + 0.5) * LINE_HEIGHT]));
  return {
    markup: layer("key", {}, sample, ...written),
    width: indent + widest(lines),
    height: lines.length * LINE_HEIGHT,
  };
}
