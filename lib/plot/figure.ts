import { saveText } from "#files";
import { HohlraumError } from "../core/errors.js";
import { lazy } from "../core/lazy.js";
import { Displayable } from "../display/displayable.js";
import type { MimeBundle } from "../display/protocol.js";
import type { FigureOptions } from "./options.js";
import { composeSheet, writeSheet, type Picture } from "./sheet.js";
import { watchFigures } from "./space/turning.js";

export type { FieldOptions, FigureOptions } from "./options.js";

/** A plot with its legend and title. It shows itself as a cell's last value, and is drawn when first needed. */
export class Figure extends Displayable {
  readonly #summary: string;
  readonly #write: (place: "inline" | "file") => string;

  /** @internal */
  constructor(subject: string, options: FigureOptions, draw: (options: FigureOptions) => Picture) {
    super();
    const kept = { ...options };
    const sheet = lazy(() => composeSheet(draw(kept), kept));
    this.#summary = `Figure${kept.title ? ` "${kept.title}"` : ""}: ${subject}`.replace(/\s+/g, " ");
    this.#write = (place) => writeSheet(sheet(), this.#summary, kept, place);
  }

  /** The whole figure as one SVG document, in dark ink on white unless `style` says otherwise. */
  toSVG(): string {
    return this.#write("file");
  }

  /** In a browser: the figure as an element for your page. It shows the value under the pointer, and turns in 3-D. */
  toElement(): SVGSVGElement {
    if (typeof document !== "object") {
      throw new HohlraumError("unsupported", "figure.toElement() needs a page's document. Use toSVG() or display().");
    }
    watchFigures();
    return new DOMParser()
      .parseFromString(this.#write("inline"), "image/svg+xml")
      .querySelector("svg") as SVGSVGElement;
  }

  /** Writes the figure to an `.svg` file, making its folder if need be. In a browser it offers a download. */
  async save(path: string): Promise<void> {
    if (!/\.svg$/i.test(path)) {
      const remedy = 'End the name with ".svg". For a PDF or PNG, convert that file with rsvg-convert or Inkscape.';
      throw new HohlraumError("invalid-option", `A figure is saved as SVG, but the path is "${path}". ${remedy}`);
    }
    await saveText(path, `${this.toSVG()}\n`);
  }

  /** A summary in one line. */
  override toString(): string {
    return this.#summary;
  }

  /** @internal */
  protected override richForms(): Omit<MimeBundle, "text/plain"> {
    return { "image/svg+xml": this.toSVG(), "text/html": this.#write("inline") };
  }
}
