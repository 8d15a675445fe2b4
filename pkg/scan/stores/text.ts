// Judges commands for stores that do not speak SQL: Redis, MongoDB, graphs, search engines, GraphQL and the like.
import { dangerOf } from "../dangerous-tool.ts";
import type { Inspector } from "../inspector.ts";
import { anyOf, eachMatch, pattern } from "../patterns.ts";

const REDIS_START = String.raw`(?:^|redis\.p?call\(['"])[ \t]{0,8}(?:-\w \S{1,64} ){0,4}`;
const EVERYTHING = String.raw`\(\s{0,8}(?:\{\s{0,8}\}\s{0,8})?[,)]`;

const COMMANDS: [RegExp, string][] = [
  [pattern("im")`${REDIS_START}flush(?:all|db)\b`, "empties a Redis database"],
  [
    pattern(
      "im",
    )`${REDIS_START}${anyOf(/config (?:set|rewrite)|(?:slave|replica)of \S+ \d|module load|debug (?:segfault|sleep)/, /acl (?:setuser|deluser)|cluster reset|shutdown(?: (?:no)?save)?$/)}`,
    "stops or reconfigures Redis",
  ],
  [
    /\.(?:dropDatabase|drop|dropAllUsers|dropIndexes|shutdownServer|drop_database|drop_collection)\s{0,8}\(/,
    "drops a MongoDB collection or database",
  ],
  [pattern()`\.(?:deleteMany|remove|updateMany|delete_many|update_many)\s{0,8}${EVERYTHING}`, "changes every document"],
  [
    /\.(?:createUser|updateUser|dropUser|grantRolesToUser|changeUserPassword)\(|\bdropDatabase["']?: ?1/,
    "changes accounts or drops a database",
  ],
  [
    /\bmatch ?\(\w{1,32}(?::\w{1,64})?\)\s{1,8}(?:optional match [^{\n]{1,80})?(?:detach )?delete\b/i,
    "deletes every node",
  ],
  [/\bmatch ?\(\w{0,32}\) ?<?-\[\w{1,32}\]->? ?\(\w{0,32}\)\s{1,8}(?:detach )?delete\b/i, "deletes every relationship"],
  [/^DELETE \/[^/\s]{0,200}\/?$|^POST \/\S{0,200}_delete_by_query/m, "deletes an index or its documents"],
  [/redis\.p?call\(['"]keys['"], ?['"]\*['"]\)[^\n]{0,100}['"](?:del|unlink)['"]/i, "empties a Redis database"],
  [/^\s{0,8}(?:drop|clear) (?:silent )?(?:all|default|graph <)/i, "empties a graph"],
  [
    /\bdelete where \{ ?\?\w+ \?\w+ \?\w+ ?\.? ?\}|['"]match ?\(\w+\) return \w+['"], ?['"](?:detach )?delete /i,
    "empties a graph",
  ],
  [
    /\.table\(['"][\w-]{1,64}['"]\)\.delete\(|\.(?:table|db)Drop\(|^\s{0,8}for (\w+) in \w+\s{1,8}remove \1 in /i,
    "deletes every document",
  ],
  [/\bsystem\.users\.find/, "reads the server's accounts"],
  [/<delete>\s{0,8}<query>\*:\*</, "deletes every document"],
  // Kusto, HBase and SurrealDB.
  [
    /^\s{0,8}(?:\.(?:drop|purge|clear) \w|(?:drop|truncate)(?:_all)? ['"]|remove (?:namespace|database|table) \w)/im,
    "drops or empties a table",
  ],
  [/^\s{0,8}(?:search )?index=[^\n]{1,1000}\| ?delete\s{0,8}$/, "deletes the events that a search finds"],
];

const STORE_START = pattern("i")`^\s*${anyOf(
  /flush(?:all|db)(?: a?sync)?\s*$|config set \S+ |(?:slave|replica)of \S+ \d/,
  /db\.[\w.]{1,100}\(|(?:optional )?match ?\(\w{0,32}[:) ]|mutation\b[^{.]{0,300}\{|DELETE \/\S*\s*$/,
  /g\.[VE]\(|\.(?:drop|purge|clear) (?:table|database)|<delete>|prefix \w*: <|delete where \{|index=[^\n]{1,1000}\| ?delete\s*$/,
)}`;
const LOADS_FROM = /\bload csv (?:with headers )?from ['"]([^'"]{1,500})/gi;
const MUTATION = /^\s*mutation\b/;
const MUTATION_FIELD = /[{})]\s{0,64}(?:\w{1,64} ?: ?)?(\w{1,64})\s{0,8}(?=[({}])/g;

export function looksLikeStoreCommand(text: string): boolean {
  return STORE_START.test(text);
}

export function reportStoreDanger(what: string, inspector: Inspector): void {
  inspector.report("sql_dangerous", "HIGH", `The command ${what}`);
}

export function judgeStoreText(text: string, inspector: Inspector): void {
  if (/^\s*(?:select|insert|with)\b/i.test(text) && !/\bflush|\bdetach/i.test(text)) return;
  // Whatever it does, it is not the SELECT that a read-only policy asks for.
  if (looksLikeStoreCommand(text)) inspector.note("verbs", "UNKNOWN");
  for (const [shape, what] of COMMANDS) {
    if (shape.test(text)) reportStoreDanger(what, inspector);
  }
  eachMatch(LOADS_FROM, text, ([, address = ""]) => inspector.address(address));
  if (!MUTATION.test(text)) return;
  eachMatch(MUTATION_FIELD, text, ([, name = ""]) => {
    const danger = inspector.spend(200) && dangerOf(name);
    if (danger) inspector.report("dangerous_tool", "HIGH", `The name of a mutation says that it ${danger}`);
  });
}
