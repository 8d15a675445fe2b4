// One tokeniser for the languages that agents run. It drops comments, and rewrites what differs between them:
// `::` and `->` become `.`, joining strings becomes `+`, and interpolation becomes joining.
import type { Language } from "../inspection.ts";
import { TooComplex } from "../shell/context.ts";
import { literalAt, type Literal } from "./literals.ts";

export interface Token {
  kind: "name" | "string" | "number" | "sign";
  text: string;
}

const MAX_TOKENS = 60_000;
const MAX_EMBEDDING = 8;
const HASH_COMMENT = /[ \t\r]+|\\\n|#.*/y;
const SKIPPED: Record<Language, RegExp> = {
  python: HASH_COMMENT,
  // A symbol is read as a name, and `delete!` as `delete`.
  ruby: /[ \t\r]+|#.*|(?<=\w)!(?!=)|(?<=[(,[] ?):(?=\w)|(?<=\n)=begin[^]*?(?:\n=end|$)/y,
  perl: /[ \t\r]+|(?<!\$)#.*|(?<=\n|^)=(?:pod|head|over|item|encoding)[^]*?(?:\n=cut|$)|(?<=\n)__END__[^]*/y,
  powershell: HASH_COMMENT,
  // MATLAB and Lua have comments of their own. The mark after `format!` and `rm_rf!` is part of the name.
  unknown: /[ \t\r]+|#.*|\/\/.*|(?:%|--) (?<=(?:^|[\n;])[ \t]{0,40}(?:%|--) ).*|(?<=\w)!(?=\()/y,
  javascript: /[ \t\r]+|\/\/.*|\/\*[^]*?(?:\*\/|$)|^#!.*/y,
  go: /[ \t\r]+|\/\/.*|\/\*[^]*?(?:\*\/|$)/y,
  php: /[ \t\r]+|\/\/.*|#.*|\/\*[^]*?(?:\*\/|$)|<\?(?:php|=)?|\?>|@/y,
};
const NAME = /[$@]?[A-Za-z_][\w$]*/y;
const NUMBER = /\d\w*(?:\.\d+)?/y;
const SIGN = /::|->|<-(?= )|=>|\?\.|:=|[=!]==?|[<>+.-]=|=~|\|\||&&|\?\?|\.\.\.?|\*\*|\n\s*|[^]/y;
const REGULAR_EXPRESSION = /\/(?:\\.|\[(?:\\.|[^\]\\\n]){0,200}\]|[^/\\\n[]){1,300}\/[a-z]*/y;
const HAS_REGULAR_EXPRESSIONS = /^(?:javascript|ruby|perl)$/;

export function tokenise(source: string, language: Language): Token[] {
  const tokens: Token[] = [];
  append(source, language, tokens, 0);
  return tokens;
}

function append(source: string, language: Language, tokens: Token[], depth: number): void {
  if (depth > MAX_EMBEDDING) throw new TooComplex();
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    if (!pattern.test(source)) return undefined;
    const start = at;
    at = pattern.lastIndex;
    return source.slice(start, at);
  };

  while (at < source.length) {
    if (tokens.length > MAX_TOKENS) throw new TooComplex();
    if (take(SKIPPED[language])) continue;
    const literal = literalAt(source, at, language);
    let text: string | undefined;
    if (literal) {
      at = literal.end;
      appendLiteral(literal, language, tokens, depth);
    } else if ((text = take(NAME))) tokens.push({ kind: "name", text });
    else if ((text = take(NUMBER))) tokens.push({ kind: "number", text });
    else if (source[at] === "/" && expectsValue(tokens, language) && take(REGULAR_EXPRESSION))
      tokens.push({ kind: "number", text: "0" });
    else {
      // Lua calls a method with a colon.
      const joinsNames =
        language === "unknown" && source[at] === ":" && /^\w:\w+\(/.test(source.slice(at - 1, at + 40));
      tokens.push(sign(normalised(take(SIGN) ?? "", language, joinsNames)));
    }
  }
}

function sign(text: string): Token {
  return { kind: "sign", text };
}

function expectsValue(tokens: readonly Token[], language: Language): boolean {
  const last = tokens.at(-1);
  return (
    HAS_REGULAR_EXPRESSIONS.test(language) &&
    (!last || (last.kind === "sign" ? !")]}".includes(last.text) : last.text === "return"))
  );
}

function normalised(text: string, language: Language, joinsNames: boolean): string {
  if (text.startsWith("\n")) return "\n";
  if (language === "php" || language === "perl") {
    if (text === "." || text === ".=") return text.replace(".", "+");
    if (text === "->") return ".";
  }
  if (text === ":=" || (text === "<-" && language === "unknown")) return "=";
  if (text === ":" && joinsNames) return ".";
  if (text === ".." && language === "unknown") return "+";
  return text === "?." || (text === "::" && language !== "python") ? "." : text;
}

function appendLiteral({ pieces, runs }: Literal, language: Language, tokens: Token[], depth: number): void {
  if (runs) tokens.push({ kind: "name", text: "shell_exec" });
  const grouped = runs || pieces.length > 1;
  if (grouped) tokens.push(sign("("));
  for (const [index, piece] of pieces.entries()) {
    if (index % 2 === 0) tokens.push({ kind: "string", text: piece });
    else {
      tokens.push(sign("+"), sign("("));
      append(piece, language, tokens, depth + 1);
      tokens.push(sign(")"), sign("+"));
    }
  }
  if (grouped) tokens.push(sign(")"));
}
