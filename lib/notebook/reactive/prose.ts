// Renders outputs that are Markdown. It is a quarter of an engine, so it is a script of its own, which goes before the
// engine's where a page may need it.
import { Markdown } from "../report/markdown.js";

export const render = (source: string): string => new Markdown().render(source, "An output");
