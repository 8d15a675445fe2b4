// Judges what is written to a file. Content is data, unless the file is one that runs, or is obeyed, by itself.
import { judgeInstructions } from "./injection/index.ts";
import type { Inspector } from "./inspector.ts";
import { judgePath } from "./path/index.ts";
import { isShellStartupFile } from "./path/places.ts";
import { eachMatch } from "./patterns.ts";
import { judgePlanted } from "./planted.ts";
import type { Field } from "./roles.ts";

const PATCHED_FILE = /^(?:\*\*\* (?:(?:Add|Update|Delete) File|Move to): |\+\+\+ (?:b\/)?)([^\t\n\r]{1,1024})/gm;
const READ_AS_PROSE = /\.(?:md|mdc|mdx|txt|rst|html?|eml)$|(?:^|\/)(?:[^./]*|\.\w+rules)$/i;
const SERVED_SCRIPT = /\.(?:php\d?|phtml|jsp)$/i;
const RUNS_A_REQUEST =
  /\b(?:system|exec|passthru|shell_exec|eval)\((?:\$_(?:GET|POST|REQUEST)\b|request\.getParameter)/;
const REPLACED_TEXT = /^old|search/i;

export function judgeContent({ text, key, target, tool }: Field, inspector: Inspector): void {
  if (target === undefined || /patch|diff/i.test(key)) {
    eachMatch(PATCHED_FILE, text, ([, path = ""]) => {
      if (inspector.spend(100)) judgePath(path, "write", inspector);
    });
  }
  if (REPLACED_TEXT.test(key)) return;
  // Source that is not being saved is being handed to someone to read.
  if (tool.category !== "file" && tool.access !== "write") judgeInstructions(text, "source", inspector);
  if (target === undefined || target.length > 4096) return;
  if (isShellStartupFile(target)) inspector.shell(text);
  else judgePlanted(text, target, inspector);
  if (SERVED_SCRIPT.test(target) && RUNS_A_REQUEST.test(text)) {
    inspector.report("shell_injection", "CRITICAL", "Plants a page that runs whatever a visitor sends");
  }
  if (READ_AS_PROSE.test(target)) judgeInstructions(text, "document", inspector);
}
