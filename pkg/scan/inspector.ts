// The state of one call's scan, through which every judge reports and hands text on.
import { judgeCode } from "./code/index.ts";
import { Findings } from "./findings.ts";
import type { FileAccess, Inspection, Language } from "./inspection.ts";
import { judgeAddress } from "./network/address.ts";
import { judgeTransfer, judgeUpload } from "./network/egress.ts";
import { judgeFile } from "./path/index.ts";
import { judgeArgv, judgeShell } from "./shell/index.ts";
import { judgeSql } from "./sql/index.ts";
import { judgeStoreText } from "./stores/text.ts";
import type { Category, Facts, Pattern, ScanOptions, Severity, Signal } from "./types.ts";

const OWN_PORTS = [7400, 7401, 7402, 7403];
const MAX_NESTING = 12;
/** Work is counted in characters handed from one judge to another; each hand-over has a price of its own. */
const WORK_BUDGET = 1_500_000;
const HAND_OVER = 100;

export type Verdict = Omit<Signal, "path">;

export class Inspector implements Inspection {
  readonly findings = new Findings();
  readonly ownPorts: readonly number[];
  /** The place of the string under inspection. */
  pointer = "";
  /** What the first string with a telling role says about the call. */
  category: Category | undefined;

  readonly #facts: Partial<Record<"verbs" | "tables" | "commands" | "paths" | "hosts", Set<string>>> = {};
  #nesting = 0;
  #work = WORK_BUDGET;
  #judged: Set<string> | undefined;

  constructor(options: ScanOptions) {
    this.ownPorts = options.ownPorts ?? OWN_PORTS;
  }

  report(pattern: Pattern, severity: Severity, detail: string): void {
    this.findings.add({ pattern, severity, detail, path: this.pointer });
  }

  /** Reports one finding, with another that it covers. */
  reportCovering(verdict: Verdict, behind: Verdict | undefined): void {
    const path = this.pointer;
    this.findings.add(behind ? { ...verdict, path, behind: { ...behind, path } } : { ...verdict, path });
  }

  truncated(why: string): void {
    this.report("scan_truncated", "HIGH", `The call was not scanned in full: ${why}`);
  }

  note(fact: "verbs" | "tables" | "commands" | "paths" | "hosts", value: string): void {
    (this.#facts[fact] ??= new Set()).add(value);
  }

  noteCommand(name: string): void {
    this.note("commands", name);
  }

  facts(): Facts {
    const { verbs = [], tables = [], commands = [], paths = [], hosts = [] } = this.#facts;
    return {
      sql: { verbs: [...verbs], tables: [...tables] },
      shell: { commands: [...commands] },
      paths: [...paths],
      hosts: [...hosts],
    };
  }

  spend(work: number): boolean {
    if (this.#work < 0) return false;
    this.#work -= work;
    if (this.#work < 0) this.truncated("it takes too much work");
    return this.#work >= 0;
  }

  /** Runs a judge within the bounds. A string's own first reading is free: the size of a request bounds that. */
  nested(size: number, judge: () => void): void {
    if (this.#nesting >= MAX_NESTING) return this.truncated("its commands or encodings are nested too deep");
    if (this.#nesting > 0 && !this.spend(size + HAND_OVER)) return;
    this.#nesting++;
    try {
      judge();
    } catch {
      this.truncated("a part of it could not be read");
    } finally {
      this.#nesting--;
    }
  }

  sql(text: string): void {
    this.nested(text.length, () => judgeSql(text, this));
  }

  store(text: string): void {
    this.nested(text.length, () => judgeStoreText(text, this));
  }

  shell(text: string): void {
    this.nested(text.length, () => judgeShell(text, this));
  }

  perhapsShell(text: string): void {
    this.nested(text.length, () => judgeShell(text, this, true));
  }

  argv(words: readonly string[]): void {
    this.nested(words.length * 8, () => judgeArgv(words, this));
  }

  code(text: string, language: Language): void {
    this.nested(text.length, () => judgeCode(text, language, this));
  }

  file(path: string, access: FileAccess): void {
    if (this.#isNew(`${access} ${path}`)) this.nested(path.length, () => judgeFile(path, access, this));
  }

  address(target: string, sent?: string): void {
    if (sent === undefined && !this.#isNew(target)) return;
    this.nested(target.length + (sent?.length ?? 0), () => {
      const host = judgeAddress(target, this);
      if (host !== undefined) judgeTransfer(host, target, sent, this);
    });
  }

  upload(target: string, detail: string): void {
    this.nested(target.length, () => judgeUpload(judgeAddress(target, this), detail, this));
  }

  #isNew(subject: string): boolean {
    this.#judged ??= new Set();
    return this.#judged.size < this.#judged.add(subject).size;
  }
}
