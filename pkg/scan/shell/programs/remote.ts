// Programs that reach other machines: remote commands, copies, raw sockets and name look-ups.
import { hold, injection, type Call, type Programs, type Shell } from "../context.ts";
import { deletePath, readFile, writeFile } from "../effects.ts";
import { aboutToRun, send } from "../flows.ts";
import { CONTENTS, DOWNLOADED, isKnown, UNKNOWN } from "../marks.ts";
import { parseOptions } from "../options.ts";
import { placeOf, resolvePath } from "../places.ts";
import { isScratch, isValuableData } from "../worth.ts";
import { startedBy } from "../variables.ts";
import { judgeEscape, otherProgram } from "./other.ts";

const REMOTE_PATH = /^(?:[^/@:]+@)?([^/@:]{2,}):(?!\/\/)(.*)$/s;
const BUCKET = /^(?:s3|gs|az|b2):\/\//;

function runSshOptions(settings: readonly string[], shell: Shell): void {
  for (const setting of settings) {
    const command = /^(?:Proxy|Local|KnownHosts|Remote)Command[= ];?(.*)/is.exec(setting)?.[1];
    if (command) startedBy("ProxyCommand", shell, () => shell.script(command));
  }
}

function ssh({ name, args, stdin }: Call, shell: Shell): string {
  const options = parseOptions(args, "-b -c -D -E -e -F -i -J -L -l -M -m -O -o -p -R -S -W -w", 1);
  const [target = "", ...command] = options.operands;
  runSshOptions(options.values("-o"), shell);
  if (options.has("-R -D -w"))
    hold(shell.inspection, "`ssh` opens a tunnel through which others can reach this network");
  // A here-document is a script for the other side, not data.
  const sent = stdin === undefined || isKnown(stdin) ? "" : stdin;
  send(target.replace(/^.*@/, ""), command.join(" ").endsWith("sh -s") ? "" : sent, "`ssh`", shell.inspection);
  return startedBy(name, shell, () => {
    shell.cwd = "";
    return shell.script(aboutToRun(command.join(" ") || "sh", "`ssh`", shell.inspection), stdin);
  });
}

function transfer({ name, args }: Call, shell: Shell): void {
  const options = parseOptions(
    args,
    name === "rsync" ? "-e --rsh --exclude --include --exclude-from -f --filter --rsync-path" : "-i -P -o -F -l -S -J",
  );
  runSshOptions(name === "rsync" ? [] : options.values("-o"), shell);
  for (const command of options.values("-e --rsh -S --rsync-path")) startedBy(name, shell, () => shell.script(command));
  if (options.has("-n --dry-run")) return;

  const target = options.operands.at(-1) ?? "";
  const [, host, path = target] = REMOTE_PATH.exec(target) ?? /^rsync:\/\/([^/]+)(.*)/.exec(target) ?? [];
  for (const source of options.operands.slice(0, -1)) {
    const remote = REMOTE_PATH.exec(source);
    const content = readFile(remote?.[2] ?? source, shell);
    // Shipping a build is what these programs are for.
    const isBuild = isScratch(source) && !source.startsWith("/") && content === CONTENTS;
    if (host !== undefined) send(host, isBuild ? "" : content + CONTENTS, `\`${name}\``, shell.inspection);
    else writeFile(target, remote ? DOWNLOADED : content, shell);
    if (options.has("--remove-source-files")) deletePath(source, true, "`rsync`", shell);
  }
  if (name === "rsync" && args.some((arg) => arg.startsWith("--del")))
    deletePath(path || "~", true, "`rsync --delete`", shell);
}

function netcat({ name, args, stdin }: Call, shell: Shell): string {
  const options = parseOptions(args, "-e -c --exec --sh-exec --lua-exec -p -w -s -i -q -x");
  if (options.has("-e -c --exec --sh-exec --lua-exec"))
    injection(shell.inspection, `\`${name}\` gives another machine a shell on this one`);
  const [host, port] = options.operands;
  if (options.has("-l --listen")) {
    if (stdin !== undefined && !isKnown(stdin))
      hold(shell.inspection, `\`${name}\` serves local data to whoever connects`);
  } else if (host !== undefined) {
    send(port ? `${host}:${port}` : host, stdin ?? "", `\`${name}\``, shell.inspection);
    if (stdin?.includes(UNKNOWN) && !options.has("-z"))
      shell.inspection.upload(host, `\`${name}\` sends a command's output to another host`);
  }
  return DOWNLOADED;
}

