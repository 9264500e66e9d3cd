import type { FastifyInstance, FastifyRequest } from "fastify";
import { API_PATH } from "../../shared/protocol/http.js";
import type { Auctioneer } from "../auction/auctioneer.js";
import { Metrics, type Vitals } from "./metrics.js";

/** What a balancer, a supervisor and Prometheus ask, and the log of requests. Each server answers for itself. */
export function serveWatchers(
  app: FastifyInstance,
  auctioneer: Auctioneer,
  vitals: Vitals,
  requireOperator: (request: FastifyRequest) => Promise<unknown>,
): void {
  const { log, store } = auctioneer.services;
  const metrics = new Metrics(auctioneer, vitals);
  // The route's pattern is logged, never the address as sent, into which someone may have pasted a token.
  app.addHook("onResponse", async ({ method, routeOptions: { url: route } }, { statusCode: status, elapsedTime }) => {
    if (!route?.startsWith(API_PATH)) return;
    log.info({ method, route, status, ms: Math.round(elapsedTime) }, "request");
    metrics.noteRequest({ method, route, status }, elapsedTime / 1000);
  });

  app.get("/livez", () => ({ status: "ok" }));
  app.get("/readyz", (_, reply) => {
    const cause = vitals.unready();
    return reply.code(cause ? 503 : 200).send({ status: cause ?? "ok" });
  });
  app.get("/healthz", (_, reply) =>
    reply
      .code(store.healthy ? 200 : 503)
      .send({ status: store.healthy ? "ok" : "storage-failed", openAuctions: auctioneer.openCount }),
  );
  app.get("/metrics", async (request, reply) => {
    await requireOperator(request);
    return reply
      .type(metrics.contentType)
      .header("cache-control", "no-store")
      .send(await metrics.text());
  });
}
