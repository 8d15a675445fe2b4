// The port that Kubernetes and Prometheus ask: /healthz, /readyz and /metrics.
import { once } from "node:events";
import type { ServerResponse } from "node:http";
import { Gauge, type Registry } from "prom-client";
import { messageOf } from "./errors.ts";
import { bind, type Listening } from "./http.ts";
import { http } from "./node-http.ts";

export interface Monitored {
  registry: Registry;
  /** Why the process can't do its work now, if it can't. */
  notReady(): string | undefined;
}

/** A gauge that is read when it is scraped. */
export function gauge(registry: Registry, name: string, help: string, read: () => number | boolean): void {
  new Gauge({
    name,
    help,
    registers: [registry],
    collect() {
      this.set(Number(read()));
    },
  });
}

async function answer(path: string, monitored: Monitored, response: ServerResponse): Promise<void> {
  const plain = (status: number, text: string): void => {
    response.writeHead(status, { "content-type": "text/plain; charset=utf-8" }).end(`${text}\n`);
  };
  if (path === "/healthz") return plain(200, "ok");
  if (path === "/readyz") {
    const why = monitored.notReady();
    return plain(why ? 503 : 200, why ?? "ok");
  }
  if (path !== "/metrics") return plain(404, "This port serves /healthz, /readyz and /metrics.");
  try {
    const metrics = await monitored.registry.metrics();
    response.writeHead(200, { "content-type": monitored.registry.contentType }).end(metrics);
  } catch (error) {
    plain(500, messageOf(error));
  }
}

export async function startMonitor(host: string, port: number, monitored: Monitored): Promise<Listening> {
  const server = http.createServer((request, response) => {
    void answer(request.url?.split("?", 1)[0] ?? "", monitored, response);
  });
  return {
    port: await bind(server, host, port, "--metrics-port"),
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
