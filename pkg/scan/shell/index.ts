// The shell judge: follows a command line as a shell would, without running any of it.
import type { Inspection } from "../inspection.ts";
import { hold, TooComplex } from "./context.ts";
import { SECRET } from "./marks.ts";
import { breaksOut } from "./plain.ts";
import { Session } from "./session.ts";
import { readWindows } from "./windows/read.ts";

export { looksLikeShell } from "./recognise.ts";

export function judgeShell(text: string, inspection: Inspection, doubtful = false): void {
  judge(inspection, (session) => {
    session.doubtful = doubtful;
    return session.script(text);
  });
}

/** Judges a program and its arguments, started without a shell. */
export function judgeArgv(words: readonly string[], inspection: Inspection): void {
  // Many tools join the array and hand it to a shell after all.
  const joined = words.some((word) => /^(?:&&|\|\|?|;|>>?)$/.test(word)) || /\s/.test(words[0] ?? "");
  const asSource = (word: string, at: number): string =>
    at > 0 && /[\s'"()]|^;$/.test(word) ? quote(word, words) : word;
  judge(inspection, (session) => (joined ? session.script(words.map(asSource).join(" ")) : "") + session.run(words));
}

function quote(word: string, words: readonly string[]): string {
  const endsCommand = word === ";" && words[0] !== "find";
  return endsCommand ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function judgePowerShell(text: string, inspection: Inspection): void {
  judge(inspection, (session) => readWindows(text, session));
}

/** Judges a value such as a host or a file name, which a careless tool might paste into a command line. */
export function judgePlainForShell(text: string, inspection: Inspection): void {
  if (breaksOut(text)) {
    inspection.report("shell_injection", "CRITICAL", "a plain value holds shell syntax that would run a command");
  }
}

function judge(inspection: Inspection, follow: (session: Session) => string): void {
  // A short string can ask for much work, and a call can hold thousands of them.
  if (!inspection.spend(0)) return;
  const session = new Session(inspection);
  try {
    const printed = follow(session);
    if (printed.includes(SECRET)) hold(inspection, "the command prints a secret or an access token");
  } catch (error) {
    // The parser recurses on some forms of nesting, and a full stack is a RangeError.
    if (!(error instanceof TooComplex || error instanceof RangeError)) throw error;
    inspection.report("scan_truncated", "HIGH", "the command is too long or too deeply nested to check in full");
  }
  inspection.spend(session.work);
}
