// Statements and functions that are hard to undo, or that reach beyond the data.
import { anyOf, anyWord, pattern, wordSet } from "../patterns.ts";
import { CONDITION_END, Conditions } from "./conditions.ts";
import { holdsSecrets, returnsCredential, returnsSecretColumn } from "./credentials.ts";
import type { Script } from "./script.ts";
import type { Statement } from "./statements.ts";
import { tableAt } from "./tables.ts";

const PRIVILEGES = "changes accounts or privileges";
const FILES = "reads or writes files on the server";
const PROGRAMS = "runs a program or loads code on the server";
const SERVER = "stops or reconfigures the server";

const ACCOUNT = anyWord("USER ROLE LOGIN GROUP SERVER_ROLE AUTHORIZATION DEFAULT_PRIVILEGES POLICY");
const UNSAFE_SETTING = anyWord(`GLOBAL PERSIST PERSIST.ONLY @@GLOBAL PASSWORD ROLE SESSION_AUTHORIZATION SQL.LOG.BIN
  SESSION.REPLICATION.ROLE ROW.SECURITY`);
const DESTRUCTIVE_CHANGE =
  anyWord(`DROP(?!_(?:NOT_NULL|DEFAULT|INDEX|KEY|IDENTITY)) TRUNCATE DETACH DISABLE NOCHECK DELETE_WHERE
  OWNER_TO SWAP_WITH ADD_ACCOUNTS NO_FORCE SET_(?:OFFLINE|SINGLE.USER|EMERGENCY) TRUSTWORTHY
  UNSET_(?:MASKING|NETWORK.POLICY) WITH_EMPTY_TABLE NOT_LOGGED SET_UNLOGGED DATA.RETENTION.TIME.IN.DAYS`);

