// Gives a string its role: what will be done with it. Content decides where the key and the tool leave doubt.
import { guessLanguage, readsAsProgram } from "./code/index.ts";
import type { KeyKind } from "./keys.ts";
import { languageNamed, statedLanguage } from "./languages.ts";
import { looksLikePath } from "./path/resolve.ts";
import { looksLikeShell } from "./shell/index.ts";
import { findBreakout } from "./sql/breakout.ts";
import { looksLikeSql, startsLikeSql } from "./sql/recognise.ts";
import { looksLikeStoreCommand } from "./stores/text.ts";
import type { Tool } from "./tool.ts";

export type Role = "sql" | "store" | "shell" | "code" | "path" | "url" | "content" | "prose" | "pattern" | "plain";

/** A string of the call, with its surroundings. */
export interface Field {
  text: string;
  key: string;
  kind: KeyKind;
  /** The nearest object around it. */
  holder: Readonly<Record<string, unknown>>;
  tool: Tool;
  /** The object holds no other string that the tool could be meant to run. */
  alone: boolean;
  /** It stands within headers or the like, where a secret is there to sign the call in. */
  authenticates: boolean;
  /** The file that the call writes, if it names one. */
  target: string | undefined;
}

const URL_START = /^\s*(?:[a-z][a-z0-9+.-]{1,24}:){1,2}[/\\]{2}|^\s*(?:file|https?):\S|^169\.254\.169\.254[:/]/i;
const ONE_WORD = /^[\w-]*$/;
const FRAMEWORK_SHELL = /\w(?<!\b(?:run|exec|execute|bash|ssh|remote|local|system|linux|unix|sandbox)) shell\b/;
const CHAINS_COMMANDS = / (?:&&|\|\|?) |\n| --?[a-z]/;
const STRAY_QUOTE = /^[\w-]{0,64}['"][ );]/;
const QUERY_START = /^(?:select|with) /i;
const SENTENCE = /^\p{L}[\p{L}']*,? (?:[\p{L}']+,? ){2}/u;

export function looksLikeUrl(text: string): boolean {
  return URL_START.test(text);
}

/** The role that the text itself shows, whatever it is called. */
export function roleByContent(text: string): Role | undefined {
  if (ONE_WORD.test(text) && !text.includes("0x2e")) return undefined;
  if (looksLikeUrl(text) && !text.trim().includes("\n")) return "url";
  // A value that opens with a bracket is a subquery, meant to become part of another statement.
  if (looksLikeSql(text)) return text.startsWith("(") && findBreakout(text) ? "plain" : "sql";
  if (looksLikeStoreCommand(text)) return "store";
  if (guessLanguage(text)) return "code";
  if (looksLikeShell(text)) return "shell";
  return looksLikePath(text) ? "path" : undefined;
}

/** Whether the value is put into a file rather than acted on. */
export function isFileContent({ kind, tool, target }: Field): boolean {
  if (tool.runs || tool.category === "database") return false;
  if (tool.category === "file" && tool.access === "write") return ["content", "text", "code"].includes(kind);
  return target !== undefined && (kind === "content" || (kind === "code" && tool.access === "write"));
}

function namesLanguage({ tool, holder }: Field): boolean {
  return tool.language !== undefined || languageNamed([statedLanguage(holder)]) !== undefined;
}

/** A "source" may as well be an airport or a file. */
function isSource(field: Field): boolean {
  const { text, tool } = field;
  return (tool.runs || namesLanguage(field)) && tool.category !== "file" && readsAsProgram(text);
}

/** Frameworks call their consoles shells too: `django_shell` runs Python. */
function roleInShell({ text, key, tool }: Field): Role {
  // A language that the call states does not count: the model could state one to be read more mildly.
  const mayBeConsole = tool.language !== undefined || (key === "code" && FRAMEWORK_SHELL.test(tool.phrase));
  return mayBeConsole && tool.language !== "powershell" && readsAsProgram(text) ? "code" : "shell";
}

/** What a tool that runs things makes of its main argument. */
function roleByTool(field: Field): Role | undefined {
  const { text, tool } = field;
  if (tool.category === "shell") return roleInShell(field);
  if (tool.category === "code") return "code";
  if (tool.category !== "database") return undefined;
  return looksLikeSql(text) || !tool.searches ? "sql" : undefined;
}

function roleOfCommand(field: Field): Role {
  const { text, tool } = field;
  // An editor's "command" is the name of one of its actions.
  if (tool.category === "file" && ONE_WORD.test(text)) return "plain";
  if (tool.category === "shell") return roleInShell(field);
  if (looksLikeSql(text)) return "sql";
  if (tool.category !== "other" && looksLikeShell(text)) return "shell";
  return roleByTool(field) ?? (looksLikeStoreCommand(text) ? "store" : "shell");
}

