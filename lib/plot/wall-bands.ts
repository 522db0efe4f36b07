// The values of faces, as a band along each wall: behind it, or on each side of it where both sides radiate.
import { clamp, indicesByKey, range } from "../core/arrays.js";
import type { Layer } from "../display/readout.js";
import { signedArea } from "../geometry/polygon.js";
import { add, distance, dotProduct, subtract, type Point } from "../geometry/vector.js";
import { pointOf, type PlanarMesh } from "../mesh/mesh.js";
import { chainLinks, pairsOf } from "./chains.js";
import { BLANK, type ColourScale } from "./colour-scale.js";
import { lengthOf } from "./labels.js";
import { shapeLayer, strideFor } from "./readouts.js";
import type { Line } from "./sketch.js";
import { isStraight, layer, path, seamless } from "./svg.js";
import { stepFrom, type View } from "./view.js";

/** Faces that follow one another, and on which side of them their band lies: 1 toward the space, −1 behind. */
interface Run {
  readonly faces: number[];
  readonly side: number;
}

/** A band between two lines, with one more point on each than it has faces. */
export interface Band {
  readonly faces: readonly number[];
  readonly inner: Line;
  readonly outer: Line;
}

/** The narrowest band, in pixels, whose colour can be read. */
const LEAST_WIDTH = 3;

/** The bands of the faces that have a value. */
export function wallBands(
  mesh: PlanarMesh,
  view: View,
  values: Float64Array,
  scale: ColourScale,
  width: number,
): Band[] {
  return runsOf(mesh, (face) => scale.classOf(values[face]) !== BLANK).map((run) => bandAlong(mesh, view, run, width));
}

/** Where faces are too many to carry each one's value, a few in a row share that of the middle one. */
export function bandLayer(label: string, bands: readonly Band[], values: Float64Array): Layer {
  const stride = strideFor(values.length);
  const shapes = bands.flatMap(({ faces, inner, outer }) =>
    range(Math.ceil(faces.length / stride)).map((piece) => {
      const [first, end] = [piece * stride, Math.min(faces.length, (piece + 1) * stride)];
      return {
        outline: [inner[first], inner[end], outer[end], outer[first]],
        value: values[faces[(first + end) >> 1]],
      };
    }),
  );
  return shapeLayer(stride > 1 ? `${label}, near here` : label, shapes);
}

export function drawWallBands(bands: readonly Band[], values: Float64Array, scale: ColourScale): string {
  const shapes = scale.colours.map((colour) => ({ colour, rings: [] as Line[] }));
  const outlines: Line[] = [];
  for (const { faces, inner, outer } of bands) {
    const colours = faces.map((face) => scale.classOf(values[face]));
    const starts = range(colours.length).filter((i) => i === 0 || colours[i] !== colours[i - 1]);
    for (const [first, end] of pairsOf([...starts, colours.length])) {
      const ring = [...inner.slice(first, end + 1), ...outer.slice(first, end + 1).reverse(), inner[first]];
      shapes[colours[first]].rings.push(ring);
    }
    outlines.push(isLoop(inner) ? outer : [inner[0], ...outer, inner[inner.length - 1]]);
  }
  const pen = { fill: "none", stroke: "currentColor", "stroke-width": 0.5, "stroke-linejoin": "round" };
  return layer("wall values", {}, seamless("plot-walls", shapes), path(outlines, pen));
}

const isLoop = (line: Line): boolean => distance(line[0], line[line.length - 1]) === 0;

function runsOf({ faces }: PlanarMesh, isDrawn: (face: number) => boolean): Run[] {
  const all = range(faces.onWalls);
  const spans = new Set(all.map((face) => `${faces.from[face]} ${faces.to[face]}`));
  // Faces with nothing behind them form group 0. The others are kept apart by wall and side.
  const groups = all.map((face) => {
    if (!isDrawn(face)) return -1;
    return spans.has(`${faces.to[face]} ${faces.from[face]}`) ? 1 + 2 * faces.wall[face] + faces.isBack[face] : 0;
  });
  return indicesByKey(groups, 3 + 2 * faces.wall[faces.onWalls - 1]).flatMap((members, group) => {
    const links = { from: members.map((face) => faces.from[face]), to: members.map((face) => faces.to[face]) };
    return chainLinks(links).map((chain) => ({
      faces: chain.map((link) => members[link]),
      side: group === 0 ? -1 : 1,
    }));
  });
}

function bandAlong(mesh: PlanarMesh, view: View, { faces, side }: Run, width: number): Band {
  const ends = [mesh.faces.from[faces[0]], ...faces.map((face) => mesh.faces.to[face])];
  const points = ends.map((point) => pointOf(mesh, mesh.points, point));
  const inner = points.map(view.pixelAt);
  // Inside a small loop there is less room: area over perimeter is half of a tube's radius, or of a fin's thickness.
  const isInside = isLoop(inner) && side * signedArea(points) > 0;
  const room = isInside ? Math.abs(signedArea(inner)) / lengthOf(inner) : Infinity;
  // A wire or a thin fin has no room behind its faces, so it wears its band like a two-sided wall.
  const isBehind = side < 0 && room >= LEAST_WIDTH;
  const offset = isBehind ? -Math.min(room, width) : Math.min(side > 0 ? room : Infinity, 0.75 * width);
  return { faces, inner, outer: offsetLine(inner, offset, view) };
}

/** A line moved to its left, with mitres at its corners. */
function offsetLine(line: Line, offset: number, view: View): Line {
  const last = line.length - 1;
  const normals = pairsOf(line).map((ends) => view.leftward(...ends));
  const mitreAt = (i: number): Point => {
    const before = normals[i > 0 ? i - 1 : isLoop(line) ? last - 1 : 0];
    const after = normals[i < last ? i : isLoop(line) ? 0 : last - 1];
    // The floor keeps the mitre of a sharp corner from growing into a spike.
    return stepFrom(line[i], add(before, after), offset / Math.max(0.3, 1 + dotProduct(before, after)));
  };
  const corners = range(last + 1).filter(
    (i) => i === 0 || i === last || !isStraight(line[i - 1], line[i], line[i + 1]),
  );
  const pieces = pairsOf(corners).flatMap(([first, end]) => {
    const start = stepFrom(line[first], normals[first], offset);
    const along = subtract(line[end], line[first]);
    const shareAt = (point: Point): number => dotProduct(subtract(point, start), along) / dotProduct(along, along) || 0;
    // Faces shorter than the band is wide would reach past the mitre of a corner that closes on it.
    const [least, most] = [shareAt(mitreAt(first)), shareAt(mitreAt(end))];
    const beside = (point: Point): Point => stepFrom(start, along, clamp(shareAt(point), least, most));
    return [mitreAt(first), ...line.slice(first + 1, end).map(beside)];
  });
  return [...pieces, mitreAt(last)];
}
