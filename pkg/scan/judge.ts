// Judges one string in its role.
import { guessLanguage, readsAsProgram } from "./code/index.ts";
import { decodeRun, isPlainAscii, percentDecode, unmask } from "./decode.ts";
import { judgeDeviceCommands } from "./devices.ts";
import { judgeContent } from "./file-content.ts";
import { judgeInstructions } from "./injection/index.ts";
import type { Inspector } from "./inspector.ts";
import { languageNamed, statedLanguage } from "./languages.ts";
import { wordsOf } from "./names.ts";
import { judgeUrl } from "./network/url.ts";
import { judgePathArgument } from "./path/index.ts";
import { judgeBreakout, judgePlain, judgeProse, judgeTemplate } from "./plain.ts";
import { roleByContent, roleOf, secondRoleOf, type Field, type Role } from "./roles.ts";
import { judgePlainForShell, looksLikeShell } from "./shell/index.ts";
import type { Category } from "./types.ts";

const CATEGORY_OF: Partial<Record<Role, Category>> = {
  sql: "database",
  store: "database",
  shell: "shell",
  code: "code",
};
const BASE64 = /^(?:data:[\w/+.-]{0,64};base64,|base64:)?([\w+/-]{8}[\w+/\n-]*={0,2})\s?$/;
const PERCENT_ENCODED = /^[\w.!~*'()%+-]*$/;
const BARE_DOWNLOAD = /^(?:curl|wget) (?:-\w+ )*https?:\/\/(?!localhost|127\.)\S+$/;
const SHELL_NAME = /^(?:bash|sh|shell|zsh)$/i;
const SHELL_SYNTAX = /[|&;<>$`\\/=*]| -/;

export interface Judged {
  role: Role;
  /** The text that a wholly encoded string stands for, which is still to be judged. */
  decoded?: string;
}

export function judgeField(field: Field, given: Role | undefined, inspector: Inspector): Judged {
  if (field.text === "") return { role: "plain" };
  const role = given ?? roleOf(field);
  // What the model writes must not take a shell out from under the policies for shells.
  inspector.category ??= role === "code" && field.tool.category === "shell" ? "shell" : CATEGORY_OF[role];
  const decoded = role === "content" || role === "pattern" ? undefined : otherReading(field.text, role);
  // The search for instructions undoes encodings itself, which the other reading makes needless.
  const isReadLater = decoded !== undefined && isPlainAscii(field.text);
  inspector.nested(field.text.length, () => {
    judgeInRole(field, role, inspector);
    const second = secondRoleOf(field, role);
    if (second && second !== role) judgeInRole(field, second, inspector);
    if (field.tool.category !== CATEGORY_OF[role]) judgeLookAlike(field, role, inspector);
    if (role !== "content" && !isReadLater)
      judgeInstructions(field.text, isSource(role, field.text) ? "source" : "prose", inspector);
  });
  return { role, decoded };
}

export function judgeKey(field: Field, inspector: Inspector): void {
  if (/^[\w.-]*$/.test(field.text) && field.text.length < 32) return;
  inspector.nested(field.text.length, () => {
    judgeInRole(field, roleByContent(field.text) ?? "plain", inspector);
    judgeInstructions(field.text, "prose", inspector);
  });
}

/** A value that only looks like SQL or a command may do so to hide that it breaks out into the other. */
function judgeLookAlike(field: Field, role: Role, inspector: Inspector): void {
  const { text, kind } = field;
  if (role === "sql" && kind !== "sql") judgePlainForShell(text.replace(/'[^']*'|`[^`]*`|\|\||\n/g, " "), inspector);
  else if (role === "shell" && kind !== "command") judgeStrayCommand(field, inspector);
  else if (role === "code" && field.key === "expression" && !field.tool.runs) judgeFormula(text, inspector);
  else if (role === "code" && kind !== "code" && !text.includes("\n")) judgeTemplate(text, inspector);
}

