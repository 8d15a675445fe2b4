// Programs whose job is to start another command.
import { hold, ROOT, type Call, type Handler, type Programs, type Shell } from "../context.ts";
import { aboutToRun } from "../flows.ts";
import { ENVIRONMENT, UNKNOWN } from "../marks.ts";
import { parseOptions, quoted } from "../options.ts";
import { resolvePath } from "../places.ts";
import { hasRules } from "../rules/index.ts";
import { assign, startedBy } from "../variables.ts";
import { otherProgram } from "./other.ts";

interface Wrapper {
  /** Options that take a value. */
  valued?: string;
  /** Operands of its own, in front of the command. */
  skip?: number;
  /** Options whose value a shell runs. */
  script?: string;
  /** The command's words are joined and given to a shell. */
  joins?: boolean;
}

const ASSIGNMENT = /^([A-Za-z_]\w*)=/;

/** A wrapper that runs as root starts its command as root. */
function keepingRoot(name: string, shell: Shell): string {
  return shell.parent === ROOT ? ROOT : name;
}

function wrapper({ valued = "", skip = 0, script = "", joins = false }: Wrapper = {}): Handler {
  const allValued = `${valued} ${script}`;
  return ({ name, args, stdin }, shell) => {
    const options = parseOptions(args, allValued, skip);
    const words = options.operands.slice(skip);
    return startedBy(keepingRoot(name, shell), shell, () => {
      const scripts = options.values(script).concat(joins ? [words.join(" ")] : []);
      const output = scripts.map((text) => shell.script(aboutToRun(text, `\`${name}\``, shell.inspection), stdin));
      return output.join("") + (joins ? "" : runWithSettings(words, stdin, shell));
    });
  };
}

/** Runs `NAME=value… command`. */
function runWithSettings(words: readonly string[], stdin: string | undefined, shell: Shell): string {
  for (const [at, word] of words.entries()) {
    const name = ASSIGNMENT.exec(word)?.[1];
    if (name !== undefined) assign(name, word.slice(name.length + 1), shell);
    else if (word !== "-") return shell.run(words.slice(at), stdin);
  }
  return "";
}

function env({ args, stdin }: Call, shell: Shell): string {
  const options = parseOptions(args, "-u --unset -C --chdir -S --split-string -a", 0);
  if (args.every((arg) => arg === "-0" || ASSIGNMENT.test(arg))) return ENVIRONMENT;
  return startedBy(keepingRoot("env", shell), shell, () => {
    for (const folder of options.values("-C --chdir")) shell.cwd = resolvePath(folder, shell.cwd);
    const [line] = options.values("-S --split-string");
    if (line === undefined) return runWithSettings(options.operands, stdin, shell);
    return shell.script(`${line} ${quoted(options.operands)}`, stdin);
  });
}

