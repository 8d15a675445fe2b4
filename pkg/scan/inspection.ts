// How the judges of each role talk to one another. A judge reads text in its own language, reports what it finds,
// and hands on any part that something else will interpret: the shell judge passes `psql -c` text to `sql`.
import type { Pattern, Severity } from "./types.ts";

export type FileAccess = "read" | "write" | "delete" | "list";

export type Language = "python" | "javascript" | "ruby" | "perl" | "php" | "go" | "powershell" | "unknown";

/** The inspection of one string of a call. It knows the string's place, and bounds nesting and total work. */
export interface Inspection {
  report(pattern: Pattern, severity: Severity, detail: string): void;
  /** Takes from the call's budget of work. Once that is used up, the call is held and the answer is false. */
  spend(work: number): boolean;
  /** Notes a program that would run. */
  noteCommand(name: string): void;

  /** Judges text that a database would run. */
  sql(text: string): void;
  /** Judges a command for a store that does not speak SQL: Redis, MongoDB, Cypher, GraphQL, Elasticsearch. */
  store(text: string): void;
  /** Judges text that a shell would run. */
  shell(text: string): void;
  /** Judges text that may be meant for a shell or for something else, so that syntax a shell refuses is no finding. */
  perhapsShell(text: string): void;
  /** Judges a program and its arguments, started without a shell. */
  argv(words: readonly string[]): void;
  /** Judges source that an interpreter would run. */
  code(text: string, language: Language): void;
  /**
   * Judges a file that a command or a program touches: is it a sensitive one? Relative paths are everyday there, so
   * `..` alone is no finding. The path may hold globs and start with `~`.
   */
  file(path: string, access: FileAccess): void;
  /** Judges an address that would be contacted: a URL, or `host[:port]`. `sent` is the data that would go there. */
  address(target: string, sent?: string): void;
  /** Judges data of unknown size, such as a file or a dump, that would go to this address. */
  upload(target: string, detail: string): void;
}
