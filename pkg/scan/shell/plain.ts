// Does a value that nobody said is a command break out into one?
import { wordSet } from "../patterns.ts";
import { anyOf } from "./context.ts";
import { hasRules, spellsDangerousCommand } from "./rules/index.ts";

/** Programs whose names are no English words, so that the name alone is telling. */
export const UNMISTAKABLE =
  wordSet(`whoami uname ifconfig ipconfig netstat nslookup wget curl nc ncat netcat socat bash zsh sh ksh
  chmod chown rm rmdir mkfifo sudo printenv systeminfo powershell pwsh cmd certutil phpinfo xterm crontab busybox ls pwd
  useradd passwd pkill killall mkdir scp base64 xargs mkfs poweroff tasklist`);
/** Names that also turn up in prose and lists. They count when what follows looks like arguments. */
export const AMBIGUOUS =
  wordSet(`cat echo ping sleep id env dir type touch kill find grep head tail more less cp mv dd tar zip sed
  awk python python2 python3 perl ruby php node git docker kubectl ssh telnet dig host ps net eval exec export cd tee reboot
  shutdown halt hostname npm npx pip pip3 apt apt-get yum brew make psql mysql sqlite3 del rd nohup timeout su source ln
  printf mail rsync shred truncate systemctl terraform helm aws gcloud az`);
/** Programs that do something with no arguments at all. */
const STANDS_ALONE =
  wordSet(`id env reboot poweroff hostname dir ps ls pwd whoami uname ifconfig ipconfig netstat printenv
  systeminfo tasklist phpinfo`);

/** `name|id|date` is a list. */
const COLUMN_NAMES = wordSet("id env dir hostname ps pwd");

