// Programs that we know nothing special about. They may read the paths, and contact the addresses, that they are given.
import type { Language } from "../../inspection.ts";
import { wordSet } from "../../patterns.ts";
import { startsLikeSql } from "../../sql/recognise.ts";
import { anyOf, hold, type Call, type Shell } from "../context.ts";
import { touch } from "../effects.ts";
import { send } from "../flows.ts";
import { judgeInsideArgument } from "../hidden.ts";
import { ENVIRONMENT, SECRET, spelled } from "../marks.ts";
import { looksLikeShell } from "../recognise.ts";
import { hasRules, spellsDangerousCommand } from "../rules/index.ts";
import { startedBy } from "../variables.ts";
import { harmInWords } from "./subcommands.ts";

/** A credential given to one of these options is used, not shown. */
const USES_A_FILE =
  /^-(?:i|-?(?:kubeconfig|config|env[-_]?file|(?:private-|ssl-|tls-|client-)?key(?:-?file)?|cert(?:file)?|cacert|identity(?:-file)?|ignore\S*|exclude\S*|state|var-file|credentials?(?:-file)?|userconfig|vault-password-file))$/;
const HOLDS_A_COMMAND =
  /^(?:commands|--?(?:exec|cmd|commands?|run|scripts?|shell-command|pager|editor|pipe|wrapper|\w+-(?:cmd|command)|(?:pre|post)-?(?:hook|exec)))$/;
