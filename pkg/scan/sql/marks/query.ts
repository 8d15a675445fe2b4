// What the search for marks knows about a query at the place that it has reached.
import { anyOf, pattern, wordSet } from "../../patterns.ts";
import type { Conditions } from "../conditions.ts";
import type { Script } from "../script.ts";

export interface Query {
  script: Script;
  conditions: Conditions;
  /** A WHERE or a HAVING has been passed: only there does an application put a value that could break out. */
  filters: boolean;
  firstTable: string | undefined;
}

/** Looks at the token at one place, and names the mark that it finds there. */
export type Mark = (query: Query, at: number) => string | undefined;

/** How many tokens on a mark looks. The bound keeps the search linear. */
export const NEARBY = 24;

export const SERVER_FACTS =
  wordSet(`VERSION DATABASE USER CURRENT_USER SYSTEM_USER CURRENT_DATABASE SQLITE_VERSION DB_NAME
  USER_NAME SCHEMA`);

const CATALOGUE = pattern()`${anyOf(
  /(?:^|\.)(?:information_schema|pg_catalog)\.|^(?:mysql|sys)\.|^v\$/,
  /(?:^|\.)(?:sqlite_(?:master|schema)|pg_(?:stat|auth|user|role|group|shadow|table|class|database|namespace|attribute|proc|setting|view|index|type|hba|file|large)\w{0,40})$/,
  /(?:^|\.)(?:sys(?:objects|columns|databases)|(?:all|user)_tab\w+)$/,
)}`;

export function isCatalogue(table = ""): boolean {
  return CATALOGUE.test(table);
}

export function namesServerFact(script: Script, from: number, to: number): boolean {
  for (let at = from; at < Math.min(to, from + NEARBY); at++) {
    const word = script.word(at);
    const isCalled = script.word(at + 1) === "(" || word.endsWith("_USER");
    if (word.startsWith("@@") || (SERVER_FACTS.has(word) && isCalled)) return true;
  }
  return false;
}

export function isEmptyString(script: Script, at: number): boolean {
  const { kind, text } = script.token(at);
  return kind === "string" && text === "";
}