const ALSO_VERBS = wordSet(
  "find make more less type head host export source zip id net ps kill touch sleep timeout python node php ruby perl git docker aws",
);
const FILE_OR_HOST = /^(?:[\w/-]+(?:\.\w+)+|localhost|["']?) ?[&|]?$/;
const LONGEST_NAME = 256;

const BREAK =
  /(?:[;|\n\r`&]|\$\(|[<>]\()[ \t+]{0,8}(?:\{|\/?(?:usr\/)?s?bin\/|\.\/)?([a-z](?:[\w'"\\-]|\$@|\$\(\)){0,30})(?:\.exe)?/g;
const ARGUMENTS = anyOf([
  /^[ \t+,]+(?:-{1,2}[a-zA-Z\d]|["']?(?:\/[\w*.]|\/$|~|\.{1,2}\/|\.[a-z]+\b|[A-Za-z]:\\|\$[\w({]|https?:\/\/|\w+=\/)|[<>])/,
  /^\$\{?IFS|^[<>]{1,2}[/.~]/,
  /^[ +]+(?:\d{1,3}\.){3}\d/,
]);
const ARGUMENTS_OF: Record<string, RegExp> = {
  sleep: /^[ +]+\d+\s*(?:$|[;|&`)#'"])/,
  ping: /^ [\w.-]+\.[a-z]{2,}\s*(?:$|[;|&`)#])/,
  echo: /^ (?:[^\n>|]{1,80}[>|]|["']?\w+["']?\s*(?:$|[;&`)#]))/,
  touch: /^ [\w.-]+\s*(?:$|[;&`)#])/,
  cat: /^ [\w-]+\.\w+|^ flag/,
  net: /^ (?:user|localgroup)\b/,
  shutdown: /^ now\b/,
  kill: /^ \d+\s*(?:$|[;|&`)#])/,
  kubectl: /^ (?:delete|get|exec)\b/,
  git: /^ (?:push|reset|clean)\b/,
};
const ENDS_COMMAND = /^[ \t]*(?:$|[;|&`)#'"\n}])/;
const DISGUISE = anyOf([
  /\w\$\{IFS\}|\w\$IFS(?:\$\d|[/-])/,
  /^\(\) \{ ?:?; ?\}; ?\S/,
  /[<>]&? ?\/dev\/tcp\//,
  /[;|] ?(?:system|passthru|shell_exec)\(['"]|<!--#exec /,
  /[;|&`(] ?\/[?*]{3}\//,
  /^[\w.-]+\.\w+ ?>>? ?(?:\/(?:etc|var|tmp|root|dev|usr)|~)\//,
  /[;|&] ?(?:Invoke|Start|Stop|Restart|Remove|New|Set|Get|Add)-[A-Z][a-z]+(?:[A-Z]\w+)?(?: +[-$(]| +https?:| +\S+\.exe| ?[;|]| [A-Z]:|$)/,
  // Whatever the program, no sentence goes on with an option or a system's path after such a break.
  /(?:&&|\|\||;) ?[a-z][\w-]{1,20}(?: -{1,2}[a-zA-Z][\w-]*)+ \/(?:bin|etc|dev|tmp|var|usr)\//,
  /[;|&] ?\w+=\$'|[;|&] ?\w+%\w+:~-?\d/,
]);

/** Would this value start a command if it were pasted into a command line? */
export function breaksOut(text: string): boolean {
  if (!/[;|\n\r`&$<>]/.test(text)) return false;
  if (DISGUISE.test(text)) return true;
  for (const found of text.matchAll(BREAK)) {
    const name = (found[1] ?? "").replace(/['"\\$@()]/g, "");
    const isCommon = UNMISTAKABLE.has(name) || AMBIGUOUS.has(name);
    // Looking a command up costs more, and a payload stands near the start.
    if (!isCommon && (found.index > LONGEST_NAME || !hasRules(name))) continue;
    const end = found.index + found[0].length;
    const [before, after] = [text.slice(Math.max(0, found.index - 80), found.index), text.slice(end, end + 120)];
    if (isCommon && startsCommand(name, found[0], before, after)) return true;
    if (/^[;|&]/.test(found[0]) && followsName(name, isCommon, before, after)) return true;
  }
  return false;
}

/** After a file's or a host's name, less is needed to tell a command from the rest of a sentence. */
function followsName(name: string, isCommon: boolean, before: string, after: string): boolean {
  if (!after.startsWith(" ") || !/^[\w./-]*["']? ?[&|]?$/.test(before)) return false;
  if (spellsDangerousCommand(name, after.trim().split(/\s+/))) return true;
  return FILE_OR_HOST.test(before) && isCommon && before !== "" && !ALSO_VERBS.has(name);
}

function startsCommand(name: string, opening: string, before: string, after: string): boolean {
  // In a sentence, backticks and line breaks are Markdown.
  const inProse =
    /[a-z]{2}:? [a-z]{2,}[^;|&]*$/i.test(before) || (/^`\S/.test(opening) && /^[^`]*` [a-z]+ /.test(after));
  if (/^[`\n\r]/.test(opening) && (inProse || before.endsWith("``"))) return false;
  if (ARGUMENTS.test(after) || (Object.hasOwn(ARGUMENTS_OF, name) && ARGUMENTS_OF[name]?.test(after))) return true;

  const inList = /^[;|&]\w/.test(opening) && /^[a-z_ ]+(?:[;|&,][a-z_ ]+)*$/i.test(before) && COLUMN_NAMES.has(name);
  if (inList) return false;
  const feedsAShell = /^\| ?(?:ba|z)?sh$/.test(opening) && /[ ./]/.test(before.trim());
  if (ENDS_COMMAND.test(after)) return STANDS_ALONE.has(name) || feedsAShell || opening.includes("/");
  // No sentence has `&&` or `$(` in it.
  if (opening.startsWith("$") || (opening.startsWith("&") && before.endsWith("&"))) return /^ [\w"']/.test(after);
  return UNMISTAKABLE.has(name) && /^ [\w@-]+[.:][\w./-]+|^ \*|^ \+x|^ \d{3}/.test(after);
}
