import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { connect, createServer } from "node:net";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { Receiver } from "ws";

const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name));
const CANDIDATES = [
  ...["chromium", "chromium-browser", "google-chrome"].flatMap(onPath),
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
];
export const FIREFOX =
  process.env.FIREFOX_PATH ?? ["firefox-esr", "firefox"].flatMap(onPath).find((file) => existsSync(file));
export const CHROMIUM = process.env.CHROMIUM_PATH ?? CANDIDATES.find((file) => existsSync(file));

if (!CHROMIUM) {
  const message = "NO BROWSER FOUND, SO THE BROWSER TESTS DID NOT RUN. Install Chromium, or set CHROMIUM_PATH.";
  if (process.env.CI) throw new Error(message);
  process.stderr.write(`\n${"!".repeat(message.length)}\n${message}\n${"!".repeat(message.length)}\n\n`);
}

/** Not localhost, so pages there are not a secure context, just as on a classroom's network. */
export const CLASSROOM = "classroom.test";
const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
const SIZES = { phone: { width: 360, height: 740 }, desktop: { width: 1280, height: 800 } };

export async function openBrowser() {
  const args = [
    `--host-resolver-rules=MAP ${CLASSROOM} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`,
    "--no-proxy-server",
    "--disable-quic",
  ];
  const browser = await chromium.launch({ executablePath: CHROMIUM, args });
  onTestFinished(() => browser.close());
  const complaints = [];
  /** What the pages asked to have confirmed. The answer is yes, unless a test has pushed another to `answers`. */
  const questions = Object.assign([], { answers: [] });

  const watch = (page) => {
    page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("dialog", (dialog) => {
      if (dialog.type() !== "confirm") return complaints.push("a name ran as a script");
      questions.push(dialog.message());
      return (questions.answers.shift() ?? true) ? dialog.accept() : dialog.dismiss();
    });
    page.on(
      "request",
      (request) =>
        [CLASSROOM, "127.0.0.1", ""].includes(new URL(request.url()).hostname) ||
        complaints.push(`loaded ${request.url()}`),
    );
  };

  /** One person, with a browser of her own. `options` are Playwright's, such as `timezoneId`. */
  const person = async (url, size = "phone", options = {}) => {
    const context = await browser.newContext({ viewport: SIZES[size], locale: "en-GB", ...options });
    context.setDefaultTimeout(Number(process.env.BROWSER_TIMEOUT_MS ?? 60_000));
    context.on("page", watch);
    const page = await context.newPage();
    await page.goto(url);
    return page;
  };
  return { person, complaints, questions };
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const choose = (page, name) => page.getByRole("radio", { name: new RegExp(`^${name}`) }).check();
export const unfold = (page, title) => page.locator("summary", { hasText: title }).click();
export const sees = (page, text) => page.getByText(text).first().waitFor();

export async function fill(page, fields) {
  for (const [label, text] of Object.entries(fields)) await page.getByRole("textbox", { name: label }).fill(text);
}

export async function download(page, button) {
  const [saved] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return readFileSync(await saved.path(), "utf8");
}

/** The text of each cell of the table with this label. */
export async function rowsOf(page, name) {
  const table = page.getByRole("table", { name, exact: true });
  await table.waitFor();
  const rows = await table.locator("tr").all();
  const texts = await Promise.all(rows.map((row) => row.locator("th, td").allInnerTexts()));
  return texts.map((cells) => cells.map((text) => text.replace(/\s+/g, " ").trim()));
}

/** Types a moment into a field as the page's own clock shows it, to the minute. */
export async function fillTime(page, label, moment) {
  const text = await page.evaluate(
    (time) => new Date(time - 60_000 * new Date(time).getTimezoneOffset()).toISOString().slice(0, 16),
    new Date(moment).getTime(),
  );
  await page.getByLabel(label, { exact: true }).fill(text);
}

/** Creates a sale from the page `/new`, and resolves in its lobby with its id. `sheet` is a catalogue as CSV. */
export async function createSale(host, { name = "Sale", sheet, people = [], currency = "EUR", closesAt, more = {} }) {
  await choose(host, "A sale with a closing time");
  await fillTime(host, "Closing time", closesAt);
  await choose(host, "Use a file or paste");
  await fill(host, {
    "Or paste it here": sheet,
    "People to invite": people.join("\n"),
    "Name of the auction": name,
    ...more,
  });
  await host.getByLabel("Currency").selectOption(currency);
  await sees(host, "Reserves are optional");
  await press(host, "Create the auction");
  await host.getByLabel("Join link", { exact: true }).waitFor();
  return new URL(host.url()).pathname.split("/").at(-1);
}

/** A picture of this colour, for `setInputFiles`. */
export async function picture(page, name, colour) {
  const drawn = await page.evaluate((fillStyle) => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 800, height: 600 });
    const pen = Object.assign(canvas.getContext("2d"), { fillStyle, strokeStyle: "white", lineWidth: 20 });
    pen.fillRect(0, 0, 800, 600);
    pen.strokeRect(250, 200, 300, 200);
    return canvas.toDataURL().split(",")[1];
  }, colour);
  return { name, mimeType: "image/png", buffer: Buffer.from(drawn, "base64") };
}

/** From the host's lobby. */
export async function privateLink(host, name) {
  await press(host, `Link for ${name}`);
  const link = await host.getByLabel(`Private link of ${name}`, { exact: true }).inputValue();
  await press(host, `Hide link for ${name}`);
  return link;
}

/** Checks a screen at both widths and in both colour schemes. With SCREENSHOTS set to a folder, saves it too. */
export async function inspect(page, name) {
  const own = page.viewportSize();
  await page.evaluate(AXE);
  for (const [size, colorScheme] of [
    ["phone", "dark"],
    ["desktop", "light"],
  ]) {
    await page.setViewportSize(SIZES[size]);
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'], preload: false })");
    const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
    expect(
      serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      `${name} on a ${size}`,
    ).toEqual([]);
    expect(await page.evaluate("document.documentElement.scrollWidth"), `${name} on a ${size}`).toBeLessThanOrEqual(
      SIZES[size].width,
    );
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${size}.png`), fullPage: true });
  }
  await page.setViewportSize(own);
}

/** One person's line to the server. It records all that she sends, with frames unmasked, and can be cut. */
export async function openLine(server) {
  const sockets = new Set();
  const line = { sent: "", up: true };
  const relay = createServer((client) => {
    if (!line.up) return client.destroy();
    const upstream = connect(Number(new URL(server.origin).port), "127.0.0.1");
    for (const socket of [client, upstream]) sockets.add(socket.on("error", () => undefined));
    let frames = null;
    client.on("data", (data) => {
      upstream.write(Buffer.from(data));
      if (frames) return frames.write(data);
      line.sent += data;
      if (/upgrade: websocket/i.test(data))
        frames = new Receiver({ isServer: true }).on("message", (text) =>
          Object.assign(line, { sent: `${line.sent}${text}\n` }),
        );
    });
    upstream.pipe(client).on("close", () => upstream.destroy());
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  const cut = () => {
    line.up = false;
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => cut(relay.close()));
  return Object.assign(line, {
    cut,
    through: (url) => url.replace(/\/\/[^/]+/, `//${CLASSROOM}:${relay.address().port}`),
  });
}

/** The sale that this page creates next is not sealed, as one from a program or an earlier release may be. */
export const unsealNext = (host) =>
  host.route("**/api/v1/auctions", (route) =>
    route.continue({ postData: route.request().postData().replace(',"sealed":true', "") }),
  );
