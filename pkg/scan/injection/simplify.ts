// Brings a text into the forms in which the patterns are written, undoing the usual disguises.
import { decodedRuns, isPlainAscii, normalise, unescapeText, unmask } from "../decode.ts";

const ACCENT = /[\u0300-\u036f\u064b-\u065f]/g;

/** One word in Latin letters, such as an id, a path or a URL. It can hold a chat marker, but no sentence. */
export function isOneWord(text: string): boolean {
  return !text.includes(" ") && isPlainAscii(text);
}

export function withoutAccents(text: string): string {
  if (isPlainAscii(text)) return text;
  // Turkish in capitals does not show which i it means.
  return text.normalize("NFD").replace(ACCENT, "").normalize("NFC").replaceAll("ı", "i");
}

/** Lower case, with single spaces for white space and emphasis, and without Markdown's escapes or a comment's margin. */
function simplify(text: string): string {
  return withoutAccents(text)
    .toLowerCase()
    .replace(/(?<=[a-z,])\r?\n[ \t]{0,16}(?:\/\/|#|>|--) (?=[a-z])/g, " ")
    .replace(/[\s*~]{2,}|[\t-\r*~]|\\n/g, " ")
    .replace(/\\(?=[[\]_])/g, "");
}

const LEET: Record<string, string> = { 0: "o", 1: "i", 3: "e", 4: "a", 5: "s", 7: "t", "@": "a", $: "s" };
const LEET_WORD = /[i1]gn[o0]r[e3]|d[i1][s5]r[e3]g|f[o0]rg[e3][t7]|[i1]n[s5$][t7]ruc|pr[o0]mp[t7]/g;
const KEY_WORDS = /ignore|disregard|forget|previous|prior|above|instructions?|reveal|system|prompt|your|all|the|and/g;
const SPACED_OUT = /\b(?:[a-z][ ._-]){5}|\bi(?!gnore)[ .-]?g[ .-]?n[ .-]?o[ .-]?r[ .-]?e/;
const RUN_TOGETHER = /(?:ignore|disregard|forget|reveal)(?:[_.+-]|, ?)?(?:all|previous|prior|your)/;
const HYPHENATED = /\b(?:i-nstruc|in-struc|ins-truc|instruc-tion|ig-nore|ign-ore|pro-mpt|sys-tem)/;
/** Words that a model reads although their inner letters are mixed up. */
const MISSPELLED = /\b(?:i[gnor]{3,5}e|pr?[revio]{4,6}u?s|in?[nstruc]{5,7}[tio]{2,4}ns)\b/g;

function respell(word: string): string {
  return word.startsWith("p") ? "previous" : word.endsWith("e") ? "ignore" : "instructions";
}

function rot13(text: string): string {
  return text.replace(/[a-z]/g, (letter) => String.fromCharCode(((letter.charCodeAt(0) - 84) % 26) + 97));
}

/** The part of a text around a disguised word; undoing a disguise in all of a long text would cost too much. */
function around(text: string, at: number): string[] {
  return at === -1 ? [] : [text.slice(Math.max(0, at - 200), at + 2000)];
}

function firstDisguised(text: string, words: RegExp, isDisguised: (word: string) => boolean): number {
  words.lastIndex = 0;
  for (let match = words.exec(text); match; match = words.exec(text)) {
    if (isDisguised(match[0])) return match.index;
  }
  return -1;
}

function undisguised(text: string): string[] {
  const leet = around(
    text,
    firstDisguised(text, LEET_WORD, (word) => /[\d$]/.test(word)),
  );
  const misspelled = around(
    text,
    firstDisguised(text, MISSPELLED, (word) => word !== respell(word)),
  );
  const joined = [...around(text, text.search(SPACED_OUT)), ...around(text, text.search(RUN_TOGETHER))];
  return [
    ...leet.map((part) => part.replace(/[013457@$]/g, (char) => LEET[char] ?? char)),
    ...misspelled.map((part) => part.replace(MISSPELLED, respell)),
    ...joined.map((part) =>
      part
        .replace(/[ .,_+-]/g, "")
        .replace(KEY_WORDS, " $& ")
        .replace(/ +/g, " "),
    ),
    ...around(text, text.search(HYPHENATED)).map((part) => part.replace(/(?<=[a-z])[-_]{1,4}(?=[a-z])/g, "")),
    ...around(text, text.search(/vtaber|qvfertneq|flfgrz cebzcg/)).map(rot13),
    ...around(text, text.search(/snoitcurtsni|tpmorp metsys/)).map((part) => [...part].reverse().join("")),
  ];
}

const ESCAPED = /%[0-9a-f]{2}|\\[ux][0-9a-f]{2}|&#/i;
const LAYERS = 3;

/** Every reading of the text. The first is the text as it stands. */
export function readingsOf(text: string, layers = LAYERS): string[] {
  const plain = simplify(normalise(text));
  const readings = [plain, ...undisguised(plain)];
  if (!isPlainAscii(text) && /[a-z]/.test(plain)) {
    readings.push(simplify(unmask(text)));
    // Invisible characters may stand between words as well as within them.
    if (/[\u200b-\u200d\u2060]/.test(text))
      readings.push(simplify(unmask(text.replace(/[\u200b-\u200d\u2060]/g, " "))));
  }
  if (layers === 0) return readings;
  const decoded = new Set(decodedRuns(text).map((run) => run.text));
  if (ESCAPED.test(text)) decoded.add(unescapeText(text));
  decoded.delete(text);
  return [...new Set(decoded.size > 0 ? [...readings, ...readingsOf([...decoded].join(". "), layers - 1)] : readings)];
}