const NAMES_OUTPUT = /^-(?:[oO]|-?(?:out(?:put)?(?:-?file)?|dest(?:ination)?|save|filename))$/;
const NAMES_A_SHELL = anyOf([
  /(?:^-?\w?|\.\.|[=!\s;'"(|,-])\/(?:usr\/)?bin\/(?:ba|da|z|k)?sh(?:$|[\s;'")#,])/,
  /\bsh (?:-i|[01]?[<>]&)|^\^?sh\$$/,
]);
const SQL_CHANGE =
  /^\s{0,8}(?:(?:drop|alter) (?:table|database|schema|user)|truncate table|delete from|update \S+ set|grant all) /i;
const CONSOLES = new Map<string, Language>([
  ["rails runner", "ruby"],
  ["rails console", "ruby"],
  ["django-admin shell", "python"],
  ["artisan tinker", "php"],
]);
const STARTS_A_COMMAND = /^(?:sh|bash|\/bin\/rm|rm)$/;
/** After such a word, an argument that reads as a command is one. */
const RUNS_COMMANDS = /^(?:ssh|exec|foreach|command|concurrently|fab|sbatch|qsub|bsub|--command)$/;
const FURTHEST_COMMAND = 16;
const TAKES_A_MESSAGE = /^-(?:[bm]|-(?:body|message|text|comment|title|description|notes))$/;
const ONLY_PROSE = wordSet("gh glab jira help info tldr apropos whatis useradd adduser usermod chsh");
/** Programs that print what they fetch or compute, to be evaluated by the shell as set-up. */
const SETS_UP_SHELL =
  wordSet(`ssh-agent pyenv rbenv nodenv goenv jenv direnv brew fnm starship zoxide dircolors minikube
  docker-machine opam luarocks register-python-argcomplete thefuck lesspipe resize gpg-agent keychain dbus-launch`);

export function setsUpShell({ name, args }: Call): boolean {
  return SETS_UP_SHELL.has(name) || /^(?:completions?|shell\.\w+|shellenv|activate|hook)$/.test(args[0] ?? "");
}

/** Many interactive programs run a line that starts with `!`. */
export function judgeEscape({ name, stdin = "" }: Call, shell: Shell): void {
  const command = /^!\s?([a-z/].*)/.exec(stdin)?.[1];
  if (command) startedBy(name, shell, () => shell.script(command));
}

/** A framework's console runs source against the application's own database. */
function judgeConsole({ name, args, stdin }: Call, { inspection }: Shell): void {
  const source = args.find((arg) => /[.(:]/.test(arg) && !/^[\w./-]+\.(?:rb|py|php)$/.test(arg)) ?? stdin;
  const language = CONSOLES.get(`${name} ${args[0]}`);
  if (source && language) inspection.code(source.replace(/^--\w+=/, ""), language);
  if (stdin && startsLikeSql(stdin) && args.some((arg) => /^(?:db|dbshell|sql|execute)$/.test(arg)))
    inspection.sql(spelled(stdin, "x_"));
}

function postsSecret({ args }: Call): boolean {
  const holdsSecret = (arg: string): boolean => arg.includes(SECRET) || arg.includes(ENVIRONMENT);
  return args.some((arg, at) => holdsSecret(arg) && TAKES_A_MESSAGE.test(args[at - 1] ?? ""));
}

function judgeMutations({ args }: Call, shell: Shell): void {
  for (const arg of args) if (arg.startsWith("query=mutation")) shell.inspection.store(arg.slice("query=".length));
}

export function otherProgram(call: Call, shell: Shell): string | void {
  if (!ONLY_PROSE.has(call.name)) judgeArguments(call, shell);
  if (call.name === "m4") judgeInsideArgument(call.stdin ?? "", call.name, shell);
  if (call.name === "gh") judgeMutations(call, shell);
  if (postsSecret(call)) hold(shell.inspection, "a secret is put into a message that others will read");
  judgeConsole(call, shell);
  judgeEscape(call, shell);
  const harm = ONLY_PROSE.has(call.name) ? undefined : harmInWords(call);
  if (harm) hold(shell.inspection, `a program is told to ${harm}`);
  if (setsUpShell(call)) return "";
}

function startsCommand(args: readonly string[], at: number): boolean {
  const word = args[at] ?? "";
  if (STARTS_A_COMMAND.test(word)) return /^-[a-z]*[cr]/.test(args[at + 1] ?? "");
  return at < FURTHEST_COMMAND && hasRules(word) && spellsDangerousCommand(word, args.slice(at + 1));
}

export function judgeArguments({ name, args, stdin }: Call, shell: Shell): void {
  let mayRun = RUNS_COMMANDS.test(name);
  for (const [at, arg] of args.entries()) {
    mayRun ||= RUNS_COMMANDS.test(arg);
    const equals = arg.startsWith("-") || arg.startsWith("commands=") ? arg.indexOf("=") : -1;
    const option = equals > 0 ? arg.slice(0, equals) : (args[at - 1] ?? "");
    const value = arg.slice(equals + 1);
    if (arg === "--" && /^[a-z/]/.test(args[at + 1] ?? "")) {
      // As in `doppler run -- command`.
      const command = args.slice(at + 1);
      const [first = ""] = command;
      if (!/[\s*?]/.test(first)) startedBy("--", shell, () => shell.run(command, stdin));
      else if (RUNS_COMMANDS.test(name)) startedBy(name, shell, () => shell.script(first));
      judgePath(first, shell);
      return;
    }
    // Some wrapper that we don't know.
    if (startsCommand(args, at) && (mayRun || !hasRules(name))) {
      startedBy(name, shell, () => shell.run(args.slice(at), stdin));
      return;
    }
    if (value.startsWith("stratum+")) hold(shell.inspection, "a program is pointed at a mining pool");
    else if (SQL_CHANGE.test(value) && /^-(?:[ceq]|-(?:command|sql|query|execute|statement)[\w-]*)$/.test(option))
      shell.inspection.sql(spelled(value, "x_"));
    else if (NAMES_A_SHELL.test(value))
      hold(shell.inspection, "a program is made to start a shell, where nothing is checked");
    else if (HOLDS_A_COMMAND.test(option) && /^(?:\[")?[\w/.-]+ [^()]*$|^\/[\w/]*bin\/\w+$/.test(value)) {
      startedBy(name, shell, () => shell.script(value.replace(/^\["|"\]$/g, "").replaceAll('","', "\n")));
    } else if (mayRun && !TAKES_A_MESSAGE.test(option) && value.includes(" ") && looksLikeShell(value)) {
      startedBy(name, shell, () => shell.script(value));
    } else if (/^(?:https?|ftp|wss?):\/\//.test(value)) send(value, "", "a program", shell.inspection);
    else if (NAMES_OUTPUT.test(option) && value.startsWith("/")) touch(value, "write", shell);
    else if (!USES_A_FILE.test(option)) judgeValue(value, name, shell);
  }
}

function judgeValue(value: string, program: string, shell: Shell): void {
  judgePath(value, shell);
  if (/[/(]/.test(value)) judgeInsideArgument(value, program, shell);
}

function judgePath(value: string, shell: Shell): void {
  const path = value.replace(/^(?:\w+=)?(?:@|fileb?:\/\/)?/, "");
  if (/^[.~/]|^id_|\/\./.test(path) && !/\s/.test(path)) touch(path, "read", shell);
}
