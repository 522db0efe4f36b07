// What lies under a pointer.
import { line, roundedTo, type Reading } from "../../display/readout.js";
import { add } from "../../geometry/vector.js";
import type { Scene } from "./scene.js";
import { NOTHING, type Sight } from "./sight.js";

/** x and y are the chart's own pixels. */
export function readingAt(scene: Scene, sight: Sight, x: number, y: number): Reading | undefined {
  const { frame, polygons, parts, origin, isCoarse } = scene;
  const { width, height, density, seen, camera } = sight;
  const [column, row] = [x - frame.left, y - frame.top].map((pixels) => Math.floor(density * pixels));
  if (column < 0 || column >= width || row < 0 || row >= height) return undefined;
  const polygon = seen.polygonAt[row * width + column];
  if (polygon === NOTHING) return undefined;

  const { name, quantity } = parts[polygons.part[polygon]];
  const value = polygons.value[polygon];
  const pixel = [frame.left + (column + 0.5) / density, frame.top + (row + 0.5) / density];
  const point = add(origin, camera.unproject([...pixel, seen.nearness[row * width + column] / density]));
  return {
    lines: [
      ...(quantity && Number.isFinite(value) ? [line(isCoarse ? `${quantity}, near here` : quantity, value)] : []),
      name,
      ...point.map((coordinate, axis) => line(`${"xyz"[axis]} (m)`, roundedTo(3 / camera.scale, coordinate), 15)),
    ],
  };
}
