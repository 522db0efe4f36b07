// How the segments of some rays are stored: 8 bytes for each, in the order in which the kernel reads them.

/** The kernel's record of a cell. */
export const CELL_BYTES = 16;
/** A piece's place in its batch must fit in 16 bits. */
export const MOST_PIECES = 65_535;

const LANES = 4;
const GROUP_WORDS = 1 + LANES;

/** Pieces of like length go in groups of four, and the shorter ones are padded with empty segments. */
export interface Batch {
  readonly pieces: number;
  /** For each group: its number of steps, and the place of each of its pieces. One that is lacking has the place after the last. */
  readonly groups: Uint32Array;
  /** For each step of each group: where its four cells' records lie, and then its four lengths in single precision. */
  readonly steps: Uint32Array;
}

export const groupCount = ({ groups }: Batch): number => groups.length / GROUP_WORDS;

export class BatchWriter {
  /** In the batch in hand. */
  segments = 0;
  #cells = new Uint32Array(1024);
  #lengths = new Float32Array(1024);
  #ends: number[] = [];
  #room = new Uint32Array(0);

  get pieces(): number {
    return this.#ends.length;
  }

  add(cell: number, length: number): void {
    if (length === 0) return;
    if (this.segments === this.#cells.length) this.#grow();
    this.#cells[this.segments] = CELL_BYTES * cell;
    this.#lengths[this.segments++] = length;
  }

  endPiece(): void {
    this.#ends.push(this.segments);
  }

  /** The batch lasts until the next is finished. */
  finish(): Batch {
    const { pieces } = this;
    // A key is a length and a place, so sorting the keys sorts the places.
    const keys = new Float64Array(pieces);
    for (let piece = 0; piece < pieces; piece++) keys[piece] = (MOST_PIECES + 1) * this.#countOf(piece) + piece;
    keys.sort().reverse();
    const groups = new Uint32Array(GROUP_WORDS * Math.ceil(pieces / LANES)).fill(pieces);
    let stepCount = 0;
    for (let rank = 0; rank < pieces; rank++) {
      const group = GROUP_WORDS * Math.floor(rank / LANES);
      const piece = (groups[group + 1 + (rank % LANES)] = keys[rank] % (MOST_PIECES + 1));
      if (rank % LANES === 0) stepCount += groups[group] = this.#countOf(piece);
    }
    const steps = this.#interleave(groups, stepCount);
    this.segments = 0;
    this.#ends = [];
    return { pieces, groups, steps };
  }

  #countOf(piece: number): number {
    return this.#ends[piece] - (piece === 0 ? 0 : this.#ends[piece - 1]);
  }

  #interleave(groups: Uint32Array, stepCount: number): Uint32Array {
    if (this.#room.length < 2 * LANES * stepCount) this.#room = new Uint32Array(3 * LANES * stepCount);
    const steps = this.#room.subarray(0, 2 * LANES * stepCount).fill(0);
    const [cells, lengths] = [this.#cells, new Uint32Array(this.#lengths.buffer)];
    for (let group = 0, first = 0; group < groups.length; first += 2 * LANES * groups[group], group += GROUP_WORDS) {
      for (let lane = 0; lane < LANES && groups[group + 1 + lane] < this.pieces; lane++) {
        const piece = groups[group + 1 + lane];
        const end = this.#ends[piece];
        for (let segment = end - this.#countOf(piece), at = first + lane; segment < end; segment++, at += 2 * LANES) {
          steps[at] = cells[segment];
          steps[at + LANES] = lengths[segment];
        }
      }
    }
    return steps;
  }

  #grow(): void {
    const [cells, lengths] = [new Uint32Array(2 * this.segments), new Float32Array(2 * this.segments)];
    cells.set(this.#cells);
    lengths.set(this.#lengths);
    [this.#cells, this.#lengths] = [cells, lengths];
  }
}
