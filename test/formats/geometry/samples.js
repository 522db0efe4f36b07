// One box of 1 × 2 × 3, written in every format.
import { deflateSync } from "node:zlib";
import { readGeometry } from "hohlraum";

// prettier-ignore
export const POINTS = [[0, 0, 0], [1, 0, 0], [1, 2, 0], [0, 2, 0], [0, 0, 3], [1, 0, 3], [1, 2, 3], [0, 2, 3]];
/** They face inward. */
// prettier-ignore
export const FACES = [[0, 1, 2, 3], [0, 4, 5, 1], [1, 5, 6, 2], [2, 6, 7, 3], [3, 7, 4, 0], [7, 6, 5, 4]];
const NAMES = ["floor", ...Array(4).fill("side wall"), "roof"];
export const AREAS = { floor: 2, "side wall": 18, roof: 2 };

export const sizesOf = ({ walls, regions }) =>
  Object.fromEntries(
    [...walls, ...regions].map(({ name, area, volume }) => [name, Number((area ?? volume).toPrecision(9))]),
  );

export const read = (text, options) => readGeometry(Buffer.from(text), options);

const joined = (...parts) => Buffer.concat(parts.flat(Infinity).map((part) => Buffer.from(part)));

/** Numbers as bytes. `type` is as in DataView's setters. */
function packed(type, values, isLittle) {
  const size = Number(/\d+/.exec(type)) / 8;
  const view = new DataView(new ArrayBuffer(size * values.length));
  values.forEach((value, i) => view[`set${type}`](i * size, type.startsWith("Big") ? BigInt(value) : value, isLittle));
  return Buffer.from(view.buffer);
}

/** One hexahedron, of which only the floor and the roof are named. Its nodes have sparse tags. */
export function gmsh({ version, isBinary = false, isLittle = true, sizeBytes = 8 }) {
  const as =
    (type) =>
    (...values) =>
      isBinary ? packed(type, values, isLittle) : `${values.join(" ")}\n`;
  const [int, size, double] = ["Int32", sizeBytes === 8 ? "BigUint64" : "Uint32", "Float64"].map(as);
  const section = (name, ...parts) => [`$${name}\n`, parts, `${isBinary ? "\n" : ""}$End${name}\n`];
  const tagOf = (point) => 2_000_000_000 - 1000 * point;
  const elements = [
    [2, 3, 1, FACES[0]],
    [2, 3, 2, FACES[5]],
    [3, 5, 1, [0, 1, 2, 3, 4, 5, 6, 7]],
  ];
  const old = () => [
    section(
      "Nodes",
      "8\n",
      POINTS.map((point, i) => [int(tagOf(i)), double(...point)]),
    ),
    section(
      "Elements",
      "3\n",
      elements.map(([, type, tag, nodes], i) => [
        isBinary ? int(type, 1, 2, i + 1) : int(i + 1, type, 2),
        int(tag, tag, ...nodes.map(tagOf)),
      ]),
    ),
  ];
  const current = () => [
    section(
      "Entities",
      size(0, 0, 2, 1),
      elements.map(([, , tag]) => [int(tag), double(0, 0, 0, 1, 2, 3), size(1), int(tag), size(0)]),
    ),
    section(
      "Nodes",
      size(1, 8, tagOf(7), tagOf(0)),
      int(3, 1, 0),
      size(8, ...POINTS.map((_, i) => tagOf(i))),
      double(...POINTS.flat()),
    ),
    section(
      "Elements",
      size(3, 3, 1, 3),
      elements.map(([dimension, type, tag, nodes], i) => [
        int(dimension, tag, type),
        size(1, i + 1, ...nodes.map(tagOf)),
      ]),
    ),
  ];
  return joined(
    section("MeshFormat", `${version} ${Number(isBinary)} ${sizeBytes}\n`, isBinary ? int(1) : ""),
    '$PhysicalNames\n3\n2 1 "floor"\n2 2 "roof"\n3 1 "gas"\n$EndPhysicalNames\n',
    version === 2.2 ? old() : current(),
  );
}

