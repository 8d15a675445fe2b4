// The results of operators, subscripts and well-known names.
import {
  DECODED,
  derivedFrom,
  DOWNLOADED,
  ENVIRONMENT,
  isKnown,
  isSecretVariable,
  SECRET,
  UNKNOWN,
} from "../shell/marks.ts";
import { isScratch } from "../shell/worth.ts";
import { isList, listOf, member, UNKNOWN_VALUE, type Program, type Value } from "./values.ts";

const WHOLE_ENVIRONMENT = /^(?:os\.environb?|process\.env|Bun\.env|\$?ENV|\$_ENV)$/;
const HOLDS_A_SECRET = /^(?!self\.|this\.|args\.).*\.(?:password|secret_key)$|(?:auth|cred).*\.(?:access_)?token$/;
const CONSTANTS = new Map(
  Object.entries({
    "sys.executable": "python",
    "process.execPath": "node",
    "os.sep": "/",
    "os.path.sep": "/",
    "path.sep": "/",
    "Dir.home": "~",
    __dirname: ".",
    "document.cookie": SECRET,
    // What a web request brings is as foreign as a download.
    $_GET: DOWNLOADED,
    $_POST: DOWNLOADED,
    $_REQUEST: DOWNLOADED,
  }),
);

export function environmentVariable(name: string): string {
  if (name === "HOME" || name === "USERPROFILE") return "~";
  if (name === "SHELL") return "/bin/sh";
  return isSecretVariable(name) ? SECRET : UNKNOWN;
}

/** Gives a name or a member the text that it is known to have. */
export function resolved(value: Value): Value {
  const { ref = "", receiver } = value;
  const name = ref.slice(ref.lastIndexOf(".") + 1);
  if (WHOLE_ENVIRONMENT.test(ref)) return { ...value, text: ENVIRONMENT };
  if (receiver?.text === ENVIRONMENT && /^[A-Z_\d]+$/.test(name)) return { text: environmentVariable(name) };
  if (receiver && (HOLDS_A_SECRET.test(ref) || (/settings|config/i.test(ref) && isSecretVariable(name))))
    return { ...value, text: SECRET };
  const constant = CONSTANTS.get(ref);
  if (constant !== undefined) return { ...value, text: constant };
  return receiver?.items?.find((item) => item.key === name) ?? value;
}

export function indexed(value: Value, index: Value, reverses: boolean): Value {
  if (reverses)
    return { text: isKnown(value.text) ? DECODED + [...value.text].reverse().join("") : derivedFrom(value.text) };
  if (value.text === ENVIRONMENT)
    return { text: environmentVariable(isKnown(index.text) ? index.text : (index.ref ?? "")) };
  const item = isList(value) ? value.items[Number(index.text)] : value.items?.find(({ key }) => key === index.text);
  if (item) return item;
  if (value.ref === "sys.modules") return { text: UNKNOWN, ref: index.text };
  if (value.ref && /^\w+$/.test(index.text))
    return member({ ...value, ref: value.ref.replace(/\.__dict__$/, "") }, index.text);
  return { text: derivedFrom(value.text), ref: value.ref };
}

/** Fills `%s` or `{}` in a template, in order. */
export function formatted(template: string, values: readonly Value[], program: Program): string {
  let used = 0;
  return template.replace(/%[sdrvq]|\{(\w{0,40})\}/g, (_slot, name?: string) => {
    const value = name ? (values.find(({ key }) => key === name) ?? values[Number(name)]) : values[used++];
    program.spend((value?.text.length ?? 0) / 16);
    return value?.text ?? UNKNOWN;
  });
}

export function joinedPath(parts: readonly string[]): string {
  return parts.reduce((path, part) => (/^[/~]/.test(part) || path === "" ? part : `${path}/${part}`), "");
}

/** After `name.endswith(".pyc")` or `name == "__pycache__"`, what follows is about such names. */
export function narrow(value: Value, ending: string, program: Program): void {
  if (value.variable && !isKnown(value.text) && isScratch(ending)) {
    program.variables.set(value.variable, { ...value, text: value.text.replace(/[^/]*$/, "*.tmp") });
  }
}

export function combined(left: Value, operator: string, right: Value, program: Program): Value {
  program.spend((left.text.length + right.text.length) / 64);
  switch (operator) {
    case "+":
      if (!isList(left)) return { text: left.text + right.text, ref: left.ref === "parameter" ? left.ref : undefined };
      program.spend(left.items.length / 4);
      return listOf([...left.items, ...(isList(right) ? right.items : [right])]);
    case "%":
      return { text: formatted(left.text, right.items ?? [right], program) };
    case "/":
      return { text: joinedPath([left.text, right.text]), ref: left.ref };
    case "==":
    case "===":
      narrow(left, right.text, program);
      return UNKNOWN_VALUE;
    default:
      return left.text === UNKNOWN && left.ref === undefined ? right : left;
  }
}
