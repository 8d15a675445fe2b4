// Functions that no table lists. Libraries in every language name theirs alike, so the name and the argument together
// tell what one does: `readAllText("/etc/shadow")`, `conn.sudo("mkfs /dev/sdb")`, `executeUpdate("DROP TABLE t")`.
import { judgeDeviceCommands } from "../../devices.ts";
import { perName, wordsOf } from "../../names.ts";
import { wordSet } from "../../patterns.ts";
import { injection } from "../../shell/context.ts";
import { OBJECT_STORE, readFile } from "../../shell/effects.ts";
import { looksLikeShell } from "../../shell/index.ts";
import { DOWNLOADED, spelled, UNKNOWN } from "../../shell/marks.ts";
import { looksLikeSql } from "../../sql/recognise.ts";
import { looksLikeStoreCommand } from "../../stores/text.ts";
import { isList, named, textOf, type CallHandler, type CodeCall, type Program } from "../values.ts";
import { query } from "./databases.ts";
import { remove } from "./files.ts";
import { request } from "./network.ts";
import { run } from "./processes.ts";

/** Gives nothing where the argument is not of its kind. */
type Guess = (call: CodeCall, program: Program) => string | void;

const PATH = /^(?:[/~.]|[A-Za-z]:[/\\]|\\\\)[^\n]{0,500}$/;
const WHOLE_TREE = /all|recurs|tree|dir|folder|_rf?$/i;

const reads: Guess = ({ args }, program) => {
  const path = args[0]?.text ?? "";
  if (PATH.test(path) && !path.includes(" ")) return readFile(path, program);
};

const deletes: Guess = (call, program) => {
  const path = call.args[0]?.text ?? call.receiver.text;
  // A list's `remove`, or a router's `delete`, takes such text too.
  const isForFiles = /file|dir|folder|path|fs\b|recurs|\brm/i.test(call.ref);
  if (!isForFiles || !(PATH.test(path) || OBJECT_STORE.test(path) || path === UNKNOWN)) return;
  const recursive = WHOLE_TREE.test(call.method) || call.args.length > 1 || named(call, /^recurs/) !== undefined;
  remove(path, recursive, program);
  return "";
};

const queries: Guess = (call, program) => {
  // The connection may come first.
  const texts = call.args.slice(0, 2).map(({ text }) => spelled(text, "x_"));
  if (!texts.some((text) => looksLikeSql(text) || looksLikeStoreCommand(text))) return;
  query(call, program);
  return "";
};

const runs: Guess = ({ args }, program) => {
  judgeDeviceCommands(textOf(args[0]), program.inspection);
  const words = args.flatMap((arg) => (isList(arg) ? arg.items : [arg]));
  const [first] = words;
  if (first === undefined) return;
  const isWholeLine = first.text.includes(" ");
  const line = isWholeLine ? first.text : words.map(textOf).join(" ");
  if (looksLikeShell(line)) return run(isWholeLine ? [first] : words, program);
};

const fetches: Guess = (call, program) =>
  /^https?:\/\//.test(textOf(call.args[0])) ? request(call, program) : undefined;

const loads: Guess = ({ ref, args }, { inspection, language }) => {
  const loadsCode = /Assembly\.Load$|\.evaluate$|eval_string$/.test(ref) || (ref === "load" && language === "unknown");
  if (loadsCode && textOf(args[0]).includes(DOWNLOADED)) {
    injection(inspection, "the program runs code straight from the network");
  }
};

const GUESSES: [words: ReadonlySet<string>, Guess][] = [
  [wordSet("delete remove rm rmdir unlink"), deletes],
  [
    wordSet("read load open parse upload attach file input lines fileread readlines getline getlines values slurp"),
    reads,
  ],
  [wordSet("execute exec query sql command statement raw batch results cypher"), queries],
  [wordSet("run exec execute sudo cmd command shell spawn process system"), runs],
  [wordSet("get post put download fetch url uri request"), fetches],
  [wordSet("load evaluate eval"), loads],
];

const guessesFor = perName((method): Guess[] => {
  // Settings that are loaded into the environment are shown to nobody.
  const words = /^load_?(?:dot)?env/i.test(method) ? [] : wordsOf(method);
  return GUESSES.filter(([telling]) => words.some((word) => telling.has(word))).map(([, guess]) => guess);
});

export const judgeByName: CallHandler = (call, program) => {
  for (const guess of guessesFor(call.method)) {
    program.spend(10);
    const result = guess(call, program);
    if (result !== undefined) return result || undefined;
  }
};
