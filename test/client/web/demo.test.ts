import { describe, expect, test } from "vitest";
import { CHROMIUM, fill, inspect, openBrowser, press, sees } from "../../support/browser.js";
import { serverForTest } from "../../support/live.js";

describe.skipIf(!CHROMIUM)("the first five minutes", () => {
  test("go from the home page through the demo, a second try and the lottery", async () => {
    const server = await serverForTest();
    const { person, complaints } = await openBrowser();
    const page = await person(server.origin);
    await sees(page, "Wins, and pays 90");
    await inspect(page, "home");
    await page.getByLabel("Slide your bid").fill("85");
    await sees(page, "Together they bid 90, which beats your 85");
    await fill(page, { "The operator’s link": `${server.origin}/#${server.operatorToken}` });
    await press(page, "Go on");
    await sees(page, "None is open");
    await inspect(page, "home-operator");
    await press(page, "Try the demo");

    await sees(page, "You run the rowing club");
    await expect.poll(() => page.getByRole("textbox", { name: "Boat shed" }).inputValue()).toBe("700");
    await inspect(page, "demo-form");
    await press(page, "I am ready");
    await sees(page, /Without Rowing club, .* would have had/);
    await inspect(page, "demo-result");

    await press(page, "Try again");
    await fill(page, { "Swinging mooring": "5000" });
    await press(page, "I am ready");
    await press(page, "What would honesty have earned?");
    await sees(page, /your true values would have earned .* more/);

    await press(page, "Try the paper’s lottery");
    await press(page, "Reset to the suggestions");
    await press(page, "I am ready");
    await sees(page, "Each is for a 1 in");
    await inspect(page, "demo-prices");
    await press(page, "Watch the draw");
    await sees(page, "Whoever stands in it gets");
    await inspect(page, "demo-draw");
    await press(page, "Skip to the result");
    await sees(page, "The lottery hands over each drawn lot");
    await sees(page, "Back to the exact auction");
    await inspect(page, "demo-lottery");
    expect(complaints).toEqual([]);
  });
});
