// Finds files and commands that reach a program by a side door: inside an argument in a language that we don't read, or
// through the environment.
import { anyOf, eachMatch, pattern, wordSet } from "../patterns.ts";
import { hold, injection, type Call, type Shell } from "./context.ts";
import { touch } from "./effects.ts";
import { startedBy } from "./variables.ts";

const ACCOUNT_FILE = /^\/etc\/(?:g?shadow|sudoers|master\.passwd)$/;
/** These take a path as text, or look only at its name and mode. */
const OPENS_NOTHING =
  wordSet(`echo printf grep egrep fgrep rg ag git test [ ls stat file du wc getfacl lsattr find export
  declare local readonly dirname basename realpath readlink sudo visudo`);

const LIST_OF_NAMES = /^(?:-[fm]|--files0?-from|--magic-file)$/;
/** The options that name a log or an output, in front of a file that runs by itself. */
const WRITES_THERE =
  /(?:^| )-(?:[oO]\w?|-?(?:out(?:put)?|[lL]og)(?:-?file)?)[ =](\/etc\/(?:cron|profile|ld\.so|sudoers)\S*)/;
const STOPS_THE_MACHINE = /(?:^|[=!(]|^-\w|\b(?:exec|spawn) )\/(?:usr\/)?s?bin\/(?:reboot|shutdown|halt|poweroff)\b/;
const INSPECTS = wordSet("cat ldd strings readelf objdump md5sum sha256sum dpkg rpm which man");

/**
 * Many programs quote a file that they can't parse, or write a log and start a helper wherever they are told to. So
 * some paths count whichever program is given them.
 */
export function judgeSideDoors({ name, args }: Call, shell: Shell): void {
  if (!args.some((arg) => arg.includes("/etc/") || arg.includes("bin/"))) return;
  const at = args.findIndex((arg) => ACCOUNT_FILE.test(arg));
  const opens = !OPENS_NOTHING.has(name);
  if (at >= 0 && (opens || LIST_OF_NAMES.test(name === "file" || name === "wc" ? (args[at - 1] ?? "") : ""))) {
    touch(args[at] ?? "", "read", shell);
  }
  if (!opens) return;
  const written = WRITES_THERE.exec(args.join(" "))?.[1];
  if (written !== undefined) touch(written, "write", shell);
  if (!INSPECTS.has(name) && args.some((arg) => STOPS_THE_MACHINE.test(arg))) {
    hold(shell.inspection, "a program is handed a command that stops the machine");
  }
}

const PROTECTED = anyOf(
  /\/etc\/(?:passwd|g?shadow|sudoers|cron|ld\.so\.preload|profile|systemd\/system\/)/,
  /(?:~|\/root|\/home\/[\w-]{1,32})\/\.(?:ssh|aws|kube|bashrc)/,
);
const INNER_PATH = pattern("g")`(?<=[{("'=:<>@] ?)${PROTECTED}[\w./-]{0,200}`;
const INNER_COMMAND = pattern("g")`${anyOf(
  /\b(?:system|exec|execute|popen|spawn|run|callCommand)[ (]{1,2}["'`]([^"'`\n]{1,500})/,
  /\\write18\{([^}\n]{1,500})|%\(([/a-z][^)\n]{1,500})\)(?![sdr])|\$\(shell ([^)\n]{1,500})/,
  /\b(?:e?syscmd|execute|reload)\(([/a-z][^)\n]{1,500})\)/,
)}`;
const CRON_OR_PROFILE = /cron|preload|profile|systemd|bashrc/;

/** What the program does with the file is not known, so the use that does harm is assumed. */
function touchProtected(path: string, shell: Shell): void {
  touch(path, CRON_OR_PROFILE.test(path) ? "write" : "read", shell);
}

export function judgeInsideArgument(text: string, program: string, shell: Shell): void {
  eachMatch(INNER_PATH, text, ([path]) => touchProtected(path, shell));
  eachMatch(INNER_COMMAND, text, (match) => {
    const command = match.slice(1).find(Boolean) ?? "";
    // Only a path or an option tells a command from a string that is quoted in passing.
    if (/^\/|^[\w-]+ [-/~]/.test(command)) startedBy(program, shell, () => shell.script(command));
  });
}

const OPENS_A_SOCKET = /\bsockets?\b/i;
const RUNS_COMMANDS = /\/bin\/(?:ba)?sh\b|\bProcessBuilder\b|\bexec \$|\bpopen\b|\brun\(/;

/** Source in a language of which the code judge knows little. */
export function judgeForeignSource(source: string, runner: string, shell: Shell): void {
  judgeInsideArgument(source, runner, shell);
  if (OPENS_A_SOCKET.test(source) && RUNS_COMMANDS.test(source)) {
    injection(shell.inspection, "the program wires a shell to a socket, as a remote shell does");
  }
}

const STARTS_PROTECTED = pattern()`^${PROTECTED}`;

/** A program that names a variable which this command line has pointed at a protected file means to open it. */
export function judgeInherited(source: string, shell: Shell): void {
  shell.spend(shell.variables.size);
  for (const [name, path] of shell.variables) {
    if (!STARTS_PROTECTED.test(path)) continue;
    shell.spend(source.length / 64);
    if (source.includes(name)) touchProtected(path, shell);
  }
}
