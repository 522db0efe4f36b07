// Strips that are followed through mirrors, until they end on a face that is none.
import { lowerBound } from "../core/arrays.js";
import { headingOf, MOST_BOUNCES, ON_LINE, type Mirror, type MirroredBoundary } from "./mirrors.js";
import { stripsAlong, type Strip } from "./strips.js";

/** A strip as it sets out from its entry face. Its exit is the face on which all of it ends, after so many mirrors. */
export interface Path extends Strip {
  /** The unit vector along which it sets out. */
  readonly dx: number;
  readonly dy: number;
  readonly bounces: number;
}

/** The strips in one direction, and where they go next. */
interface Course {
  readonly angle: number;
  readonly dx: number;
  readonly dy: number;
  readonly strips: readonly Strip[];
  readonly turns: Map<Mirror, Turn>;
}

/** What becomes of a course at a mirror. A line with the offset u goes on with the offset `shift` − u. */
interface Turn {
  readonly course: Course;
  readonly shift: number;
  /** The strips that leave the mirror: each from one of its faces, and joined across its vertices. */
  readonly byFace: Lanes;
  readonly joined: Lanes;
}

/** Strips from right to left, and their left sides. */
interface Lanes {
  readonly strips: readonly Strip[];
  readonly highs: readonly number[];
}

/** A part of a path, on its way. The line that set out with the offset u now has `shift` ± u, by the parity of its bounces. */
interface Beam extends Omit<Strip, "entry"> {
  readonly course: Course;
  readonly shift: number;
  readonly bounces: number;
}

export interface PathRules {
  /** Whether paths set out from a face. */
  readonly isStart: (face: number) => boolean;
  /** In so many mirrors, a path is also split at the vertices within them. */
  readonly faceDepth?: number;
  /** After so many a path is split no more, and goes where its middle goes. */
  readonly splitDepth?: number;
  /** After so many it is given up. Its exit is then the mirror that it has reached. */
  readonly mostBounces?: number;
}

/**
 * The paths that set out at an angle, or against it. They are split wherever they pass a vertex, so that all of a path
 * meets the same faces.
 */
export function pathsAlong(boundary: MirroredBoundary, angle: number, rules: PathRules): Path[] {
  const courses = new Courses(boundary);
  return [courses.at(angle), courses.at(angle + Math.PI)].flatMap((course) => {
    const starting = course.strips.filter(({ entry }) => rules.isStart(entry));
    return joined(boundary, starting, (face) => face).flatMap((strip) =>
      follow(boundary, courses, course, strip, rules),
    );
  });
}

function follow(boundary: MirroredBoundary, courses: Courses, first: Course, strip: Strip, rules: PathRules): Path[] {
  const { faceDepth = 0, splitDepth = Infinity, mostBounces = MOST_BOUNCES } = rules;
  const paths: Path[] = [];
  const beams: Beam[] = [{ exit: strip.exit, low: strip.low, high: strip.high, course: first, shift: 0, bounces: 0 }];
  for (let beam = beams.pop(); beam; beam = beams.pop()) {
    const { exit, shift, bounces } = beam;
    const mirror = boundary.mirrorAt[exit];
    if (!mirror || bounces === mostBounces) {
      const low = bounces % 2 ? shift - beam.high : beam.low - shift;
      const high = low + (beam.high - beam.low);
      paths.push({ entry: strip.entry, exit, low, high, dx: first.dx, dy: first.dy, bounces });
    } else {
      const turn = courses.turn(beam.course, mirror);
      const lanes = bounces < faceDepth ? turn.byFace : turn.joined;
      reflect(beam, turn, lanes, bounces < splitDepth, 0.1 * ON_LINE * boundary.size, beams);
    }
  }
  return paths;
}

/** Adds to `beams` the parts into which one falls as it leaves a mirror, but none that only rounding has opened. */
function reflect(
  beam: Beam,
  turn: Turn,
  { strips, highs }: Lanes,
  isSplit: boolean,
  sliver: number,
  beams: Beam[],
): void {
  const { course } = turn;
  const right = turn.shift - beam.high;
  const left = turn.shift - beam.low;
  const shift = turn.shift - beam.shift;
  const bounces = beam.bounces + 1;
  if (!isSplit) {
    const { exit } = strips[Math.min(lowerBound(highs, (right + left) / 2), strips.length - 1)];
    beams.push({ exit, low: right, high: left, course, shift, bounces });
    return;
  }
  for (let i = lowerBound(highs, right); i < strips.length && strips[i].low < left; i++) {
    const low = Math.max(right, strips[i].low);
    const high = Math.min(left, strips[i].high);
    if (high - low > sliver) beams.push({ exit: strips[i].exit, low, high, course, shift, bounces });
  }
}

/** Mirrors send rays in the same few directions again and again, so the strips in each are found once. */
class Courses {
  readonly #boundary: MirroredBoundary;
  readonly #known = new Map<number, Course>();

  constructor(boundary: MirroredBoundary) {
    this.#boundary = boundary;
  }

  at(anyAngle: number): Course {
    const angle = anyAngle - 2 * Math.PI * Math.floor(anyAngle / (2 * Math.PI));
    const keyOf = (own: number): number => Math.round(1e11 * (own % (2 * Math.PI)));
    let course = this.#known.get(keyOf(angle));
    if (!course) {
      const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
      const opposite = this.#known.get(keyOf(angle + Math.PI));
      const strips = opposite ? opposite.strips.map(reversed) : stripsAlong(this.#boundary, dx, dy);
      this.#known.set(keyOf(angle), (course = { angle, dx, dy, strips, turns: new Map() }));
    }
    return course;
  }

  turn(from: Course, mirror: Mirror): Turn {
    let turn = from.turns.get(mirror);
    if (!turn) {
      const course = this.at(2 * headingOf(mirror) - from.angle);
      const shift = 2 * mirror.offset * (mirror.normalY * from.dx - mirror.normalX * from.dy);
      const leaving = course.strips.filter(({ entry }) => this.#boundary.mirrorAt[entry] === mirror);
      const wider = joined(this.#boundary, leaving, () => 0);
      from.turns.set(mirror, (turn = { course, shift, byFace: lanesOf(leaving), joined: lanesOf(wider) }));
    }
    return turn;
  }
}

function lanesOf(unsorted: readonly Strip[]): Lanes {
  const strips = unsorted.toSorted((a, b) => a.low - b.low);
  return { strips, highs: strips.map(({ high }) => high) };
}

const reversed = ({ entry, exit, low, high }: Strip): Strip => ({ entry: exit, exit: entry, low: -high, high: -low });

/**
 * The vertices within a mirror need split no path. So neighbours are joined if their entries have the same `source`, and they
 * end on the same face or mirror. The strips of each source come from right to left.
 */
function joined({ mirrorAt, size }: MirroredBoundary, strips: Strip[], source: (entry: number) => number): Strip[] {
  const areAlike = (right: Strip, left: Strip): boolean =>
    source(right.entry) === source(left.entry) &&
    (mirrorAt[right.exit] ?? right.exit) === (mirrorAt[left.exit] ?? left.exit) &&
    left.low - right.high <= ON_LINE * size;
  const wider: Strip[] = [];
  for (const strip of strips.sort((a, b) => source(a.entry) - source(b.entry) || a.low - b.low)) {
    const last = wider.at(-1);
    if (last && areAlike(last, strip)) last.high = strip.high;
    else wider.push({ ...strip });
  }
  return wider;
}
