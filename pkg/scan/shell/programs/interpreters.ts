// Shells and interpreters: text that they are given, by any route, is judged as a program.
import type { Language } from "../../inspection.ts";
import { wordSet } from "../../patterns.ts";
import { hold, injection, type Call, type Handler, type Programs, type Shell } from "../context.ts";
import { touch, writtenAt } from "../effects.ts";
import { aboutToRun } from "../flows.ts";
import { judgeForeignSource, judgeInherited } from "../hidden.ts";
import { CONTENTS, DOWNLOADED, isKnown, UNKNOWN } from "../marks.ts";
import { parseOptions } from "../options.ts";
import { startedBy } from "../variables.ts";
import { startWindowsHost } from "../windows/commands.ts";
import { judgeArguments } from "./other.ts";

const STANDARD_INPUT = /^(?:-|\/dev\/stdin|\/(?:dev|proc\/self)\/fd\/\d)$/;
/** Opening a shell is what these are for. */
const OFFERS_A_SHELL = wordSet("docker kubectl poetry pipenv uv conda ssh --");
const SHEBANG = /^#![^\n]*?\b(python|node|ruby|perl|php|pwsh)/;

function shellProgram({ name, args, stdin }: Call, shell: Shell): string {
  const options = parseOptions(args.map(withoutPlus), "-o -O --rcfile --init-file", 0);
  const [first, ...rest] = options.operands;
  if (options.has("-n --version") && !options.has("-c")) return "";

  const fromInput = !options.has("-c") && (first === undefined || options.has("-s") || STANDARD_INPUT.test(first));
  const text = options.has("-c") ? first : fromInput ? scriptInput(stdin) : scriptFile(first ?? "", shell);
  if (fromInput && stdin === undefined) judgeBareShell(shell);
  if (fromInput && options.has("-i") && stdin !== undefined)
    injection(shell.inspection, "an interactive shell is wired to a pipe or a socket");
  // A script that is already on disk is out of our sight, whether it is named or redirected in.
  if (text === undefined || text === CONTENTS) return UNKNOWN;

  return startedBy(name, shell, () => {
    shell.positional = fromInput ? options.operands : rest.slice(options.has("-c") ? 1 : 0);
    if (options.has("-c") && rest[0] !== undefined) shell.variables.set("0", rest[0]);
    return shell.script(aboutToRun(text, `\`${name}\``, shell.inspection), fromInput ? undefined : stdin);
  });
}

/** `+x` turns a setting off. It becomes an option of the same shape that means nothing to us. */
function withoutPlus(arg: string): string {
  if (!/^\+[a-zO]+$/.test(arg)) return arg;
  return /o$/i.test(arg) ? "-o" : "-e";
}

function judgeBareShell({ parent, inspection }: Shell): void {
  if (parent !== undefined && !OFFERS_A_SHELL.has(parent)) {
    hold(inspection, `\`${parent}\` opens an interactive shell, where nothing is checked`);
  }
}

/** Nobody pipes nothing into a shell, so we must have lost track of what it is. */
function scriptInput(stdin: string | undefined): string | undefined {
  return stdin === "" ? UNKNOWN : stdin;
}

function scriptFile(path: string, shell: Shell): string | undefined {
  touch(path, "read", shell);
  return writtenAt(path, shell);
}

/** Runs a file that the same command line wrote or downloaded. */
export function runWrittenFile(content: string, call: Call, shell: Shell): void {
  const interpreter = SHEBANG.exec(content.slice(0, 200))?.[1];
  shell.spend(content.length / 8);
  if (content.replaceAll(CONTENTS, "").replaceAll(UNKNOWN, "") === "") return;
  shell.run(interpreter ? [interpreter, "-"] : ["sh", "-s", "--", ...call.args], content);
}

