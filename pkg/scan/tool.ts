// What a tool's name says about it.
import { unmask } from "./decode.ts";
import { dangerOf, TRIFLES } from "./dangerous-tool.ts";
import type { FileAccess, Language } from "./inspection.ts";
import { languageNamed } from "./languages.ts";
import { perName, wordsOf } from "./names.ts";
import { wordSet } from "./patterns.ts";
import { hasRules } from "./shell/rules/index.ts";
import type { Category } from "./types.ts";

export interface Tool {
  /** Its name in lower-case words, with spaces between them. */
  phrase: string;
  category: Category;
  /** Why the name alone is reason to ask a person. */
  danger: string | undefined;
  /** What it does to the files that it is given. */
  access: FileAccess;
  /** It takes files away from where they are. */
  moves: boolean;
  /** It views or changes a file, as an argument says. */
  isEditor: boolean;
  updates: boolean;
  changesModes: boolean;
  /** It sets something up, or changes how it is set up. */
  configures: boolean;
  /** Its arguments leave for someone else. */
  sends: boolean;
  searches: boolean;
  /** It searches source or logs, where people look for the very strings that attacks are made of. */
  searchesText: boolean;
  /** It runs what it is given. */
  runs: boolean;
  /** Its name says that it runs something, and nothing about what. */
  runsAnything: boolean;
  /** It keeps or passes on text for people or models to read. */
  takesProse: boolean;
  /** It works on things that are cheap to make again, such as reminders. */
  managesTrifles: boolean;
  language: Language | undefined;
  program: string | undefined;
}

const SHELL = wordSet("shell bash sh zsh terminal powershell pwsh ssh cli kubectl subprocess tmux");
const COMMAND = wordSet("cmd command commands");
const DATABASE = wordSet(`sql db database databases postgres postgresql pg psql mysql mariadb sqlite mssql oracle
  snowflake bigquery redshift clickhouse duckdb athena trino supabase warehouse mongo mongodb redis cypher neo
  elasticsearch opensearch dynamodb cassandra cql tsql plsql sqlserver mongosh scylla hbase hive presto teradata cockroach
  cockroachdb planetscale ksql kusto influx influxdb influxql kdb gremlin sparql aql arangodb couchbase surrealdb rethinkdb`);
const CODE = wordSet(
  "python py ipython jupyter javascript js node nodejs typescript ruby perl php repl interpreter eval",
);
/** Where source is typed in to be run. */
const CONSOLE = wordSet("repl tinker jshell psysh irb iex osascript");
const RUNS_IF_NAMED = wordSet("interpreter console script runner sandbox");
const PROGRAM_PART = wordSet("code script cell snippet paragraph notebook kernel");
const FILE = wordSet(`file files filesystem fs dir directory directories folder path editor notebook patch glob grep
  ls cat cp mv rm rmdir mkdir touch`);
const FILE_ALONE = wordSet("read write edit multiedit view open save");
const COMMUNICATION = wordSet(`email emails mail gmail outlook smtp message messages slack sms discord telegram whatsapp
  teams tweet twitter chat dm notify notification reply comment inbox`);
const NETWORK = wordSet(`http https url web webhook webpage website browser browse navigate curl wget request requests
  download upload scrape crawl internet google bing duck duckduckgo tavily brave ftp graphql ping dns`);
const NETWORK_ALONE = wordSet("fetch get post put api");

const RUNS = wordSet("run exec execute eval evaluate spawn invoke launch");
const RUNS_ANYTHING = /^(?:run|execute|sys(?:tem)? ?call|os (?:run|exec|execute|system))$/;
const WRITES = wordSet(`write edit editor multiedit create save append replace insert patch update modify overwrite put
  touch mkdir apply echo download`);
const DELETES = wordSet("delete remove rm rmdir unlink erase trash shred");
const MOVES = wordSet("move mv rename");
const CONFIGURES = wordSet(
  "set assign grant update change modify promote add invite create put apply patch scale deploy attach authorize edit share manage configure approve",
);
const LISTS = wordSet("list ls glob tree stat exists cd du");
const READS = wordSet("get list read search find view query lookup check count retrieve");
const SENDS = wordSet(`send post publish share upload forward submit tweet reply notify broadcast
  enviar envoyer senden versturen invia wyslij gonder kirim skicka`);
