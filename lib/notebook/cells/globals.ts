import { Console } from "node:console";
import { StringDecoder } from "node:string_decoder";
import type { StreamName } from "../format.js";

/** Sets a property, and returns a function that puts back what was there. */
export function override(target: object, key: PropertyKey, value: unknown): () => void {
  const earlier = Object.getOwnPropertyDescriptor(target, key);
  Object.defineProperty(target, key, { value, configurable: true, writable: true });
  return () => {
    if (earlier) Object.defineProperty(target, key, earlier);
    else Reflect.deleteProperty(target, key);
  };
}

/** Sends all that the process prints to `write`. Returns the functions that undo it. */
export function captureOutput(write: (name: StreamName, text: string) => void): (() => void)[] {
  const capture = (name: StreamName): (() => void) => {
    // A character's bytes may be split between two writes.
    const decoder = new StringDecoder();
    return override(process[name], "write", (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      const text = typeof chunk === "string" ? chunk : decoder.write(Buffer.from(chunk));
      if (text) write(name, text);
      const done = rest.at(-1);
      if (typeof done === "function") process.nextTick(done);
      return true;
    });
  };
  // A notebook's outputs should not depend on whether it was run from a terminal.
  const plain = new Console({ stdout: process.stdout, stderr: process.stderr, colorMode: false, ignoreErrors: false });
  return [capture("stdout"), capture("stderr"), override(globalThis, "console", Object.assign(plain, { Console }))];
}
