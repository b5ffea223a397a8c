// A demo's conversation.

import { demo, expect, html, test } from "./embed-host.js";

const TALK = `proc say |- a: +{hi: 1} = a.hi; close a
proc main |- c: 1 = a <- say(); case a { hi => wait a; close c }`;

test("a demo offers input once, with or without the observation", async ({ open }) => {
  for (const views of ["conversation", "observation conversation"]) {
    const only = await open(
      html(demo(`views="${views}"`, "proc p(a: 1) |- c: 1 = wait a; close c")),
    );
    const conversation = only.getByRole("region", { name: "Conversation" });
    await expect(conversation).toContainText("p waits for input on a");
    await expect(only.getByRole("group", { name: "Send on a" })).toHaveCount(1);
    await only.getByRole("button", { name: "close", exact: true }).click();
    await expect(conversation).toContainText("every process has ended");
  }
});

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
