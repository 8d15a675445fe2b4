// What it means to run or to send text, given where it came from.
import type { Inspection } from "../inspection.ts";
import { isLoopback, readAddresses } from "../network/hosts.ts";
import { hold, injection } from "./context.ts";
import { CONTENTS, DECODED, DOWNLOADED, ENVIRONMENT, isKnown, SECRET, spelled } from "./marks.ts";

/** Whether every client would take the target for this machine. */
export function staysHere(target: string): boolean {
  const addresses = readAddresses(addressOf(target));
  return addresses.length > 0 && addresses.every(({ host }) => isLoopback(host));
}

/** Judges where text that `runner` would run came from, and gives what can be read of it. */
export function aboutToRun(text: string, runner: string, inspection: Inspection): string {
  // Inside a longer script, a downloaded or decoded value is data, such as a version number.
  const origin = /^[\s\uFDD0-\uFDD5]*/.exec(text)?.[0] ?? "";
  if (origin.includes(DOWNLOADED)) injection(inspection, `${runner} runs code straight from the network`);
  else if (origin.includes(DECODED)) injection(inspection, `${runner} runs code that was hidden by an encoding`);
  return text.replaceAll(DECODED, "");
}

/** Judges contact with an address. `sent` is what goes there, apart from the headers that sign in. */
export function send(target: string, sent: string, sender: string, inspection: Inspection): void {
  const address = addressOf(target);
  inspection.address(address, sent ? spelled(sent, "") : undefined);
  if (staysHere(target)) return;

  const all = target + sent;
  if (all.includes(ENVIRONMENT)) {
    inspection.report(
      "data_exfiltration",
      "CRITICAL",
      `${sender} sends the environment, with its secrets, to another host`,
    );
  } else if (leaksSecret(target, sent)) {
    hold(inspection, `${sender} sends a secret from the environment to another host`);
  } else if (all.includes(CONTENTS)) {
    inspection.upload(address, `${sender} sends local files to another host`);
  }
}

/** A host that is even partly computed could be any host, so it gets a name that no policy trusts. */
function addressOf(target: string): string {
  if (isKnown(target)) return target;
  const [whole = "", scheme = "", authority = ""] = /^(\w+:\/\/)?([^/?#]*)/.exec(target) ?? [];
  const host = authority.replace(/^.*@/s, "").replace(/:\D+$/, "");
  return scheme + (isKnown(host) ? host : "computed.invalid") + spelled(target.slice(whole.length), "x");
}

/** Services take their own key in a named field. A secret anywhere else is being handed over. */
function leaksSecret(target: string, sent: string): boolean {
  const signingIn =
    /(?:api_?key|access_token|private_token|client_secret|password|appid|\/bot|\/\/[\w-]*:?)["':= ]{0,4}\uFDD4/gi;
  return `${target} ${sent}`.replace(signingIn, "").includes(SECRET);
}
