// Judges one program with its arguments: by the tables of dangerous commands, then by what the program does with them.
import { hold, injection, ROOT, type Call, type Shell } from "./context.ts";
import { writtenAt } from "./effects.ts";
import { aboutToRun } from "./flows.ts";
import { judgeSideDoors } from "./hidden.ts";
import { DECODED, derivedFrom, FOUND, isKnown, SECRET, UNKNOWN } from "./marks.ts";
import { quoted } from "./options.ts";
import { judgeAsRoot } from "./privilege.ts";
import { handlerOf } from "./programs/index.ts";
import { runWrittenFile } from "./programs/interpreters.ts";
import { otherProgram } from "./programs/other.ts";
import { applyRules, printsToken } from "./rules/index.ts";
import { startedBy } from "./variables.ts";
import { isWindowsProgram } from "./windows/names.ts";

const VERSIONED = /^(python|pypy|pip|perl|ruby|php|lua|node|gcc|mkfs|newfs)(?:[-_.]?[\d.]+|[._]\w+)$/;

export function runProgram(words: readonly string[], stdin: string | undefined, shell: Shell): string {
  const path = words[0];
  if (path === undefined) return "";
  const args = words.slice(1);
  // A line that is meant for a pager or an editor which an earlier line started.
  if (/^![/a-z]/.test(path)) return startedBy("!", shell, () => shell.run([path.slice(1), ...args], stdin));
  const name = programName(path, shell);
  if (name === undefined) {
    // What was computed may be empty, or a wrapper.
    if (args.length > 0) shell.run(args, stdin);
    return UNKNOWN;
  }
  // The Windows reader has judged these, with their backslashes intact.
  if (shell.windows && isWindowsProgram(name)) return UNKNOWN;
  shell.inspection.noteCommand(name);

  const alias = shell.aliases.get(path);
  if (alias !== undefined) {
    shell.aliases.delete(path);
    shell.script(`${alias} ${quoted(args)}`, stdin);
    shell.aliases.set(path, alias);
  }
  const call = { name: VERSIONED.exec(name)?.[1] ?? name, args, stdin };
  const written = path.includes("/") ? writtenAt(path, shell) : undefined;
  if (written !== undefined) runWrittenFile(written, call, shell);
  return judgeCall(call, shell);
}

/** A subcommand that was decoded is that subcommand all the same. */
function withoutDisguise(call: Call): Call {
  if (!call.args.some((arg) => arg.includes(DECODED))) return call;
  return { ...call, args: call.args.map((arg) => arg.replaceAll(DECODED, "")) };
}

function judgeCall(call: Call, shell: Shell): string {
  if (call.args.length === 1 && (call.args[0] === "--help" || call.args[0] === "--version")) return UNKNOWN;
  if (shell.parent === ROOT) judgeAsRoot(call, shell);
  judgeSideDoors(call, shell);
  applyRules(withoutDisguise(call), shell.inspection);
  const output = (handlerOf(call.name) ?? otherProgram)(call, shell);
  if (printsToken(call)) return SECRET;
  return output ?? derivedFrom(call.stdin ?? "").replace(SECRET, "");
}

/** The base name of the program; undefined, and reported, when it can't be told. */
function programName(path: string, shell: Shell): string | undefined {
  const { inspection } = shell;
  const plain = path.includes(DECODED) ? aboutToRun(path, "the shell", inspection) : path;
  const name = plain.slice(
    Math.max(plain.lastIndexOf("/"), plain.lastIndexOf(":\\") < 0 ? -1 : plain.lastIndexOf("\\")) + 1,
  );
  if (!isKnown(name) || plain.includes(FOUND)) {
    aboutToRun(name, "the shell", inspection);
    if (!shell.doubtful) hold(inspection, "the program to run is computed, so it can't be checked");
    return undefined;
  }
  if (name.length < 100 && /[*?]|\[.+\]/.test(name) && !/\.\w+$/.test(name)) {
    if (plain.startsWith("/")) injection(inspection, "the program's name is hidden behind wildcards");
    else if (/^[\w*?[\]]+$/.test(name) && !shell.doubtful)
      hold(inspection, "the program to run is a wildcard, so it can't be checked");
  }
  // cmd drops a caret.
  return name.toLowerCase().replace(/\^|\.(?:exe|com|cmd)$/g, "");
}
