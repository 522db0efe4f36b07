// The bytes of a binary array in VTK's XML formats: raw or in base64, behind a header, and perhaps in zlib blocks.
import { LIMITS } from "../../../core/limits.js";
import { formatBytes } from "../../../core/words.js";
import { isSpace, type Cursor } from "../cursor.js";
import { BINARY_TYPES, joinBytes } from "../values.js";

/** Gives the next so many bytes. */
export type Take = (count: number) => Uint8Array;

export interface Packing {
  readonly headerType: "uint32" | "uint64";
  readonly isCompressed: boolean;
}

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const SEXTETS = Int8Array.from({ length: 256 }, (_, byte) => ALPHABET.indexOf(String.fromCharCode(byte)));
const PADDING = "=".charCodeAt(0);

export function rawBytes(cursor: Cursor): Take {
  return (count) => {
    cursor.skip(count, `the rest of an array of ${count} bytes`);
    return cursor.bytes.subarray(cursor.last, cursor.at);
  };
}

/** Some writers encode the header apart from the data, so padding may come in the middle, which `atob` refuses. */
export function base64Bytes(cursor: Cursor): Take {
  let [pending, bits] = [0, 0];
  return (count) => {
    if (count > cursor.bytes.length - cursor.at) cursor.cutOff(`the rest of an array of ${count} bytes`);
    const bytes = new Uint8Array(count);
    for (let filled = 0; filled < count;) {
      if (cursor.at >= cursor.bytes.length) cursor.cutOff("the rest of an array");
      const letter = cursor.bytes[cursor.at++];
      if (letter === PADDING) bits = 0;
      else if (SEXTETS[letter] >= 0) {
        pending = (pending << 6) | SEXTETS[letter];
        bits += 6;
        if (bits >= 8) bytes[filled++] = pending >> (bits -= 8);
      } else if (!isSpace(letter)) {
        cursor.fail(
          `an array of ${count} bytes ends after ${filled}, at ${JSON.stringify(String.fromCharCode(letter))}.`,
          cursor.at - 1,
        );
      }
    }
    return bytes;
  };
}

export async function unpack(cursor: Cursor, take: Take, { headerType, isCompressed }: Packing): Promise<Uint8Array> {
  const { at } = cursor;
  const { size, read } = BINARY_TYPES[headerType];
  const header = (): number => read(new DataView(take(size).slice().buffer), 0, cursor.isLittleEndian);
  if (!isCompressed) return take(header());

  const [blocks, blockSize, lastSize] = [cursor.count("compressed blocks", header()), header(), header()];
  const sizeOf = (block: number): number => (block === blocks - 1 && lastSize > 0 ? lastSize : blockSize);
  const total = blocks === 0 ? 0 : (blocks - 1) * blockSize + sizeOf(blocks - 1);
  if (total > LIMITS.geometryBytes) {
    const fault = `an array is said to unpack to ${formatBytes(total)}, and the limit is ${formatBytes(LIMITS.geometryBytes)}.`;
    cursor.fail(`${fault} Export a coarser mesh.`, at, "too-large");
  }
  const packedSizes: number[] = [];
  while (packedSizes.length < blocks) packedSizes.push(header());
  const parts: Uint8Array[] = [];
  for (const [block, packedSize] of packedSizes.entries()) {
    const part = await inflate(take(packedSize), sizeOf(block));
    parts.push(
      part ??
        cursor.fail(`block ${block + 1} of an array does not unpack to the ${sizeOf(block)} bytes that it should.`, at),
    );
  }
  return joinBytes(parts);
}

/** Nothing, if it is damaged or of another size. It stops as soon as it has too much. */
async function inflate(packed: Uint8Array, size: number): Promise<Uint8Array | undefined> {
  const reader = new Blob([packed.slice()])
    .stream()
    .pipeThrough<Uint8Array>(new DecompressionStream("deflate"))
    .getReader();
  const parts: Uint8Array[] = [];
  try {
    for (let length = 0; length <= size;) {
      const { done, value } = await reader.read();
      if (done) return length === size ? joinBytes(parts) : undefined;
      parts.push(value);
      length += value.length;
    }
    await reader.cancel();
  } catch {
    // The caller knows the place of the damage.
  }
  return undefined;
}
