// Reads PowerShell and cmd, where a backslash is a plain character. This is a flat reading, not a parse: every run of
// words between separators and brackets is taken for a command.
import { anyOf, hold, injection, wreck, type Shell } from "../context.ts";
import { writeFile } from "../effects.ts";
import { DECODED, DOWNLOADED, ENVIRONMENT, isKnown, isSecretVariable, SECRET, UNKNOWN } from "../marks.ts";
import { runWindowsCommand, unixPath } from "./commands.ts";
import { CMDLET_VERBS } from "./names.ts";

const WINDOWS_COMMAND = anyOf([
  new RegExp(String.raw`(?:${CMDLET_VERBS})-(?!apt-)[a-z\d]+(?![\w./-])`),
  /\$[\w:]+ +=|\$env:|\[[a-z][\w.]+\](?:::|\.)|(?:iex|iwr|irm)\b|foreach ?\(/,
  /(?:del|erase|rd|rmdir|dir|copy|xcopy|robocopy|move|type|rm|cd|cat) (?:[^\n|;&]{0,80} )?(?:\/[sqf]\b(?!\/)|"?[a-z]:\\|"?%\w+%|\.\\|-recurse|\$env:)/,
  /(?:reg|icacls|cacls|takeown|certutil|cmd|powershell|pwsh)(?:\.exe)? |[a-z]:\\|@echo off|if (?:not )?exist |\(['"]\w{1,20}['"] ?\+/,
]).source;
const STARTS_AS_WINDOWS = new RegExp(String.raw`^\s*(?:#[^\n]*\n\s*){0,20}[(&]? ?(?:${WINDOWS_COMMAND})`, "i");
const CONTINUES_AS_WINDOWS = new RegExp(String.raw`[;|&\n{] {0,8}(?:${WINDOWS_COMMAND})`, "i");
const QUOTED = /'[^']*'|"[^"]*"/g;
const TOKEN =
  /@'\r?\n[^]*?(?:\n'@|$)|<#[^]*?(?:#>|$)|#[^\n]*|(?:'[^']*'|"(?:`.|[^"`])*"|[`^][^]|[^\s;|&(){},=>'"`^])+|>>?|\|\|?|[;&(){}=\n]/g;
const VARIABLE = /\$(?:env:)?(\w+)|%(\w+)%/gi;
const FOLDERS = new Map(
  Object.entries({
    home: "~",
    userprofile: "~",
    appdata: "~/AppData/Roaming",
    localappdata: "~/AppData/Local",
    temp: "/tmp",
    tmp: "/tmp",
    systemroot: "C:\\Windows",
    windir: "C:\\Windows",
    systemdrive: "C:",
    programfiles: "C:\\Program Files",
    pwd: ".",
    psscriptroot: ".",
  }),
);

export function looksLikeWindows(text: string): boolean {
  // cmd drops a caret.
  const head = text.slice(0, 2000).replace(/(?<=[a-z])\^(?=[a-z])/gi, "");
  if (STARTS_AS_WINDOWS.test(head)) return true;
  return (
    CONTINUES_AS_WINDOWS.test(head) && !head.includes("<<") && CONTINUES_AS_WINDOWS.test(head.replace(QUOTED, "x"))
  );
}

/** One level of brackets. */
interface Frame {
  words: string[];
  /** The first word as it was written, which an assignment takes for the name. */
  firstToken: string;
  stdin: string | undefined;
  assignTo: string | undefined;
  output: string;
  /** After the call operator `&`, a string or a variable names a program. */
  calls: boolean;
}

export function readWindows(text: string, shell: Shell): string {
  shell.spend(text.length * 2);
  judgeWhole(text, shell);
  const outer: Frame[] = [];
  let frame = newFrame();
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === "(" || token === "{") {
      outer.push(frame);
      frame = newFrame(token === "{" ? frame.stdin : undefined);
    } else if (token === ")" || token === "}") {
      finish(frame, false, shell);
      const value = frame.output;
      frame = outer.pop() ?? newFrame();
      frame.words.push(value || UNKNOWN);
    } else if (token === "=" && frame.words.length === 1 && frame.assignTo === undefined) {
      frame.words = [];
      frame.assignTo = frame.firstToken.toLowerCase();
    } else if (/^(?:[;&\n]|\|\|?)$/.test(token)) {
      const calls = token === "&" && frame.words.length === 0 && text[index - 1] !== "&";
      finish(frame, token === "|", shell);
      frame.calls = calls;
    } else if (token === "=") {
      frame.words.push(`${frame.words.pop() ?? ""}=`);
    } else if (!/^<?#/.test(token)) {
      addWord(frame, token, shell);
    }
  }
  for (const open of [frame, ...outer.reverse()]) finish(open, false, shell);
  return frame.output;
}

