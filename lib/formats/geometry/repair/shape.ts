// From what a file holds to a shape that an enclosure can start from. Each repair leaves a note.
import { HohlraumError } from "../../../core/errors.js";
import type { Steps } from "../../../core/job.js";
import { checkLimit, LIMITS } from "../../../core/limits.js";
import { counted } from "../../../core/words.js";
import type { ImportedShape, NamedElements } from "../../../geometry/drawing.js";
import { measure } from "../../../geometry/space/polygon.js";
import { pointAt } from "../../../geometry/space/polygons.js";
import { distance, subtract, type Bounds, type Point } from "../../../geometry/vector.js";
import type { Element, RawMesh } from "../raw-mesh.js";
import { orientCells, wallsOfCells } from "./cells.js";
import { splitWarped, withoutCollapsed } from "./faces.js";
import { named, namesIn } from "./names.js";
import { overlappingFaces, overlappingLines } from "./overlaps.js";
import { boundsOfElements, weld } from "./weld.js";
import { windAlike } from "./winding.js";

export interface Request {
  /** The file, as messages call it. */
  readonly label: string;
  /** Metres in one unit of the file. */
  readonly scale: number;
  readonly dimension: 2 | 3 | undefined;
}

const COARSER = "Export a coarser mesh.";

/** The shape, and its size along each axis in metres. */
export function* repair(mesh: RawMesh, request: Request): Steps<Omit<ImportedShape, "description"> & { size: Point }> {
  const { notes, elements } = mesh;
  const given = Float64Array.from(mesh.points, (value) => value * request.scale);
  const dimension = dimensionOf(
    mesh,
    boundsOfElements(given, [elements[2].length > 0 ? elements[2] : elements[1]]),
    request,
  );
  const faceDimension = dimension === 3 ? 2 : 1;
  const [cells, listed] = [elements[dimension], elements[faceDimension]];
  if (cells.length + listed.length === 0) refuseEmpty(mesh, request);
  checkLimit(listed.length, LIMITS.spaceFaces, "face", COARSER);
  const bounds = boundsOfElements(given, [cells, listed]);
  if (!(distance(bounds.lower, bounds.upper) > 1e-30)) refuseEmpty(mesh, request);
  if (mesh.curved > 0)
    notes.push(`Took ${counted(mesh.curved, "element")} of higher order as straight, between the corners.`);
  const { points, tolerance } = weld(given, cells, listed, bounds, notes);
  yield 0.3;

  orientCells(mesh, points, cells, dimension, tolerance);
  yield 0.4;
  let faces = withoutCollapsed(mesh, points, listed, faceDimension);
  if (cells.length > 0) faces = wallsOfCells(mesh, cells, faces, dimension);
  if (faces.length === 0) refuseEmpty(mesh, request);
  checkLimit(faces.length, LIMITS.spaceFaces, "face", COARSER);
  yield 0.6;
  if (dimension === 3) faces = splitWarped(mesh, points, faces);
  const winding =
    cells.length > 0
      ? undefined
      : windAlike(
          faces,
          faceDimension,
          faces.map((face) => areaOf(points, face)),
        );
  yield 0.7;

  const taken = new Set<string>();
  const [walls, regions] = [named(faces, "wall", taken, notes), named(cells, "region", taken, notes)];
  if (winding) noteWinding(walls, winding, notes);
  const { found, isComplete } =
    dimension === 3 ? overlappingFaces(points, walls, tolerance) : overlappingLines(points, walls, tolerance);
  noteOverlaps(walls, found, isComplete, notes);
  const size = subtract(bounds.upper, bounds.lower).slice(0, dimension);
  return { dimension, points: points.filter((_, i) => i % 3 < dimension), walls, cells: regions, size };
}

function dimensionOf(
  { elements, isPlaneIfFlat }: RawMesh,
  { lower, upper }: Bounds,
  { dimension, label }: Request,
): 2 | 3 {
  const isFlat = elements[3].length === 0 && upper[2] - lower[2] <= 1e-9 * distance(lower, upper);
  if (dimension === 2 && !isFlat) {
    throw new HohlraumError(
      "invalid-geometry",
      `${label}: dimension is 2, but the mesh does not lie at one z. Leave dimension out.`,
    );
  }
  return dimension ?? (isFlat && isPlaneIfFlat ? 2 : 3);
}

function refuseEmpty({ elements }: RawMesh, { label }: Request): never {
  const remedy =
    elements[1].length > 0
      ? "Lines are walls only where they all lie at one z. Mesh the surfaces too."
      : "Check that it is complete, and that the model was meshed before it was saved.";
  throw new HohlraumError("invalid-geometry", `${label} has no face with an area, and no cell. ${remedy}`);
}

function areaOf(points: Float64Array, { corners }: Element): number {
  const outline = corners.map((corner) => pointAt(points, corner));
  return outline.length === 2 ? distance(outline[0], outline[1]) : measure(outline).area;
}

function noteWinding(walls: NamedElements, { turned, twisted }: ReturnType<typeof windAlike>, notes: string[]): void {
  if (turned.length > 0) {
    notes.push(
      `Repaired the winding of ${counted(turned.length, "face")} of ${namesIn(walls, turned)}, to match the neighbours.`,
    );
  }
  if (twisted.length > 0)
    notes.push(`The faces joined to ${namesIn(walls, twisted)} cannot all wind alike, and were left as they are.`);
}

function noteOverlaps(walls: NamedElements, found: readonly number[], isComplete: boolean, notes: string[]): void {
  if (found.length > 0)
    notes.push(
      `Kept ${counted(found.length, "overlapping face")} of ${namesIn(walls, found)}. Each counts in its wall's area here.`,
    );
  if (!isComplete) notes.push("Too many faces lie close together to check them all for overlaps.");
}
