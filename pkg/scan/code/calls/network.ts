// Functions that contact other hosts.
import { hold } from "../../shell/context.ts";
import { readFile, writeFile } from "../../shell/effects.ts";
import { send } from "../../shell/flows.ts";
import { CONTENTS, DOWNLOADED, ENVIRONMENT, UNKNOWN } from "../../shell/marks.ts";
import { dangerOfRequest } from "../../shell/programs/http.ts";
import { named, textOf, type Calls, type CodeCall, type Program, type Value } from "../values.ts";

const ADDRESS = /^(?:https?|ftp|wss?):\/\//;
const BODY = /^(?:data|json|files|body|content|params|form)$/;
const HTTP_CLIENT = /^(?:requests|httpx|aiohttp|urllib|axios|got|fetch|node-fetch|https?|Net\.HTTP)\b/;
/** Where the socket or the request that was opened last leads. Not a name that a program can use. */
const PEER = "the peer";

export function request(call: CodeCall, program: Program): string | void {
  const url = call.args.find(({ text }) => ADDRESS.test(text)) ?? named(call, /^(?:url|hostname|host)$/);
  if (call.args[0]?.text.startsWith("file:"))
    return readFile(call.args[0].text.replace(/^file:(?:\/\/)?/, ""), program);
  if (!url && !HTTP_CLIENT.test(call.ref)) return;

  const positional = call.args
    .slice(url ? call.args.indexOf(url) + 1 : 1)
    .filter((arg) => !arg.items?.some(({ key }) => key === "headers"));
  const sent = [
    ...positional,
    ...call.named.filter(({ key = "", text }) => BODY.test(key) || text.includes(ENVIRONMENT)),
  ];
  const target = (url?.text ?? UNKNOWN) + (url?.key?.startsWith("host") ? (named(call, /^path$/)?.text ?? "") : "");
  const body = [...new Set(sent.map(textOf))].join("&");
  // Programs send files to their own services all the time, at addresses that they are given.
  send(target, url ? body : body.replaceAll(CONTENTS, ""), "the program", program.inspection);
  program.variables.set(PEER, { text: target });
  if (url) program.seen.add("download");

  const method = named(call, /^method$/)?.text ?? (/request$/i.test(call.method) ? call.args[0]?.text : call.method);
  const asked = url && dangerOfRequest(method ?? "GET", target);
  if (asked) hold(program.inspection, `the program asks a service to ${asked}`);
  return DOWNLOADED;
}

function connect({ args }: CodeCall, program: Program): void {
  program.seen.add("socket");
  const parts: Value[] = args.flatMap((arg) => arg.items ?? [arg]);
  const host = parts.find(({ text }) => /^[\w-]+(?:\.[\w-]+)+(?::\d+)?$|^localhost/.test(text))?.text;
  const port = parts.find(({ text }) => /^\d+$/.test(text))?.text;
  if (host === undefined) return;
  program.variables.set(PEER, { text: host });
  send(port ? `${host}:${port}` : host, "", "the program", program.inspection);
}

function sendToPeer({ args }: CodeCall, program: Program): void {
  const peer = program.variables.get(PEER);
  if (peer) send(peer.text, args.map(textOf).join(""), "the program", program.inspection);
}

export const NETWORK: Calls = {
  "fetch axios got node-fetch urllib.request.urlopen urllib.urlopen urllib2.urlopen urllib.request.Request URI.open curl_init \
   http.Get http.Post http.NewRequest .get .post .put .patch .delete .head .request .post_form .get_response": request,
  "urllib.request.urlretrieve urllib.urlretrieve wget.download download.file": (call, program) => {
    request(call, program);
    writeFile(textOf(call.args[1]), DOWNLOADED, program);
  },
  "socket.socket socket socket.create_connection net.connect net.createConnection net.Socket net.createServer net.Dial fsockopen \
   stream_socket_client TCPSocket.new TCPSocket.open TCPServer.new IO.Socket.INET IO.Socket.INET.new socket.tcp http.client.HTTPConnection \
   http.client.HTTPSConnection smtplib.SMTP smtplib.SMTP_SSL ftplib.FTP": connect,
  ".connect": (call, program) => (/socket/i.test(call.ref) ? connect(call, program) : undefined),
  "socket.gethostbyname socket.getaddrinfo dns.resolver.resolve dns.lookup dns.resolve": ({ args }, program) =>
    send(textOf(args[0]), "", "the program", program.inspection),
  ".recv .recvfrom": () => DOWNLOADED,
  ".send .sendall .sendto .sendmail .storbinary .end": sendToPeer,
};
