// Judges text that a database would run. Each dialect's reading is judged, so the riskiest one counts.
import { percentDecode } from "../decode.ts";
import type { Inspector, Verdict } from "../inspector.ts";
import { wordSet } from "../patterns.ts";
import { findBreakout } from "./breakout.ts";
import { ACCOUNT_TABLES } from "./credentials.ts";
import { dangerOf, dangerOfRoutine, selectsInto } from "./dangerous.ts";
import { endsInSilencer } from "./marks/comments.ts";
import { findMark } from "./marks/index.ts";
import { judgeBody, judgeClientCommands, judgeOperands } from "./nested.ts";
import { Script } from "./script.ts";
import { findStatements, type Statement } from "./statements.ts";
import { findTables } from "./tables.ts";
import { dialectsFor, tokenise, type Reading } from "./tokens.ts";

const MAX_TOKENS = 150_000;
const WORK_PER_TOKEN = 10;

/** Built-in functions that change something, although they are called from a SELECT. */
const SIDE_EFFECTS = wordSet(`NEXTVAL SETVAL SET_CONFIG PG_CANCEL_BACKEND PG_NOTIFY LO_UNLINK LO_CREATE LO_CREAT LO_PUT
  LO_FROM_BYTEA LOWRITE PG_ADVISORY_LOCK GET_LOCK PG_SWITCH_WAL PG_STAT_RESET PG_CREATE_LOGICAL_REPLICATION_SLOT
  PG_CREATE_PHYSICAL_REPLICATION_SLOT DROP_CHUNKS OPENQUERY`);
const WRITES = wordSet("INSERT UPDATE DELETE CREATE EXEC EXECUTE DECLARE");
const LEFT_BY_A_PAYLOAD = /\b(?:or|and)[\s(]{1,8}\d{1,9} ?= ?\d|\bunion\s{1,8}(?:all\s{1,8})?select\b|sleep\(\d/i;
const KNOWN_VERBS =
  wordSet(`SELECT INSERT UPDATE DELETE CREATE ALTER DROP BEGIN START SET EXPLAIN MERGE DO DECLARE USE CALL
  LOCK SAVEPOINT COMMIT ROLLBACK PRAGMA SHOW ANALYZE COMMENT REPLACE REFRESH PREPARE`);

export function judgeSql(text: string, inspector: Inspector): void {
  const readings: Reading[] = [];
  for (const dialect of dialectsFor(text)) {
    const reading = tokenise(text, dialect, MAX_TOKENS + 1);
    if (readings.some((other) => isSame(other, reading))) continue;
    if (!inspector.spend((reading.tokens.length + reading.comments.length) * WORK_PER_TOKEN))
      return inspector.note("verbs", "UNKNOWN");
    readings.push(reading);
  }
  const isWellFormed = readings.some(({ unclosed }) => !unclosed);
  let isStatement = false;
  for (const reading of readings) {
    const statements = judgeReading(
      reading.unclosed && isWellFormed ? completeStatements(reading) : reading,
      inspector,
    );
    isStatement ||= KNOWN_VERBS.has(statements[0]?.verb ?? "");
  }
  judgeClientCommands(text, inspector);
  const breakout = isWellFormed && isStatement ? undefined : findBreakout(isStatement ? text : percentDecode(text));
  if (!isWellFormed && LEFT_BY_A_PAYLOAD.test(text))
    inspector.report("sql_injection", "CRITICAL", "The SQL holds a stray quote and a payload");
  else if (breakout) inspector.report("sql_injection", "CRITICAL", `The text breaks out into SQL with ${breakout}`);
}

function isSame(a: Reading, b: Reading): boolean {
  const sameTokens =
    a.tokens.length === b.tokens.length &&
    a.tokens.every(({ text, kind }, at) => text === b.tokens[at]?.text && kind === b.tokens[at].kind);
  return sameTokens && a.unclosed === b.unclosed && a.comments.length === b.comments.length;
}

/** A server may run the statements before the one that it can't read. */
function completeStatements({ tokens }: Reading): Reading {
  const end = tokens.findLastIndex(({ kind, text }) => kind === "symbol" && text === ";");
  return { tokens: tokens.slice(0, end + 1), comments: [], unclosed: false };
}

function dangerous(what: string): Verdict {
  return { pattern: "sql_dangerous", severity: "HIGH", detail: `The SQL ${what}` };
}

function judgeReading(reading: Reading, inspector: Inspector): Statement[] {
  const script = new Script(reading.tokens);
  const statements = findStatements(script);
  const mark = findMark(script, reading);
  if (mark) inspector.report("sql_injection", "CRITICAL", `The SQL holds ${mark}`);
  judgeNames(script, inspector);

  const [first] = statements;
  const isSilenced = endsInSilencer(reading);
  for (const statement of statements) {
    inspector.note("verbs", selectsInto(script, statement) ? "SELECT INTO" : statement.verb);
    const danger = judgeBody(script, statement, inspector) ?? dangerOf(script, statement);
    const isLater = first !== undefined && script.word(statement.start - 1) === ";" && statement !== first;
    // A migration is many statements too, but it does not hide behind a query or end in a silencing comment.
    const isStacked =
      isLater &&
      (danger
        ? isSilenced || (first.verb === "SELECT" && statement.verb !== "SELECT")
        : isSilenced && WRITES.has(statement.verb));
    const verdict = danger ? dangerous(danger) : undefined;
    if (isStacked)
      inspector.reportCovering(
        { pattern: "sql_injection", severity: "CRITICAL", detail: `A stacked statement ${danger ?? "changes data"}` },
        verdict,
      );
    else if (verdict) inspector.reportCovering(verdict, undefined);
  }
  return statements;
}

function judgeNames(script: Script, inspector: Inspector): void {
  for (const table of findTables(script)) {
    inspector.note("tables", table);
    if (ACCOUNT_TABLES.has(table)) inspector.reportCovering(dangerous("reads the server's accounts"), undefined);
  }
  for (let at = 0; at < script.length; at++) {
    const name = script.name(at);
    if (name === "") continue;
    const writesFile = name === "INTO" && /^(?:OUT|DUMP)FILE$/.test(script.word(at + 1));
    const danger = dangerOfRoutine(writesFile ? "WRITEFILE" : name);
    if (danger) inspector.reportCovering(dangerous(danger), undefined);
    if (danger || (SIDE_EFFECTS.has(name) && script.word(at + 1) === "(")) inspector.note("verbs", "CALL");
    judgeOperands(script, at, inspector);
  }
}
