import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { findProgram, freePort, INITDB } from "../../bench/local-postgres.js";
import { connectSocketIo } from "../../client/bidder/socket-io.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { execute, launch, OPERATOR, scratchFolder } from "../support/commands.js";
import { HARBOUR, openAuction } from "../support/live.js";
import { eventually, needing, newDatabase, ownerOf, serveOn } from "../support/postgres.js";

const NGINX = findProgram("nginx", ["/usr/sbin"]);
const OPENSSL = findProgram("openssl", []);

/** Runs the example with other ports and a certificate of its own. Clients use two plain ports beside the TLS one. */
async function nginxBefore(servers) {
  const folder = scratchFolder();
  chmodSync(folder, 0o755);
  const certificate = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test";
  await execute(OPENSSL, `${certificate} -keyout auctions.key -out auctions.pem`.split(" "), { cwd: folder });
  const [tls, plain, polling] = [await freePort(), await freePort(), await freePort()];
  const site = readFileSync("examples/nginx.conf", "utf8")
    .replace(/:465(\d)/g, (_, number) => `:${servers[number - 1].port}`)
    .replaceAll("/etc/ssl", folder)
    .replace(
      "listen 443 ssl;",
      `listen 127.0.0.1:${tls} ssl; listen 127.0.0.1:${plain}; listen 127.0.0.1:${polling};
       set $way $server_port$http_upgrade; if ($way = ${polling}websocket) { return 403; }`,
    );
  const paths = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (kind) => `${kind}_temp_path ${folder}/${kind};`,
  );
  const file = join(folder, "nginx.conf");
  writeFileSync(file, `daemon off; pid ${folder}/pid; events {} http { access_log off; ${paths.join(" ")}\n${site} }`);
  const nginx = launch(NGINX, ["-e", "stderr", "-p", folder, "-c", file]);
  // Killed outright, it would leave its worker behind.
  onTestFinished(() => nginx.kill("SIGTERM"));
  const origin = `http://127.0.0.1:${plain}`;
  await Promise.race([
    eventually(async () => expect((await fetch(`${origin}/readyz`)).status).toBe(200)),
    nginx.exit.then(() => expect.fail(nginx.output())),
  ]);
  return { origin, noWebSockets: `http://127.0.0.1:${polling}`, operatorToken: OPERATOR };
}

const guessFrom = (localAddress, { origin }, headers = {}) =>
  new Promise((resolve, reject) => {
    request(`${origin}/api/v1/join-code`, { method: "POST", localAddress, headers, agent: false }, (response) =>
      resolve(response.resume().statusCode),
    )
      .on("error", reject)
      .end('{"code": "wrong"}');
  });

needing({ PostgreSQL: INITDB, nginx: NGINX, openssl: OPENSSL })(
  "behind the nginx example, bidders on every transport outlive their auction's owner, and each has her own allowance",
  async () => {
    const url = await newDatabase();
    const servers = await Promise.all(
      [1, 2, 3].map(() => serveOn(url, ["--trust-proxy", "127.0.0.1", "--lease-seconds", "3"])),
    );
    const nginx = await nginxBefore(servers);
    const auction = await openAuction(nginx, HARBOUR, {}, [4]);
    const staller = auction.stalling(0, ({ kind }) => kind === "nonce");
    const outcomes = [
      staller.outcome,
      auction.meddled(1, { connector: (_, events) => connectSocketIo(nginx.noWebSockets, events) }),
      auction.bot(2, { transport: "socket.io" }),
      auction.bot(3),
    ];
    await staller.reached;
    const owner = await ownerOf(url, auction.id);
    await servers.find(({ origin }) => origin === owner).kill();
    staller.release();
    await auction.expectUndisturbed(outcomes);

    const guesses = Array.from({ length: 2 * LIMITS.wrongCodesPerMinute }, (_, at) =>
      guessFrom("127.0.0.2", nginx, { "x-forwarded-for": `127.0.1.${at}` }),
    );
    expect(new Set(await Promise.all(guesses))).toEqual(new Set([404, 429]));
    for (const _ of [1, 2, 3]) expect(await guessFrom("127.0.0.3", nginx)).toBe(404);
  },
);