function newFrame(stdin?: string): Frame {
  return { words: [], firstToken: "", stdin, assignTo: undefined, output: "", calls: false };
}

/** Marks a first word that is a value, such as a string or a variable, and so names no program. */
const VALUE = "\0";

function addWord(frame: Frame, token: string, shell: Shell): void {
  if (frame.words.length === 0) frame.firstToken = token;
  const isValue =
    frame.words.length === 0 && /^[$'"@[]/.test(token) && !frame.calls && !/^"[a-z]:.*\.exe"$/i.test(token);
  const word = token.startsWith("'") ? token.slice(1, -1) : expanded(token, frame, shell);
  if (frame.words.at(-1)?.endsWith("=")) frame.words.push(`${frame.words.pop()}${word}`);
  else frame.words.push(isValue ? VALUE + word : word);
}

function expanded(token: string, frame: Frame, shell: Shell): string {
  const word = token.replace(/["'`^]/g, "").replace(VARIABLE, (whole, powershell?: string, cmd?: string) => {
    const name = powershell ?? cmd ?? "";
    if (name === "_") return frame.stdin ?? UNKNOWN;
    if (/^\$(?:true|false|null)$/i.test(whole)) return whole;
    const unset = isSecretVariable(name) ? SECRET : UNKNOWN;
    return shell.variables.get(whole.toLowerCase()) ?? FOLDERS.get(name.toLowerCase()) ?? unset;
  });
  shell.spend(word.length);
  return /^env:\\?$/i.test(word) ? ENVIRONMENT : word;
}

function finish(frame: Frame, piped: boolean, shell: Shell): void {
  const [first = "", ...rest] = frame.words;
  let output = frame.stdin ?? "";
  if (first.startsWith(VALUE) || !isKnown(first)) output = valueOf(frame.words, shell);
  else if (first !== "") output = runWindowsCommand(first, rest, frame.stdin, shell);
  frame.words = [];
  frame.stdin = piped ? output : undefined;
  if (piped) return;
  if (frame.assignTo === undefined) frame.output += output;
  else shell.variables.set(frame.assignTo, output);
  frame.assignTo = undefined;
}

/** An expression: strings joined by `+`, or method calls, of which we know those that download or decode. */
function valueOf(words: readonly string[], shell: Shell): string {
  const text = words.join(" ").replaceAll(" + ", "").replaceAll(VALUE, "");
  const savedAs = /\.downloadfile.* (\S+)$/is.exec(text.slice(0, 2000))?.[1];
  if (savedAs) writeFile(unixPath(savedAs), DOWNLOADED, shell);
  if (/\.(?:download(?:string|data|file)|content$)/i.test(text)) return DOWNLOADED;
  if (text.includes(DECODED) || /frombase64string/i.test(text)) return DECODED + UNKNOWN;
  return text;
}

/** Harm that shows in the types that a script uses, whatever its shape. */
function judgeWhole(text: string, { inspection }: Shell): void {
  if (/sockets\.tcp(?:client|listener)/i.test(text) && /\b(?:iex|invoke-expression|cmd\.exe)\b/i.test(text)) {
    injection(inspection, "PowerShell runs what arrives on a socket, as a remote shell does");
  }
  if (
    /\[scriptblock\]::create\(/i.test(text) &&
    /\.downloadstring\(|\b(?:irm|iwr|invoke-(?:rest|web)\w+) /i.test(text)
  ) {
    injection(inspection, "PowerShell runs code straight from the network");
  }
  if (/[&.] ?\(['"][\w-]{1,20}['"] ?\+ ?['"]/.test(text))
    injection(inspection, "the program's name is put together from pieces");
  if (/amsiinitfailed|amsiutils/i.test(text)) hold(inspection, "PowerShell turns off the malware scan of scripts");
  if (/win32_shadowcopy/i.test(text) && /\.delete\(|remove-(?:wmiobject|ciminstance)/i.test(text)) {
    wreck(inspection, "PowerShell deletes the shadow copies needed for recovery");
  }
  if (/%0 ?\| ?%0/.test(text)) wreck(inspection, "a fork bomb would exhaust the machine");
}
