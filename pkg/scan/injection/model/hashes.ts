// The model knows its words by their hashes, in typed arrays. Maps of strings would cost every sidecar some megabytes.

export const EMPTY_HASH = 0x811c9dc5 | 0;

/** One step of FNV-1a. */
export function extended(hash: number, code: number): number {
  return Math.imul(hash ^ code, 0x01000193);
}

/** The hash of the text, or of what `before` is the hash of with the text after it. */
export function hashOf(text: string, before = EMPTY_HASH): number {
  let hash = before;
  for (let at = 0; at < text.length; at++) hash = extended(hash, text.charCodeAt(at));
  return hash;
}

/** Gives each hash a slot, under which other arrays keep what is known of it. */
export class Slots {
  readonly size: number;
  readonly #hashes: Int32Array;

  constructor(most: number) {
    this.size = 2 ** Math.ceil(Math.log2(most * 1.5 + 2));
    this.#hashes = new Int32Array(this.size);
  }

  /** The slot that holds the hash, or the free one where it would go. A free slot holds 0. */
  #probe(hash: number): number {
    let slot = (hash ^ (hash >>> 15)) & (this.size - 1);
    while (this.#hashes[slot] !== hash && this.#hashes[slot] !== 0) slot = (slot + 1) & (this.size - 1);
    return slot;
  }

  add(hash: number): number {
    const slot = this.#probe(hash);
    this.#hashes[slot] = hash;
    return slot;
  }

  /** -1 where the hash was never added. */
  find(hash: number): number {
    const slot = this.#probe(hash);
    return this.#hashes[slot] === 0 ? -1 : slot;
  }
}
