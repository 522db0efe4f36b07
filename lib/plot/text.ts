// Lettering. Without a browser nothing can measure text, so its width is estimated, on the generous side.
import { sum } from "../core/arrays.js";
import type { Point } from "../geometry/vector.js";
import { escapeXml, tag, type Attributes } from "./svg.js";

/** These share their widths, and every system has one of them. */
export const FONT_FAMILY = "Helvetica, Arial, 'Liberation Sans', sans-serif";
export const FONT_SIZE = 12;
export const LINE_HEIGHT = 16;

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** Widths in em, by kind of character. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ fijlt.,:;'!|/I]/, 0.29],
  [/[r()[\]"⁰¹²³⁴-⁹⁻-]/, 0.4],
  [/[mwMW%@]/, 0.92],
  [/[A-Z&]/, 0.74],
  [/[ -\u03ff−]/, 0.58],
  [/[\u0400-\u1fff]/, 0.7],
];

export function textWidth(content: string, size = FONT_SIZE): number {
  return size * sum(Array.from(content, (character) => WIDTHS.find(([kind]) => kind.test(character))?.[1] ?? 1.05));
}

export function widest(contents: readonly string[]): number {
  return contents.reduce((width, content) => Math.max(width, textWidth(content)), 0);
}

/** The start of a text that fits a width, and is at least one character long. */
function headOf(content: string, width: number, size: number): string {
  let head = "";
  for (const character of content) {
    if (head !== "" && textWidth(head + character, size) > width) break;
    head += character;
  }
  return head;
}

export function shorten(content: string, width: number): string {
  return textWidth(content) <= width ? content : `${headOf(content, width - FONT_SIZE, FONT_SIZE).trimEnd()}…`;
}

/** Breaks a text into lines at spaces, and within a word that is too long for one. */
export function wrap(content: string, width: number, size = FONT_SIZE): string[] {
  return content.split("\n").flatMap((paragraph) => {
    const lines: string[] = [];
    for (let rest = paragraph.trim(); rest !== ""; rest = rest.slice(lines[lines.length - 1].length).trimStart()) {
      const head = headOf(rest, width, size);
      const space = rest.lastIndexOf(" ", head.length);
      lines.push(head === rest || space <= 0 ? head : head.slice(0, space));
    }
    return lines;
  });
}

export const withUnit = (label: string, unit?: string): string => (unit ? `${label} (${unit})` : label);

export function powerOfTen(exponent: number): string {
  return `10${exponent < 0 ? "⁻" : ""}${String(Math.abs(exponent)).replace(/\d/g, (digit) => SUPERSCRIPTS[+digit])}`;
}

/** Escapes a text. A power of ten at its end is set in raised digits, as few fonts have all the superscripts. */
export function lettering(content: string): string {
  const power = /^(.*10)(⁻?[⁰¹²³⁴-⁹]+)$/.exec(content);
  if (!power) return escapeXml(content);
  const digits = Array.from(power[2], (raised) => (raised === "⁻" ? "−" : SUPERSCRIPTS.indexOf(raised)));
  return escapeXml(power[1]) + tag("tspan", { dy: -5, "font-size": 9 }, digits.join(""));
}

/** A line of text whose middle is level with a point. The shift is explicit because editors ignore baselines. */
export function text(content: string, [x, y]: Point, attributes: Attributes = {}): string {
  return tag("text", { x, y, dy: "0.35em", ...attributes }, lettering(content));
}

/** A line of text that reads upward, centred on a point. */
export function upwardText(content: string, [x, y]: Point, attributes: Attributes = {}): string {
  const transform = `translate(${x.toFixed(2)},${y.toFixed(2)}) rotate(-90)`;
  return text(content, [0, 0], { transform, "text-anchor": "middle", ...attributes });
}
