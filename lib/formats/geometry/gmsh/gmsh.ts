// Gmsh's MSH format: sections from $Name to $EndName (Gmsh reference manual, "File formats").
import type { Cursor } from "../cursor.js";
import type { RawMesh } from "../raw-mesh.js";
import { GmshReading } from "./reading.js";
import { SECTIONS_2 } from "./version2.js";
import { SECTIONS_4 } from "./version4.js";

type Sections = ReadonlyMap<string, (file: GmshReading) => void>;

export function readGmsh(cursor: Cursor): RawMesh {
  const file = new GmshReading(cursor);
  const seen = new Set<string>();
  let sections: Sections = new Map();
  while (!cursor.isAtEnd()) {
    const heading = cursor.word();
    if (!/^\$(?!end)\w+$/i.test(heading)) cursor.unexpected("a section, such as $Nodes", heading);
    const [name, end] = [heading.slice(1).toLowerCase(), `$End${heading.slice(1)}`];
    const read = sections.get(name);
    if (name === "parametricnodes")
      cursor.fail("parametric nodes are read only in version 4.1. Save it as that.", cursor.last, "unsupported");
    cursor.line();
    seen.add(name);
    if (name === "meshformat") sections = readFormat(file);
    else if (name === "physicalnames") readPhysicalNames(file);
    else if (read) read(file);
    else {
      cursor.skipPast(end);
      continue;
    }
    cursor.expect(end);
  }
  for (const name of ["MeshFormat", "Nodes", "Elements"]) if (!seen.has(name.toLowerCase())) cursor.cutOff(`$${name}`);
  return file.finish();
}

function readFormat(file: GmshReading): Sections {
  const { cursor } = file;
  const version = cursor.number("the version");
  if (version !== 4.1 && Math.floor(version) !== 2) {
    const remedy = "Convert it with: gmsh old.msh -save -format msh41 -o new.msh";
    cursor.fail(
      `this is version ${version} of Gmsh's format, and only 2.2 and 4.1 are read. ${remedy}`,
      cursor.last,
      "unsupported",
    );
  }
  const isBinary = cursor.integer("0 for text or 1 for binary") !== 0;
  const size = cursor.integer("the size of a number");
  if (isBinary) {
    if (size !== 8 && !(size === 4 && version === 4.1)) cursor.fail(`numbers are said to take ${size} bytes, not 8.`);
    file.sizeType = size === 4 ? "uint32" : "uint64";
    cursor.line();
    cursor.isBinary = true;
    // The writer's own 1 shows the order of its bytes.
    const one = cursor.binary("int32", "the number 1");
    if (one !== 1 && one !== 1 << 24) cursor.unexpected("the number 1 in binary", String(one));
    cursor.isLittleEndian = one === 1;
  }
  return version === 4.1 ? SECTIONS_4 : SECTIONS_2;
}

function readPhysicalNames({ cursor, physicalNames }: GmshReading): void {
  for (let left = cursor.count("physical names"); left > 0; left--) {
    const key = `${cursor.integer("the dimension of a physical group")} ${cursor.integer("the tag of a physical group")}`;
    const text = cursor.line();
    const name = (/^"(.*)"$/.exec(text) ?? /^([^"]+)$/.exec(text))?.[1].trim();
    if (name === undefined) cursor.unexpected("a name in quotation marks", text);
    else if (name !== "") physicalNames.set(key, name);
  }
}
