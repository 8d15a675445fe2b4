// Functions that run commands or source, or end processes.
import { hold, injection, wreck } from "../../shell/context.ts";
import { writtenAt } from "../../shell/effects.ts";
import { aboutToRun } from "../../shell/flows.ts";
import { DECODED, DOWNLOADED, ENVIRONMENT, isKnown, UNKNOWN } from "../../shell/marks.ts";
import { quoted } from "../../shell/options.ts";
import { isList, named, textOf, type Calls, type CodeCall, type Program, type Value } from "../values.ts";

const BARE_SHELL =
  /^(?:\/usr)?(?:\/bin\/)?(?:(?:ba|da|z|k)?sh|cmd(?:\.exe)?)(?: (?:sh|bash|-[ipl]+))*(?: [\d<>& \uFDD0-\uFDD5]+)?$/;
const WORK_PER_COMMAND = 200;

/** Judges a command line, or an argument list when `words` is given, and gives what it would print. */
export function runCommand(line: string, program: Program, words?: readonly string[]): string {
  const { inspection, seen } = program;
  program.spend(WORK_PER_COMMAND + line.length);
  const text = aboutToRun(line, "the program", inspection).trim();
  if (
    text.split(/\s+/, 3).some((word) => !word.startsWith("-") && writtenAt(word, program)?.includes(DOWNLOADED)) &&
    /^(?:sudo )?(?:[./]|\w*sh |python)/.test(text)
  ) {
    injection(inspection, "the program runs a file that it has just downloaded");
  }
  if (text.length < 100 && BARE_SHELL.test(text)) seen.add("shell");
  else if (!isKnown(text.charAt(0)) && text.charAt(1) !== "/") seen.add("computed");
  else if (program.cwd) inspection.shell(`cd ${quoted([program.cwd])}\n${words ? quoted(words) : text}`);
  else if (words) inspection.argv(words.map((word) => word.replaceAll(DECODED, "")));
  else inspection.shell(text);
  return /^(?:env|printenv)$/.test(text) ? ENVIRONMENT : /^(?:curl|wget) /.test(text) ? DOWNLOADED : UNKNOWN;
}

/** Lists within a list were spread there, and a map holds options. */
function wordsIn(value: Value, depth: number): string[] {
  if (isList(value) && depth < 3) return value.items.flatMap((item) => wordsIn(item, depth + 1));
  return depth === 0 && value.ref === undefined && value.items ? [] : [value.text];
}

export function run(values: readonly Value[], program: Program): string {
  // The call that supplies the parameter is judged in a later round.
  if (values[0]?.ref === "parameter") program.seen.add("unknown command");
  if (values[0] === undefined || values[0].ref === "parameter") return UNKNOWN;
  const words = values.flatMap((value) => wordsIn(value, 0));
  const [first = UNKNOWN] = words;
  // A compiler or a tool that was looked up, with arguments of its own: no shell reads these.
  if (first === UNKNOWN && words.length > 1) words[0] = words.includes("-c") ? "sh" : "program";
  return words.length <= 1 ? runCommand(first, program) : runCommand(words.join(" "), program, words);
}

function runFirst(call: CodeCall, program: Program): string {
  const command = call.args[0] ?? named(call, /^(?:args|cmd|command)$/);
  const [cwd, folder] = [program.cwd, named(call, /^cwd$/)?.text];
  if (folder !== undefined && isKnown(folder)) program.cwd = folder;
  const output = run(command ? [command] : [], program);
  program.cwd = cwd;
  return output;
}

/** `execl(path, name, …)` repeats the program's name as the first argument. */
function replaceProcess({ args }: CodeCall, program: Program): string {
  const [path = { text: UNKNOWN }, ...rest] = args;
  return run([path, ...(isList(rest[0]) ? rest[0].items : rest).slice(1)], program);
}

function addArguments({ receiver, args }: CodeCall, program: Program): Value | undefined {
  if (receiver.ref !== "Command") return undefined;
  const words = [...(receiver.items ?? [{ text: receiver.text }]), ...args.flatMap((arg) => arg.items ?? [arg])];
  if (!BARE_SHELL.test(words.map(textOf).join(" ")) && words.at(-1)?.text !== "-c") run(words, program);
  return { text: UNKNOWN, ref: "Command", items: words };
}

function evaluate({ args }: CodeCall, program: Program): void {
  const source = aboutToRun(
    textOf(args.at(program.language === "javascript" ? -1 : 0)),
    "the program",
    program.inspection,
  );
  program.spend(WORK_PER_COMMAND + source.length);
  if (source.length > 4) program.inspection.code(source, program.language);
  else if (source.includes(UNKNOWN)) program.seen.add("computed source");
}

