import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { HohlraumError } from "../core/errors.js";

/** Writes a text file atomically, making its folder if need be: a reader sees the old file or the whole new one. */
export async function saveText(path: string, text: string): Promise<void> {
  const { default: writeAtomically } = await import("write-file-atomic");
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeAtomically(path, text);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new HohlraumError("file", `Cannot write "${path}" (${reason}). Choose a file that you may write.`, { cause });
  }
}
