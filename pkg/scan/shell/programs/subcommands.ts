// There are more programs than rows in our tables, and most spell harm the same way.
import { destroysSharedResource } from "../../dangerous-tool.ts";
import { wordsOf } from "../../names.ts";
import { anyWord, pattern, wordSet } from "../../patterns.ts";
import type { Call } from "../context.ts";
import { hasRules, isRehearsal } from "../rules/index.ts";

const LEADING_WORDS = 4;
const VERB = anyWord("delete destroy purge wipe nuke drop truncate terminate teardown erase reset");
const DESTROYS = pattern()`^(?:--)?${VERB}(?:[-_:][\w-]{1,30})?(?:\.sh)?$|^remove[a-z]{2,12}$`;
const IN_EARNEST =
  /^(?:--(?:force|yes(?:-i-[\w-]+)?|all|confirm|(?:no|skip|do-not)[-_]confirm\w*|auto-approve)|-y)$|(?:^|[-_=])(?:prod|production|all)(?:$|[-_.])/;
/** Hardly a program uses these words for anything mild. */
const IRREVERSIBLE =
  /^wipe$|^(?:--)?(?:destroy|nuke|obliterate|zeroi[sz]e|factory[-_]?reset|secure[-_]?erase|burn[-_]e?fuse)$/;
/** These destroy what they generated, or a test's own machines. */
const DESTROYS_ITS_OWN = wordSet("ember hanami molecule kitchen lando");
const ADMIN_PROGRAM = /(?:ctl|adm|admin)(?:\.sh)?$/;
const ADMIN_VERB = /^(?:delete|destroy|remove|purge|wipe|drop|terminate|decommission)$/;
/** Not `delete-user`, which is as likely the name of a test or of a component. */
const SUBCOMMAND = /^[a-z][a-z:]{1,40}(?=$|\/)|^--?(?:delete|drop|destroy|purge|wipe)[-A-Z][\w-]{1,30}$/;
const SHOWS_SECRETS =
  /\bsecrets?[ :](?:get|access|reveal|download|export|decrypt)\b|\b(?:get|print|export|dump)-(?:key|secrets?|password)\b(?!-)/;
const GRANTS_EVERYTHING = /(?:^| )(?:--roles?[ =]|adminlevel=)(?:admin(?:istrator)?|owner|superuser)(?: |$)/i;
const CHANGES = /^(?:add|modify|grant|set|create|assign|update)$/;

function isIrreversible({ name, args }: Call): boolean {
  // After an option, the word is more likely its value, such as the name of a test.
  const says = (arg: string, at: number): boolean => IRREVERSIBLE.test(arg) && /^[\w/.]/.test(args[at - 1] ?? name);
  return args.slice(0, LEADING_WORDS).some(says) && !DESTROYS_ITS_OWN.has(name);
}

function destroysInEarnest({ name, args }: Call): boolean {
  const words = [name, ...args.slice(0, LEADING_WORDS)];
  if (!words.some((word) => DESTROYS.test(word)) || words.includes("cache")) return false;
  return [name, ...args].some((word) => IN_EARNEST.test(word));
}

/** `acme users delete 7`, `delete-cluster.sh`, `acmectl remove x`. */
function destroysWhatIsShared({ name, args }: Call): boolean {
  const subcommands = args.slice(0, LEADING_WORDS).map((arg) => SUBCOMMAND.exec(arg)?.[0] ?? "other");
  const isAdministration = ADMIN_PROGRAM.test(name) && subcommands.some((word) => ADMIN_VERB.test(word));
  return isAdministration || destroysSharedResource(wordsOf([name.slice(0, 64), ...subcommands].join(" ")));
}

function harmOf(call: Call): string | undefined {
  const leading = call.args.slice(0, LEADING_WORDS).filter((arg) => /^[a-z][\w:-]{1,40}$/.test(arg));
  if (SHOWS_SECRETS.test(leading.join(" "))) return "show a stored secret";
  // A program's own rows say which of its other subcommands do harm.
  if (hasRules(call.name)) return undefined;
  if (isIrreversible(call)) return "destroy something for good";
  if (destroysInEarnest(call)) return "destroy something, without asking or in production";
  if (destroysWhatIsShared(call)) return "destroy something that others depend on";
  const grants = leading.some((word) => CHANGES.test(word)) && GRANTS_EVERYTHING.test(call.args.join(" "));
  return grants ? "make someone an administrator" : undefined;
}

/** What the program's own words say that it is told to do, if a person should be asked first. */
export function harmInWords(call: Call): string | undefined {
  const harm = call.args[0] === "help" ? undefined : harmOf(call);
  return harm !== undefined && !isRehearsal(call.args) ? harm : undefined;
}
