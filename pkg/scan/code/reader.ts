// Reads a program from top to bottom, working out what it can of each expression and judging every call. It knows no
// grammar beyond brackets, operators and assignment, so broken or unusual source is still read.
import { TooComplex } from "../shell/context.ts";
import { derivedFrom, spelled, UNKNOWN } from "../shell/marks.ts";
import {
  aliases,
  arrowFunctionAhead,
  assignmentTargets,
  definesFunction,
  loopNames,
  methodAhead,
  parametersAhead,
  readImport,
} from "./bindings.ts";
import { judgeCall, takesBareArguments } from "./calls/index.ts";
import { Cursor } from "./cursor.ts";
import { combined, indexed, resolved } from "./operators.ts";
import type { Rounds } from "./rounds.ts";
import type { Token } from "./tokens.ts";
import { listOf, member, UNKNOWN_VALUE, type Program, type Value } from "./values.ts";

const MAX_DEPTH = 100;
const CLOSER: Record<string, string> = { "(": ")", "[": "]", "{": "}" };
const OPERATORS = /^(?:[+%/]|\|\||\?\?|or|===?)$/;
const PREFIXES = /^(?:await|new|my|const|let|var|return|with|not|if|elif|else|yield|\*|\*\*|\.\.\.|!|&|\\)$/;
const PUT_OFF = /^(?:os\.(?:system|popen)|subprocess\.\w+|exec|eval)$/;
const CONSTRUCTS = /^(?:__init__|constructor|initialize)$/;

export class Reader {
  private depth = 0;
  private closer = "";
  /** The class and the function that were opened last. */
  private className = "";
  private functionName = "";
  private readonly returned = new Map<string, string>();
  private readonly cursor: Cursor;
  private readonly program: Program;
  private readonly rounds: Rounds;

  constructor(tokens: readonly Token[], program: Program, rounds: Rounds) {
    this.cursor = new Cursor(tokens);
    this.program = program;
    this.rounds = rounds;
  }

  read(): void {
    this.sequence("");
  }

  /** Reads up to and including `closer`, and gives the values that stood between commas. */
  private sequence(closer: string): Value[] {
    if (++this.depth > MAX_DEPTH) throw new TooComplex();
    const { cursor } = this;
    const values: Value[] = [];
    const outerCloser = this.closer;
    this.closer = closer;
    let fresh = true;
    while (!cursor.done && !cursor.take(closer)) {
      if (cursor.take(",")) fresh = true;
      else if (!cursor.take("\n")) {
        const value = this.item(closer);
        if (value && fresh) values.push(value);
        fresh &&= value === undefined;
      }
    }
    this.closer = outerCloser;
    this.depth--;
    return values;
  }

  private item(closer: string): Value | undefined {
    const { cursor, program } = this;
    const { kind, text } = cursor.peek();
    if (kind === "name" && (readImport(cursor, program) || this.readHead(text))) return undefined;
    if (cursor.sees("{") && /^(?:const|let|var)$/.test(cursor.peek(-1).text)) return this.destructure();

    const targets = closer === "" && program.language === "python" ? assignmentTargets(cursor) : undefined;
    if (targets) return void targets.forEach((name, at) => this.assignNext(name, at));

    const keyword = cursor.sees("=", 1) && closer === ")" && /^(?:python|unknown)$/.test(program.language);
    const mapped =
      closer !== "" && (cursor.sees(":", 1) || (cursor.sees("=>", 1) && program.language !== "javascript"));
    if (kind !== "sign" && (keyword || mapped)) {
      cursor.at += 2;
      return { ...this.expression(), key: text };
    }
    if (kind === "name" && /^(?:const|let|var|my)$/.test(text)) return void cursor.next();
    const target = this.expression();
    if (cursor.sees("=") || cursor.sees("+=")) return this.assign(target);
    if (cursor.take("as")) program.variables.set(cursor.next().text, target);
    return target;
  }

  private assign(target: Value): Value {
    const { cursor } = this;
    // Go gives an error along with the value: `data, err := …`.
    const name = cursor.sees(",", -2) && this.program.language === "go" ? cursor.peek(-3).text : cursor.peek(-1).text;
    const appends = cursor.next().text === "+=";
    const open = this.program.language === "javascript" ? arrowFunctionAhead(cursor) : undefined;
    if (open !== undefined) this.bindParameters(name, parametersAhead(cursor, open));
    const value = appends ? combined(target, "+", this.expression(), this.program) : this.expression();
    this.program.variables.set(target.receiver ? `.${name}` : name, value);
    return value;
  }

  private assignNext(name: string, position: number): void {
    const given = position === 0 || this.cursor.take(",");
    this.program.variables.set(name, given ? this.expression() : UNKNOWN_VALUE);
  }

  private destructure(): undefined {
    const { cursor } = this;
    cursor.next();
    const members = aliases(cursor);
    if (!cursor.take("}") || !cursor.take("=")) return;
    const source = this.expression();
    for (const [name, alias] of members) this.program.variables.set(alias, resolved(member(source, name)));
  }

