// A first visit and a first program, in any browser and from anywhere.

import { pathToFileURL } from "node:url";
import { expect, Playground, test } from "./page.js";

// Users hold such files. They must open for ever, so this is never to be regenerated.
const FROZEN_BACKUP =
  '{"format":"overhear-programs","version":1,"programs":[{"name":"Kept","source":"rule r: a -> b\\ninit a","language":"mrs","proc":null,"scheduler":"random","seed":7}]}';

const lines = (app) => app.editor.locator(".cm-line").allTextContents();
const restore = (page, text) =>
  page
    .locator("input[type=file]")
    .setInputFiles({ name: "all.json", mimeType: "application/json", buffer: Buffer.from(text) });

test("the first screen says what this is, and leads to the course", async ({ app, page }) => {
  await expect(page.getByRole("complementary", { name: "Welcome" })).toContainText("Overhear runs");
  await app.press("Take the course");
  await expect(page).toHaveTitle(/^The shortest conversation/);
});

for (const [item, typed, result] of [
  ["New processes", " c.hello;", "(hello, (hello, (goodbye, *)))"],
  ["New rewriting system", ", milk", "tea"],
]) {
  test(`${item} gives a working program with the cursor in it`, async ({ app, page }) => {
    await app.press("File");
    await app.press(item);
    await expect(app.editor).toBeFocused();
    await page.keyboard.insertText(typed);
    await expect(app.editor).toContainText(typed);
    await app.runToEnd();
    await expect(app.observation).toContainText(result);
  });
}

test("Enter indents, and a declaration returns to the margin", async ({ app, page }) => {
  await app.type("proc a |- c: 1 =");
  await page.keyboard.type("\nb: 1 <- d();\nwait b; close c \nproc d |- c: 1 =\n?");
  expect(await lines(app)).toEqual([
    "proc a |- c: 1 =",
    "  b: 1 <- d();",
    "  wait b; close c ",
    "proc d |- c: 1 =",
    "  ?",
  ]);
});

test("keywords complete, Tab accepts, and otherwise Tab leaves", async ({ app, page }) => {
  const accept = async (typed, word) => {
    await page.keyboard.type(typed);
    await expect(page.getByRole("option", { name: word, selected: true })).toBeVisible();
    await page.keyboard.press("Tab");
    await expect(app.editor).toContainText(word);
  };
  await app.type("\n");
  await accept("pr", "proc");
  await accept(" main |- c: 1 = clo", "close c");
  await expect(app.status).toHaveText("ready");
  await page.keyboard.press("Tab");
  await expect(app.editor).not.toBeFocused();
  await app.openFile("system.mrs", "\n");
  await app.editor.click();
  await accept("ru", "rule");
});

test("all programs are saved as one file, and restored elsewhere", async ({ app, browser }) => {
  await app.openFile("one.sill", "proc one |- c: 1 = close c");
  await app.openFile("two.mrs", "init two");
  const { text } = await app.download("File", "Save all programs");
  const other = new Playground(await browser.newPage());
  await other.visit();
  await other.openFile("one.sill", "proc another |- c: 1 = close c");
  await restore(other.page, text);
  await expect(other.page.getByRole("alert")).toContainText("Restored 2 programs");
  await restore(other.page, text);
  await expect(other.page.getByRole("alert")).toContainText("already had 2");
  for (const [label, source] of [
    ["one.sill (2)", "proc one"],
    ["two.mrs", "init two"],
    ["one.sill", "proc another"],
  ]) {
    await other.choose("Example", { label });
    await expect(other.editor).toContainText(source);
  }
  await other.page.close();
});

test("a file of programs of version 1 opens, and a bad one says why not", async ({ app, page }) => {
  for (const [text, message] of [
    [FROZEN_BACKUP.slice(0, -5), "cut short"],
    ["[]", "not written by"],
    [FROZEN_BACKUP.replace('"version":1', '"version":2'), "version 2"],
    [FROZEN_BACKUP.replace("mrs", "c"), "number 1 is damaged"],
    [FROZEN_BACKUP, "Restored 1 program"],
  ]) {
    await restore(page, text);
    await expect(page.getByRole("alert")).toContainText(message);
  }
  await app.choose("Example", { label: "Kept" });
  await expect(page.getByRole("spinbutton", { name: "Seed" })).toHaveValue("7");
});

test("keeping a program asks for lasting storage, and File gives the answer", async ({
  app,
  page,
}) => {
  await page.evaluate(() => {
    let granted = false;
    navigator.storage.persisted = async () => granted;
    navigator.storage.persist = async () => {
      granted = true;
    };
  });
  const menu = page.getByRole("group", { name: "File" });
  await app.press("File");
  await expect(menu).toContainText("may clear them");
  await app.press("New processes");
  await app.press("File");
  await expect(menu).toContainText("agreed to keep them");
});

test("the page runs from a disk, and notes on a disk lead to it", async ({ page }) => {
  await page.goto(pathToFileURL("dist/samples/notes.html").href);
  const demo = page.locator("overhear-demo").first();
  await demo.scrollIntoViewIfNeeded();
  const link = demo.getByRole("link", { name: "Open in the playground" });
  const app = new Playground(page);
  await app.visit(await link.getAttribute("href"));
  await expect(page).toHaveTitle(/^Shared program/);
  await app.choose("Example", "tour/congruent");
  await expect(app.field("Second")).toHaveValue("copycat");
  await expect(page.locator(".verdict")).toContainText("congruent");
});

test("a browser that is too old is told so", async ({ page }) => {
  await page.addInitScript(() => delete HTMLElement.prototype.popover);
  await page.goto("./");
  await expect(page.getByText("cannot run in this browser")).toBeVisible();
  await expect(page.locator("overhear-playground")).toHaveCount(0);
  await page.addInitScript(() => delete Array.prototype.toSorted);
  await page.goto("samples/notes.html");
  await expect(page.getByRole("alert").first()).toContainText("cannot run in this browser");
});

test("without light-dark() both themes keep their colours", async ({ page }) => {
  await page.route("**/index*.js", async (route) => {
    const response = await route.fetch();
    const body = (await response.text()).replaceAll("light-dark(", "unheard-of(");
    await route.fulfill({ response, body });
  });
  const app = new Playground(page);
  await app.visit();
  const lightness = () =>
    page.locator("overhear-playground").evaluate((each) => {
      const { color, backgroundColor } = getComputedStyle(each);
      return [color, backgroundColor].map((mix) => Math.round(mix.match(/srgb ([\d.]+)/)[1]));
    });
  expect(await lightness()).toEqual([0, 1]);
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await lightness()).toEqual([1, 0]);
  await app.press("Theme");
  expect(await lightness()).toEqual([0, 1]);
});
