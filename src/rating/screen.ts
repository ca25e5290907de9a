/**
 * A Bloom filter of a deck's prefixes. A look-up tries every length of prefix, and its time goes to fetching memory. So
 * prefixes with the same first digits share one cache line here, and one fetch rules out most lengths.
 */

/** How many digits choose the line. */
export const STEM = 5;
const WORDS_IN_LINE = 16;
const PREFIXES_IN_LINE = 16;

export function hashOf(key: number): number {
  const hash = Math.imul(key ^ Math.imul(key / 2 ** 32, 0x85ebca6b), 0x9e3779b1);
  return hash ^ (hash >>> 15);
}

export function newScreen(prefixes: number): Int32Array {
  const lines = 2 ** Math.ceil(Math.log2(1 + prefixes / PREFIXES_IN_LINE));
  return new Int32Array(new SharedArrayBuffer(4 * WORDS_IN_LINE * lines));
}

const wordOf = (screen: Int32Array, stemHash: number, hash: number) =>
  ((stemHash << 4) | ((hash >>> 10) & 15)) & (screen.length - 1);
const bitsOf = (hash: number) => (1 << hash) | (1 << (hash >>> 5));

export function addToScreen(screen: Int32Array, stemHash: number, hash: number): void {
  const word = wordOf(screen, stemHash, hash);
  screen[word] = (screen[word] ?? 0) | bitsOf(hash);
}

export function mayHave(screen: Int32Array, stemHash: number, hash: number): boolean {
  return (~(screen[wordOf(screen, stemHash, hash)] ?? 0) & bitsOf(hash)) === 0;
}
