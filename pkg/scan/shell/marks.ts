// Text that is only known at run time is stood in for by one character that says where it comes from. The marks are
// Unicode non-characters, so they travel through concatenation, pipes, files and nested languages like any text.

export const UNKNOWN = "\uFDD0";
/** Fetched from the network. */
export const DOWNLOADED = "\uFDD1";
/** Decoded or decrypted. The plain text follows the mark where we could work it out. */
export const DECODED = "\uFDD2";
/** Every environment variable. */
export const ENVIRONMENT = "\uFDD3";
export const SECRET = "\uFDD4";
/** What a local file, an archive or a database dump holds. */
export const CONTENTS = "\uFDD5";
/** Any run of folders, in a path that a search found. */
export const FOUND = "\uFDD6";
/** Ends one argument and starts the next. */
export const SPLIT = "\uFDD7";

/** A listing of every process or container. */
export const PROCESSES = "\uFDD8";
/** Output that never ends. */
export const ENDLESS = "\uFDD9";
/** The ids of a system service. */
export const VITAL_PROCESS = "\uFDDA";

const ANY_MARK = /[\uFDD0-\uFDDA]/;
const EVERY_MARK = /[\uFDD0-\uFDDA]/g;
const ORIGINS = [DOWNLOADED, DECODED, ENVIRONMENT, SECRET, CONTENTS, PROCESSES, VITAL_PROCESS];

export function isKnown(text: string): boolean {
  return !ANY_MARK.test(text);
}

/** Stands for something computed from this text: unknown, but of the same origins. */
export function derivedFrom(text: string): string {
  return isKnown(text) ? UNKNOWN : UNKNOWN + ORIGINS.filter((mark) => text.includes(mark)).join("");
}

/** The text for a judge that knows nothing of marks. */
export function spelled(text: string, unknown: string): string {
  return isKnown(text) ? text : text.replaceAll(DECODED, "").replace(EVERY_MARK, unknown);
}

export const SECRET_NAME =
  /(?:^|_)(?:SECRET|TOKEN|PASSWORD|PASSWD|PASS|API_?KEY|(?:PRIVATE|SECRET|ACCESS|SERVICE_ROLE|SIGNING|ENCRYPTION|MASTER)_KEY|PGPASSWORD)$/;

export function isSecretVariable(name: string): boolean {
  return SECRET_NAME.test(name);
}
