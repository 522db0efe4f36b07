// The values behind a heat map. Dots that show the same entry are joined, and more if there are too many.
import { range } from "../core/arrays.js";
import { encode, type Grid } from "../display/readout.js";
import type { MatrixAxis } from "./matrix-axis.js";
import type { Dots } from "./matrix-image.js";
import { edgesOf, MOST_RECTANGLES } from "./readouts.js";
import type { Box } from "./svg.js";

/** An axis, and the members that each of its dots shows. */
export interface DottedAxis {
  readonly axis: MatrixAxis;
  readonly dots: number[][];
}

export function matrixLayer(label: string, frame: Box, { width, values }: Dots, x: DottedAxis, y: DottedAxis): Grid {
  const [columns, rows] = [x, y].map(blocksOf);
  const largest = new Float32Array(rows.names.length * columns.names.length).fill(-Infinity);
  const [columnOf, rowOf] = [columns, rows].map(({ edges }) =>
    edges.slice(1).flatMap((end, block) => range(end - edges[block]).map(() => block)),
  );
  values.forEach((value, dot) => {
    const block = rowOf[Math.floor(dot / width)] * columns.names.length + columnOf[dot % width];
    largest[block] = Math.max(largest[block], value);
  });
  return {
    kind: "grid",
    label: columns.isSingle && rows.isSingle ? label : `${label}, largest near here`,
    columns: edgesOf(frame.left, frame.right, columns.edges),
    rows: edgesOf(frame.top, frame.bottom, rows.edges),
    values: encode(largest),
    names: { columns: columns.names, rows: rows.names },
  };
}

/** Runs of dots within one group. `isSingle` says that each holds one member at most. */
function blocksOf({ axis, dots }: DottedAxis): { edges: number[]; names: string[]; isSingle: boolean } {
  const groupOf = new Map(axis.groups.flatMap(({ name, members }) => members.map((member) => [member, name] as const)));
  const nameAt = (dot: number): string => [...new Set(dots[dot].map((member) => groupOf.get(member)))].join(" or ");
  const changes = range(dots.length).filter((dot) => dot === 0 || String(dots[dot]) !== String(dots[dot - 1]));
  const stride = Math.ceil(changes.length / Math.sqrt(MOST_RECTANGLES));
  const starts = changes.filter((dot, i) => i % stride === 0 || nameAt(dot) !== nameAt(dot - 1));
  const isSingle = stride === 1 && dots.every((members) => members.length <= 1);
  return { edges: [...starts, dots.length], names: starts.map(nameAt), isSingle };
}
