// Recognises the marks that an injection leaves in a whole query. A new mark is one row in the table.
import { wordSet } from "../../patterns.ts";
import { Conditions } from "../conditions.ts";
import type { Script } from "../script.ts";
import { tableAt } from "../tables.ts";
import type { Reading } from "../tokens.ts";
import { markInComments } from "./comments.ts";
import { columnProbe, probe, tautology } from "./constants.ts";
import { characterCodes, escapedName, hexText } from "./disguises.ts";
import type { Mark, Query } from "./query.ts";
import {
  analyse,
  duplicateKey,
  failingCast,
  hugeBlob,
  hugeRepeat,
  sleep,
  slice,
  waitFor,
  xmlError,
} from "./side-channels.ts";
import { graft } from "./union.ts";

const ROWS: [words: string, Mark][] = [
  ["OR XOR", (query, at) => tautology(query, at) ?? probe(query, at)],
  ["||", (query, at) => (query.filters ? tautology(query, at) : undefined)],
  ["AND && NOT WHEN (", probe],
  ["HAVING", columnProbe],
  ["UNION", graft],
  ["CHAR CHR NCHAR", characterCodes],
  ["U", escapedName],
  ["SLEEP PG_SLEEP PG_SLEEP_FOR PG_SLEEP_UNTIL BENCHMARK RECEIVE_MESSAGE SYSTEM$WAIT", sleep],
  ["WAITFOR", waitFor],
  ["RANDOMBLOB", hugeBlob],
  ["REPEAT", hugeRepeat],
  ["EXTRACTVALUE UPDATEXML GTID_SUBSET", xmlError],
  ["ANALYSE", analyse],
  ["FLOOR", duplicateKey],
  ["SUBSTRING SUBSTR MID ASCII ORD UNICODE", slice],
  ["CAST CONVERT", failingCast],
];
const MARKS = new Map(ROWS.flatMap(([words, mark]) => [...wordSet(words)].map((word) => [word, mark])));

/** The first mark, in words. */
export function findMark(script: Script, reading: Reading): string | undefined {
  const query: Query = { script, conditions: new Conditions(script), filters: false, firstTable: undefined };
  for (let at = 0; at < script.length; at++) {
    // A function's name may be quoted.
    const word = script.word(at) || (script.word(at + 1) === "(" ? script.name(at) : "");
    if (word === "WHERE" || word === "HAVING") query.filters = true;
    if (word === "FROM") query.firstTable ??= tableAt(script, at + 1);
    const mark = (script.token(at).kind === "hex" ? hexText : MARKS.get(word))?.(query, at);
    if (mark) return mark;
  }
  return markInComments(reading, query.filters);
}
