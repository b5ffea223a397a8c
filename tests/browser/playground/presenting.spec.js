// Present mode, and the room that pictures get.

import axe from "axe-core";
import { expect, test } from "./page.js";

// The second is the first at 150% zoom.
for (const [width, height, type] of [
  [1024, 768, 23],
  [683, 512, 16],
]) {
  test.describe(`presenting at ${width}×${height}`, () => {
    test.use({ viewport: { width, height } });

    test("every view fills the screen in large type", async ({ app, page }) => {
      await page.goto("#tour/server?step=6");
      await app.press("Present");
      const views = await app.field("View").getByRole("option").allTextContents();
      expect(views).toEqual(expect.arrayContaining(["Observation", "Network", "Compare"]));
      for (const label of views) {
        await app.choose("View", { label });
        const panel = page.locator(label === "Observation" ? "overhear-observation" : "#mode");
        const box = await panel.boundingBox();
        expect([box.width, box.height > 0.7 * height], label).toEqual([width, true]);
        const { size, overflow } = await panel.evaluate((each) => ({
          size: Number.parseFloat(getComputedStyle(each).fontSize),
          overflow: document.documentElement.scrollHeight - innerHeight,
        }));
        expect([size >= type, overflow], label).toEqual([true, 0]);
      }
      await app.choose("View", "network");
      await expect(app.editor).toBeHidden();
      await app.toggle("Show the program");
      await expect(app.editor).toBeInViewport();
      await expect(app.region("Network")).toBeInViewport({ ratio: 0.99 });
      await page.evaluate(axe.source);
      expect((await page.evaluate(() => window.axe.run())).violations).toEqual([]);
    });
  });
}

test("a clicker steps, wherever the focus is, and Escape leaves", async ({ app, page }) => {
  await app.choose("Example", "tour/server");
  await expect(app.status).toHaveText("ready");
  await app.press("Present");
  for (const key of ["PageDown", "ArrowRight", "Space"]) await page.keyboard.press(key);
  await expect(app.status).toHaveText("paused after 3 steps");
  await app.toggle("Show the program");
  await app.editor.click();
  for (const key of ["ArrowLeft", "PageUp"]) await page.keyboard.press(key);
  await expect(app.status).toHaveText("at step 2 of 3");
  await app.button("Leave").focus();
  await page.keyboard.press("Escape");
  await expect(app.button("Present")).toBeFocused();
  await page.keyboard.press("PageDown");
  await expect(app.status).toHaveText("at step 2 of 3");
});

test("a phone's first screen shows a picture", async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 664 });
  await expect(app.observation.locator("svg[role=listbox]")).toBeInViewport({ ratio: 0.5 });
});

test("on a phone, the course's program follows its prose", async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  for (const stop of ["close", "labels", "gap", "cut"]) {
    await app.choose("Example", `tour/${stop}`);
    await expect(app.editor).toBeInViewport();
    const [prose, program, views] = await Promise.all(
      [app.region("About this example"), app.editor, app.observation].map((each) =>
        each.boundingBox(),
      ),
    );
    expect(prose.y).toBeLessThan(program.y);
    expect(program.y).toBeLessThan(views.y);
  }
});
