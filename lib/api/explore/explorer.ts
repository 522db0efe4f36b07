// Sliders beside a figure. In a reactive page they are the cell's own inputs. Anywhere else the output carries the
// model and the solver, and is a small reactive page by itself.
import { stillControl, type Slider } from "../../display/controls.js";
import { INSPECT, printOrShow } from "../../display/displayable.js";
import { explorerMarkup } from "../../display/explorer.js";
import { currentHost } from "../../display/host.js";
import { DISPLAY, type MimeBundle } from "../../display/protocol.js";
import type { Figure } from "../../plot/figure.js";
import type { Model } from "../model.js";
import { checkComplete } from "../settings.js";
import { solve } from "../solving.js";
import { geometryOf } from "../stages.js";
import { describeWarning, withPicture } from "../summaries.js";
import { explorationOf, turned, type Exploration } from "./options.js";
import { pack, unpack } from "./packing.js";

/** @internal */
export function explore(model: Model, options: unknown): Explorer {
  const exploration = explorationOf(model, options);
  // A range that the builder would refuse is refused now, and not in a reader's hands.
  for (const end of [0, 1]) {
    const extreme = turned(exploration, ({ range }) => range[end]);
    checkComplete(extreme, geometryOf(extreme));
  }
  return new Explorer(exploration);
}

/** @internal The other end of the journey: this runs in the output's own page. */
export const explorePacked = (text: string): Explorer => new Explorer(unpack(text));

/** Sliders beside a figure. It shows itself as a cell's last value, or through `display`. */
export class Explorer {
  readonly #exploration: Exploration;
  readonly #model: Model;
  /** Nothing need travel from a page that is reactive already. */
  readonly #packed: string | undefined;

  /** @internal */
  constructor(exploration: Exploration) {
    const page = currentHost()?.reactive;
    const valueOf = (slider: Slider): number => Number(page?.control(slider) ?? slider.setting);
    this.#exploration = exploration;
    this.#model = turned(exploration, valueOf);
    this.#packed = page ? undefined : pack(exploration);
  }

  toString(): string {
    return ["Sliders for", ...this.#stills().map((still) => `  ${still["text/plain"]}`)].join("\n");
  }

  /** @internal The first figure is made here, so that it shows where no script may run. */
  async [DISPLAY](): Promise<MimeBundle> {
    const result = await solve(this.#model, {});
    const { method, args } = this.#exploration.figure;
    const figure = (result.plot[method] as (...args: readonly unknown[]) => Figure)(...args);
    const text = [String(this), String(figure), ...result.warnings.map(describeWarning)].join("\n");
    return this.#bundle(text, withPicture("", result.warnings, figure)["text/html"]);
  }

  /** @internal Stock tslab cannot wait for a figure, so there the browser makes the first one too. */
  [INSPECT](): string {
    return printOrShow(String(this), () => this.#bundle(String(this)));
  }

  #stills(): ReturnType<typeof stillControl>[] {
    return this.#exploration.knobs.map(({ slider }) => stillControl(slider));
  }

  #bundle(text: string, figure = ""): MimeBundle {
    if (this.#packed === undefined) return { "text/plain": text, "text/html": figure };
    const sliders = this.#exploration.knobs.map(({ slider }) => slider);
    return { "text/plain": text, "text/html": explorerMarkup(sliders, figure, this.#packed) };
  }
}
