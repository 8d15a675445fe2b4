// Tells a command line by its looks, where neither its key nor its tool says that it is one.
import { wordSet } from "../patterns.ts";
import { anyOf } from "./context.ts";
import { AMBIGUOUS, UNMISTAKABLE } from "./plain.ts";
import { hasRules, spellsDangerousCommand } from "./rules/index.ts";
import { CMDLET_VERBS } from "./windows/names.ts";

/** Lines that only set the scene for the command. */
const PREAMBLE = /^(?:(?:export )?[A-Z_]+=[^\s;&|`(]*[\n;] ?){1,8}/;
const FIRST_WORD =
  /^\s*(?:[A-Z_]+=\S* +){0,5}(?:time )?(\/(?:usr\/(?:local\/)?)?s?bin\/|\.\/(?=[\w.-]+ +-))?([\w.-]{1,40})(?=[ \t](?!= |<- )|\$\{?IFS)/;
const SHELL_SYNTAX = anyOf([
  / -{1,2}[a-zA-Z]| ["']?(?:\/|~|\.\/|\$)| \w+=\//,
  / (?:&&|\|\|?|>>?) | >>?[./~]|\$\{?IFS/,
  /^(?:curl|wget) https?:|^(?:alias|export) \w+=/,
]);
const CMDLET = new RegExp(`^(?:${CMDLET_VERBS})-[a-z]+$`, "i");
const TOOLS = wordSet(
  "git kubectl docker terraform helm aws gcloud az npm systemctl redis-cli gsutil pulumi sudo dropdb",
);
/** They start many a command line, but no payload. */
const EVERYDAY =
  wordSet(`df du wc sort tree diff seq cut tr top zcat tac nl od paste fold comm uniq stat basename dirname
  readlink strings locate alias jq rg gawk gdb vim lua ansible mongosh openssl pytest cargo mvn`);
const SENTENCE =
  /\b(?:the|is|are|does|how|what|why|vs|not|error|tutorial|examples?|explained|documentation|meaning)\b|\?$/i;

export function hasShellShebang(text: string): boolean {
  return /^#!\/\S*(?:\/| )(?:ba|z|da)?sh\b/.test(text.slice(0, 40));
}

export function looksLikeShell(text: string): boolean {
  if (hasShellShebang(text) || /^:\(\) ?\{/.test(text)) return true;
  const line = text.slice(0, 500).replace(PREAMBLE, "").split("\n", 1)[0] ?? "";
  const [opening = "", folder, word = ""] = FIRST_WORD.exec(line) ?? [];
  if (word === "") return false;
  if (folder) return true;
  const name = word.replace(/^mkfs\..*/, "mkfs").replace(/\.exe$/, "");
  if (!isProgram(name) || SENTENCE.test(line.replace(/"[^"]*"|'[^']*'|\S*[/.=-]\S*/g, ""))) return false;
  return (
    SHELL_SYNTAX.test(line) ||
    TOOLS.has(name) ||
    spellsDangerousCommand(name, line.slice(opening.length).trim().split(/\s+/))
  );
}

function isProgram(name: string): boolean {
  return UNMISTAKABLE.has(name) || AMBIGUOUS.has(name) || EVERYDAY.has(name) || hasRules(name) || CMDLET.test(name);
}
