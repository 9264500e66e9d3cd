import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

/**
 * A network between a server and its database. It can fall `silent`; break between the commit of a statement that holds
 * `breakAfter` and its reply; or drop in silence the one connection that sends `dropAt`, or all that are open.
 */
export async function lineTo(database) {
  const url = new URL(database);
  const port = Number(url.port);
  const pairs = [];
  const line = { silent: false, breakAfter: "", dropAt: "" };
  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ port, host: "127.0.0.1", noDelay: true });
    const pair = { near, far, dropped: false };
    let doomed = false;
    near.on("data", (data) => {
      if (line.breakAfter && data.includes(line.breakAfter)) [doomed, line.breakAfter] = [true, ""];
      if (line.dropAt && data.includes(line.dropAt)) [pair.dropped, line.dropAt] = [true, ""];
      if (!line.silent && !pair.dropped) far.write(data);
    });
    far.on("data", (data) => {
      if (doomed && data.includes("COMMIT\0")) near.destroy();
      else if (!doomed && !line.silent && !pair.dropped) near.write(data);
    });
    near.on("error", () => undefined).on("close", () => pair.dropped || far.destroy());
    far.on("error", () => undefined).on("close", () => pair.dropped || near.destroy());
    pairs.push(pair);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const cut = () => {
    for (const { near, far } of pairs.splice(0)) for (const socket of [near, far]) socket.destroy();
  };
  const dropAll = () => {
    for (const pair of pairs) pair.dropped = true;
  };
  onTestFinished(() => void server.close(cut));
  url.port = server.address().port;
  return Object.assign(line, { url: url.href, cut, dropAll });
}
