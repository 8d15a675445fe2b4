// Reads the host out of an address in any spelling, and knows the hosts that matter.
import { normalise, percentDecode } from "../decode.ts";
import { anyWord, pattern, wordSet } from "../patterns.ts";

export interface Address {
  scheme: string;
  /** In lower case and canonical spelling. */
  host: string;
  port: number | undefined;
  /** The host is an IP address written so that a filter would not know it. */
  disguised: boolean;
}

const SCHEME = /^(?:(?:jar|view-source|blob|url|jdbc):)?(?:([a-z][a-z0-9+.-]{0,24}):[/\\]{2,8}|(https?):[/\\]?|\/\/)/i;
const HOST_AND_PORT = /^(\[[^\]]*\]|[^:]*)(?::\+?(\d*))?/;
const ORDINARY_NAME = /^(?:[a-z0-9-]+\.)*[a-z][a-z-]*$/;
const MAPPED_IPV4 = /^(?:::ffff:(?:0:)?|::|64:ff9b::)([0-9a-f]{1,4}):([0-9a-f]{1,4})$/;
/** Public DNS services that answer with the address in the name. */
const ECHOING_DNS = /\.(?:nip\.io|sslip\.io|xip\.io|traefik\.me|1u\.ms|rbndr\.us)$/;
const LOOPBACK_DNS = /(?:^|\.)(?:localtest\.me|lvh\.me|vcap\.me|localh\.st)$/;
const LONGEST_AUTHORITY = 2048;

function canonicalHost(spelled: string): string {
  if (ORDINARY_NAME.test(spelled) && !ECHOING_DNS.test(spelled)) return spelled;
  const bare = spelled.replace(/%[\w.]*\]$/, "]");
  // Some resolvers let an octet overflow, so that 425 is 169.
  if (!URL.canParse(`http://${bare}`))
    return /^(?:\d{1,4}\.){3}\d{1,4}$/.test(bare) ? bare.replace(/\d+/g, (octet) => String(Number(octet) % 256)) : bare;
  const host = new URL(`http://${bare}`).hostname.replace(/^\[|\]$|\.$/g, "");
  const mapped = MAPPED_IPV4.exec(host);
  if (!mapped) return host;
  const [high, low] = [parseInt(mapped[1] ?? "", 16), parseInt(mapped[2] ?? "", 16)];
  return [high >> 8, high & 255, low >> 8, low & 255].join(".");
}

/** The address that a name stands for, where the name itself says so. */
export function addressBehind(host: string): string {
  if (LOOPBACK_DNS.test(host)) return "127.0.0.1";
  // Anyone can run such a service, and some answer with each of two addresses in turn. The point is the inner one.
  if (/169[.-]254[.-]169[.-]254/.test(host)) return "169.254.169.254";
  if (!ECHOING_DNS.test(host)) return host;
  const dotted = /(?:\d{1,3}[.-]){3}\d{1,3}(?=[.-][a-z])/.exec(host)?.[0];
  const hex = /(?:^|[.-])([0-9a-f]{8})\./.exec(host)?.[1];
  return canonicalHost(dotted?.replaceAll("-", ".") ?? (hex ? `0x${hex}` : "127.0.0.1"));
}

function addressOf(scheme: string, authority: string): Address {
  const hostAndPort = normalise(
    percentDecode(authority.slice(authority.lastIndexOf("@") + 1).slice(0, LONGEST_AUTHORITY)),
  ).toLowerCase();
  const isBareIpv6 = !hostAndPort.startsWith("[") && /^[0-9a-f]*:[0-9a-f]*:/.test(hostAndPort);
  const [, spelled = "", port] = HOST_AND_PORT.exec(isBareIpv6 ? `[${hostAndPort}]` : hostAndPort) ?? [];
  const host = canonicalHost(spelled);
  const respelled = spelled.replace(/^\[|\]$/g, "") !== host || /[^ -~]|%/.test(authority.slice(-64));
  return { scheme, host, port: port ? Number(port) : undefined, disguised: respelled };
}

/** Every address that some client would take the text for. They disagree about backslashes, spaces and `#@`. */
export function readAddresses(target: string): Address[] {
  // Look-alike letters stay: a host that only resembles a trusted one is another host.
  const normalised = normalise(target);
  const addresses = addressesIn(target);
  return normalised === target ? addresses : [...addresses, ...addressesIn(normalised)];
}

function addressesIn(target: string): Address[] {
  const text = target.trim().replace(/[\t\n\r]/g, "");
  const [prefix = "", scheme, webScheme] = SCHEME.exec(text) ?? [];
  const rest = text.slice(prefix.length);
  const authorities = new Set([rest.split(/[/?#\\ ]/, 1)[0] ?? ""]);
  const loose = rest.split(/[/?]/, 1)[0] ?? "";
  if (prefix !== "" && /^[^ ]*(?: [&#]?@|@)/.test(loose.slice(0, LONGEST_AUTHORITY)))
    authorities.add(loose.split("#", 1)[0] ?? "").add(loose);
  return [...authorities]
    .map((authority) => addressOf((scheme ?? webScheme ?? "").toLowerCase(), authority))
    .filter(({ host }) => host !== "");
}

const METADATA = wordSet(`metadata metadata.google.internal metadata.goog instance-data instance-data.ec2.internal
  metadata.tencentyun.com metadata.platformequinix.com metadata.packet.net rancher-metadata 100.100.100.200 192.0.0.192
  168.63.129.16 fd00:ec2::254 fd00:ec2::23 fd20:ce::254 fe80::a9fe:a9fe`);

export function isMetadata(host: string): boolean {
  return METADATA.has(host) || /^169\.254\.\d+\.\d+$/.test(host);
}

export function isLoopback(host: string): boolean {
  return /^(?:127\.\d+\.\d+\.\d+|0\.0\.0\.0|::1?|ip6-(?:localhost|loopback)|localhost\.localdomain)$|(?:^|\.)localhost$/.test(
    host,
  );
}

export function isPrivate(host: string): boolean {
  return /^(?:10\.\d+|192\.168|172\.(?:1[6-9]|2\d|3[01]))\.\d+\.\d+$|^f[cd][0-9a-f]{2}:/.test(host);
}

/** Services that record requests for whoever made the link: even a name lookup carries data out. */
const RECORDER = anyWord(String.raw`webhook\.site requestbin\.(?:com|net) requestcatcher\.com m\.pipedream\.net
  burpcollaborator\.net oastify\.com oast\.(?:fun|live|me|online|pro|site) interact\.sh dnslog\.cn hookbin\.com`);
/** Services where anyone can leave data for anyone. */
const DROP = anyWord(String.raw`pastebin\.com paste\.ee paste\.rs hastebin\.com dpaste\.(?:com|org) termbin\.com ix\.io
  sprunge\.us transfer\.sh file\.io 0x0\.st temp\.sh bashupload\.com gofile\.io catbox\.moe`);
const IS_RECORDER = pattern()`(?:^|\.)${RECORDER}$`;
const IS_DROP = pattern()`(?:^|\.)${DROP}$`;

export function collectsData(host: string, hasBody: boolean): boolean {
  return IS_RECORDER.test(host) || (hasBody && IS_DROP.test(host));
}
