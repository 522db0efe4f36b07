import { HOST, type Host, type MimeBundle } from "./protocol.js";

interface TslabDisplay {
  html(markup: string): void;
  text(text: string): void;
}

interface Globals {
  [HOST]?: Host;
  __tslab__?: { require(name: "tslab"): { newDisplay(): TslabDisplay } };
}

/** The notebook that this code runs in, if any. */
export function currentHost(): Host | undefined {
  return (globalThis as Globals)[HOST] ?? stockTslab();
}

/** Stock tslab, as a host. It is reached through the running kernel, so the library never imports it. */
export function stockTslab(): Host | undefined {
  const { __tslab__: tslab, [HOST]: own } = globalThis as Globals;
  if (own || !tslab) return undefined;
  return {
    show(bundle) {
      const output = tslab.require("tslab").newDisplay();
      const replace = ({ "text/html": html, "text/plain": text }: MimeBundle): void =>
        html === undefined ? output.text(text) : output.html(html);
      replace(bundle);
      return replace;
    },
  };
}
