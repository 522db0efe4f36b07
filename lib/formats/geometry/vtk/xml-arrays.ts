// The values of a <DataArray>, however it is stored.
import { LIMITS } from "../../../core/limits.js";
import { Cursor } from "../cursor.js";
import { BINARY_TYPES, decodeText, isBinaryType } from "../values.js";
import { base64Bytes, rawBytes, unpack, type Packing } from "./xml-bytes.js";
import { childrenOf, type Tag } from "./xml.js";

export class XmlArrays {
  readonly #cursor: Cursor;
  readonly #packing: Packing;
  readonly #compressor: string;
  /** The byte from which offsets count. */
  readonly #appended: { readonly start: number; readonly isRaw: boolean } | undefined;

  constructor(cursor: Cursor, root: Tag) {
    this.#cursor = cursor;
    const choice = (name: string, ...choices: string[]): string => {
      const value = root.attributes.get(name) ?? choices[0];
      return choices.includes(value)
        ? value
        : cursor.fail(`${name} is "${value}", and not ${choices.join(" or ")}.`, root.at);
    };
    cursor.isLittleEndian = choice("byte_order", "LittleEndian", "BigEndian") === "LittleEndian";
    this.#compressor = root.attributes.get("compressor") ?? "";
    const headerType = choice("header_type", "UInt32", "UInt64") === "UInt32" ? "uint32" : "uint64";
    this.#packing = { headerType, isCompressed: this.#compressor !== "" };
    const appended = childrenOf(root, "AppendedData").at(0);
    if (!appended?.texts.length) return;
    cursor.at = appended.texts[0];
    cursor.skipPast("_");
    this.#appended = { start: cursor.at, isRaw: appended.attributes.get("encoding") !== "base64" };
    cursor.isBinary = this.#appended.isRaw;
  }

  /** There must be `count` of them. */
  async numbers(array: Tag, count: number): Promise<ArrayLike<number>> {
    const values = isAscii(array) ? this.#words(array) : this.#decoded(array, await this.#bytes(array));
    return this.#counted(array, values, count);
  }

  /** Each ends with a zero. In ASCII their bytes are written as numbers. */
  async strings(array: Tag, count: number): Promise<string[]> {
    const bytes = isAscii(array) ? Uint8Array.from(this.#words(array)) : await this.#bytes(array);
    this.#cursor.within(LIMITS.listedValues, bytes.length, "value", array.at);
    return this.#counted(
      array,
      decodeText(bytes)
        .split("\0")
        .slice(0, -1)
        .map((text) => text.trim()),
      count,
    );
  }

  #counted<Values extends ArrayLike<unknown>>(array: Tag, values: Values, count: number): Values {
    if (values.length === count) return values;
    return this.#cursor.fail(`${describe(array)} has ${values.length} values, but should have ${count}.`, array.at);
  }

  #words(array: Tag): number[] {
    const whole = this.#cursor;
    const values: number[] = [];
    for (const start of array.texts) {
      const cursor = new Cursor(whole.bytes.subarray(0, whole.bytes.indexOf("<".charCodeAt(0), start)), whole.label);
      cursor.at = start;
      while (!cursor.isAtEnd()) cursor.within(LIMITS.listedValues, values.push(cursor.number("a number")), "value");
    }
    return values;
  }

  #decoded(array: Tag, bytes: Uint8Array): Float64Array {
    const type = array.attributes.get("type")?.toLowerCase() ?? "";
    if (!isBinaryType(type))
      return this.#cursor.fail(`${describe(array)} has the type "${type}", which is no kind of number.`, array.at);
    const { size, read } = BINARY_TYPES[type];
    if (bytes.length % size !== 0)
      this.#cursor.fail(`${describe(array)} has ${bytes.length} bytes, for values of ${size} each.`, array.at);
    this.#cursor.within(LIMITS.listedValues, bytes.length / size, "value", array.at);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return new Float64Array(bytes.length / size).map((_, i) => read(view, i * size, this.#cursor.isLittleEndian));
  }

  #bytes(array: Tag): Promise<Uint8Array> {
    const cursor: Cursor = this.#cursor;
    if (this.#packing.isCompressed && this.#compressor !== "vtkZLibDataCompressor") {
      cursor.fail(
        `the data are packed by ${this.#compressor}, which is not read. Save them with zlib, or uncompressed.`,
        array.at,
        "unsupported",
      );
    }
    const format = array.attributes.get("format");
    if (format === "binary" && array.texts.length > 0) {
      // Information about the array may come before its data, or after.
      const holdsData = (start: number): boolean => (
        (cursor.at = start),
        !cursor.isAtEnd() && cursor.bytes[cursor.at] !== "<".charCodeAt(0)
      );
      cursor.last = cursor.at = array.texts.find(holdsData) ?? array.texts[0];
      return unpack(cursor, base64Bytes(cursor), this.#packing);
    }
    const offset = array.attributes.get("offset")?.trim() ?? "";
    if (format !== "appended" || !this.#appended || !/^\d+$/.test(offset))
      cursor.fail(`${describe(array)} has no data.`, array.at);
    cursor.last = cursor.at = this.#appended.start + Number(offset);
    if (cursor.at > cursor.bytes.length) cursor.cutOff(describe(array));
    return unpack(cursor, (this.#appended.isRaw ? rawBytes : base64Bytes)(cursor), this.#packing);
  }
}

const isAscii = (array: Tag): boolean => (array.attributes.get("format") ?? "ascii") === "ascii";

const describe = (array: Tag): string => `the array "${array.attributes.get("Name") ?? ""}"`;