const trianglesOf = ([a, b, c, d]) =>
  [
    [a, b, c],
    [a, c, d],
  ].map((triangle) => triangle.map((point) => POINTS[point]));

export function stl({ isBinary = false } = {}) {
  if (isBinary) {
    const records = FACES.flatMap(trianglesOf).map((triangle) => [
      packed("Float32", [0, 0, 0, ...triangle.flat()], true),
      "\0\0",
    ]);
    return joined("solid, though binary".padEnd(80), packed("Uint32", [12], true), records);
  }
  const facet = (triangle) =>
    `facet normal 0 0 0\nouter loop\n${triangle.map((point) => `vertex ${point.join(" ")}\n`).join("")}endloop\nendfacet\n`;
  return joined(FACES.map((face, i) => [`solid ${NAMES[i]}\n`, trianglesOf(face).map(facet), "endsolid\n"]));
}

export const obj = (points = POINTS, faces = FACES, names = NAMES) =>
  joined(
    points.map((point) => `v ${point.join(" ")}\n`),
    faces.map((face, i) => `o ${names[i] ?? "shell"}\nf ${face.map((point) => point + 1).join(" ")}\n`),
  );

export function vtk({ version, isBinary = false, isGrid = false }) {
  const array = (type, values) => [isBinary ? packed(type, values, false) : values.join(" "), "\n"];
  const keyword = isGrid ? "CELLS" : "POLYGONS";
  const cells =
    version === 5.1
      ? [
          `${keyword} 7 24\nOFFSETS vtktypeint64\n`,
          array("BigInt64", [0, 4, 8, 12, 16, 20, 24]),
          "CONNECTIVITY vtktypeint64\n",
          array("BigInt64", FACES.flat()),
        ]
      : [
          `${keyword} 6 30\n`,
          array(
            "Int32",
            FACES.flatMap((face) => [4, ...face]),
          ),
        ];
  return joined(
    `# vtk DataFile Version ${version}\n\n${isBinary ? "BINARY" : "ASCII"}\nDATASET ${isGrid ? "UNSTRUCTURED_GRID" : "POLYDATA"}\n`,
    ["POINTS 8 float\n", array("Float32", POINTS.flat()), "METADATA\nINFORMATION 0\n\n", cells],
    isGrid ? ["CELL_TYPES 6\n", array("Int32", [9, 9, 9, 7, 7, 7])] : [],
    ["CELL_DATA 6\nSCALARS heat double\nLOOKUP_TABLE default\n", array("Float64", [1, 1, 2, 2, 2, 2])],
    "FIELD FieldData 1\nlabels 1 6 string\n",
    NAMES.map((name) => (isBinary ? [Buffer.of(192 + name.length), name] : `${name.replace(" ", "%20")}\n`)),
  );
}

