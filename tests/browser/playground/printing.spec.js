// The playground on paper.

import { execFileSync } from "node:child_process";
import { expect, read, test } from "./page.js";

test.use({ viewport: { width: 1440, height: 900 }, colorScheme: "dark" });

const printedText = async (page) =>
  execFileSync("pdftotext", ["-layout", "-", "-"], { input: await page.pdf(), encoding: "utf8" });
const unspaced = (text) => text.replace(/\s/g, "");
const outlines = (within) =>
  within.locator(".body").evaluateAll((all) => all.map((each) => each.outerHTML));

test("print has the pictures on screen, whole and light, and the whole program", async ({
  app,
  page,
}) => {
  await app.visit("./#gallery/merge-sort?step=637");
  await expect(app.observation).toContainText("[0, 1, 2, 3, 4]");
  const paper = await printedText(page);
  for (const text of ["Merge sort", "finished after 637 steps", "[0, 1, 2, 3, 4]"])
    expect(paper).toContain(text);
  expect(unspaced(paper)).toContain(unspaced(read("www/examples/merge-sort.sill")));
  expect(paper).not.toMatch(/Export|Side by side|Causality|Reset|Speed|Hide unfold/);

  const onScreen = await outlines(app.observation.getByRole("listbox"));
  await page.emulateMedia({ media: "print" });
  await page.setViewportSize({ width: 500, height: 700 });
  const figure = app.observation.getByRole("img");
  await expect(figure).toBeVisible();
  expect(await outlines(figure)).toEqual(onScreen);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(500);
  await expect(page.getByRole("heading", { name: "Merge sort" })).toHaveCSS(
    "color",
    "rgb(30, 28, 25)",
  );
});

test("a presented conversation prints all its rows, and the program too", async ({ app, page }) => {
  await app.visit("./#gallery/queue?step=200&view=conversation&present=view");
  await expect(app.conversation).toContainText("every process has ended");
  const paper = await printedText(page);
  expect(unspaced(paper)).toContain(unspaced(read("www/examples/queue.sill")));
  expect(paper).not.toMatch(/Leave|Next message|In words|OBSERVATION/);
  const rows = app.conversation.getByRole("listbox");
  const [, top, , height] = (await rows.getAttribute("viewBox")).split(" ").map(Number);
  await page.emulateMedia({ media: "print" });
  const windows = app.conversation.getByRole("img").locator("svg");
  await expect(windows.first()).toBeVisible();
  const reached = await windows.evaluateAll(
    (all, top) =>
      all.reduce(
        (at, { viewBox: { baseVal: box } }) => (Math.abs(box.y - at) < 1 ? at + box.height : at),
        top,
      ),
    top,
  );
  expect(reached).toBeCloseTo(top + height, 0);
});

for (const [address, text] of [
  ["tour/cut?step=5&view=trace", "contradict(a1)"],
  ["tour/cut?step=5&view=configuration", "proc(a2, close a2)"],
  ["tour/cut?step=2&view=schedule", "longest waiting first"],
  ["tour/cut?step=5&view=side-by-side", "Union-equivalent"],
  ["tour/cut?view=derivation", "(Cut)"],
  ["gallery/laws-numbers?view=laws", "4 of 5 laws proved"],
  ["tour/distinguished", "First difference"],
]) {
  test(`${address} prints its text, and leaves the screen as it was`, async ({ app, page }) => {
    await page.goto(`./#${address}`);
    await expect(page.locator("#mode")).toContainText(text);
    expect(unspaced(await printedText(page))).toContain(unspaced(text));
    await expect(page.locator(".paper-only > *")).toHaveCount(0);
    await expect(app.editor).toBeVisible();
  });
}
