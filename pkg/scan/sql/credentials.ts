// Knows the columns and tables in which credentials are kept.
import { anyWord, pattern, wordSet } from "../patterns.ts";
import type { Script } from "./script.ts";

const SECRET =
  anyWord(`PASS(?:WORD|WD|PHRASE|HASH)S? PWD USER.?PASS ^(?:SECRET|CREDENTIAL).DATA (?:API|SECRET|PRIVATE|ACCESS|ENCRYPTION).?KEY
  (?:CLIENT|APP|API|TOTP|OTP|MFA|WEBHOOK|JWT|FACTOR|DECRYPTED).?SECRET ^SECRET (?:ACCESS|REFRESH|AUTH|API|SESSION|RESET|OAUTH).?TOKEN
  AUTHENTICATION.STRING SALTED.?HASH CVV2? CVC (?:CARD|CC).?(?:NUMBER|NUM) ^CREDIT.?CARD ^SSN SOCIAL.?SECURITY(?:.?NUMBER)?`);
const COLUMN = pattern()`(?<!^(?:HAS|IS|NEEDS|MUST|USES|REQUIRE)_\w*)${SECRET}(?:_?(?:HASH|DIGEST|SALT|ENCRYPTED|PLAIN|VALUE))?$`;
const COLUMN_HINT = /PASS|SALT|PWD|KEY|SECRET|TOKEN|AUTH|CV|CARD|CC|SSN|SOCIAL/;

export const ACCOUNT_TABLES = wordSet(`pg_shadow pg_authid pg_catalog.pg_shadow pg_catalog.pg_authid pg_user_mappings
  mysql.user mysql.global_priv sys.sql_logins master.sys.sql_logins sysxlogins sys.user$`);
const SECRET_TABLE =
  /(?:^|[._])(?:api_?keys|credentials?|secrets|passwords|(?:access|auth|oauth|refresh|api|external|session|reset)_?tokens|authtoken_token|credit_?cards)$/;

const LIST_END = wordSet("FROM INTO WHERE UNION ;");
const HARMLESS_FUNCTIONS = wordSet("COUNT LENGTH LEN CHAR_LENGTH");

export function holdsSecrets(table: string): boolean {
  return SECRET_TABLE.test(table);
}

/** In a table of secrets, these hold them. */
const SECRET_COLUMNS = wordSet("* TOKEN KEY VALUE HASH NUMBER");

export function returnsSecretColumn(script: Script, from: number, to: number): boolean {
  for (let at = from; at < to; at = script.after(at)) {
    if (SECRET_COLUMNS.has(script.word(at) || script.name(at))) return true;
  }
  return false;
}

export function isCredentialColumn(name: string): boolean {
  return name.length <= 64 && COLUMN_HINT.test(name) && COLUMN.test(name);
}

/** Whether the list of columns that starts there returns a credential, rather than counting or testing it. */
export function returnsCredential(script: Script, from: number, to: number): boolean {
  const end = script.find(LIST_END, from, to);
  for (let at = from; at < end; at++) {
    // A subquery has its own turn.
    const skips =
      script.word(at) === "(" && (script.word(at + 1) === "SELECT" || HARMLESS_FUNCTIONS.has(script.word(at - 1)));
    if (skips) at = script.after(at) - 1;
    else if (
      isCredentialColumn(script.name(at)) &&
      script.word(at - 1) !== "AS" &&
      !/^(?:IS|\.|\()$/.test(script.word(at + 1))
    )
      return true;
  }
  return false;
}