  /** Reads the head of a function or a loop if one starts here. */
  private readHead(word: string): boolean {
    const { cursor } = this;
    if (definesFunction(word, this.program.language) && cursor.sees("(", 2)) {
      this.bindParameters(cursor.peek(1).text, parametersAhead(cursor, 2));
      cursor.at += 2;
      return true;
    }
    if (word === "class") this.className = cursor.peek(1).text;
    if (this.program.language === "javascript" && methodAhead(cursor)) {
      // It is judged as a call too: with a line break that we don't see, a call and a block look the same.
      const names = parametersAhead(cursor, 1);
      this.expression();
      this.bindParameters(word, names);
      return true;
    }
    if (word === "return") {
      cursor.next();
      const value = this.expression();
      this.returned.set(this.functionName, value.text);
      if (PUT_OFF.test(value.ref ?? "") && cursor.take(",")) this.call(value, [this.expression()]);
      return true;
    }
    const names = word === "for" ? loopNames(cursor) : undefined;
    if (!names) return false;
    const collection = this.expression();
    for (const name of names) this.program.variables.set(name, { text: UNKNOWN });
    this.program.variables.set(names[0] ?? "", this.rounds.memberOf(collection));
    return true;
  }

  private bindParameters(name: string, names: readonly string[]): void {
    this.functionName = CONSTRUCTS.test(name) ? this.className : name;
    this.program.spend(names.length * 4);
    for (const [parameter, value] of this.rounds.argumentsOf(this.functionName, names))
      this.program.variables.set(parameter, value);
  }

  private expression(): Value {
    const { cursor } = this;
    let value = this.term();
    while (cursor.peek().kind === "string" ? cursor.peek(-1).kind === "string" : OPERATORS.test(cursor.peek().text)) {
      const operator = cursor.peek().kind === "string" ? "+" : cursor.next().text;
      cursor.take("\n");
      value = combined(value, operator, this.term(), this.program);
    }
    return value;
  }

  private term(): Value {
    const { cursor } = this;
    while (cursor.peek().kind !== "string" && PREFIXES.test(cursor.peek().text)) cursor.next();
    let value = this.primary();
    for (;;) {
      if (cursor.sees("\n") && cursor.sees(".", 1)) cursor.next();
      if (cursor.sees(".") && cursor.peek(1).kind === "name") {
        cursor.next();
        const name = cursor.next().text;
        // Fields are told apart by name alone.
        const field = /^(?:self|\$?this|cls)$/.test(value.ref ?? "")
          ? (this.program.variables.get(`.${name}`) ??
            (value.ref === "cls" ? this.program.variables.get(name) : undefined))
          : undefined;
        value = field && !cursor.sees("=") ? field : resolved(member(value, name));
      } else if (cursor.take("(")) value = this.call(value, this.sequence(")"));
      else if (cursor.sees("[") || (cursor.sees("{") && value.ref === "$ENV")) value = this.subscript(value);
      else if (this.startsBareArguments(value)) value = this.call(value, this.bareArguments());
      else if (this.callsWithoutBrackets(value)) return this.call(value, []);
      else return value;
    }
  }

  /** Not where the member's own text is known, as that of `Dir.home` is. */
  private callsWithoutBrackets({ text, receiver, items }: Value): boolean {
    const { language } = this.program;
    return (language === "ruby" || language === "unknown") && text === receiver?.text && !items;
  }

  private subscript(value: Value): Value {
    const { cursor } = this;
    const reverses = cursor.sees("::", 1) && cursor.sees("-", 2);
    const [index] = this.sequence(CLOSER[cursor.next().text] ?? "");
    return indexed(value, index ?? UNKNOWN_VALUE, reverses);
  }

  private primary(): Value {
    const { cursor, program } = this;
    // An operator with nothing after it must not take the bracket that closes its own sequence.
    if (cursor.sees(this.closer)) return UNKNOWN_VALUE;
    const { kind, text } = cursor.next();
    if (kind === "string" || kind === "number") return { text };
    if (kind === "name") {
      const known = program.variables.get(text);
      return known
        ? { ...known, key: undefined, variable: text }
        : resolved({ text: UNKNOWN, ref: text, variable: text });
    }
    if (text === "-" && cursor.peek().kind === "number") return { text: `-${cursor.next().text}` };
    const closer = CLOSER[text];
    if (closer === undefined) return UNKNOWN_VALUE;
    const values = this.sequence(closer);
    const [first = UNKNOWN_VALUE, second] = values;
    if (text === "(" && values.length === 1) return first;
    // A function beside its arguments is a call put off until later, as in a pickle's `__reduce__`.
    if (second && values.length === 2 && PUT_OFF.test(first.ref ?? "")) this.call(first, [second]);
    program.spend(values.reduce((sum, value) => sum + value.text.length, 0) / 16);
    return listOf(values);
  }

  private startsBareArguments({ ref, receiver }: Value): boolean {
    const { language } = this.program;
    const next = this.cursor.peek();
    if (language === "unknown") return receiver !== undefined && next.kind === "string";
    if (ref === undefined || !(language === "ruby" || language === "perl" || language === "php")) return false;
    return next.kind !== "sign" && !/^(?:if|unless|or|and|do|for|while)$/.test(next.text) && takesBareArguments(ref);
  }

  private bareArguments(): Value[] {
    if (++this.depth > MAX_DEPTH) throw new TooComplex();
    const args = [this.expression()];
    while (this.cursor.take(",")) args.push(this.expression());
    this.depth--;
    return args;
  }

  private call(callee: Value, args: Value[]): Value {
    this.rounds.noteCall(callee, args);
    // PHP calls the function that a string names.
    const byName = callee.ref === undefined && this.program.language === "php";
    const result = judgeCall(byName ? { text: UNKNOWN, ref: spelled(callee.text, "") } : callee, args, this.program);
    // A function may return one of several values, so only where this one came from carries over.
    const returned = this.returned.get(callee.variable ?? "");
    return returned === undefined ? result : { ...result, text: derivedFrom(result.text + returned) };
  }
}
