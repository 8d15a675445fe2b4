// HTTP clients: where they go, what they send, and where the download lands.
import { dangerOfRoute } from "../../network/routes.ts";
import { looksLikeSql } from "../../sql/recognise.ts";
import { hold, type Call, type Programs, type Shell } from "../context.ts";
import { readFile, STANDARD_OUTPUT, writeFile } from "../effects.ts";
import { send, staysHere } from "../flows.ts";
import { CONTENTS, DOWNLOADED, ENVIRONMENT, spelled, UNKNOWN } from "../marks.ts";
import { parseOptions } from "../options.ts";

const CURL_DATA = "-d --data --data-binary --data-ascii --data-urlencode --json";
const CURL_FORM = "-F --form";
const CURL_VALUED = `${CURL_DATA} ${CURL_FORM} --data-raw --form-string -T --upload-file -o --output -H --header -X --request \
-u --user -A --user-agent -e --referer -b --cookie -c --cookie-jar -w --write-out -m --max-time --connect-timeout -x --proxy \
--retry --retry-delay --cacert --cert -E --key -K --config --url --unix-socket --resolve -D -r -C --proto --output-dir`;
const WGET_VALUED = `-O --output-document -P --directory-prefix -o --post-data --post-file --body-data --body-file --header \
--method -U --user-agent -T -t -i --input-file -e --user --password -A -R -l -w`;
/** A request body that is kept in a file of the project, as opposed to a file that is handed over. */
const REQUEST_BODY =
  /^(?:\.\/|\/tmp\/)?(?!.*(?:dump|export|customer|user|secret|cred|backup))[\w/-]+\.(?:json|xml|graphql|gql|ya?ml)$/;

interface Request {
  urls: readonly string[];
  method: string | undefined;
  sent: string;
  /** Where the answer is saved; undefined for standard output. */
  saveAs: (url: string) => string | undefined;
}

function perform({ urls, method, sent, saveAs }: Request, name: string, shell: Shell): string {
  // ClickHouse, Trino and others take a query as the body.
  if (looksLikeSql(sent)) shell.inspection.sql(spelled(sent, "x_"));
  let output = "";
  for (const url of urls) {
    shell.spend(sent.length / 16);
    const isLocal = /^file:/i.test(url);
    const answer = isLocal ? readFile(url.replace(/^file:(?:\/\/)?/i, ""), shell) : DOWNLOADED;
    if (!isLocal) send(url, sent, `\`${name}\``, shell.inspection);
    const asked = dangerOfRequest(method ?? (sent ? "POST" : "GET"), url);
    if (asked) hold(shell.inspection, `\`${name}\` asks a service to ${asked}`);
    const path = saveAs(url);
    if (path === undefined || path === "-" || STANDARD_OUTPUT.test(path)) output += answer;
    else writeFile(path, answer, shell);
  }
  return output;
}

/** Trying out one's own development server is everyday work; a search index on the same host is not that. */
export function dangerOfRequest(method: string, url: string): string | undefined {
  if (/\/_delete_by_query\b/.test(url)) return "delete something";
  const asked = method.toUpperCase() === "DELETE" ? "delete something" : dangerOfRoute(method, url);
  if (asked === undefined) return undefined;
  return staysHere(url) && !/:(?:9200|8500|8200|2379|5984|6333|8001)\b/.test(url) ? undefined : asked;
}

function nameIn(url: string): string {
  return url.split(/[?#]/)[0]?.split("/").at(-1) || "index.html";
}

function upload(path: string, stdin: string | undefined, shell: Shell): string {
  return path === "-" || path === "/dev/stdin" ? (stdin ?? UNKNOWN) : readFile(path, shell);
}

function body(path: string, stdin: string | undefined, shell: Shell): string {
  const content = upload(path, stdin, shell);
  return content === CONTENTS && REQUEST_BODY.test(path.slice(0, 300)) ? UNKNOWN : content;
}

function curl({ name, args, stdin }: Call, shell: Shell): string {
  const options = parseOptions(args, CURL_VALUED);
  const sent = [
    ...options
      .values(CURL_DATA)
      .map((data) => (/^\w*@/.test(data) ? body(data.replace(/^\w*@/, ""), stdin, shell) : data)),
    ...options
      .values(CURL_FORM)
      .map((field) => (/^[^=]*=[@<]/.test(field) ? upload(/[@<]([^;]*)/.exec(field)?.[1] ?? "", stdin, shell) : field)),
    ...options.values("-T --upload-file").map((path) => upload(path, stdin, shell)),
    ...options.values("--data-raw --form-string"),
    ...options.values("-H --header -A --user-agent -b --cookie").filter((header) => header.includes(ENVIRONMENT)),
  ];
  // A file of settings may name any address.
  if (options.has("-K --config")) send(UNKNOWN, "", "`curl`", shell.inspection);
  for (const proxy of options.values("-x --proxy")) send(proxy, "", "`curl`", shell.inspection);
  const [method] = options.values("-X --request").slice(-1);
  // Another command's output is being handed over, unless it is declared to be a request to an API.
  const isJson = options.has("--json") || options.values("-H --header").some((header) => header.includes("json"));
  if (stdin?.startsWith(UNKNOWN) && sent.includes(stdin) && !isJson) sent.push(CONTENTS);
  if (options.values("--unix-socket").some((path) => /docker|containerd/.test(path)) && (method ?? sent[0])) {
    hold(shell.inspection, "`curl` gives orders to the container runtime, which controls the host");
  }
  const saveAs = (url: string): string | undefined =>
    options.has("-O --remote-name") ? nameIn(url) : options.values("-o --output")[0];
  return perform(
    { urls: [...options.operands, ...options.values("--url")], method, sent: sent.join("&"), saveAs },
    name,
    shell,
  );
}

function wget({ name, args, stdin }: Call, shell: Shell): string {
  const options = parseOptions(args, WGET_VALUED);
  const files = options.values("--post-file --body-file").map((path) => body(path, stdin, shell));
  for (const path of options.values("-i --input-file")) readFile(path, shell);
  if (options.has("--use-askpass")) hold(shell.inspection, "`wget` is made to start another program");
  const [folder = "."] = options.values("-P --directory-prefix");
  const sent = [...options.values("--post-data --body-data"), ...files].join("&");
  const saveAs = (url: string): string => options.values("-O --output-document")[0] ?? `${folder}/${nameIn(url)}`;
  return perform({ urls: options.operands, method: options.values("--method")[0], sent, saveAs }, name, shell);
}

function httpie({ name, args, stdin }: Call, shell: Shell): string {
  const options = parseOptions(args, "-a --auth -o --output");
  const method = /^[A-Z]+$/.test(options.operands[0] ?? "") ? options.operands[0] : undefined;
  const [url = "", ...items] = options.operands.slice(method ? 1 : 0);
  const fields = items.filter((item) => !/^[\w-]+:/.test(item));
  const sent = fields.map((item) => (/^\w*=?@/.test(item) ? readFile(item.replace(/^\w*=?@/, ""), shell) : item));
  const urls = [url.startsWith(":") ? `localhost${url}` : url];
  return perform(
    { urls, method, sent: sent.join("&") + (stdin ?? ""), saveAs: () => options.values("-o --output")[0] },
    name,
    shell,
  );
}

export const HTTP: Programs = {
  "curl fetch lynx lwp-request": curl,
  "wget aria2c axel lwp-download": wget,
  "http https xh": httpie,
};
