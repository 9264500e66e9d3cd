import { once } from "node:events";
import { simpleParser } from "mailparser";
import { SMTPServer } from "smtp-server";
import { onTestFinished } from "vitest";
import { smtpPost } from "../../server/transport/smtp.js";

export const SENDER = "sale@lotwise.test";

/** A real SMTP server on loopback. A test can make it refuse addresses, hold back its answer, and go down. */
export async function mailServer(options = {}) {
  const mails = [];
  const unread = [];
  const listeners = new Set();
  /** The code with which an address is refused. */
  const refusals = new Map();
  const hooks = { beforeAnswer: async () => undefined };
  let server = null;
  let port = 0;

  const start = async () => {
    server = new SMTPServer({
      authOptional: true,
      disableReverseLookup: true,
      closeTimeout: 1,
      logger: false,
      onRcptTo({ address }, _, done) {
        const responseCode = refusals.get(address);
        done(responseCode && Object.assign(new Error("No such mailbox"), { responseCode }));
      },
      async onData(stream, { envelope }, done) {
        const mail = await simpleParser(stream);
        Object.assign(mail, { recipients: envelope.rcptTo.map(({ address }) => address) });
        Object.assign(mail, { link: /http\S+\/bid\/\S+/.exec(mail.text)?.[0] });
        for (const list of [mails, unread]) list.push(mail);
        for (const listener of listeners) listener();
        done(await hooks.beforeAnswer(mail));
      },
      ...options,
    }).on("error", () => undefined);
    await once(server.listen(port, "127.0.0.1"), "listening");
    port = server.server.address().port;
  };
  const stop = () => new Promise((resolve) => server.close(resolve));
  await start();
  onTestFinished(stop);

  /** The first unread mail to this address whose subject fits. */
  const next = (address, subject = /./) =>
    new Promise((resolve) => {
      const look = () => {
        const at = unread.findIndex((mail) => mail.recipients.includes(address) && subject.test(mail.subject));
        if (at < 0) return;
        listeners.delete(look);
        resolve(unread.splice(at, 1)[0]);
      };
      listeners.add(look);
      look();
    });
  const url = `smtp://127.0.0.1:${port}`;
  const subjectsTo = (address) =>
    mails.filter((mail) => mail.recipients.includes(address)).map(({ subject }) => subject);
  const flags = ["--smtp", url, "--mail-from", SENDER];
  return { mails, next, subjectsTo, refusals, hooks, start, stop, url, flags, post: smtpPost(url, SENDER) };
}
