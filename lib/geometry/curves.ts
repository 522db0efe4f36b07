import { range } from "../core/arrays.js";
import type { Point } from "./vector.js";

/** The ends of equal chords along a circle, from one angle to another in degrees. A whole turn closes exactly. */
export function chordPoints(centre: Point, radius: number, from: number, to: number, segments: number): number[][] {
  const isWholeTurn = Math.abs(to - from) === 360;
  return range(segments + 1).map((i) => {
    const degrees = isWholeTurn && i === segments ? from : from + ((to - from) * i) / segments;
    const direction = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    // cos 90° comes out as 6e-17, which would show in tables and messages.
    return direction.map((component, axis) => centre[axis] + (Math.abs(component) < 1e-15 ? 0 : radius * component));
  });
}
