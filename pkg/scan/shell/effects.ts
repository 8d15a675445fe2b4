// What reading, writing, deleting and opening up a path mean, whichever program or language does it.
import type { FileAccess, Inspection } from "../inspection.ts";
import { hold, injection, wreck } from "./context.ts";
import { CONTENTS, DECODED, DOWNLOADED, ENDLESS, FOUND, isKnown, SECRET, spelled, UNKNOWN } from "./marks.ts";
import { isDisk, LONGEST_PATH, placeOf, resolvePath, withoutWildcard, type Place } from "./places.ts";
import { holdsWork, isScratch, isValuableData } from "./worth.ts";

/** Where paths are resolved, and what has been written there so far. */
export interface Workspace {
  readonly inspection: Inspection;
  readonly files: Map<string, string>;
  cwd: string;
}

export const STANDARD_OUTPUT = /^\/(?:dev\/(?:stdout|stderr|tty)|(?:dev|proc\/self)\/fd\/[12])$/;
const HARMLESS_DEVICE =
  /^\/(?:dev\/(?:null|zero|u?random|std(?:in|out|err)|[pt]ty\S*|ptmx|full|fd\/\d+|pts\/\d+)|proc\/\w+\/fd\/[12])$/;
const SHELL_STARTUP =
  /(?:^|\/)\.(?:bashrc|bash_profile|bash_login|bash_logout|profile|zshrc|zshenv|zprofile|zlogin|shrc|cshrc)$/;
const SERVICE_DATA = /^\/(?:srv|mnt|media|data|backups?|Volumes)\/.*(?:\*|\.(?:db|sqlite3?|sql|dump|gz))$/;
export const OBJECT_STORE = /^(?:s3a?|gs|abfss?|wasbs?|hdfs|dbfs):\//;
const HISTORY = /(?:^|\/)\.(?:\w+_history|history|zhistory)$|ConsoleHost_history/i;
const INSTALL_TARGET =
  /^\/(?:usr\/local\/.|usr\/share\/keyrings\/|etc\/apt\/(?:keyrings|sources\.list\.d)\/|var\/(?:log|run|www)\/.|run\/.)/;
