// The conversation: who said what to whom, in a picture and in words.

import { expect, read, test } from "./page.js";

const DOOR = `proc door |- c: &{open: +{hi: 1}, shut: 1} =
  case c { open => c.hi; close c | shut => close c }`;
const CROWD = `proc grow |- c: 1 = a <- grow(); b <- grow(); wait a; wait b; close c`;

const said = (app, name) => app.conversation.getByRole("option", { name });
const lifelines = (app) => app.conversation.getByRole("button", { name: /^Only / });

async function server(app) {
  await app.openFile("server.sill", read("www/examples/server.sill"));
  await app.settled();
}

test("it is the default view, and says what happened and what is next", async ({ app, page }) => {
  await server(app);
  await expect(page.getByRole("tab", { name: "Conversation" })).toHaveAttribute(
    "aria-selected",
    "true",
  );
  await expect(app.conversation).toContainText("Next visitor spawns clerk, which provides d");
  await app.press("Next message");
  await expect(app.conversation).toContainText(/Step \d+ \S+ sends/);
  await app.runToEnd();
  await expect(said(app, "clerk receives echo from visitor")).toHaveCount(1);
  await expect(lifelines(app)).toHaveCount(3);
  await expect(app.conversation).toContainText("every process has ended");
  await app.toggle("In words");
  await expect(app.conversation.getByRole("listitem").first()).toContainText(
    "visitor spawns clerk",
  );
});

test("a step leads to its source, its message and its channel's tree", async ({ app, page }) => {
  await server(app);
  await app.runToEnd();
  await said(app, "visitor sends echo").click({ position: { x: 6, y: 6 } });
  await expect
    .poll(async () => (await page.locator(".cm-picked").allTextContents()).join(""))
    .toContain("d.echo");
  await app.press("Observe d");
  const tree = page.getByRole("group", { name: "Observed on d" });
  await expect(tree).toContainText(
    "(unfold, (echo, ((yes, *), ((yes, *), (unfold, (leave, *))))))",
  );
  await app.conversation.locator("tspan.channel", { hasText: /^a$/ }).first().click();
  await expect(page.getByRole("group", { name: "Observed on a" })).toContainText("a: (yes, *)");
  await app.node("label yes").click();
  await expect(said(app, "visitor forwards yes")).toHaveAttribute("aria-selected", "true");
  await app.conversation.getByRole("listbox", { name: "Who said what" }).press("Home");
  await expect(said(app, "visitor spawns clerk")).toHaveAttribute("aria-selected", "true");
});

test("a process that waits says so, and answers at once", async ({ app }) => {
  await app.type(DOOR);
  await expect(app.status).toHaveText("waiting for input");
  await expect(app.conversation).toContainText("door waits for input on c");
  await app.press("open");
  await expect(app.status).toHaveText("finished after 4 steps");
  await expect(said(app, "door receives open from the outside")).toHaveCount(1);
});

test("a crowd is drawn a few at a time, and one of it can be followed", async ({ app }) => {
  await app.type(CROWD);
  await app.goTo(20_000);
  await expect(app.conversation).toContainText(/\d,\d{3} processes/);
  expect(await lifelines(app).count()).toBeLessThan(16);
  await app.press("Earlier");
  await expect(app.button("Latest")).toBeVisible();
  await expect(said(app, "Step 20000")).toHaveCount(0);
  await lifelines(app).first().click();
  await expect(app.button("Everyone")).toBeVisible();
  await expect.poll(() => lifelines(app).count()).toBeLessThan(5);
});

for (const [reducedMotion, tokens] of [
  ["no-preference", 1],
  ["reduce", 0],
]) {
  test(`a message in the network, with motion set to ${reducedMotion}`, async ({ app, page }) => {
    await page.emulateMedia({ reducedMotion });
    await app.type(
      "proc say |- a: +{hi: 1} = a.hi; close a\nproc main |- c: 1 = a <- say(); fix w. w",
    );
    await app.press("Next message");
    await expect(app.conversation).toContainText("say sends hi on a");
    await app.tab("Network");
    await expect(app.region("Network").getByRole("option", { name: "queued: hi" })).toHaveCount(1);
    await expect(app.region("Network").locator(".travels")).toHaveCount(tokens);
  });
}
