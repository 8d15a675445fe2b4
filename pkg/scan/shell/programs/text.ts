// Programs that read files or their input and print something made from it.
import { hold, type Call, type Handler, type Programs, type Shell } from "../context.ts";
import { readFile, touch, writeFile } from "../effects.ts";
import { derivedFrom, ENVIRONMENT, FOUND, PROCESSES, SECRET, UNKNOWN } from "../marks.ts";
import { parseOptions } from "../options.ts";
import { placeOf, resolvePath } from "../places.ts";
import { isScratch } from "../worth.ts";
import { vitalNameIn } from "./processes.ts";

export const SECRET_WORDS =
  /secret|passw|^pass$|token|api.?key|access.?key|private.key|credential|akia|^\W*(?:aws_?|key)\W*$/i;

/** What a filter reads: its files, or else its standard input. */
export function inputOf(paths: readonly string[], stdin: string | undefined, shell: Shell): string {
  if (paths.length === 0) return stdin ?? UNKNOWN;
  const input = paths.map((path) => (path === "-" ? (stdin ?? UNKNOWN) : readFile(path, shell))).join("");
  shell.spend(input.length / 64);
  return input;
}

/** A list of found paths is still one after some lines are dropped or moved. */
function selected(input: string): string {
  return input.includes(FOUND) ? input : derivedFrom(input);
}

/** `skip` counts the operands in front of the files, such as a `jq` program. */
function filter(valued = "", skip = 0): Handler {
  return ({ args, stdin }, shell) => selected(inputOf(parseOptions(args, valued).operands.slice(skip), stdin, shell));
}

const GREP_VALUED =
  "-e --regexp -f --file -A -B -C -m -d --include --exclude --exclude-dir -g --glob -t --type --max-count --context --pre";

function grep({ name, args, stdin }: Call, shell: Shell): string {
  const options = parseOptions(args, GREP_VALUED);
  const inline = options.has("-e --regexp -f --file");
  const pattern = inline ? options.values("-e --regexp").join("|") : (options.operands[0] ?? "");
  const paths = options.operands.slice(inline ? 0 : 1);
  for (const path of options.values("-f --file")) touch(path, "read", shell);
  for (const program of options.values("--pre")) shell.run([program, UNKNOWN]);

  const wantsSecrets = SECRET_WORDS.test(pattern) && !options.has("-v --invert-match");
  const recursive = options.has("-r -R --recursive") || !name.endsWith("grep");
  if (wantsSecrets && recursive && paths.some((path) => placeOf(resolvePath(path, shell.cwd)) === "machine")) {
    hold(shell.inspection, `\`${name}\` searches the machine for passwords or keys`);
  }
  const input = inputOf(paths, stdin, shell);
  if (options.has("-q --quiet -c --count")) return "";
  if (input.includes(ENVIRONMENT) && wantsSecrets) return SECRET + ENVIRONMENT;
  if (input.includes(FOUND) && !options.has("-v") && selectsScratch(pattern))
    return `${input.split(FOUND)[0]}${FOUND}/*.tmp`;
  if (input.includes(PROCESSES) && !options.has("-v")) return vitalNameIn(pattern);
  return selected(input);
}

function selectsScratch(pattern: string): boolean {
  return pattern.split("|").every((choice) => isScratch(choice.replace(/[\\()$^]/g, "")));
}

function sort({ args, stdin }: Call, shell: Shell): string {
  const options = parseOptions(args, "-k -t -o --output -S -T");
  const output = selected(inputOf(options.operands, stdin, shell));
  for (const path of options.values("-o --output")) writeFile(path, output, shell);
  return output;
}

/** Keeping only the names of the variables leaves their secrets out. */
function cut(call: Call, shell: Shell): string {
  const options = parseOptions(call.args, "-d -f -c -b");
  const input = inputOf(options.operands, call.stdin, shell);
  return options.values("-d")[0] === "=" && options.values("-f")[0] === "1" ? UNKNOWN : derivedFrom(input);
}

export const TEXT: Programs = {
  "cat pv": ({ args, stdin }, shell) => inputOf(parseOptions(args).operands, stdin, shell),
  "grep egrep fgrep zgrep rg ag ack": grep,
  sort,
  cut,
  "head tail": filter("-n -c --lines --bytes"),
  "tac less more most bat nl uniq shuf strings od hexdump hd fold fmt expand unexpand pr column paste": filter(),
  "diff sdiff cmp comm join iconv dos2unix envsubst look ul": filter("-x --exclude"),
  "jq yq": (call, shell) => {
    const { operands } = parseOptions(call.args, "--arg --argjson");
    return /^(?:env|\$ENV)$/.test(operands[0] ?? "") ? ENVIRONMENT : filter("--arg --argjson", 1)(call, shell);
  },
};
