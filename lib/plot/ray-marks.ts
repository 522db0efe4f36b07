// How the events in the lives of rays are marked.
import type * as Plot from "@observablehq/plot";
import { range } from "../core/arrays.js";
import type { PathEvent, PathVertex } from "../transport/monte-carlo/paths.js";
import type { KeyEntry } from "./key.js";
import type { FigureOptions } from "./options.js";
import { paletteFor } from "./palette.js";
import type { Line } from "./sketch.js";
import { stamped, type Stamp } from "./svg.js";

interface Marker {
  readonly meaning: string;
  /** In pixels about (0, 0). */
  readonly shape: readonly Line[];
  readonly isFilled?: boolean;
}

export const regularPolygon = (corners: number, radius: number, turn = 0): Line =>
  range(corners + 1).map((i) => {
    const angle = (2 * Math.PI * (i + turn)) / corners;
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });

export const cross = (radius: number, turn = 0): Line[] => {
  const ends = regularPolygon(4, radius, turn);
  return [0, 1].map((arm) => [ends[arm], ends[arm + 2]]);
};

/** The shapes alone tell the events apart, in grey too. A ray's two ends are filled. */
const MARKERS: Record<PathEvent, Marker> = {
  emission: { meaning: "emission", shape: [regularPolygon(12, 2.8)], isFilled: true },
  scattering: { meaning: "scattering", shape: cross(4) },
  reflection: { meaning: "diffuse reflection", shape: [regularPolygon(12, 3.4)] },
  mirror: { meaning: "mirror reflection", shape: [regularPolygon(4, 4.4)] },
  absorption: { meaning: "absorption", shape: [regularPolygon(4, 3.6, 0.5)], isFilled: true },
  escape: { meaning: "escape", shape: [regularPolygon(3, 4.4)], isFilled: true },
  cut: { meaning: "cut short", shape: cross(10, 0.5) },
};

/** In the order of the palette's inks, which puts the most different ones, blue and orange, at a ray's ends. */
const INKED: PathEvent[] = ["absorption", "emission", "scattering", "reflection", "mirror", "escape"];

interface Mark extends Marker {
  readonly colour: string;
  readonly vertices: readonly PathVertex[];
}

export interface RayMarks {
  /** One for each kind of event that happens. */
  readonly marks: Mark[];
  readonly entries: KeyEntry[];
  /** A crowd of rays is drawn more lightly, so that it does not turn black. It is 1 for a few. */
  readonly lightness: number;
  readonly scale: Plot.ScaleOptions;
}

export function rayMarksOf(vertices: readonly PathVertex[], options: FigureOptions): RayMarks {
  const { colours, scale } = paletteFor(INKED, options);
  const marks = Object.entries(MARKERS)
    .map(([event, marker]) => ({
      ...marker,
      colour: event === "cut" ? "currentColor" : colours[INKED.indexOf(event as PathEvent)],
      vertices: vertices.filter((vertex) => vertex.event === event),
    }))
    .filter((mark) => mark.vertices.length > 0);
  const entries = marks.map((mark) => ({
    sample: stamped(stampOf(mark, 1.1), [[0, 0]]),
    meaning: `${mark.meaning} (${mark.vertices.length})`,
  }));
  return { marks, entries, scale, lightness: Math.min(1, (300 / vertices.length) ** 0.25) };
}

export function stampOf({ shape, isFilled, colour }: Mark, size: number): Stamp {
  const scaled = shape.map((line) => line.map(([x, y]) => [size * x, size * y]));
  return { shape: scaled, colour, width: isFilled ? undefined : 1.4 * size };
}
