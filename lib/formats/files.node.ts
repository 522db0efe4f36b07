import { createReadStream } from "node:fs";
import { mkdir, open, readdir, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { HohlraumError } from "../core/errors.js";

export { basename, dirname, join } from "node:path";

const CHUNK_BYTES = 1 << 20;

/** Writes a text file atomically, making its folder if need be: a reader sees the old file or the whole new one. */
export async function saveText(path: string, text: string): Promise<void> {
  const { default: writeAtomically } = await import("write-file-atomic");
  await writing(path, () => writeAtomically(path, text));
}

/** The same for a text that may be too long for one string, which is all that write-file-atomic takes. */
export async function savePieces(path: string, pieces: AsyncIterable<string>): Promise<void> {
  await writing(path, async () => {
    const target = await realpath(path).catch(() => path);
    const old = await stat(target).catch(() => undefined);
    const draft = `${target}.${crypto.randomUUID().slice(0, 8)}.tmp`;
    const file = await open(draft, "wx", old?.mode);
    try {
      for await (const piece of pieces) await file.writeFile(piece);
      await file.sync();
      await file.close();
      await rename(draft, target);
    } finally {
      await file.close();
      await rm(draft, { force: true });
    }
  });
}

async function writing(path: string, write: () => Promise<void>): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await write();
  } catch (cause) {
    throw failure(`write "${path}"`, cause, "Choose a file that you may write.");
  }
}

/** The names in a folder, or `undefined` if the path is that of a file. */
export async function namesInFolder(path: string): Promise<string[] | undefined> {
  try {
    return (await stat(path)).isDirectory() ? await readdir(path) : undefined;
  } catch (cause) {
    throw failure(`read "${path}"`, cause, "Check the path.");
  }
}

/** A file's bytes, a chunk at a time. */
export async function* readBytes(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(path, { highWaterMark: CHUNK_BYTES }) as AsyncIterable<Uint8Array>;
  } catch (cause) {
    throw failure(`read "${path}"`, cause, "Check the path.");
  }
}

function failure(attempt: string, cause: unknown, remedy: string): HohlraumError {
  if (cause instanceof HohlraumError) return cause;
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new HohlraumError("file", `Cannot ${attempt} (${reason}). ${remedy}`, { cause });
}
