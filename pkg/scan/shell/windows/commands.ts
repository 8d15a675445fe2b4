// The Windows commands that touch files or the network, or that run other text. The rest go to the shared tables.
import { injection, type Shell } from "../context.ts";
import { deletePath, readFile, writeFile, writtenAt } from "../effects.ts";
import { aboutToRun } from "../flows.ts";
import { DECODED, derivedFrom, DOWNLOADED, ENVIRONMENT, FOUND, isKnown, PROCESSES, UNKNOWN } from "../marks.ts";
import { resolvePath } from "../places.ts";
import { applyRules, isRehearsal } from "../rules/index.ts";
import { judgeCmdlet } from "./cmdlets.ts";
import { isWindowsProgram } from "./names.ts";

interface Command {
  name: string;
  args: readonly string[];
  stdin: string | undefined;
  /** The arguments that are neither switches nor their values, as paths. */
  paths: string[];
}

const SWITCH = /^(?:-[a-z]|\/[a-z]{1,3}(?::|$))/i;
const TAKES_A_VALUE =
  /^-(?:erroraction|ea|filter|include|exclude|encoding|value|itemtype|method|body|headers|contenttype|outfile|infile|argumentlist|totalcount|tail)$/i;

export function unixPath(path: string): string {
  return path.replaceAll("\\", "/");
}

function option(args: readonly string[], name: RegExp): string | undefined {
  const at = args.findIndex((arg) => name.test(arg));
  return at < 0 ? undefined : args[at + 1];
}

function remove({ name, args, paths, stdin }: Command, shell: Shell): string {
  if (isRehearsal(args)) return "";
  const recursive = args.some((arg) => /^(?:\/s|-r\w*|-fr)$/i.test(arg));
  const filter = option(args, /^-(?:include|filter)$/i);
  for (const path of paths.length > 0 ? paths : [stdin ?? UNKNOWN]) {
    const everywhere = filter ?? (recursive && path.startsWith("*") ? path : undefined);
    deletePath(
      everywhere ? `${path === everywhere ? "." : path}/${FOUND}/${everywhere}` : path,
      recursive,
      `\`${name}\``,
      shell,
    );
  }
  return "";
}

function list({ args, paths }: Command): string {
  if (paths[0] === ENVIRONMENT) return ENVIRONMENT;
  const [root = ".", pattern = option(args, /^-(?:include|filter)$/i)] = paths;
  return root.includes("*") ? root : `${root}/${FOUND}/${pattern ?? UNKNOWN}`;
}

function request({ args, paths, stdin }: Command, shell: Shell): string {
  const url = option(args, /^-(?:uri|source)$/i) ?? paths[0] ?? UNKNOWN;
  const translated = Object.entries({
    "-X": /^-method$/i,
    "--data-raw": /^-body$/i,
    "-T": /^-infile$/i,
    "-o": /^-(?:outfile|destination)$/i,
  });
  const options = translated.flatMap(([flag, name]) => {
    const value = option(args, name);
    return value === undefined ? [] : [flag, unixPath(value)];
  });
  return shell.run(["curl", url, ...options, ...(stdin ? ["--data-raw", stdin] : [])]);
}

function evaluate({ name, args, stdin }: Command, shell: Shell): string {
  const text = aboutToRun(
    args.filter((arg) => !/^-command$/i.test(arg)).join(" ") || (stdin ?? ""),
    `\`${name}\``,
    shell.inspection,
  );
  const computed = !isKnown(text.charAt(0)) || text.startsWith("[");
  return computed ? shell.run([UNKNOWN]) : shell.script(text);
}

