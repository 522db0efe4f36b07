// The rows or the columns of a matrix, set out along an axis that runs from 0 to 1.
import { clamp, range, sum } from "../core/arrays.js";

/** Rows or columns that share a name, such as the faces of one wall. */
export interface Group {
  readonly name: string;
  readonly members: readonly number[];
}

/** The groups of one kind: the surfaces, or the gas. */
export interface Section {
  readonly name: string;
  readonly groups: readonly Group[];
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface MatrixAxis {
  readonly sections: readonly (Section & Span)[];
  readonly groups: readonly (Group & Span)[];
}

/** Cells far outnumber faces, which would leave no room for the walls. So a section takes no less of the axis. */
const LEAST_SHARE = 0.35;
const SECTION_GAP = 0.016;

const countOf = ({ groups }: Section): number => sum(groups.map(({ members }) => members.length));

/** There are one or two sections. Within each, all members are equally wide. */
export function matrixAxis(given: readonly Section[]): MatrixAxis {
  const total = sum(given.map(countOf));
  const parting = clamp(countOf(given[0]) / total, LEAST_SHARE, 1 - LEAST_SHARE);
  const sections = given.map((section, i) => ({
    ...section,
    start: i === 0 ? 0 : parting + SECTION_GAP / 2,
    end: i === given.length - 1 ? 1 : parting - SECTION_GAP / 2,
  }));
  const groups = sections.flatMap((section) => {
    const step = (section.end - section.start) / countOf(section);
    let end = section.start;
    return section.groups.map((group) => ({ ...group, start: end, end: (end += step * group.members.length) }));
  });
  return { sections, groups };
}

/**
 * The members that each of `count` dots shows, when they cover the axis from `from` to `to`. A member falls on the dots
 * whose centres it covers, and in any case on the dot that holds its own centre, so that none is lost.
 */
export function membersByDot({ groups }: MatrixAxis, from: number, to: number, count: number): number[][] {
  const dots = range(count).map((): number[] => []);
  const inDots = (place: number): number => (count * (place - from)) / (to - from);
  for (const { members, start, end } of groups) {
    members.forEach((member, i) => {
      const [a, b] = [i, i + 1].map((edge) => inDots(start + ((end - start) * edge) / members.length));
      const middle = Math.floor((a + b) / 2);
      const first = Math.min(middle, Math.round(Math.min(a, b)));
      const last = Math.max(middle, Math.round(Math.max(a, b)) - 1);
      for (let dot = Math.max(0, first); dot <= Math.min(count - 1, last); dot++) dots[dot].push(member);
    });
  }
  return dots;
}

/** The groups whose names fit side by side, when each takes `room` of the axis. The widest groups come first. */
export function groupsToName({ groups }: MatrixAxis, room: number): (Group & Span)[] {
  const named: (Group & Span)[] = [];
  const widthOf = ({ start, end }: Span): number => Number((end - start).toPrecision(9));
  for (const group of groups.toSorted((a, b) => widthOf(b) - widthOf(a))) {
    if (named.every((other) => Math.abs(middleOf(other) - middleOf(group)) >= room)) named.push(group);
  }
  return named.sort((a, b) => a.start - b.start);
}

export const middleOf = ({ start, end }: Span): number => (start + end) / 2;
