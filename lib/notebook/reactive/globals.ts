// The globals through which a cell shows things and fetches data. Each acts for the run that is current.
import { format, inspect } from "#inspect";
import { HohlraumError } from "../../core/errors.js";
import { tableOf } from "../../display/table.js";
import { HOST } from "../../display/protocol.js";
import { isInterruption } from "../cells/context.js";
import type { StreamName } from "../format.js";
import type { Files } from "./files.js";
import { META } from "./modules.js";
import { Run } from "./run.js";

const display = (value: unknown): void => Run.current?.display(value);

const printer =
  (name: StreamName) =>
  (...values: unknown[]): void =>
    Run.current?.outputs.write(name, `${format(...values)}\n`);

export function installGlobals(files: Files): void {
  Object.defineProperty(globalThis, HOST, { get: () => Run.current?.host });
  const [log, error] = [printer("stdout"), printer("stderr")];
  const dir = (value: unknown): void => log("%s", inspect(value));
  Object.assign(globalThis, {
    display,
    console: Object.assign(Object.create(console) as Console, {
      log,
      info: log,
      debug: log,
      warn: error,
      error,
      dir,
      table,
    }),
    fetch: (address: string | URL) => new Promise((resolve) => resolve(fetchFile(files, address))),
  });
}

/** An error that no cell awaits. */
export function reportStray(error: unknown): void {
  if (!isInterruption(error)) printer("stderr")("Uncaught", error instanceof Error ? String(error) : error);
}

function table(data: unknown): void {
  if (typeof data !== "object" || data === null) {
    printer("stdout")(data);
    return;
  }
  const rows = Object.entries(data).map(([index, row]: [string, unknown]): Record<string, unknown> => ({
    "(index)": index,
    ...(typeof row === "object" ? row : { Values: row }),
  }));
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  display(tableOf(Object.fromEntries(names.map((name) => [name, rows.map((row) => (row[name] ?? "") as string)]))));
}

/** This is how Arquero's `loadCSV` reads in a browser. */
function fetchFile(files: Files, address: string | URL): Response {
  const url = new URL(address, META.url);
  if (url.protocol === "file:") return new Response(files.read(decodeURIComponent(url.pathname)).slice());
  const remedy = "Save the data beside the notebook, and read it from there.";
  throw new HohlraumError("unsupported", `A page works offline, and cannot fetch "${url.href}". ${remedy}`);
}
