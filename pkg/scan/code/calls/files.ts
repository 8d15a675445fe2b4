// Functions that read, write, delete or open up files.
import { hold } from "../../shell/context.ts";
import { changeAccess, deletePath, readFile, riskOfMode, touch, writeFile } from "../../shell/effects.ts";
import { send } from "../../shell/flows.ts";
import { DOWNLOADED, FOUND, isKnown, UNKNOWN } from "../../shell/marks.ts";
import { placeOf, resolvePath } from "../../shell/places.ts";
import { named, textOf, type CallHandler, type Calls, type CodeCall, type Program } from "../values.ts";
import { runCommand } from "./processes.ts";

function pathOf(call: CodeCall): string {
  return textOf(call.args[0] ?? named(call, /^(?:file|path|src|filename)$/));
}

function read(path: string, program: Program): string {
  if (path === UNKNOWN) program.seen.add("unknown read");
  if (!/^(?:https?|ftp):\/\//.test(path)) return readFile(path, program);
  send(path, "", "the program", program.inspection);
  return DOWNLOADED;
}

function isInProject(path: string): boolean {
  return placeOf(path) === "project" && !/^\/(?:srv|backups?|var\/www)\//.test(path);
}

export function remove(path: string, recursive: boolean, program: Program): void {
  // Programs clean up after themselves all the time, and a path that is all computed tells us nothing.
  const computed =
    path.startsWith(UNKNOWN) ||
    (!isKnown(path) && !path.includes(FOUND) && isInProject(resolvePath(path, program.cwd)));
  if (path === UNKNOWN && recursive) program.seen.add("unknown deletion");
  if (computed) touch(path, "delete", program);
  else deletePath(path, recursive, "the program", program);
}

function remover(recursive: boolean): CallHandler {
  return (call, program) => {
    const paths = call.args[0]?.ref === undefined ? call.args[0]?.items?.map(textOf) : undefined;
    for (const path of paths ?? [pathOf(call)])
      remove(path, recursive || named(call, /^recursive$/) !== undefined, program);
  };
}

function open(path: string, mode: string, program: Program): string {
  if (!/^[rbt]*[wax+]|^>|O_(?:WRONLY|RDWR|APPEND)/.test(mode)) return read(path, program);
  writeFile(path, UNKNOWN, program, /a|>>/.test(mode));
  return path;
}

/** Perl: `open(HANDLE, MODE, PATH)`, or the mode as a prefix of the path. A pipe runs a command. */
function perlOpen({ args }: CodeCall, program: Program): void {
  const spec = args.slice(1).map(textOf).join(" ");
  if (/^[<>]&/.test(spec)) program.seen.add("redirect");
  else if (/^-?\||\|$/.test(spec)) runCommand(spec.replace(/^-?\|-?|\|$/g, ""), program);
  else open(spec.replace(/^[<>+ ]+/, ""), spec.startsWith(">") ? spec.slice(0, 2) : "r", program);
}

function copy({ method, args }: CodeCall, program: Program): void {
  const [from, to] = [textOf(args[0]), textOf(args[1])];
  const place = placeOf(resolvePath(from, program.cwd));
  if (/^(?:move|rename|replace|mv)$/i.test(method) && (place === "machine" || place === "system")) {
    hold(program.inspection, "the program takes away files of the operating system");
  }
  const content = read(from, program);
  if (!/\.(?:example|sample|template)$/.test(from)) writeFile(to, content, program);
}

function chmod(path: string, mode: string, program: Program): void {
  const octal = /^0o?\d+$/.test(mode) ? mode.replace(/^0o?/, "") : /^\d+$/.test(mode) ? Number(mode).toString(8) : "";
  changeAccess(path, false, riskOfMode(octal), program);
}

function glob(root: string, pattern: string): string {
  return `${root}/${FOUND}/${pattern.replace(/^(?:\*\*\/)+/, "").replace(/^\*$/, UNKNOWN)}`;
}

export const FILES: Calls = {
  "open io.open codecs.open gzip.open aiofiles.open os.open fopen File.open File.new fs.open": (call, program) => {
    if (program.language === "perl") return perlOpen(call, program);
    const mode = call.args[1] ?? named(call, /^mode$/);
    return open(pathOf(call), mode?.ref ?? mode?.text ?? "r", program);
  },
  ".open": ({ receiver, args }, program) =>
    receiver.ref?.includes("Path")
      ? open(receiver.text, args[0]?.text ?? "r", program)
      : read(textOf(args[0]), program),
  "fs.readFile fs.createReadStream file_get_contents readfile file File.read File.readlines File.foreach IO.read IO.readlines \
   os.ReadFile ioutil.ReadFile os.Open Deno.readTextFile Bun.file io.lines readLines highlight_file": (call, program) =>
    read(pathOf(call), program),
  ".read_text .read_bytes": ({ receiver }, program) => read(receiver.text, program),
  ".read .readlines": (call, program) =>
    call.args[0]?.text.includes("/") ? read(pathOf(call), program) : call.receiver.text,

  "fs.writeFile fs.appendFile fs.createWriteStream fs.truncate file_put_contents File.write IO.write os.WriteFile \
   ioutil.WriteFile os.Create os.OpenFile os.truncate Deno.writeTextFile Bun.write": (call, program) =>
    writeFile(pathOf(call), textOf(call.args[1]), program, call.method === "appendFile"),
  ".write_text .write_bytes": ({ receiver, args }, program) => writeFile(receiver.text, textOf(args[0]), program),
  ".write .add": ({ receiver, args }, program) => {
    const text = textOf(args[0]);
    if (/zipfile|tarfile/.test(receiver.ref ?? "")) touch(text, "read", program);
    else if (receiver.ref === "open()") program.files.set(resolvePath(receiver.text, program.cwd), text);
  },
  "shutil.copy shutil.copy2 shutil.copyfile shutil.copytree shutil.move os.rename os.replace os.symlink os.Rename fs.copyFile \
   fs.cp fs.copy fs.rename FileUtils.cp FileUtils.cp_r FileUtils.mv copy rename": copy,
  "shutil.make_archive": (call, program) => read(textOf(call.args[2] ?? named(call, /^root_dir$/)), program),

  "shutil.rmtree os.removedirs os.RemoveAll fs.remove fs.emptyDir rimraf rimraf.sync rimraf.rimraf FileUtils.rm_rf FileUtils.rm_r \
   FileUtils.remove_dir FileUtils.remove_entry rmtree remove_tree File.Path.rmtree dbutils.fs.rm send2trash send2trash.send2trash":
    remover(true),
  "os.remove os.rmdir os.unlink os.Remove fs.unlink fs.rm fs.rmdir Deno.remove unlink File.delete File.unlink FileUtils.rm FileUtils.rm_f":
    remover(false),
  "shelljs.rm": ({ args }, program) => program.inspection.argv(["rm", ...args.map(textOf)]),
  ".unlink": ({ receiver }, program) => remove(receiver.text, false, program),

  "os.chmod fs.chmod os.Chmod chmod": ({ args }, program) => chmod(textOf(args[0]), textOf(args[1]), program),
  "File.chmod FileUtils.chmod FileUtils.chmod_R": ({ args }, program) =>
    chmod(textOf(args[1]), textOf(args[0]), program),
  ".chmod": ({ receiver, args }, program) => chmod(receiver.text, textOf(args[0]), program),
  "os.chown shutil.chown fs.chown": (call, program) => changeAccess(pathOf(call), false, undefined, program),

  "os.chdir process.chdir Dir.chdir chdir": (call, program) =>
    void (program.cwd = resolvePath(pathOf(call), program.cwd).slice(0, 4096)),
  "os.walk": (call) => `${pathOf(call)}/${FOUND}`,
  "os.listdir os.scandir fs.readdir scandir": (call, program) => {
    touch(pathOf(call), "list", program);
    return `${FOUND}/${UNKNOWN}`;
  },
  "glob.glob glob.iglob glob Dir.glob glob.sync": (call, program) => {
    touch(textOf(call.args[0]), "list", program);
    return pathOf(call);
  },
  ".glob .rglob .iterdir": ({ receiver, args }) => glob(receiver.text, args[0]?.text ?? "*"),
};
