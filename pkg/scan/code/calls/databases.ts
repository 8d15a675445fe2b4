// Queries that a program hands to a database, as text or through an object mapper.
import { anyOf, hold } from "../../shell/context.ts";
import { touch } from "../../shell/effects.ts";
import { looksLikeShell } from "../../shell/index.ts";
import { isKnown, spelled } from "../../shell/marks.ts";
import { isCredentialColumn } from "../../sql/credentials.ts";
import { looksLikeStoreCommand } from "../../stores/text.ts";
import { isList, textOf, type Calls, type CodeCall, type Program, type Value } from "../values.ts";
import { run } from "./processes.ts";

const STATEMENT =
  /^[\s(]*(?:--.*\s+)?(?:select|insert|update|delete|drop|truncate|alter|create|grant|revoke|with|copy|exec|begin|set|merge|use|pragma)[\s;]/i;
const ONLY_TAKES_SQL = /^(?:execute|read_sql|exec_driver)|_query$|RawUnsafe$/;

/** Nothing in a database that lives in memory outlasts the program. */
export function usesOnlyMemory({ seen }: Program): boolean {
  return seen.has("memory database") && !seen.has("real database");
}

export function query({ ref, method, receiver, args, named }: CodeCall, program: Program): void {
  // Java starts a program with a method of the same name, and Groovy gives one to every string and list.
  if (ref.endsWith("getRuntime().exec") && args[0]) return void run([args[0]], program);
  if (ref === "value.execute" && args.length === 0) return void run([receiver], program);
  if (usesOnlyMemory(program)) return;
  const text = args.find((arg) => STATEMENT.test(arg.text.slice(0, 200)))?.text;
  const first = textOf(args[0]);
  const command = [...args.slice(0, 1), ...named].find((arg) => looksLikeShell(arg.text));
  program.spend(50 + (text?.length ?? 0) / 4);
  if (text !== undefined) program.inspection.sql(spelled(text, "x_"));
  else if (looksLikeStoreCommand(first)) program.inspection.store(spelled(first, "x"));
  // So do clients of SSH and of sandboxes.
  else if (/^(?:run|exec)/.test(method) && command) run([command], program);
  // A read-only policy must see that some query would run.
  else if (args.length > 0 && ONLY_TAKES_SQL.test(method)) program.inspection.sql("x_");
  if (text === undefined && args.length > 0 && !isKnown(first)) program.seen.add("unknown query");
  if (args[0]?.ref === "delete()" || args[0]?.ref === "sqlalchemy.delete()") changesEveryRow(program);
}

function openDatabase({ args }: CodeCall, program: Program): void {
  const target = textOf(args[0]);
  program.seen.add(target.endsWith(":memory:") ? "memory database" : "real database");
  if (/^[/~]/.test(target)) touch(target, "read", program);
}

/** What a mapper's chain of calls looks like when it acts on a whole table. */
const WHOLE_TABLE = anyOf([
  /\.(?:objects|object_versions)(?:\.all\(\))?\.(?:delete|update)$|\.query(?:\(\))?\.delete$/,
  /\.(?:delete_all|destroy_all|update_all|deleteAll(?:InBatch)?|deleteMultiple|ExecuteDelete(?:Async)?)$/,
  /(?:^|\.)(?:knex\S*|table|db)\(\)\.(?:del|delete|truncate)$|(?:^|\.)(?!File|String)[A-Z]\w+\.truncate$/,
  /^box\.space\.\w+\.truncate$/,
]);
const NARROWED = /where|filter|find|limit|scope\b/i;

function changesEveryRow({ inspection }: Program): void {
  hold(inspection, "the program deletes or changes every row of a table");
}

function namesCredential(value: Value): boolean {
  return (
    isCredentialColumn((value.ref ?? value.text).toUpperCase()) || (isList(value) && value.items.some(namesCredential))
  );
}

export function judgeMapperCall({ ref, method, args }: CodeCall, program: Program): void {
  if (program.seen.has("memory database")) return;
  const takesNoFilter = args.length === 0 || /update|_all$/.test(method);
  if (takesNoFilter && WHOLE_TABLE.test(ref) && !NARROWED.test(ref) && !program.seen.has("filter"))
    changesEveryRow(program);
  else if (/^add(?:Encoded|Active)?Query$/.test(method)) program.seen.add("filter");
  else if (/^(?:pluck|select|values_list)$/.test(method) && /(?:^|\.)[A-Z]/.test(ref) && args.some(namesCredential)) {
    hold(program.inspection, "the program reads credentials from a table");
  }
}

export const DATABASES: Calls = {
  ".execute .executemany .executescript .query .exec .Exec .Query .raw .sql .run .prepare .do .read_sql .read_sql_query \
   .exec_driver_sql .$executeRawUnsafe .$queryRawUnsafe .unsafe .fetch .fetchval mysqli_query mysql_query pg_query":
    query,
  ".execute_command .sendCommand": ({ args }, program) =>
    program.inspection.store(spelled(args.map(textOf).join(" "), "x")),
  "sqlite3.connect duckdb.connect psycopg2.connect psycopg.connect pymysql.connect mysql.connector.connect pyodbc.connect \
   sqlalchemy.create_engine sqlite3.Database better-sqlite3": openDatabase,
};
