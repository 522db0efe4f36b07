// A browser has no synchronous way to load a module, so here Plot and Arquero come with the bundle.
import * as Plot from "@observablehq/plot";
import * as Arquero from "arquero";

export const loadPlot = (): typeof Plot => Plot;

export const loadArquero = (): typeof Arquero => Arquero;

/** A document for Plot to draw in. */
export const loadDocument = (): Document => document;
