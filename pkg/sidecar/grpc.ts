// The gRPC port. Most agents never use it, so the service and its libraries are loaded by the first connection.
import { createServer } from "node:net";
import { bind, type Listening } from "../base/http.ts";
import type { Firewall } from "../gate/api.ts";
import type { GrpcService } from "./grpc-service.ts";

export async function startGrpc(firewall: Firewall, host: string, port: number): Promise<Listening> {
  let service: Promise<GrpcService> | undefined;
  const server = createServer({ noDelay: true }, (connection) => {
    // The client may go while the service loads.
    connection.on("error", () => undefined);
    service ??= import("./grpc-service.ts").then(({ createGrpcService }) => createGrpcService(firewall));
    void service.then((loaded) => connection.destroyed || loaded.serve(connection));
  });
  return {
    port: await bind(server, host, port, "--grpc-port"),
    async close() {
      server.close();
      await (await service)?.close();
    },
  };
}
