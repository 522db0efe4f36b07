import type { HohlraumError } from "../../core/errors.js";
import { counted } from "../../core/words.js";
import { Displayable } from "../../display/displayable.js";
import { escapeMarkup } from "../../display/markup.js";
import type { MimeBundle } from "../../display/protocol.js";
import { bundleOf, type Table } from "../../display/table.js";
import { plotComparison } from "../../plot/comparison.js";
import type { Figure, FigureOptions } from "../../plot/figure.js";
import type { Result } from "../result.js";
import { describeMesh, withPicture } from "../summaries.js";
import { comparisonTable, type Findings } from "./rows.js";

/** One problem, solved by several methods on the same mesh. */
export class Comparison extends Displayable {
  /** The result of each method that answered, by its label. */
  readonly results: Readonly<Record<string, Result>>;
  /** Why each of the others refused, by its label. */
  readonly refusals: Readonly<Record<string, HohlraumError>>;
  /** The label of the method that the others are measured against. Undefined if all refused. */
  readonly reference: string | undefined;
  readonly #findings: Findings;

  /** @internal */
  constructor(findings: Findings) {
    super();
    const { runs, reference } = findings;
    this.results = Object.fromEntries(runs.flatMap(({ label, result }) => (result ? [[label, result]] : [])));
    this.refusals = Object.fromEntries(runs.flatMap(({ label, refusal }) => (refusal ? [[label, refusal]] : [])));
    this.reference = reference;
    this.#findings = findings;
  }

  /** A row for each method. A difference is a share of the largest magnitude that the quantity has in the reference. */
  table(): Table {
    return comparisonTable(this.#findings.runs);
  }

  /** The differences from the reference, above the times. Axes and marks in the options belong to the differences. */
  plot(options: FigureOptions = {}): Figure {
    const rows = this.#findings.runs.map(({ label, result, differences }) => ({
      label,
      seconds: result?.timing,
      differences: label === this.reference ? undefined : differences,
    }));
    return plotComparison(rows, options);
  }

  override toString(): string {
    return [this.#headline(), bundleOf(this.table())["text/plain"], ...this.#notes()].join("\n");
  }

  /** @internal */
  protected override richForms(): Omit<MimeBundle, "text/plain"> {
    const picture = withPicture(this.#headline(), [], this.plot())["text/html"] ?? "";
    const notes = this.#notes().map((note) => `<p>${escapeMarkup(note)}</p>`);
    return { "text/html": picture + bundleOf(this.table())["text/html"] + notes.join("") };
  }

  #headline(): string {
    const { mesh, runs, asked, reference } = this.#findings;
    const subject = `${counted(runs.length, "method")} on ${describeMesh(mesh)}`;
    if (reference === undefined) return `${subject}. None could solve the problem.`;
    const standIn = reference === asked ? "" : `, since "${asked}" refused`;
    return `${subject}. Differences are from "${reference}"${standIn}, as shares of its largest value.`;
  }

  #notes(): string[] {
    return Object.entries(this.refusals).map(([label, { message }]) => `"${label}" refused: ${message}`);
  }
}
