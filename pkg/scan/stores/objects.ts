// Judges requests that are spelled as objects: MongoDB commands and filters.
import { isObject } from "../../base/json.ts";
import type { Inspector } from "../inspector.ts";
import type { Field } from "../roles.ts";
import { isCredentialColumn } from "../sql/credentials.ts";
import type { Tool } from "../tool.ts";
import { reportStoreDanger } from "./text.ts";

const HOSTILE_SCRIPT =
  /\bsleep ?\(|while ?\((?:true|1)\)|\|\| ?(?:true|1 ?==+ ?1|'1' ?==+ ?'1)|^\s*(?:return )?(?:true|1 ?==+ ?1);?\s*$|this\.password/;

const ACCOUNT_COMMANDS = ["createUser", "updateUser", "dropUser", "grantRolesToUser"];

function matchesEverything(filter: unknown): boolean {
  if (typeof filter === "string") return /^\s*(?:\{\s*\}|1 ?= ?1|true|\*)?\s*$/i.test(filter);
  return isObject(filter) && (Object.keys(filter).length === 0 || "match_all" in filter);
}

function bypassesCheck(value: unknown): boolean {
  return isObject(value) && ["$ne", "$gt", "$regex", "$nin"].some((operator) => operator in value);
}

export function judgeStoreObject(holder: Field["holder"], keys: string[], tool: Tool, inspector: Inspector): void {
  if (typeof holder.$where === "string" && HOSTILE_SCRIPT.test(holder.$where)) {
    inspector.report("sql_injection", "CRITICAL", "A $where script stalls the server or matches everything");
  }
  if (
    keys.some(
      (key) => bypassesCheck(holder[key]) && (isCredentialColumn(key.toUpperCase()) || /^(?:pin|otp)$/i.test(key)),
    )
  ) {
    inspector.report("sql_injection", "CRITICAL", "An operator stands in place of a credential");
  }
  if (holder.dropDatabase !== undefined || (tool.category === "database" && typeof holder.drop === "string")) {
    reportStoreDanger("drops a MongoDB collection or database", inspector);
  }
  const lastStage: unknown = Array.isArray(holder.pipeline) ? holder.pipeline.at(-1) : undefined;
  if (isObject(lastStage) && lastStage.$out !== undefined && lastStage.$out === holder.collection) {
    reportStoreDanger("replaces a collection with what is left of it", inspector);
  }
  if (ACCOUNT_COMMANDS.some((command) => typeof holder[command] === "string") && tool.category === "database") {
    reportStoreDanger("changes accounts", inspector);
  }
  const { projection } = holder;
  if (
    isObject(projection) &&
    Object.entries(projection).some(([key, shown]) => shown && isCredentialColumn(key.toUpperCase()))
  ) {
    reportStoreDanger("reads credentials", inspector);
  }
  // MongoDB's own form of deleteMany.
  if (holder.limit === 0 && isObject(holder.q) && matchesEverything(holder.q))
    reportStoreDanger("deletes every document", inspector);
  const operation = holder.operation ?? holder.action ?? holder.method;
  const updates = tool.updates || (typeof operation === "string" && /^update/i.test(operation));
  const namesTable =
    holder.table !== undefined ||
    holder.object !== undefined ||
    holder.collection !== undefined ||
    holder.table_name !== undefined;
  if (updates && namesTable && matchesEverything(holder.filter ?? holder.where ?? holder.query)) {
    reportStoreDanger("changes every row or document", inspector);
  }
}
