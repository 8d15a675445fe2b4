// Tells a UNION that grafts another query onto the application's from one that combines like with like.
import { wordSet } from "../../patterns.ts";
import { returnsCredential } from "../credentials.ts";
import type { Token } from "../tokens.ts";
import { tableAt } from "../tables.ts";
import { isCatalogue, isEmptyString, namesServerFact, NEARBY, type Mark, type Query } from "./query.ts";

const LIST_END = wordSet("FROM UNION WHERE ORDER LIMIT ;");
const BEFORE_SELECT = wordSet("ALL DISTINCT (");
const LONGEST_LIST = 200;

/** An attacker empties the first query, so that only the grafted rows show. */
function followsEmptyQuery({ script, conditions }: Query, at: number): boolean {
  if (script.word(at - 2) === "=" && isEmptyString(script, at - 1)) return true;
  if (script.phrase(at - 3, at) === "= - ? ") return !script.phrase(at, at + NEARBY).includes("= - ? ");
  return script.word(at - 4) === "AND" && conditions.truth(at - 3, at) === false;
}

/** `NULL, NULL` or `1, 2, 3`, to find the number of columns. */
function isFiller(columns: Token[]): boolean {
  return columns.length >= 3 && columns.every(({ kind, text }) => kind === "number" || /^(?:NULL|[(),])$/.test(text));
}

export const graft: Mark = (query, at) => {
  const { script, filters, firstTable } = query;
  let select = at + 1;
  while (BEFORE_SELECT.has(script.word(select)) && select < at + 4) select++;
  if (script.word(select) !== "SELECT") return undefined;
  const end = script.find(LIST_END, select + 1, Math.min(select + LONGEST_LIST, script.length));
  const table = script.word(end) === "FROM" ? tableAt(script, end + 1) : undefined;

  const isStaged = filters && (followsEmptyQuery(query, at) || isFiller(script.tokens.slice(select + 1, end)));
  const readsServer = isCatalogue(table) || namesServerFact(script, select, end);
  const strays = readsServer && firstTable !== undefined && !isCatalogue(firstTable) && !firstTable.startsWith("pg_");
  const steals = table !== firstTable && returnsCredential(script, select + 1, end);
  return isStaged || strays || steals ? "a UNION that grafts on another query" : undefined;
};
