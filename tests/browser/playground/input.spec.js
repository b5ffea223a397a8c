// Sending input: where its buttons are, and what they call a channel.

import axe from "axe-core";
import { expect, test } from "./page.js";

const TWO_ARGUMENTS = `type b = +{t: 1, f: 1}
proc main |- c: b -o b -o b * b =
  x <- recv c; y <- recv c;
  case y { t => wait y; send c x; c.t; close c | f => wait y; send c x; c.f; close c }`;

const offers = (within) => within.getByRole("group", { name: /^Send on/ });
const offer = (page, channel) =>
  page.getByRole("group", { name: `Send on ${channel}`, exact: true });
const send = (page, channel, name) =>
  offer(page, channel).getByRole("button", { name, exact: true }).click();

test("a conversation offers input when the observation is not on screen", async ({ app, page }) => {
  await app.choose("Example", "tour/wait");
  await expect(app.conversation).toContainText("main waits for input on a");
  await expect(offers(app.observation)).toHaveCount(1);
  await expect(offers(app.conversation)).toHaveCount(0);
  await app.press("Present");
  await expect(offers(app.conversation)).toHaveCount(1);
  await expect(offers(page)).toHaveCount(1);
  await page.evaluate(axe.source);
  expect((await page.evaluate(() => window.axe.run())).violations).toEqual([]);
  await send(page, "a", "close");
  await expect(app.conversation).toContainText("every process has ended");
});

test("a channel that the reader sent has the conversation's name", async ({ app, page }) => {
  await app.openFile("two.sill", TWO_ARGUMENTS);
  await send(page, "c", "a new channel");
  await expect(offers(page)).toHaveText([/^\s*Send on c#2 :/, /^\s*Send on c :/]);
  await expect(app.status).toContainText("waiting for input after 2");
  await send(page, "c", "a new channel");
  await expect(app.conversation).toContainText("main waits for input on c#3");
  await send(page, "c#3", "t");
  await expect(offer(page, "c#3")).toContainText("close");
  await send(page, "c#3", "close");
  await expect(app.status).toContainText("finished");
  await expect(offers(page)).toHaveText([/Send on c#2 :/]);
});

test("of many open channels, a conversation offers the awaited one", async ({ app, page }) => {
  await app.openFile(
    "many.sill",
    "proc main(a: 1, b: 1, d: 1, e: 1) |- c: 1 = wait e; wait a; wait b; wait d; close c",
  );
  await app.press("Present");
  await send(page, "e", "close");
  await expect(app.conversation).toContainText("main waits for input on a");
});