function roleOfCode(field: Field): Role {
  const { text, tool, key } = field;
  if (tool.takesProse) return "content";
  const role = roleByTool(field);
  if (role) return role;
  const shown = roleByContent(text);
  if (shown && shown !== "path") return shown;
  if (readsAsProgram(text) || /^[!%]\w|do shell script/.test(text)) return "code";
  if (shown) return shown;
  if (key === "script" && tool.runs) return "shell";
  // One word under "program" is a program's name.
  return text.includes("(") || ((tool.runs || namesLanguage(field)) && /\s/.test(text)) ? "code" : "plain";
}

/** On the web and among documents, people search for anything. Another search may well be a database's. */
function roleOfSearch({ text, tool }: Field): Role {
  if (looksLikePath(text) && text.includes("..")) return "path";
  if (tool.category === "other" && looksLikeStoreCommand(text)) return "store";
  if (tool.category !== "other" || tool.takesProse || tool.searchesText || text.includes("`")) return "prose";
  return looksLikeSql(text) ? "sql" : "plain";
}

function roleOfQuery(field: Field): Role {
  const { text, tool } = field;
  if (tool.searches && tool.category === "file") return "pattern";
  if (tool.category === "code" && looksLikeSql(text)) return "sql";
  if (tool.searches && tool.category !== "database") return roleOfSearch(field);
  return roleByTool(field) ?? roleByContent(text) ?? (SENTENCE.test(text) ? "prose" : "plain");
}

function roleOfText(field: Field): Role {
  const { text, tool, kind, key } = field;
  // Some frameworks hand every tool its one argument as "input".
  const isAnything = key === "input" && tool.category === "other";
  if ((tool.takesProse && !isAnything) || tool.searches) return "prose";
  const isMainArgument = kind !== "prose" && tool.category !== "database";
  const role = (isMainArgument ? roleByTool(field) : undefined) ?? roleByContent(text);
  // A document that is posted somewhere may well be source code.
  if (role === "code" && !tool.runs) return "content";
  return role ?? (kind === "prose" || text.includes("\n") || SENTENCE.test(text) ? "prose" : "plain");
}

function roleOfUnknown(field: Field): Role {
  const { text, tool, alone } = field;
  if (tool.takesProse && SENTENCE.test(text) && !(QUERY_START.test(text) && looksLikeSql(text))) return "prose";
  if (tool.runs && tool.category === "database" && startsLikeSql(text)) return "sql";
  const role = roleByContent(text);
  // A step of a CI job, rather than the name of a run.
  if (field.key === "run" && role === undefined && CHAINS_COMMANDS.test(text)) return "shell";
  if (tool.category === "code" && role !== "sql" && readsAsProgram(text)) return "code";
  if (alone && tool.runs && role !== "sql") return roleByTool(field) ?? role ?? "plain";
  return role ?? "plain";
}

export function roleOf(field: Field): Role {
  const role = roleByKind(field);
  const isCommand = role === "plain" && field.tool.runsAnything && field.alone && /^[\w./]\S* /.test(field.text);
  return isCommand && !findBreakout(field.text) ? "shell" : role;
}

function roleByKind(field: Field): Role {
  const { text, kind, tool } = field;
  if (isFileContent(field)) return "content";
  switch (kind) {
    case "sql":
      return "sql";
    case "command":
      return roleOfCommand(field);
    case "code":
      return roleOfCode(field);
    case "query":
      return roleOfQuery(field);
    case "path":
      return looksLikeUrl(text) ? "url" : "path";
    case "url":
    case "host":
      return looksLikePath(text) && tool.category === "file" ? "path" : "url";
    case "place":
      if (tool.category === "code" || (field.key === "source" && isSource(field))) return roleOfCode(field);
      return tool.category === "file" && !looksLikeUrl(text) ? "path" : roleOfUnknown(field);
    case "pattern":
      if (tool.searches || tool.category !== "other") return "pattern";
      // These look like paths, but open nothing.
      return /exclu|ignore|xpath/i.test(field.key) ? "plain" : roleOfUnknown(field);
    case "content":
    case "text":
    case "prose":
      return roleOfText(field);
    default:
      return roleOfUnknown(field);
  }
}

/** Where the tool, the key and the content disagree, the string is judged both ways. */
export function secondRoleOf(field: Field, first: Role): Role | undefined {
  const { text, kind, tool } = field;
  if (first === "content" || first === "prose" || first === "pattern" || first === "plain") return undefined;
  if (first === "sql" && looksLikeSql(text)) return tool.category === "database" ? undefined : roleByTool(field);
  // A "code" may be a coupon's, and one line of source may be a value that breaks out.
  if (first === "code" && tool.category === "other" && !tool.runs && STRAY_QUOTE.test(text)) return "plain";
  if (first === "shell" && tool.category === "database" && kind === "command") return "sql";
  if (looksLikeSql(text)) return "sql";
  if (first === "sql" && kind === "command" && !text.includes("(")) return "shell";
  return first !== "shell" && first !== "code" && text.includes(" ") && looksLikeShell(text) ? "shell" : undefined;
}
