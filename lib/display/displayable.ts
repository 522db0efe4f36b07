import { stockTslab } from "./host.js";
import { DISPLAY, type MimeBundle } from "./protocol.js";

/** The method by which Node prints a value, in a terminal and under stock tslab. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

/** Stock tslab only prints a cell's last value. So printing it there shows the picture, and leaves no text. */
export function printOrShow(text: string, bundle: () => MimeBundle): string {
  const tslab = stockTslab();
  tslab?.show(bundle());
  return tslab ? "" : text;
}

/** A value that shows itself in a notebook, and prints a short summary in a terminal. */
export abstract class Displayable {
  /** A short summary in plain text. */
  abstract toString(): string;

  /** @internal The forms that a notebook can show, beside the text. */
  protected richForms(): Omit<MimeBundle, "text/plain"> {
    return {};
  }

  /** @internal */
  [DISPLAY](): MimeBundle {
    return { "text/plain": this.toString(), ...this.richForms() };
  }

  /** @internal */
  [INSPECT](): string {
    return printOrShow(this.toString(), () => this[DISPLAY]());
  }
}
