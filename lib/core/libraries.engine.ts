// The engine of a reactive page is a Web Worker, which has no document. So it brings one for Plot to draw in.
import { parseHTML } from "linkedom";
import { lazy } from "./lazy.js";

export { loadArquero, loadPlot } from "./libraries.browser.js";

export const loadDocument: () => Document = lazy(() => parseHTML("<!doctype html><html><body></body></html>").document);
