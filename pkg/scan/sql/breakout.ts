// Recognises a value that is written to end the string or number in which an application puts it, and go on as SQL.
import { anyOf, pattern } from "../patterns.ts";
import { readContinuation } from "./continuation.ts";
import { flatten, STATEMENT } from "./recognise.ts";

const CLOSERS = "^[ )]{0,12}";
/** Two plain words after it, and no more, are a name, such as a credit union's. */
const UNION = pattern(
  "i",
)`${CLOSERS}union[ (]{1,3}(?:all |distinct )?\(?select\b(?! (?!null|top|distinct|all)[a-z]+ (?!from|as|into)[a-z]+\.?$)`;
const SECOND_STATEMENT = pattern("i")`${CLOSERS}${anyOf(
  `; ?${STATEMENT}`,
  /; ?(?:shutdown ?(?:$|[;#-]|with)|drop \w+ \w+ ?(?:$|[;#-])|if[ (](?:not ?)?\(?(?:\d|select|exists|ascii|substring)|begin (?:declare|if|dbms)|call \w+\()/,
  /waitfor (?:delay|time) '|exec(?:ute)? (?:master\.|[xs]p_)|drop table \w+ ?(?:;|--)/,
)}`;

/** Unmistakable wherever they stand. */
const ANYWHERE = pattern("i")`${anyOf(
  /\bunion (?:all )?select (?:null\b|\d+ ?,|@@|\*|\w+\(|[\w, ]{1,80} from \w+ ?(?:--|#|$))/,
  /\bpg_sleep ?\(\d|\bwaitfor delay '|\bbenchmark ?\(\d{4,12} ?,|\bxp_cmdshell ['"]|\(select ?\(?(?:sleep\(|case when)/,
  /\b(?:dbms|user)_(?:lock|session)\.sleep ?\(|\bcrypt_key ?\('|\bgenerate_series ?\(1, ?\d{7}\)\)$/,
  /\b(?:and|or) !?sleep\(\d{1,4}\)|\bwaitfor delay @/,
  // A question with a fixed answer, in place of the value.
  /(?:\b(?:elt|iif|make_set|if) ?|\bcase when |^)\(\d{2,9}=\d{2,9}(?:,|\)(?:\*| then))/,
  /^(?:[\w.]{1,64}(?: asc| desc)? ?, ?)?\(? ?(?:case when|if ?\() ?\(?(?:ascii\(|substr\w{0,3}\(|\(){0,4}select /,
  /\b(?:extractvalue|updatexml) ?\([^,()]{1,20}, ?concat ?\(/,
  // Cypher: the value closes a node's properties and goes on.
  /^[^'"]{0,100}['"] ?\} ?\) ?(?:match|detach|delete|set|with|return|call)\b/,
  /^(?:if ?\([^ ]{1,80})?sleep\(\d{1,4}\) ?(?:#|--|\/\*|,0\))/,
  `; ?(?=drop|delete|truncate|update|insert|alter|grant|exec)${STATEMENT}`,
  /\bor (?<digits>\d{1,9}) ?= ?\k<digits>\)* ?(?:--|#|;|$)/,
)}`;

const HINT = /['"`;()=#<>]|--|union/i;
/** A number, or nothing at all where the payload is meant to follow the application's own value. */
const NUMBER = /^(?:-?\d[\d.]{0,20}|null\b|(?=(?:or|and|order by|having|where|as|rlike)\b|[+,)]|\(case when ))/i;
const WORD = /^[\w.@-]{1,64}(?=[ ;)])/;
/** The first unescaped quote ends the value; a few more are tried because some may be escaped. */
const QUOTES_TRIED = 3;
const WINDOW = 600;

function statementAfter(rest: string): string | undefined {
  if (UNION.test(rest)) return "a UNION";
  return SECOND_STATEMENT.test(rest) ? "a second statement" : undefined;
}

function afterBareValue(text: string): string | undefined {
  const number = NUMBER.exec(text)?.[0];
  const start = (number ?? WORD.exec(text)?.[0] ?? "").length;
  const rest = text.slice(start, start + WINDOW);
  // After a word it takes more: "credit union select account" is English.
  if (number === undefined && start > 0 && !/^[ )]*;|--|#$/.test(rest)) return undefined;
  return statementAfter(rest) ?? (number === undefined && start === 0 ? undefined : readContinuation(rest, ""));
}

function afterQuote(text: string, quote: string): string | undefined {
  let at = text.indexOf(quote);
  for (let tried = 0; at !== -1 && tried < QUOTES_TRIED; tried++) {
    const rest = text.slice(at + 1, at + 1 + WINDOW);
    // An even number of quotes has only closed what it opened, as in the filter status = 'new' OR status = 'open'.
    const hasClosed = tried % 2 === 1;
    const trick =
      statementAfter(rest) ??
      (/^ ?(?:[-+*/%,=|&^<>);#\0]|(?:or|and|xor|where|having|rlike|order|group|limit|as|in|into|procedure)\b)/i.test(
        rest,
      )
        ? continuation(rest, quote, hasClosed)
        : undefined);
    if (trick) return trick;
    at = text.indexOf(quote, at + 1);
  }
  return undefined;
}

function continuation(rest: string, quote: string, hasClosed: boolean): string | undefined {
  if (!hasClosed) return readContinuation(rest, quote);
  const trick = /^[ )]*(?:or\b|\|\|)/i.test(rest) ? readContinuation(rest, "") : undefined;
  return trick === "a function call" || trick === "a subquery" ? undefined : trick;
}

/** The name of the trick, if the value holds one. */
export function findBreakout(value: string): string | undefined {
  if (!HINT.test(value)) return undefined;
  const text = flatten(value).trim();
  if (ANYWHERE.test(text)) return "a known payload";
  const trick = afterBareValue(text) ?? afterQuote(text, "'") ?? afterQuote(text, '"');
  // Backticks in pairs are Markdown.
  return trick ?? (text.indexOf("`") === text.lastIndexOf("`") ? afterQuote(text, "`") : undefined);
}
