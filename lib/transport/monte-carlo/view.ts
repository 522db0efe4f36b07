// What planar-view.ts and space-view.ts have in common.
import type { Tracer } from "./tracer.js";

/** The rays from one point. */
export interface View {
  /** Scores one replicate. */
  readonly score: (tracer: Tracer) => void;
  /** Whether every face in sight gets rays. */
  readonly isAimed: boolean;
}

/** A narrow sector of the view may hold what is brightest, so it gets at least a quarter of an equal share. */
export const raysInSector = (rays: number, share: number, sectors: number): number =>
  Math.ceil(rays * Math.max(share, 0.25 / sectors));
