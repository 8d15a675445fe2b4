// What a key's name says about its value.
import { perName, wordsOf } from "./names.ts";
import { wordSet } from "./patterns.ts";

const KEY_WORDS = {
  sql: "sql tsql plsql ksql hql ddl dml stmt",
  query: "query queries q statement statements search keywords keyword term terms cypher gql mutation gremlin",
  command: "command commands cmd cmds cmdline commandline shell bash sh exec entrypoint",
  arguments: "args argv arguments",
  code: "code script snippet cells program python php ruby groovy js javascript cell expression",
  path: `path paths filepath pathname file files filename filenames dir dirs dirname directory directories folder cwd
    workdir attachment attachments`,
  /** A path for a tool that works on files; a city or an account for others. */
  place: "source sources src destination dest dst target from location output",
  url: "url urls uri uris href link links endpoint webhook callback website",
  host: "host hosts hostname server domain ip",
  recipient: "to cc bcc recipient recipients receiver email emails channel phone",
  content: "content contents patch diff edits replacement lines old new",
  /** Content for a tool that writes files, and prose or a payload for others. */
  text: "text body data str string input",
  prose: `message messages msg subject title description summary comment note notes prompt question answer thought
    thoughts reason reasoning explanation instruction instructions caption markdown html task details feedback context`,
  pattern: "pattern patterns regex regexp glob include exclude selector xpath",
  action: "action operation op method verb",
  credential: "headers header auth authorization cookie cookies token apikey credentials",
};

export type KeyKind = keyof typeof KEY_WORDS | "unknown";

const KINDS = new Map(
  Object.entries(KEY_WORDS).flatMap(([kind, words]) => [...wordSet(words)].map((word) => [word, kind as KeyKind])),
);

/** Last words that leave the meaning to the word before them: `file_name`, `sql_text`, `command_line`. */
const CARRIERS = wordSet("name names line list value raw base encoded b");
const TEXT_CARRIERS = wordSet("text str string query statement");
const NOT_PROGRAMS = /^(?!(?:source|python|js|javascript|shell|bash|the|new|old|cell|program|run) )\w+ code$/;

export const kindOfKey = perName((key): KeyKind => {
  const words = wordsOf(key);
  const phrase = words.join(" ");
  if (/^(?:old|new) (?:str|string|text|source|code)$|^file text$|^code edit$/.test(phrase)) return "content";
  if (/^(?:script|code) (?:content|body)$|^(?:python|js) source$/.test(phrase)) return "code";
  if (NOT_PROGRAMS.test(phrase)) return "unknown";
  if (phrase.endsWith("api key")) return "credential";
  while (words.length > 1 && CARRIERS.has(words.at(-1) ?? "")) words.pop();
  const last = words.at(-1) ?? "";
  const before = KINDS.get(words.at(-2) ?? "");
  if (before && before !== "place" && TEXT_CARRIERS.has(last)) return before;
  if (last === "address" && (before === "recipient" || before === "host")) return before;
  return (
    KINDS.get(last) ?? (before === "command" || words[0] === "sql" ? KINDS.get(words[0] ?? "") : undefined) ?? "unknown"
  );
});
