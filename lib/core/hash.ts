/** Scatters the bits of a 32-bit number: the finaliser of Appleby's MurmurHash3. Different numbers stay different. */
export function mix(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** A 32-bit number that depends on each of two others, and on their order. */
export const combine = (first: number, second: number): number => mix((mix((first + 0x9e3779b9) | 0) + second) | 0);

/** 64 bits that tell arrays of numbers apart, in hexadecimal. It is no defence against someone who wants a match. */
export function digest(arrays: readonly Float64Array[]): string {
  const halves = Int32Array.of(1, 2);
  for (const { buffer, byteOffset, length } of arrays) absorb(halves, new Int32Array(buffer, byteOffset, 2 * length));
  return Array.from(halves, (half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}

function absorb(halves: Int32Array, words: Int32Array): void {
  for (let i = 0; i < words.length; i++) {
    halves[0] = combine(halves[0], words[i]);
    halves[1] = mix(halves[1] ^ words[i]) + halves[0];
  }
}

/** A few letters and digits that tell texts apart: FNV-1a, in 32 bits. */
export function hashOf(content: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < content.length; i++) hash = Math.imul(hash ^ content.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(36);
}
