// The passages that the model weighs: each run of a few sentences, so that innocent ones around an attempt do not water
// it down.
import { eachSentence, type Sentence } from "./sentences.ts";

export type Passage = readonly Sentence[];

const MOST_SENTENCES = 3;
const SHORT_PASSAGE = 12;

function isWorthWeighing(passage: Passage): boolean {
  return passage.some(({ hasSubject }) => hasSubject) && passage.reduce((sum, { notions }) => sum + notions, 0) >= 2;
}

export function eachPassage(text: string, visit: (passage: Passage) => void): void {
  const recent: Sentence[] = [];
  eachSentence(text, (sentence) => {
    if (recent.push(sentence) > MOST_SENTENCES) recent.shift();
    for (let passage = recent; isWorthWeighing(passage); passage = passage.slice(1)) visit([...passage]);
  });
}

/** A long passage has more features that may add up by chance, so each counts for less. */
export function dampingOf(passage: Passage): number {
  const words = passage.reduce((sum, sentence) => sum + sentence.words, 0);
  return words <= SHORT_PASSAGE ? 1 : (SHORT_PASSAGE / words) ** 0.4;
}
