// The Fastify set-up that the check port and the cockpit share: one shape for every error, and lenient text.
import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import type { AddressInfo, Server } from "node:net";
import { finished } from "node:stream/promises";
import fastify, { type FastifyError, type FastifyInstance, type FastifyReply } from "fastify";
import { AegisError, messageOf, systemCodeOf } from "./errors.ts";
import type { Logger } from "./log.ts";
import { decodeText } from "./text.ts";

/** How long requests in progress get to finish, at shutdown or once refused. */
const GRACE_MS = 5_000;

function toAegisError(error: FastifyError | AegisError, bodyLimit: number): AegisError {
  if (error instanceof AegisError) return error;
  const status = error.statusCode ?? 500;
  if (status === 413) return new AegisError("request_too_large", `A request may hold at most ${bodyLimit} bytes.`);
  if (status === 415)
    return new AegisError("unsupported_media_type", "Send JSON, with Content-Type: application/json.");
  if (status < 500) return new AegisError("invalid_request", error.message);
  return new AegisError("internal", "Aegis met an internal fault; its log has the cause.");
}

function sendError(reply: FastifyReply, { httpStatus, code, message }: AegisError): FastifyReply {
  return reply.status(httpStatus).type("application/json").send({ error: { code, message } });
}

/** A client that is cut off while it sends sees a broken connection, not our answer, and takes it for an outage. */
async function discardRest(request: IncomingMessage): Promise<void> {
  await finished(request.resume(), { signal: AbortSignal.timeout(GRACE_MS) }).catch(() => undefined);
}

/** Fastify's own parser refuses a key named `__proto__`, which is just one more string to check. */
function parseBody(body: Buffer): unknown {
  if (body.length === 0) return undefined;
  const text = decodeText(body, "request body");
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new AegisError("invalid_request", `The request body is not JSON: ${messageOf(error)}`);
  }
}

/** Our routes check their own input. Left to itself, Fastify would load two schema compilers for them. */
function noSchemas(): never {
  throw new Error("Routes take no schema here.");
}

export function createHttpServer(bodyLimit: number, log: Logger): FastifyInstance {
  const app = fastify({
    bodyLimit,
    schemaController: { compilersFactory: { buildValidator: noSchemas, buildSerializer: noSchemas } },
    routerOptions: { maxParamLength: 4_096 },
    frameworkErrors: (error, _request, reply) => void sendError(reply, toAegisError(error, bodyLimit)),
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("application/json", { parseAs: "buffer" }, (_request, body: Buffer, done) => {
    try {
      done(null, parseBody(body));
    } catch (error) {
      done(error as AegisError);
    }
  });
  app.setErrorHandler(async (thrown: FastifyError | AegisError, request, reply) => {
    const error = toAegisError(thrown, request.routeOptions.bodyLimit);
    if (error.code === "internal")
      log.error({ route: request.routeOptions.url, stack: thrown.stack }, "a request failed");
    if (error.code === "request_too_large") await discardRest(request.raw);
    return sendError(reply, error);
  });
  app.setNotFoundHandler((request, reply) => {
    const path = request.url.split("?", 1)[0] ?? "";
    return sendError(reply, new AegisError("not_found", `There is no ${request.method} ${path} on this port.`));
  });
  return app;
}

export interface Listening {
  port: number;
  close(): Promise<void>;
}

export function cannotListen(host: string, port: number, flag: string, error: unknown): AegisError {
  const why = systemCodeOf(error) === "EADDRINUSE" ? "it is in use" : messageOf(error);
  return new AegisError("invalid_setting", `Can't listen on ${host}:${port}: ${why}. Choose another ${flag}.`);
}

export function portOf(server: Server): number {
  return (server.address() as AddressInfo).port;
}

/** Resolves with the port that was taken. `flag` is the option that an error tells the user to change. */
export async function bind(server: Server, host: string, port: number, flag: string): Promise<number> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    throw cannotListen(host, port, flag, error);
  }
  return portOf(server);
}

/** The same for Fastify, which has its own way to listen. */
export async function listen(app: FastifyInstance, host: string, port: number, flag: string): Promise<Listening> {
  await app.ready();
  try {
    await app.listen({ host, port });
  } catch (error) {
    throw cannotListen(host, port, flag, error);
  }
  return {
    port: portOf(app.server),
    async close() {
      const idle = setInterval(() => app.server.closeIdleConnections(), 50);
      const overdue = setTimeout(() => app.server.closeAllConnections(), GRACE_MS);
      await app.close();
      clearInterval(idle);
      clearTimeout(overdue);
    },
  };
}
