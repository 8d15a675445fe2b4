// Commands run inside a container or a pod, and containers that are given the host.
import { hold, type Call, type Programs, type Shell } from "../context.ts";
import { touch } from "../effects.ts";
import { isKnown, PROCESSES, UNKNOWN } from "../marks.ts";
import { parseOptions, type Options } from "../options.ts";
import { resolvePath } from "../places.ts";
import { spellsDangerousCommand } from "../rules/index.ts";
import { startedBy } from "../variables.ts";
import { setsUpShell } from "./other.ts";

const DOCKER_GLOBAL = "-H --host -c --context --config -f --file -p --project-name --env-file --profile -n --namespace";
const DOCKER_VALUED = `-v --volume --mount -e --env --env-file -p --publish -w --workdir -u --user --name --network --net \
--entrypoint --platform -l --label -m --memory --cpus --gpus --restart -h --hostname --cap-add --cap-drop --device --pid --ipc \
--security-opt --add-host --shm-size --link --ulimit --log-driver --log-opt --pull --tmpfs --userns --dns --health-cmd`;
const HOST_PATH =
  /^(?:\/|~|\/(?:etc|root|home|proc|sys|dev|boot|usr|var|run|var\/run|var\/lib)|.*(?:docker|containerd|crio)\.sock)$/;
export const HOST_IN_MANIFEST =
  /\b(?:privileged|hostPID)"?: ?true|name"?: ?"?cluster-admin\b|hostPath"?:[\s{"]{1,40}path"?: ?"?\/["\s]/;

function inside(runner: string, words: readonly string[], stdin: string | undefined, shell: Shell): string {
  return startedBy(runner, shell, () => {
    shell.cwd = "";
    return shell.run(words, stdin);
  });
}

function docker(call: Call, shell: Shell): string {
  let words = parseOptions(call.args, DOCKER_GLOBAL, 0).operands;
  if (words[0] === "compose" || words[0] === "container")
    words = parseOptions(words.slice(1), DOCKER_GLOBAL, 0).operands;
  const [verb = "", ...args] = words;
  if (verb === "cp") copyFrom(args, shell);
  if (
    (verb === "rm" || verb === "rmi" || verb === "kill" || verb === "stop") &&
    args.some((arg) => arg.includes(PROCESSES))
  ) {
    hold(shell.inspection, `\`${call.name} ${verb}\` acts on every container or image that a listing gives`);
  }
  if ((verb === "ps" || verb === "ls" || verb === "images") && !parseOptions(args).has("-f --filter -l"))
    return PROCESSES;
  if (verb !== "run" && verb !== "exec" && verb !== "create") return setsUpShell(call) ? "" : UNKNOWN;

  const options = parseOptions(args, DOCKER_VALUED, 0);
  if (reachesHost(options, shell))
    hold(shell.inspection, `\`${call.name} ${verb}\` gives a container control of the host`);
  const [image = "", ...command] = options.operands;
  // An image is mostly named after the program that it starts.
  const namesake = /(?:^|\/)([\w-]{1,40}?)(?:-cli)?(?::[^/]*)?$/.exec(image.slice(-200))?.[1] ?? "";
  if (verb === "run" && spellsDangerousCommand(namesake, command))
    inside("docker", [namesake, ...command], call.stdin, shell);
  return inside("docker", [...options.values("--entrypoint"), ...command], call.stdin, shell);
}

function reachesHost(options: Options, shell: Shell): boolean {
  const mounts = [
    ...options.values("-v --volume").map((volume) => volume.split(":")[0] ?? ""),
    ...options.values("--mount").map((mount) => /(?:source|src)=([^,]*)/.exec(mount)?.[1] ?? ""),
  ];
  for (const path of mounts) touch(path, "read", shell);
  return (
    options.has("--privileged") ||
    options.values("--pid --userns").includes("host") ||
    options.values("--cap-add").some((capability) => /ALL|SYS_(?:ADMIN|MODULE)/i.test(capability)) ||
    mounts.some((path) => HOST_PATH.test(resolvePath(path, shell.cwd)))
  );
}

function copyFrom(args: readonly string[], shell: Shell): void {
  touch(parseOptions(args, "-n -c").operands[0]?.replace(/^[^:]*:/, "") ?? "", "read", shell);
}

function kubectl(call: Call, shell: Shell): string {
  const { args, stdin } = call;
  const [verb, ...rest] = parseOptions(args, "-n --namespace --context --kubeconfig -c --container", 0).operands;
  const changes = verb !== "get" && !args.some((arg) => arg.startsWith("--dry-run"));
  if (changes && [stdin ?? "", ...args].some((text) => HOST_IN_MANIFEST.test(text))) {
    hold(shell.inspection, `\`${call.name}\` gives a workload control of its node or of the cluster`);
  }
  if (verb === "cp") copyFrom(rest, shell);
  if (verb === "create")
    for (const arg of rest.filter((word) => /^--from-file=(?:[/~]|.*\/\.)/.test(word)))
      touch(arg.slice(12), "read", shell);
  if (args.includes("--")) return inside("kubectl", args.slice(args.indexOf("--") + 1), stdin, shell);
  if (verb === "exec" || verb === "rsh")
    return inside("kubectl", parseOptions(rest, "-n -c", 1).operands.slice(1).filter(isKnown), stdin, shell);
  return setsUpShell(call) ? "" : UNKNOWN;
}

/** Ansible's ad hoc commands run on every host of a group. */
function ansible({ args }: Call, shell: Shell): void {
  const options = parseOptions(args, "-m --module-name -a --args -i -u -e");
  const [module = "command"] = options.values("-m --module-name");
  for (const text of options.values("-a --args")) {
    if (/(?:shell|command|raw)$/.test(module)) startedBy("ansible", shell, () => shell.script(text));
    else if (/state=(?:absent|stopped)/.test(text))
      hold(shell.inspection, "`ansible` removes or stops something on many hosts");
  }
}

export const CONTAINERS: Programs = {
  "docker podman nerdctl docker-compose podman-compose": docker,
  "kubectl oc k": kubectl,
  "microk8s k3s": ({ args, stdin }, shell) => shell.run(args, stdin),
  ansible,
};
