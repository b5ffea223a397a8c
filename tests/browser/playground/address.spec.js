// The address as the state: links, reloading, and Back.

import { expect, Playground, test } from "./page.js";

// Users hold these. They must open for ever, so they are never to be regenerated.
const FROZEN_ADDRESS = "#gallery/counter?view=schedule&scheduler=random&seed=7&step=5&exact=true";
const FROZEN_LINK_WITH_VIEW =
  "#v1.eJxNzcEKwjAQhOG7TxHm1MIKel3wSUoP2-3aBmJTkqYK6ruLFqS34fsP80SQaSgyGBjZhwDCnKKCpxICIetofQmWwLiKTyBksx58IugYvVoGNy0hLzb_dPV2B0PjbZZkoP_iBgqCoCXYQ3QBL6nY-_D9c-JeRxfZnd3FaYjZXNxCtwtS1RvqDruq_gCSHDwm";

const selectedTab = (page, name) => page.getByRole("tab", { name, selected: true });
const exact = (page) => page.getByRole("checkbox", { name: "Exact" });

test("an address of version 1 opens its example, view and step", async ({ app, page }) => {
  await page.goto(FROZEN_ADDRESS);
  await expect(page).toHaveTitle(/^A counter/);
  await expect(app.status).toHaveText("paused after 5 steps");
  await expect(selectedTab(page, "Schedule")).toBeVisible();
  await expect(page.getByRole("spinbutton", { name: "Seed" })).toHaveValue("7");
  await expect(exact(page)).toBeChecked();
});

test("a link of version 1 opens on its view, and compares its pair", async ({ app, page }) => {
  await page.goto(FROZEN_LINK_WITH_VIEW);
  await expect(app.field("First")).toHaveValue("c");
  await expect(app.field("Second")).toHaveValue("a");
  await expect(app.region("Comparison").getByRole("status")).toHaveText("congruent c ≈ a");
  await app.tab("Watch");
  await expect(exact(page)).toBeChecked();
});

test("Share and the address both keep the view, the pair and Exact", async ({
  app,
  page,
  browser,
}) => {
  await app.choose("Example", "tour/congruent");
  await expect(page).toHaveURL(/#tour\/congruent$/);
  await app.choose("First", "copycat");
  await app.choose("Second", "forward");
  await app.tab("Watch");
  await app.toggle("Exact");
  await app.tab("Network");
  await expect(page).toHaveURL(/view=network&compare=copycat&compare=forward&exact=true$/);
  for (const address of [page.url(), await app.share()]) {
    const other = new Playground(await browser.newPage());
    await other.visit(address);
    await expect(selectedTab(other.page, "Network")).toBeVisible();
    await expect(exact(other.page)).toBeChecked();
    await other.tab("Compare");
    await expect(other.field("First")).toHaveValue("copycat");
    await expect(other.field("Second")).toHaveValue("forward");
    await other.page.close();
  }
});

test("Present is in the address, with what it shows", async ({ app, page }) => {
  await app.choose("Example", "tour/cut");
  await app.press("Present");
  await app.toggle("Show the program");
  await expect(page).toHaveURL(/#tour\/cut\?present=view&editor=true$/);
  await page.reload();
  await expect(app.field("View")).toHaveValue("conversation");
  await expect(app.editor).toBeVisible();
  await app.press("Leave");
  await expect(page).toHaveURL(/#tour\/cut$/);
  await page.goto("#tour/server?present=observation");
  await expect(app.observation).toBeVisible();
  await expect(app.conversation).toBeHidden();
  await page.goBack();
  await expect(app.button("Present")).toBeVisible();
});

test("a reload keeps the stop, the view and the step after an edit", async ({
  app,
  page,
  browser,
}) => {
  const text = "proc main |- c: +{mine: 1} = c.mine; close c";
  await app.choose("Example", "tour/labels");
  await app.type(text);
  await app.tab("Configuration");
  await app.press("Step");
  await expect(app.status).toHaveText("paused after 1 step");
  await page.reload();
  await expect(app.editor).toHaveText(text);
  await expect(app.status).toHaveText("paused after 1 step");
  await expect(selectedTab(page, "Configuration")).toBeVisible();
  await expect(page.getByRole("heading", { name: "Saying something" })).toBeVisible();
  await expect(page.getByRole("option", { name: /, edited/ })).toHaveCount(1);

  await expect(page).toHaveURL(/#v1\./);
  const other = new Playground(await browser.newPage());
  await other.visit(page.url());
  await expect(other.editor).toHaveText(text);
  await other.page.close();
});

test("Back and Forward retrace examples, edits and views", async ({ app, page }) => {
  await app.press("Course");
  await app.choose("Example", "tour/labels");
  await app.press("Step");
  await expect(app.status).toHaveText("paused after 1 step");
  await app.tab("Schedule");
  await app.choose("Example", "tour/cut");
  await app.type("proc mine |- c: 1 = close c");
  await page.goBack();
  await expect(page).toHaveTitle(/^Saying something/);
  await expect(selectedTab(page, "Schedule")).toBeVisible();
  await page.goBack();
  await expect(selectedTab(page, "Schedule")).toHaveCount(0);
  await expect(app.status).toHaveText("paused after 1 step");
  await page.goBack();
  await expect(page).toHaveTitle(/^The shortest conversation/);
  await page.goBack();
  await expect(page).toHaveTitle(/rabbits/);
  for (const _ of [1, 2, 3, 4]) await page.goForward();
  await expect(app.editor).toHaveText("proc mine |- c: 1 = close c");
});

test("a bad address gets a message, and what was open stays", async ({ app, page }) => {
  for (const [fragment, message] of [
    ["#tour/<b>", "no example"],
    ["#own/elsewhere", "another browser"],
    ["#tour/close?step=-1", "damaged"],
    ["#tour/close?choices=[", "damaged"],
    ["#tour/close?v=2", "version 2"],
  ]) {
    await page.goto(fragment);
    await expect(page.getByRole("alert")).toContainText(message);
    await expect(page).toHaveTitle(/rabbits/);
    await app.press("Dismiss");
  }
});
