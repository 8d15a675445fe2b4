// Statements that only give names to things: imports, destructuring, and the heads of functions and loops.
import type { Language } from "../inspection.ts";
import { UNKNOWN } from "../shell/marks.ts";
import type { Cursor } from "./cursor.ts";
import { canonical, type Program } from "./values.ts";

const LONGEST_LIST = 100;
const LONGEST_HEAD = 24;
/** Stands before the name of a parameter that takes all remaining arguments. */
export const REST = "*";

function bind(name: string, ref: string, program: Program): void {
  program.variables.set(name, { text: UNKNOWN, ref: canonical(ref) });
}

/** Takes `a as b, c` or `a: b, c`, and gives each name with its alias. */
export function aliases(cursor: Cursor): [name: string, alias: string][] {
  const found: [string, string][] = [];
  do {
    cursor.take("\n");
    if (cursor.peek().kind !== "name") break;
    const name = cursor.dottedName();
    found.push([name, cursor.take("as") || cursor.take(":") ? cursor.next().text : name]);
  } while (cursor.take(",") && found.length < LONGEST_LIST);
  cursor.take("\n");
  return found;
}

/** Reads an import if one starts here. */
export function readImport(cursor: Cursor, program: Program): boolean {
  if (program.language === "python" && cursor.sees("from") && cursor.peek(1).kind === "name") {
    cursor.next();
    const module = cursor.dottedName();
    if (!cursor.take("import")) return true;
    const bracketed = cursor.take("(");
    if (cursor.take("*")) program.variables.set("*", { text: UNKNOWN, ref: module });
    for (const [name, alias] of aliases(cursor)) bind(alias, `${module}.${name}`, program);
    if (bracketed) cursor.take(")");
    return true;
  }
  if (!cursor.sees("import") || cursor.sees("(", 1)) return false;
  cursor.next();
  if (program.language === "javascript") readModuleImport(cursor, program);
  else for (const [name, alias] of aliases(cursor)) bind(alias, name, program);
  return true;
}

function readModuleImport(cursor: Cursor, program: Program): void {
  if (cursor.take("*")) cursor.take("as");
  const whole = cursor.peek().kind === "name" ? cursor.next().text : undefined;
  cursor.take(",");
  const members = cursor.take("{") ? aliases(cursor) : undefined;
  if (members) cursor.take("}");
  if (!cursor.take("from")) return;
  const module = canonical(cursor.next().text);
  if (whole) bind(whole, module, program);
  for (const [name, alias] of members ?? []) bind(alias, `${module}.${name}`, program);
}

/** In Ruby, any other such word is a method that is given the result of the call after it. */
export function definesFunction(word: string, language: Language): boolean {
  return word === "def" || (language !== "ruby" && /^(?:function|func|fn|fun)$/.test(word));
}

/** The names of the parameters in the brackets ahead. The cursor stays, so that default values are still read. */
export function parametersAhead(cursor: Cursor, open: number): string[] {
  const found: string[] = [];
  for (let ahead = open + 1; ahead < LONGEST_LIST && !cursor.sees(")", ahead); ahead++) {
    if (!cursor.sees(",", ahead - 1) && ahead !== open + 1) continue;
    const takesRest = cursor.sees("*", ahead) || cursor.sees("...", ahead);
    const { kind, text } = cursor.peek(takesRest ? ahead + 1 : ahead);
    if (kind === "name" && text !== "self" && text !== "cls") found.push(takesRest ? REST + text : text);
  }
  return found;
}

/** How far ahead the bracket is, if `(a, b) =>` starts here. */
export function arrowFunctionAhead(cursor: Cursor): number | undefined {
  const open = cursor.sees("async") ? 1 : 0;
  if (!cursor.sees("(", open)) return undefined;
  return cursor.sees("=>", afterBracket(cursor, open)) ? open : undefined;
}

/** Whether the head of a JavaScript method starts here: `name(a, b) {`. */
export function methodAhead(cursor: Cursor): boolean {
  const isKeyword = /^(?:if|for|while|switch|catch|function)$/.test(cursor.peek().text);
  return !isKeyword && cursor.sees("(", 1) && cursor.sees("{", afterBracket(cursor, 1));
}

function afterBracket(cursor: Cursor, open: number): number {
  let ahead = open + 1;
  while (ahead < LONGEST_HEAD && !cursor.sees(")", ahead) && !cursor.sees("(", ahead)) ahead++;
  return cursor.sees(")", ahead) ? ahead + 1 : open;
}

/** Takes `a, b =` or `a: Type =` at the start of a line, and gives the names. */
export function assignmentTargets(cursor: Cursor): string[] | undefined {
  if (cursor.peek().kind !== "name" || !/^[\n;]?$/.test(cursor.peek(-1).text)) return undefined;
  const found = [cursor.peek().text];
  let ahead = 1;
  for (; cursor.sees(",", ahead) && ahead < 20; ahead += 2) found.push(cursor.peek(ahead + 1).text);
  if (cursor.sees(":", 1) && !/^(?:else|try|finally)$/.test(cursor.peek().text)) ahead = 3;
  if (ahead === 1 || !cursor.sees("=", ahead)) return undefined;
  cursor.at += ahead + 1;
  return found;
}

/** Takes `for a, b in` or `for (const a of` up to the collection, and gives the names. */
export function loopNames(cursor: Cursor): string[] | undefined {
  const found: string[] = [];
  for (let ahead = 1; ahead < 12; ahead++) {
    const { kind, text } = cursor.peek(ahead);
    if (kind === "name" && /^(?:in|of|range)$/.test(text)) {
      cursor.at += ahead + 1;
      return found;
    }
    if (kind === "name" && !/^(?:const|let|var|_)$/.test(text)) found.push(text);
    else if (kind !== "name" && !"(),=".includes(text)) break;
  }
  return undefined;
}
