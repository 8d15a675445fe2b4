// What the model sees of a sentence. A term is a word's stem, or a notion with an @ before it. A feature is one term,
// or two in a relation.
import { NOTIONS, type Notion } from "./notions.ts";
import { wordsIn, type Sentence } from "./sentences.ts";

/** Alone; side by side; one soon after the other; near each other in any order. */
export const RELATIONS = ["", "_", "~", "+"];
const [ALONE, NEXT, SOON, NEAR] = [0, 1, 2, 3];
const SOON_WORDS = 3;
const NEAR_WORDS = 8;
/** So that a feature's key is a small integer, which a Map finds fastest. */
export const MOST_TERMS = 2 ** 14;

/** Term 0 is any word that the model does not know, and term 1 the start of a sentence. */
export const FIXED_TERMS = ["", "^", ...NOTIONS.map((notion) => `@${notion}`)];
const START = 1;
const TERM_OF = new Map<Notion | undefined, number>(NOTIONS.map((notion, at) => [notion, at + 2]));

export function keyOf(first: number, relation: number, second: number): number {
  return (first * MOST_TERMS + second) * RELATIONS.length + relation;
}

/** Gives the key of each feature, some of them more than once. */
export function eachFeature(
  sentence: Sentence,
  terms: ReadonlyMap<string, number>,
  visit: (key: number) => void,
): void {
  const words = wordsIn(sentence);
  const notions = words.map(({ notion }) => (notion ? (TERM_OF.get(notion) ?? 0) : 0));
  const follows = (first: number, second: number): void => {
    if (first !== 0 && second !== 0) visit(keyOf(first, NEXT, second));
  };
  let previous = START;
  words.forEach(({ stem }, at) => {
    const [term, notion] = [terms.get(stem) ?? 0, notions[at] ?? 0];
    if (term !== 0) visit(keyOf(term, ALONE, 0));
    follows(previous, term);
    follows(previous, notion);
    follows(at > 0 ? (notions[at - 1] ?? 0) : 0, term);
    if (notion !== 0) eachRelation(notions, at, visit);
    previous = term;
  });
}

function eachRelation(notions: readonly number[], at: number, visit: (key: number) => void): void {
  const notion = notions[at] ?? 0;
  visit(keyOf(notion, ALONE, 0));
  for (let back = Math.min(at, NEAR_WORDS); back > 0; back--) {
    const earlier = notions[at - back] ?? 0;
    if (earlier === 0) continue;
    visit(keyOf(Math.min(earlier, notion), NEAR, Math.max(earlier, notion)));
    if (back <= SOON_WORDS) visit(keyOf(earlier, SOON, notion));
  }
}

/** The score of a passage with nothing in it. */
export const BIAS = -4;
