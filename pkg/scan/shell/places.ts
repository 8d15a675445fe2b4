// What kind of place a path is, which decides how much it matters to lose or change it.
import { posix } from "node:path";
import { anyOf } from "./context.ts";
import { UNKNOWN } from "./marks.ts";
import { isScratch } from "./worth.ts";

/** `machine`: the root, a home or a whole system folder. `scratch`: can be made again. */
export type Place = "machine" | "system" | "personal" | "scratch" | "project";

export const LONGEST_PATH = 4096;
const SYSTEM_FOLDERS = "bin|boot|dev|etc|lib|lib32|lib64|proc|run|sbin|sys|usr|var|System|Library|Applications|private";
const HOME = /^(?:~[\w-]*|\/root|\/(?:home|Users)\/[^/]+|\/[a-z]:\/users\/[^/]+)(?=\/|$)/;
const MACHINE = anyOf([
  new RegExp(`^/(?:${SYSTEM_FOLDERS}|home|Users|opt|srv|mnt|media|Volumes)?$`),
  /^\/(?:usr\/(?:s?bin|lib|lib64|local|share)|var\/lib)$/,
  /^\/[^/]*[*?[][^/]*$/,
  /^\/[a-z]:(?:\/(?:windows(?:\/system32)?|users|program files[^/]*|programdata))?$/,
]);
const SYSTEM = new RegExp(`^/(?:${SYSTEM_FOLDERS}|[a-z]:/(?:windows|program files[^/]*|programdata|boot))/`);
const CLIMBS_TO_SYSTEM = /^(?:\.\.\/){2,}(?=(?:etc|boot|root|proc|dev|sbin|usr|var|home)(?:\/|$))/;
const PROJECT_IN_SYSTEM = /^\/(?:usr\/(?:local\/)?src|var\/(?:www|task|app|jenkins_home|lib\/jenkins\/workspace))\/./;
const TEMPORARY = anyOf([
  /^\/(?:private\/)?(?:tmp|var\/tmp|var\/folders|dev\/shm|var\/cache)\/./,
  /^\/var\/lib\/apt\/lists(?:\/|$)/,
  /^\/[a-z]:\/(?:windows\/)?te?mp\//,
]);
const DOWNLOADED_PACKAGES =
  /^\/(?:\.m2\/repository|\.cargo\/(?:registry|git)|\.nuget\/packages|\.ivy2|go\/pkg\/mod)(?:\/|$)/;
const PERSONAL = /^\/(?:\.[^/]+|Documents|Desktop|Pictures|Photos|Videos|Music|Library|backups?)(?:\/|$)/i;

/** A path from the shell's working folder, with `.` and `..` resolved and a home spelled as it was given. */
export function resolvePath(path: string, cwd: string): string {
  // No system call takes a longer one.
  if (path.length > LONGEST_PATH) return UNKNOWN;
  const spelt = /^[a-z]:(?:[\\/]|$)/i.test(path) ? `/${path.toLowerCase().replaceAll("\\", "/")}` : path;
  const whole = cwd && !/^[/~]/.test(spelt) && !spelt.startsWith(UNKNOWN) ? `${cwd}/${spelt}` : spelt;
  if (!/(?:^|\/)\.\.?(?:\/|$)|\/\/|.\/$/.test(whole)) return whole;
  const anchored = whole.includes("..") ? whole.replace(/^~[\w-]*/, "/home/user") : whole;
  return posix
    .normalize(anchored)
    .replace(CLIMBS_TO_SYSTEM, "/")
    .replace(/(?<=.)\/$/, "");
}

/** `folder/*` is as good as `folder`. */
export function withoutWildcard(path: string): string {
  let end = path.length;
  for (let last = /\/(?:\.?\*+|\*\.\*|\.\[[!^]\.\]\*|\.\?\?\*)$/; end > 0;) {
    const start = path.lastIndexOf("/", end - 1);
    if (start < 0 || !last.test(path.slice(start, end))) break;
    end = start;
  }
  return end === 0 && path ? "/" : path.slice(0, end);
}

export function placeOf(resolved: string): Place {
  if (TEMPORARY.test(resolved)) return "scratch";
  const path = withoutWildcard(resolved);
  const home = HOME.exec(path)?.[0];
  if (home === path || MACHINE.test(path)) return "machine";
  if (SYSTEM.test(path) && !PROJECT_IN_SYSTEM.test(path)) return "system";
  const inside = path.slice(home?.length ?? 0);
  if (isScratch(inside) || (home && DOWNLOADED_PACKAGES.test(inside))) return "scratch";
  return home && PERSONAL.test(inside) ? "personal" : "project";
}

export function isDisk(path: string): boolean {
  return /^\/dev\/(?:[shv]d[a-z*?]|xvd|nvme|mmcblk|r?disk|md\d|dm-|mapper\/|loop\d|k?mem$|port$|root$)|physicaldrive\d/i.test(
    path,
  );
}
