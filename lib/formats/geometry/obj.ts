// Wavefront OBJ: one statement to a line. A face is named by its groups, or else its object, or else its material.
import type { Cursor } from "./cursor.js";
import { NO_NAMES, RawMesh } from "./raw-mesh.js";

/** The statements that say nothing about the shape of a surface. */
const IGNORED = new Set(
  `vt vn vp p l s mg mtllib maplib usemap bevel c_interp d_interp lod shadow_obj trace_obj ctech stech
   cstype deg bmat step curv curv2 parm trim hole scrv sp end con`.split(/\s+/),
);

export function readObj(cursor: Cursor): RawMesh {
  const mesh = new RawMesh(cursor);
  let [groups, object, material] = [NO_NAMES, NO_NAMES, NO_NAMES];
  let lastKeyword = "";
  while (!cursor.isAtEnd()) {
    const [first, ...words] = readStatement(cursor);
    const keyword = (lastKeyword = first.toLowerCase());
    const asName = (): readonly string[] => (words.length > 0 ? [words.join(" ")] : NO_NAMES);
    const coordinate = (axis: number): number => cursor.numberIn(words.at(axis), "a coordinate");
    if (keyword === "v") mesh.addPoint(coordinate(0), coordinate(1), coordinate(2));
    else if (keyword === "f" || keyword === "fo") {
      const names = [groups, object].find(({ length }) => length > 0) ?? material;
      mesh.add(2, cornersIn(words, cursor, mesh.pointCount), names, cursor.last);
    } else if (keyword === "g") groups = words.filter((word) => word !== "default" && word !== "(null)");
    else if (keyword === "o") [object, groups] = [asName(), NO_NAMES];
    else if (keyword === "usemtl") material = asName();
    else if (keyword === "surf")
      cursor.fail("free-form surfaces are not read. Export them as polygons.", cursor.last, "unsupported");
    else if (keyword !== "" && !IGNORED.has(keyword))
      cursor.unexpected('a statement of OBJ, such as "v" or "f"', first);
  }
  for (const { corners, at } of mesh.elements[2]) {
    const missing = corners.find((corner) => corner >= mesh.pointCount);
    if (missing !== undefined)
      cursor.fail(`a face has the vertex ${missing + 1}, but there are only ${mesh.pointCount}.`, at);
  }
  if (mesh.elements[2].length === 0) cursor.cutOff("a face");
  if (lastKeyword !== "") mesh.noteUnfinishedLine();
  return mesh;
}

/** The words of a line without its comment. A backslash at its end joins the next line to it. */
function readStatement(cursor: Cursor): string[] {
  const start = cursor.at;
  const parts: string[] = [];
  do parts.push(cursor.line().split(/(?:^|\s)#/, 1)[0]);
  while (parts[parts.length - 1].endsWith("\\"));
  cursor.last = start;
  return parts
    .map((part) => part.replace(/\\$/, ""))
    .join(" ")
    .trim()
    .split(/\s+/);
}

/** Each word is vertex/texture/normal. Vertices count from 1, or back from the latest if negative. */
function cornersIn(words: readonly string[], cursor: Cursor, pointsSoFar: number): number[] {
  if (words.length < 3) cursor.unexpected("a face's third vertex", "");
  return words.map((word) => {
    const index = cursor.integerIn(word.split("/", 1)[0], "the number of a vertex");
    if (index === 0 || index < -pointsSoFar)
      cursor.fail(`a face has the vertex ${index}, but they count from 1, and ${pointsSoFar} come before it.`);
    return index > 0 ? index - 1 : pointsSoFar + index;
  });
}
