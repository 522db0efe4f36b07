// Turns cells the right way out, and finds their skin.
import { sum } from "../../../core/arrays.js";
import { counted, quoted } from "../../../core/words.js";
import { signedArea } from "../../../geometry/polygon.js";
import { SIDES_BY_CORNERS } from "../../../geometry/space/cell-kinds.js";
import { measureCell } from "../../../geometry/space/cell-volume.js";
import { pointAt } from "../../../geometry/space/polygons.js";
import { finalName, NO_NAMES, type Element, type RawMesh } from "../raw-mesh.js";
import { checkedProjection, withoutRepeats } from "./faces.js";
import { eachJoint, Joints, senseOf, sidesOf } from "./joints.js";

/** The order of corners that turns a cell inside out, by their number. */
const MIRRORED: Readonly<Record<number, readonly number[]>> = {
  4: [0, 2, 1, 3],
  5: [0, 3, 2, 1, 4],
  6: [0, 2, 1, 3, 5, 4],
  8: [0, 3, 2, 1, 4, 7, 6, 5],
};

/** Gives each cell a positive volume. */
export function orientCells(
  mesh: RawMesh,
  points: Float64Array,
  cells: readonly Element[],
  dimension: 2 | 3,
  tolerance: number,
): void {
  let turned = 0;
  for (const cell of cells) {
    if (dimension === 2) cell.corners = withoutRepeats(cell.corners);
    const { corners } = cell;
    const isWhole = corners.length > dimension && corners.every((corner, i) => corners.indexOf(corner) === i);
    const outline = dimension === 2 ? corners.map((corner) => pointAt(points, corner)) : [];
    const volume = !isWhole
      ? 0
      : dimension === 2
        ? signedArea(outline)
        : measureCell(points, sidesOf(corners, 3)).volume;
    if (!(Math.abs(volume) > 1e-3 * tolerance ** dimension))
      mesh.refuse(cell, "a cell is flat, or has a corner twice. Mesh the model again.");
    if (outline.length > 3) checkedProjection(mesh, cell, outline);
    if (volume > 0) continue;
    cell.corners = dimension === 2 ? corners.toReversed() : MIRRORED[corners.length].map((corner) => corners[corner]);
    turned++;
  }
  if (turned > 0) mesh.notes.push(`Repaired the winding of ${counted(turned, "cell")}.`);
}

/** The walls of a mesh: each side that only one cell has, facing that cell, and each named face between two cells. */
export function wallsOfCells(
  mesh: RawMesh,
  cells: readonly Element[],
  faces: readonly Element[],
  dimension: 2 | 3,
): Element[] {
  const { joints, uses, senses, jointOfSide } = matchSides(mesh, cells, dimension);
  const walls = new Map<number, Element>();
  const inner = new Set<string>();
  let [turned, strays] = [0, 0];
  for (const face of faces) {
    const joint = joints.find(face.corners);
    if (joint < 0 && face.names.length > 0) refuseStray(mesh, face);
    if (joint < 0) strays++;
    if (face.names.length === 0) continue;
    const earlier = walls.get(joint);
    if (earlier) earlier.names = [...new Set([...earlier.names, ...face.names])];
    else walls.set(joint, face);
    if (uses[joint] === 2) for (const name of face.names) inner.add(finalName(name, "wall"));
    else if (!earlier && senseOf(facingIn(face.corners)) !== senses[joint]) turned++;
  }
  let side = 0;
  for (const cell of cells) {
    const first = side;
    for (; side < first + sideCount(cell, dimension); side++) {
      const joint = jointOfSide[side];
      if (uses[joint] === 2) continue;
      const corners = facingIn(sidesOf(cell.corners, dimension)[side - first]);
      walls.set(joint, { names: NO_NAMES, at: cell.at, ...walls.get(joint), corners });
    }
  }
  if (turned > 0)
    mesh.notes.push(`Repaired the winding of ${counted(turned, "face")}, which faced away from the cells.`);
  if (strays > 0) mesh.notes.push(`Left out ${counted(strays, "unnamed face")} that no cell has as a side.`);
  if (inner.size > 0) {
    const remedy = "If one only marks where regions meet, take it away with .remove(name).";
    mesh.notes.push(`Faces of ${quoted([...inner])} lie between cells, and are thin walls. ${remedy}`);
  }
  return [...walls.values()];
}

/** A side of a cell, turned to face it. An edge of an anticlockwise polygon already has the polygon on its left. */
const facingIn = (side: number[]): number[] => (side.length === 2 ? side : side.toReversed());

const sideCount = ({ corners }: Element, dimension: 2 | 3): number =>
  dimension === 2 ? corners.length : SIDES_BY_CORNERS[corners.length].length;

interface Sides {
  readonly joints: Joints;
  /** By joint: how many cells have it, and the way that it runs in the first. */
  readonly uses: Uint8Array;
  readonly senses: Int8Array;
  /** For the sides of one cell after another. */
  readonly jointOfSide: Int32Array;
}

function matchSides(mesh: RawMesh, cells: readonly Element[], dimension: 2 | 3): Sides {
  const most = sum(cells.map((cell) => sideCount(cell, dimension)));
  const [joints, uses, senses, jointOfSide] = [
    new Joints(most),
    new Uint8Array(most),
    new Int8Array(most),
    new Int32Array(most),
  ];
  let side = 0;
  for (const cell of cells) {
    eachJoint(cell.corners, dimension, (points, sense) => {
      const joint = (jointOfSide[side++] = joints.add(points));
      if (++uses[joint] > 2 || senses[joint] === sense)
        mesh.refuse(cell, "a cell overlaps another, with which it shares a side. Mesh the model again.");
      senses[joint] ||= sense;
    });
  }
  return { joints, uses, senses, jointOfSide };
}

function refuseStray(mesh: RawMesh, face: Element): never {
  const remedy =
    "Embed it in the mesh, put the cells beside it in a physical group too, or save the mesh without cells.";
  return mesh.refuse(face, `a face of "${finalName(face.names[0], "wall")}" is no side of any cell. ${remedy}`);
}
