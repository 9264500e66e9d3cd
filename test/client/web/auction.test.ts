import { describe, expect, test } from "vitest";
import { verifyTranscript } from "../../../server/index.js";
import {
  CHROMIUM,
  CLASSROOM,
  choose,
  download,
  fill,
  inspect,
  openBrowser,
  openLine,
  press,
  sees,
  unfold,
} from "../../support/browser.js";
import { lotwise, scratchFile, scratchFolder, serveProcess } from "../../support/commands.js";
import { expectNear, optimumOf } from "../../support/expectations.js";
import { HARBOUR } from "../../support/live.js";

const IMAGE = "<img src=x onerror=alert(1)>";
const PEOPLE = [
  {
    name: "Ann",
    valuation: { type: "budget-additive", values: { Slipway: 7311.5, "Boat shed": 420.25 }, budget: 990.5 },
  },
  {
    name: IMAGE,
    valuation: {
      type: "ranked",
      values: { "Pontoon A": 800, "Pontoon B": 760, "South quay": 500 },
      weights: [1, 0.6, 0.4],
    },
  },
  {
    name: "=1+1",
    valuation: {
      type: "xor",
      bids: [
        { items: ["Swinging mooring"], value: 300 },
        { items: ["North quay", "Pontoon C"], value: 2100 },
      ],
    },
  },
];

async function enterValues([ann, bo, cy]) {
  await unfold(ann, "Set a limit");
  await fill(ann, { Slipway: "7311,5", "Boat shed": "420.25", "all my lots together": "990,50" });
  await unfold(ann, "Try a set of lots");
  await ann.getByRole("checkbox", { name: "Slipway" }).check();
  await sees(ann, "Together these are worth 990.50 to you");

  await unfold(bo, "Set a limit");
  await bo.getByLabel("Each further lot counts for less").check();
  await fill(bo, { "Pontoon A": "800", "Pontoon B": "760", "South quay": "500", "2nd best": "60" });

  await press(cy, "Add a package");
  await press(cy, "Or else, in place of package 1…");
  for (const [at, { items, value }] of PEOPLE[2].valuation.bids.entries()) {
    for (const name of items)
      await cy
        .getByRole("group", { name: `Lots in package ${at + 1}` })
        .getByRole("checkbox", { name })
        .check();
    await fill(cy, { [`Package ${at + 1} is worth`]: String(value) });
  }
}

describe.skipIf(!CHROMIUM)("a host and three people, with bots, on a plain-http address", () => {
  test.each(["Lottery", "Exact", "Allocate"])("finish %s through the pages alone", async (title) => {
    const mechanism = title.toLowerCase();
    const look = (page, name) =>
      mechanism === "lottery" || /result|outcome/.test(name) ? inspect(page, `${name}-${mechanism}`) : undefined;
    const server = await serveProcess(scratchFolder());
    const { person, complaints } = await openBrowser();

    const host = await person(`http://${CLASSROOM}:${server.port}/#${server.operatorToken}`, "desktop");
    expect(await host.evaluate("isSecureContext")).toBe(false);
    await host.getByRole("link", { name: "New auction" }).click();
    await choose(host, "Start from an example");
    await choose(host, title);
    await sees(host, "Reserves are optional");
    await look(host, "create");
    await press(host, "Create the auction");
    const joinLink = await host.getByLabel("Join link", { exact: true }).inputValue();
    const [screen] = await Promise.all([
      host.context().waitForEvent("page"),
      host.getByRole("link", { name: "Projector" }).click(),
    ]);

    const line = await openLine(server);
    const people = [];
    for (const { name } of PEOPLE) {
      const page = await person(name === "Ann" ? line.through(joinLink) : joinLink);
      await fill(page, { "Your name": name });
      if (name === "Ann") await look(page, "join");
      await press(page, "Join");
      await sees(page, "What are the lots worth to you?");
      people.push(page);
    }
    const [ann, bo, cy] = people;
    await enterValues(people);
    for (const [page, name] of [
      [ann, "values"],
      [cy, "packages"],
    ])
      await look(page, name);
    await choose(bo, "The server bids for me");
    await press(bo, "Save my bids");
    await bo.getByRole("heading", { name: "Your bids are saved" }).waitFor();
    const bosLink = bo.url();
    await bo.goto("about:blank");
    await press(ann, "I am ready");
    await ann.getByLabel("Let me approve each answer").check();
    await sees(host, "7 of 8 ready");
    for (const [page, name] of [
      [ann, "waiting"],
      [host, "lobby"],
      [screen, "screen-lobby"],
    ])
      await look(page, name);
    await press(cy, "I am ready");
    await sees(host, "8 of 8 ready");
    await press(host, "Start the auction");

    await sees(ann, "Round 1: your answer");
    await press(ann, "Approve");
    // The search decides in which round she is next asked.
    const secondStep = await ann.getByText(/^Round (?!1:)\d+: your answer/).innerText();
    await sees(host, "Waiting for Ann");
    await press(host, "Pause");
    await sees(cy, "on hold until the host resumes");
    for (const [page, name] of [
      [ann, "step"],
      [cy, "bidding"],
      [host, "running"],
      [screen, "screen-running"],
    ])
      await look(page, name);
    await press(host, "Resume");
    await press(host, "Add a minute");

    await Promise.all([ann.reload(), cy.reload()]);
    await sees(ann, secondStep);
    await sees(cy, "Round 1: asked for");
    expect(complaints).toEqual([]);

    line.cut();
    await sees(ann, "Reconnecting");
    await press(ann, "Answer the rest for me");
    await sees(host, "Offline");
    await look(ann, "offline");
    line.up = true;

    await sees(host, "Who gets what");
    if (mechanism === "allocate") await sees(host, "exaggerating can get a bidder more");
    await bo.goto(bosLink);
    for (const page of people) await sees(page, "Your receipt checks out");
    // A draw begins anew on a reload, so it cannot end before it is skipped.
    await screen.reload();
    const stage = await screen.getByRole("heading", { name: /^(The draw|Winners)$/ }).innerText();
    if (stage === "The draw") await press(screen, "Skip to the result");
    await screen.getByRole("heading", { name: "Winners" }).waitFor();
    for (const [page, name] of [
      [ann, "outcome"],
      [host, "result"],
      [screen, "screen-result"],
    ])
      await look(page, name);

    const transcript = JSON.parse(await download(host, "Download transcript"));
    const { result } = await verifyTranscript(transcript, [JSON.parse(await download(ann, "Save the receipt"))]);
    const run = await lotwise(
      "run",
      scratchFile("same.json", { ...HARBOUR, bidders: [...HARBOUR.bidders, ...PEOPLE] }),
      "--mechanism",
      mechanism,
      "--json",
    );
    const compared = mechanism === "allocate" ? 1 : undefined;
    expectNear(optimumOf(result).slice(0, compared), optimumOf(JSON.parse(run.stdout)).slice(0, compared));
    expect(result.bidders.flatMap(({ frozen }) => frozen)).toEqual([]);

    expect(line.sent).toContain("answers");
    expect(line.sent).not.toMatch(/7311|budget|valuation|lodge/);
    await sees(host, IMAGE);
    expect(await download(host, "Download CSV")).toContain(`\r\n"'=1+1",`);
    expect(await screen.locator("main").innerText()).not.toMatch(/\d\.\d\d/);
    // The browser itself reports each failed attempt to reconnect.
    expect(
      complaints.filter(
        (text) =>
          !/WebSocket connection to .* failed|Failed to load resource: net::ERR_(CONNECTION|EMPTY|SOCKET)/.test(text),
      ),
    ).toEqual([]);
  });
});