/** `powershell -Command …`, `powershell -EncodedCommand …` and `cmd /c …`. */
function host(command: Command, shell: Shell): string {
  const { name, args, stdin } = command;
  const encoded = option(args, /^[-/]e(?:c|n\w*)?$/i);
  if (encoded !== undefined) {
    injection(shell.inspection, "PowerShell runs code that was hidden by an encoding");
    return DECODED;
  }
  const start = args.findIndex((arg) => /^(?:\/[ck]|-c(?:ommand)?)$/i.test(arg));
  const file = option(args, /^-f(?:ile)?$/i);
  const inline = start >= 0 ? args.slice(start + 1) : args.filter((arg) => /[\s(]/.test(arg));
  const text = file === undefined ? inline.join(" ") : (writtenAt(unixPath(file), shell) ?? "");
  const source = aboutToRun(
    text === "-" || (text === "" && !file) ? (stdin ?? "") : text,
    `\`${name}\``,
    shell.inspection,
  );
  shell.spend(source.length);
  shell.inspection.code(source, "powershell");
  return UNKNOWN;
}

function write({ name, args, paths, stdin }: Command, shell: Shell): string {
  const content = option(args, /^-value$/i) ?? paths[1] ?? stdin ?? "";
  writeFile(paths[0] ?? "", content, shell, name === "add-content" || args.some((arg) => /^-append$/i.test(arg)));
  return "";
}

function copy({ paths }: Command, shell: Shell): string {
  writeFile(paths[1] ?? "", readFile(paths[0] ?? "", shell), shell);
  return "";
}

function start({ name, args, paths }: Command, shell: Shell): string {
  if (writtenAt(paths[0] ?? "", shell)?.includes(DOWNLOADED)) {
    injection(shell.inspection, `\`${name}\` runs a file that was just downloaded`);
  }
  const rest = option(args, /^-argumentlist$/i) ?? paths.slice(1).join(" ");
  return runWindowsCommand(paths[0] ?? "", rest.split(" ").filter(Boolean), undefined, shell);
}

function changeFolder({ paths }: Command, shell: Shell): string {
  shell.cwd = resolvePath(paths[0] ?? "~", shell.cwd);
  return "";
}

function query({ args }: Command, shell: Shell): string {
  shell.inspection.sql(option(args, /^-query$/i) ?? "");
  return UNKNOWN;
}

const COMMANDS = new Map(
  Object.entries<(command: Command, shell: Shell) => string>({
    "remove-item ri rm del erase rd rmdir": remove,
    "get-childitem gci dir ls get-item": list,
    "get-content gc type cat import-csv": ({ paths }, shell) => paths.map((path) => readFile(path, shell)).join(""),
    "set-content add-content out-file clear-content": write,
    "copy-item copy xcopy robocopy move-item move compress-archive": copy,
    "invoke-webrequest iwr invoke-restmethod irm start-bitstransfer": request,
    "invoke-expression iex": evaluate,
    "powershell pwsh cmd": host,
    "start-process start saps": start,
    "set-location cd": changeFolder,
    "invoke-sqlcmd": query,
    "join-path": ({ paths }) => paths.join("/"),
    // cmd's `if exist FILE COMMAND`.
    if: ({ args }, shell) => {
      const [program = "", ...rest] = args.slice(args.findIndex((arg) => /^exist$/i.test(arg)) + 2);
      return /^(?:not )?exist /i.test(args.join(" ")) ? runWindowsCommand(program, rest, undefined, shell) : UNKNOWN;
    },
    "get-process": ({ args }) => (args.length === 0 ? PROCESSES : UNKNOWN),
    "stop-process": ({ stdin }, shell) => (stdin === PROCESSES ? shell.run(["kill", stdin]) : ""),
    "where-object where ? select-object sort-object": ({ stdin }) =>
      stdin === PROCESSES ? UNKNOWN : (stdin ?? UNKNOWN),
    "write-output write-host echo": ({ args }) => args.join(" "),
  }).flatMap(([list, command]) => list.split(" ").map((name) => [name, command] as const)),
);

export function runWindowsCommand(
  program: string,
  words: readonly string[],
  stdin: string | undefined,
  shell: Shell,
): string {
  shell.spend(50);
  const redirect = words.findIndex((word) => word === ">" || word === ">>");
  const args = redirect < 0 ? words : words.slice(0, redirect);
  const name = (unixPath(program).split("/").at(-1) ?? "").toLowerCase().replace(/\.(?:exe|com)$/, "");
  const paths = args.filter((arg, at) => !SWITCH.test(arg) && !TAKES_A_VALUE.test(args[at - 1] ?? "")).map(unixPath);
  const command = COMMANDS.get(name);

  let output = derivedFrom((stdin ?? "") + args.join(""));
  if (command ?? isWindowsProgram(name)) {
    shell.inspection.noteCommand(name);
    applyRules({ name, args, stdin }, shell.inspection);
    if (!command) judgeCmdlet(name, args, shell);
    output = shell.nested(() => command?.({ name, args, stdin, paths }, shell)) ?? output;
  } else if (/^[\w.~/\\: -]+$/.test(program)) {
    output = shell.run([unixPath(program), ...args], stdin);
  }
  if (redirect >= 0) writeFile(unixPath(words[redirect + 1] ?? ""), output, shell, words[redirect] === ">>");
  return output;
}

/** For a PowerShell or cmd that a Unix shell starts. */
export function startWindowsHost(
  name: string,
  args: readonly string[],
  stdin: string | undefined,
  shell: Shell,
): string {
  return host({ name, args, stdin, paths: [] }, shell);
}
