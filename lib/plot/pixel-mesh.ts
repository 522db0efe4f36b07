// A mesh as it lies in a figure.
import { range } from "../core/arrays.js";
import { boundsOf, type Bounds, type Point } from "../geometry/vector.js";
import { pointOf, type Cells, type PlanarMesh } from "../mesh/mesh.js";
import type { Box } from "./svg.js";
import type { View } from "./view.js";

export interface PixelMesh {
  readonly cells: Cells;
  /** The pixel at each of the mesh's points. */
  readonly pixels: readonly Point[];
  /** The cells that are to be drawn and that reach into the frame. */
  readonly shown: readonly number[];
  readonly frame: Box;
}

/** The corner after another, anticlockwise round a cell. A side goes by the corner at which it begins. */
export const nextCorner = ({ start }: Cells, cell: number, corner: number): number =>
  corner + 1 < start[cell + 1] ? corner + 1 : start[cell];

/** The box around the geometry and some cells. In an open scene, cells reach beyond what was drawn. */
export function boundsWith(mesh: PlanarMesh, isDrawn: (cell: number) => boolean): Bounds {
  const { geometry, faces } = mesh;
  const outer = range(faces.count).filter((face) => face >= faces.onWalls && isDrawn(faces.cell[face]));
  const corners = outer.map((face) => pointOf(mesh, mesh.points, faces.from[face]));
  return boundsOf([geometry.bounds.lower, geometry.bounds.upper, ...corners]);
}

export function pixelMeshOf(mesh: PlanarMesh, { pixelAt, frame }: View, isDrawn: (cell: number) => boolean): PixelMesh {
  const { cells, points } = mesh;
  const pixels = range(points.length / 2).map((point) => pixelAt(pointOf(mesh, points, point)));
  // A cell is out of view if all its corners lie beyond the same side of the frame.
  const beyond = pixels.map(
    ([x, y]) => +(x < frame.left) + 2 * +(x > frame.right) + 4 * +(y < frame.top) + 8 * +(y > frame.bottom),
  );
  const isInView = (cell: number): boolean => {
    let sides = 15;
    for (let corner = cells.start[cell]; corner < cells.start[cell + 1]; corner++)
      sides &= beyond[cells.corners[corner]];
    return sides === 0;
  };
  return { cells, pixels, frame, shown: range(cells.count).filter((cell) => isDrawn(cell) && isInView(cell)) };
}
