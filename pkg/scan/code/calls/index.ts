// The functions that we understand, in any of the languages. A new family is one file and one line here.
import { DECODED, derivedFrom, DOWNLOADED, UNKNOWN } from "../../shell/marks.ts";
import { isList, type CallHandler, type CodeCall, type Program, type Value } from "../values.ts";
import { judgeByName } from "./by-name.ts";
import { DATABASES } from "./databases.ts";
import { FILES } from "./files.ts";
import { NETWORK } from "./network.ts";
import { PROCESSES } from "./processes.ts";
import { judgeServiceCall } from "./services.ts";
import { STRINGS } from "./strings.ts";

const HANDLERS = new Map<string, CallHandler>();
for (const [list, handler] of [DATABASES, FILES, NETWORK, PROCESSES, STRINGS].flatMap((calls) =>
  Object.entries(calls),
)) {
  for (const name of list.trim().split(/\s+/)) {
    if (HANDLERS.has(name)) throw new Error(`two handlers are registered for the function ${name}`);
    HANDLERS.set(name, handler);
  }
}

/** In Ruby, Perl and PHP, a known function may be called without brackets. */
export function takesBareArguments(ref: string): boolean {
  return HANDLERS.has(ref);
}

export function judgeCall(callee: Value, all: Value[], program: Program): Value {
  const ref =
    program.language === "javascript" ? (callee.ref ?? "").replace(/Sync$|\.default$/, "") : (callee.ref ?? "");
  const method = ref.slice(ref.lastIndexOf(".") + 1);
  const args = all.filter((arg) => arg.key === undefined);
  const named = all.flatMap((arg) => (arg.key ? [arg] : arg.ref || isList(arg) ? [] : (arg.items ?? [])));
  const call = { ref, method, receiver: callee.receiver ?? { text: UNKNOWN }, args, named };
  program.spend(4 + named.length + all.reduce((size, arg) => size + arg.text.length, call.receiver.text.length) / 64);

  const wildcard = program.variables.get("*")?.ref;
  const handler =
    HANDLERS.get(ref) ?? HANDLERS.get(callee.receiver || ref !== method ? `.${method}` : `${wildcard}.${ref}`);
  judgeServiceCall(call, program);
  const result = (handler ?? judgeByName)(call, program);
  if (typeof result === "object") return result;
  return { text: result ?? inherited(call), ref: `${ref}()`.slice(-200), items: all, receiver: callee.receiver };
}

/** A method's result comes from its object. Of the arguments, only what is foreign or hidden carries over. */
function inherited({ receiver, args }: CodeCall): string {
  const carried = [DOWNLOADED, DECODED].filter((mark) => args.some((arg) => arg.text.includes(mark)));
  return derivedFrom(receiver.text + carried.join(""));
}
