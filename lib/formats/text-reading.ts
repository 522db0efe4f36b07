// Reads text in the encodings and with the line ends that editors and spreadsheets save.
import { readBytes } from "#files";

/** A file's lines, without their ends. Only a chunk of the file is held at a time. */
export async function* readLines(path: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let unfinished = "";
  for await (const bytes of readBytes(path)) {
    decoder ??= new TextDecoder(encodingOf(bytes));
    // A CR at the end of a chunk may be the first half of a CRLF.
    const lines = (unfinished + decoder.decode(bytes, { stream: true })).split(/\r*\n|\r(?!\r*$)/);
    unfinished = lines.pop() ?? "";
    yield* lines;
  }
  if (unfinished) yield unfinished.replace(/\r+$/, "");
}

export async function readText(path: string): Promise<string> {
  const lines: string[] = [];
  for await (const line of readLines(path)) lines.push(line);
  return lines.join("\n");
}

/** Judged by the start of a file. Without a byte-order mark, UTF-16 shows by the zero byte in each ASCII character. */
export function encodingOf(start: Uint8Array): string {
  if (start[0] === 0xff && start[1] === 0xfe) return "utf-16le";
  if (start[0] === 0xfe && start[1] === 0xff) return "utf-16be";
  if (start[0] === 0 || start[1] === 0) return start[0] === 0 ? "utf-16be" : "utf-16le";
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(start, { stream: true });
    return "utf-8";
  } catch {
    return "windows-1252";
  }
}
