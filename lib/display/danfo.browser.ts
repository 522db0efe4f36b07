import { HohlraumError } from "../core/errors.js";
import type { Danfo } from "./danfo.js";

/** Danfo's bundle for pages calls itself `dfd`. */
export function loadDanfo(): Danfo {
  const { dfd } = globalThis as { dfd?: Danfo };
  if (dfd) return dfd;
  const remedy = 'Load its bundle with a <script> tag, or import "danfojs" and set globalThis.dfd to it.';
  throw new HohlraumError("missing-package", `toDanfo() needs Danfo, which this page has not loaded. ${remedy}`);
}
