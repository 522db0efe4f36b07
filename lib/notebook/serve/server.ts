// `hohlraum serve`: one notebook, for one user, on loopback.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { HohlraumError } from "../../core/errors.js";
import { checkPageBytes } from "../folder.js";
import { objectionTo } from "./guard.js";
import { routesFor, type Route } from "./routes.js";
import { StoredNotebook } from "./stored-notebook.js";

const HEADERS = {
  "Cache-Control": "no-store",
  "X-Content-Type-Options": "nosniff",
  "X-Frame-Options": "DENY",
  // The address holds the token.
  "Referrer-Policy": "same-origin",
  // These three isolate the page, which lets its threads share memory.
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
  "Cross-Origin-Resource-Policy": "same-origin",
};

const STATUSES: Partial<Record<string, number>> = { "changed-on-disk": 409, "too-large": 413, file: 403 };

export async function serveNotebook(path: string, port = "0"): Promise<{ address: string; closed: Promise<unknown> }> {
  if (!/^\d+$/.test(port) || Number(port) > 65_535) {
    throw new HohlraumError("invalid-option", `--port must be a whole number from 0 to 65535, got "${port}".`);
  }
  const stored = new StoredNotebook(path);
  await stored.read();
  const [routes, token] = [routesFor(stored), randomBytes(24).toString("hex")];
  const server = createServer((request, response) => {
    answer(request, response, routes, token).catch((error: unknown) => {
      const status = error instanceof HohlraumError ? (STATUSES[error.code] ?? 400) : 500;
      send(response, status, "text/plain", error instanceof Error ? error.message : String(error));
    });
  });
  await once(server.listen(Number(port), "127.0.0.1"), "listening").catch((cause: unknown) => {
    const message = `Cannot listen on port ${port} (${(cause as Error).message}). Choose another, or leave out --port.`;
    throw new HohlraumError("invalid-option", message, { cause });
  });
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`;
  return { address, closed: once(server, "close") };
}

async function answer(
  request: IncomingMessage,
  response: ServerResponse,
  routes: Map<string, Route>,
  token: string,
): Promise<void> {
  const [path, ...query] = (request.url ?? "").split("?");
  const parameters = new URLSearchParams(query.join("?"));
  const objection = objectionTo(request, parameters, token);
  if (objection) {
    send(response, 403, "text/plain", objection);
    return;
  }
  const route = routes.get(`${request.method ?? ""} ${path}`);
  if (!route) {
    send(response, 404, "text/plain", "There is nothing at this address.");
    return;
  }

  const reply = await route(parameters, await bodyOf(request));
  if (reply === undefined) send(response, 204, "text/plain", "");
  else if (reply instanceof Uint8Array) send(response, 200, "application/octet-stream", reply);
  else if (typeof reply === "string") send(response, 200, "text/html", reply);
  else send(response, 200, "application/json", JSON.stringify(reply));
}

async function bodyOf(request: IncomingMessage): Promise<Uint8Array> {
  checkPageBytes(Number(request.headers["content-length"] ?? 0), "The notebook has");
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    checkPageBytes((length += chunk.length), "The notebook has at least");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function send(response: ServerResponse, status: number, type: string, body: string | Uint8Array): void {
  const encoding = typeof body === "string" ? "; charset=utf-8" : "";
  response.writeHead(status, { ...HEADERS, "Content-Type": type + encoding }).end(body);
}
