// Lines and markers in space. They stay vectors, and are faint where a wall hides them.
import { between, type Point } from "../../geometry/vector.js";
import { layer, path, stamped } from "../svg.js";
import type { Markers, Strokes } from "./scene.js";
import { isInSight, type Sight } from "./sight.js";

/** How much of its opacity is left to what is hidden. */
const HIDDEN = 0.25;

export function drawStrokes({ name, lines, width, opacity }: Strokes, sight: Sight): string {
  const pieces = lines.flatMap((line) => piecesOf(line, sight));
  const [seen, hidden] = [true, false].map((wanted) =>
    pieces.filter(({ isSeen }) => isSeen === wanted).map(({ points }) => points.map(sight.camera.project)),
  );
  const pen = { fill: "none", stroke: "currentColor", "stroke-width": width, "stroke-linejoin": "round" };
  const behind = { "stroke-opacity": 2 * HIDDEN * opacity, "stroke-dasharray": "2 3" };
  return (
    layer(`${name}, hidden`, pen, path(hidden, behind)) + layer(name, pen, path(seen, { "stroke-opacity": opacity }))
  );
}

/** Cuts a line where it goes out of sight or comes back, looking at every other dot. */
function piecesOf(line: readonly Point[], sight: Sight): { isSeen: boolean; points: Point[] }[] {
  const pieces: { isSeen: boolean; points: Point[] }[] = [];
  for (let leg = 1; leg < line.length; leg++) {
    const [a, b] = [line[leg - 1], line[leg]].map(sight.dotOf);
    const steps = 1 + Math.floor(Math.hypot(b[0] - a[0], b[1] - a[1]) / 2);
    for (let step = 0; step < steps; step++) {
      const t = (step + 0.5) / steps;
      const isSeen = isInSight(sight, a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]), a[2] + t * (b[2] - a[2]));
      if (isSeen === pieces.at(-1)?.isSeen) continue;
      const parting = between(line[leg - 1], line[leg], step / steps);
      pieces.at(-1)?.points.push(parting);
      pieces.push({ isSeen, points: [parting] });
    }
    pieces.at(-1)?.points.push(line[leg]);
  }
  return pieces;
}

export function drawMarkers({ name, places, ...stamp }: Markers, sight: Sight): string {
  const isSeen = places.map(sight.dotOf).map(([x, y, nearness]) => isInSight(sight, x, y, nearness));
  const [seen, hidden] = [true, false].map((wanted) =>
    places.filter((_, i) => isSeen[i] === wanted).map(sight.camera.project),
  );
  return layer(name, {}, stamped(stamp, hidden, { opacity: HIDDEN }), stamped(stamp, seen));
}
