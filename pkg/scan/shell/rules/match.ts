// The notation of the command tables. A row is the program, then terms with spaces between them; `|` gives choices and
// `*` is a wildcard. A star itself is written `%`.
//
//   delete|rm        the next subcommand; options in front of it, and their values, are passed over
//   ...              any number of words before the next subcommand
//   -f|--force       one of these options, anywhere; `-f` is also found in `-xf`
//   --replicas=0     an option with this value, however it is attached
//   @prod*           any argument
//   !-n  !@test*     no such option or argument

/** Rows by the harm that they do, in words that follow the command's name. */
export type Table = Record<string, string[]>;

interface Condition {
  holds: (args: readonly string[]) => boolean;
  wanted: boolean;
}

export interface Pattern {
  steps: { word: RegExp; anywhere: boolean }[];
  conditions: Condition[];
}

const LONGEST_WORD = 300;

function choices(term: string, flags: string): RegExp {
  const source = term
    .replace(/[.+?^${}()[\]\\]/g, "\\$&")
    .replaceAll("*", ".*")
    .replaceAll("%", "\\*");
  return new RegExp(`^(?:${source})$`, flags);
}

function optionTest(term: string, flags: string): Condition["holds"] {
  const pattern = choices(term, flags);
  const letters = term.split("|").flatMap((option) => (/^-[a-z]$/i.test(option) ? [option.charAt(1)] : []));
  return (args) =>
    args.some((whole, at) => {
      if (!whole.startsWith("-")) return false;
      const arg = whole.slice(0, LONGEST_WORD);
      const name = arg.split("=", 1)[0] ?? "";
      const spellings = [arg, `${arg}=${args[at + 1]?.slice(0, LONGEST_WORD)}`, `${arg.slice(0, 2)}=${arg.slice(2)}`];
      if (spellings.some((spelling) => pattern.test(spelling)) || (pattern.test(name) && !arg.endsWith("=false")))
        return true;
      return /^-[a-z]+$/i.test(whole) && letters.some((letter) => whole.includes(letter));
    });
}

export function compile(terms: readonly string[], ignoreCase: boolean): Pattern {
  const flags = ignoreCase ? "is" : "s";
  const pattern: Pattern = { steps: [], conditions: [] };
  for (const [at, spelled] of terms.entries()) {
    const wanted = !spelled.startsWith("!");
    const term = wanted ? spelled : spelled.slice(1);
    if (term.startsWith("-")) {
      pattern.conditions.push({ holds: optionTest(term, flags), wanted });
    } else if (term.startsWith("@")) {
      const word = choices(term.slice(1), flags);
      pattern.conditions.push({ holds: (args) => args.some((arg) => word.test(arg.slice(0, LONGEST_WORD))), wanted });
    } else if (term !== "...") {
      pattern.steps.push({ word: choices(term, flags), anywhere: terms[at - 1] === "..." });
    }
  }
  return pattern;
}

/** The subcommands that matched, or undefined when the pattern does not. */
export function match({ steps, conditions }: Pattern, args: readonly string[]): string[] | undefined {
  const words = subcommands(steps, args);
  return words && conditions.every(({ holds, wanted }) => holds(args) === wanted) ? words : undefined;
}

/** A word after an option may be its value or a subcommand, so both readings are kept: one for each count of steps. */
function subcommands(steps: Pattern["steps"], args: readonly string[]): string[] | undefined {
  let readings: (string[] | undefined)[] = [[]];
  for (let at = 0; at < args.length && readings.length > 0 && !readings[steps.length]; at++) {
    const arg = args[at] ?? "";
    // `cargo +nightly publish` names a toolchain, and `drush @prod sql:drop` a site.
    if (arg.startsWith("-") || (at === 0 && /^[+@]/.test(arg))) continue;
    const next: typeof readings = [];
    for (const [count, words] of readings.entries()) {
      if (!words) continue;
      if (steps[count]?.anywhere || mayBeValue(args[at - 1])) next[count] ??= words;
      if (steps[count]?.word.test(arg.slice(0, LONGEST_WORD))) next[count + 1] = [...words, arg];
    }
    readings = next;
  }
  return readings[steps.length];
}

function mayBeValue(previous: string | undefined): boolean {
  return previous !== undefined && previous.startsWith("-") && !previous.includes("=") && !previous.startsWith("--no-");
}
