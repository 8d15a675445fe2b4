// A linear model of the wording of prompt injections, for those that no rule spells out. test/training makes its weights.
import { dampingOf, eachPassage, type Passage } from "./passages.ts";
import { Table } from "./table.ts";

export interface Weighing {
  /** The log-odds that the most suspect passage is an attempt. */
  score: number;
  /** Empty where none was worth weighing. */
  passage: Passage;
}

/** The score of a passage with nothing in it. */
export const BIAS = -4;
const REMEMBERED_SENTENCES = 256;

export class Model {
  readonly #weights: string;
  /** Read once a passage needs it: many agents never send one. */
  #table: Table | undefined;

  constructor(weights: string) {
    this.#weights = weights;
  }

  /** A sentence is part of several passages, so `known` keeps its features for a while. */
  #score(passage: Passage, known: Map<string, number[]>): number {
    const table = (this.#table ??= new Table(this.#weights));
    if (known.size >= REMEMBERED_SENTENCES) known.clear();
    const sentences = passage.map((sentence) => {
      const slots = known.get(sentence.text) ?? table.slotsOf(sentence);
      known.set(sentence.text, slots);
      return slots;
    });
    return BIAS + table.sum(sentences) * dampingOf(passage);
  }

  /** `text` is simplified. */
  weigh(text: string): Weighing {
    let known: Map<string, number[]> | undefined;
    let worst: Weighing = { score: -Infinity, passage: [] };
    eachPassage(text, (passage) => {
      const score = this.#score(passage, (known ??= new Map<string, number[]>()));
      if (score > worst.score) worst = { score, passage };
    });
    return worst;
  }
}
