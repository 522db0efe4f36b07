// What leaves an open scene is all that meets nothing. The frame's faces share it by their areas, as they are all alike.
import { range, sum } from "../../../core/arrays.js";
import { packedIndex, type SymmetricMatrix } from "../../../core/symmetric-matrix.js";
import type { SpaceMesh } from "../../../mesh/space/space-mesh.js";
import { frameSides } from "./scene.js";

const frameFaces = ({ faces, geometry }: SpaceMesh): number[] =>
  range(faces.count).filter((face) => faces.facet[face] >= geometry.facets.count - frameSides(geometry));

/** Sends the frame an exchange area from each face of a wall that looks into the open. */
export function addEscapes(mesh: SpaceMesh, areas: SymmetricMatrix, escaping: Float64Array): void {
  const { onWalls, size, facet } = mesh.faces;
  const { space } = mesh.geometry.facets;
  const frame = frameFaces(mesh);
  const total = sum(frame.map((side) => size[side]));
  for (const side of frame) {
    for (let face = 0; face < onWalls; face++)
      if (space[facet[face]] === space[facet[side]])
        areas.add(side, face, (Math.max(0, escaping[face]) * size[side]) / total);
  }
}

/** The surroundings have one temperature, so all that their faces do not send to walls may as well return to them. */
export function closeSurroundings(areas: SymmetricMatrix, sums: Float64Array, onWalls: number): void {
  for (let row = onWalls; row < areas.order; row++) {
    const own = areas.entries.subarray(packedIndex(row, 0), packedIndex(row + 1, 0)).fill(0, onWalls);
    own[row] = Math.max(0, sums[row] - sum(own));
  }
}
