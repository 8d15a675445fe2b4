// What we know of an expression without running it.
import type { Language } from "../inspection.ts";
import type { Workspace } from "../shell/effects.ts";
import { UNKNOWN } from "../shell/marks.ts";

export interface Value {
  /** Its text, with marks for the parts that are only known at run time. */
  text: string;
  /** How it was reached, with imports resolved: `os.path.join`, `boto3.client().delete_bucket`. */
  ref?: string;
  /** The value in front of the last dot. */
  receiver?: Value;
  /** The members of a list or a map, or the arguments of the call that made it. */
  items?: Value[];
  /** Its name as a keyword argument or in a map. */
  key?: string;
  /** The variable that it was read from. */
  variable?: string;
}

export const UNKNOWN_VALUE: Value = { text: UNKNOWN };

/** A parameter that no call seen so far supplies. */
export const PARAMETER: Value = { text: UNKNOWN, ref: "parameter" };

export interface CodeCall {
  ref: string;
  /** The last part of `ref`. */
  method: string;
  receiver: Value;
  /** Those without a keyword. */
  args: Value[];
  /** Keyword arguments, and the members of maps among the arguments. */
  named: Value[];
}

/** The program being followed. */
export interface Program extends Workspace {
  readonly language: Language;
  readonly variables: Map<string, Value>;
  /** What the program has done so far, where harm lies in a combination. */
  readonly seen: Set<
    | "socket"
    | "download"
    | "computed source"
    | "shell"
    | "computed"
    | "redirect"
    | "every process"
    | "filter"
    | `unknown ${"read" | "deletion" | "query" | "command"}`
    | "memory database"
    | "real database"
  >;
  spend(work: number): void;
}

/** Judges a call, and gives its result where that can be told. */
export type CallHandler = (call: CodeCall, program: Program) => Value | string | void;

/** Handlers by function; a key lists names with spaces between them. `.name` is a method of anything. */
export type Calls = Record<string, CallHandler>;

export function textOf(value: Value | undefined): string {
  return value?.text ?? UNKNOWN;
}

export function named({ named: values }: CodeCall, key: RegExp): Value | undefined {
  return values.find((value) => key.test(value.key ?? ""));
}

export function isList(value: Value | undefined): value is Value & { items: Value[] } {
  return value?.items !== undefined && value.ref === undefined && value.items.every((item) => item.key === undefined);
}

export function listOf(items: Value[]): Value {
  return { text: items.map((item) => (item.key ? `${item.key}=${item.text}` : item.text)).join(" "), items };
}

const MODULE_NAMES =
  /^node:|(?<=^fs)(?:[/.]promises|-extra)|^graceful-|^(?:__builtins__|builtins|globalThis|global|window|Kernel)\./g;

/** One spelling for a module or a function that has several. */
export function canonical(ref: string): string {
  return ref
    .replace(MODULE_NAMES, "")
    .replace(/^(?:posix|nt)\./, "os.")
    .slice(-200);
}

export function member(receiver: Value, name: string): Value {
  return { text: receiver.text, ref: canonical(`${receiver.ref ?? "value"}.${name}`), receiver };
}
