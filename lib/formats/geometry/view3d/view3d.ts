// View3D's input in its format 3 (Walton, NIST): a letter starts each line, V for a vertex and S for a surface.
import { quoted } from "../../../core/words.js";
import { SURROUNDINGS } from "../../../geometry/geometry.js";
import type { Cursor } from "../cursor.js";
import { cutSubsurfaces } from "./subsurfaces.js";
import { RawMesh } from "../raw-mesh.js";
import { unusedName } from "../repair/names.js";

export interface Surface {
  /** S radiates and O only obstructs. M masks a part of its base and faces it, and N takes that part away. */
  readonly kind: string;
  readonly corners: readonly number[];
  /** The numbers of the surface that it lies in, and of the one that it is combined with; or 0. */
  readonly base: number;
  readonly combined: number;
  readonly emissivity: number | undefined;
  readonly name: string;
  readonly at: number;
}

export function readView3d(cursor: Cursor): RawMesh {
  const mesh = new RawMesh(cursor);
  const surfaces: Surface[] = [];
  for (;;) {
    if (cursor.isAtEnd()) cursor.cutOff('the line "End of data"');
    const [first, ...words] = cursor
      .line()
      .split(/!|\s\//, 1)[0]
      .trim()
      .split(/[\s,]+/);
    const kind = first.charAt(0).toUpperCase();
    const coordinate = (word: number): number => cursor.numberIn(words.at(word), "a coordinate");
    if (kind === "E" || kind === "*") break;
    if (kind === "V") checkNumber(cursor, words, mesh.addPoint(coordinate(1), coordinate(2), coordinate(3)) + 1);
    else if (/[SOMN]/.test(kind)) surfaces.push(readSurface(cursor, kind, words, surfaces.length + 1));
    else if (kind === "F" && words[0] !== "3") {
      cursor.fail(
        `this is View3D's format "${words.join(" ")}", and only "3" is read. List vertices and surfaces.`,
        cursor.last,
        "unsupported",
      );
    } else if (!/^[TCF/]?$/.test(kind))
      cursor.unexpected("a line of View3D, which starts with T, C, F, V, S, O, M, N or E", first);
  }
  surfaces.forEach((surface, index) => checkReferences(cursor, surface, index + 1, surfaces, mesh.pointCount));
  addSurfaces(mesh, surfaces, nameWalls(mesh, surfaces));
  return mesh;
}

function checkNumber(cursor: Cursor, words: readonly string[], number: number): void {
  if (cursor.integerIn(words.at(0), "a number") !== number)
    cursor.unexpected(`the number ${number}, which is next`, words[0]);
}

function readSurface(cursor: Cursor, kind: string, words: readonly string[], number: number): Surface {
  checkNumber(cursor, words, number);
  const vertices = [1, 2, 3, 4].map((word) => cursor.integerIn(words.at(word), "the number of a vertex"));
  const common = {
    kind,
    at: cursor.last,
    corners: vertices.slice(0, vertices[3] === 0 ? 3 : 4).map((vertex) => vertex - 1),
  };
  if (kind === "O")
    return { ...common, base: 0, combined: 0, emissivity: undefined, name: words.at(8) ?? `obstruction ${number}` };
  const base = cursor.integerIn(words.at(5), "the number of a base surface, or 0");
  const combined = cursor.integerIn(words.at(6), "the number of a surface to combine with, or 0");
  const emissivity = cursor.numberIn(words.at(7), "an emissivity");
  if (emissivity < 0 || emissivity > 1) cursor.unexpected("an emissivity from 0 to 1", words[7]);
  return { ...common, base, combined, emissivity, name: words.at(8) ?? `wall ${number}` };
}

function checkReferences(
  cursor: Cursor,
  surface: Surface,
  number: number,
  all: readonly Surface[],
  points: number,
): void {
  const { corners, base, combined, at } = surface;
  const missing = corners.find((corner) => corner < 0 || corner >= points);
  if (missing !== undefined)
    cursor.fail(`surface ${number} has the vertex ${missing + 1}, but they run from 1 to ${points}.`, at);
  if (base < 0 || (base >= number && all.at(base - 1)?.kind !== "O")) {
    cursor.fail(`surface ${number} has the base ${base}, which is neither an earlier surface nor an obstruction.`, at);
  }
  if (combined < 0 || combined >= number)
    cursor.fail(`surface ${number} is combined with ${combined}, which is no earlier surface.`, at);
}

/** The wall of each surface. As in View3D's results, only combining makes surfaces one, and not a shared name. */
function nameWalls(mesh: RawMesh, surfaces: readonly Surface[]): string[] {
  const walls: string[] = [];
  const [taken, renamed, mixed] = [new Set([SURROUNDINGS]), new Set<string>(), new Set<string>()];
  for (const { combined, name, emissivity } of surfaces) {
    const wall = combined > 0 ? walls[combined - 1] : unusedName(name, taken, walls.length + 1);
    if (combined === 0 && wall !== name) renamed.add(wall);
    if (combined === 0 && emissivity !== undefined) mesh.emissivities.set(wall, emissivity);
    if (emissivity !== mesh.emissivities.get(wall)) mixed.add(wall);
    walls.push(wall);
    taken.add(wall);
  }
  if (renamed.size > 0)
    mesh.notes.push(`Added its number to each surface whose name is taken: ${quoted([...renamed])}.`);
  if (mixed.size > 0)
    mesh.notes.push(`The surfaces combined in ${quoted([...mixed])} differ in emissivity. The first one's was taken.`);
  return walls;
}

function addSurfaces(mesh: RawMesh, surfaces: readonly Surface[], walls: readonly string[]): void {
  const remains = cutSubsurfaces(mesh, surfaces);
  const obstructions: string[] = [];
  surfaces.forEach(({ kind, corners, at }, index) => {
    const pieces = remains.get(index) ?? [[...corners]];
    if (kind !== "N") for (const piece of pieces) mesh.add(2, piece, [walls[index]], at);
    if (kind === "O" && pieces.length > 0) obstructions.push(walls[index]);
  });
  const bases = new Set([...remains.keys()].map((base) => walls[base]));
  if (bases.size > 0) mesh.notes.push(`Cut the subsurfaces out of ${quoted([...bases])}.`);
  if (obstructions.length > 0)
    mesh.notes.push(`What only obstructs in View3D is a wall like any other here: ${quoted(obstructions)}.`);
}
