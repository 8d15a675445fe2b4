// Tells SQL from sentences that happen to start with "select", "update" or "drop".
import { anyOf, anyWord, pattern } from "../patterns.ts";

const { raw } = String;
const NAME = raw`[\w"\x60[\].$#@*-]{1,128}`;
const END = raw`\s?(?:;|--|#|$)`;
const OBJECT = anyWord(`table database schema view index user role login function procedure trigger sequence extension
  materialized_view tablespace policy keyspace`);
const COLUMN = raw`${NAME}(?: as ${NAME})?`;
const CLAUSE = anyWord("where join order group limit union except intersect as left inner from");
const PRIVILEGE = anyWord("all select insert update delete execute usage create alter drop connect super file control");
const DEFINITION = anyWord("as on with_(?:super|pass|login)\\w* identified superuser");
const CHANGE = anyWord("add drop alter rename set with owner disable modify identified superuser password");

const SELECTED = anyOf(
  raw`${COLUMN}(?: ?, ?${COLUMN}){0,40} (?:from|into) ${NAME}(?: \w+)?(?:${END}| ?[,(]| ${CLAUSE}\b)`,
  raw`(?:${COLUMN} ?, ?){0,20}[\w.$]{0,64}\(`,
  raw`['"\d][^ ]{0,64}(?:${END}|,| (?:from|as|union|where)\b)`,
  raw`\*|@@|case when`,
);

export const STATEMENT = anyOf(
  raw`select (?:distinct |top \d+ )?${SELECTED}`,
  raw`with (?:recursive )?${NAME} ?(?:\([^)]{0,200}\) ?)?as (?:not )?(?:materialized )?\(`,
  raw`(?:insert|replace|merge) (?:or \w+ |ignore )?into ${NAME} ?(?:\(|values|select|set|using|as|default)`,
  raw`update (?:only )?${NAME}(?: (?:as )?\w+)? set ${NAME} ?=`,
  raw`delete from ${NAME}(?:${END}| (?:\w+ )?(?:where|using|returning)\b)`,
  raw`drop ${OBJECT} (?:if exists )?${NAME}(?:${END}| ?,| (?:cascade|restrict|purge|with|on)\b)`,
  raw`truncate (?:table ${NAME}(?:${END}| ?,| cascade| restart)|${NAME}(?: ?, ?${NAME}){0,40}(?: ?;| cascade| restart))`,
  raw`create (?:or replace |unique |temp |temporary )?${OBJECT} (?:if not exists |${NAME} ?(?:[(;]|${DEFINITION}\b))`,
  raw`alter (?:system (?:set|reset) |${OBJECT} ${NAME} ${CHANGE}\b)`,
  raw`(?:grant|revoke) ${PRIVILEGE}(?: privileges)?(?: ?, ?\w+){0,8} on (?:\w+ ){0,4}${NAME} (?:to|from) `,
  raw`exec(?:ute)? ?(?:\(['@]|(?:master\.\w*\.)?[xs]p_\w|immediate )|declare @|do \$|waitfor delay|pragma \w+ ?[=(;]`,
  raw`copy (?:\(select|${NAME} (?:to|from) (?:program )?')|load data (?:local )?infile|attach database '`,
  raw`begin (?:unlogged |counter )?batch (?:using|insert|update|delete) `,
  raw`set global \w+ ?=|(?:begin|start transaction|use \w+)(?: (?:tran\w*|work|immediate|read (?:only|write)|isolation level [a-z ]{1,20}))? ?;|explain (?:analyze )?(?:select|update|delete) `,
);

const VERB =
  anyWord(`select with insert replace merge update delete drop truncate create alter grant revoke exec execute
  declare do waitfor pragma copy load attach set begin start use explain`);
const FIRST_WORD = pattern("i")`^[\s(]*(?:--|/\*|${VERB}\b)`;

const SHAPES = [
  pattern("i")`^[ (]{0,8}${STATEMENT}`,
  /^select (?=.*[=*(_]).* from [\w."]+(?: \w+)?(?: ?;| ?$| (?:where|join|group by|order by|limit) )/i,
  // Keywords in capitals, with something in small letters among them that shows it is not shouting.
  /^(?:SELECT|DELETE|INSERT|UPDATE|WITH) (?=.*[a-z]).*\b(?:FROM|SET|VALUES|WHERE|DROP|EXEC)\b/,
  /^(?:TRUNCATE|DELETE|DROP [A-Z]+) [a-z_][\w.]*;?$/,
];
const SAMPLE = 2000;

/** Single spaces in place of white space and block comments; MySQL's `/*!` comments keep their content. */
export function flatten(text: string): string {
  return text.replace(/\/\*!\d{0,6}|\/\*[^*]{0,200}\*\/|\*\//g, " ").replace(/\s+/g, " ");
}

function afterLeadingComments(text: string): number {
  const comment = /\s*(?:--[^\n]*\n|\/\*(?!!))/y;
  let at = 0;
  while (comment.test(text)) {
    const isLine = text[comment.lastIndex - 1] === "\n";
    const close = isLine ? 0 : text.indexOf("*/", comment.lastIndex);
    if (close === -1) return text.length;
    at = isLine ? comment.lastIndex : close + 2;
    comment.lastIndex = at;
  }
  return at;
}

/** Enough for a tool that is known to run SQL. */
export function startsLikeSql(text: string): boolean {
  return FIRST_WORD.test(text) && /\S\s+\S/.test(text.slice(0, SAMPLE));
}

export function looksLikeSql(text: string): boolean {
  if (!FIRST_WORD.test(text)) return false;
  const rest = text.slice(afterLeadingComments(text)).trim();
  const sample = flatten(rest.replace(/\s{2,}/g, " ").slice(0, SAMPLE));
  return SHAPES.some((shape) => shape.test(sample));
}
