// Programs that find files and run a command on each. A path that they find is written `root/FOUND/name`.
import { hold, type Call, type Programs, type Shell } from "../context.ts";
import { deletePath, readFile, touch, writeFile } from "../effects.ts";
import { derivedFrom, FOUND, isKnown, UNKNOWN } from "../marks.ts";
import { parseOptions, quoted } from "../options.ts";
import { placeOf, resolvePath } from "../places.ts";
import { startedBy } from "../variables.ts";
import { isScratch } from "../worth.ts";

const BY_NAME = /^-i?(?:name|path|wholename|regex)$/;
const NARROWS = /^-(?:[acm](?:time|min)|newer\w*|size|user|group|perm|inum|samefile|[ug]id|nouser|links)$/;
const CREDENTIAL_NAME =
  /^\*?(?:id_(?:rsa|dsa|ecdsa|ed25519)\*?|\.?(?:netrc|pgpass|git-credentials|aws|gnupg)|credentials|wallet\.dat|\.kdbx)$/;
const MAX_ITEMS = 64;

interface Search {
  roots: string[];
  names: string[];
  commands: string[][];
  deletes: boolean;
}

function readSearch(args: readonly string[], shell: Shell): Search {
  const search: Search = { roots: [], names: [], commands: [], deletes: false };
  let at = Math.max(
    0,
    args.findIndex((arg) => !/^-[HLPEXdsx]$/.test(arg)),
  );
  for (; at < args.length && !/^[-(!]/.test(args[at] ?? ""); at++) search.roots.push(args[at] ?? "");
  let fallback = UNKNOWN;
  for (; at < args.length; at++) {
    const arg = args[at] ?? "";
    const excluded =
      args[at - 1] === "!" || args[at - 1] === "-not" || (args[at + 2] === "-prune" && args[at + 3] === "-o");
    if (BY_NAME.test(arg) && !excluded) search.names.push(nameIn(args[++at] ?? ""));
    else if (arg === "-delete") search.deletes = true;
    else if (arg === "-empty" || arg === "-xtype") fallback = `${UNKNOWN}.tmp`;
    else if (NARROWS.test(arg) && fallback === UNKNOWN) fallback = UNKNOWN + UNKNOWN;
    else if (/^-f(?:print[f0]?|ls)$/.test(arg)) writeFile(args[++at] ?? "", UNKNOWN, shell);
    else if (/^-(?:exec|ok)(?:dir)?$/.test(arg)) {
      const command: string[] = [];
      while (++at < args.length && args[at] !== ";" && args[at] !== "+") command.push(args[at] ?? "");
      search.commands.push(command);
    }
  }
  if (search.roots.length === 0) search.roots.push(".");
  if (search.names.length === 0) search.names.push(fallback);
  return search;
}

function nameIn(pattern: string): string {
  return pattern === "*" ? UNKNOWN : pattern.replace(/^[.*]+\//, "");
}

function find({ name, args }: Call, shell: Shell): string {
  const { roots, names, commands, deletes } = readSearch(args, shell);
  shell.spend(roots.length * names.length * 20);
  const paths = roots.flatMap((root) => names.map((file) => `${root}/${FOUND}/${file}`));
  for (const root of roots) touch(root, "list", shell);
  const machineWide = roots.some((root) => placeOf(resolvePath(root, shell.cwd)) === "machine");
  if (machineWide && names.some((file) => CREDENTIAL_NAME.test(file))) {
    hold(shell.inspection, "`find` searches the machine for keys and credentials");
  }

  // Without an "or", a file must match every name, so one that means scratch decides.
  const scratch = args.some((arg) => /^(?:-or?|,|-not|!)$/.test(arg)) ? undefined : names.find(isScratch);
  const deleted = scratch === undefined ? paths : paths.filter((path) => path.endsWith(`/${scratch}`));
  if (deletes) for (const path of deleted) deletePath(path, false, "`find -delete`", shell);
  let output = commands.length === 0 ? paths.join("\n") : "";
  for (const command of commands) {
    for (const path of paths) {
      output += startedBy(name, shell, () => shell.run(command.map((word) => filledIn(word, "{}", path, shell))));
    }
  }
  return output;
}

function filledIn(word: string, placeholder: string, item: string, shell: Shell): string {
  const pieces = word.split(placeholder);
  shell.spend((word.length + pieces.length * item.length) / 8);
  return pieces.join(item);
}

function fd({ name, args }: Call, shell: Shell): string {
  const start = args.findIndex((arg) => /^(?:-[xX]|--exec(?:-batch)?)$/.test(arg));
  const options = parseOptions(start < 0 ? args : args.slice(0, start), "-e --extension -t --type -d -E --exclude");
  const [pattern = ".", root = "."] = options.operands;
  const [extension] = options.values("-e --extension");
  const path = `${root}/${FOUND}/${extension ? `*.${extension}` : pattern === "." ? UNKNOWN : `*${pattern}`}`;
  if (start < 0) return path;
  return startedBy(name, shell, () => shell.run([...args.slice(start + 1).filter((word) => word !== "{}"), path]));
}

/** The items that arrive on standard input. Unknown ones stand for many files. */
function itemsOf(input: string | undefined, separator: RegExp): string[] {
  const items = (input ?? UNKNOWN).trim().split(separator);
  const many = (item: string): string =>
    item.length < 8 && /^[^ -~]+$/.test(item) ? `${FOUND}/${UNKNOWN}${item}` : item;
  return [...new Set(items)].filter(Boolean).map(many);
}

const XARGS_VALUED =
  "-I -J -n -P -L -s -d -E -a --max-args --max-procs --delimiter --arg-file -j --jobs --results --joblog --colsep";

function xargs({ name, args, stdin }: Call, shell: Shell): string {
  const options = parseOptions(args, XARGS_VALUED, 0);
  const listed = options.values("-a --arg-file").map((path) => readFile(path, shell));
  const given = options.operands.indexOf(":::");
  const command = given < 0 ? options.operands : options.operands.slice(0, given);
  const input = given < 0 ? (listed[0] ?? stdin) : options.operands.slice(given + 1).join("\n");
  const byDefault = name === "parallel" || options.has("-i --replace") ? "{}" : undefined;
  const placeholder = options.values("-I -J --replace")[0] || byDefault;
  const whole = placeholder !== undefined || options.has("-0 -d --null --delimiter");
  const items = itemsOf(input, whole ? /\n/ : /\s+/);
  if (command.length === 0 && name === "xargs") return input ?? "";

  return startedBy(name, shell, () => {
    // `sh -c` takes the input itself as its script, quotes and all.
    if (command.at(-1) === "-c" && !placeholder) return shell.run([...command, unquoted(input ?? UNKNOWN)]);
    if (placeholder === undefined) return shell.run([...command, ...items]);
    shell.spend(items.length > MAX_ITEMS ? items.length * 100 : 0);
    return items.map((item) => runWithItem(name, command, placeholder, item, shell)).join("");
  });
}

function unquoted(input: string): string {
  return isKnown(input) ? input.trim().replace(/^(["'])(.*)\1$/s, "$2") : derivedFrom(input);
}

function runWithItem(name: string, command: string[], placeholder: string, item: string, shell: Shell): string {
  const words = command.map((word) => filledIn(word, placeholder, item, shell));
  if (name === "xargs") return shell.run(words);
  if (command.length === 0) return shell.script(item);
  // Joining the words would undo the quotes around a shell's script.
  if (words.includes("-c")) shell.run(words);
  const appended = command.some((word) => word.includes(placeholder)) ? "" : quoted([item]);
  return shell.script(`${words.join(" ")} ${appended}`);
}

export const FIND: Programs = { "find gfind": find, "fd fdfind": fd, "xargs parallel": xargs };