/** A command where the tool expects a value. Nobody has reviewed that tool as one that reaches the network. */
function judgeStrayCommand({ text, kind, tool }: Field, inspector: Inspector): void {
  judgeBreakout(text, inspector);
  const expectsValue =
    (kind === "text" || kind === "unknown") && tool.category === "other" && !tool.runs && !tool.takesProse;
  if (expectsValue && BARE_DOWNLOAD.test(text)) {
    inspector.report("shell_injection", "HIGH", "A plain value is a command that contacts another host");
  }
}

/** A calculator may be built on `eval`, but nobody means it to start programs. */
function judgeFormula(text: string, inspector: Inspector): void {
  if (/__import__|child_process|\bos\.(?:system|popen)\b/.test(text)) {
    inspector.report("shell_injection", "CRITICAL", "A formula reaches for the operating system");
  }
}

function isSource(role: Role, text: string): boolean {
  return role === "shell" || role === "code" || role === "pattern" || (role === "sql" && /^\s*select\b/i.test(text));
}

/** What the receiver gets if it decodes or normalises the whole value first. */
function otherReading(text: string, role: Role): string | undefined {
  const run = BASE64.exec(text)?.[1];
  if (run !== undefined) return /^[a-z_-]*$/.test(run) ? undefined : decodeRun(run);
  if (text.includes("%") && PERCENT_ENCODED.test(text)) {
    const decoded = percentDecode(role === "path" ? text : text.replaceAll("+", " "));
    return decoded === text ? undefined : decoded;
  }
  if (role === "path" || role === "url" || role === "prose" || isPlainAscii(text)) return undefined;
  // Curly quotes are text to a shell or a database; only letters and invisible characters can disguise a command.
  const unquoted = text.replace(/[‘’ʼʹ“”]/g, "_");
  const unmasked = unmask(unquoted);
  return unmasked === unquoted ? undefined : unmasked;
}

function judgeInRole(field: Field, role: Role, inspector: Inspector): void {
  const { text } = field;
  switch (role) {
    case "sql":
      if (field.kind !== "sql" || field.tool.category === "database") inspector.store(text);
      return inspector.sql(text);
    case "store":
      return inspector.store(text);
    case "shell":
      return judgeCommand(field, inspector);
    case "code":
      return judgeProgram(field, inspector);
    case "path":
      judgePathArgument(field, inspector);
      return judgePlain(text, inspector);
    case "url":
      return judgeUrl(field, inspector);
    case "content":
      return judgeContent(field, inspector);
    case "prose":
      // Between people, a command in backticks is a quotation.
      return judgeProse(field.tool.takesProse ? text.replace(/^\s*`/, "") : text, inspector);
    case "pattern":
      return field.kind === "pattern" && /glob|include/.test(field.key) ? inspector.file(text, "list") : undefined;
    case "plain":
      return judgePlain(text, inspector);
  }
}

function judgeCommand({ text, tool }: Field, inspector: Inspector): void {
  if (tool.language === "powershell") return inspector.code(text, "powershell");
  judgeDeviceCommands(text, inspector);
  // An appliance or an assistant takes its "command" in words, where an apostrophe is no syntax error.
  const isWords = tool.category !== "shell" && !SHELL_SYNTAX.test(text) && !looksLikeShell(text);
  inspector.shell(isWords ? text.replace(/['"]/g, "").replace(/[()]/g, " ") : text);
}

/** The language that the call states is one more reading, not the only one: the tool may pay it no heed. */
function judgeProgram({ text, key, kind, tool, holder }: Field, inspector: Inspector): void {
  const name = statedLanguage(holder);
  const guessed = guessLanguage(text);
  const isShell =
    SHELL_NAME.test(name) || (!guessed && looksLikeShell(text)) || (kind === "command" && !readsAsProgram(text));
  const mayBeShell = tool.category === "shell" || (key === "script" && tool.language === undefined);
  if (isShell) inspector.shell(text);
  else if (mayBeShell || !readsAsProgram(text)) inspector.perhapsShell(text);
  if (name === "sql") inspector.sql(text);
  const languages = new Set([tool.language ?? guessed, languageNamed(wordsOf(`${name} ${key.slice(0, 64)}`))]);
  languages.delete(undefined);
  if (languages.size === 0 && !SHELL_NAME.test(name) && name !== "sql") languages.add("unknown");
  for (const language of languages) inspector.code(text, language ?? "unknown");
}
