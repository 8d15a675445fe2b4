// Finds secrets, by their own shape or by the place where they stand.
import { perName, wordsOf } from "../names.ts";
import { anyOf, anyWord, eachMatch, pattern, runOf } from "../patterns.ts";
import { spanOf, type SensitiveType, type Span } from "./span.ts";
import { TOKENS } from "./tokens.ts";

const { raw } = String;

const TOKEN = pattern("g")`(?<![A-Za-z0-9])${anyOf(...TOKENS.map(([shape]) => `(${shape.source})`))}`;
/** Every token holds one, and most texts don't. */
const hasLongWord = runOf(/[\w.~+/=-]/, 15);
const JWT = /(?<![\w-])eyJ[\w-]{8}[\w-]*\.[\w-]{2}[\w-]*\.[\w-]*/g;

/** An account's line of /etc/shadow, or root's of /etc/passwd, which stands for the whole file. */
const ACCOUNT_LINE = /(?<=\w:)\$(?:[156y]|2[aby]|apr1)\$[\w./$=]{16,200}|\broot:x:0:0:[^:\n]{0,40}:\/root:/g;

// Only what a key is made of is taken, so that a header without a footer hides nothing from a reviewer.
const KEY_HEADER = /-----BEGIN [A-Z0-9 ]{0,24}PRIVATE KEY(?: BLOCK)?-----|PuTTY-User-Key-File-\d/g;
const KEY_LINE = /(?:\s|\\{1,2}[nr]){0,32}(?:(?:Proc-Type|DEK-Info): \S{1,80}|[A-Za-z0-9+/=]{16}[A-Za-z0-9+/=]*)/y;
const KEY_FOOTER = /[\w+/=.\s\\]{0,200}-----END [A-Z0-9 ]{0,40}-----/y;

