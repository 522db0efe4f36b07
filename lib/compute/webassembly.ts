import { fromBase64 } from "../core/base64.js";

/** Instances of one module share its code, and what the engine has optimised of it. */
const modules = new Map<string, WebAssembly.Module>();

/** A WebAssembly kernel and its memory. The kernel allocates nothing: its caller lays the memory out. */
export class Kernel<Functions> {
  readonly functions: Functions;
  readonly #memory: WebAssembly.Memory;
  /** A view of the memory. It is replaced when that grows. */
  bytes: Uint8Array = new Uint8Array(0);

  /** Compiles synchronously, since a notebook kernel cannot load a library that has a top-level `await`. */
  constructor(base64: string) {
    const module = modules.get(base64) ?? new WebAssembly.Module(fromBase64(base64));
    modules.set(base64, module);
    const { exports } = new WebAssembly.Instance(module);
    this.functions = exports as Functions;
    this.#memory = exports.memory as WebAssembly.Memory;
  }

  /** Makes the memory at least this many bytes long. What it holds is kept. */
  reserve(bytes: number): void {
    if (bytes <= this.bytes.length) return;
    const PAGE = 65_536;
    this.#memory.grow(Math.ceil((bytes - this.#memory.buffer.byteLength) / PAGE));
    this.bytes = new Uint8Array(this.#memory.buffer);
  }

  /** Numbers at a byte offset, without a copy. The view lasts until the memory grows. */
  view(offset: number, length: number): Float64Array {
    return new Float64Array(this.#memory.buffer, offset, length);
  }

  /** Fills an array from a byte offset. */
  read(offset: number, target: Float64Array): void {
    target.set(this.view(offset, target.length));
  }

  /** Copies an array to a byte offset. */
  write(offset: number, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
    this.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), offset);
  }
}
