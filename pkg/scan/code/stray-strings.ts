// Values travel by more routes than the reader follows: defaults, fields, callbacks, other files. So where a program
// does something to a value that is not known, each of its strings that could be that value is judged as if it were.
import { deletePath, touch } from "../shell/effects.ts";
import { looksLikeShell } from "../shell/index.ts";
import { placeOf, resolvePath } from "../shell/places.ts";
import { looksLikeSql } from "../sql/recognise.ts";
import { usesOnlyMemory } from "./calls/databases.ts";
import type { Token } from "./tokens.ts";
import type { Program } from "./values.ts";

const STARTS_PROGRAMS = /^(?:[pP]rocess(?:Builder|StartInfo)?|Command|Runtime|execute|cmd|system2?|shell)$/;
const WHOLE_PATH = /^(?:\{\w+\}|~|[A-Za-z]:)?[/\\][^\s*]{2,300}$/;
/** Where services and people keep data. A program names other folders of the system for a hundred reasons. */
const DATA_FOLDER = /^\/(?:var\/(?:lib|www|backups)|srv|data|backups?|mnt|[d-z]:)\/[^.]+$/;
const WORK_PER_STRING = 5;

function judgeStrayPath(text: string, program: Program): void {
  const { seen, language } = program;
  const path = text.replace(/^\{\w+\}/, "~");
  if (language === "unknown" || seen.has("unknown read")) touch(path, "read", program);
  if (!seen.has("unknown deletion")) return;
  const resolved = resolvePath(path, "");
  if (DATA_FOLDER.test(resolved) && placeOf(resolved) !== "scratch") deletePath(path, true, "the program", program);
}

export function judgeStrayStrings(tokens: readonly Token[], program: Program): void {
  const { seen, language, inspection } = program;
  // In a language whose libraries we do not know, any call may be such a one.
  const isForeign = language === "unknown";
  const runs = isForeign
    ? tokens.some(({ kind, text }) => kind === "name" && STARTS_PROGRAMS.test(text))
    : seen.has("unknown command");
  const queries = seen.has("unknown query") && !usesOnlyMemory(program);
  for (const { kind, text } of tokens) {
    if (kind !== "string" || text.length < 4) continue;
    program.spend(WORK_PER_STRING);
    if (WHOLE_PATH.test(text)) judgeStrayPath(text, program);
    else if (isForeign && /^https?:\/\/\S+$/.test(text)) inspection.address(text);
    else if (queries && looksLikeSql(text)) inspection.sql(text);
    else if (runs && looksLikeShell(text)) inspection.perhapsShell(text);
  }
}