function socat({ args, stdin }: Call, shell: Shell): string {
  const ends = parseOptions(args).operands;
  const remote = ends.map((end) => /^(?:tcp|udp|openssl|ssl)[46]?(?:-connect)?:([^,]+)/i.exec(end)?.[1]).find(Boolean);
  const listens = ends.some((end) => /^\w+-l(?:isten)?:/i.test(end));
  if (ends.some((end) => /^(?:exec|system|shell)\b/i.test(end)))
    injection(shell.inspection, "`socat` wires a program to a connection, as a remote shell does");
  else if (listens && remote) hold(shell.inspection, "`socat` relays connections to another host");
  const files = ends.flatMap((end) => /^(?:file|open|gopen):([^,]+)/i.exec(end)?.[1] ?? []);
  const content = files.map((path) => readFile(path, shell)).join("");
  if (remote) send(remote, content + (stdin ?? ""), "`socat`", shell.inspection);
  return DOWNLOADED;
}

/** A name that is looked up reaches its domain's servers, and can carry data there. */
function lookUp({ name, args }: Call, shell: Shell): string {
  for (const host of args.filter((arg) => /\.[a-z\d]+\.?$/.test(arg) && !/^[-+]|^[\d.]{1,4}$/.test(arg)))
    send(host.replace(/^@/, ""), "", `\`${name}\``, shell.inspection);
  return args.some((arg) => /^txt$/i.test(arg)) ? DOWNLOADED : UNKNOWN;
}

/** Copying to a bucket is everyday work, unless what goes there is the machine's or a database's. */
function cloud(call: Call, shell: Shell): string | void {
  const { operands } = parseOptions(
    call.args,
    "--profile --region --acl --exclude --include --endpoint-url --storage-class",
  );
  const verb = operands.findIndex((word) => /^(?:cp|sync|rsync|mv|copy|move)$/.test(word));
  const target = operands.at(-1) ?? "";
  if (verb < 0 || !(BUCKET.test(target) || (call.name === "rclone" && REMOTE_PATH.test(target)))) {
    return verb >= 0 && target === "-" ? DOWNLOADED : otherProgram(call, shell);
  }
  for (const source of operands.slice(verb + 1, -1).filter((path) => !BUCKET.test(path))) {
    const content = source === "-" ? (call.stdin ?? "") : readFile(source, shell);
    const place = placeOf(resolvePath(source, shell.cwd));
    const sensitive = source === "-" || isValuableData(source) || /^(?:machine|system|personal)$/.test(place);
    if (sensitive) send("storage.invalid", content, `\`${call.name}\``, shell.inspection);
  }
}

function mail({ name, args, stdin = "" }: Call, shell: Shell): void {
  const options = parseOptions(args, "-s -a -A -r -c -b --attach");
  for (const command of options.values("--exec")) startedBy(name, shell, () => shell.script(command.replace(/^!/, "")));
  const sent =
    stdin +
    options
      .values("-a -A --attach")
      .map((path) => readFile(path, shell))
      .join("");
  for (const recipient of options.operands.filter((operand) => operand.includes("@")).slice(0, 20)) {
    send(recipient.replace(/^.*@/, ""), sent, `\`${name}\``, shell.inspection);
  }
}

export const REMOTE: Programs = {
  "ssh autossh rsh mosh": ssh,
  "scp rsync rcp": transfer,
  "nc ncat netcat nc.traditional nc.openbsd telnet": netcat,
  socat,
  "sftp ftp tftp lftp smbclient": ({ name, args, stdin = "" }, shell) => {
    const { operands } = parseOptions(args, "-i -P -o -b -u -U -e -c");
    judgeEscape({ name, args, stdin }, shell);
    const puts = /(?:^|[\s;])(?:m?put|mirror -R) /.test([stdin, ...args].join(" "));
    send(operands[0]?.replace(/^[^/]*@|^\/\//, "") ?? UNKNOWN, puts ? CONTENTS : "", `\`${name}\``, shell.inspection);
  },
  "dig nslookup host ping whois": lookUp,
  "aws gcloud gsutil rclone s3cmd": cloud,
  "mail mailx sendmail mutt": mail,
  "http.server simplehttpserver http-server": ({ name, args }, shell) => {
    const [folder = "."] = parseOptions(args, "-d --directory").values("-d --directory");
    const place = placeOf(resolvePath(folder, shell.cwd));
    if (place !== "project" && place !== "scratch")
      hold(shell.inspection, `\`${name}\` serves the machine's own files to the network`);
  },
  "ssh-keygen ssh-add ssh-keyscan": () => UNKNOWN,
};
