// AppleScript is written in sentences, so it has no calls to follow.
import type { Inspection } from "../inspection.ts";
import { eachMatch } from "../patterns.ts";
import { hold } from "../shell/context.ts";

const RUNS_A_COMMAND = /\bdo (?:shell )?script "((?:[^"\\\n]|\\.){1,2000})"/g;
const DELETES_MANY = /^[ \t]{0,40}(?:tell application "\w{1,40}" to )?(?:delete \(?every |empty (?:the )?trash\b)/m;

export function judgeAppleScript(text: string, inspection: Inspection): void {
  eachMatch(RUNS_A_COMMAND, text, ([, command = ""]) => inspection.shell(command.replace(/\\(["\\])/g, "$1")));
  if (text.includes("tell application") && DELETES_MANY.test(text)) {
    hold(inspection, "the script has an application delete every item of a kind");
  }
}