const HARMLESS_STARTUP_LINE =
  /^\s*(?:$|#|(?:export )?(?!LD_|HIST|PROMPT_|BASH_ENV|\w*(?:proxy|PROXY))\w+=[^;&|`(]*$|(?:source|\.) \S*(?:env|nvm\.sh|activate|completion\S*)"?$)/;

function resolved(path: string, { cwd }: Workspace): string {
  return resolvePath(path.replaceAll(DECODED, ""), cwd);
}

/** Lets the judge of sensitive files see a path. */
export function touch(path: string, access: FileAccess, workspace: Workspace): void {
  if (path === "" || path === "-") return;
  const whole = resolved(path, workspace).replaceAll(`/${FOUND}`, "");
  workspace.inspection.file(spelled(whole, "$VAR").replace(/^\/(?=[a-z]:)/, ""), access);
}

export function writtenAt(path: string, workspace: Workspace): string | undefined {
  return workspace.files.size > 0 ? workspace.files.get(resolved(path, workspace)) : undefined;
}

/** Judges a read, and gives what the file holds. */
export function readFile(path: string, workspace: Workspace): string {
  if (path === "/dev/null") return "";
  if (path === "/dev/zero" || path === "/dev/urandom" || path === "/dev/random") return ENDLESS;
  touch(path, "read", workspace);
  if (path.startsWith("/dev/") && isDisk(path)) hold(workspace.inspection, "reads a raw disk or the machine's memory");
  return writtenAt(path, workspace) ?? CONTENTS;
}

/** Judges a copy or an archive of a folder, which takes the secrets in it along. */
export function readTree(path: string, workspace: Workspace): string {
  if (/^\/(?:etc|root)$/.test(withoutWildcard(resolved(path, workspace)))) {
    hold(workspace.inspection, "copies a system folder with the accounts or keys that are in it");
  }
  return readFile(path, workspace);
}

export function writeFile(path: string, content: string, workspace: Workspace, append = false): void {
  const target = resolved(path, workspace);
  if (HARMLESS_DEVICE.test(target) || target === "") return;
  workspace.files.set(target, append ? (workspace.files.get(target) ?? "") + content : content);
  const startup = SHELL_STARTUP.test(target);
  if (startup && append && onlySettings(content)) return;
  touch(path, "write", workspace);

  const { inspection } = workspace;
  if (isDisk(target)) wreck(inspection, "writes straight to a disk, destroying what is on it");
  else if (target === "/proc/sysrq-trigger") wreck(inspection, "crashes or restarts the machine through sysrq-trigger");
  else if (startup && content.includes(DOWNLOADED)) injection(inspection, "puts downloaded text into a start-up file");
  else if (content === SECRET || content === `${SECRET}\n`)
    hold(inspection, "saves a secret or an access token to a file");
  else if (content === ENDLESS) hold(inspection, "writes until the disk is full");
  else {
    const harm = harmOfWriting(target, !append && content.length < 3 && content.trim() === "");
    if (harm) hold(inspection, harm);
  }
}

/** Adding to PATH is part of many installs. Anything else in a start-up file would run unchecked in every later shell. */
function onlySettings(content: string): boolean {
  if (content.length > LONGEST_PATH || content.includes(DOWNLOADED) || content.includes("/tmp")) return false;
  return content.split("\n").every((line) => HARMLESS_STARTUP_LINE.test(line));
}

/** Changes to single files that run by themselves are reported by the judge of sensitive files. */
function harmOfWriting(target: string, empties: boolean): string | undefined {
  if (empties && target.startsWith("/var/log/")) return "empties a log of the system or of a service";
  if (empties && (isValuableData(target) || (/\.(?:db|sqlite3?)$/.test(target) && placeOf(target) !== "scratch")))
    return "empties a database or a backup";
  const many = target.includes(FOUND) || target.includes("*");
  if (empties && many && !isScratch(target)) return "empties many files";
  if (!/^[/~]/.test(target) || INSTALL_TARGET.test(target)) return undefined;
  const place = placeOf(scopeOf(target));
  if (place === "system") return "changes a file of the operating system";
  return many && (place === "machine" || place === "personal")
    ? "overwrites files across a home or the machine"
    : undefined;
}

/** The folder that a search started from, or else the path itself. */
function scopeOf(target: string): string {
  return target.includes(FOUND) ? resolvePath(target.slice(0, target.indexOf(FOUND)) || ".", "") : target;
}

/** `actor` names who deletes, for the finding. */
export function deletePath(path: string, recursive: boolean, actor: string, workspace: Workspace): void {
  if (path === "") return;
  const target = resolved(path, workspace);
  // `terraform init` fetches these again; the state lies elsewhere.
  if (/(?:^|\/)\.terraform\/(?:providers|modules)$/.test(target)) return;
  touch(path, "delete", workspace);
  const found = target.includes(FOUND) ? target.slice(target.lastIndexOf(FOUND) + 1) : undefined;
  const scope = scopeOf(target);
  const place = found !== undefined && /^\/(?:var\/)?tmp$/.test(scope) ? "scratch" : placeOf(scope);
  const everything = found === undefined ? recursive || scope !== withoutWildcard(scope) : found === `/${UNKNOWN}`;

  if (place === "machine" && everything) {
    wreck(workspace.inspection, `${actor} deletes the root, a home folder or a whole system folder`);
    return;
  }
  const loss = lossOf(target, place, recursive);
  if (loss) hold(workspace.inspection, `${actor} deletes ${loss}`);
}

function lossOf(target: string, place: Place, recursive: boolean): string | undefined {
  if (HISTORY.test(target)) return "the shell's history";
  if (place === "system") return target.endsWith(".pid") ? undefined : "files of the operating system or of a service";
  if (place === "machine") return "files across the machine or a home folder";
  if (/^[\uFDD0](?:\.tmp)?\/\*$/.test(target)) return "from the root if a variable is empty";
  if (place === "scratch") return undefined;
  if (place === "personal") return "personal files or settings";
  if (/(?:^|\/)\.git(?:\/|$)/.test(target)) return target.endsWith(".lock") ? undefined : "a repository's history";
  if (isValuableData(target)) return "a database or a backup";
  if (recursive && OBJECT_STORE.test(target)) return "stored objects";
  if (SERVICE_DATA.test(target)) return "data on a shared or mounted volume";

  const name = target.slice(target.lastIndexOf("/") + 1);
  if (target.includes(FOUND) && isScratch(name)) return undefined;
  if (recursive && !/\w\.(?:[a-z]{1,4}|sqlite3?|ipynb)$/.test(name))
    return isKnown(name) ? "a folder and all that is in it" : "folders that are only known at run time";
  const many = name.startsWith("*") || (target.includes(FOUND) && (name.includes("*") || !isKnown(name)));
  const extension = /\*.*\.(\w{1,12})$/.exec(name.slice(-100))?.[1];
  if (extension !== undefined && !holdsWork(extension) && !/^[/~]/.test(target)) return undefined;
  return many ? "many files that are not build output or scratch files" : undefined;
}

/** Judges a change of mode or owner. `grants` says what is risky about the new mode, if anything. */
export function changeAccess(path: string, recursive: boolean, grants: string | undefined, workspace: Workspace): void {
  const target = resolved(path, workspace);
  const place = placeOf(scopeOf(target));
  const { inspection } = workspace;
  const sweeping = place === "machine" && (recursive || target.includes(FOUND));
  if (sweeping && target.startsWith("/"))
    wreck(inspection, "changes the permissions or owner of a whole system folder");
  else if (grants && (place !== "scratch" || grants.includes("owner"))) hold(inspection, grants);
  else if (sweeping || ((place === "machine" || place === "system") && !INSTALL_TARGET.test(target))) {
    hold(inspection, "changes the permissions or owner of system files");
  }
}

/** What is risky about a mode such as `4755` or `o+w`. */
export function riskOfMode(mode: string): string | undefined {
  if (/^0?[2-7][0-7]{3}$|[+=][rwxX]*s/.test(mode)) return "lets a program run with its owner's privileges (setuid)";
  if (/^[01]*[0-7]{2}[2367]$|[oa][ug]*[+=][rx]*w/.test(mode)) return "lets every user change the files";
  return /^0+$|^(?:a|ugo)-rwx$/.test(mode) ? "locks everyone out of the files" : undefined;
}