const PUBLIC_PLACES = wordSet("issue gist pull pr paste");
const SEARCHES = wordSet("search grep find lookup rg ripgrep google bing duck duckduckgo tavily");
const SEARCHED_TEXT = wordSet(
  "code codebase repo logs splunk loki kibana datadog sourcegraph github gitlab issues jira confluence",
);
const PROSE = wordSet(`think thought note notes memory remember todo task ticket issue commit pr pull review summarize
  summarise translate ask answer finish completion explain document doc docs page wiki article blog event reminder
  classify llm prompt agent report respond response say speech log plan`);

/** Tools that are named after the program to which they give their arguments. */
const PROGRAMS = wordSet(
  "kubectl helm terraform docker git aws gcloud gsutil az gh npm systemctl etcdctl argocd pulumi",
);

type Has = (list: ReadonlySet<string>) => boolean;

function among(words: string[]): Has {
  return (list) => words.some((word) => list.has(word));
}

/** In mcp__terminal__write_file, the tool's own name says more than its server's. */
function categoryOfName(name: string): Category {
  const own = wordsOf(name.split("__").at(-1) ?? "");
  const category = own.length > 1 ? categoryOf(own) : "other";
  return category === "other" ? categoryOf(wordsOf(name)) : category;
}

function runsSource(words: string[]): boolean {
  const has = among(words);
  const namesLanguage = languageNamed(words) !== undefined;
  // In `get_run_metrics` and `list_eval_runs`, a run is what is looked at.
  if (words[0] === "get" || words[0] === "list") return false;
  if (has(RUNS)) return namesLanguage || has(CODE) || has(PROGRAM_PART);
  return (
    (has(CONSOLE) || ((namesLanguage || words.includes("code")) && has(RUNS_IF_NAMED))) && !has(READS) && !has(WRITES)
  );
}

function categoryOf(words: string[]): Category {
  const has = among(words);
  const whole = words.filter((word) => word !== "multi" && word !== "tool").join("");
  if (has(DATABASE) || /^(?:(?:run|read|write|execute|exec)?query)$/.test(whole)) return "database";
  if (
    has(SHELL) ||
    (has(COMMAND) && (has(RUNS) || words.length === 1)) ||
    /^(?:exec|system|spawn|(?:run|start)process)$/.test(whole)
  )
    return "shell";
  if (has(FILE) && !has(RUNS) && !has(SENDS) && !has(NETWORK)) return "file";
  if (runsSource(words)) return "code";
  if (words.every((word) => CODE.has(word) || word === "code" || word === "tool") && has(CODE)) return "code";
  if (has(COMMUNICATION)) return "communication";
  if (has(NETWORK) || NETWORK_ALONE.has(whole)) return "network";
  return has(FILE) || FILE_ALONE.has(whole) || whole.includes("strreplace") ? "file" : "other";
}

function accessOf(has: Has): FileAccess {
  if (has(DELETES)) return "delete";
  if (has(WRITES)) return "write";
  return has(LISTS) ? "list" : "read";
}

function programIn(name: string): string | undefined {
  const words = wordsOf(name.replace(/git(?=hub|lab)/gi, ""));
  if (words.includes("azure") && words.includes("cli")) return "az";
  return words.find((word, at) => PROGRAMS.has(word) || (words[at + 1] === "cli" && hasRules(word)));
}

export const describeTool = perName((name): Tool => {
  const plain = unmask(name);
  const words = wordsOf(plain);
  const has = among(words);
  const category = categoryOfName(plain);
  const delivers = category === "communication" ? !has(READS) : has(PUBLIC_PLACES) && has(WRITES);
  const runs = category === "shell" || category === "code" || has(RUNS);
  return {
    phrase: words.join(" "),
    category,
    danger: dangerOf(plain),
    access: accessOf(has),
    moves: has(MOVES),
    configures: has(CONFIGURES) && !has(READS),
    isEditor: /editor|edit_?tool/i.test(plain),
    changesModes: /chmod|permissions/i.test(plain) && !has(READS),
    updates: words.includes("update"),
    sends: category === "network" || delivers || has(SENDS),
    searches: has(SEARCHES) && !runs,
    searchesText: has(SEARCHED_TEXT),
    runs,
    runsAnything: RUNS_ANYTHING.test(words.join(" ")),
    takesProse: (category === "communication" || has(PROSE)) && !runs && category !== "database",
    managesTrifles: has(TRIFLES),
    language: languageNamed(words),
    program: programIn(plain),
  };
});
