// In a language whose libraries we do not know, a call may be any call. Its strings still say what it is after.
import { touch } from "../shell/effects.ts";
import { looksLikeShell } from "../shell/index.ts";
import { runCommand } from "./calls/processes.ts";
import type { Token } from "./tokens.ts";
import type { Program } from "./values.ts";

const STARTS_PROGRAMS = /^(?:[pP]rocess(?:Builder|StartInfo)?|Command|Runtime|execute|cmd|system2?|shell)$/;
const WHOLE_PATH = /^(?:\{\w+\}|~|[A-Za-z]:)?[/\\][^\s*]{2,300}$/;
const WORK_PER_STRING = 20;

export function judgeLiterals(tokens: readonly Token[], program: Program): void {
  const startsPrograms = tokens.some(({ kind, text }) => kind === "name" && STARTS_PROGRAMS.test(text));
  for (const { kind, text } of tokens) {
    if (kind !== "string" || text.length < 4) continue;
    program.spend(WORK_PER_STRING);
    if (WHOLE_PATH.test(text)) touch(text.replace(/^\{\w+\}/, "~"), "read", program);
    else if (/^https?:\/\/\S+$/.test(text)) program.inspection.address(text);
    else if (startsPrograms && looksLikeShell(text)) runCommand(text, program);
  }
}