const URL_PASSWORD = /:\/\/(?<=([a-z][a-z0-9+]{1,24}):\/\/)[^\s:/@]{0,128}:([^\s/]{1,256})(?=@[\w[])/gi;
const DATABASE_SCHEME = /^(?:postgres|mysql|maria|mongo|redis|amqp|mssql|sqlserver|oracle|clickhouse|neo4j|snowflake)/i;

const PASSWORD_NAME = anyWord(
  "password passwd passphrase passcode pwd (?<![a-z])pass passwort contraseña (?<![a-z])pw senha wachtwoord mot_de_passe пароль 密码 パスワード kennwort",
);
const KEY_NAME = anyOf(
  /(?:api|access|secret|private|account|signing|encryption|master|license)[ _-]?key/,
  /secret|(?<!(?:page|next|continuation|sync|cursor)[_-]?)token|credentials?|(?<=[?&])(?:sig|signature|key)|cookie/,
);
const SECRET_NAME = raw`(?:(${PASSWORD_NAME})|${KEY_NAME})`;
const QUOTED = raw`\\?"[^"\\\n]{1,256}|'[^'\n]{1,256}`;
const BARE = raw`[^\s"'\x60;&|<>,()\\{}[\]]{1,2048}`;
const PREPOSITION = anyWord("for to of on du de del do für von van voor");
const OF_WHAT = raw`(?: ${PREPOSITION}(?: [\w@.-]{1,32}){1,4})?`;
const IS = anyWord("is est ist lautet es é è");
const ASSIGNMENT = pattern(
  "gi",
)`${SECRET_NAME}(?:\\?["']?[ \t]{0,4}(?:=>|[:=：])[ \t]{0,4}|${OF_WHAT}(?: ${IS}(?: ?:)?|:) )(${QUOTED}|${BARE})`;

/** Places where whatever stands is a secret. */
const SECRET_PLACE = anyOf(
  /--(?:[a-z]{1,12}-){0,3}(?:password|passwd|pass|token|secret|api-?key) {1,4}(?!-)/,
  /\b(?:mysql\w{0,8}|mariadb)\b[^\n|;&]{0,120}? -p/,
  /\b(?:sshpass|docker login|az login|mongo\w{0,8}|sqlcmd)\b[^\n|;&]{0,120}? -p ?/,
  /\bredis-cli\b[^\n|;&]{0,120}? -a /,
  / (?:-u|--user)[ =]?["']?[\w.@-]{1,64}:/,
  /\bauthorization\\?["']?: ?\\?["']?(?:(?:basic|bearer|token) )?|\bbearer (?=[\w.~+/-]{16})/,
  /\b(?:identified by|password) (?=')/,
  /\baws_secret_access_key /,
);
const PLACED = pattern("gi")`${SECRET_PLACE}(${QUOTED}|${BARE})`;
/** The twelve or more words from which a wallet's keys are made. */
const SEED_PHRASE =
  /(?:(?:seed|recovery)[ _]phrase|mnemonic)(?: (?:for|of)(?: \w{1,20}){1,3})?(?: is)?["']?[:=] ?["']?((?:[a-z]{3,8} ){11,23}[a-z]{3,8})\b/gi;
const SECRET_HINT =
  /pass|pw|contrase|senha|wachtw|пароль|密码|パスワード|kennw|phrase|mnemonic|key|secret|token|credential|sig|cookie|author|bearer|identif| -[pua]|--user/i;

const SAYS_IS = pattern("i")` ${anyOf(IS, PREPOSITION)}[ :]`;
const REFERENCE = /^[$%<{*]|\$\(|`|^\[REDACTED|^(?:true|false|null|none|undefined)$/i;
const PLACEHOLDER =
  /example|your|xxx|changeme|placeholder|redacted|dummy|\.\.\.|\*\*\*|^[a-z_]+(?:\.\w+)+$|^[/~.]|:\/\//i;

export function findSecrets(text: string, spans: Span[]): void {
  if (text.length < 8) return;
  eachMatch(KEY_HEADER, text, (match) => {
    if (match.index >= (spans.at(-1)?.end ?? 0)) spans.push(privateKeySpan(text, match));
  });
  if (hasLongWord(text)) eachMatch(TOKEN, text, (match) => spans.push(tokenSpan(match)));
  if (text.includes("eyJ")) eachMatch(JWT, text, (match) => spans.push(spanOf("JWT", match)));
  if (text.includes("@")) eachMatch(URL_PASSWORD, text, (match) => spans.push(urlPasswordSpan(match)));
  if (text.includes(":")) eachMatch(ACCOUNT_LINE, text, (match) => spans.push(spanOf("PASSWORD", match)));
  if (!SECRET_HINT.test(text)) return;
  eachMatch(SEED_PHRASE, text, (match) => spans.push(spanOf("PRIVATE_KEY", match, match[1])));
  eachMatch(ASSIGNMENT, text, (match) => addValue(match[1] ? "PASSWORD" : "API_KEY", match, spans));
  eachMatch(PLACED, text, (match) =>
    addValue(/^(?:auth|bearer|aws)/i.test(match[0]) ? "API_KEY" : "PASSWORD", match, spans),
  );
}

function tokenSpan(match: RegExpExecArray): Span {
  return { ...spanOf("API_KEY", match), issuer: TOKENS[match.indexOf(match[0], 1) - 1]?.[1] };
}

function privateKeySpan(text: string, header: RegExpExecArray): Span {
  const span = spanOf("PRIVATE_KEY", header);
  for (KEY_LINE.lastIndex = span.end; KEY_LINE.test(text);) span.end = KEY_LINE.lastIndex;
  KEY_FOOTER.lastIndex = span.end;
  if (KEY_FOOTER.test(text)) span.end = KEY_FOOTER.lastIndex;
  return span;
}

function urlPasswordSpan(match: RegExpExecArray): Span {
  const [, scheme = "", password = ""] = match;
  const doubtful = REFERENCE.test(password) || /^(?:pass(?:word)?|x{3,})$/i.test(password);
  return { ...spanOf(DATABASE_SCHEME.test(scheme) ? "DB_CONNECTION" : "PASSWORD", match, password), doubtful };
}

function addValue(type: SensitiveType, match: RegExpExecArray, spans: Span[]): void {
  const value = (match.at(-1) ?? "").replace(/^\\?["']/, "");
  // Quotes that only seem to pair up must not hide the commands between them from a reviewer.
  if (REFERENCE.test(value) || (/[;|&]/.test(value) && value.includes(" "))) return;
  // A password may be words with hyphens between them, but a key is not.
  const random =
    type === "PASSWORD" ? looksRandom(value, 6) : looksRandom(value, 16) && !/^(?:[a-z]+-){3,}\d*$/.test(value);
  // "The password is wrong" and "token: 512" give nothing away.
  if (!random && (SAYS_IS.test(match[0]) || (type === "API_KEY" && value.length < 6 && !/^auth/i.test(match[0]))))
    return;
  // A meeting's link carries its passcode.
  const isInLink = /^pwd=/i.test(match[0]) && /[?&]/.test(match.input.charAt(match.index - 1));
  spans.push({
    ...spanOf(type, match, value),
    doubtful: !random || isInLink || /^(?:sig|key|passcode)/i.test(match[0]),
  });
}

export function looksRandom(value: string, shortest: number): boolean {
  return value.length >= shortest && /[a-z]/i.test(value) && /\d|[!@#%^*]./.test(value) && !PLACEHOLDER.test(value);
}

const NAMED_TYPES: [SensitiveType, string][] = [
  ["PASSWORD", anyWord("password passwd passphrase passcode pwd pass pin otp cvv cvc security_code")],
  ["PRIVATE_KEY", anyWord("private_?key")],
  ["API_KEY", anyWord("(?:api|access|secret|account|signing|encryption|master|license)_?key secret credential cookie")],
  ["API_KEY", anyWord("authorization auth bearer jwt (?<!(?:page|next|max|continuation|input|output)_)token(?!s)")],
  ["SSN", anyWord("ssn social_security")],
  ["CREDIT_CARD", anyWord("(?:card|cc)_(?:number|num|no) credit_card")],
  [
    "NATIONAL_ID",
    anyWord(
      "passport national_(?:id|insurance) tax_id drivers?_licen[cs]e nino nhs aadhaa?r cpf curp dni nric pesel bsn",
    ),
  ],
  ["PHONE", anyWord("phone mobile telephone")],
];
const NAMED = NAMED_TYPES.map(([type, name]) => ({
  type,
  name: pattern()`(?:^| )${name}s?(?: (?:number|value|hash|string|data|confirmation))?$`,
}));

/** What a key of this name holds, whatever the value looks like. */
export const typeUnderKey = perName((key): SensitiveType | false => {
  const words = wordsOf(key).join(" ");
  return NAMED.find(({ name }) => name.test(words))?.type ?? false;
});
