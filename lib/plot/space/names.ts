// Writes the names of walls where most of each is seen.
import type { Point } from "../../geometry/vector.js";
import { layer, path } from "../svg.js";
import { FONT_SIZE, shorten, text, textWidth } from "../text.js";
import type { Scene } from "./scene.js";
import { NOTHING, type Sight } from "./sight.js";

const LONGEST_NAME = 170;
const MOST_NAMES = 40;
/** A wall with less room than this around its roomiest point, in pixels, has its name at the end of a line. */
const LEAST_ROOM = 9;
const LEADER = 18;

interface Spot {
  readonly name: string;
  readonly at: Point;
  readonly room: number;
}

export function drawNames(scene: Scene, sight: Sight): string {
  const { frame } = scene;
  const taken: { centre: Point; half: number }[] = [];
  const written = spotsOf(scene, sight).map(({ name, at: [x, y], room }) => {
    const half = textWidth(name) / 2 + 2;
    const aside = [-1, 1].flatMap((down) => [1, -1].map((right) => [x + (right * half) / 2, y + down * LEADER]));
    const centre = [...(room < LEAST_ROOM ? [] : [[x, y]]), ...aside].find(
      ([u, v]) =>
        Math.min(u - half - frame.left, frame.right - u - half, v - frame.top, frame.bottom - v) > 0 &&
        taken.every(
          (other) => Math.abs(other.centre[0] - u) > other.half + half || Math.abs(other.centre[1] - v) > FONT_SIZE + 2,
        ),
    );
    if (!centre) return "";
    taken.push({ centre, half });
    const foot = [centre[0], centre[1] + Math.sign(y - centre[1]) * (FONT_SIZE / 2 + 1)];
    const leader = centre[1] === y ? "" : path([[[x, y], foot]], { stroke: "currentColor", "stroke-width": 0.75 });
    return leader + text(name, centre);
  });
  return layer("wall names", { "text-anchor": "middle" }, ...written);
}

/** The roomiest first. A wall that is cut away is named only where nothing lies behind it. */
function spotsOf({ polygons, parts, frame }: Scene, { seen, cut, width, density }: Sight): Spot[] {
  const owners = seen.polygonAt.map((polygon, dot) => {
    if (polygon !== NOTHING) return polygons.part[polygon];
    return cut.polygonAt[dot] === NOTHING ? NOTHING : parts.length + polygons.part[cut.polygonAt[dot]];
  });
  const room = roomAround(owners, width);
  const best = new Int32Array(2 * parts.length).fill(NOTHING);
  owners.forEach((owner, dot) => {
    if (owner !== NOTHING && (best[owner] === NOTHING || room[dot] > room[best[owner]])) best[owner] = dot;
  });
  const spots = parts.flatMap(({ name }, part) => {
    const isCut = best[part] === NOTHING;
    const dot = best[isCut ? parts.length + part : part];
    // A wall just behind an outline may show there in a line of single dots.
    if (dot === NOTHING || room[dot] <= (isCut ? LEAST_ROOM * density : 1)) return [];
    const at = [frame.left + ((dot % width) + 0.5) / density, frame.top + (Math.floor(dot / width) + 0.5) / density];
    return { name: shorten(name, LONGEST_NAME) + (isCut ? " (from behind)" : ""), at, room: room[dot] / density };
  });
  return spots.sort((a, b) => b.room - a.room).slice(0, MOST_NAMES);
}

/** About how many dots lie between each and the nearest of another owner: a sweep down, and one back up. */
function roomAround(owners: Int32Array, width: number): Float32Array {
  const room = new Float32Array(owners.length).fill(Infinity);
  const steps = [1, width, width - 1, width + 1];
  for (const way of [1, -1]) {
    for (let dot = way > 0 ? 0 : owners.length - 1; dot >= 0 && dot < owners.length; dot += way) {
      if (owners[dot] === NOTHING) continue;
      for (let i = 0; i < 4; i++) {
        const other = dot - way * steps[i];
        room[dot] = Math.min(room[dot], (owners[other] === owners[dot] ? room[other] : 0) + (i < 2 ? 1 : Math.SQRT2));
      }
    }
  }
  return room;
}