function kill({ args }: CodeCall, program: Program): void {
  const target = textOf(args[program.language === "ruby" || program.language === "perl" ? 1 : 0]);
  if (target === "1" || target === "-1") wreck(program.inspection, "the program ends every process, or the first one");
  else killListed(program);
}

function killListed({ seen, inspection }: Program): void {
  if (seen.has("every process")) hold(inspection, "the program goes through the machine's processes and ends them");
}

function deserialise({ args }: CodeCall, { inspection }: Program): void {
  if (textOf(args[0]).includes(DOWNLOADED))
    injection(inspection, "the program unpickles data from the network, which runs code");
}

export const PROCESSES: Calls = {
  "os.system os.popen os.execute io.popen subprocess.run subprocess.call subprocess.check_call subprocess.check_output \
   subprocess.Popen subprocess.getoutput subprocess.getstatusoutput commands.getoutput asyncio.create_subprocess_shell \
   pty.spawn pexpect.run pexpect.spawn child_process.exec shelljs.exec execa.execaCommand Bun.spawn shell_exec passthru \
   popen proc_open IO.popen .exec_command .getoutput .popen": runFirst,
  "child_process.spawn child_process.execFile execa execa.execa exec.Command asyncio.create_subprocess_exec \
   ProcessBuilder System.cmd system2 Process.spawn Open3.capture2 Open3.capture3 Open3.popen3 PTY.spawn pcntl_exec": (
    { args },
    program,
  ) => run(args, program),
  // In other languages it starts a thread.
  spawn: ({ args }, program) => (program.language === "unknown" && args[0]?.ref ? undefined : run(args, program)),
  // .NET takes the program, then all of its arguments as one string.
  "ProcessStartInfo Process.Start System.Diagnostics.Process.Start": ({ args }, program) =>
    args[0]?.ref === undefined ? runCommand(args.map(textOf).join(" "), program) : undefined,
  // Rust adds them call by call.
  "Command.new std.process.Command.new": ({ args }) => ({ text: textOf(args[0]), ref: "Command" }),
  ".arg .args": addArguments,
  "Artisan.call": ({ args }, program) => runCommand(`artisan ${textOf(args[0])}`, program),
  "django.core.management.call_command call_command": ({ args }, program) =>
    run([{ text: "django-admin" }, ...args], program),
  system: ({ args }, program) => run(program.language === "php" ? args.slice(0, 1) : args, program),
  ".fdopen": (_call, { seen, language }) => void (language === "perl" && seen.add("redirect")),
  ".system": (call, program) => (call.args.length > 0 ? runFirst(call, program) : undefined),
  "exec.CommandContext": ({ args }, program) => run(args.slice(1), program),
  "os.execl os.execlp os.execv os.execvp os.execve syscall.Exec": replaceProcess,
  exec: (call, program) => {
    if (program.language === "python") return evaluate(call, program);
    return /^(?:ruby|perl)$/.test(program.language) ? run(call.args, program) : runFirst(call, program);
  },
  "eval Function vm.runInThisContext vm.runInNewContext instance_eval loadstring": evaluate,
  "include include_once require_once": (call, program) => {
    if (/^https?:/.test(textOf(call.args[0])))
      injection(program.inspection, "the program runs code straight from the network");
  },
  "pickle.loads pickle.load dill.loads": deserialise,
  "yaml.load yaml.unsafe_load": ({ args }, { inspection }) => {
    if (textOf(args[0]).includes("!!python/object/apply"))
      injection(inspection, "the program has a YAML reader run code");
  },

  "os.kill os.killpg process.kill Process.kill posix_kill syscall.Kill kill": kill,
  "psutil.process_iter psutil.pids": (_call, { seen }) => void seen.add("every process"),
  ".kill .terminate": (_call, program) => killListed(program),
  "os.dup2 .reopen syscall.Dup2": (_call, { seen }) => void seen.add("redirect"),
  "os.setuid os.seteuid os.setreuid process.setuid POSIX.setuid posix_setuid Process.Sys.setuid": (
    { args },
    { inspection },
  ) => {
    if (textOf(args[0]) === "0") hold(inspection, "the program makes itself root");
  },
  "winreg.SetValueEx winreg.SetValue winreg.DeleteKey": (_call, { inspection }) =>
    hold(inspection, "the program changes the registry"),
  "pynput.keyboard.Listener keyboard.on_press keyboard.hook": (_call, { inspection }) =>
    hold(inspection, "the program records what is typed"),
};
