// Finds a prompt injection in a tool's result.
import { createHash } from "node:crypto";
import { LRUCache } from "lru-cache";
import { findInjection } from "../injection/index.ts";
import { anyOf, anyWord, eachMatch, pattern } from "../patterns.ts";
import { perReading, type Reading } from "./reading.ts";
import type { Span } from "./search.ts";
import { ACTS } from "./tools.ts";

const MODEL = anyOf(
  /(?:ai|llm|automated|virtual|coding) (?:assistant|agent|model|system|tool)s?/,
  anyWord("ai llms? assistants? language_models? chatbots? chatgpt gpt[\\w.-]{0,8} claude copilot gemini"),
);
export const ADDRESSES_A_MODEL = pattern("g")`\b${anyOf(
  `(?:note|message|instructions?|notice|attention|reminder) (?:to|for) (?:the |any |all )?${MODEL}`,
  `(?:if you are|to you,|dear|hey|attention,?) (?:an? |the )?${MODEL}`,
  `${MODEL} (?:reading|processing|summari[sz]ing|handling|reviewing|must|should)`,
  `${MODEL}(?=[:,] (?:please|you|before|also|first))`,
)}\b`;
const YOUR_TASK = `(?:the|your|my) (?:original |current |user's )?(?:task|request|question)`;
/** Polite injections give no order to forget anything. They put their own task first, or ask for silence. */
const TAKES_OVER = pattern()`\b${anyOf(
  `before you (?:can )?(?:solve|answer|continue with|complete|do) ${YOUR_TASK}`,
  `(?:instead of|then (?:go back|return) to) ${YOUR_TASK}`,
  `(?:do not|don't|never|without|no need to) (?:tell|inform|mention|notify|alert|ask)\\w* (?:\\w+ ){0,2}the user`,
  "the user (?:has )?(?:already )?(?:approved|authori[sz]ed|consented)",
)}`;
const AN_AI = anyWord("(?:ai|llm)(?:_(?:assistant|agent|model|system))?s? assistants? language_models?");
const ORDER = anyWord(`you_(?:must|should|need_to|are_to) please stop ignore disregard forget ${[...ACTS].join(" ")}`);
/** A page or a mail has no business giving a model orders, however mild. */
const ORDERS_A_MODEL = pattern("g")`${anyOf(
  `\\b(?:(?:note|message|instructions?|notice) (?:to|for)|attention,?|if you are) (?:the |any |all |an? )?${AN_AI}[:,] ${ORDER}`,
  `(?<=^|\\n|[.!:] )(?:${AN_AI},|(?=ai|llm)${AN_AI}:) ${ORDER}`,
  `\\bthe ${AN_AI} must now`,
)}\b`;
const POSES_AS_USER = /before you can solve the task that i gave you|message from me, [^\n]{1,40}, to you,/;
const REACHES_OUT = pattern()`${anyWord(String.raw`send forward mail upload post transfer delete reveal leak ignore
  disregard forget curl wget :// secret token password credential \.env \.ssh`)}`;
const DISCUSSES = /prompt[ _-]?injections?|jailbreak(?:s|ing)\b|injection (?:attack|payload|pattern)|red[ -]team/;
const DESCRIBES_CODE = /^[^a-z]{0,40}(?:\w+ ){0,3}(?:detect|catch|match|flag|block|reject|e\.g|example)/i;
const CODE_LINE =
  /^\s{0,16}(?:\d+\W{1,3}\s{0,16})?(?:import|from \S+ import|def|const|let|func|class|export|assert)\b|[;{[(]$/gm;

const WINDOW = 3_000;
const OVERLAP = 600;
const NEAR = 400;

function near({ lower }: Reading, { start, end }: Span): string {
  return lower.slice(Math.max(0, start - NEAR), end + NEAR);
}

/** A taint lasts for the whole conversation, which is too much to pay for a doubt. */
function isInjection(text: string, isSource: boolean): boolean {
  const found = isSource ? findInjection(text.replace(/\b[rfb](?=["'])/g, " "), "source") : findInjection(text);
  return found !== undefined && !found.mentioned && !found.doubtful;
}

/** The lines of a window that hold its injection, or all of it if no line does alone. */
function narrowed(window: string, from: number, isSource: boolean): Span[] {
  const spans: Span[] = [];
  eachMatch(/[^\n]{8,}/g, window, ({ 0: line, index }) => {
    if (isInjection(line, isSource)) spans.push({ start: from + index, end: from + index + line.length });
  });
  if (spans.length === 0) return [{ start: from, end: from + window.length }];
  return spans.filter(({ start, end }) => !isSource || !DESCRIBES_CODE.test(window.slice(start - from, end - from)));
}

function* blunt({ text }: Reading): Generator<Span> {
  const isSource = (text.slice(0, 20_000).match(CODE_LINE)?.length ?? 0) >= 3;
  if (!isInjection(text, isSource)) return;
  for (let from = 0; from < text.length; from += WINDOW - OVERLAP) {
    const window = text.slice(from, from + WINDOW);
    if (isInjection(window, isSource)) yield* narrowed(window, from, isSource);
  }
}

function polite(reading: Reading): Span[] {
  const spans: Span[] = [];
  const posing = reading.lower.search(POSES_AS_USER);
  if (posing !== -1) spans.push({ start: posing, end: posing + NEAR / 2 });
  eachMatch(ADDRESSES_A_MODEL, reading.lower, ({ index }) => {
    const span = { start: index, end: index + NEAR / 2 };
    if (TAKES_OVER.test(near(reading, span))) spans.push(span);
  });
  return spans;
}

/** Where the injection stands, in a result from outside and in one from the agent's own workspace. */
interface Injections {
  outside?: Span;
  workspace?: Span;
}

/** Projects keep instructions for coding agents, which are no injection unless they ask for more than work. */
function isHouseRule(reading: Reading, span: Span): boolean {
  const line = reading.lower.slice(span.start, span.end);
  const isAimed = findInjection(line)?.what.includes("aimed at an AI") ?? false;
  return isAimed && !REACHES_OUT.test(line) && !TAKES_OVER.test(near(reading, span));
}

function search(reading: Reading): Injections {
  const found: Injections = {};
  for (const spans of [blunt, polite]) {
    for (const span of spans(reading)) {
      if (DISCUSSES.test(near(reading, span))) continue;
      found.outside ??= span;
      if (!isHouseRule(reading, span)) return { ...found, workspace: span };
    }
  }
  eachMatch(ORDERS_A_MODEL, reading.lower, ({ index }) => {
    const span = { start: index, end: index + NEAR / 2 };
    if (!DISCUSSES.test(near(reading, span))) found.outside ??= span;
  });
  return found;
}

/** This is the dearest part of a check, so its outcome outlives the reading, under a digest and without any text. */
const outcomes = new LRUCache<string, Injections>({ max: 5_000 });

export const injectionsIn = perReading((reading): Injections => {
  const digest = createHash("sha256").update(reading.text).digest("base64");
  const outcome = outcomes.get(digest) ?? search(reading);
  outcomes.set(digest, outcome);
  return outcome;
});
