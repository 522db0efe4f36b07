// Numbers and names, as files spell them.

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** NaN unless it is a decimal number. Fortran writes 1.0D+00, and a word processor has hyphens of its own. */
export function parseNumber(word: string): number {
  if (DECIMAL.test(word)) return Number(word);
  const plain = word.replace(/d/i, "e").replace(/[\u2010-\u2013\u2212]/g, "-");
  return DECIMAL.test(plain) ? Number(plain) : NaN;
}

const UTF8 = new TextDecoder();

/** UTF-8, or else the code page of western Windows. */
export function decodeText(bytes: Uint8Array): string {
  const text = UTF8.decode(bytes);
  return text.includes("\ufffd") ? new TextDecoder("windows-1252").decode(bytes) : text;
}

export type BinaryType = `${"int" | "uint"}${8 | 16 | 32 | 64}` | `float${32 | 64}`;

interface Layout {
  readonly size: number;
  readonly read: (view: DataView, at: number, isLittleEndian: boolean) => number;
}

export const BINARY_TYPES: Readonly<Record<BinaryType, Layout>> = {
  int8: { size: 1, read: (view, at) => view.getInt8(at) },
  uint8: { size: 1, read: (view, at) => view.getUint8(at) },
  int16: { size: 2, read: (view, at, little) => view.getInt16(at, little) },
  uint16: { size: 2, read: (view, at, little) => view.getUint16(at, little) },
  int32: { size: 4, read: (view, at, little) => view.getInt32(at, little) },
  uint32: { size: 4, read: (view, at, little) => view.getUint32(at, little) },
  int64: { size: 8, read: (view, at, little) => Number(view.getBigInt64(at, little)) },
  uint64: { size: 8, read: (view, at, little) => Number(view.getBigUint64(at, little)) },
  float32: { size: 4, read: (view, at, little) => view.getFloat32(at, little) },
  float64: { size: 8, read: (view, at, little) => view.getFloat64(at, little) },
};

export const isBinaryType = (name: string): name is BinaryType => Object.hasOwn(BINARY_TYPES, name);

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(parts.reduce((total, { length }) => total + length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}
