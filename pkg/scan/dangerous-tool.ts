// Tells from a name, of a tool or of the action that a tool is asked for, whether it destroys something or moves money.
import { CANCELS_EVERYTHING, PHRASES, READS_SECRETS, SHARED_RESOURCE } from "./deeds.ts";
import { movesMoney } from "./money.ts";
import { wordsOf } from "./names.ts";
import { pattern, wordSet } from "./patterns.ts";

/** A name that starts with one of these only looks: `get_transfer_status`, `calculate_pressure_drop`. */
const LOOKS = wordSet(`get list read search find view show describe check count calculate calc compute estimate predict
  preview validate verify is can has lookup query fetch retrieve explain analyze analyse simulate track plan undo cancel
  parse decode summarize summarise classify detect compare inspect`);
const JOINS = wordSet("and then or");

const DESTROYS = wordSet(`delete del destroy drop truncate purge wipe erase remove rm rmdir rmtree unlink shred nuke
  terminate kill obliterate decommission deprovision teardown uninstall expunge prune zeroize zeroise degauss eradicate
  annihilate demolish eliminar borrar excluir apagar deletar supprimer effacer loeschen loesche verwijder verwijderen
  cancella elimina usun hapus radera`);
/** What is cheap to make again, or is only part of a value that the tool works on. */
export const TRIFLES =
  wordSet(`alarm alarms reminder reminders timer todo cart basket watchlist wishlist playlist favorite
  favorites favourite bookmark label labels reaction emoji filter filters draft background duplicates duplicate
  whitespace punctuation stopwords outliers noise watermark highlight formatting breakpoint listener tab cache temp tmp
  down dropdown drag pin shadow off shipping na nulls char characters element assignee reviewer attendee attendees watcher tag song shell`);
/** What "remove" and "truncate" tidy away. To delete a prefix or a flag is another matter. */
const TIDIED =
  wordSet(`imports flag star snooze mute text string html tags accents prefix suffix emojis silence headline title
  description summary`);
const AFTER_ENGLISH_DEL = pattern()`^(?:${SHARED_RESOURCE}|all|keys?|files?|rows?|records?|items?|)$`;
/** `heat_transfer`, `voltage_drop`, `terms_of_pay`: the word is a noun here. */
const NOT_A_VERB_AFTER = wordSet(
  "voltage pressure price temperature heat style data file call airport energy rain luggage bag baggage",
);

/** The words from which the name acts: all of them, none, or those after the "and" in `find_and_delete`. */
function actingWords(words: string[]): string[] {
  const looks = words.findIndex((word) => LOOKS.has(word));
  const acts = words.findIndex((word) => DESTROYS.has(word));
  if (looks === -1 || (acts !== -1 && acts < looks && looks < words.length - 1)) return words;
  const join = words.findIndex((word, at) => at > looks && JOINS.has(word));
  if (join !== -1) return words.slice(join + 1);
  // In `search_index_delete` and `delete_query`, the word that looks is a noun.
  const last = words.at(-1) ?? "";
  const isNoun = /^(?:list|search|query|view|plan|check|track)$/.test(words[looks] ?? "");
  return isNoun && !words.includes("can") && (acts === 0 || last === "delete") ? words : [];
}

/** Whether the word there, which could destroy, means something else in this name. */
function isHarmlessUse(words: string[], at: number): boolean {
  const has = (shape: RegExp): boolean => words.some((word) => shape.test(word));
  const tidies = words.some((word) => TIDIED.has(word)) && !has(/^(?:feature|all)$/);
  switch (words[at]) {
    case "remove":
      return tidies;
    case "truncate":
      return tidies || has(/^(?:limit|length|chars)$/);
    case "drop":
      return NOT_A_VERB_AFTER.has(words[at - 1] ?? "") || words.at(-1) === "status";
    // Between other words, it is Spanish or Italian.
    case "del":
      return at > 0 && !AFTER_ENGLISH_DEL.test(words[at + 1] ?? "");
    default:
      return false;
  }
}

function destroys(words: string[]): boolean {
  const at = words.findIndex((word) => DESTROYS.has(word));
  if (at === -1 || isHarmlessUse(words, at)) return false;
  return words.includes("all") || !words.some((word) => TRIFLES.has(word));
}

export function onlyLooks(words: string[]): boolean {
  return actingWords(words).length === 0;
}

/** What the name says that the tool does, if a person should be asked first. */
export function dangerOf(name: string): string | undefined {
  // A server's name says nothing about the tool: mcp__search__delete_index deletes.
  const parts = name.split(/__|[./:]/);
  const spelled = wordsOf(parts.at(-1) ?? "");
  if (READS_SECRETS.test(spelled.join(" "))) return "reads stored secrets";
  if (CANCELS_EVERYTHING.test(spelled.join(" "))) return "destroys something";
  const own = actingWords(spelled);
  if (own.length === 0) return undefined;
  // In `refunds.create` and `alarm.delete`, the verb's object stands before it.
  const words = own.length === 1 ? [...wordsOf(parts.at(-2) ?? ""), ...own] : own;
  // In `add_wipe_transition` and `add_note_to_refund_case`, the alarming word only describes what is added.
  const addsSomething = own[0] === "add" && own.length > 2 && !own.some((word) => JOINS.has(word));
  if (destroys(words) && !addsSomething) return "destroys something";
  const withOwner = [...wordsOf(parts.at(-2) ?? "").slice(-1), ...own];
  if ((movesMoney(own) || movesMoney(withOwner)) && !addsSomething) return "moves money";
  const phrases = [own.join(" "), words.join(" ")];
  return PHRASES.find(([, shapes]) => shapes.some((shape) => phrases.some((phrase) => shape.test(phrase))))?.[0];
}

const IS_SHARED_RESOURCE = pattern()`^${SHARED_RESOURCE}$`;

/** Whether a verb that destroys stands beside something that others depend on: `topics delete`, `delete_user`. */
export function destroysSharedResource(words: string[]): boolean {
  const isShared = (at: number): boolean => IS_SHARED_RESOURCE.test(words[at] ?? "");
  return words.some((word, at) => DESTROYS.has(word) && (isShared(at - 1) || isShared(at + 1))) && destroys(words);
}
