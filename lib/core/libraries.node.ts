// Plot and Arquero take longer to load than a small problem takes to solve, so they load on first use.
// `require` does that synchronously, which keeps figures and tables free of `await`.
import { createRequire } from "node:module";
import type * as Plot from "@observablehq/plot";
import type * as Arquero from "arquero";
import type * as Linkedom from "linkedom";
import { lazy } from "./lazy.js";

const require = createRequire(import.meta.url);

export const loadPlot: () => typeof Plot = lazy(() => require("@observablehq/plot") as typeof Plot);

export const loadArquero: () => typeof Arquero = lazy(() => require("arquero") as typeof Arquero);

/** A document for Plot to draw in. */
export const loadDocument: () => Document = lazy(
  () => (require("linkedom") as typeof Linkedom).parseHTML("<!doctype html><html><body></body></html>").document,
);
