// The cells that tracks cross, and the length in each, in a plane and in space alike.

export interface Segments {
  /** For each segment of each track in turn: its cell, then the bits of its length as a single-precision number. */
  readonly segments: Int32Array;
  /** The most segments that one track has. */
  readonly longest: number;
}

/** Holds the segments of the tracks that have been kept, and behind them those of the track in hand. */
export class SegmentBuffer {
  #cells = new Int32Array(8192);
  #lengths = new Float32Array(this.#cells.buffer);
  /** The words at which the track in hand begins and ends. */
  #start = 0;
  #end = 0;
  #longest = 0;

  /** How many segments the kept tracks have. */
  get kept(): number {
    return this.#start >> 1;
  }

  /** How many the track in hand has so far. */
  get inHand(): number {
    return (this.#end - this.#start) >> 1;
  }

  /** Begins a track, in place of any that was not kept. */
  begin(): void {
    this.#end = this.#start;
  }

  add(cell: number, length: number): void {
    if (this.#end === this.#cells.length) this.#grow();
    this.#cells[this.#end] = cell;
    this.#lengths[this.#end + 1] = length;
    this.#end += 2;
  }

  eachInHand(visit: (cell: number, length: number) => void): void {
    for (let at = this.#start; at < this.#end; at += 2) visit(this.#cells[at], this.#lengths[at + 1]);
  }

  keep(): void {
    this.#longest = Math.max(this.#longest, this.inHand);
    this.#start = this.#end;
  }

  /** Hands over what was kept, and starts afresh. */
  finish(): Segments {
    const kept = { segments: this.#cells.slice(0, this.#start), longest: this.#longest };
    this.#start = this.#end = this.#longest = 0;
    return kept;
  }

  #grow(): void {
    this.#cells = doubled(this.#cells);
    this.#lengths = new Float32Array(this.#cells.buffer);
  }
}

export function doubled(words: Int32Array): Int32Array<ArrayBuffer> {
  const longer = new Int32Array(2 * words.length);
  longer.set(words);
  return longer;
}
