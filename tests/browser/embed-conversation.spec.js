// A demo's conversation.

import { demo, expect, html, test } from "./embed-host.js";

const TALK = `proc say |- a: +{hi: 1} = a.hi; close a
proc main |- c: 1 = a <- say(); case a { hi => wait a; close c }`;

test("a demo shows who said what", async ({ open }) => {
  const only = await open(html(demo('views="conversation"', TALK)));
  const conversation = only.getByRole("region", { name: "Conversation" });
  await only.getByRole("button", { name: "Next message" }).click();
  await expect(conversation).toContainText("say sends hi on a");
  await only.getByRole("button", { name: "Run", exact: true }).click();
  await expect(
    conversation.getByRole("option", { name: "main receives hi from say" }),
  ).toBeVisible();
});
