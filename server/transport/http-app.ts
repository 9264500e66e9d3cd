import type { RequestListener } from "node:http";
import helmet from "@fastify/helmet";
import serveStatic from "@fastify/static";
import fastify, { type FastifyError, type FastifyInstance, type FastifyReply, type FastifyRequest } from "fastify";
import { LotwiseError } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { parseUntrustedJson } from "../../shared/basics/validation.js";
import { API_PATH } from "../../shared/protocol/http.js";
import type { Access } from "../auction/auctioneer.js";
import { explain } from "../auction/log.js";
import { ownTurn } from "../auction/pacing.js";
import { packageFile } from "../package-root.js";
import type { Vitals } from "./metrics.js";
import { servePhotos } from "./photo-route.js";
import { ROUTES } from "./routes/index.js";
import { type Call, Download, type Route, type Site } from "./routes/route.js";
import { httpStatusOf } from "./status.js";
import { serveWatchers } from "./watch-routes.js";

const PAGES = {
  "/": "host.html",
  "/new": "host.html",
  "/host/:id": "host.html",
  "/screen/:id": "host.html",
  "/join": "bidder.html",
  "/join/:id": "bidder.html",
  "/bid/:id": "bidder.html",
};
const SMALL_BODY_BYTES = 4096;
const BIDDER_BODY_BYTES = 256 * 1024;

function tokenOf({ headers }: FastifyRequest): string {
  return /^Bearer (\S+)$/i.exec(headers.authorization ?? "")?.[1] ?? "";
}

function bodyLimitOf({ who, takesPhoto }: Route): number {
  if (takesPhoto) return LIMITS.photoBytes;
  if (who.length === 1 && who[0] === "bidder") return BIDDER_BODY_BYTES;
  return who === "anyone" || who.includes("join") ? SMALL_BODY_BYTES : LIMITS.fileBytes;
}

/** Runs before the body is read, so a stranger cannot make the server parse one. */
async function authorise(
  { auctioneer }: Site,
  { who }: Pick<Route, "who">,
  request: FastifyRequest,
): Promise<Access | undefined> {
  if (who === "anyone") return undefined;
  const token = tokenOf(request);
  if (!token) throw new LotwiseError("unauthorized", "send a token in the header Authorization: Bearer TOKEN");
  const operator = auctioneer.isOperator(token);
  if (who === "operator") {
    if (operator) return undefined;
    throw new LotwiseError("unauthorized", "this needs the operator's token, which the server prints when it starts");
  }
  const access = await auctioneer.access((request.params as Call["params"]).id, token);
  if (who.includes(access.role.kind) || (operator && who.includes("operator"))) return access;
  throw new LotwiseError("forbidden", `this needs the ${who[0]} token`);
}

function addRoute(app: FastifyInstance, site: Site, route: Route): void {
  const accessOf = new WeakMap<FastifyRequest, Access | undefined>();
  app.route({
    method: route.method,
    url: API_PATH + route.path,
    bodyLimit: bodyLimitOf(route),
    onRequest: async (request) => void accessOf.set(request, await authorise(site, route, request)),
    async handler(request, reply) {
      await ownTurn();
      const { body, params, query } = request;
      const address = site.proxies.clientOf(request.raw);
      const call = { site, body, params, query, address, token: tokenOf(request), ...accessOf.get(request) };
      const answer = await route.handle(call as Call & Access);
      reply.header("cache-control", "no-store");
      if (!(answer instanceof Download)) return answer ?? {};
      return reply
        .type(`${answer.type}; charset=utf-8`)
        .header("content-disposition", `attachment; filename="${answer.fileName}"`)
        .send(answer.text);
    },
  });
}

function refuse(reply: FastifyReply, { code, message }: LotwiseError): FastifyReply {
  return reply.code(httpStatusOf(code)).send({ error: { code, message } });
}

function toRefusal(error: FastifyError, { auctioneer }: Site): LotwiseError {
  const { statusCode = 500 } = error;
  if (statusCode === 413) return new LotwiseError("too-large", "the request is larger than this route allows");
  if (statusCode >= 400 && statusCode < 500) return new LotwiseError("invalid-input", "the request is malformed");
  return explain(error, auctioneer.services.log);
}

/** The HTTP API, the routes for watching the server, and the browser client. */
export async function httpApp(site: Site, vitals: Vitals): Promise<RequestListener> {
  const app = fastify({
    frameworkErrors: (error, _, reply) => void refuse(reply as FastifyReply, toRefusal(error, site)),
  });
  await app.register(helmet, {
    // A classroom runs on plain http, where browsers ignore these or complain of them. A TLS proxy can add them.
    strictTransportSecurity: false,
    crossOriginOpenerPolicy: false,
    originAgentCluster: false,
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: ["'self'"],
        baseUri: ["'none'"],
        formAction: ["'self'"],
        frameAncestors: ["'none'"],
        objectSrc: ["'none'"],
      },
    },
  });
  await app.register(serveStatic, {
    root: packageFile("dist/web/assets"),
    prefix: "/assets/",
    preCompressed: true,
    immutable: true,
    maxAge: "1y",
  });

  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", { parseAs: "string" }, async (_: FastifyRequest, text: string) =>
    text === "" ? undefined : parseUntrustedJson(text.replace(/^\ufeff/, "")),
  );
  app.setErrorHandler((error: FastifyError, _, reply) => refuse(reply, toRefusal(error, site)));
  app.setNotFoundHandler((_, reply) =>
    refuse(reply, new LotwiseError("not-found", "there is nothing at this address")),
  );

  serveWatchers(app, site.auctioneer, vitals, (request) => authorise(site, { who: "operator" }, request));
  for (const route of ROUTES) if (!route.takesPhoto) addRoute(app, site, route);
  await app.register(async (uploads) => {
    uploads.removeAllContentTypeParsers();
    uploads.addContentTypeParser("*", { parseAs: "buffer" }, async (_: FastifyRequest, bytes: Buffer) => bytes);
    const tooLarge = new LotwiseError("too-large", `a photo can be at most ${LIMITS.photoBytes / 2 ** 20} MiB`);
    uploads.setErrorHandler((error: FastifyError, _, reply) =>
      refuse(reply, error.statusCode === 413 ? tooLarge : toRefusal(error, site)),
    );
    for (const route of ROUTES) if (route.takesPhoto) addRoute(uploads, site, route);
  });
  servePhotos(app, site.auctioneer.services.store);
  for (const [path, page] of Object.entries(PAGES)) {
    app.get(path, (_, reply) => reply.sendFile(page, packageFile("dist/web"), { immutable: false, maxAge: 0 }));
  }
  await app.ready();
  return app.routing;
}
