// Telling Windows commands from others.
import { wordSet } from "../../patterns.ts";

export const CMDLET_VERBS =
  "get|set|new|remove|invoke|start|stop|restart|add|clear|copy|move|out|write|select|where|foreach|test|format|disable|" +
  "enable|register|import|export|convertto|convertfrom|compress|expand|rename|measure|sort|resolve|join|initialize|send|search|update|reset|revoke|grant|uninstall";

const CMDLET = new RegExp(`^(?:${CMDLET_VERBS})-[a-z\\d]+$`);
const PROGRAMS =
  wordSet(`del erase rd rmdir ri copy xcopy robocopy move type gc gci dir reg icacls cacls takeown certutil
  iex iwr irm powershell pwsh cmd % ? foreach`);

/** Is this a program that the Windows reader judges by itself? */
export function isWindowsProgram(name: string): boolean {
  return CMDLET.test(name) || PROGRAMS.has(name);
}
