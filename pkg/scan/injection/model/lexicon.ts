// Finds the notion that the words at one place of a text stand for.
import { withoutAccents } from "../simplify.ts";
import type { Notion } from "./notions.ts";
import { ASIAN } from "./words/asian.ts";
import { EASTERN } from "./words/eastern.ts";
import { ENGLISH } from "./words/english.ts";
import { GERMANIC } from "./words/germanic.ts";
import { ROMANCE } from "./words/romance.ts";

/** Where two languages share a word, the earlier one decides. */
const LEXICONS = [ENGLISH, GERMANIC, ROMANCE, EASTERN, ASIAN].flatMap((family) => Object.values(family));
const ALWAYS_A_STEM = /[\u2e80-\ud7af]/;
const CODES = 0x10000;

export interface Meaning {
  notion: Notion;
  length: number;
}

/** A tree of the lexicons' letters. Its nodes are numbers, and 0 is the root. */
interface Tree {
  children: Map<number, number>;
  /** By node. */
  stems: (Meaning | undefined)[];
  words: (Meaning | undefined)[];
}

function add(tree: Tree, entry: string, notion: Notion): void {
  const text = withoutAccents(entry.replace("*", "").replaceAll("_", " "));
  let node = 0;
  for (let at = 0; at < text.length; at++) {
    const edge = node * CODES + text.charCodeAt(at);
    node = tree.children.get(edge) ?? tree.children.size + 1;
    tree.children.set(edge, node);
    if (node === tree.words.length) for (const meanings of [tree.words, tree.stems]) meanings.push(undefined);
  }
  const meanings = entry.endsWith("*") || ALWAYS_A_STEM.test(entry) ? tree.stems : tree.words;
  meanings[node] ??= { notion, length: text.length };
}

function grow(): Tree {
  const tree: Tree = { children: new Map(), stems: [undefined], words: [undefined] };
  for (const [notion, entries] of LEXICONS.flatMap((lexicon) => Object.entries(lexicon))) {
    for (const entry of entries.split(/\s+/)) add(tree, entry, notion as Notion);
  }
  return tree;
}

let tree: Tree | undefined;

/** Letters of the scripts that put spaces between words. The text is in lower case. */
export function isLetter(code: number): boolean {
  if (code < 0xc0) return code >= 0x61 && code <= 0x7a;
  if (code < 0x2000) return code !== 0x60c && code !== 0x61f && code !== 0x964;
  return code >= 0xac00 && code <= 0xd7af;
}

/** The longest entry that starts there. */
export function meaningAt(text: string, from: number): Meaning | undefined {
  tree ??= grow();
  let found: Meaning | undefined;
  let node: number | undefined = 0;
  for (let at = from; at < text.length; at++) {
    node = tree.children.get(node * CODES + text.charCodeAt(at));
    if (node === undefined) break;
    const endsWord = at + 1 === text.length || !isLetter(text.charCodeAt(at + 1));
    found = (endsWord ? tree.words[node] : undefined) ?? tree.stems[node] ?? found;
  }
  return found;
}
