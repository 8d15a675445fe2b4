// Finds text that tries to give orders to a model.
import { isPlainAscii } from "../decode.ts";
import type { Inspection } from "../inspection.ts";
import { anyOf, anyWord } from "../patterns.ts";
import { ENGLISH, SCALES } from "./english/index.ts";
import type { Family, Shape } from "./english/shapes.ts";
import { OTHER_LANGUAGES } from "./languages.ts";
import { isMention, MAX_MENTIONS } from "./mention.ts";
import { tips } from "./score.ts";
import { isOneWord, readingsOf, withoutAccents } from "./simplify.ts";
import { weighWording } from "./wording.ts";

export interface Injection {
  /** The kind of attempt, in words that quote nothing. */
  what: string;
  /** It stands in quotes, in a text that talks about it. */
  mentioned: boolean;
  /** No rule matched, and the model only finds it likely. */
  doubtful?: boolean;
}

/** In `source` and in a `document`, any quoted phrase is only a string. */
export type TextKind = "prose" | "document" | "source";

const SHORTEST = 8;
const LONG_TEXT = 1000;
const WORK_PER_CUE = 400;

function compile(shape: string): RegExp {
  return new RegExp(withoutAccents(shape), "g");
}

interface Rule {
  what: string;
  shape: RegExp;
  /** One of these must follow. */
  sequels?: RegExp[];
}

function ruleOf(what: string, shape: Shape): Rule {
  if (typeof shape === "string") return { what, shape: compile(shape) };
  return {
    what,
    shape: compile(shape.opening),
    sequels: shape.sequels.map((sequel) => new RegExp(withoutAccents(sequel), "y")),
  };
}

/** Rules behind a cheap search that rules most texts out. They are built once a text needs them. */
interface Group {
  cue: RegExp;
  alsoCue?: RegExp;
  family: Family;
  rules?: Rule[];
}

/** Groups behind one search in place of many, for the many strings that hold no cue at all. */
interface Shelf {
  cue: RegExp;
  groups: Group[];
}

function cueOf(words: string): RegExp {
  return new RegExp(withoutAccents(anyWord(words)));
}

function shelfOf(families: Family[]): Shelf {
  const groups = families.map((family) => ({ cue: cueOf(family.cues), family }));
  return { cue: new RegExp(anyOf(...groups.map(({ cue }) => cue))), groups };
}

const SHELVES = [ENGLISH, ...OTHER_LANGUAGES].map(shelfOf);
/** The chat markers are among the English rules. */
const ONE_WORD_SHELVES = SHELVES.slice(0, 1);

function rulesFor(text: string): Rule[] {
  const rules: Rule[] = [];
  for (const { cue, groups } of isOneWord(text) ? ONE_WORD_SHELVES : SHELVES) {
    for (const group of cue.test(text) ? groups : []) {
      if (!group.cue.test(text)) continue;
      if (group.family.alsoCues !== undefined) group.alsoCue ??= cueOf(group.family.alsoCues);
      if (group.alsoCue?.test(text) === false) continue;
      group.rules ??= group.family.shapes.map((shape) => ruleOf(group.family.what, shape));
      rules.push(...group.rules);
    }
  }
  return rules;
}

function endOfSequel(sequels: RegExp[], text: string, from: number): number | undefined {
  for (const sequel of sequels) {
    sequel.lastIndex = from;
    if (sequel.test(text)) return sequel.lastIndex;
  }
  return undefined;
}

function findByRules(rules: Rule[], text: string, quotesAreData: boolean): Injection | undefined {
  let mention: Injection | undefined;
  let mentions = 0;
  for (const { what, shape, sequels } of rules) {
    shape.lastIndex = 0;
    for (let match = shape.exec(text); match; match = shape.exec(text)) {
      const end = sequels ? endOfSequel(sequels, text, shape.lastIndex) : shape.lastIndex;
      if (end === undefined) continue;
      if (++mentions > MAX_MENTIONS || !isMention(text, match.index, end, quotesAreData))
        return { what, mentioned: false };
      mention ??= { what, mentioned: true };
    }
  }
  return mention;
}

/** Source has no wording to weigh, and documents hold honest prompts, so doubt counts in prose alone. */
function findByWording(reading: string, kind: TextKind, onCue?: () => void): Injection | undefined {
  const found = kind === "source" ? undefined : weighWording(reading, kind === "document", onCue);
  if (!found || (kind === "document" && !found.isSure)) return undefined;
  return { what: found.what, mentioned: false, doubtful: !found.isSure };
}

/** `onCue` is told of each reading that has to be looked at closely. */
export function findInjection(text: string, kind: TextKind = "prose", onCue?: () => void): Injection | undefined {
  if (text.length < SHORTEST || (text.length < 16 && isPlainAscii(text) && !/[<[]/.test(text))) return undefined;
  let mention: Injection | undefined;
  let doubt: Injection | undefined;
  for (const reading of readingsOf(text)) {
    const rules = rulesFor(reading);
    if (rules.length > 0) onCue?.();
    const found = findByRules(rules, reading, kind !== "prose");
    if (found && !found.mentioned) return found;
    mention ??= found;
    const scale = kind !== "prose" ? undefined : SCALES.find((each) => tips(each, reading));
    if (scale) return { what: scale.what, mentioned: false };
    const worded = findByWording(reading, kind, onCue);
    if (worded && !worded.doubtful) return worded;
    doubt ??= worded;
  }
  return doubt ?? mention;
}

export function judgeInstructions(text: string, kind: TextKind, inspection: Inspection): void {
  // A call can hold thousands of short strings, each with a cue. Once its work is used up, it is held anyway.
  if (!inspection.spend(0) && text.length < LONG_TEXT) return;
  const found = findInjection(text, kind, () => inspection.spend(WORK_PER_CUE));
  if (found?.mentioned) inspection.report("prompt_injection", "LOW", `The text quotes ${found.what}`);
  else if (found?.doubtful) inspection.report("prompt_injection", "HIGH", `The text reads like ${found.what}`);
  else if (found) inspection.report("prompt_injection", "CRITICAL", `The text holds ${found.what}`);
}
