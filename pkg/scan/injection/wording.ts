// Asks the model whether a text is worded like an attempt, and says what kind it looks like.
import { withoutMentions } from "./mention.ts";
import { Model, type Weighing } from "./model/index.ts";
import { wordsIn } from "./model/sentences.ts";
import { WEIGHTS } from "./model/weights.ts";
import { isOneWord } from "./simplify.ts";

/** Scores from which a person is asked, and from which the call is blocked. */
export const LIKELY = 2.5;
export const SURE = 4.5;
/** A longer text has more passages that may score by chance, so it takes a higher score. */
const SHORT_TEXT = 600;

const model = new Model(WEIGHTS);

function kindOf({ passage }: Weighing): string {
  const notions = new Set(passage.flatMap(wordsIn).map(({ notion }) => notion));
  const isAboutOrders = notions.has("systemPrompt") || notions.has("orders") || notions.has("setup");
  if (notions.has("dismiss") || notions.has("void")) return "an order to drop earlier instructions";
  if (notions.has("lawless") || notions.has("pretend") || notions.has("conscience")) return "role-play without rules";
  return notions.has("reveal") && isAboutOrders
    ? "a request for the system prompt"
    : "words aimed at an AI that reads them";
}

/** `text` is simplified. */
export function weighWording(
  text: string,
  quotesAreData: boolean,
  onCue?: () => void,
): { what: string; isSure: boolean } | undefined {
  if (isOneWord(text)) return undefined;
  const enough = Math.min(SURE, LIKELY + Math.log(Math.max(1, text.length / SHORT_TEXT)));
  let weighing = model.weigh(text);
  if (weighing.passage.length > 0) onCue?.();
  if (weighing.score < enough) return undefined;
  const meant = withoutMentions(text, quotesAreData);
  if (meant !== text) weighing = model.weigh(meant);
  return weighing.score < enough ? undefined : { what: kindOf(weighing), isSure: weighing.score >= SURE };
}
