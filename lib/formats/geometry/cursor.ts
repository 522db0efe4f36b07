// Walks through the bytes of a file, which may mix words with binary numbers, and names the place of any fault.
import { HohlraumError, type ErrorCode } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { counted } from "../../core/words.js";
import { BINARY_TYPES, decodeText, parseNumber, type BinaryType } from "./values.js";

const [LINE_FEED, RETURN, ZERO] = [10, 13, 48];
const [LONGEST_WORD, LONGEST_LINE] = [4096, 1 << 20];

/** 26 is the mark with which DOS ends a file. */
export const isSpace = (byte: number): boolean => byte === 32 || (byte >= 9 && byte <= 13) || byte === 26;

export class Cursor {
  /** The next byte to read, and the first of what was last read. */
  at = 0;
  last = 0;
  /** Where the data are binary, a place is a byte and not a line. */
  isBinary = false;
  isLittleEndian = true;
  readonly bytes: Uint8Array;
  /** The file, as messages call it. */
  readonly label: string;
  readonly #view: DataView;

  constructor(bytes: Uint8Array, label: string) {
    this.bytes = bytes;
    this.label = label;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  placeOf(at: number): string {
    if (this.isBinary) return `${this.label}, byte ${at}`;
    let line = 1;
    for (let i = 0, isAfterReturn = false; i < Math.min(at, this.bytes.length - 1); i++) {
      const byte = this.bytes[i];
      if (byte === RETURN || (byte === LINE_FEED && !isAfterReturn)) line++;
      isAfterReturn = byte === RETURN;
    }
    return `${this.label}, line ${line}`;
  }

  fail(fault: string, at = this.last, code: ErrorCode = "file"): never {
    const remedy = code === "file" ? " Mend the file, or export it again." : "";
    throw new HohlraumError(code, `${this.placeOf(at)}: ${fault}${remedy}`);
  }

  cutOff(missing: string): never {
    return this.fail(`the file ends where ${missing} should be, so it may have been cut off.`, this.bytes.length);
  }

  unexpected(wanted: string, found: string): never {
    if (found === "" && this.isAtEnd()) this.cutOff(wanted);
    const shown = found === "" ? "the end of the line" : JSON.stringify(found.slice(0, 40));
    return this.fail(`expected ${wanted}, but found ${shown}.`);
  }

  /** Skips white space. */
  isAtEnd(): boolean {
    while (isSpace(this.bytes[this.at])) this.at++;
    return this.at >= this.bytes.length;
  }

  /** The next word, on any line; or "" at the end. */
  word(): string {
    this.isAtEnd();
    this.last = this.at;
    const end = Math.min(this.bytes.length, this.at + LONGEST_WORD);
    let word = "";
    while (this.at < end && !isSpace(this.bytes[this.at])) word += String.fromCharCode(this.bytes[this.at++]);
    if (word.length === LONGEST_WORD) this.fail(`a word runs on for more than ${LONGEST_WORD} bytes.`);
    return /[\x80-\xff]/.test(word) ? decodeText(this.bytes.subarray(this.last, this.at)) : word;
  }

  /** The next word in lower case, which is left to be read. */
  peek(): string {
    const { at } = this;
    this.isAtEnd();
    const start = this.bytes.subarray(this.at, this.at + 32);
    this.at = at;
    return String.fromCharCode(...start)
      .split(/\s/)[0]
      .toLowerCase();
  }

  expect(keyword: string): void {
    const word = this.word();
    if (word !== keyword && word.toLowerCase() !== keyword.toLowerCase()) this.unexpected(`"${keyword}"`, word);
  }

  /** The rest of the line, trimmed. Only its own end is skipped, since binary data may follow. */
  line(): string {
    const { bytes } = this;
    this.last = this.at;
    while (this.at < bytes.length && bytes[this.at] !== LINE_FEED && bytes[this.at] !== RETURN) this.at++;
    if (this.at - this.last > LONGEST_LINE) this.fail(`a line runs on for more than ${LONGEST_LINE} bytes.`);
    const text = decodeText(bytes.subarray(this.last, this.at));
    if (bytes[this.at] === RETURN) this.at++;
    if (bytes[this.at] === LINE_FEED) this.at++;
    return text.trim();
  }

  numberIn(word: string | undefined, what: string): number {
    const value = parseNumber(word ?? "");
    return Number.isFinite(value) ? value : this.unexpected(what, word ?? "");
  }

  integerIn(word: string | undefined, what: string): number {
    const value = parseNumber(word ?? "");
    return Number.isSafeInteger(value) ? value : this.unexpected(what, word ?? "");
  }

  number(what: string): number {
    return this.numberIn(this.word(), what);
  }

  integer(what: string): number {
    this.isAtEnd();
    // Most of a mesh is plain digits, which need no string.
    let [end, value] = [this.at, 0];
    for (; this.bytes[end] >= ZERO && this.bytes[end] <= ZERO + 9; end++) value = 10 * value + this.bytes[end] - ZERO;
    if (end === this.at || end - this.at > 15 || !isSpace(this.bytes[end])) return this.integerIn(this.word(), what);
    this.last = this.at;
    this.at = end;
    return value;
  }

  /** A number of things to come. Each takes a byte at least, so the rest of the file bounds it. */
  count(things: string, count = this.integer(`the number of ${things}`)): number {
    const left = Math.max(0, this.bytes.length - this.at);
    if (count < 0) this.fail(`the number of ${things} is ${count}.`);
    if (count <= left) return this.within(LIMITS.listedValues, count, "value");
    return this.fail(
      `${count} ${things} are announced, but only ${left} bytes follow, so the file may have been cut off.`,
    );
  }

  within(limit: number, count: number, noun: string, at = this.last): number {
    if (count <= limit) return count;
    return this.fail(`this is beyond the limit of ${counted(limit, noun)}. Export a coarser mesh.`, at, "too-large");
  }

  binary(type: BinaryType, what: string): number {
    const { size, read } = BINARY_TYPES[type];
    this.skip(size, what);
    return read(this.#view, this.last, this.isLittleEndian);
  }

  skip(bytes: number, what: string): void {
    if (this.at + bytes > this.bytes.length) this.cutOff(what);
    this.last = this.at;
    this.at += bytes;
  }

  /** Moves to just after the next occurrence of some ASCII text. */
  skipPast(text: string): void {
    const wanted = new TextEncoder().encode(text);
    const isAt = (start: number): boolean => wanted.every((byte, i) => this.bytes[start + i] === byte);
    let start = this.bytes.indexOf(wanted[0], this.at);
    while (start >= 0 && !isAt(start)) start = this.bytes.indexOf(wanted[0], start + 1);
    if (start < 0) this.cutOff(`"${text}"`);
    this.last = start;
    this.at = start + wanted.length;
  }
}
