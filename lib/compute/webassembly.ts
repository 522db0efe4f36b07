/** A WebAssembly kernel and its memory. The kernel allocates nothing: its caller lays the memory out. */
export class Kernel<Functions> {
  readonly functions: Functions;
  readonly #memory: WebAssembly.Memory;
  /** Views of the memory. They are replaced when it grows. */
  doubles = new Float64Array(0);
  bytes = new Uint8Array(0);

  /** Compiles synchronously, since a notebook kernel cannot load a library that has a top-level `await`. */
  constructor(base64: string) {
    const binary = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary));
    this.functions = exports as Functions;
    this.#memory = exports.memory as WebAssembly.Memory;
  }

  /** Makes the memory at least this many bytes long. What it holds is kept. */
  reserve(bytes: number): void {
    if (bytes <= this.bytes.length) return;
    const PAGE = 65_536;
    this.#memory.grow(Math.ceil((bytes - this.#memory.buffer.byteLength) / PAGE));
    this.doubles = new Float64Array(this.#memory.buffer);
    this.bytes = new Uint8Array(this.#memory.buffer);
  }

  /** Copies an array to a byte offset. */
  write(offset: number, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
    this.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), offset);
  }
}
