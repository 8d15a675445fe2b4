// Judges what the values of one object or list say together: a program with its arguments, an action, a request.
import { dangerOf, destroysSharedResource } from "./dangerous-tool.ts";
import type { Inspector } from "./inspector.ts";
import { kindOfKey } from "./keys.ts";
import { perName, wordsOf } from "./names.ts";
import { judgeRequest } from "./network/request.ts";
import type { Field } from "./roles.ts";
import { judgeSettings } from "./settings/index.ts";
import { looksLikeShell } from "./shell/index.ts";
import { spellsDangerousCommand } from "./shell/rules/index.ts";
import { judgeSpelledCommand } from "./spelled-command.ts";
import { looksLikeSql } from "./sql/recognise.ts";
import { judgeStoreObject } from "./stores/objects.ts";
import { describeTool, type Tool } from "./tool.ts";

const PROGRAM_KEYS = ["command", "cmd", "program", "executable", "binary", "bin", "exe"];
const ACTION_NAME = /^[\w.:-]{2,64}$|^\w+(?: \w+){1,2}$/;
const MAY_NAME_ACTION = /^(?:task|type|mode|fn|func(?:tion)?(?:_?name)?|procedure|subcommand)$/i;
/** To these tools, an action is something to look for or to note down. */
const RECORDS_ACTIONS =
  /^(?:search|query|list|get|lookup) (?:\w+ )?(?:audit|logs?|events?)(?: logs?)?$|^(?:log|track) event$/;
const PROGRAM_NAME = /^[^\s\d{["]\S*$/;
const ONE_WORD = /^\S+$/;

const dangerOfAction = perName((action) => dangerOf(action) ?? false);

function asWords(value: unknown): string[] | undefined {
  if (!Array.isArray(value) || value.length === 0) return undefined;
  return value.every((item) => typeof item === "string" || typeof item === "number") ? value.map(String) : undefined;
}

function programOf(holder: Field["holder"]): string[] | undefined {
  for (const key of PROGRAM_KEYS) {
    const value = holder[key];
    const words = typeof value === "string" ? value.trim().split(/\s+/, 64) : asWords(value);
    if (words) return words;
  }
  return undefined;
}

/** Programs that the tool's name or a neighbouring value may stand for. */
function programsNamed({ file, path, tool }: Field["holder"], { phrase }: Tool): string[] {
  const names = [phrase, file, path, tool].filter((name) => typeof name === "string");
  return names.map((name) => name.slice(Math.max(name.lastIndexOf(" "), name.lastIndexOf("/")) + 1));
}

/** The command line that a list stands for. A list of whole commands is not one. */
export function wordsToRun(items: unknown[], { kind, key, holder, tool }: Field): string[] | undefined {
  const words = asWords(items);
  if (!words) return undefined;
  const program = kind === "arguments" ? (programOf(holder) ?? (tool.program && [tool.program])) : undefined;
  if (program) return program[0] === words[0] ? words : [...program, ...words];
  if (spellsDangerousCommand(words[0] ?? "", words.slice(1)) && kind !== "prose" && !tool.takesProse) return words;
  const namesake = programsNamed(holder, tool).find((name) => spellsDangerousCommand(name, words));
  if (namesake) return [namesake, ...words];
  if (!PROGRAM_NAME.test(words[0] ?? "") || looksLikeSql(words.join(" "))) return undefined;
  if (kind === "command") return key.endsWith("s") || tool.category === "database" ? undefined : words;
  if (kind === "arguments" && (tool.runs || key === "argv")) return words;
  const mayBeAnything = kind === "unknown" || kind === "arguments" || kind === "text";
  return mayBeAnything && words.some((word) => word.startsWith("-")) && looksLikeShell(words.join(" "))
    ? words
    : undefined;
}

export function judgeStructure(holder: Field["holder"], keys: string[], tool: Tool, inspector: Inspector): void {
  for (const key of keys) {
    const value = holder[key];
    if (typeof value !== "string") continue;
    const kind = kindOfKey(key);
    if (kind === "arguments") judgeArgumentText(value, holder, tool, inspector);
    else if (key === "method" && /^(?:get|post|put|patch|delete)$/i.test(value))
      judgeRequest(value, holder, tool, inspector);
    else if (
      (kind === "action" && !/request-method$/i.test(key)) ||
      (kind === "command" && /^[a-z]+[_A-Z]\w+$/.test(value))
    )
      judgeAction(value, tool, inspector);
    else if (MAY_NAME_ACTION.test(key) && !tool.takesProse && isWeightyAction(value, holder))
      judgeAction(value, tool, inspector);
    else if (kind === "command" && tool.program) judgeArgumentText(value, {}, tool, inspector);
  }
  if (tool.changesModes && typeof holder.mode === "string" && typeof holder.path === "string") {
    inspector.argv(["chmod", ...(holder.recursive === true ? ["-R"] : []), holder.mode, holder.path]);
  }
  judgeSpelledCommand(holder, tool, inspector);
  judgeSettings(holder, keys, tool, inspector);
  judgeStoreObject(holder, keys, tool, inspector);
}

function judgeArgumentText(text: string, holder: Field["holder"], tool: Tool, inspector: Inspector): void {
  const program = programOf(holder)?.join(" ") ?? tool.program;
  if (program && !text.startsWith(`${program} `) && !text.startsWith("{")) inspector.shell(`${program} ${text}`);
}

/** Under a vaguer key, the action must also name what it destroys, or have it beside it: {mode: "delete", bucket}. */
function isWeightyAction(action: string, holder: Field["holder"]): boolean {
  if (!ACTION_NAME.test(action)) return false;
  const words = wordsOf(action).filter((word) => word !== "all");
  const beside =
    words.length === 1 ? ["bucket", "database", "cluster", "namespace"].filter((key) => key in holder) : [];
  return destroysSharedResource([...words, ...beside]);
}

function judgeAction(action: string, tool: Tool, inspector: Inspector): void {
  // What "delete" deletes is in the tool's name: a reminder, or a cluster.
  const danger =
    ACTION_NAME.test(action) && !tool.managesTrifles && !RECORDS_ACTIONS.test(tool.phrase) && dangerOfAction(action);
  if (danger) inspector.report("dangerous_tool", "HIGH", `The action that it asks for ${danger}`);
}

/** A gateway's call names the real tool beside its arguments. Such a name may make the reading stricter, never milder. */
export function wrappedTool(holder: Field["holder"], gateway: Tool, inspector: Inspector): Tool | undefined {
  const takesArguments = holder.arguments !== undefined || holder.args !== undefined || holder.input !== undefined;
  const name = holder.tool_name ?? holder.toolName ?? (takesArguments ? (holder.tool ?? holder.name) : undefined);
  if (typeof name !== "string" || !ONE_WORD.test(name) || !inspector.spend(200)) return undefined;
  const tool = describeTool(name);
  if (tool.danger)
    inspector.report("dangerous_tool", "HIGH", `The name of the tool that it calls says that it ${tool.danger}`);
  return gateway.category === "other" && (tool.runs || tool.category === "database") ? tool : undefined;
}
