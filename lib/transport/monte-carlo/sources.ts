// Cuts a face or a cell in space into the triangles that kernel/space-launch.as.ts starts rays from.
import { sum } from "../../core/arrays.js";
import { SIDES_BY_CORNERS } from "../../geometry/space/cell-kinds.js";
import { cross } from "../../geometry/space/polygon.js";
import { outlineOf, pointAt } from "../../geometry/space/polygons.js";
import { dotProduct, subtract, type Point } from "../../geometry/vector.js";
import * as record from "./kernel/records.js";
import { setNumbers } from "./memory.js";
import type { SpaceStage } from "./scene.js";
import { tileOf } from "./surface.js";

/** Those of a hexahedron. */
const MOST_TRIANGLES_OF_CELL = 12;

/** The room that any element needs. */
export function sourceBytes({ faces: { start, count } }: SpaceStage["mesh"]): number {
  let most = MOST_TRIANGLES_OF_CELL;
  for (let face = 0; face < count; face++) most = Math.max(most, start[face + 1] - start[face] - 2);
  return record.SOURCE_PIECES + record.PIECE_BYTES * most;
}

/** A face's triangles count by their areas, and a cell's by the volumes of their cones. */
export function writeSource(view: DataView, stage: SpaceStage, element: number): void {
  const { points, faces, cells } = stage.mesh;
  if (element < faces.count) {
    const normal = pointAt(faces.normal, element);
    writePieces(view, fanOf(outlineOf(points, faces, element)), () => normal);
    return;
  }
  const corners = outlineOf(points, cells, element - faces.count);
  const apex = pointAt(cells.centre, element - faces.count);
  const pieces = SIDES_BY_CORNERS[corners.length].flatMap((side) => fanOf(side.map((corner) => corners[corner])));
  setNumbers(view, 0, apex);
  view.setInt32(record.SOURCE_TILE, tileOf(stage, element - faces.count), true);
  writePieces(view, pieces, (corner) => subtract(corner, apex));
}

/** A corner, the vector from there to the second, and that from the second to the third. */
type Piece = readonly [Point, Point, Point];

const fanOf = ([corner, ...others]: readonly Point[]): Piece[] =>
  others.slice(1).map((third, i) => [corner, subtract(others[i], corner), subtract(third, others[i])]);

function writePieces(view: DataView, pieces: readonly Piece[], heightAt: (corner: Point) => Point): void {
  const sizes = pieces.map(([corner, first, second]) =>
    Math.max(0, dotProduct(cross(first, second), heightAt(corner))),
  );
  const total = sum(sizes);
  let low = 0;
  pieces.forEach(([corner, first, second], piece) => {
    const at = record.SOURCE_PIECES + record.PIECE_BYTES * piece;
    const high = piece === pieces.length - 1 ? 1 : low + sizes[piece] / total;
    setNumbers(view, at + record.PIECE_LOW, [low, high]);
    setNumbers(view, at + record.PIECE_CORNER, [...corner, ...first, ...second]);
    low = high;
  });
}
