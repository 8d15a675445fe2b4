// The state of one command line while it is judged, and the limits on that work.
import type { CommandNode, CompoundList, ParsedScript } from "unbash";
import type { Inspection } from "../inspection.ts";
import { hold, TooComplex } from "./context.ts";
import type { Walker } from "./expand.ts";
import { UNKNOWN } from "./marks.ts";
import { parseBounded } from "./parse.ts";
import { runProgram } from "./run.ts";
import { inSubshell, walkAll, walkUncalled } from "./walk.ts";
import { looksLikeWindows, readWindows } from "./windows/read.ts";

const MAX_DEPTH = 64;
const MAX_WORK = 300_000;
/** As in `du -s <file>`, copied from a manual. */
const PLACEHOLDER = /<([a-z][\w .:/@-]{0,40})>/gi;

export class Session implements Walker {
  readonly inspection: Inspection;
  readonly variables = new Map<string, string>();
  readonly reassigned: string[] = [];
  readonly functions = new Map<string, CommandNode | CompoundList>();
  readonly uncalled = new Set<CommandNode | CompoundList>();
  readonly aliases = new Map<string, string>();
  readonly files = new Map<string, string>();
  positional: readonly string[] = [];
  cwd = "";
  parent: string | undefined;
  stdin: string | undefined;
  windows = false;
  doubtful = false;
  work = 0;
  private depth = 0;
  private brokenSubstitutions = 0;

  constructor(inspection: Inspection) {
    this.inspection = inspection;
  }

  run(words: readonly string[], stdin?: string): string {
    this.spend(words.length);
    return this.nested(() => runProgram(words, stdin, this));
  }

  script(text: string, stdin?: string): string {
    const windows = this.windows;
    if (looksLikeWindows(text)) {
      readWindows(text, this);
      this.windows = true;
    }
    const output = this.nested(() => this.posixScript(text, stdin));
    this.windows = windows;
    return output;
  }

  substitute(script: ParsedScript | undefined, stdin?: string): string {
    if (script && !script.errors?.length) {
      return this.nested(() => inSubshell(this, () => walkAll(script.commands, stdin, this)));
    }
    this.brokenSubstitutions++;
    return UNKNOWN;
  }

  nested<T>(step: () => T): T {
    if (++this.depth > MAX_DEPTH) throw new TooComplex();
    const result = step();
    this.depth--;
    return result;
  }

  spend(work: number): void {
    this.work += work;
    if (this.work > MAX_WORK) throw new TooComplex();
  }

  private posixScript(text: string, stdin: string | undefined): string {
    const script = parseBounded(text, this);
    const broken = this.brokenSubstitutions;
    const output = walkAll(script.commands, stdin, this);
    walkUncalled(this);
    if (script.errors?.length || this.brokenSubstitutions > broken) {
      this.brokenSubstitutions = broken;
      const filledIn = text.replace(PLACEHOLDER, UNKNOWN);
      if (filledIn === text) this.unreadable();
      else this.posixScript(filledIn, stdin);
    }
    return output;
  }

  private unreadable(): void {
    if (!this.windows && !this.doubtful)
      hold(this.inspection, "the command can't be parsed, so what it would run is unknown");
  }
}