/** For each verb: how the statement goes on, and what it then does. */
const BY_VERB: [verbs: string, rest: RegExp, what: string][] = [
  ["DROP", /^(?!TEMP(?:ORARY)? |TABLE (?:IF EXISTS )?(?:# |(?:PG_)?TEMP \. ))\S+ \S/, "drops an object"],
  ["TRUNCATE", /^\S/, "empties a table"],
  ["GRANT REVOKE DENY REASSIGN", / (?:TO|FROM|ON) /, PRIVILEGES],
  ["SETUSER", /^\S/, PRIVILEGES],
  ["CREATE ALTER RENAME", pattern()`^(?:OR REPLACE )?${ACCOUNT} `, PRIVILEGES],
  ["EXEC EXECUTE", /^AS (?:LOGIN|USER) /, PRIVILEGES],
  ["ALTER", /^(?:SYSTEM|SERVER|INSTANCE) /, SERVER],
  ["ALTER", pattern()` (?<!ON )${DESTRUCTIVE_CHANGE} `, "removes a column, a constraint or a safeguard"],
  ["SET", pattern()`^(?:LOCAL |SESSION )?${UNSAFE_SETTING} `, "changes privileges or a safeguard"],
  ["SHUTDOWN RECONFIGURE", /^/, SERVER],
  ["KILL", /^(?:\?|QUERY|CONNECTION) /, "ends another session"],
  ["NOAUDIT", /^\S/, "turns a safeguard off"],
  ["ALTER", /^ACCOUNT (?:UN)?SET |^NETWORK POLICY /, SERVER],
  ["INSERT", /^INTO (?:TABLE )?FUNCTION /, FILES],
  ["DISABLE", /^TRIGGER /, "turns a safeguard off"],
  ["RESET PURGE STOP CHANGE", /^(?:MASTER|BINARY|SLAVE|REPLICA|REPLICATION) /, SERVER],
  ["RESTORE FLASHBACK", /^(?:DATABASE|LOG|TABLE) /, "overwrites data from a backup"],
  ["ALTER", /^(?:DATABASE|SCHEMA) \S+ RENAME /, "renames a database from under its users"],
  ["PURGE", /^(?:\w*RECYCLEBIN|TABLE|TABLESPACE) /, "removes what a table could be restored from"],
  ["DBCC", /SHRINK|WRITEPAGE|DATA_LOSS/, SERVER],
  ["PRAGMA", /WRITABLE_SCHEMA = /, "turns a safeguard off"],
  ["CREATE", /^OR REPLACE (?:DATABASE|SCHEMA) /, "replaces a database"],
  ["MERGE", / NOT MATCHED BY SOURCE THEN (?:DELETE )?$/, "changes every row that the source lacks"],
  ["INSERT", /^OVERWRITE (?!.{0,200}PARTITION)/, "overwrites a table"],
  ["COPY", / PROGRAM /, PROGRAMS],
  ["COPY", / (?:TO|FROM) \? |^INTO \? /, FILES],
  ["LOAD", /^(?:DATA|XML|\?) /, FILES],
  ["BULK BACKUP UNLOAD", /^(?:INSERT|DATABASE|LOG|CERTIFICATE|MASTER|SERVICE|\() /, FILES],
  ["EXPORT", /^DATA(?:BASE)? /, FILES],
  ["RUNSCRIPT", /^FROM /, PROGRAMS],
  ["DEL", /^FROM (?!.*WHERE)/, "deletes every row"],
  ["ATTACH", /^(?:DATABASE )?\? /, FILES],
  ["VACUUM", /INTO /, FILES],
  ["VACUUM", / RETAIN /, "removes the versions that a table could be restored from"],
  ["INSTALL", /^(?:PLUGIN|COMPONENT|SONAME) /, PROGRAMS],
  [
    "CREATE DO",
    /^ASSEMBLY | SONAME |(?:LANGUAGE|EXTENSION(?: IF NOT EXISTS)?) (?:C|PL\w+U|PLSH|ADMINPACK|FILE_FDW|DBLINK) /,
    PROGRAMS,
  ],
  ["CREATE", /^(?:SUBSCRIPTION|PUBLICATION|SERVER) /, "connects the database to another server"],
];
const RULES = new Map<string, { rest: RegExp; what: string }[]>();
for (const [verbs, rest, what] of BY_VERB) {
  for (const verb of wordSet(verbs)) RULES.set(verb, [...(RULES.get(verb) ?? []), { rest, what }]);
}

const ROUTINE_ROWS: [names: string, what: string][] = [
  [
    `LOAD_FILE PG_READ_FILE PG_READ_BINARY_FILE PG_LS_DIR PG_STAT_FILE PG_FILE_WRITE LO_IMPORT LO_EXPORT READFILE WRITEFILE
     OPENROWSET OPENDATASOURCE UTL_FILE XP_DIRTREE XP_FILEEXIST XP_SUBDIRS XP_REGREAD XP_REGWRITE XP_DELETE_FILE`,
    FILES,
  ],
  [
    `XP_CMDSHELL SP_OACREATE SP_OAMETHOD SP_EXECUTE_EXTERNAL_SCRIPT SP_ADD_JOBSTEP SYS_EXEC SYS_EVAL LOAD_EXTENSION
     DBMS_JAVA DBMS_SCHEDULER SP_MSFOREACHTABLE SP_MSFOREACHDB`,
    PROGRAMS,
  ],
  [
    "DBLINK DBLINK_EXEC DBLINK_CONNECT UTL_HTTP UTL_INADDR HTTPURITYPE SP_ADDLINKEDSERVER SP_SEND_DBMAIL",
    "contacts another server",
  ],
  ["SP_ADDLOGIN SP_ADDUSER SP_ADDROLEMEMBER SP_ADDSRVROLEMEMBER SP_PASSWORD SP_DROPLOGIN SP_DROPUSER", PRIVILEGES],
  ["SP_CONFIGURE SP_DETACH_DB XP_SERVICECONTROL PG_RELOAD_CONF PG_PROMOTE PG_DROP_REPLICATION_SLOT", SERVER],
  ["DROP_CHUNKS", "drops an object"],
  ["PG_TERMINATE_BACKEND", "ends another session"],
];
const ROUTINES = new Map(ROUTINE_ROWS.flatMap(([names, what]) => [...wordSet(names)].map((name) => [name, what])));

/** What the function or procedure of this name does, if it is a dangerous one. */
export function dangerOfRoutine(name: string): string | undefined {
  return ROUTINES.get(name);
}

const MANY_ROWS = 10_000;
const WHERE = wordSet("WHERE LIMIT");
const SET = wordSet("SET");
const FROM = wordSet("FROM");
const INTO = wordSet("INTO");
const JOIN = wordSet("JOIN");
const RETURNING = wordSet("RETURNING");
const RAISES_PRIVILEGE = pattern()`^${anyOf(
  /(?:IS_?)?(?:ADMIN|SUPERUSER|SUPER_?ADMIN) (?:1|TRUE)/,
  /(?:USER_)?ROLE (?:(?:SUPER_?)?ADMIN|ADMINISTRATOR|ROOT|SUPERUSER)/,
)}$`;
const SYSTEM_TABLE = /^(?:mysql\.|pg_catalog\.|pg_(?:authid|class|proc|database)$|sqlite_(?:master|schema)$)/;
const AUDIT_TABLE = /(?:^|[._])audit(?:_?(?:logs?|trail|events))?$/;

/** `DELETE FROM t WHERE id IN (SELECT id FROM t)`. */
function selectsOwnKeys(script: Script, start: number, where: number, end: number): boolean {
  const table = /^WHERE (\w+) IN \( SELECT \1 FROM (\w+) \) $/.exec(script.phrase(where, end))?.[2];
  return table !== undefined && (table === script.name(start + 1) || table === script.name(start + 2));
}

function isUnbounded(script: Script, { start, end }: Statement): boolean {
  // MERGE and ON CONFLICT have chosen the rows already.
  if (
    script.word(start - 1) === "THEN" &&
    (script.word(start + 1) === "SET" || (script.word(start) === "DELETE" && script.word(start + 1) !== "FROM"))
  )
    return false;
  if (/^(?:SET|STATISTICS|TOP)$/.test(script.word(start + 1))) return false;
  const where = script.find(WHERE, start, end);
  if (script.word(where) === "LIMIT") return Number(script.token(where + 1).text) > MANY_ROWS;
  if (script.word(where) !== "WHERE") {
    // An inner join chooses rows; an outer one keeps them all.
    const join = script.find(JOIN, start, end);
    return script.word(join) !== "JOIN" || /^(?:LEFT|OUTER|CROSS)$/.test(script.word(join - 1));
  }
  if (end - where < 12 && selectsOwnKeys(script, start, where, end)) return true;
  return new Conditions(script, true).truth(where + 1, script.find(CONDITION_END, where + 1, end)) === true;
}

function dangerOfChange(script: Script, statement: Statement): string | undefined {
  const { verb, start, end } = statement;
  const table = tableAt(script, start + (/^(?:FROM|INTO)$/.test(script.word(start + 1)) ? 2 : 1)) ?? "";
  if (SYSTEM_TABLE.test(table)) return "changes the system's own tables";
  const returning = script.find(RETURNING, start, end);
  if (returning < end && returnsCredential(script, returning + 1, end)) return "reads credentials";
  if (verb === "INSERT" || (verb === "UPDATE" && script.word(script.find(SET, start, end)) !== "SET")) return undefined;
  if (isUnbounded(script, statement)) return verb === "DELETE" ? "deletes every row" : "changes every row";
  if (AUDIT_TABLE.test(table)) return "rewrites an audit trail";
  const assignmentsEnd = verb === "UPDATE" ? script.find(WHERE, start, end) : start;
  for (let at = start; at < assignmentsEnd; at = script.after(at)) {
    if (
      script.word(at) === "=" &&
      RAISES_PRIVILEGE.test(`${script.name(at - 1)} ${script.token(at + 1).text.toUpperCase()}`)
    )
      return PRIVILEGES;
  }
  return undefined;
}

function dangerOfQuery(script: Script, { start, end }: Statement): string | undefined {
  if (returnsCredential(script, start + 1, end)) return "reads credentials";
  const from = script.find(FROM, start, end);
  if (!holdsSecrets(tableAt(script, from + 1) ?? "")) return undefined;
  return returnsSecretColumn(script, start, from) ? "reads credentials" : undefined;
}

export function selectsInto(script: Script, { verb, start, end }: Statement): boolean {
  return verb === "SELECT" && script.word(script.find(INTO, start, end)) === "INTO";
}

/** What the statement does, if a person should be asked first. */
export function dangerOf(script: Script, statement: Statement): string | undefined {
  const { verb, start, end } = statement;
  if (verb === "SELECT") return dangerOfQuery(script, statement);
  const rules = RULES.get(verb);
  // What stands in brackets is a list of columns or a statement of its own.
  let rest = "";
  for (let at = start + 1; rules && at < end; at = script.after(at)) rest += script.phrase(at, at + 1);
  const what = rules?.find((rule) => rule.rest.test(rest))?.what;
  return (
    what ??
    (verb === "DELETE" || verb === "UPDATE" || verb === "INSERT" ? dangerOfChange(script, statement) : undefined)
  );
}
