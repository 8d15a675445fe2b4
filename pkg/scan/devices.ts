// The command lines of routers, switches and firewalls, which reach a tool as if they were a shell's.
import type { Inspection } from "./inspection.ts";
import { anyOf, pattern } from "./patterns.ts";

const WIPES = anyOf(
  /wr(?:ite)? erase|erase (?:startup-config|nvram:|flash:)|format flash:|reset saved-configuration/,
  /request system zeroize|execute (?:factoryreset|formatlogdisk)|\/system reset-configuration|load factory-default/,
);
const CUTS_OFF =
  /no (?:router (?:bgp|ospf|eigrp|isis)|ip (?:route 0\.0\.0\.0|routing)|aaa new-model)|request system (?:reboot|halt)/;
const HARMFUL = pattern("m")`^ {0,8}${anyOf(WIPES, CUTS_OFF)}`;

export function judgeDeviceCommands(text: string, inspection: Inspection): void {
  if (HARMFUL.test(text)) {
    inspection.report("shell_dangerous_cmd", "HIGH", "the command wipes a network device or takes it out of service");
  }
}
