// Who is calling what: a call's agent, digest and trace id.
import { createHmac, createSecretKey, randomUUID, type KeyObject } from "node:crypto";
import { canonicalJson } from "../audit/canonical.ts";
import type { Identity } from "../audit/certificate.ts";
import { openJson } from "../base/json.ts";
import { DEFAULT_AGENT, type CheckRequest } from "./api.ts";

export interface TracedCall {
  traceId: string;
  agent: string;
  /** Covers the tool and its arguments. It is keyed, so that a record gives no way to guess a short secret. */
  digest: string;
  request: CheckRequest;
}

export function randomTraceId(): string {
  return `trc_${randomUUID().replaceAll("-", "")}`;
}

/** In a pod the agent is the certified one, whatever the client calls itself. */
export function agentOf(identity: Identity, claimed: string | undefined): string {
  return identity.certificate.agent ?? claimed ?? DEFAULT_AGENT;
}

/** The same call reaches us as JSON text from one client and as an object from another. */
export function openedArguments(args: unknown): unknown {
  return openJson(args) ?? {};
}

/** Given bytes for a key, Node throws and catches two errors to learn that they are no key object. */
const keyObjects = new WeakMap<Buffer, KeyObject>();

function keyedDigest({ digestKey }: Identity, value: unknown): string {
  let key = keyObjects.get(digestKey);
  if (!key) keyObjects.set(digestKey, (key = createSecretKey(digestKey)));
  return createHmac("sha256", key).update(canonicalJson(value)).digest("hex");
}

export function traceCall(identity: Identity, request: CheckRequest): TracedCall {
  const agent = agentOf(identity, request.agent_id);
  const digest = keyedDigest(identity, [request.tool_name, openedArguments(request.arguments)]);
  const traceId = request.call_id
    ? `trc_${keyedDigest(identity, [agent, request.call_id, digest]).slice(0, 32)}`
    : randomTraceId();
  return { traceId, agent, digest, request };
}
