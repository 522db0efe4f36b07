import { counted } from "../../core/words.js";
import type { SpaceMesh } from "../../mesh/space/space-mesh.js";
import { Figure } from "../figure.js";
import { checkFigureOptions, type FigureOptions } from "../options.js";
import { drawSpace } from "./chart.js";
import { SLICED_VIEW_RULES, wallsShown, type SlicedViewOptions } from "./options.js";
import { sectionsFor } from "./planes.js";
import { sliceBatch } from "./slice-batch.js";
import { PLAIN, wallBatch } from "./surfaces.js";

const SLICE_COLOUR = [47, 126, 216, 80];

/** The faces of the walls, and the cells in any slices. */
export function plotSpaceMesh(mesh: SpaceMesh, options: FigureOptions & SlicedViewOptions = {}): Figure {
  checkFigureOptions(options, SLICED_VIEW_RULES);
  const { geometry, points, faces, cells } = mesh;
  const isShown = wallsShown(geometry, options);
  const sections = sectionsFor(mesh, options.slices);
  const parts = [...(cells.count > 0 ? [counted(cells.count, "cell")] : []), counted(faces.onWalls, "wall face")];
  return new Figure(`mesh of ${parts.join(" and ")}`, options, (kept) => {
    const slices = sections.map((section) => ({ ...sliceBatch(section), colourOf: () => 1 }));
    const batches = [wallBatch(geometry, points, faces, isShown), ...slices];
    return drawSpace(geometry, { batches, palette: [PLAIN, SLICE_COLOUR], showsSides: true }, kept);
  });
}
