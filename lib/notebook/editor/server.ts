// The editor's requests. The token comes from the page's own address.
import type { Notebook } from "../format.js";
import type { Readied } from "../serve/routes.js";
import type { Revision } from "../serve/stored-notebook.js";

/** The file on the disk is no longer the one that the page has read. */
export class Conflict extends Error {}

export function addressOf(path: string, query: Record<string, string> = {}): string {
  const token = new URLSearchParams(location.search).get("token") ?? "";
  return `${location.origin}${path}?${new URLSearchParams({ token, ...query })}`;
}

async function ask(method: string, address: string, notebook?: Notebook): Promise<unknown> {
  const response = await fetch(address, { method, body: notebook && JSON.stringify(notebook) }).catch(() => {
    throw new Error("The server does not answer. Has `hohlraum serve` been stopped?");
  });
  if (response.ok) return response.json();
  throw new (response.status === 409 ? Conflict : Error)(await response.text());
}

export const load = (): Promise<Revision> => ask("GET", addressOf("/notebook")) as Promise<Revision>;

export const ready = (notebook: Notebook): Promise<Readied[]> =>
  ask("POST", addressOf("/cells"), notebook) as Promise<Readied[]>;

export const save = (notebook: Notebook, revision: string): Promise<{ revision: string }> =>
  ask("PUT", addressOf("/notebook", { revision }), notebook) as Promise<{ revision: string }>;

export const saveCopy = (notebook: Notebook): Promise<{ name: string }> =>
  ask("POST", addressOf("/copy"), notebook) as Promise<{ name: string }>;
