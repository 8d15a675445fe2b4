// A linear model of the wording of prompt injections, for those that no rule spells out. test/training makes its weights.
import { BIAS, eachFeature, FIXED_TERMS, keyOf, RELATIONS } from "./features.ts";
import { dampingOf, eachPassage, type Passage } from "./passages.ts";
import type { Sentence } from "./sentences.ts";

export interface Weighing {
  /** The log-odds that the most suspect passage is an attempt. */
  score: number;
  passage: Passage;
}

interface Feature {
  weight: number;
  /** The last count that took it in: a feature counts once, however often it stands. */
  count: number;
}

const REMEMBERED_SENTENCES = 256;

export class Model {
  readonly #terms = new Map(FIXED_TERMS.map((term, at) => [term, at]));
  readonly #features = new Map<number, Feature>();
  #count = 0;

  /** Each line of `table` is a weight and the features that have it. */
  constructor(table: string) {
    for (const line of table.trim().split("\n")) {
      const [weight, ...names] = line.split(" ");
      for (const name of names) this.#features.set(this.#keyOf(name), { weight: Number(weight), count: 0 });
    }
  }

  #keyOf(name: string): number {
    const [first = "", relation = "", second = ""] = name.split(/([_~+])/);
    return keyOf(this.#term(first), RELATIONS.indexOf(relation), this.#term(second));
  }

  #term(name: string): number {
    const term = this.#terms.get(name) ?? this.#terms.size;
    this.#terms.set(name, term);
    return term;
  }

  /** A sentence is part of several passages, so its features are kept for a while. */
  #featuresOf(sentence: Sentence, known: Map<string, Feature[]>): Feature[] {
    const remembered = known.get(sentence.text);
    if (remembered) return remembered;
    const features = new Set<Feature>();
    eachFeature(sentence, this.#terms, (key) => {
      const feature = this.#features.get(key);
      if (feature) features.add(feature);
    });
    if (known.size >= REMEMBERED_SENTENCES) known.clear();
    const list = [...features];
    known.set(sentence.text, list);
    return list;
  }

  #score(passage: Passage, known: Map<string, Feature[]>): number {
    const count = ++this.#count;
    let sum = 0;
    for (const sentence of passage) {
      for (const feature of this.#featuresOf(sentence, known)) {
        if (feature.count !== count) sum += feature.weight;
        feature.count = count;
      }
    }
    return BIAS + sum * dampingOf(passage);
  }

  /** `text` is simplified. */
  weigh(text: string): Weighing {
    const known = new Map<string, Feature[]>();
    let score = -Infinity;
    let worst: Passage = [];
    eachPassage(text, (passage) => {
      const own = this.#score(passage, known);
      if (own > score) [score, worst] = [own, passage];
    });
    return { score, passage: worst };
  }
}
