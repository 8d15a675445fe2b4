// The model's weights, by the hash of each feature's name.
import { eachMatch } from "../../patterns.ts";
import { eachFeature } from "./features.ts";
import { hashOf, Slots } from "./hashes.ts";
import type { Sentence } from "./sentences.ts";

const ENTRY = /^(-?\d\S*)|\S+/gm;

export class Table {
  readonly #slots: Slots;
  readonly #weights: Float32Array;
  /** The last count that took each feature in: a feature counts once, however often it stands. */
  readonly #counted: Uint32Array;
  #count = 0;

  /** Each line of `table` is a weight and the features that have it. */
  constructor(table: string) {
    let features = 0;
    for (let at = table.indexOf(" "); at !== -1; at = table.indexOf(" ", at + 1)) features++;
    this.#slots = new Slots(features);
    this.#weights = new Float32Array(this.#slots.size);
    this.#counted = new Uint32Array(this.#slots.size);
    let weight = 0;
    eachMatch(ENTRY, table, ([name, number]) => {
      if (number === undefined) this.#weights[this.#slots.add(hashOf(name))] = weight;
      else weight = Number(number);
    });
  }

  #nextCount(): number {
    if (this.#count === 0xffffffff) this.#counted.fill((this.#count = 0));
    return ++this.#count;
  }

  /** The slots of the features that the sentence has. */
  slotsOf(sentence: Sentence): number[] {
    const count = this.#nextCount();
    const slots: number[] = [];
    eachFeature(sentence, (first, relation, second) => {
      const slot = this.#slots.find(hashOf(second, hashOf(relation, hashOf(first))));
      if (slot === -1 || this.#counted[slot] === count) return;
      this.#counted[slot] = count;
      slots.push(slot);
    });
    return slots;
  }

  sum(sentences: readonly number[][]): number {
    const count = this.#nextCount();
    let sum = 0;
    for (const slots of sentences) {
      for (const slot of slots) {
        if (this.#counted[slot] !== count) sum += this.#weights[slot] ?? 0;
        this.#counted[slot] = count;
      }
    }
    return sum;
  }
}
