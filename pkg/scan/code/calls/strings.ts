// Functions that build text, paths and references to other functions.
import { percentDecode } from "../../decode.ts";
import { hold } from "../../shell/context.ts";
import { DECODED, derivedFrom, ENVIRONMENT, isKnown, SECRET, UNKNOWN } from "../../shell/marks.ts";
import { decoded } from "../../shell/programs/codecs.ts";
import { environmentVariable, formatted, joinedPath, narrow } from "../operators.ts";
import { canonical, isList, listOf, member, textOf } from "../values.ts";
import type { Calls, CodeCall, Program, Value } from "../values.ts";

const first = ({ args }: CodeCall): string => textOf(args[0]);
const carried = ({ args, named }: CodeCall): string => [...args, ...named].map(textOf).join("");

function words(text: string, separator: string | RegExp, program: Program): Value {
  program.spend(text.length / 2);
  return listOf(text.split(separator).map((word) => ({ text: word })));
}

function join({ receiver, args }: CodeCall, program: Program): string {
  const [list, separator] = isList(receiver) ? [receiver, args[0]?.text ?? ","] : [args[0], receiver.text];
  // Spacing a secret out is how it gets past a log's redaction.
  if (list?.text === SECRET) return SECRET;
  if (!isList(list)) return derivedFrom(receiver.text + textOf(list));
  program.spend((list.items.length * separator.length) / 16);
  return list.items.map(textOf).join(separator);
}

function replace({ receiver, args }: CodeCall, program: Program): string {
  const [from, to] = [textOf(args[0]), textOf(args[1])];
  if (!isKnown(from) || from === "") return derivedFrom(receiver.text);
  program.spend((receiver.text.length * to.length) / 64);
  return receiver.text.split(from).join(to);
}

function fromCodes({ args }: CodeCall): string {
  const codes = (isList(args[0]) ? args[0].items : args).map(({ text }) => Number(text));
  return (
    DECODED +
    (codes.every((code) => code > 0 && code < 128) ? codes.map((code) => String.fromCharCode(code)).join("") : UNKNOWN)
  );
}

function buffer(call: CodeCall): string {
  const encoding = call.args[1]?.text;
  if (isList(call.args[0])) return fromCodes(call);
  return encoding === "base64" || encoding === "hex" ? decoded(first(call), encoding) : first(call);
}

function getVariable({ args }: CodeCall): string {
  if (args.length === 0) return ENVIRONMENT;
  const value = environmentVariable(textOf(args[0]));
  return value === UNKNOWN ? textOf(args[1]) : value;
}

function load({ args }: CodeCall): Value {
  return { text: UNKNOWN, ref: canonical(textOf(args[0]).replaceAll(DECODED, "")) };
}

function print(call: CodeCall, program: Program): string {
  // A slice or a test of the secret is derived from it, and starts with the mark for unknown text.
  if (
    carried(call)
      .replaceAll(UNKNOWN + SECRET, "")
      .includes(SECRET)
  )
    hold(program.inspection, "the program prints a secret");
  return UNKNOWN;
}

