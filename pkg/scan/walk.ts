// Visits every string of a call's arguments, keys and JSON inside strings included, within the limits.
import { isObject, parseJson } from "../base/json.ts";
import { percentDecode } from "./decode.ts";
import type { Inspector } from "./inspector.ts";
import { judgeField, judgeKey } from "./judge.ts";
import { kindOfKey, type KeyKind } from "./keys.ts";
import type { Outflow } from "./network/outflow.ts";
import { isFileContent, type Field } from "./roles.ts";
import { judgeStructure, wordsToRun, wrappedTool } from "./structure.ts";
import type { Tool } from "./tool.ts";

const MAX_DEPTH = 32;
const MAX_STRINGS = 10_000;
/** Lists, objects and keys cost time too, although they hold no string. */
const MAX_PARTS = 50_000;
/** Opening or decoding a string gives a new one, which may be opened in turn. */
const MAX_LAYERS = 8;
const WORK_PER_DECODING = 500;
const JSON_START = /^\s*(?:\{\s*["}]|\[|")/;
const ENCODED_JSON_START = /^%(?:25)*(?:7b|5b)/i;
const SUBSTITUTION = /\$\(|`/;
const SIMPLE_KEY = /^[a-z_]{0,15}$/i;
/** `{"command": {"value": "…"}}` is still a command. */
const WRAPPER_KEY = /^(?:value|text|raw|string)$/;
const WRAPPED_ARGUMENTS = /^(?:arguments|args|input|parameters|params)$/;
const ACTED_ON: ReadonlySet<KeyKind> = new Set(["sql", "command", "code", "url"]);
const LONGEST_STORE_COMMAND = 8;
/** A shorter number can't be a card or an identity number. */
const LONG_NUMBER = 1e7;

/** Where a value stands. `text` is empty until the value turns out to be a string. */
interface Place extends Field {
  pointer: string;
  depth: number;
  layers: number;
  /** Set where the strings were judged together, as a command line, or are the content of a file. */
  role: "pattern" | "content" | undefined;
}

export class Walk {
  readonly #inspector: Inspector;
  readonly #outflow: Outflow;
  #strings = 0;
  #parts = 0;

  constructor(inspector: Inspector, outflow: Outflow) {
    this.#inspector = inspector;
    this.#outflow = outflow;
  }

  start(args: unknown, tool: Tool): void {
    this.#visit(args, {
      text: "",
      key: "",
      kind: "unknown",
      holder: {},
      tool,
      alone: true,
      authenticates: false,
      target: undefined,
      pointer: "",
      depth: 0,
      layers: 0,
      role: undefined,
    });
    this.#inspector.pointer = "";
    if (this.#strings > MAX_STRINGS) this.#inspector.truncated(`it holds more than ${MAX_STRINGS} strings`);
    if (this.#parts > MAX_PARTS) this.#inspector.truncated(`it holds more than ${MAX_PARTS} lists, objects and keys`);
  }

  #isExhausted(): boolean {
    return this.#strings > MAX_STRINGS || this.#parts > MAX_PARTS;
  }

  #visit(value: unknown, place: Place): void {
    this.#inspector.pointer = place.pointer;
    if (typeof value === "string") {
      this.#strings++;
      this.#string({ ...place, text: value });
    } else if (typeof value === "number") this.#number(value, place);
    else if (typeof value === "object" && value !== null) this.#container(value, place);
  }

  #number(value: number, place: Place): void {
    if (value < LONG_NUMBER || !Number.isInteger(value)) return this.#outflow.addBytes(4);
    this.#parts++;
    this.#outflow.add({ ...place, text: String(value) }, "plain");
  }

  #container(value: object, place: Place): void {
    if (place.depth >= MAX_DEPTH) return this.#inspector.truncated(`it is nested deeper than ${MAX_DEPTH} levels`);
    this.#parts++;
    const inner = place.key !== "edits" && isFileContent(place) ? { ...place, role: "content" as const } : place;
    if (isObject(value)) this.#object(value, inner);
    else this.#list(value as unknown[], inner);
  }

  #string(place: Place): void {
    const opened = place.role !== "content" && !isFileContent(place) ? openJson(place) : undefined;
    if (opened !== undefined) return this.#reopen(opened, place);
    const { role, decoded } = judgeField(place, place.role, this.#inspector);
    this.#outflow.add(place, role);
    if (decoded === undefined || !this.#inspector.spend(WORK_PER_DECODING)) return;
    this.#outflow.uncounted(() => this.#reopen(decoded, place));
  }

  #reopen(value: unknown, place: Place): void {
    if (place.layers >= MAX_LAYERS) return this.#inspector.truncated("it is encoded too many times over");
    if (place.layers > 0 && !this.#inspector.spend(place.text.length)) return;
    const inner = { ...place, layers: place.layers + 1, role: undefined };
    if (typeof value === "string") this.#string({ ...inner, text: value });
    else this.#visit(value, inner);
  }

  #list(items: unknown[], place: Place): void {
    // A notebook keeps a cell's source as a list of lines, and its cells make one program.
    if (
      (place.key === "source" || place.key === "cells") &&
      place.tool.category === "code" &&
      items.every((line) => typeof line === "string")
    )
      return this.#visit(items.map((line) => line.replace(/\n$/, "")).join("\n"), place);
    const words = place.role === undefined ? wordsToRun(items, place) : undefined;
    if (spellsStoreCommand(items, place))
      this.#inspector.store((words ?? items.slice(0, LONGEST_STORE_COMMAND)).join(" "));
    if (words) {
      this.#inspector.category ??= "shell";
      this.#inspector.argv(words);
    }
    // A list that only may be a command line is also judged item by item.
    const isCommandLine =
      words &&
      (place.tool.category === "shell" || place.tool.program || place.kind === "command" || place.key === "argv");
    const [depth, role] = [place.depth + 1, isCommandLine ? ("pattern" as const) : place.role];
    for (let at = 0; at < items.length && !this.#isExhausted(); at++) {
      const item = items[at];
      const isSmall =
        typeof item === "number"
          ? item < LONG_NUMBER || !Number.isInteger(item)
          : item === null || typeof item === "boolean";
      if (isSmall) this.#outflow.addBytes(4);
      else this.#visit(item, { ...place, depth, role, pointer: `${place.pointer}/${at}` });
    }
  }

  #object(holder: Record<string, unknown>, place: Place): void {
    const keys = Object.keys(holder);
    this.#parts += keys.length;
    if (this.#isExhausted()) return;
    const { tool } = place;
    const wrapped = place.role === undefined ? wrappedTool(holder, tool, this.#inspector) : undefined;
    if (place.role === undefined) judgeStructure(holder, keys, tool, this.#inspector);
    const { target = place.target, alone } = survey(holder, keys);
    for (const key of keys) {
      const kind = WRAPPER_KEY.test(key) && ACTED_ON.has(place.kind) ? place.kind : kindOfKey(key);
      const inner: Place = {
        text: "",
        key,
        kind,
        holder,
        tool: wrapped && WRAPPED_ARGUMENTS.test(key) ? wrapped : tool,
        alone,
        authenticates: place.authenticates || kind === "credential",
        target,
        pointer: `${place.pointer}/${escapeKey(key)}`,
        depth: place.depth + 1,
        layers: place.layers,
        // Batches of edits name their files one level down.
        role: kind === "path" && place.depth <= 2 ? undefined : place.role,
      };
      this.#key(inner);
      if (this.#isExhausted()) return;
      this.#visit(holder[key], inner);
    }
  }

  #key(place: Place): void {
    if (SIMPLE_KEY.test(place.key)) return this.#outflow.addBytes(place.key.length);
    this.#parts += 2;
    this.#inspector.pointer = place.pointer;
    const field: Field = { ...place, text: place.key, key: "", kind: "unknown", alone: false };
    if (place.role === undefined) judgeKey(field, this.#inspector);
    this.#outflow.add(field, "plain");
  }
}

/** Redis clients take a command as a list of words. */
function spellsStoreCommand(items: unknown[], { tool, kind }: Field): boolean {
  const isWords = items.slice(0, LONGEST_STORE_COMMAND).every((item) => typeof item !== "object");
  return tool.category === "database" && (kind === "command" || kind === "arguments") && isWords;
}

function escapeKey(key: string): string {
  const short = key.slice(0, 1024);
  return /[~/]/.test(short) ? short.replaceAll("~", "~0").replaceAll("/", "~1") : short;
}

function openJson({ text, kind, tool }: Field): unknown {
  if (ENCODED_JSON_START.test(text)) return parseJson(percentDecode(text));
  if (!JSON_START.test(text)) return undefined;
  // To a shell, ["$(reboot)"] is not JSON.
  const isForShell = kind === "command" || (tool.category === "shell" && !text.startsWith("{") && kind !== "arguments");
  return isForShell && SUBSTITUTION.test(text) ? undefined : parseJson(text);
}

/** The file that an object names, and whether it has only one string that could be meant to run. */
function survey(holder: Record<string, unknown>, keys: string[]): { target?: string; alone: boolean } {
  let target: string | undefined;
  let candidates = 0;
  for (const key of keys) {
    const value = holder[key];
    if (typeof value !== "string") continue;
    const kind = kindOfKey(key);
    if (kind === "path") target ??= value;
    else if (kind !== "prose") candidates++;
  }
  return { target, alone: candidates <= 1 };
}
