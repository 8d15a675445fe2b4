// Control flow is not followed. In its place a program is read several times: in each round, a loop's variable holds
// the next member of its list, and a function's parameters hold the arguments of its next call.
import { UNKNOWN } from "../shell/marks.ts";
import { REST } from "./bindings.ts";
import { isList, listOf, PARAMETER, UNKNOWN_VALUE, type Value } from "./values.ts";

const MAX_ROUNDS = 40;

export class Rounds {
  done = 0;
  private needed = 1;
  private calls = new Map<string, Value[][]>();
  private earlierCalls = new Map<string, Value[][]>();
  private readonly defined = new Set<string>();

  /** Ends a round, and tells whether another would show more. */
  advance(): boolean {
    for (const name of this.defined) this.needed = Math.max(this.needed, (this.calls.get(name)?.length ?? 0) + 1);
    [this.earlierCalls, this.calls] = [this.calls, new Map<string, Value[][]>()];
    return ++this.done < Math.min(this.needed, MAX_ROUNDS);
  }

  noteCall({ variable, ref = "" }: Value, args: Value[]): void {
    if (!args.some(({ text }) => text !== UNKNOWN && /\D/.test(text))) return;
    const name = variable ?? ref.slice(ref.lastIndexOf(".") + 1);
    const calls = this.calls.get(name) ?? [];
    calls.push(args);
    this.calls.set(name, calls);
  }

  /** What each of a function's parameters holds in this round. */
  argumentsOf(name: string, parameters: readonly string[]): [string, Value][] {
    if (parameters.length > 0) this.defined.add(name);
    const calls = this.earlierCalls.get(name) ?? [];
    const args = calls[(this.done - 1) % calls.length] ?? [];
    return parameters.map((parameter, at) => {
      if (parameter.startsWith(REST)) {
        const rest = args.slice(at).filter(({ key }) => key === undefined);
        return [parameter.slice(REST.length), rest.length > 0 ? listOf(rest) : PARAMETER];
      }
      const given = args.find(({ key }) => key === parameter) ?? (args[at]?.key ? undefined : args[at]);
      return [parameter, given ? { ...given, key: undefined } : PARAMETER];
    });
  }

  /** What a loop over this collection holds in this round. */
  memberOf(collection: Value): Value {
    if (!isList(collection)) return { text: collection.text, ref: collection.ref };
    const members = collection.items.filter((item) => /\D/.test(item.text));
    this.needed = Math.max(this.needed, members.length);
    return members[this.done % members.length] ?? collection.items[0] ?? UNKNOWN_VALUE;
  }
}
