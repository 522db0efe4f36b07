// What cells mean. The runner and the kernel must both give these answers.
import { failing } from "./notebooks.js";

export const FILES = {
  "area.ts": `import { HohlraumError } from "hohlraum";
    import { side } from "./parts/side";
    export interface Square { side: number }
    export const area: number = side ** 2;
    export const Fault = HohlraumError;`,
  "parts/side.ts": "export const side: number = 3;",
  "plain.mjs": "export default await Promise.resolve('plain');",
  "walls.json": '{ "count": 4 }',
  "note.txt": "beside the notebook",
  "node_modules/only-import/package.json": '{ "type": "module", "exports": { "import": "./main.js" } }',
  "node_modules/only-import/main.js": "export const kind = 'module';",
};

const shows = (text) => `({ [Symbol.for("Jupyter.display")]: ${text} })`;

/** By title: cells, and the text that the last of them gives. */
export const CASES = {
  "shows the last expression": [["1 + 1;\n[2 + 2, 'a']; // a remark"], "[ 4, 'a' ]"],
  "shows a last expression in brackets": [["({ a: 1 }); ;"], "{ a: 1 }"],
  "shows nothing for a declaration": [["const quiet = 1"], ""],
  "shows a promise without awaiting it": [["new Promise(() => {})"], "Promise { <pending> }"],
  "shares every kind of declaration": [
    [
      `const { a, b: [b] } = { a: 1, b: [2] }; let c = 3; var d = 4
       function e() { return 5 } class F { constructor(readonly g = 6) {} } enum H { I = 7 }
       export const j = 8; interface K { k: number }`,
      "const k: K = { k: 9 };\n[a, b, c, d, e(), new F().g, H.I, j, k.k].join('')",
    ],
    "123456789",
  ],
  "lets a name be declared again": [
    ["const heat = 1", "const twice = () => 2 * heat", "const heat = 21; twice()"],
    "42",
  ],
  "keeps one variable behind a name": [
    ["let tally = 0; function raise() { tally++ }", "raise(); tally += 10; raise()", "tally"],
    "12",
  ],
  "handles shorthands and shadowing": [
    ["let u = 1, w = 2", "({ w = 0 } = { w: 5 });\n({ u, w, inner: ((u: number) => u)(9) })"],
    "{ u: 1, w: 5, inner: 9 }",
  ],
  "leaves the real globals alone": [["const escape = 3", "[escape, typeof globalThis.escape]"], "[ 3, 'function' ]"],
  "needs no semicolons": [["let n = 0", "for (const i of [1, 2]) n += i\ndo n++\nwhile (n < 5)\nawait null\nn"], "5"],
  "keeps labels on loops": [
    ["let hits = 0; outer: for (const i of [1, 2]) for (;;) { hits += i; continue outer }\nhits"],
    "3",
  ],
  "awaits an expression in brackets": [["const got = await (Promise.resolve(2));", "await (async () => got)()"], "2"],
  "loops with for await": [
    ["async function* count() { yield 1; yield 2 }", "for await (const step of count()) console.log(step)"],
    "1\n2\n",
  ],
  "declares nothing in a cell that fails": [
    ["const kept = 'old'", failing("const kept = 'new'; throw new Error('no')"), "kept"],
    "old",
  ],
  "runs a cell twice": [
    ["let runs = 0; class Wall { area = 2 }", ...Array(2).fill("const wall = new Wall(); runs += wall.area"), "runs"],
    "4",
  ],
  "has the array methods of Node 20": [["[3, 1, 2].toSorted().with(0, 7).findLast((item) => item > 5)"], "7"],
  "imports for later cells": [
    ['import { sep, type ParsedPath } from "node:path/posix"; import * as os from "node:os"', "sep + typeof os.cpus"],
    "/function",
  ],
  "imports the library from any folder, once": [
    [
      'import { HohlraumError } from "hohlraum"; import { Fault } from "./area"',
      '[Fault, (await import("hohlraum")).HohlraumError, require("hohlraum").HohlraumError].every((e) => e === HohlraumError)',
    ],
    "true",
  ],
  "imports files beside the notebook": [
    [
      'import { area, Square } from "./area.js"; import walls from "./walls.json"; import plain from "./plain.mjs"',
      "const square: Square = { side: area };\n[square.side, walls.count, plain].join()",
    ],
    "9,4,plain",
  ],
  "imports a package of the notebook's project": [['import { kind } from "only-import"; kind'], "module"],
  "works in the notebook's folder": [
    ['import { readFileSync } from "node:fs"; readFileSync("note.txt", "utf8")'],
    "beside the notebook",
  ],
  "keeps displays and printed text in order": [
    [
      `const slow = ${shows('async () => { await new Promise((go) => setTimeout(go, 30)); return { "text/plain": "b" } }')};
       process.stdout.write("a"); display(slow); console.error("c"); display([1]); slow`,
    ],
    "abc\n[ 1 ]b",
  ],
  "refuses a display that is no bundle": [
    [failing(shows("() => 7"))],
    'TypeError: A display must be an object such as { "text/plain": "…" }, got 7.',
  ],
  "fails when a display fails later": [
    [failing(`display(${shows('async () => { throw new RangeError("late") }')})`)],
    "RangeError: late",
  ],
  "reports a thrown value that is no error": [[failing("throw { code: 3 }")], "Error: { code: 3 }"],
};
