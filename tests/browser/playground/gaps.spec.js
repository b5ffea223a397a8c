// Gaps: their warnings, their offers, and the runs that reach them.

import { expect, test } from "./page.js";

const warnings = (page) => page.getByRole("list", { name: "Warnings" });

test("a program is built gap by gap from what the types allow", async ({ app, page }) => {
  await app.choose("Example", "tour/gap");
  await expect(warnings(page)).toContainText("a: answer |- ? :: c: answer");
  await expect(page.getByRole("list", { name: "Errors" })).toHaveCount(0);
  for (const offer of ["case a { yes => ? | no => ? }", "c.no; ?", "wait a; ?", "close c"]) {
    await app.settled();
    const offered = await warnings(page).textContent();
    await app.press(offer);
    // The old offers stay listed until the new text has been checked.
    await expect(warnings(page)).not.toHaveText(offered);
  }
  await app.settled();
  await expect(warnings(page).getByRole("listitem")).toHaveCount(1);
  await app.press("c.yes; ?");
  await page.keyboard.insertText("a -> c");
  await expect(warnings(page)).toHaveCount(0);
  await expect(app.editor).toContainText("yes => c.no; wait a; close c | no => c.yes; a -> c }");
  await app.runToEnd();
  await expect(app.observation).toContainText("c: (no, *)");
});

test("a run says which gaps it has reached, and what they would send stays open", async ({
  app,
  page,
}) => {
  await app.openFile("gaps.sill", "proc unused |- c: 1 = ?\nproc main |- c: +{hi: 1} = c.hi; ?");
  await app.settled();
  const reached = page.getByRole("list", { name: "Gaps reached" });
  await expect(reached).toHaveCount(0);
  await app.press("Step");
  await expect(reached.getByRole("listitem")).toHaveText([/2:34/]);
  await expect(app.status).toHaveText("at a gap after 1 step");
  await expect(app.observation.locator(".written p:visible")).toHaveText("c: hi ?");
  await reached.getByRole("button").click();
  await expect(page.locator(".cm-picked")).toHaveText("?");
});
