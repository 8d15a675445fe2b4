// String literals of each language: where they end, what they interpolate, and what their escapes mean.
import type { Language } from "../inspection.ts";

export interface Literal {
  /** Text and embedded source, alternating, starting with text. */
  pieces: string[];
  end: number;
  /** A shell runs it, as with backticks in Ruby. */
  runs: boolean;
}

const ESCAPE = /\\(?:x([\da-f]{2})|u([\da-f]{4})|([0-7]{2,3})|([ntr\n"'`\\$/]))/gi;
const LETTERS: Record<string, string> = { n: "\n", t: "\t", r: "\r", "\n": "" };
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}", "<": ">" };
const NESTED = String.raw`((?:[^{}]|\{[^{}]{0,200}\}){1,500})`;
const EMBEDDED: Partial<Record<Language, RegExp>> = {
  python: new RegExp(String.raw`(?<!\{)\{(?!\{)${NESTED}\}`),
  javascript: new RegExp(String.raw`\$\{${NESTED}\}`),
  ruby: new RegExp(String.raw`#\{${NESTED}\}`),
  perl: /(?<!\\)(\$\w+(?:\{\w+\})?)/,
  php: /(?<!\\)\{?(\$\w+(?:->\w+)?)\}?/,
  unknown: new RegExp(String.raw`\$?\{${NESTED}\}`),
};
const OPENING: Record<Language, RegExp> = {
  python: /([rbfu]{0,2})("""|'''|["'])/iy,
  javascript: /(\$(?=`))?(["'`])/y,
  go: /()(["'`])/y,
  ruby: /(%[qQwx](?=[([{<|!/])|(?=["'`]))(.)/y,
  perl: /(q[qwx]?(?=[([{<|!/])|(?=["'`]))(.)/y,
  php: /()(["'`])/y,
  powershell: /()(["'])/y,
  unknown: /([rbfs]|[@$]{1,2}|~[cs]|)("""|'''|["'])/y,
};

export function literalAt(source: string, at: number, language: Language): Literal | undefined {
  const opening = OPENING[language];
  opening.lastIndex = at;
  const [, prefix = "", quote] = opening.exec(source) ?? [];
  if (quote === undefined) return undefined;

  const start = opening.lastIndex;
  const closer = CLOSERS[quote] ?? quote;
  const scripting = language === "ruby" || language === "perl" || language === "php";
  const verbatim = (language === "go" && quote === "`") || prefix.includes("@");
  const stop = endOf(source, start, closer, !scripting && /^["']$/.test(quote), verbatim);
  const body = source.slice(start, stop);
  const interpolates = scripting
    ? quote !== "'" && !/^%?q?w?$/.test(prefix || "-")
    : /f/i.test(prefix) || quote === "`" || (language === "unknown" && /^s$|\$/.test(prefix));
  const embedded = interpolates ? EMBEDDED[language] : undefined;
  const pieces = embedded ? body.split(embedded) : [body];
  const raw = /[r@]/i.test(prefix);
  return {
    pieces: pieces.map((piece, index) => (index % 2 === 1 || raw ? piece : unescaped(piece))),
    end: source.startsWith(closer, stop) ? stop + closer.length : stop,
    runs: (prefix === "$" && quote === "`") || (scripting && (quote === "`" || prefix.endsWith("x"))),
  };
}

function endOf(source: string, start: number, closer: string, oneLine: boolean, raw: boolean): number {
  for (let at = start; at < source.length; at++) {
    const character = source[at];
    if (character === "\\" && !raw) at++;
    else if (character === closer[0] && source.startsWith(closer, at)) return at;
    else if (character === "\n" && oneLine) return at;
  }
  return source.length;
}

function unescaped(text: string): string {
  if (!text.includes("\\")) return text;
  return text.replace(ESCAPE, (_all, hex?: string, unicode?: string, octal?: string, letter?: string) => {
    if (letter) return LETTERS[letter] ?? letter;
    return String.fromCharCode(octal ? parseInt(octal, 8) : parseInt(hex ?? unicode ?? "", 16));
  });
}
