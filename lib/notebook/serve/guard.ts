// Who may ask the server. Other users of this machine can reach loopback, and so can any web page in the browser.
import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";

const digestOf = (text: string): Buffer => createHash("sha256").update(text).digest();

/** Why a request is refused, if it is. */
export function objectionTo(
  { headers, socket }: IncomingMessage,
  query: URLSearchParams,
  token: string,
): string | undefined {
  // A page from elsewhere can make its own name lead to loopback, but cannot change the name that the browser sends.
  const hosts = ["127.0.0.1", "localhost"].map((name) => new URL(`http://${name}:${socket.localPort ?? ""}`).host);
  const host = headers.host?.toLowerCase() ?? "";
  if (!hosts.includes(host)) return `This server answers only as ${hosts.join(" or ")}.`;
  if (headers.origin !== undefined && headers.origin !== `http://${host}`)
    return "This server answers only its own page.";
  if (timingSafeEqual(digestOf(query.get("token") ?? ""), digestOf(token))) return undefined;
  return "The token is missing or wrong. Open the whole address that `hohlraum serve` printed.";
}
