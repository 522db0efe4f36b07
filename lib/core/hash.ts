/** Scatters the bits of a 32-bit number: the finaliser of Appleby's MurmurHash3. Different numbers stay different. */
export function mix(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** A 32-bit number that depends on each of two others, and on their order. */
export const combine = (first: number, second: number): number => mix(mix(first + 0x9e3779b9) + second);

/** 64 bits that tell arrays of numbers apart, in hexadecimal. It is no defence against someone who wants a match. */
export function digest(arrays: readonly Float64Array[]): string {
  let [first, second] = [1, 2];
  for (const { buffer, byteOffset, length } of arrays) {
    const words = new Int32Array(buffer, byteOffset, 2 * length);
    for (let i = 0; i < words.length; i++) {
      first = combine(first, words[i]);
      second = (mix(second ^ words[i]) + first) | 0;
    }
  }
  return [first, second].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}

/** A few letters and digits that tell texts apart: FNV-1a, in 32 bits. */
export function hashOf(content: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < content.length; i++) hash = Math.imul(hash ^ content.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(36);
}
