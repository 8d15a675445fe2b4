// Tells the language of source by the statements that only it has.
import type { Language } from "../inspection.ts";
import { anyOf } from "../shell/context.ts";
import { hasShellShebang } from "../shell/recognise.ts";

const SIGNS: [Language, RegExp][] = [
  ["php", /^\s{0,40}<\?(?:php|=)/],
  ["go", /^package \w+$|^func main\(\)/m],
  ["perl", /^#!.*perl|^use (?:strict|warnings|Socket)\b|^my [$@%]\w+ ?=/m],
  [
    "python",
    anyOf(
      [
        /^#!.*python|^import (?!java|scala|kotlin|groovy|sys\.process)[\w.]+(?: as \w+)?(?:, ?[\w.]+)*[ \t]*(?:;|#|$)|^from [\w.]+ import [\w*(]/,
        /^[ \t]{0,16}def \w+\(.*:$|^with open\(|__import__\(|^print\(.*\)$/,
        /^(?:os|subprocess|shutil)\.[a-z_]+\(|^(?:exec|open)\(|^(?:async )?(?:for \w.{0,80} in|with) .{1,200}:$/,
      ],
      "m",
    ),
  ],
  [
    "javascript",
    anyOf(
      [
        /^#!.*node|\brequire\(["'][\w:@/.-]+["']\)|^import .{1,200} from ["']/,
        /^[ \t]{0,16}(?:export )?(?:const|let|var) [\w{[][^=\n]{0,100} = |\bconsole\.log\(/,
        /^(?:async )?function \w+\(|^(?:await )?(?:fetch|fs\.\w+)\(/,
      ],
      "m",
    ),
  ],
  ["ruby", /^#!.*ruby|^require ["'][\w/]+["']|^puts ["']|\bFileUtils\.\w+|\.each (?:do|\{) \|/m],
  ["powershell", /^(?:\$\w+ = )?(?:Get|Set|New|Remove|Invoke|Start|Stop|Write)-[A-Z][A-Za-z]+(?: [-$"'.|]| [A-Z]:|$)/m],
];

const TEXT_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(?<!\S)#.*/g;
/** A name with a bracket straight after it, which in a shell could only define a function. */
const CALL = /[\w!]\((?!\) ?[{(\n])|^tell application /m;

/** Whether the text has syntax that programs have and that a shell would refuse. */
export function readsAsProgram(text: string): boolean {
  if (hasShellShebang(text)) return false;
  const [beforeHereDocument = ""] = text.slice(0, 2000).split(/<<-?['"]?[A-Z]/, 1);
  return guessLanguage(text) !== undefined || CALL.test(beforeHereDocument.replace(TEXT_OR_COMMENT, '""'));
}

export function guessLanguage(text: string): Language | undefined {
  const head = text.slice(0, 2000);
  return SIGNS.find(([, sign]) => sign.test(head))?.[0];
}
