import { createRequire } from "node:module";
import { resolve } from "node:path";
import { HohlraumError } from "../core/errors.js";
import type { Danfo } from "./danfo.js";

const REMEDY =
  'Run "npm install danfojs-node" in your project. It fetches two packages from outside the registry. If that fails, ' +
  'first put this in your package.json: "overrides": { "xlsx": "0.18.5", "@tensorflow/tfjs-node": "npm:@tensorflow/tfjs@^3.13.0" }';

/** Looks from the working folder, from the running script, and from this package. */
export function loadDanfo(): Danfo {
  const origins = [resolve("package.json"), resolve(process.argv.at(1) ?? "package.json"), import.meta.url];
  for (const name of ["danfojs-node", "danfojs"]) {
    const require = origins.map((origin) => createRequire(origin)).find((each) => canFind(each, name));
    try {
      if (require) return require(name) as Danfo;
    } catch (cause) {
      const reason = (cause instanceof Error ? cause.message : String(cause)).split("\n")[0];
      throw new HohlraumError(
        "missing-package",
        `toDanfo() found ${name}, but it does not load (${reason}). ${REMEDY}`,
        { cause },
      );
    }
  }
  throw new HohlraumError("missing-package", `toDanfo() needs Danfo, which is not installed. ${REMEDY}`);
}

function canFind(require: NodeJS.Require, name: string): boolean {
  try {
    return Boolean(require.resolve(name));
  } catch {
    return false;
  }
}
