import type { Provenance } from "../display/protocol.js";
import { isBlank } from "./cells/bundle.js";
import type { Outcome, Sink } from "./cells/session.js";
import type { Bundle, Execution, Output, StreamName } from "./format.js";

/** Keeps the outputs of cells in the form that a notebook stores. */
export class Recorder implements Sink {
  #count = 0;
  #outputs: Output[] = [];
  readonly #provenance: Provenance[] = [];

  write(name: StreamName, text: string): void {
    this.#outputs.push({ output_type: "stream", name, text });
  }

  show(data: Bundle): (replacement: Bundle) => void {
    const output: Output = { output_type: "display_data", data, metadata: {} };
    this.#outputs.push(output);
    return (replacement) => void (output.data = replacement);
  }

  record(provenance: Provenance): void {
    this.#provenance.push(provenance);
  }

  /** Ends a cell. Later cells may still replace what it shows, so call {@link tidy} only after the last. */
  finish({ error, result }: Outcome): Execution {
    const outputs = this.#outputs;
    const count = ++this.#count;
    this.#outputs = [];
    if (result) outputs.push({ output_type: "execute_result", data: result, metadata: {}, execution_count: count });
    if (error) outputs.push({ output_type: "error", ...error });
    return { execution_count: count, outputs, provenance: this.#provenance.splice(0) };
  }
}

/** Drops blank displays, and joins neighbouring pieces of a stream. */
export function tidy(outputs: Output[]): Output[] {
  const kept: Output[] = [];
  for (const output of outputs) {
    const last = kept.at(-1);
    if (output.output_type === "display_data" && isBlank(output.data)) continue;
    if (output.output_type === "stream" && last?.output_type === "stream" && last.name === output.name) {
      last.text += output.text;
    } else kept.push({ ...output });
  }
  return kept;
}
