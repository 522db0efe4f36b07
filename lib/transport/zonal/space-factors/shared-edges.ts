// The edges of the patches. One that two patches run along, in opposite directions, is there once.
import { EDGE_RECORD, writeEdge } from "../../../geometry/space/factors/edge-pairs.js";
import { Outlines } from "../../../geometry/space/factors/outlines.js";
import type { Patches } from "../../../geometry/space/factors/scene.js";

/** They come by the axis that they lie nearest to. Those at right angles add nothing, and are then skipped in pairs. */
export interface SharedEdges {
  readonly count: number;
  /** See {@link EDGE_RECORD}. */
  readonly records: Float64Array;
  /** For each edge, the patch that runs along it, and the one that runs against it or else the count of patches. */
  readonly patches: Int32Array;
  /** The edge from each of the patches' corners. */
  readonly ofCorner: Int32Array;
}

export function sharedEdgesOf(all: Patches): SharedEdges {
  const outlines = new Outlines(all);
  const partners = partnersIn(outlines);
  const firsts = firstCornersByAxis(all.corners, outlines, partners);
  const count = firsts.length;
  const records = new Float64Array(EDGE_RECORD * count);
  const patches = new Int32Array(2 * count);
  const ofCorner = new Int32Array(partners.length);
  for (let edge = 0; edge < count; edge++) {
    const corner = firsts[edge];
    const partner = partners[corner];
    writeEdge(records, EDGE_RECORD * edge, all.corners, 3 * corner, 3 * outlines.next[corner]);
    patches[2 * edge] = outlines.owner[corner];
    patches[2 * edge + 1] = partner === corner ? all.count : outlines.owner[partner];
    ofCorner[corner] = ofCorner[partner] = edge;
  }
  return { count, records, patches, ofCorner };
}

/** For the edge from each corner, the corner of the one that runs back along it; or else the corner itself. */
function partnersIn(outlines: Outlines): Int32Array {
  const partners = new Int32Array(outlines.owner.length).fill(-1);
  const isFree = (corner: number): boolean => partners[corner] < 0;
  for (let corner = 0; corner < partners.length; corner++) {
    if (partners[corner] >= 0) continue;
    const partner = outlines.reversesOf(corner).find(isFree) ?? corner;
    partners[corner] = partner;
    partners[partner] = corner;
  }
  return partners;
}

function firstCornersByAxis(corners: Float64Array, { next }: Outlines, partners: Int32Array): number[] {
  const byAxis: number[][] = [[], [], []];
  for (let corner = 0; corner < partners.length; corner++)
    if (partners[corner] >= corner) byAxis[longestAxis(corners, 3 * corner, 3 * next[corner])].push(corner);
  return byAxis[0].concat(byAxis[1], byAxis[2]);
}

function longestAxis(points: Float64Array, from: number, to: number): number {
  const x = Math.abs(points[to] - points[from]);
  const y = Math.abs(points[to + 1] - points[from + 1]);
  const z = Math.abs(points[to + 2] - points[from + 2]);
  if (z > Math.max(x, y)) return 2;
  return y > x ? 1 : 0;
}
