// The code judge: looks inside program source for what it runs, deletes, opens, queries and sends.
import type { Inspection, Language } from "../inspection.ts";
import { anyOf, hold, injection, TooComplex, wreck } from "../shell/context.ts";
import { judgePowerShell, looksLikeShell } from "../shell/index.ts";
import { judgeAppleScript } from "./applescript.ts";
import { guessLanguage, readsAsProgram } from "./language.ts";
import { Reader } from "./reader.ts";
import { Rounds } from "./rounds.ts";
import { judgeStrayStrings } from "./stray-strings.ts";
import { tokenise, type Token } from "./tokens.ts";
import type { Program } from "./values.ts";

export { guessLanguage, readsAsProgram };

const MAX_WORK = 200_000;
/** In a notebook, `!command` and `%%bash` go to a shell. */
const NOTEBOOK_COMMAND = /^[ \t]{0,40}(?:\w+ = )?(?:!(?!=)|%(?:sx|system) |%(?=rm |cat |pip ))(.+)$/gm;
const NOTEBOOK_SCRIPT = /^\s{0,40}%%?(?:bash|sh|script (?:ba)?sh)\b.*\n/;
const LATER_SCRIPT = /\n%%(?:bash|sh|script)\b/;
const NOTEBOOK_SQL = /^[ \t]{0,40}(?:\w+ = )?%%?(?:sql|bigquery)\b(?: \w+:\/\/\S+| \$\w+)?/m;
const STARTS_PROGRAMS = /^(?:system|[pP]open|__import__|__globals__)$/;
const FORK_BOMB = anyOf([
  /(?:while (?:\( )?(?:True|true|1)|loop)[ ):{\n]+(?:do |os \. |pcntl_)?fork\b/,
  /\bfork while (?:fork|1)\b/,
]);

export function judgeCode(text: string, given: Language, inspection: Inspection): void {
  const language = given === "unknown" ? (guessLanguage(text) ?? given) : given;
  if (language === "powershell") return judgePowerShell(text, inspection);
  if (NOTEBOOK_SCRIPT.test(text)) return inspection.shell(text.replace(NOTEBOOK_SCRIPT, ""));
  const laterCell = text.search(LATER_SCRIPT);
  if (laterCell !== -1) inspection.perhapsShell(text.slice(laterCell));
  if (NOTEBOOK_SQL.test(text)) inspection.sql(text.split(NOTEBOOK_SQL).slice(1).join(";"));
  if (language === "unknown" && looksLikeShell(text)) inspection.shell(text);
  if (language === "unknown") judgeAppleScript(text, inspection);
  if (!inspection.spend(0)) return;
  try {
    const source =
      language === "python" || language === "unknown" ? text.replace(NOTEBOOK_COMMAND, asSystemCall) : text;
    follow(tokenise(source, language), language, inspection);
  } catch (error) {
    if (!(error instanceof TooComplex)) throw error;
    inspection.report("scan_truncated", "HIGH", "the program is too long or too deeply nested to check in full");
  }
}

/** Rewritten in place, so that such a line inside a long string stays text. */
function asSystemCall(_line: string, command: string): string {
  return `shell_exec(${JSON.stringify(command)})`;
}

function follow(tokens: readonly Token[], language: Language, inspection: Inspection): void {
  let work = 0;
  const spend = (amount: number): void => {
    work += amount;
    if (work > MAX_WORK || !inspection.spend(amount)) throw new TooComplex();
  };
  const program: Program = {
    inspection,
    language,
    cwd: "",
    files: new Map(),
    variables: new Map(),
    seen: new Set(),
    spend,
  };
  const rounds = new Rounds();
  do {
    program.cwd = "";
    program.variables.clear();
    spend(tokens.length);
    new Reader(tokens, program, rounds).read();
    // Later rounds refine the first, and stop when one more might not fit.
  } while (rounds.advance() && work + (2 * work) / rounds.done < MAX_WORK);
  judgeStrayStrings(tokens, program);
  judgeWhole(tokens, program);
}

/** Harm that no single call shows. */
function judgeWhole(tokens: readonly Token[], { seen, inspection }: Program): void {
  if (seen.has("socket") && (seen.has("shell") || seen.has("redirect") || seen.has("computed"))) {
    injection(inspection, "the program wires a shell to a socket, as a remote shell does");
  } else if (seen.has("shell")) {
    hold(inspection, "the program opens an interactive shell, where nothing is checked");
  } else if (seen.has("computed")) {
    hold(inspection, "the program runs a command that is computed, so it can't be checked");
  }
  if (seen.has("computed source") && (seen.has("download") || seen.has("socket"))) {
    hold(inspection, "the program talks to another host and runs source that is computed");
  }
  const names = (name: RegExp): boolean => tokens.some(({ kind, text }) => kind !== "string" && name.test(text));
  if (
    names(/^__subclasses__$/) &&
    names(/^__(?:globals|builtins|base|mro)__$/) &&
    tokens.some(({ text }) => STARTS_PROGRAMS.test(text))
  ) {
    hold(inspection, "the program climbs out of its sandbox through the class tree");
  }
  if (tokens.some(({ text }) => text.endsWith("fork"))) {
    const code = tokens.map(({ kind, text }) => (kind === "string" ? "''" : text)).join(" ");
    if (FORK_BOMB.test(code)) wreck(inspection, "a fork bomb would exhaust the machine");
  }
}
