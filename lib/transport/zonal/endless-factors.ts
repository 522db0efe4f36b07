// Exchange in transparent space that planes of symmetry repeat without end, as in a row or a bank of tubes.
//
// An exchange area is half the integral, over half a turn, of the width of the paths between two faces. Here that is
// summed over azimuths. How many it takes depends on how far a wall sees, so they are tripled until the factors between
// walls settle. Tripling keeps all the earlier ones.
import { range, scale } from "../../core/arrays.js";
import type { Warning } from "../../core/errors.js";
import type { Steps } from "../../core/job.js";
import { SymmetricMatrix } from "../../core/symmetric-matrix.js";
import { counted, formatNumber } from "../../core/words.js";
import type { MirroredBoundary } from "../../geometry/mirrors.js";
import type { PlanarMesh } from "../../mesh/mesh.js";
import { azimuthAngle, pathsBetweenWalls } from "./symmetry.js";

export interface EndlessAreas {
  readonly areas: SymmetricMatrix;
  readonly azimuths: number;
  readonly warnings: Warning[];
}

const FIRST_AZIMUTHS = 1536;
/** The factors between walls have settled if tripling changes them by less than this, and are in doubt beyond that. */
const SETTLED = 3e-6;
const DOUBTFUL = 1e-3;
/** No tripling begins after this many strips, which with the tripling take a few seconds. A bounce is far cheaper. */
const STRIP_BUDGET = 600_000;
const BOUNCES_PER_STRIP = 10;

/** If a number of azimuths is `given`, it is taken as it is. */
export function* endlessAreas(mesh: PlanarMesh, boundary: MirroredBoundary, given?: number): Steps<EndlessAreas> {
  const widths = new SymmetricMatrix(mesh.faces.count);
  const isInThird = (azimuth: number): boolean => azimuth % 3 === 1;
  // A third of the azimuths are always those of the round before.
  let azimuths = given ?? FIRST_AZIMUTHS;
  let work = yield* addWidths(widths, boundary, range(azimuths).filter(isInThird), azimuths);
  for (let before = wallFactors(mesh, widths); ; azimuths *= 3) {
    const added = range(azimuths).filter((azimuth) => !isInThird(azimuth));
    work += yield* addWidths(widths, boundary, added, azimuths);
    const after = wallFactors(mesh, widths);
    const change = after.reduce((most, factor, i) => Math.max(most, Math.abs(factor - before[i])), 0);
    if (given !== undefined || change < SETTLED || work > STRIP_BUDGET) {
      scale(widths.entries, Math.sin(Math.PI / azimuths / 2));
      return { areas: widths, azimuths, warnings: change > DOUBTFUL ? [unsettled(azimuths, change)] : [] };
    }
    before = after;
  }
}

/** Adds the paths along some of so many azimuths, and returns the work that it took, in strips. */
function* addWidths(
  widths: SymmetricMatrix,
  boundary: MirroredBoundary,
  some: number[],
  azimuths: number,
): Steps<number> {
  let work = some.length * widths.order;
  for (const azimuth of some) {
    for (const { entry, exit, low, high, bounces } of pathsBetweenWalls(
      boundary,
      azimuthAngle(boundary, azimuth, azimuths),
    )) {
      // A path between two faces is found from each of them.
      widths.add(entry, exit, entry === exit ? high - low : (high - low) / 2);
      work += bounces / BOUNCES_PER_STRIP;
    }
    yield azimuth / azimuths;
  }
  return work;
}

/** The factors from each wall to each wall, row by row. The surroundings come first. */
function wallFactors({ faces, geometry }: PlanarMesh, widths: SymmetricMatrix): Float64Array {
  const count = geometry.walls.length + 1;
  const [factors, totals] = [new Float64Array(count * count), new Float64Array(count)];
  for (let from = 0; from < faces.count; from++) {
    widths.row(from).forEach((width, to) => {
      factors[(faces.wall[from] + 1) * count + faces.wall[to] + 1] += width;
      totals[faces.wall[from] + 1] += width;
    });
  }
  return factors.map((width, i) => width && width / totals[Math.floor(i / count)]);
}

function unsettled(azimuths: number, change: number): Warning {
  const message =
    `Between the planes of symmetry, ${counted(azimuths, "azimuth")} leave the view factors unsettled: a third of them ` +
    `would change one by ${formatNumber(change, 2)}. Give .trace() more if it allows them, or the method "monte-carlo".`;
  return { code: "ray-effects", message };
}
