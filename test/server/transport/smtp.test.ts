import { expect, test } from "vitest";
import { smtpPost } from "../../../server/transport/smtp.js";
import { lotwise, scratchFolder } from "../../support/commands.js";
import { mailServer, SENDER } from "../../support/smtp.js";

const MESSAGE = { id: "1", to: "ann@example.org", subject: "Hello", text: "Hello" };

test("it logs in, and a wrong password is an outage whose cause does not repeat it", async () => {
  const onAuth = ({ password }, _, done) =>
    password === "p@ss" ? done(null, { user: 1 }) : done(new Error("Wrong login"));
  const smtp = await mailServer({ authOptional: false, onAuth });
  const as = (login) => smtpPost(smtp.url.replace("//", `//${login}`), `Our Club <${SENDER}>`)(MESSAGE);
  expect(await as("club:p%40ss@")).toEqual({ outcome: "sent" });
  expect(smtp.mails[0].from.value).toEqual([{ name: "Our Club", address: SENDER }]);
  expect(await as("club:guess@")).toEqual({ outcome: "outage", cause: expect.not.stringContaining("guess") });
  expect((await as("")).outcome).toBe("outage");
});

test.each([
  [["--smtp", "smtp://127.0.0.1:1"], "needs --mail-from"],
  [["--mail-from", SENDER], "needs a mail server"],
  [["--smtp", "club:secret@127.0.0.1", "--mail-from", SENDER], "must look like smtp://"],
  [["--smtp", "smtp://127.0.0.1:1", "--mail-from", "Our Club"], "--mail-from must be one address"],
])("serve %j is refused", async (flags, cause) => {
  const { stderr, status } = await lotwise("serve", "--port", "0", "--data", scratchFolder(), ...flags);
  expect([status, stderr]).toEqual([1, expect.stringContaining(cause)]);
  expect(stderr).not.toContain("secret");
});
