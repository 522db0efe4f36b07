// How much a quantity varies within each face of a mesh in space, judged from the face's neighbours.
import { leastBy, range, sum } from "../../core/arrays.js";
import { keptFor } from "../../core/lazy.js";
import { boxesOf, buildHierarchy, itemsNear } from "../../geometry/space/hierarchy.js";
import { cross, edgesOf, lengthOf, unit } from "../../geometry/space/polygon.js";
import { outlineOf, pointAt } from "../../geometry/space/polygons.js";
import { distance, dotProduct, subtract } from "../../geometry/vector.js";
import { limitedSlope } from "../face-slopes.js";
import type { SpaceMesh } from "./space-mesh.js";

/** A line through a face: the faces behind and ahead (−1 for none), how far they are, and the face's own spread in m². */
interface Line {
  readonly neighbours: readonly number[];
  readonly distances: readonly number[];
  readonly spread: number;
}

/** Two lines for each face on a wall: along its longest edge, and across it. */
const linesOf = keptFor(({ points, faces, geometry }: SpaceMesh): Line[][] => {
  const boxes = boxesOf(points, faces, geometry.tolerance).subarray(0, 6 * faces.onWalls);
  const hierarchy = buildHierarchy(boxes);
  return range(faces.onWalls).map((face) => {
    const [centre, normal, outline] = [
      pointAt(faces.centre, face),
      pointAt(faces.normal, face),
      outlineOf(points, faces, face),
    ];
    const near = itemsNear(hierarchy, boxes.subarray(6 * face, 6 * face + 6))
      .filter(
        (other) =>
          other !== face &&
          faces.wall[other] === faces.wall[face] &&
          dotProduct(pointAt(faces.normal, other), normal) > 0.9,
      )
      .map((other) => ({ other, offset: subtract(pointAt(faces.centre, other), centre) }));
    const [from, to] = leastBy(edgesOf(outline), (ends) => -distance(...ends));
    const along = unit(subtract(to, from));
    return [along, cross(normal, along)].map((axis) => {
      const found = [-1, 1].map((way) => {
        const cosineOf = ({ offset }: (typeof near)[number]): number =>
          (way * dotProduct(offset, axis)) / lengthOf(offset);
        const ahead = near.filter((each) => cosineOf(each) > 0.75);
        return ahead.length > 0 ? leastBy(ahead, (each) => -cosineOf(each)) : { other: -1, offset: axis };
      });
      // The mean square over the corners is three times that over a parallelogram, and four times that over a triangle.
      const squares = sum(outline.map((corner) => dotProduct(subtract(corner, centre), axis) ** 2)) / outline.length;
      return {
        neighbours: found.map(({ other }) => other),
        distances: found.map(({ offset }) => lengthOf(offset)),
        spread: squares / (outline.length === 3 ? 4 : 3),
      };
    });
  });
});

export function spaceVariances(mesh: SpaceMesh, values: Float64Array): Float64Array {
  const lines = linesOf(mesh);
  const slopeThrough = (face: number, { neighbours: [behind, ahead], distances }: Line): number =>
    behind < 0 || ahead < 0
      ? 0
      : limitedSlope((values[face] - values[behind]) / distances[0], (values[ahead] - values[face]) / distances[1]);
  return mesh.faces.size.map((_, face) => {
    const parts = (lines.at(face) ?? []).map((line) => {
      const inner = Math.max(...line.neighbours);
      if (Math.min(...line.neighbours) >= 0 || inner < 0) return line.spread * slopeThrough(face, line) ** 2;
      // At a wall's rim, the slope is that of the next face in, along the line that leads here.
      const leading = lines[inner].find(({ neighbours }) => neighbours.includes(face));
      return leading ? line.spread * slopeThrough(inner, leading) ** 2 : 0;
    });
    return sum(parts);
  });
}
