import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import {
  CHROMIUM,
  choose,
  download,
  fill,
  inspect,
  openBrowser,
  press,
  privateLink,
  rowsOf,
  sees,
} from "../../support/browser.js";
import { total } from "../../support/brute-force.js";
import { call, openAuction, serverForTest } from "../../support/live.js";

const LOTS = ["Red", "Green", "Blue, dark"];
const STUDENTS = ["Ann", "Bo", "Cy"];
const cents = (value) => value.toLocaleString("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const idOf = (page) => new URL(page.url()).pathname.split("/").at(-1);

/** A projector whose clock moves only when the test moves it. It resolves as the draw begins. */
async function stoppedScreen(person, link, options = {}) {
  const screen = await person("about:blank", "desktop", options);
  await screen.clock.install();
  await screen.clock.pauseAt(Date.now() + 60_000);
  await screen.goto(link);
  await screen.clock.runFor(150);
  await screen.getByRole("heading", { name: "The draw" }).waitFor();
  await screen.clock.runFor(150);
  return screen;
}

describe.skipIf(!CHROMIUM)("a class", () => {
  test("is dealt values, watches the lottery's draw, runs again under Exact, and is debriefed", async () => {
    const server = await serverForTest();
    const { person, complaints, questions } = await openBrowser();
    const host = await person(`${server.origin}/new#${server.operatorToken}`, "desktop");
    await choose(host, "A live auction");
    await fill(host, {
      "Lots, one to a line": LOTS.join("\n"),
      "People to invite": STUDENTS.join("\n"),
      "Name of the auction": "Economics, week 6",
    });
    await choose(host, "Lottery");
    await host.getByText("Deadlines and other settings").click();
    // With a slot for each student, the draw is never called off.
    await fill(host, { "Slots per lot": "3" });
    await press(host, "Create the auction");

    const code = await host.getByLabel("Join code").innerText();
    const screenLink = await host.getByRole("link", { name: "Projector" }).getAttribute("href");
    const projector = await host.context().newPage();
    await projector.goto(screenLink);
    await sees(projector, code);
    const first = idOf(host);

    await host.getByLabel("Deal everyone random values").selectOption("additive");
    await press(host, "Deal");
    await sees(host, "Values are dealt");
    expect(questions).toHaveLength(0);
    const links = [];
    for (const name of STUDENTS) links.push(await privateLink(host, name));
    const dealtNow = () =>
      Promise.all(
        links.map(
          async (link) => (await call(server, link.split("#")[1], "GET", `/auctions/${first}`)).json.state.dealt.values,
        ),
      );
    const truth = await dealtNow();
    const students = [];
    for (const link of links) students.push(await person(link));
    const cy = students[2];
    const bid = async () => {
      for (const page of students) await sees(page, "The host dealt you values");
      await cy.getByRole("textbox", { name: /^Red/ }).fill("999");
      for (const page of students) await press(page, "I am ready");
      await sees(host, "3 of 3 ready");
    };
    await bid();

    questions.answers.push(false);
    await press(host, "Deal");
    expect(questions.at(-1)).toMatch(/They replace .* for Ann, Bo and Cy/);
    await inspect(host, "class-lobby");
    await inspect(projector, "class-screen-lobby");
    expect(await dealtNow()).toEqual(truth);
    await press(host, "Start the auction");
    await sees(host, "The projector plays the draw");
    await press(projector, "Skip to the result");
    await sees(projector, "Replay the draw");

    const { outcomes, result: drawn } = JSON.parse(await download(host, "Download transcript"));
    const claims = outcomes.flatMap(({ reveals }, seat) =>
      reveals.map((reveal) => ({ ...reveal, name: STUDENTS[seat] })),
    );
    const entered = [...LOTS.keys()].filter((lot) => claims.some(({ item }) => item === lot));
    const screen = await stoppedScreen(person, screenLink);
    const marked = (look) => screen.locator(`.slot-row .${look}`).count();
    expect([await marked("lit"), await marked("drawn")]).toEqual([0, 0]);
    await screen.clock.runFor(2000);
    expect([await marked("lit"), await marked("drawn")]).toEqual([1, 0]);
    await screen.clock.runFor(1500);
    expect([await marked("lit"), await marked("drawn")]).toEqual([0, 1]);
    await press(screen, "Pause");
    await screen.clock.runFor(6000);
    await screen.clock.resume();
    for (const [at, lot] of entered.entries()) {
      await sees(screen, `Lot ${at + 1} of ${entered.length}`);
      if (at > 0) await press(screen, "Next");
      const standing = [0, 1, 2].map(
        (slot) => claims.find(({ item, rank }) => item === lot && rank === slot)?.name ?? "Empty",
      );
      expect(await screen.locator(".slot-row strong").allInnerTexts()).toEqual(standing);
      const winner = drawn.bidders.find(({ items }) => items.includes(LOTS[lot]))?.name;
      await sees(screen, `${winner ?? "nobody"} gets ${LOTS[lot]}.`);
      expect(await screen.locator(".slot-row .drawn strong").innerText()).toBe(winner ?? "Empty");
      if (at === entered.length - 1) await inspect(screen, "class-draw");
      await press(screen, "Next");
    }
    await screen.getByRole("heading", { name: "Winners" }).waitFor();
    await inspect(screen, "class-screen-result");
    await press(screen, "Replay the draw");
    await sees(screen, `Lot 1 of ${entered.length}`);
    await screen.close();

    await choose(host, "Exact");
    await press(host, "Run again");
    for (const page of students) await page.getByRole("link", { name: "Take your seat there" }).click();
    await bid();
    await sees(projector, await host.getByLabel("Join code").innerText());
    await press(host, "Start the auction");
    await host.getByRole("link", { name: "Debrief the class" }).click();
    await sees(host, "how well did the class do?");
    await host.getByText("True values of Cy").click();
    await inspect(host, "class-debrief");

    // The lots add up and have no reserves, so each is a second-price auction of its own.
    const worth = (seat, lots) => total(lots.map((lot) => truth[seat][lot] ?? 0));
    const best = total(LOTS.map((lot) => Math.max(...truth.map((values) => values[lot] ?? 0))));
    const stated = [truth[0], truth[1], { ...truth[2], Red: 999 }];
    const secondBid = (lot) => stated.map((values) => values[lot] ?? 0).sort((a, b) => b - a)[1];
    const exact = (await call(server, server.operatorToken, "GET", `/auctions/${idOf(host)}`)).json.state.result;
    expect(exact.bidders[2].items).toContain("Red");
    const created = [drawn, exact].map(({ bidders }) => total(bidders.map(({ items }, seat) => worth(seat, items))));
    const profits = STUDENTS.map((_, seat) => [
      worth(seat, drawn.bidders[seat].items) - drawn.bidders[seat].payment,
      worth(seat, exact.bidders[seat].items) - total(exact.bidders[seat].items.map(secondBid)),
    ]);

    const totals = await rowsOf(host, "The runs side by side");
    expect(totals.slice(0, 3)).toEqual([
      ["Result", "Run 1 Lottery", "Run 2 Exact"],
      ["True value created", ...created.map(cents)],
      ["Best possible", cents(best), cents(best)],
    ]);
    expect(totals.at(-1)).toEqual(["People whose highest bid was not honest", "1 of 3", "1 of 3"]);
    const shown = (await rowsOf(host, "Profit by bidder and run")).slice(1);
    const rows = Papa.parse((await download(host, "Download the debrief")).trim(), { header: true }).data;
    for (const [seat, name] of STUDENTS.entries()) {
      for (const run of [0, 1]) {
        expect(Math.abs(Number(shown[seat][run + 1].replace(",", "")) - profits[seat][run])).toBeLessThan(0.00501);
        expect(Number(rows.find((row) => row.Bidder === name && row.Run === `${run + 1}`).Profit)).toBeCloseTo(
          profits[seat][run],
          6,
        );
      }
    }
    const account = await host.locator(".accounts > li", { hasText: "Cy won" }).innerText();
    expect(account).toContain("Above the true value");
    expect(account.replace(/\s+/g, " ")).toContain(
      `True value ${cents(worth(2, exact.bidders[2].items))} Stated value ${cents(total(exact.bidders[2].items.map((lot) => stated[2][lot])))}`,
    );

    // Honest bids would win just the lots that she values most, each at the best of the others' bids.
    const honest = STUDENTS.map((_, seat) =>
      total(
        LOTS.map((lot) =>
          Math.max(0, worth(seat, [lot]) - Math.max(...stated.toSpliced(seat, 1).map((values) => values[lot] ?? 0))),
        ),
      ),
    );
    await press(cy, "What would honesty have earned?");
    await sees(cy, `your true values would have earned ${cents(honest[2])}, which`);
    await inspect(cy, "class-honesty");
    await press(host, "Show it on the projector");
    for (const [seat, name] of STUDENTS.entries())
      await projector
        .locator(".honesty > li", { hasText: name })
        .getByText(`honest ${cents(honest[seat])}`)
        .waitFor();
    await inspect(projector, "class-screen-debrief");
    await press(host, "Take it off the projector");
    await projector.getByRole("heading", { name: "Winners" }).waitFor();
    await host.getByLabel("Which run?").selectOption({ label: "Run 1: Lottery" });
    await sees(host, "a bid is for a chance of each lot");
    expect(complaints).toEqual([]);
  });

  test("with reduced motion, a draw of many units plays to its end with no running light, and marks bots", async () => {
    const server = await serverForTest();
    const { person, complaints } = await openBrowser();
    const bidders = ["Ann", "Bo"].map((name) => ({
      name,
      valuation: { type: "additive", values: { Ticket: Array(9).fill(5) } },
    }));
    const auction = await openAuction(server, { items: [{ name: "Ticket", quantity: 9 }], bidders }, { k: 2 }, [0, 1]);
    const result = await auction.finished();
    const screen = await stoppedScreen(person, `${server.origin}/screen/${auction.id}#${auction.tokens.screen}`, {
      reducedMotion: "reduce",
    });
    await screen.clock.runFor(2000);
    expect(await screen.locator(".lit, .drawn").count()).toBe(0);
    await sees(screen, "Ann (bot)");
    await screen.clock.runFor(1500);
    const verdict = await screen.locator(".verdict").innerText();
    expect(verdict).toMatch(/^Of \d units in the draw/);
    for (const { name, items } of result.bidders)
      expect(verdict.includes(`${name} (bot) gets ${items.length}`)).toBe(items.length > 0);
    if (process.env.SCREENSHOTS) await screen.screenshot({ path: `${process.env.SCREENSHOTS}/class-draw-units.png` });
    await screen.clock.runFor(3000);
    await screen.getByRole("heading", { name: "Winners" }).waitFor();
    expect(complaints).toEqual([]);
  });
});
