/** The numbers from 0 to count − 1, in groups that can be joined. Each group goes by its lowest member. */
export class DisjointSets {
  readonly #parent: Int32Array;

  constructor(count: number) {
    this.#parent = new Int32Array(count);
    for (let i = 0; i < count; i++) this.#parent[i] = i;
  }

  groupOf(member: number): number {
    const parent = this.#parent;
    while (parent[member] !== member) member = parent[member] = parent[parent[member]];
    return member;
  }

  join(a: number, b: number): void {
    const first = this.groupOf(a);
    const second = this.groupOf(b);
    this.#parent[Math.max(first, second)] = Math.min(first, second);
  }
}
