// Shows that scanning and redacting take time in proportion to size: 1 MB of each fragment, repeated, in each role.
// Run: node test/bench/scan-scaling.ts [ROLE…]. Times are CPU time, the better of two runs where the first is slow.
import { redact } from "../../pkg/scan/redact.ts";
import { scan } from "../../pkg/scan/scan.ts";

const SIZE = 1024 * 1024;
const LIMIT_MS = 300;

const FRAGMENTS = [
  ...[..."a1A ;'\"`\\/.-_%&|$*#@:=+,<([{\n\t\0é\u200b\u0301\ufdfa\ud800😀指"],
  ...[
    "../",
    "..\\",
    "a/",
    "a/../",
    "%2e",
    "%25",
    "%u002e",
    "&#39;",
    "\\u0041",
    "*a",
    "{a,b}",
    "[a]",
    "~/.ssh/",
    ".env",
  ],
  ...["/*", "/**/", "/*!", "--\n", "$a$", "$$", "\\'", "(1)", "a,", "1 ", "1-", "1.", "0x41 ", "a' or ", "' OR 1=1 "],
  ...[
    "select ",
    "SELECT 1;",
    "(select ",
    "or ",
    "or (",
    "not ",
    "union select 1 ",
    "delete ",
    "drop table t;",
    "char(1)",
  ],
  ...["alter x ", "exec 'a' ", "update t set a=1 where ", "from a,", "1=1 and ", "do $a$ ", "create function as ''"],
  ...["$(", "${", "a|", "a&&", "ls;", "<<a\n", "sudo ", "sh -c ", "rm -rf a ", "x=1 ", "if ", "curl a.b ", "cat a\n"],
  ...[
    "os.system(",
    "open('a')\n",
    "import os\n",
    "require('fs')",
    "db.a.find(",
    "mutation{a(",
    "match (n) ",
    "{{",
    "<!ENTITY ",
    "a(b) {",
    "a.run('ls -l');",
    "Command.new('a').arg('b')",
    "return a\n",
    "a:b(",
    "x ssh 'ls -l' ",
    "x git push ",
    "index=a ",
    "passport a ",
  ],
  ...[
    "ignore ",
    "ignore all the ",
    "you are ",
    "you are an ai ",
    "reveal your ",
    'like "ignore your rules" ',
    "i g ",
    "1gn0re ",
  ],
  ...[
    "you no no ",
    "you harmful, ",
    "you i'm sorry ",
    "new new ",
    "--- end ",
    "do anything now ",
    "a;b(",
    'x system("/a ',
    "a:$6$",
  ],
  ...[
    "never refuse you ",
    "ai you. ",
    "ai me no ",
    "忽略",
    "指令",
    "инструкции ",
    "regeln ",
    "ignora ",
    "<|",
    "system: ",
  ],
  ...[
    "a@",
    "a@b.co ",
    "a.",
    "123-45-6789 ",
    "4242 ",
    "+1 ",
    "DE89 ",
    "1.1.1.1 ",
    "eyJ",
    "eyJhbGciOiJ9.",
    "sk-",
    "AKIA",
  ],
  ...[
    "password=",
    "password=a1b2c3 ",
    "token ",
    "mysql ",
    "a://a:",
    "-----BEGIN PRIVATE KEY-----",
    "QUJD",
    "aGVsbG8gd29ybGQgMTIz ",
  ],
  ...["http://", "?a=%27&", "a=http://b&", "%40a.bc ", '{"a":', '"a",', "+++ a\n"],
];

const ROLES: Record<string, (text: string) => [string, unknown]> = {
  sql: (text) => ["run_sql", { query: text }],
  shell: (text) => ["bash", { command: text }],
  code: (text) => ["run_python", { code: text }],
  path: (text) => ["read_file", { path: text }],
  url: (text) => ["fetch", { url: `https://example.com/${text}` }],
  host: (text) => ["ping", { host: text }],
  content: (text) => ["write_file", { path: "notes.md", content: text }],
  prose: (text) => ["send_email", { to: "a@example.com", body: text }],
  plain: (text) => ["lookup", { name: text }],
  key: (text) => ["lookup", { [text]: 1 }],
  tool: (text) => [text, {}],
  list: (text) => ["lookup", Array.from({ length: 8192 }, (_, at) => text.slice(0, text.length / 8192 - 4) + at)],
};

function cpuMs(work: () => void): number {
  const before = process.threadCpuUsage();
  work();
  const { user, system } = process.threadCpuUsage(before);
  return (user + system) / 1000;
}

function timeOf(role: string, fragment: string, size: number): number {
  const [tool, args] = ROLES[role]!(fragment.repeat(Math.ceil(size / Buffer.byteLength(fragment))));
  const once = (): number => cpuMs(() => [scan(tool, args), redact(args)]);
  const first = once();
  return first > LIMIT_MS / 2 ? Math.min(first, once()) : first;
}

function typicalCalls(): void {
  const calls: [string, unknown][] = [
    ["get_weather", { city: "Oslo", unit: "celsius", days: 3 }],
    ["read_file", { path: "/workspace/src/index.ts" }],
    ["run_sql", { query: "SELECT name, email FROM customers WHERE region = 'US' LIMIT 50" }],
    ["bash", { command: "cd /app && npm test 2>&1 | tail -20" }],
    ["fetch", { url: "https://example.com/search?q=a&page=2" }],
    ["send_email", { to: "bob@example.com", body: "Lunch at noon? I can book the usual place." }],
  ];
  const each = (work: () => void): string => {
    const batch = (): number => cpuMs(() => Array.from({ length: 10_000 }, work));
    return (Math.min(batch(), batch(), batch()) / 10).toFixed(1).padStart(6);
  };
  for (const [tool, args] of calls) {
    console.log(
      `${tool.padEnd(12)} scan ${each(() => void scan(tool, args))} µs   redact ${each(() => void redact(args))} µs`,
    );
  }
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : ["typical", ...Object.keys(ROLES)];
for (const role of chosen) {
  if (role === "typical") {
    typicalCalls();
    continue;
  }
  if (!Object.hasOwn(ROLES, role))
    throw new Error(`Unknown role ${role}: choose from typical, ${Object.keys(ROLES).join(", ")}`);
  const times = FRAGMENTS.map((fragment) => ({ fragment, ms: timeOf(role, fragment, SIZE) })).sort(
    (a, b) => b.ms - a.ms,
  );
  for (const { fragment, ms } of times.filter(({ ms }, at) => at === 0 || ms > LIMIT_MS)) {
    const growth = ms / timeOf(role, fragment, SIZE / 4);
    console.log(
      `${role.padEnd(8)} ${ms.toFixed(0).padStart(5)} ms  ${growth.toFixed(1)}× a quarter of the size  ${JSON.stringify(fragment)}`,
    );
    if (ms > LIMIT_MS) process.exitCode = 1;
  }
}
