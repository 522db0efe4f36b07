// Writing SVG as well-formed XML. Positions are in pixels, with y downward.
import { escapeMarkup } from "../display/markup.js";
import { add, type Point } from "../geometry/vector.js";

export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** A part of a figure, with its top left corner at (0, 0). */
export interface Block {
  readonly markup: string;
  readonly width: number;
  readonly height: number;
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** Control characters and halves of surrogate pairs cannot stand in XML, even as entities. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export const escapeXml = (text: string): string => escapeMarkup(text.replace(NOT_XML, "\ufffd"));

const hundredths = (pixels: number): number => Math.round(pixels * 100);

/** An element. Its attributes are escaped here; its children are markup already. */
export function tag(name: string, attributes: Attributes, ...children: string[]): string {
  const written = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined) return "";
    return ` ${key}="${typeof value === "number" ? hundredths(value) / 100 : escapeXml(value)}"`;
  });
  const content = children.join("");
  return `<${name}${written.join("")}${content === "" ? "/>" : `>${content}</${name}>`}`;
}

/** A group with a name for screen readers and editors, or nothing if it would be empty. */
export function layer(name: string, attributes: Attributes, ...children: string[]): string {
  const content = children.join("");
  return content === "" ? "" : tag("g", { "aria-label": name, ...attributes }, content);
}

export function moved(markup: string, x: number, y: number): string {
  return tag("g", { transform: `translate(${Math.round(x)},${Math.round(y)})` }, markup);
}

export function rectangle({ left, top, right, bottom }: Box, attributes: Attributes = {}): string {
  return tag("rect", { x: left, y: top, width: right - left, height: bottom - top, ...attributes });
}

/** Lines through points as one path, or nothing if there are none. */
export function path(lines: readonly (readonly Point[])[], attributes: Attributes = {}): string {
  return lines.length === 0 ? "" : tag("path", { d: lines.map(pathData).join(""), ...attributes });
}

/** A small shape, in pixels about (0, 0). */
export interface Stamp {
  readonly shape: readonly (readonly Point[])[];
  readonly colour: string;
  /** Of its lines. Without it, the shape is filled. */
  readonly width?: number;
}

export function stamped(
  { shape, colour, width }: Stamp,
  places: readonly Point[],
  attributes: Attributes = {},
): string {
  const pen = width === undefined ? { fill: colour } : { fill: "none", stroke: colour, "stroke-width": width };
  const lines = places.flatMap((place) => shape.map((line) => line.map((point) => add(point, place))));
  return path(lines, { ...pen, ...attributes });
}

/** Steps are short to write. They are taken between rounded points, so that rounding does not add up. */
function pathData(line: readonly Point[]): string {
  const points = withoutStraightPoints(line).map(([x, y]) => [hundredths(x), hundredths(y)]);
  const [first, last] = [points[0], points[points.length - 1]];
  const steps = points.slice(1).map(([x, y], i) => `${(x - points[i][0]) / 100},${(y - points[i][1]) / 100}`);
  const isClosed = points.length > 3 && first[0] === last[0] && first[1] === last[1];
  if (isClosed) steps.pop();
  return `M${first[0] / 100},${first[1] / 100}l${steps.join(" ")}${isClosed ? "z" : ""}`;
}

/** Whether a line goes straight on through b, to within rounding. */
export function isStraight(a: Point, b: Point, c: Point): boolean {
  const along = (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]);
  const across = (b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0]);
  return Math.abs(across) < 1e-5 * along;
}

function withoutStraightPoints(line: readonly Point[]): Point[] {
  return line.filter((point, i) => i === 0 || i === line.length - 1 || !isStraight(line[i - 1], point, line[i + 1]));
}

/**
 * Fills shapes that abut. Smoothed edges would let the page show between them as seams, so a copy with a thin stroke
 * lies underneath. `id` starts with "plot-", so that the sheet makes it unique.
 */
export function seamless(id: string, shapes: readonly { colour: string; rings: readonly Point[][] }[]): string {
  if (shapes.length === 0) return "";
  const paths = shapes.map(({ colour, rings }) => path(rings, { fill: colour, stroke: colour }));
  const underlay = tag("use", { "xlink:href": `#${id}`, "stroke-width": 1, "stroke-linejoin": "round" });
  return underlay + tag("g", { "stroke-width": 0 }, tag("g", { id }, ...paths));
}
