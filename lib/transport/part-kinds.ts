import type { PartKind } from "../compute/parts.js";
import { rayPart } from "./monte-carlo/ray-part.js";
import { sweepPart } from "./ordinates/sweeper.js";
import { storePart } from "./stored-rays/store.js";
import { factorPart } from "./zonal/exact-factors.js";
import { spaceTrackPart } from "./zonal/space/part.js";
import { spaceFactorPart } from "./zonal/space-factors/part.js";
import { trackPart } from "./zonal/track-part.js";

/** All the work that another thread may be given. */
export const PART_KINDS: readonly PartKind<never, never, unknown>[] = [
  factorPart,
  spaceFactorPart,
  trackPart,
  spaceTrackPart,
  rayPart,
  sweepPart,
  storePart,
];
