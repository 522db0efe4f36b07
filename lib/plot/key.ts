// A legend of samples with their meanings, set in rows.
import { extent, sum } from "../core/arrays.js";
import { layer, moved, type Block } from "./svg.js";
import { LINE_HEIGHT, text, widest, wrap } from "./text.js";

export interface KeyEntry {
  /** Markup up to 20 pixels wide, centred on (0, 0). */
  readonly sample: string;
  readonly meaning: string;
}

const SAMPLE_ROOM = 26;
const GAP = 16;

export function drawKey(entries: readonly KeyEntry[], width: number): Block {
  const rows: Block[][] = [];
  for (const entry of entries.map((each) => drawEntry(each, width))) {
    const row = rows.at(-1);
    if (row && widthOf([...row, entry]) <= width) row.push(entry);
    else rows.push([entry]);
  }
  let top = 0;
  const parts = rows.flatMap((row) => {
    const placed = row.map((entry, i) => moved(entry.markup, widthOf(row.slice(0, i)) + GAP, top));
    top += extent(row.map(({ height }) => height))[1] + 4;
    return placed;
  });
  return { markup: layer("key", {}, ...parts), width: Math.max(0, ...rows.map(widthOf)), height: top };
}

const widthOf = (row: readonly Block[]): number => sum(row.map(({ width }) => width + GAP)) - GAP;

function drawEntry({ sample, meaning }: KeyEntry, room: number): Block {
  const lines = wrap(meaning, room - SAMPLE_ROOM);
  const written = lines.map((line, i) => text(line, [SAMPLE_ROOM, (i + 0.5) * LINE_HEIGHT]));
  const markup = moved(sample, 10, LINE_HEIGHT / 2) + written.join("");
  return { markup, width: SAMPLE_ROOM + widest(lines), height: Math.max(1, lines.length) * LINE_HEIGHT };
}
