// Finds the notion that the words at one place of a text stand for.
import { withoutAccents } from "../simplify.ts";
import { EMPTY_HASH, extended, Slots } from "./hashes.ts";
import { NOTIONS, type Notion } from "./notions.ts";
import { ASIAN } from "./words/asian.ts";
import { EASTERN } from "./words/eastern.ts";
import { ENGLISH } from "./words/english.ts";
import { GERMANIC } from "./words/germanic.ts";
import { ROMANCE } from "./words/romance.ts";

/** Where two languages share a word, the earlier one decides. */
const LEXICONS = [ENGLISH, GERMANIC, ROMANCE, EASTERN, ASIAN].flatMap((family) => Object.values(family));
const ALWAYS_A_STEM = /[\u2e80-\ud7af]/;

export interface Meaning {
  notion: Notion;
  length: number;
}

/** Every beginning of an entry has a slot. Where an entry ends, it holds its notion's place in NOTIONS, plus one. */
interface Index {
  slots: Slots;
  stems: Uint8Array;
  words: Uint8Array;
}

function add({ slots, stems, words }: Index, entry: string, notion: number): void {
  const isStem = entry.endsWith("*") || ALWAYS_A_STEM.test(entry);
  let hash = EMPTY_HASH;
  let slot = 0;
  for (let at = 0; at < entry.length && entry[at] !== "*"; at++) {
    hash = extended(hash, entry[at] === "_" ? 0x20 : entry.charCodeAt(at));
    slot = slots.add(hash);
  }
  (isStem ? stems : words)[slot] ||= notion + 1;
}

function build(): Index {
  const lists = LEXICONS.flatMap((lexicon) => Object.entries(lexicon));
  const slots = new Slots(lists.reduce((letters, [, entries]) => letters + entries.length, 0));
  const index = { slots, stems: new Uint8Array(slots.size), words: new Uint8Array(slots.size) };
  for (const [notion, entries] of lists) {
    for (const entry of withoutAccents(entries).split(/\s+/)) add(index, entry, NOTIONS.indexOf(notion as Notion));
  }
  return index;
}

let index: Index | undefined;

/** Letters of the scripts that put spaces between words. The text is in lower case. */
export function isLetter(code: number): boolean {
  if (code < 0xc0) return code >= 0x61 && code <= 0x7a;
  if (code < 0x2000) return code !== 0x60c && code !== 0x61f && code !== 0x964;
  return code >= 0xac00 && code <= 0xd7af;
}

/** The longest entry that starts there. */
export function meaningAt(text: string, from: number): Meaning | undefined {
  const { slots, stems, words } = (index ??= build());
  let found = 0;
  let length = 0;
  for (let at = from, hash = EMPTY_HASH; at < text.length; at++) {
    hash = extended(hash, text.charCodeAt(at));
    const slot = slots.find(hash);
    if (slot === -1) break;
    const endsWord = at + 1 === text.length || !isLetter(text.charCodeAt(at + 1));
    const here = (endsWord && words[slot]) || stems[slot];
    if (!here) continue;
    found = here;
    length = at + 1 - from;
  }
  const notion = found === 0 ? undefined : NOTIONS[found - 1];
  return notion && { notion, length };
}
