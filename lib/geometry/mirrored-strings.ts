// Crossed strings that are followed through mirrors. Read crossed-strings.ts first.
//
// Unfolded in its mirrors, a path from face to face is a straight strip again, and each of its sides passes through a
// vertex or the image of one. The side that has the direction θ, and the vertex on its left, ends on what the vertex
// sees at θ, and starts on what it sees at θ − π. Its offset is measured from the origin as each of those two faces
// has it, and the two are averaged, so that both sides of a strip use the same one.
import type { Wedge } from "./crossed-strings.js";
import type { MirroredBoundary } from "./mirrors.js";
import { fanFrom, sightsWithin, SLIVER, type Sight } from "./sights.js";
import { NOTHING } from "./visibility.js";

/** A view that passes more mirrors than this is taken to be endless, as it is between two that are parallel. */
export const DEEPEST_VIEW = 100;

/**
 * Calls `add` with each term that a wedge contributes to the exchange area of two faces that are no mirrors. Returns
 * false, and adds nothing, if its view is endless.
 */
export function addMirroredTerms(
  boundary: MirroredBoundary,
  wedge: Wedge,
  add: (first: number, second: number, term: number) => void,
): boolean {
  const { points, from, mirrorAt } = boundary;
  const { leaving, arriving, start, span } = wedge;
  // In the middle of a mirror, what one strip gains the next one loses.
  if (mirrorAt[leaving] && mirrorAt[leaving] === mirrorAt[arriving]) return true;
  const fan = fanFrom(points[2 * from[leaving]], points[2 * from[leaving] + 1], start, span);
  const sights = sightsWithin(boundary, fan, DEEPEST_VIEW);
  if (sights.some(({ face, low, high }) => mirrorAt[face] && high - low >= SLIVER)) return false;

  // Beyond the wedge, a line beside the vertex meets the wedge's own faces.
  if (!mirrorAt[leaving]) sights.unshift({ ...fan, low: -Math.PI, high: 0, face: leaving });
  if (!mirrorAt[arriving]) sights.push({ ...fan, low: span, high: span + Math.PI, face: arriving });
  const isUnfolded = Boolean(mirrorAt[leaving] ?? mirrorAt[arriving]);
  if (isUnfolded && span * DEEPEST_VIEW < Math.PI) return false;
  const { panorama, end } = unfolded(sights, span, Boolean(mirrorAt[leaving]), Boolean(mirrorAt[arriving]));

  for (const { ahead, behind, low, high } of oppositeSights(panorama, end)) {
    if ([ahead, behind].some(({ face }) => face === NOTHING || mirrorAt[face])) continue;
    const offsets = integral(ahead, low, high) - integral(behind, low - Math.PI, high - Math.PI);
    // An unfolded wedge shows each strip twice. A strip from a face to itself carries its radiation both ways.
    add(ahead.face, behind.face, (offsets / 4) * (isUnfolded ? 0.5 : 1) * (ahead.face === behind.face ? 2 : 1));
  }
  return true;
}

/** The integral of the offset of a sight's lines, between two angles of its fan. */
function integral({ x, y, start, sense }: Sight, low: number, high: number): number {
  const along = (angle: number): number => x * Math.cos(start + sense * angle) + y * Math.sin(start + sense * angle);
  return along(high) - along(low);
}

/** A wedge's sights with their images in its own mirrors, and the angle at which they end or begin to repeat. */
function unfolded(
  sights: Sight[],
  span: number,
  startsOnMirror: boolean,
  endsOnMirror: boolean,
): { panorama: Sight[]; end: number } {
  if (!endsOnMirror)
    return { panorama: startsOnMirror ? [...flipped(sights, 0), ...sights] : sights, end: span + Math.PI };
  const end = 2 * span + Math.PI;
  let panorama = sights;
  for (let reached = span; panorama[panorama.length - 1].high < end - SLIVER; reached *= 2) {
    panorama = [...panorama, ...flipped(panorama, reached)];
  }
  return { panorama, end };
}

/** Sights as they appear in a mirror that leaves the eye at an angle of their fan. */
function flipped(sights: readonly Sight[], angle: number): Sight[] {
  return sights.toReversed().map((sight) => ({
    ...sight,
    low: 2 * angle - sight.high,
    high: 2 * angle - sight.low,
    start: sight.start + 2 * angle * sight.sense,
    sense: -sight.sense,
  }));
}

/** The ranges of angle, up to `end`, in which one sight lies ahead and one other half a turn before it. */
function* oppositeSights(
  panorama: readonly Sight[],
  end: number,
): Generator<{ ahead: Sight; behind: Sight; low: number; high: number }> {
  for (let front = 0, back = 0; front < panorama.length;) {
    const [ahead, behind] = [panorama[front], panorama[back]];
    const low = Math.max(ahead.low, behind.low + Math.PI);
    const high = Math.min(ahead.high, behind.high + Math.PI, end);
    if (high > low) yield { ahead, behind, low, high };
    if (ahead.high < behind.high + Math.PI) front++;
    else back++;
  }
}
