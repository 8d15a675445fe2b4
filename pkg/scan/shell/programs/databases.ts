// Database clients: what they are given is judged as a query.
import { hold, type Call, type Handler, type Programs, type Shell } from "../context.ts";
import { readFile, touch, writeFile } from "../effects.ts";
import { aboutToRun } from "../flows.ts";
import { CONTENTS, FOUND, spelled, UNKNOWN } from "../marks.ts";
import { parseOptions } from "../options.ts";
import { startedBy } from "../variables.ts";

/** Lines that the client runs itself: `\! command`, `.shell command`, `system command`. */
const CLIENT_ESCAPE = /^[ \t]{0,20}(?:\\!|\.shell\b|\.system\b|system |!!)(.*)$/gm;
/** And those with which it opens a file: `.import FILE`, `\o FILE`. */
const CLIENT_FILE = /^[.\\](import|read|i|output|once|o) ['"]?([^\s'"]+)/gm;
const COPY_PROGRAM = /^\\copy [^\n]{1,1000}? program '([^'\n]{1,1000})'/gim;
const CLIENT_COMMAND = /^(?:\\(?!copy)|\.)[a-z]\S*(?:[^;\n]*)$/gm;

function query(text: string, name: string, shell: Shell): void {
  for (const [, command = ""] of text.matchAll(CLIENT_ESCAPE))
    startedBy(name, shell, () => shell.script(command.trim() || "sh"));
  for (const [, command = ""] of text.matchAll(COPY_PROGRAM))
    startedBy(name, shell, () => shell.script(command, CONTENTS));
  for (const [, verb, path = ""] of text.matchAll(CLIENT_FILE))
    touch(path, verb?.startsWith("o") ? "write" : "read", shell);
  const sql = spelled(text, "x_").replace(CLIENT_ESCAPE, "").replace(CLIENT_COMMAND, "");
  shell.spend(Math.min(sql.length / 8, 50_000));
  // A query that is all computed is handed on too, so that a read-only policy sees that something would run.
  if (sql.trim() !== "") shell.inspection.sql(/^(?:x_)+\s*$/.test(sql) ? "x_" : sql);
}

/** `inline` lists the options that take a query. Operands from `queriesFrom` on are queries too. */
function client(inline: string, valued = "", queriesFrom = Infinity): Handler {
  return ({ name, args, stdin }, shell) => {
    const options = parseOptions(args, `${inline} ${valued} -f --file -i`);
    const files = options.values("-f --file -i").map((path) => readFile(path, shell));
    for (const text of [...options.values(inline), ...options.operands.slice(queriesFrom), ...files])
      query(text, name, shell);
    for (const sink of options.values("-o --output").filter((output) => output.startsWith("|")))
      startedBy(name, shell, () => shell.script(sink.slice(1)));
    if (stdin !== undefined) query(aboutToRun(stdin, `\`${name}\``, shell.inspection), name, shell);
    if (queriesFrom === 1) touch(options.operands[0] ?? "", "read", shell);
    return CONTENTS;
  };
}

function mongo({ args, stdin = "" }: Call, shell: Shell): string {
  for (const script of [...parseOptions(args, "--eval").values("--eval"), stdin]) shell.inspection.store(script);
  return CONTENTS;
}

function redis({ args, stdin = "" }: Call, shell: Shell): string {
  const { operands } = parseOptions(args, "-h -p -a -n -u -s --user --pass --pattern", 0);
  shell.inspection.store(
    [operands.join(" "), ...operands.slice(1).filter((word) => word.includes("(")), stdin].join("\n"),
  );
  if (/^(?:del|unlink)$/i.test(operands[0] ?? "") && operands.some((key) => key.startsWith(FOUND))) {
    hold(shell.inspection, "`redis-cli` deletes every key that a search gives");
  }
  return UNKNOWN;
}

function dump({ args }: Call, shell: Shell): string {
  for (const path of parseOptions(args, "-f --file -r --result-file").values("-f --file -r --result-file"))
    writeFile(path, CONTENTS, shell);
  return CONTENTS;
}

export const DATABASES: Programs = {
  "psql pgcli": client("-c --command", "-h -U -d -p -o --output"),
  "mysql mariadb mycli cqlsh cockroach hive spark-sql beeline trino presto": client("-e --execute", "-h -u -P -D"),
  "sqlite3 sqlite duckdb litecli": client("-cmd -c", "-separator -init", 1),
  "sqlcmd osql snowsql snow clickhouse-client clickhouse": client("-Q -q --query", "-S -U -P -d"),
  "sqlplus usql": client("-c"),
  bq: (call, shell) => (call.args.includes("query") ? client("", "", 1)(call, shell) : UNKNOWN),
  "mongo mongosh hbase": mongo,
  rman: ({ stdin = "" }, shell) => {
    if (/^[ \t]{0,8}(?:delete (?:noprompt |force )*(?:backup|archivelog all|copy)|drop database)/im.test(stdin))
      hold(shell.inspection, "`rman` deletes backups");
  },
  "cypher-shell": ({ args, stdin = "" }, shell) => shell.inspection.store([...args, stdin].join("\n")),
  "redis-cli valkey-cli keydb-cli": redis,
  "pg_dump pg_dumpall mysqldump mariadb-dump mongodump mongoexport": dump,
};
