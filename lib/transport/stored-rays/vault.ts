// Batches in the memory of the kernel in march.as.ts, which reads them where they lie.
import { Kernel } from "../../compute/webassembly.js";
import { groupCount, type Batch } from "./batch.js";
import { binary } from "./march.wasm.js";

interface Functions {
  readonly FREE: WebAssembly.Global;
  march(groups: number, groupCount: number, steps: number, cells: number, stretch: number, results: number): void;
}

/** Where a batch lies. */
export interface Shelved {
  readonly pieces: number;
  readonly groupCount: number;
  readonly groups: number;
  readonly steps: number;
}

/** A kernel can address 4 GB. This leaves room for the cells of many bands. */
const FULL = 2 ** 30;

const aligned = (bytes: number): number => 64 * Math.ceil(bytes / 64);

export class Vault {
  readonly #kernel = new Kernel<Functions>(binary);
  /** The end of the batches. The cells of each band come after it, and then the results. */
  #end = this.#kernel.functions.FREE.value as number;
  #bands: readonly Float64Array[] = [];

  get isFull(): boolean {
    return this.#end > FULL;
  }

  keep(batch: Batch): Shelved {
    const [groups, steps] = [batch.groups, batch.steps].map((array) => {
      const address = this.#end;
      this.#end += aligned(array.byteLength);
      // Growing is slow, and pages that are never touched cost nothing.
      if (this.#end > this.#kernel.bytes.length) this.#kernel.reserve(Math.ceil(1.25 * this.#end));
      this.#kernel.write(address, array);
      return address;
    });
    return { pieces: batch.pieces, groupCount: groupCount(batch), groups, steps };
  }

  /** Takes the kernel's records of the cells in each band. */
  load(bands: readonly Float64Array[]): void {
    this.#bands = bands;
    this.#kernel.reserve(this.#addressOf(bands.length));
    bands.forEach((cells, band) => this.#kernel.write(this.#addressOf(band), cells));
  }

  /** What each piece emits and transmits. It lasts until the next call. */
  march({ pieces, groups, groupCount: count, steps }: Shelved, band: number, stretch: number): Float64Array {
    const results = this.#addressOf(this.#bands.length);
    this.#kernel.reserve(results + 16 * (pieces + 1));
    this.#kernel.functions.march(groups, count, steps, this.#addressOf(band), stretch, results);
    return this.#kernel.view(results, 2 * pieces);
  }

  #addressOf(band: number): number {
    return this.#end + band * aligned(this.#bands[0].byteLength);
  }
}
