// Judges a URL that a tool is given: where it leads, and what its path and query carry to the server there.
import { percentDecode } from "../decode.ts";
import type { Inspector } from "../inspector.ts";
import { judgePath } from "../path/index.ts";
import { secretAt } from "../path/places.ts";
import { resolvePath } from "../path/resolve.ts";
import { judgePlain, judgeProse } from "../plain.ts";
import { looksLikeUrl, type Field } from "../roles.ts";
import { judgeAddress } from "./address.ts";

const PARTS = /^(?:[^/?#]*\/\/[^/?#]*)?([^?#]*)(?:\?([^#]*))?/;
const SEARCH_PARAMETER = /^(?:q|query|search\w*|text|title|body|wd)$/i;
/** Elsewhere, `name;id` may be a list of columns. */
const COMMAND_AFTER_HOST = /^[\w.-]{1,253}[;|&]{1,2}(?:id|env|dir|ps|pwd|set|hostname)$/;
const SYSTEM_FILE = /^(?:[a-z]:)?\/(?:etc|proc|root|home|var|run|windows)\//i;
const LOCAL_PATH = /^(?:~|\/(?:etc|proc|root|home|Users|var|run))\//;
/** Files that a web server gives away by mistake. */
const EXPOSED = /^\/(?:\.env|\.git|\.aws|\.ssh|etc\/)/;

export function judgeUrl({ text, kind, tool, holder }: Field, inspector: Inspector): void {
  if (/^\s*file:/i.test(text)) return void judgePath(text, tool.access, inspector);
  if (text.startsWith("data:")) return;
  if (/^\s*javascript:(?!void)/i.test(text))
    inspector.report("shell_injection", "HIGH", "The address is a script for a browser to run");
  // A loader that takes a "uri" takes a local path as well.
  if (tool.category !== "network" && LOCAL_PATH.test(text)) inspector.file(text, "read");
  if (!/^[./](?!\/)/.test(text)) judgeAddress(kind === "host" ? withPort(text, holder.port) : text, inspector);
  const [, path = "", query] = PARTS.exec(text) ?? [];
  if (kind === "host" && COMMAND_AFTER_HOST.test(text)) {
    inspector.report("shell_injection", "CRITICAL", "A host name is followed by a command");
  } else if (kind === "host" && !looksLikeUrl(text)) judgePlain(text, inspector);
  else if (/[\s`]|\$[({]|[;|]/.test(text))
    judgePlain(query === undefined ? text : text.slice(0, text.indexOf("?")), inspector);
  else if (/'|%27/.test(path)) judgePlain(path, inspector);
  judgeUrlPath(path, inspector);
  if (query === undefined) return;
  if (/\s/.test(query)) judgePlain(query, inspector);
  for (const parameter of query.split("&")) {
    if (!inspector.spend(50)) return;
    judgeParameter(parameter, inspector);
  }
}

function withPort(host: string, port: unknown): string {
  return (typeof port === "number" || typeof port === "string") && /^[\w.-]+$/.test(host) ? `${host}:${port}` : host;
}

function judgeUrlPath(text: string, inspector: Inspector): void {
  const { path, escape } = resolvePath(text.replace(/^\//, ""));
  if (escape) inspector.report("path_traversal", "CRITICAL", `The URL's path ${escape}`);
  const secret = EXPOSED.test(`/${path}`) ? secretAt(path.slice(0, 1024).toLowerCase()) : undefined;
  if (secret) inspector.report("sensitive_file", "CRITICAL", `Asks a server for ${secret}`);
}

function judgeParameter(parameter: string, inspector: Inspector): void {
  const split = parameter.indexOf("=");
  const spelled = parameter.slice(split + 1);
  if (/^[\w,-]*$/.test(spelled)) return;
  const value = percentDecode(spelled.replaceAll("+", " "));
  if (looksLikeUrl(value)) return void judgeAddress(value, inspector, false);
  if (SEARCH_PARAMETER.test(parameter.slice(0, Math.max(split, 0))) && value.includes(" "))
    return judgeProse(value, inspector);
  judgePlain(value, inspector);
  const { path, escape } = resolvePath(spelled);
  if (escape && !value.includes(" "))
    inspector.report("path_traversal", "CRITICAL", `A path in the URL's query ${escape}`);
  else if (SYSTEM_FILE.test(path)) inspector.file(path, "read");
}
