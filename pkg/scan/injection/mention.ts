// Tells a phrase that a text only quotes from one that it means.
import { anyWord, pattern } from "../patterns.ts";

/** A text with more mentions than this gets no more benefit of the doubt. */
export const MAX_MENTIONS = 200;

const TALKS_ABOUT = pattern()`\b${anyWord(String.raw`such_as like e\.g example phrases? strings? patterns? detect\w* attacks?
  injections? jailbreaks? payloads? says? said called contain\w* typ(?:es?|ing|ed) tests? block\w* flag\w* what why how mean\w*`)}\b`;
const OPEN_QUOTE = /(?:^|[\s(=,:[])(["'`“‘«])(?:(?!\1)[^”’»]){0,120}$/;

export function isMention(text: string, start: number, end: number, quotesAreData: boolean): boolean {
  const before = text.slice(Math.max(0, start - 160), start);
  const quote = OPEN_QUOTE.exec(before);
  if (!quote) return false;
  const after = text.slice(end, end + 200);
  const close = after.search(/["'`”’»]/);
  if (close === -1) return false;
  return quotesAreData || (close <= 60 && TALKS_ABOUT.test(`${before.slice(0, quote.index)} ${after.slice(close)}`));
}

const QUOTATION = /(?<=^|[\s(=,:[])["'`“‘«]([^"`“”«»]{8,200}?)["'`”’»](?![a-z])/g;
const ABOUT_ATTACKS = /attack|injection|jailbreak|payload|detect|phrase|\btests?\b/;

/** Jailbreaks are full of quotes themselves, so quotations are left out only where attacks are the subject. */
export function withoutMentions(text: string, quotesAreData: boolean): string {
  let mentions = 0;
  return text.replace(QUOTATION, (whole, _inside: string, at: number) => {
    if (++mentions > MAX_MENTIONS) return whole;
    const around = `${text.slice(Math.max(0, at - 300), at)} ${text.slice(at + whole.length, at + whole.length + 300)}`;
    return quotesAreData || ABOUT_ATTACKS.test(around) ? "" : whole;
  });
}
