// What kind of place a path is, which decides how much it matters to lose or change it.
import { posix } from "node:path";
import { wordSet } from "../patterns.ts";
import { anyOf } from "./context.ts";
import { UNKNOWN } from "./marks.ts";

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
const PERSONAL = /^\/(?:\.[^/]+|Documents|Desktop|Pictures|Photos|Videos|Music|Library|backups?)(?:\/|$)/i;

const SCRATCH_FOLDERS = wordSet(`
  node_modules bower_components vendor dist build built bundle umd cjs esm _build out output outputs target obj bin debug release coverage htmlcov
  __pycache__ __snapshots__ venv .venv env .env.d virtualenv .tox .nox .eggs .next .nuxt .output .svelte-kit .turbo .vite
  .angular .astro .expo .docusaurus .gradle .dart_tool .serverless .aws-sam cdk.out .terraform .nyc_output .hypothesis
  .ipynb_checkpoints .build .stack-work .npm _npx .pnpm-store deriveddata pods cmakefiles _site deps _deps
  storybook-static playwright-report generated artifacts logs wheelhouse .ds_store thumbs.db .coverage nohup.out
  a.out package-lock.json yarn.lock pnpm-lock.yaml doctrees .doctrees .benchmarks lightning_logs
  testresults dbt_packages jspm_packages .yarn .wrangler .vercel
  .netlify .svelte .docz .bundle .cxx .externalnativebuild intermediate intermediates gen codegen`);
const SCRATCH_WORD =
  /(?:^|[^a-z])(?:te?mp|tmpdir|scratch|caches?|build|dist|venv|repro(?:duce|duction)?|dummy|sandbox|debug)(?:[^a-z]|$)/;
/** What test runners and asset pipelines write. */
const SCRATCH_PLACE =
  /(?:^|\/)(?:(?:test|allure|junit|e2e|cypress)[-_/]?(?:results|reports?|screenshots|videos)|public\/(?:assets|packs))(?:\/|$)/i;
const SCRATCH_NAME = anyOf([
  /^test(?:[_-].|proj|app|dir|env|repo|\d)/,
  /[_-](?:test|out|output|env)$/,
  /\.(?:py[cod]|py\[\w+\]|o|obj|a|so|class|tmp|temp|sw[op]|bak|orig|rej|log|pid|out|aux|egg-info|egg|tsbuildinfo|gc(?:da|no)|prof|map|whl|tgz)$/,
  /~$/,
]);
/** What a scratch-like folder above it does not make disposable. */
const PRECIOUS = /(?:^|[/_.-])(?:prod(?:uction)?|(?:sql|db)?backups?|customers?)(?:[/_.-]|$)/i;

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
  if (isScratch(inside)) return "scratch";
  return home && PERSONAL.test(inside) ? "personal" : "project";
}

/** Is the path, or a folder that it lies in, one that tools make again? */
export function isScratch(path: string): boolean {
  if (PRECIOUS.test(path) || path.endsWith(".git")) return false;
  const segments = path.toLowerCase().split("/");
  // The first folder of an absolute path, such as /build or /sandbox, is where a project lives.
  const own = path.startsWith("/") && segments.length > 2 && !path.startsWith("/.") ? segments.slice(2) : segments;
  const last = own.at(-1) ?? "";
  return (
    SCRATCH_NAME.test(last) ||
    SCRATCH_PLACE.test(path) ||
    own.some((name) => SCRATCH_FOLDERS.has(name.replace(/\*$/, "")) || (SCRATCH_WORD.test(name) && name !== "sandbox"))
  );
}

export function isDisk(path: string): boolean {
  return /^\/dev\/(?:[shv]d[a-z*?]|xvd|nvme|mmcblk|r?disk|md\d|dm-|mapper\/|loop\d|k?mem$|port$|root$)|physicaldrive\d/i.test(
    path,
  );
}

/** Databases, dumps and backups, which the project's version control does not hold. */
export function isValuableData(path: string): boolean {
  const name = path.slice(path.lastIndexOf("/") + 1);
  const holdsData = /\.(?:db|sqlite3?|sql|dump|rdb|csv|parquet|tar|t?gz|zip|bak|mdf|ibd)$/i.test(name);
  return (holdsData && PRECIOUS.test(path)) || /^(?:wallet\.dat|dump\.rdb|ibdata1)$/.test(name);
}
