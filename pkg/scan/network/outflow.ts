// Adds up a call's strings, to judge the personal data in it and what it sends out as a whole.
import { Buffer } from "node:buffer";
import type { Inspector } from "../inspector.ts";
import type { Field, Role } from "../roles.ts";
import { findSensitive } from "../sensitive/index.ts";
import { looksRandom, typeUnderKey } from "../sensitive/secrets.ts";
import { KIND_OF, type SensitiveType, type Span } from "../sensitive/span.ts";
import type { Tool } from "../tool.ts";
import { carriedBy, judgeShipment, type Shipment } from "./egress.ts";
import { readAddresses } from "./hosts.ts";

const IN_PAYLOAD = /\/(?:body|data|json|payload|form|form_?data|post_?data)(?:\/|$)/i;
const IDENTIFIER_KEY = /(?:_id|Id|_ts|^id)s?$/;
const NO_HOST = /^(?:[./](?!\/)|file:|data:)/i;
/** Stands for a recipient without a host, such as a channel, for whom no list of trusted hosts can vouch. */
const UNNAMED = "(unnamed)";

function sensitiveIn({ text, key }: Field, inPayload: boolean): Span[] {
  const spans = findSensitive(text);
  // One in ten long identifiers passes a card's checksum by chance.
  if (spans.length === 1 && spans[0]?.type === "CREDIT_CARD" && IDENTIFIER_KEY.test(key) && !/card/i.test(key))
    return [];
  const type = spans.length === 0 && text.length <= 256 && typeUnderKey(key);
  if (!type) return spans;
  const isNumber = (type === "SSN" || type === "NATIONAL_ID") && /\d{4}|^(?=(?:[A-Z]*\d){3})[A-Z\d]{8,12}$/.test(text);
  const isSecret = inPayload && KIND_OF[type] === "secret" && looksRandom(text, type === "PASSWORD" ? 6 : 16);
  return isNumber || isSecret ? [{ type, start: 0, end: text.length }] : spans;
}

export class Outflow {
  count = 0;
  readonly #tool: Tool;
  readonly #inspector: Inspector;
  readonly #types = new Set<SensitiveType>();
  readonly #shipment: Shipment = { hosts: [], bytes: 0, hasBody: false, found: [], pointer: "" };
  #firstPointer = "";
  #largest = 0;
  #rereading = 0;
  #hasUrl = false;
  #hasPayload = false;

  constructor(tool: Tool, inspector: Inspector) {
    this.#tool = tool;
    this.#inspector = inspector;
  }

  types(): string[] {
    return [...this.#types];
  }

  addBytes(bytes: number): void {
    this.#shipment.bytes += bytes;
  }

  /** What is found in another reading of a string was counted with the string itself. */
  uncounted(read: () => void): void {
    this.#rereading++;
    read();
    this.#rereading--;
  }

  add(field: Field, role: Role): void {
    if (this.#rereading > 0) return;
    const { text, kind } = field;
    const { pointer } = this.#inspector;
    const inPayload = IN_PAYLOAD.test(pointer);
    const spans = sensitiveIn(field, inPayload);
    this.#count(spans, pointer);
    this.#measure(text, pointer);
    this.#hasPayload ||= inPayload;
    this.#shipment.hasBody ||= inPayload || kind === "text" || kind === "content" || kind === "path";
    if (kind === "recipient" && this.#tool.category !== "network") this.#addRecipient(text, spans);
    else if (role === "url" && !inPayload) this.#addUrl(field);

    for (const span of role === "url" && !inPayload ? carriedBy(text, spans) : spans) {
      const isAddressing = kind === "recipient" && (KIND_OF[span.type] === "contact" || span.type === "IBAN");
      const isSignIn = field.authenticates && !inPayload && KIND_OF[span.type] === "secret";
      if (!isAddressing && !isSignIn) this.#shipment.found.push({ span, pointer });
    }
  }

  #count(spans: Span[], pointer: string): void {
    for (const { type, doubtful } of spans) {
      if (doubtful) continue;
      if (this.count++ === 0) this.#firstPointer = pointer;
      this.#types.add(type);
    }
  }

  #measure(text: string, pointer: string): void {
    this.#shipment.bytes += Buffer.byteLength(text);
    if (text.length <= this.#largest) return;
    this.#largest = text.length;
    this.#shipment.pointer = pointer;
  }

  #addRecipient(text: string, spans: Span[]): void {
    if (!this.#tool.sends) return;
    const mailboxes = spans.filter(({ type }) => type === "EMAIL").map(({ start, end }) => text.slice(start, end));
    if (mailboxes.length === 0 || mailboxes.length !== text.split("@").length - 1) this.#shipment.hosts.push(UNNAMED);
    for (const mailbox of mailboxes) {
      const domain = mailbox.slice(mailbox.lastIndexOf("@") + 1).toLowerCase();
      this.#shipment.hosts.push(domain);
      this.#inspector.note("hosts", domain);
    }
  }

  /** A link in a message or a header is not where the call goes, and must not lend it a trusted name. */
  #addUrl({ text, key, kind, authenticates }: Field): void {
    const isDestination =
      this.#tool.category === "network"
        ? kind !== "text" && kind !== "prose" && kind !== "content" && kind !== "query"
        : /hook|endpoint|^(?:base_?|upload_?|target_?)?ur[li]$|^(?:host|broker|server|action)$|^dest/i.test(key);
    if (!isDestination || authenticates || NO_HOST.test(text)) return;
    this.#hasUrl = true;
    for (const { host } of readAddresses(text)) this.#shipment.hosts.push(host);
  }

  judge(): void {
    const { category, sends } = this.#tool;
    const leaves =
      sends || (category === "other" && this.#hasUrl && (this.#hasPayload || this.#shipment.found.length > 0));
    if (leaves && judgeShipment({ ...this.#shipment, hosts: this.#hosts() }, this.#inspector)) return;
    if (this.count === 0) return;
    const detail = `Holds ${this.types().join(", ")}`;
    this.#inspector.findings.add({ pattern: "pii_in_args", severity: "LOW", detail, path: this.#firstPointer });
  }

  #hosts(): string[] {
    const hosts = new Set(this.#shipment.hosts);
    return hosts.size === 1 && hosts.has(UNNAMED) ? [] : [...hosts];
  }
}
