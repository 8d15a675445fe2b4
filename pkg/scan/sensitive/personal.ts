// Finds personal data: addresses, phone numbers, identity numbers and account numbers.
import { anyOf, eachMatch, pattern } from "../patterns.ts";
import { findIdentityNumbers } from "./identity.ts";
import { spanOf, type SensitiveType, type Span } from "./span.ts";

const { raw } = String;

// The search starts at the @ and looks back, so that text without one costs nothing.
const EMAIL = /@(?<=([\p{L}\d._%+-]{1,64})@)(?:[\p{L}\d-]{1,63}\.){1,6}\p{L}{2,24}(?![\p{L}\d])/gu;
const NOT_A_MAILBOX = /^@\dx\.|\.(?:png|jpe?g|svg|webp|js|ts|css)$/;

const OCTET = raw`(?:25[0-5]|2[0-4]\d|1?\d?\d)`;
const HEXTET = "[0-9a-fA-F]{1,4}";
/** American Express and Diners Club. A phone's IMEI has 15 digits and the same checksum. */
const SHORT_CARD = /^3(?:[47]\d{13}|[068]\d{12})$/;
const CARD_ISSUER = /^(?:4|5[0-8]|2[2-7]|3[04-8]|6[0245])/;

interface NumberFormat {
  type: SensitiveType;
  shape: RegExp;
  valid?: (text: string) => boolean;
}

/** Not part of a longer word, number or identifier. */
function standalone(shape: string): RegExp {
  return pattern("g")`(?<![\w.]|[\da-f]-)${shape}(?!\w|[.-]\d|-[A-Z]\b)`;
}

const NUMBER_FORMATS: NumberFormat[] = [
  {
    type: "IBAN",
    shape: /\b[A-Z]{2}\d\d(?:[A-Z\d]{11,30}|(?: [A-Z\d]{4}){2,7}(?: [A-Z\d]{1,3})?)\b/g,
    valid: passesMod97,
  },
  {
    type: "CREDIT_CARD",
    shape: standalone(anyOf(/[2-6]\d{13,15}/, /[2-6]\d{3}(?:[ .-]\d{4}){3}/, /3\d{3}[ -]\d{6}[ -]\d{4,5}/, /62\d{17}/)),
    valid: isCardNumber,
  },
  { type: "SSN", shape: standalone(raw`(?!000|666)\d{3}-(?!00)\d\d-(?!0000)\d{4}`) },
  {
    type: "PHONE",
    shape: standalone(anyOf(/\+[1-9](?:[ .()-]{0,2}\d){7,14}/, /(?:1[ -])?(?:\(\d{3}\) ?|\d{3}[ .-])\d{3}[ .-]\d{4}/)),
  },
  { type: "IP_ADDRESS", shape: standalone(raw`${OCTET}(?:\.${OCTET}){3}`) },
];
const ENOUGH_DIGITS = /\d(?:[ .()-]{0,2}\d){6}|\d\.\d{1,3}\.\d{1,3}\.\d/;

const IPV6 = pattern("g")`(?<![\w:])[23f][0-9a-f]{3}(?::{1,2}${HEXTET}){2,7}(?![\w:])`;
const ARN = /\barn:aws[\w-]{0,12}:[\w-]{1,40}:[\w-]{0,30}:\d{0,12}:[\w/:.*+=@-]{1,512}/g;

export function findPersonalData(text: string, spans: Span[]): void {
  if (text.includes("@")) findEmails(text, spans);
  if (text.includes(":")) {
    eachMatch(ARN, text, (match) => spans.push(spanOf("AWS_ARN", match)));
    eachMatch(IPV6, text, (match) => spans.push(spanOf("IP_ADDRESS", match)));
  }
  findIdentityNumbers(text, spans);
  if (!ENOUGH_DIGITS.test(text)) return;
  for (const { type, shape, valid } of NUMBER_FORMATS) {
    eachMatch(shape, text, (match) => {
      if (!valid || valid(match[0])) spans.push(spanOf(type, match));
    });
  }
}

function findEmails(text: string, spans: Span[]): void {
  eachMatch(EMAIL, text, ({ 0: domain, 1: mailbox = "", index }) => {
    if (mailbox === "git" || NOT_A_MAILBOX.test(domain)) return;
    spans.push({ type: "EMAIL", start: index - mailbox.length, end: index + domain.length });
  });
}

function isCardNumber(text: string): boolean {
  const digits = text.replace(/\D/g, "");
  if (!CARD_ISSUER.test(digits) || (digits.length < 16 && !SHORT_CARD.test(digits))) return false;
  let sum = 0;
  for (let place = 0; place < digits.length; place++) {
    const digit = digits.charCodeAt(digits.length - 1 - place) - 48;
    sum += place % 2 === 0 ? digit : digit * 2 - (digit > 4 ? 9 : 0);
  }
  return sum % 10 === 0;
}

function passesMod97(text: string): boolean {
  const iban = text.replaceAll(" ", "");
  let remainder = 0;
  for (const char of iban.slice(4) + iban.slice(0, 4)) {
    const value = parseInt(char, 36);
    remainder = (remainder * (value > 9 ? 100 : 10) + value) % 97;
  }
  return iban.length >= 15 && remainder === 1;
}