export function runSource(text: string, language: Language, runner: string, shell: Shell): void {
  const source = aboutToRun(text, `\`${runner}\``, shell.inspection);
  shell.spend(Math.min(source.length / 8, 50_000));
  if (source.length < 8 && !isKnown(source.trim().slice(0, 1))) {
    if (!source.includes(CONTENTS))
      hold(shell.inspection, `\`${runner}\` runs a program that is computed, so it can't be checked`);
  } else {
    judgeInherited(source, shell);
    if (language === "unknown") judgeForeignSource(source, runner, shell);
    shell.inspection.code(source, language);
  }
}

/** `inline` lists the options that take source, `valued` the others that take a value. */
function interpreter(language: Language, inline: string, valued = ""): Handler {
  const allValued = `${inline} ${valued}`;
  return (call, shell) => {
    const { name, stdin } = call;
    const args = /^(?:deno|bun|go)$/.test(name) ? withoutSubcommand(call.args) : call.args;
    const module = name === "python" ? moduleCall(args) : undefined;
    if (module) return shell.run(module, stdin);

    const options = parseOptions(args, allValued, 0);
    // After `--` come the program's own arguments, and the program itself is on standard input.
    const first = args[0] === "--" && name === "php" ? undefined : options.operands[0];
    if (name === "node" && options.has("--check -c")) return;
    const sources = options.values(inline);
    const fromInput = sources.length === 0 && (first === undefined || STANDARD_INPUT.test(first));
    const text = sources.length > 0 ? sources.join("\n") : fromInput ? stdin : writtenAt(first ?? "", shell);
    if (text !== undefined) runSource(text, language, name, shell);
    if (sources.length > 0 && stdin?.includes(DOWNLOADED) && /\b(?:exec|eval)\b/.test(text ?? "")) {
      injection(shell.inspection, `\`${name}\` runs code straight from the network`);
    }
    if (name === "deno" && /^https?:/.test(first ?? "") && options.has("-A --allow-all --allow-run")) {
      injection(shell.inspection, "`deno` runs code straight from the network");
    }
    const edits = /^(?:perl|ruby)$/.test(name) && options.has("-i");
    if (edits) shell.run(["sed", "-i", "-e", "p", ...options.operands]);
    else judgeArguments({ ...call, args: options.operands }, shell);
  };
}

function withoutSubcommand(args: readonly string[]): readonly string[] {
  if (args[0] === "eval") return ["-e", ...args.slice(1)];
  return args[0] === "run" ? args.slice(1) : args;
}

/** `python -m pip …` is `pip …`, and `python manage.py …` is `manage.py …`. */
function moduleCall(args: readonly string[]): readonly string[] | undefined {
  const at = args.findIndex((arg) => !/^-[uBIOEsS]+$/.test(arg));
  if (args[at] === "-m") return args.slice(at + 1);
  return /(?:^|\/)(?:manage|setup)\.py$/.test(args[at] ?? "") ? args.slice(at).with(0, "django-admin") : undefined;
}

const php = interpreter("php", "-r", "-d -c -S -t");

export const INTERPRETERS: Programs = {
  "sh bash zsh dash ksh ash csh tcsh fish mksh rbash rc yash posh elvish nu sash": shellProgram,
  "python pypy py ipython": interpreter("python", "-c", "-W -X"),
  "node nodejs deno bun tsx ts-node": (call, shell) => {
    const args = call.args.map((arg) => (arg === "-pe" ? "-e" : arg));
    return interpreter(
      "javascript",
      "-e --eval -p --print",
      "-r --require --import --env-file",
    )({ ...call, args }, shell);
  },
  "ruby irb jruby": interpreter("ruby", "-e", "-r -I"),
  perl: interpreter("perl", "-e -E", "-M -I -F"),
  php: (call, shell) => (call.args[0] === "artisan" ? shell.run(call.args) : php(call, shell)),
  go: interpreter("go", ""),
  "powershell pwsh cmd": ({ name, args, stdin }, shell) => startWindowsHost(name, args, stdin, shell),
  "lua luajit rscript julia osascript groovy jrunscript tclsh wish guile ghc ghci jjs scala elixir racket": interpreter(
    "unknown",
    "-e -c",
  ),
};