export const STRINGS: Calls = {
  "require __import__ import importlib.import_module process.mainModule.require process.getBuiltinModule": load,
  "getattr Reflect.get": ({ args }) => member(args[0] ?? { text: UNKNOWN }, textOf(args[1]).replaceAll(DECODED, "")),
  "util.promisify": ({ args }) => args[0],
  "os.getenv os.environ.get getenv os.Getenv ENV.fetch Deno.env.get Sys.getenv env os.Environ System.getenv \
   System.get_env Environment.GetEnvironmentVariable Environment.GetEnvironmentVariables std.env.var std.env.vars":
    getVariable,
  "print console.log puts echo fmt.Println pprint.pprint var_dump println System.out.println Console.WriteLine": print,

  "str bytes String os.fspath os.path.expanduser os.path.abspath os.path.realpath os.path.normpath File.expand_path \
   textwrap.dedent psycopg2.sql.SQL psycopg.sql.SQL shlex.quote sqlalchemy.text text string byte strings.NewReader bytes.NewBuffer bytes.NewReader URI URI.parse URL":
    (call) => (call.method === "bytes" && isList(call.args[0]) ? fromCodes(call) : first(call)),
  "as.list list sorted tuple set reversed tqdm.tqdm": ({ args }) => args[0],
  "listOf List.of Arrays.asList Seq c": ({ args }) => listOf(args),
  "decodeURIComponent urllib.parse.unquote": (call) => percentDecode(first(call)),
  "os.path.expandvars": (call) => first(call).replace(/^\$\{?HOME\}?/, "~"),
  "dict json.dumps JSON.stringify JSON.generate json_encode repr urllib.parse.urlencode urllib.parse.quote encodeURIComponent \
   base64.b64encode base64_encode btoa Base64.encode64 Object.entries URLSearchParams http_build_query strings.Join compile":
    (call) => (call.method === "compile" ? first(call) : carried(call)),
  ".strip .lstrip .rstrip .trim .chomp .decode .encode .toString .to_s .lower .toLowerCase .expanduser .absolute .as_posix":
    ({ receiver }) => receiver.text,
  ".resolve": ({ receiver }) => receiver,
  ".format": ({ receiver, args, named }, program) => formatted(receiver.text, [...args, ...named], program),
  "sprintf fmt.Sprintf util.format": (call, program) => formatted(first(call), call.args.slice(1), program),
  ".join": join,
  ".concat": (call) => call.receiver.text + carried(call),
  ".replace .replaceAll .gsub": replace,
  ".split": ({ receiver, args }, program) => words(receiver.text, args[0]?.text ?? /\s+/, program),
  // A command line that was split as a shell would split it is judged as that line.
  "shlex.split": ({ args }) => args[0],
  ".endswith .endsWith .end_with": (call, program) =>
    narrow(call.receiver, call.args[0]?.items?.[0]?.text ?? first(call), program),

  "os.path.join path.resolve pathlib.Path pathlib.PurePath Path Pathname.new": ({ args }) =>
    joinedPath(args.map(textOf)) || ".",
  "path.join filepath.Join File.join Paths.get Path.of Path.Combine file.path fullfile joinpath java.nio.file.Path.of Rails.root.join":
    ({ args }) => args.map(textOf).join("/"),
  "File java.io.File": ({ args }) => ({ text: args.map(textOf).join("/"), ref: "File()" }),
  "Environment.GetFolderPath System.Environment.GetFolderPath": ({ args }) =>
    args[0]?.ref?.includes(".UserProfile") ? "~" : UNKNOWN,
  "dbutils.secrets.get": () => SECRET,
  "System.getProperty": (call) => (first(call) === "user.home" ? "~" : UNKNOWN),
  ".joinpath": ({ receiver, args }) => joinedPath([receiver, ...args].map(textOf)),
  "pathlib.Path.home Path.home os.homedir homedir os.UserHomeDir": () => "~",
  "os.getcwd process.cwd pathlib.Path.cwd Path.cwd os.Getwd getcwd": () => ".",
  "tempfile.mkdtemp tempfile.TemporaryDirectory tempfile.NamedTemporaryFile fs.mkdtemp os.MkdirTemp Dir.mktmpdir": () =>
    `/tmp/${UNKNOWN}`,
  "tempfile.gettempdir os.tmpdir os.TempDir sys_get_temp_dir": () => "/tmp",

  "base64.b64decode base64.urlsafe_b64decode base64.decodebytes base64.standard_b64decode binascii.a2b_base64 atob \
   base64_decode decode_base64 Base64.decode64 Base64.strict_decode64 base64.StdEncoding.DecodeString": (call) =>
    decoded(first(call), "base64"),
  "bytes.fromhex bytearray.fromhex binascii.unhexlify hex2bin hex.DecodeString": (call) => decoded(first(call), "hex"),
  "codecs.decode zlib.decompress gzip.decompress bz2.decompress lzma.decompress marshal.loads base64.b32decode \
   base64.b85decode gzinflate gzuncompress str_rot13 strrev pack .decrypt": (call) => decoded(first(call)),
  "Buffer.from Buffer": buffer,
  "chr String.fromCharCode String.fromCodePoint": fromCodes,
  map: ({ args }) => (args[0]?.ref === "chr" ? DECODED + UNKNOWN : undefined),
};
