// Serves aegis.v1.Operator.
import { Server, ServerCredentials, status, type Metadata, type StatusObject } from "@grpc/grpc-js";
import type { handleBidiStreamingCall, handleUnaryCall } from "@grpc/grpc-js";
import type { V1Pod } from "@kubernetes/client-node";
import { setTimeout as sleep } from "node:timers/promises";
import { createServer } from "node:tls";
import { AegisError, messageOf, type ErrorCode } from "../base/errors.ts";
import { bind } from "../base/http.ts";
import { parseJson } from "../base/json.ts";
import type { Logger } from "../base/log.ts";
import { CERTIFICATE_HEADER, KEEPALIVE, operatorService, TOKEN_HEADER } from "../enrol/protocol.ts";
import type { Confirmation, EnrolRequest, EnrolResponse, PolicyUpdate } from "../enrol/protocol.ts";
import type { Credentials, Registrar } from "./enrolment/registrar.ts";
import type { PolicyCall } from "./policies/streams.ts";
import type { KeyPair, TlsListener } from "./tls/certificates.ts";

export interface GrpcOptions {
  registrar: Pick<Registrar, "enrol" | "podOf">;
  log: Logger;
  onStream(pod: V1Pod, call: PolicyCall): void;
  onEnrolment(result: "enrolled" | "refused" | "failed"): void;
}

/** How long calls in progress get to finish at shutdown. */
const CLOSING_MS = 250;

const REFUSALS: Partial<Record<ErrorCode, status>> = {
  unauthorized: status.UNAUTHENTICATED,
  forbidden: status.PERMISSION_DENIED,
  invalid_request: status.INVALID_ARGUMENT,
};

function credentialsOf(metadata: Metadata): Credentials {
  const header = (name: string): string => metadata.get(name)[0]?.toString() ?? "";
  return { token: header(TOKEN_HEADER).replace(/^Bearer\s*/, ""), certificate: parseJson(header(CERTIFICATE_HEADER)) };
}

function statusOf(error: unknown, log: Logger): Pick<StatusObject, "code" | "details"> {
  const code = error instanceof AegisError ? REFUSALS[error.code] : undefined;
  log.warn({ error: messageOf(error) }, code ? "a caller was refused" : "could not check a caller");
  if (code) return { code, details: messageOf(error) };
  return { code: status.UNAVAILABLE, details: "The operator can't check callers now; its log has the cause." };
}

function handlers(options: GrpcOptions): {
  Enrol: handleUnaryCall<EnrolRequest, EnrolResponse>;
  WatchPolicies: handleBidiStreamingCall<Confirmation, PolicyUpdate>;
} {
  const { registrar, log } = options;
  return {
    Enrol({ metadata, request }, respond) {
      registrar.enrol(credentialsOf(metadata), request.publicKey).then(
        (response) => {
          options.onEnrolment("enrolled");
          respond(null, response);
        },
        (error: unknown) => {
          const failure = statusOf(error, log);
          options.onEnrolment(failure.code === status.UNAVAILABLE ? "failed" : "refused");
          respond(failure);
        },
      );
    },
    WatchPolicies(call) {
      registrar
        .podOf(credentialsOf(call.metadata))
        .then((pod) => call.cancelled || options.onStream(pod, call))
        .catch((error: unknown) => call.emit("error", statusOf(error, log)));
    },
  };
}

/** TLS ends in a server of our own, because that one can change its certificate without dropping a stream. */
export async function listenForSidecars(
  host: string,
  port: number,
  pair: KeyPair,
  options: GrpcOptions,
): Promise<TlsListener> {
  const grpc = new Server({
    ...KEEPALIVE,
    "grpc.max_receive_message_length": 65_536,
    "grpc.max_concurrent_streams": 8,
  });
  grpc.addService(operatorService, handlers(options));
  const injector = grpc.createConnectionInjector(ServerCredentials.createInsecure());
  const tls = createServer({ ...pair, ALPNProtocols: ["h2"], handshakeTimeout: 10_000, noDelay: true });
  tls.on("secureConnection", (socket) => injector.injectConnection(socket));
  tls.on("tlsClientError", (_error, socket) => socket.destroy());
  return {
    port: await bind(tls, host, port, "--grpc-port"),
    use: (next) => tls.setSecureContext(next),
    async close() {
      tls.close();
      // tryShutdown would cut off a stream that has just been ended before its status has left.
      await sleep(CLOSING_MS);
      grpc.forceShutdown();
    },
  };
}
