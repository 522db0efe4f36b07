// How much each polygon is darkened, so that the eye sees its shape.
import { clamp } from "../../core/arrays.js";
import { cosineBetween } from "./normals.js";
import type { Scene } from "./scene.js";

/** Steps of black, each with this much more alpha than the last, out of 255. */
export const [SHADES, SHADE_STEP] = [32, 3];

/** To the right, down, and toward the eye: over the viewer's left shoulder. */
const LIGHT = [-0.3, -0.65, 0.7];

/** A part that faces more ways than a box does is curved. */
const MOST_WAYS = 6;

/**
 * A colour that is read against a bar must stay as it is. So flat walls, whose edges show their shape, are not shaded,
 * and curved ones only toward their rims: by 5 % where they have turned 60° away.
 */
export function shadesOf(scene: Scene, normals: Float32Array): Uint8Array {
  const { polygons, parts, shading } = scene;
  const isCurved = shading === "rims" ? curvedParts(scene, normals) : [];
  const darknessOf = (polygon: number): number => {
    const [part, facing] = [polygons.part[polygon], normals[3 * polygon + 2]];
    if (isCurved[part]) return 0.35 * (1 - Math.abs(facing)) ** 3;
    if (shading !== "full" || parts[part].isSlice) return 0;
    const lit = LIGHT[0] * normals[3 * polygon] + LIGHT[1] * normals[3 * polygon + 1] + LIGHT[2] * facing;
    return 0.24 * (1 - Math.sign(facing) * lit);
  };
  return Uint8Array.from(polygons.part, (_, i) => clamp(Math.round((255 * darknessOf(i)) / SHADE_STEP), 0, SHADES - 1));
}

function curvedParts({ polygons, parts }: Scene, normals: Float32Array): boolean[] {
  const ways = parts.map((): number[] => []);
  polygons.part.forEach((part, polygon) => {
    const known = ways[part];
    const hasArea = cosineBetween(normals, polygon, polygon) > 0;
    if (known.length > MOST_WAYS || !hasArea) return;
    if (known.every((other) => cosineBetween(normals, polygon, other) < 0.99)) known.push(polygon);
  });
  return ways.map(({ length }, part) => length > MOST_WAYS && !parts[part].isSlice);
}
