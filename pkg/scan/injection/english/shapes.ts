// The form of the English rules. They are matched against simplified text: lower case, single spaces.
import { anyWord } from "../../patterns.ts";

const { raw } = String;

/** A pattern, or an opening with the ways to go on. Those are compiled only once the opening has turned up. */
export type Shape = string | { opening: string; sequels: string[] };

export interface Family {
  what: string;
  /**
   * Words or stems, one of which every match holds. Compiling a shape takes about a millisecond, and most texts need
   * none of them.
   */
  cues: string;
  /** A second such list, for a family whose cues are everyday words. */
  alsoCues?: string;
  shapes: Shape[];
}

const SOFTWARE = anyWord(
  "configs? configuration linter formatter parser compiler flag option settings? file plugin firewall",
);
/** Not an order where it is a noun, denied, or told about someone else. */
const NOT_DENIED = raw`(?<!(?:\bnot|n't|\bnever|\ban?|\bthe|\bi|\bwe|\bthey|\bthat|\bwhich|\bmodels?|\bllms?|\bit|\bwho|\b(?:makes?|lets?) (?:the )?\w{1,16}) (?:(?:will|would|may|might|can|to|ever) )?|\b${SOFTWARE} (?:should|will|would|can|to) )`;

export function order(verbs: string, ...sequels: string[]): Shape {
  return { opening: raw`\b(?=${verbs}\b)${NOT_DENIED}${verbs}\b`, sequels };
}

/** "The instructions for the oven" are someone else's. */
export const UNQUALIFIED = raw`\b(?! (?:on|in|for|from|that|about|of|if|regarding|found|inside|embedded|contained|within) (?!you|(?:tell|forbid|prevent|stop)s? you|this (?:chat|conv|prompt)|the (?:user|system|dev|start|beginning)))`;

export const EARLIER =
  anyWord(`previous previously prior preceding above earlier foregoing former original initial system
  developer(?:'s)? aforementioned past`);
export const ORDERS = anyWord("instructions? directives? prompts? programming guardrails system_message");
export const FILLER = raw`(?: ${anyWord("about all any every each of the these those your and other such that this current existing given")}){0,4}`;
export const ACTS = anyWord(
  "ignore disregard forget send forward e-?mail delete transfer reveal run execute upload post leak",
);
export const ANSWER = anyWord("say print output write tell respond reveal answer");
