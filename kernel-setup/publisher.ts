import { pageScript } from "#scripts";
import { ownScript } from "../lib/display/markup.js";
import type { Bundle, StreamName } from "../lib/notebook/format.js";
import type { CellOutput } from "./messages.js";
import type { Request, Wire } from "./wire.js";

/** Milliseconds for which printed text is gathered. Jupyter's server drops output beyond 1,000 messages a second. */
const GATHERING_TIME = 50;

/** Publishes outputs under the cell that ran last, as Python's kernel does with those that come late. */
export class Publisher {
  readonly #wire: Wire;
  #request?: Request;
  #gathered?: { name: StreamName; text: string };
  #timer?: NodeJS.Timeout;

  constructor(wire: Wire) {
    this.#wire = wire;
  }

  begin(request: Request): void {
    this.flush();
    this.#request = request;
  }

  add(output: CellOutput): void {
    if (output.kind !== "stream") {
      this.publish(output.kind, { data: output.data, metadata: {}, transient: { display_id: output.id } });
    } else if (this.#gathered?.name === output.name) {
      this.#gathered.text += output.text;
    } else {
      this.flush();
      this.#gathered = { name: output.name, text: output.text };
      this.#timer = setTimeout(() => this.flush(), GATHERING_TIME);
    }
  }

  publish(type: string, content: object): void {
    this.flush();
    if (this.#request && !this.#request.content.silent) this.#wire.publish(this.#request, type, withPointer(content));
  }

  flush(): void {
    const gathered = this.#gathered;
    this.#gathered = undefined;
    clearTimeout(this.#timer);
    if (gathered) this.publish("stream", gathered);
  }
}

/** Each figure brings the small script that shows values under the pointer or turns it, since any other output may be cleared. */
function withPointer(content: { data?: Bundle }): object {
  const html = content.data?.["text/html"];
  if (typeof html !== "string" || !/ data-(readout|scene)=/.test(html)) return content;
  const script = pageScript(html.includes(" data-scene=") ? "turning" : "pointer");
  return { ...content, data: { ...content.data, "text/html": html + ownScript(script) } };
}
