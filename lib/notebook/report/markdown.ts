import dollars from "@vscode/markdown-it-katex";
import MarkdownIt, { type PluginWithOptions } from "markdown-it";
import { typeset } from "./mathematics.js";

/** Renders the Markdown of one notebook, whose cells share their TeX macros. */
export class Markdown {
  /** The text of the first heading rendered so far. */
  title?: string;
  readonly #macros: Record<string, string> = {};
  readonly #parser: MarkdownIt;

  constructor(highlight?: (code: string, language: string) => string) {
    this.#parser = new MarkdownIt({ html: true, linkify: true, highlight });
    // Without this, a file name such as "notes.md" would pass for a web address.
    this.#parser.linkify.set({ fuzzyLink: false });
    // The plug-in is CommonJS, so its default export is one level down.
    this.#parser.use((dollars as unknown as { default: PluginWithOptions }).default, { enableBareBlocks: true });
    const { rules } = this.#parser.renderer;
    for (const kind of ["math_inline", "math_inline_block", "math_inline_bare_block", "math_block"]) {
      rules[kind] = (tokens, index, _, { place }: { place: string }) =>
        typeset(tokens[index].content, kind !== "math_inline", this.#macros, place);
    }
    rules.heading_open = (tokens, index, options, _, renderer) => {
      const words = (tokens[index + 1].children ?? []).filter(({ type }) => type !== "html_inline");
      const text = words.map(({ content }) => content).join("");
      this.title ??= text;
      // The anchor that Jupyter gives a heading, so that links within the notebook keep working.
      tokens[index].attrSet("id", text.replaceAll(" ", "-"));
      return renderer.renderToken(tokens, index, options);
    };
  }

  /** `place` names the cell in errors. */
  render(source: string, place: string): string {
    return this.#parser.render(source, { place });
  }
}
