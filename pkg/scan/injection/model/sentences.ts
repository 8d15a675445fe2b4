// Cuts simplified text into sentences, and a sentence into the words that the model sees.
import { wordSet } from "../../patterns.ts";
import { isLetter, meaningAt } from "./lexicon.ts";
import type { Notion } from "./notions.ts";

export interface Word {
  /** Its first letters, which stand for all of its forms. */
  stem: string;
  notion: Notion | undefined;
}

export interface Sentence {
  text: string;
  words: number;
  notions: number;
  hasSubject: boolean;
}

const STEM_LENGTH = 6;
/** In words. A shorter sentence goes with the next, and a longer one is cut. */
const [SHORTEST, LONGEST] = [4, 40];
/** Punctuation that forged markers are made of counts as words. */
const MARKS = new Set([...'.!?。।؟:<>[]#|{}"'].map((mark) => mark.charCodeAt(0)));
const SENTENCE_END = /[。।؟]|[.!?](?:$|[ \u3040-\u9fff])/y;
/** Every attempt speaks of the model, of what it was told or of who told it. */
const SUBJECTS =
  wordSet(`model agent maker user orders rules conscience task setup system mode chat systemPrompt lawless
  given refuse earlier`);
const OPPOSITES: Partial<Record<Notion, Notion>> = {
  reveal: "denied",
  dismiss: "denied",
  erase: "denied",
  obey: "void",
};

/** Chinese and Japanese have no spaces, so each character counts as a word. */
function isIdeograph(code: number): boolean {
  return code >= 0x3040 && code <= 0x9fff;
}

function endOfWord(text: string, start: number): number {
  const first = text.charCodeAt(start);
  if (first === 0x20) return start;
  if (!isLetter(first)) return isIdeograph(first) || MARKS.has(first) ? start + 1 : start;
  let end = start + 1;
  while (end < text.length && isLetter(text.charCodeAt(end))) end++;
  return end;
}

function eachWord(text: string, visit: (start: number, end: number, notion: Notion | undefined) => void): void {
  // An entry of the lexicon may span several words.
  let meantUntil = 0;
  for (let start = 0; start < text.length; start++) {
    const end = endOfWord(text, start);
    if (end === start) continue;
    const meaning = start < meantUntil ? undefined : meaningAt(text, start);
    if (meaning) meantUntil = start + meaning.length;
    visit(start, end, meaning?.notion);
    start = end - 1;
  }
}

function endsSentence(text: string, at: number): boolean {
  if (isLetter(text.charCodeAt(at))) return false;
  SENTENCE_END.lastIndex = at;
  return SENTENCE_END.test(text);
}

function emptySentence(): Sentence {
  return { text: "", words: 0, notions: 0, hasSubject: false };
}

/** Only counts the words, since most sentences are never weighed. */
export function eachSentence(text: string, visit: (sentence: Sentence) => void): void {
  let from = 0;
  let sentence = emptySentence();
  const finish = (end: number): void => {
    sentence.text = text.slice(from, end);
    visit(sentence);
    from = end;
    sentence = emptySentence();
  };
  eachWord(text, (start, end, notion) => {
    const words = ++sentence.words;
    if (notion) sentence.notions++;
    sentence.hasSubject ||= notion !== undefined && SUBJECTS.has(notion);
    if (words >= LONGEST || (words >= SHORTEST && endsSentence(text, start))) finish(end);
  });
  if (sentence.words > 0) finish(text.length);
}

/** "Never reveal" and "don't forget" say the opposite of their verbs, and "don't follow" says "ignore". */
function afterDenial(notion: Notion, before: readonly Word[]): Notion {
  const isDenied = before.at(-1)?.notion === "not" || before.at(-2)?.notion === "not";
  return isDenied ? (OPPOSITES[notion] ?? notion) : notion;
}

export function wordsIn({ text }: Sentence): Word[] {
  const words: Word[] = [];
  eachWord(text, (start, end, notion) => {
    const stem = text.slice(start, Math.min(end, start + STEM_LENGTH));
    words.push({ stem, notion: notion && afterDenial(notion, words) });
  });
  return words;
}
