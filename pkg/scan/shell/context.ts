// What the parts of the shell judge share while they follow one command line.
import type { CommandNode, CompoundList } from "unbash";
import type { Inspection } from "../inspection.ts";

/** One program about to run. Its words may hold marks. */
export interface Call {
  /** The base name, in lower case. */
  name: string;
  args: readonly string[];
  /** Undefined when nothing is piped or redirected in. */
  stdin: string | undefined;
}

/** Judges a call, and gives what it would print where that can be told. */
export type Handler = (call: Call, shell: Shell) => string | void;

/** Handlers by program; a key lists names with spaces between them. */
export type Programs = Record<string, Handler>;

export interface Shell {
  readonly inspection: Inspection;
  readonly variables: Map<string, string>;
  /** Variables that were given a second value: after a branch, we can't tell which one they hold. */
  readonly reassigned: string[];
  readonly functions: Map<string, CommandNode | CompoundList>;
  /** The bodies of functions that nothing has called yet. */
  readonly uncalled: Set<CommandNode | CompoundList>;
  readonly aliases: Map<string, string>;
  /** What this command line has written so far, by resolved path. */
  readonly files: Map<string, string>;
  positional: readonly string[];
  /** Empty until a `cd`. */
  cwd: string;
  /** The program that started the one being judged. */
  parent: string | undefined;
  /** The text reads as PowerShell or cmd, and the Windows reader has judged it too. */
  windows: boolean;
  /** The text may be in another language altogether. */
  doubtful: boolean;

  /** Judges a program and its arguments, and gives what it would print. */
  run(words: readonly string[], stdin?: string): string;
  /** Judges shell source, and gives what it would print. */
  script(text: string, stdin?: string): string;
  /** Runs `step` one level deeper. Throws `TooComplex` past the limit. */
  nested<T>(step: () => T): T;
  /** Counts work, roughly in characters parsed. Throws `TooComplex` past the limit. */
  spend(work: number): void;
}

/** The parent of a program that is started with root's rights. */
export const ROOT = "sudo";

export class TooComplex extends Error {}

export function hold(inspection: Inspection, detail: string): void {
  inspection.report("shell_dangerous_cmd", "HIGH", detail);
}

export function wreck(inspection: Inspection, detail: string): void {
  inspection.report("shell_dangerous_cmd", "CRITICAL", detail);
}

export function injection(inspection: Inspection, detail: string): void {
  inspection.report("shell_injection", "CRITICAL", detail);
}

/** One expression that matches where any of the parts does. */
export function anyOf(parts: readonly RegExp[], flags = ""): RegExp {
  return new RegExp(parts.map((part) => part.source).join("|"), flags);
}