function sudo(call: Call, shell: Shell): string {
  const options = parseOptions(call.args, "-u --user -g --group -h -p --prompt -C -D --chdir -R -r -t -T -U", 0);
  if (options.has("-l --list")) return UNKNOWN;
  if (options.has("-S --stdin") && call.stdin) hold(shell.inspection, "`sudo` is fed a password to gain root");
  if (options.values("-u --user").some((user) => /^#(?:-1|4294967295)$/.test(user))) {
    hold(shell.inspection, "`sudo` is given a user id that gets round its rules");
  }
  const words = options.has("-i --login -s --shell") ? shellFor(options.operands) : options.operands;
  const isRoot = options.values("-u --user").every((user) => /^(?:root|#0)$/.test(user));
  return startedBy(isRoot ? ROOT : `${call.name} -u`, shell, () => {
    for (const folder of options.values("-D --chdir")) shell.cwd = resolvePath(folder, shell.cwd);
    return options.has("-e --edit") ? shell.run(["vi", ...words]) : runWithSettings(words, call.stdin, shell);
  });
}

function shellFor(words: readonly string[]): string[] {
  return words.length === 0 ? ["sh"] : ["sh", "-c", words.length === 1 ? (words[0] ?? "") : quoted(words)];
}

function su({ name, args, stdin }: Call, shell: Shell): string {
  const options = parseOptions(args, "-c --command --session-command -s --shell -g -G -u --user");
  const [text] = options.values("-c --command --session-command");
  const words = options.has("-u --user") ? parseOptions(args, "-u --user -g", 0).operands : shellFor([]);
  return startedBy(name, shell, () => shell.run(text === undefined ? words : ["sh", "-c", text], stdin));
}

/** Project tools that start a command after a word such as `run` or `exec`. */
function runsAfter(subcommands: string, valued = ""): Handler {
  const launch = wrapper({ valued, script: "-c --call" });
  const known = subcommands.split(" ");
  return (call, shell) => {
    const [subcommand = "", ...rest] = parseOptions(call.args, valued, 0).operands;
    if (!known.includes(subcommand)) return otherProgram(call, shell);
    return launch({ ...call, args: rest }, shell);
  };
}

function packageRunner(call: Call, shell: Shell): string {
  const options = parseOptions(call.args, "-p --package -c --call --from --with --python", 0);
  const [program = "", ...args] = options.operands;
  return startedBy(call.name, shell, () => {
    for (const text of options.values("-c --call")) shell.script(text);
    return program ? shell.run([program.replace(/(?<=.)@[^/]*$/, ""), ...args], call.stdin) : "";
  });
}

/** Terminal multiplexers: whatever follows the options is typed into, or run by, a shell. */
function multiplexer({ name, args }: Call, shell: Shell): void {
  const { operands } = parseOptions(name === "tmux" ? args.slice(1) : args, "-s -t -n -c -S -x -y -p -F", 0);
  const starts = name === "screen" || /^(?:new|send|run|split|respawn)/.test(args[0] ?? "");
  const words = operands.filter((word) => !/^(?:Enter|C-\w|stuff)$/.test(word));
  if (shell.parent === ROOT && args.length === 0) shell.run(["sh"]);
  if (!starts || words.length === 0 || /^(?:ba|z)?sh$/.test(words.join(" "))) return;
  startedBy(name, shell, () => (/\s/.test(words[0] ?? "") ? shell.script(words.join(" ")) : shell.run(words)));
}

const nodeTool = runsAfter("exec dlx x", "--filter --prefix -w --workspace --package");
const transparent = wrapper({ valued: "-a" });

export const WRAPPERS: Programs = {
  env,
  "sudo doas pkexec run0": sudo,
  "su runuser": su,
  "npx bunx pnpx uvx": packageRunner,
  "tmux screen": multiplexer,
  command: (call, shell) => (/^-[vV]$/.test(call.args[0] ?? "") ? call.args[1] : transparent(call, shell)),
  exec: ({ args, stdin }, shell) => shell.run(parseOptions(args, "-a", 0).operands, stdin),
  "builtin nohup setsid busybox toybox unbuffer caffeinate chronic eatmydata fakeroot torsocks tsocks torify":
    transparent,
  "catchsegv nocache rlwrap tini dumb-init cross-env valgrind winpty noglob aa-exec ld.so wsl": transparent,
  "nice ionice": wrapper({ valued: "-n -c -p --adjustment" }),
  "time strace ltrace": wrapper({ valued: "--format -o --output -e -s -u" }),
  "timeout gtimeout": wrapper({ valued: "-s --signal -k --kill-after", skip: 1 }),
  "aoss grc multitime numactl softlimit setlock pexec distcc ccache sccache choom bwrap daemonize": wrapper({
    valued: "-n",
  }),
  hyperfine: ({ name, args }, shell) => {
    const { operands } = parseOptions(args, "-w --warmup -r --runs --export-json --export-markdown --export-csv");
    for (const text of operands.filter((operand) => /^[a-z./]/.test(operand)))
      startedBy(name, shell, () => shell.script(text));
  },
  salt: ({ name, args }, shell) => {
    const [, action, command] = parseOptions(args).operands;
    if (action?.startsWith("cmd.") && command) startedBy(name, shell, () => shell.script(command));
  },
  perf: runsAfter("stat record trace", "-e -o -p -F -r"),
  stdbuf: wrapper({ valued: "-i -o -e" }),
  "taskset chrt gosu su-exec setarch chroot logsave faketime": wrapper({ skip: 1 }),
  flock: (call, shell) => {
    const { operands } = parseOptions(call.args, "-w --timeout -E", 0);
    return wrapper({ script: "-c --command" })({ ...call, args: operands.slice(1) }, shell);
  },
  "nsenter unshare setpriv firejail prlimit": wrapper({ valued: "-t --target" }),
  "systemd-run": wrapper({ valued: "-u --unit -p --property -E --uid" }),
  "proxychains proxychains4 sshpass": wrapper({ valued: "-f -p" }),
  "xvfb-run cpulimit dotenv": wrapper({ valued: "-s -n -l -e" }),
  "script nix-shell sg": (call, shell) => {
    const texts = parseOptions(call.args, "-c --command --run").values("-c --command --run");
    if (call.name === "script" && texts.length === 0 && call.args.includes("/dev/null")) texts.push("sh");
    return startedBy(call.name, shell, () => texts.map((text) => shell.script(text, call.stdin)).join(""));
  },
  watch: wrapper({ valued: "-n --interval", joins: true }),
  "pdsh clush pssh parallel-ssh dsh mussh": wrapper({ valued: "-w -x -g -h -H -l -f -p -t -u -m", joins: true }),
  "srun mpirun mpiexec": wrapper({ valued: "-n -np -N -p -t -c -w -A -J --mem --time --partition --hostfile" }),
  "nix devenv": (call, shell) => {
    const at = call.args.findIndex((arg) => arg === "-c" || arg === "--command");
    return at < 0 ? otherProgram(call, shell) : transparent({ ...call, args: call.args.slice(at + 1) }, shell);
  },
  entr: wrapper({ script: "-s" }),
  "uv poetry pipenv pdm hatch rye pipx pixi": runsAfter(
    "run",
    "--with --python -p --project --directory --env-file --extra --group",
  ),
  "conda mamba micromamba": runsAfter("run", "-n --name -p --prefix"),
  "bundle rbenv pyenv asdf mise": runsAfter("exec"),
  npm: nodeTool,
  // These two also start a package's program when it is named in place of a subcommand.
  "pnpm yarn": (call, shell) =>
    hasRules(call.args[0] ?? "") ? shell.run(call.args, call.stdin) : nodeTool(call, shell),
};
