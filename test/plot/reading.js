// Reads figures back, to test what they show.
import { crc32, inflateSync } from "node:zlib";
import { DOMParser } from "linkedom";
import { expect } from "vitest";
import { sum } from "../../lib/core/arrays.js";
import { contains, signedArea } from "../../lib/geometry/polygon.js";

export const parse = (figure) => new DOMParser().parseFromString(figure.toSVG(), "image/svg+xml").documentElement;

/** The elements of a kind in a named layer. */
export const within = (svg, layer, kind) => [...svg.querySelectorAll(`[aria-label="${layer}"] ${kind}`)];

export const textsIn = (svg, layer) => within(svg, layer, "text").map((text) => text.textContent);

export const numbers = (element, ...names) => names.map((name) => Number(element.getAttribute(name)));

/** The lines of a path that is written as a start and steps from it. */
export function linesOf(path) {
  const subpaths = path.getAttribute("d").split("M").slice(1);
  return subpaths.map((subpath) => {
    let [x, y] = [0, 0];
    return subpath.match(/[-\d.]+,[-\d.]+/g).map((pair) => {
      const [dx, dy] = pair.split(",").map(Number);
      return [(x += dx), (y += dy)];
    });
  });
}

export const areaOf = (path) => Math.abs(sum(linesOf(path).map(signedArea)));

export const covers = (path, pixel) => linesOf(path).filter((ring) => contains(ring, pixel)).length % 2 === 1;

/** From the user's coordinates to pixels, as a reader would go by the ticks. */
export function scalesOf(svg) {
  const [x, y] = ["x", "y"].map((name, axis) => {
    const ticks = within(svg, `${name}-axis tick label`, "text").map((text) => ({
      value: Number(text.textContent.replace("−", "-")),
      pixel: Number(text.getAttribute("transform").match(/[-\d.]+/g)[axis]),
    }));
    const [first, last] = [ticks[0], ticks.at(-1)];
    return (value) => first.pixel + ((value - first.value) * (last.pixel - first.pixel)) / (last.value - first.value);
  });
  return { pixelAt: (point) => [x(point[0]), y(point[1])], pixelArea: () => (x(1) - x(0)) * (y(0) - y(1)) };
}

/** Linkedom forgives broken markup, so this holds it to the grammar of XML. */
export function expectWellFormed(markup) {
  const text = String.raw`&(?:amp|lt|gt|quot|#39);`;
  const token = new RegExp(String.raw`<(/?)([\w:]+)(?: [\w:-]+="(?:[^<&"]|${text})*")*(/?)>|[^<>&]+|${text}`, "gy");
  const open = [];
  let length = 0;
  for (const [whole, isEnd, name, isEmpty] of markup.matchAll(token)) {
    length += whole.length;
    if (isEnd) expect(open.pop()).toBe(name);
    else if (name && !isEmpty) open.push(name);
  }
  expect(markup.slice(length, length + 80)).toBe("");
  expect(open).toEqual([]);
  expect(markup).not.toMatch(/[^\P{Cc}\t\n\r]|\p{Cs}|NaN|Infinity|undefined/u);
}

/** Decodes a PNG with a palette, using Node's own inflater and checksum. */
export function decodePng(address) {
  const bytes = Buffer.from(address.split(",")[1], "base64");
  const chunks = {};
  for (let at = 8; at < bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    const end = at + 8 + bytes.readUInt32BE(at);
    expect(bytes.readUInt32BE(end)).toBe(crc32(bytes.subarray(at + 4, end)));
    chunks[bytes.toString("latin1", at + 4, at + 8)] = bytes.subarray(at + 8, end);
  }
  const [width, height] = [0, 4].map((at) => chunks.IHDR.readUInt32BE(at));
  const colourOf = (index) => [...chunks.PLTE.subarray(3 * index, 3 * index + 3), chunks.tRNS[index]];
  return { width, height, colourOf, pixels: inflateSync(chunks.IDAT).filter((_, i) => i % (width + 1) > 0) };
}