/** `format` is ascii, binary, or the encoding of appended data: raw or base64. */
export function vtu({ format, isCompressed = false, headerBits = 32, isLittle = true }) {
  const header = (...values) => packed(headerBits === 32 ? "Uint32" : "BigUint64", values, isLittle);
  const stored = (bytes) => {
    const blocks = Array.from({ length: Math.ceil(bytes.length / 48) }, (_, i) =>
      deflateSync(bytes.subarray(48 * i, 48 * i + 48)),
    );
    const parts = isCompressed
      ? [header(blocks.length, 48, bytes.length % 48, ...blocks.map(({ length }) => length)), joined(blocks)]
      : [joined(header(bytes.length), bytes)];
    return joined(format === "raw" ? parts : parts.map((part) => part.toString("base64")));
  };
  const appended = [];
  const array = (name, type, values) => {
    const data = stored(packed(type === "String" ? "Uint8" : type, values, isLittle));
    const start = `<DataArray type="${type.replace("Ui", "UI")}" Name="${name}"`;
    if (format === "ascii" || format === "binary")
      return `${start} format="${format}">\n${format === "ascii" ? values.join(" ") : data}\n</DataArray>\n`;
    const offset = joined(appended).length;
    appended.push(data);
    return `${start} format="appended" offset="${offset}"/>\n`;
  };
  return joined(
    `<?xml version="1.0"?>\n<!-- a > b -->\n<VTKFile type="UnstructuredGrid" byte_order="${isLittle ? "Little" : "Big"}Endian" header_type='UInt${headerBits}'`,
    `${isCompressed ? ' compressor="vtkZLibDataCompressor"' : ""}>\n<UnstructuredGrid><Piece NumberOfPoints="8" NumberOfCells="6">\n`,
    [
      "<Points>",
      array("Points", "Float64", POINTS.flat()),
      "</Points>\n<Cells>",
      array("connectivity", "Int32", FACES.flat()),
    ],
    [
      array("offsets", "Int32", [4, 8, 12, 16, 20, 24]),
      array("types", "Uint8", Array(6).fill(9)),
      "</Cells>\n<CellData>",
    ],
    [array("labels", "String", [...Buffer.from(`${NAMES.join("\0")}\0`)]), "</CellData></Piece></UnstructuredGrid>\n"],
    appended.length > 0 ? [`<AppendedData encoding="${format}">\n _`, appended, "\n</AppendedData>\n"] : [],
    "</VTKFile>\n",
  );
}

/** The four sides are combined. `more` are further lines. */
export const view3d = (...more) =>
  joined(
    "T a box\nC encl=1\nF 3\n",
    POINTS.map((point, i) => `V ${i + 1} ${point.join(" ")}\n`),
    FACES.map(
      (face, i) =>
        `S ${i + 1} ${face.map((point) => point + 1).join(" ")} 0 ${i > 1 && i < 5 ? 2 : 0} ${i === 0 ? 0.5 : 0.9} ${NAMES[i].split(" ")[0]} ! note\n`,
    ),
    more.map((line) => `${line}\n`),
    "End of data\n",
  );

const combinations = (choices) =>
  Object.entries(choices).reduce(
    (all, [key, values]) => all.flatMap((one) => values.map((value) => ({ ...one, [key]: value }))),
    [{}],
  );
const BOTH = [false, true];

function variants(write, choices, sizes) {
  return combinations(choices).map((options) => ({
    title: `${write.name} ${JSON.stringify(options)}`,
    bytes: write(options),
    isText: !options.isBinary && options.format !== "raw",
    sizes,
  }));
}

const FILLED = { floor: 2, roof: 2, unnamed: 18, gas: 6 };

export const SAMPLES = [
  ...variants(gmsh, { version: [2.2, 4.1] }, FILLED),
  ...variants(gmsh, { version: [2.2, 4.1], isBinary: [true], isLittle: BOTH }, FILLED),
  ...variants(gmsh, { version: [4.1], isBinary: [true], sizeBytes: [4] }, FILLED),
  ...variants(stl, {}, AREAS),
  ...variants(stl, { isBinary: [true] }, { unnamed: 22 }),
  ...variants(vtk, { version: [4.2, 5.1], isBinary: BOTH, isGrid: BOTH }, AREAS),
  ...variants(vtu, { format: ["ascii"] }, AREAS),
  ...variants(vtu, { format: ["binary", "raw", "base64"], isCompressed: BOTH }, AREAS),
  ...variants(vtu, { format: ["binary", "raw"], isCompressed: [true], headerBits: [64], isLittle: [false] }, AREAS),
  { title: "obj", bytes: obj(), isText: true, sizes: AREAS },
  { title: "view3d", bytes: view3d(), isText: true, sizes: { floor: 2, side: 18, roof: 2 } },
];
