// Follows text inside SQL that is itself run, opened or contacted.
import type { Inspector } from "../inspector.ts";
import { eachMatch, wordSet } from "../patterns.ts";
import type { Script } from "./script.ts";
import type { Statement } from "./statements.ts";

const RUNS_SQL = wordSet(`SP_EXECUTESQL DBLINK DBLINK_EXEC OPENQUERY QUERY_TO_XML SP_MSFOREACHTABLE SP_MSFOREACHDB
  SCHEDULE CROSSTAB TS_STAT`);
const RUNS_SHELL = wordSet("XP_CMDSHELL SYS_EXEC SYS_EVAL PROGRAM");
const OPENS_FILE =
  wordSet(`LOAD_FILE PG_READ_FILE PG_READ_BINARY_FILE LO_IMPORT READFILE INFILE READ_TEXT READ_BLOB READ_CSV
  READ_CSV_AUTO READ_JSON READ_JSON_AUTO READ_PARQUET FILE URL BULK`);
const CLIENT_COMMAND = /^[ \t]{0,8}(?:\\!|\.shell |\.system |system |\\[og] ?\||!! ?)([^\n]+)/gim;
const NOT_PART_OF_THE_TEXT = wordSet("( ) + || IMMEDIATE FORMAT CONCAT FROM USING");

/** The pieces of a string expression joined, with a name for each piece that is not known. */
function joined(script: Script, from: number, to: number): { text: string; known: boolean } {
  let [text, known] = ["", false];
  for (let at = from; at < Math.min(to, from + 200); at++) {
    const token = script.token(at);
    if (token.text === "USING" && token.kind === "word") break;
    if (token.kind === "string") [text, known] = [text + token.text, true];
    else if (script.name(at) !== "" && known && !NOT_PART_OF_THE_TEXT.has(token.text)) text += "x";
  }
  return { text: text.replace(/%[IsL]/g, "x"), known };
}

/** Returns a danger where the statement runs text that can't be read. */
export function judgeBody(script: Script, { verb, start, end }: Statement, inspector: Inspector): string | undefined {
  if (verb === "DO" || (verb === "CREATE" && /FUNCTION|PROC/.test(script.phrase(start, start + 4)))) {
    for (let at = start; at < end; at = script.after(at)) {
      if (script.token(at).kind === "string" && (verb === "DO" || script.word(at - 1) === "AS"))
        inspector.sql(script.token(at).text);
    }
    return undefined;
  }
  const isPrepared = verb === "PREPARE" && script.word(start + 2) === "FROM";
  if (!isPrepared && verb !== "EXEC" && verb !== "EXECUTE") return undefined;
  // Alone, it is how Redis ends a transaction.
  if (end === start + 1) return undefined;
  const from = isPrepared ? start + 3 : start + 1;
  const namesProcedure =
    script.name(from) !== "" && !NOT_PART_OF_THE_TEXT.has(script.word(from)) && script.word(from) !== "SP_EXECUTESQL";
  if (namesProcedure && !isPrepared && !(script.word(from).startsWith("@") && script.word(from + 1) !== "="))
    return undefined;
  const { text, known } = joined(script, from, script.word(from) === "SP_EXECUTESQL" ? from + 2 : end);
  if (known) inspector.sql(text);
  return known ? undefined : "runs SQL that is put together at run time";
}

function judgeOpened(path: string, inspector: Inspector): void {
  inspector.file(path, "read");
  if (path.startsWith("/etc/")) inspector.report("sql_dangerous", "HIGH", "The SQL reads the server's own settings");
}

/** Looks at the strings that follow the name of a function or a keyword. */
export function judgeOperands(script: Script, at: number, inspector: Inspector): void {
  const name = script.name(at);
  if (!RUNS_SQL.has(name) && !RUNS_SHELL.has(name) && !OPENS_FILE.has(name)) return;
  const end = script.word(at + 1) === "(" ? Math.min(script.after(at + 1), at + 12) : at + 2;
  for (const { kind, text } of script.tokens.slice(at + 1, end)) {
    if (kind !== "string") continue;
    if (RUNS_SHELL.has(name)) inspector.shell(text);
    else if (RUNS_SQL.has(name) && /^\s*[a-z]+\s/i.test(text)) inspector.sql(text);
    else if (OPENS_FILE.has(name) && /^https?:/i.test(text)) inspector.address(text);
    else if (OPENS_FILE.has(name)) judgeOpened(text, inspector);
  }
}

/** The clients psql, mysql, sqlite3 and sqlcmd each have a way out to the shell. */
export function judgeClientCommands(text: string, inspector: Inspector): void {
  eachMatch(CLIENT_COMMAND, text, ([line, command = ""]) => {
    if (/^\s*system\s+(?:[=<>]|(?:from|as|in|is|like|text|varchar)\b)/i.test(line)) return;
    inspector.note("verbs", "UNKNOWN");
    inspector.shell(command);
  });
}
