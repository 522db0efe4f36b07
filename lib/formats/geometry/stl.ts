// STL: triangles that share no points. The order of a triangle's corners gives its front; its stated normal is ignored.
import type { Cursor } from "./cursor.js";
import { NO_NAMES, RawMesh } from "./raw-mesh.js";

const HEADER_BYTES = 80;
const TRIANGLE_BYTES = 50;

/** How long a binary STL with these first bytes would be. Its header may start with "solid", just as text does. */
export function announcedLength(bytes: Uint8Array): number {
  if (bytes.length < HEADER_BYTES + 4) return NaN;
  return HEADER_BYTES + 4 + TRIANGLE_BYTES * new DataView(bytes.buffer, bytes.byteOffset).getUint32(HEADER_BYTES, true);
}

export function readStl(cursor: Cursor): RawMesh {
  const mesh = new RawMesh(cursor);
  // Text has no zero bytes, and the count in a binary file of any size that is read has one.
  cursor.isBinary = cursor.bytes.subarray(0, HEADER_BYTES + 4).includes(0);
  if (cursor.isBinary) readBinary(cursor, mesh);
  else while (!cursor.isAtEnd()) readSolid(cursor, mesh);
  return mesh;
}

function readBinary(cursor: Cursor, mesh: RawMesh): void {
  cursor.skip(HEADER_BYTES, "the rest of the header");
  const count = cursor.binary("uint32", "the number of triangles");
  const present = Math.floor((cursor.bytes.length - cursor.at) / TRIANGLE_BYTES);
  if (present < count)
    cursor.cutOff(`triangle ${present + 1} of the ${count} that the header of this binary STL announces`);
  if (present > count)
    cursor.fail(`the header of this binary STL announces ${count} triangles, but ${present} follow.`);
  const coordinate = (): number => cursor.binary("float32", "a coordinate");
  const corner = (): number => mesh.addPoint(coordinate(), coordinate(), coordinate());
  for (let left = count; left > 0; left--) {
    const { at } = cursor;
    cursor.skip(12, "a normal");
    mesh.add(2, [corner(), corner(), corner()], NO_NAMES, at);
    cursor.skip(2, "an attribute");
  }
}

function readSolid(cursor: Cursor, mesh: RawMesh): void {
  cursor.expect("solid");
  const name = cursor.line();
  const names = name === "" ? NO_NAMES : [name];
  for (let word = cursor.word(); word.toLowerCase() !== "endsolid"; word = cursor.word()) {
    if (word.toLowerCase() !== "facet") cursor.unexpected('"facet" or "endsolid"', word);
    const at = cursor.last;
    mesh.add(2, readFacet(cursor, mesh), names, at);
  }
  cursor.line();
}

function readFacet(cursor: Cursor, mesh: RawMesh): number[] {
  cursor.expect("normal");
  // Writers put "nan" and the like here, for a triangle without area.
  for (let axis = 0; axis < 3; axis++) cursor.word();
  cursor.expect("outer");
  cursor.expect("loop");
  const corners = [0, 1, 2].map(() => {
    cursor.expect("vertex");
    return mesh.addPoint(cursor.number("a coordinate"), cursor.number("a coordinate"), cursor.number("a coordinate"));
  });
  cursor.expect("endloop");
  cursor.expect("endfacet");
  return corners;
}
