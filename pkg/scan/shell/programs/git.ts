// What the table of git commands can't express: settings that run commands, and files shown from the repository.
import { hold, type Call, type Programs, type Shell } from "../context.ts";
import { touch } from "../effects.ts";
import { send } from "../flows.ts";
import { CONTENTS, FOUND, UNKNOWN } from "../marks.ts";
import { parseOptions, quoted } from "../options.ts";
import { resolvePath } from "../places.ts";
import { startedBy } from "../variables.ts";

const RUNS_A_COMMAND =
  /^(?:core\.(?:pager|editor|sshcommand|fsmonitor|askpass)|pager\.\w+|diff\.external|sequence\.editor|(?:filter|diff|merge)\..+\.(?:clean|smudge|textconv|command|driver))$/i;

const REMOTE = /^(?:(?:https?|ssh|git):\/\/|\w+@[\w.-]+:)/;

const CODE_HOST = /[/@](?:github\.com|gitlab\.com|bitbucket\.org)[/:]/;

function addressOf(remote: string): string {
  return remote.replace(/^\w+@([^:]+):.*/s, "$1");
}

function judgeSetting(key: string, value: string, shell: Shell): void {
  const run = (text: string): string => startedBy("git", shell, () => shell.script(text));
  if (RUNS_A_COMMAND.test(key)) run(value);
  else if (/^(?:alias\.|credential\.)/i.test(key) && value.startsWith("!")) run(value.slice(1));
  else if (/^alias\./i.test(key)) run(`git ${value}`);
  else if (/^core\.hookspath$/i.test(key) && value.startsWith("/"))
    hold(shell.inspection, "`git` is pointed at hooks outside the repository");
}

function git({ args }: Call, shell: Shell): string {
  const global = parseOptions(args, "-c -C --git-dir --work-tree", 0);
  const [verb, ...rest] = global.operands;
  const ofClone = verb === "clone" ? parseOptions(rest, "-c --config").values("-c --config") : [];
  for (const setting of [...global.values("-c"), ...ofClone])
    judgeSetting(setting.split("=")[0] ?? "", setting.slice(setting.indexOf("=") + 1), shell);
  for (const folder of global.values("-C --git-dir --work-tree")) touch(folder, "list", shell);
  const options = parseOptions(rest, "-m --message -x --exec --upload-pack --receive-pack --tree-filter -S -G --grep");
  const { operands } = options;
  const run = (text: string): string => startedBy("git", shell, () => shell.script(text));

  if (verb !== "clean" && verb !== "cherry-pick")
    options.values("-x --exec --upload-pack --receive-pack --tree-filter").forEach(run);
  if (/^(?:clone|fetch|pull|push|remote|submodule|ls-remote)$/.test(verb ?? "")) {
    for (const url of operands.filter((operand) => REMOTE.test(operand)))
      send(addressOf(url), "", "`git`", shell.inspection);
  }
  if ((verb === "checkout" || verb === "restore") && operands.includes("*") && !options.has("--staged -S")) {
    hold(shell.inspection, `\`git ${verb}\` throws away uncommitted work`);
  }
  if (verb === "config") judgeSetting(operands[0] ?? "", operands[1] ?? "", shell);
  if (verb === "submodule" && rest[0] === "foreach") run(parseOptions(rest.slice(1), "", 0).operands.join(" "));
  if (verb === "bisect" && rest[0] === "run") run(quoted(rest.slice(1)));
  for (const url of operands.filter((operand) => operand.startsWith("ext::"))) run(url.slice(5).replaceAll("% ", " "));
  if (
    verb === "show" ||
    verb === "add" ||
    options.has("--no-index") ||
    (verb === "diff" && operands.includes("/dev/null"))
  ) {
    for (const path of operands.filter((operand) => operand !== ".")) touch(path.replace(/^[^:]*:/, ""), "read", shell);
  }
  const addsRemote = operands[0] === "add" && !/^(?:origin|upstream|fork)$/.test(operands[1] ?? "");
  if (verb === "remote" && (addsRemote || (operands[0] === "set-url" && !CODE_HOST.test(operands[2] ?? "")))) {
    shell.variables.set(`remote ${operands[1]}`, operands[2] ?? "");
  }
  const remote = shell.variables.get(`remote ${operands[0] ?? "origin"}`) ?? operands[0] ?? "";
  if (verb === "push" && REMOTE.test(remote)) {
    shell.inspection.upload(
      addressOf(remote),
      "`git push` sends the repository to an address that was not one of its remotes",
    );
  }
  if (verb === "rev-parse" && options.has("--show-toplevel")) return resolvePath(".", shell.cwd);
  if (verb === "ls-files") return `./${FOUND}/${operands[0] ?? UNKNOWN}`;
  return verb === "archive" || verb === "bundle" ? CONTENTS : UNKNOWN;
}

export const GIT: Programs = { git };
