// What one run of a cell has shown, ready for the page.
import { keyOf, withSetting, type Control, type Setting } from "../../display/controls.js";
import { escapeMarkup } from "../../display/markup.js";
import type { Provenance } from "../../display/protocol.js";
import { isBlank } from "../cells/bundle.js";
import type { Bundle, Output, StreamName } from "../format.js";
import { renderOutput } from "../report/outputs.js";
import { renderProvenance } from "../report/provenance.js";
import type { LiveOutput } from "./messages.js";

/** The characters of printed text that are kept in a row. A loop that prints without end would fill the page. */
const MOST_PRINTED = 200_000;

type Entry = { live: LiveOutput | undefined } | Extract<Output, { output_type: "stream" }>;

export class Outputs {
  readonly #entries: Entry[] = [];
  readonly #keys: string[] = [];
  readonly #records: Provenance[] = [];
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  write(name: StreamName, text: string): void {
    const last = this.#entries.at(-1);
    if (!last || !("name" in last) || last.name !== name) {
      this.#add({ output_type: "stream", name, text });
      return;
    }
    last.text += text;
    if (last.text.length > 2 * MOST_PRINTED)
      last.text = `[Earlier text is left out.]\n${last.text.slice(-MOST_PRINTED)}`;
    this.#onChange();
  }

  /** Adds an output, and returns a function that replaces it. */
  show(bundle: Bundle): (replacement: Bundle) => void {
    const liveOf = (data: Bundle): LiveOutput | undefined =>
      isBlank(data) ? undefined : rendered({ output_type: "display_data", data, metadata: {} });
    const entry = { live: liveOf(bundle) };
    this.#add(entry);
    return (replacement) => {
      entry.live = liveOf(replacement);
      this.#onChange();
    };
  }

  /** Shows a control where the reader has set it, and gives that setting. */
  control(declared: Control, settings: ReadonlyMap<string, Setting>): Setting {
    const key = keyOf(declared, this.#keys);
    const control = withSetting(declared, settings.get(key));
    this.#keys.push(key);
    this.#add({ live: { key, control } });
    return control.setting;
  }

  offer(name: string, bytes: Uint8Array): void {
    this.#add({ live: { name, download: new Blob([bytes.slice()]) } });
  }

  record(provenance: Provenance): void {
    this.#records.push(provenance);
    this.#onChange();
  }

  all(): LiveOutput[] {
    const shown = this.#entries.flatMap((entry) => ("live" in entry ? (entry.live ?? []) : rendered(entry)));
    return this.#records.length > 0 ? [...shown, { html: renderProvenance(this.#records) }] : shown;
  }

  #add(entry: Entry): void {
    this.#entries.push(entry);
    this.#onChange();
  }
}

/** The script of prose.ts, if the page has it. */
declare const prose: typeof import("./prose.js") | undefined;

export function rendered(output: Output): LiveOutput {
  return { html: renderOutput(output, typeof prose === "object" ? prose.render : escapeMarkup) };
}
