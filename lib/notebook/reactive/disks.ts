// How an engine reaches the notebook's folder.
import { fromBase64 } from "../../core/base64.js";
import { HohlraumError } from "../../core/errors.js";
import type { Disk, FolderAccess } from "./messages.js";

/** With what to do about a file that it does not have. */
export function diskOf(access: FolderAccess): [Disk, string] {
  if ("address" in access) return [servedDisk(access.address), "Check the path."];
  const { carried } = access;
  const disk: Disk = (question, path) =>
    Object.hasOwn(carried, `${question} ${path}`) ? fromBase64(carried[`${question} ${path}`]) : undefined;
  return [disk, "This page carries only some files. Export it again, and name this one with --include."];
}

/** A worker may wait for a request, which is what `readFileSync` needs. */
function servedDisk(address: string): Disk {
  return (question, path) => {
    const request = new XMLHttpRequest();
    request.open("GET", `${address}&${new URLSearchParams({ question, path })}`, false);
    request.responseType = "arraybuffer";
    try {
      request.send();
    } catch (cause) {
      const remedy = "Start `hohlraum serve` again, and open the address that it prints.";
      throw new HohlraumError("file", `Cannot read "${path}": the server does not answer. ${remedy}`, { cause });
    }
    if (request.status === 204) return undefined;
    const bytes = new Uint8Array(request.response as ArrayBuffer);
    if (request.status === 200) return bytes;
    throw new HohlraumError("file", new TextDecoder().decode(bytes));
  };
}
