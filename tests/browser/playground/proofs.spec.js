// The page says what the kernel has checked, and its proofs hold of its programs.

import { readFileSync } from "node:fs";
import { init, verify } from "../../../www/package/index.ts";
import { expect, test } from "./page.js";

async function saved(app, name) {
  const [file] = await Promise.all([app.page.waitForEvent("download"), app.press(name)]);
  return readFileSync(await file.path(), "utf8");
}

async function expectProofToHold(app, region) {
  await expect(region).toContainText("Checked by the kernel");
  await init();
  const source = await saved(app, "Save the program");
  expect(verify(source, await saved(app, "Save the proof")).holds).toBe(true);
}

for (const second of ["copycat", "hesitant"]) {
  test(`the verdict on ${second} comes with its proof`, async ({ app }) => {
    await app.load("congruence.sill");
    await app.tab("Compare");
    await app.choose("First", "forward");
    await app.choose("Second", second);
    await app.press("Compare");
    await expectProofToHold(app, app.region("Comparison"));
  });
}

test("an exact tree comes with its proof", async ({ app }) => {
  await app.load("paper.sill", "both");
  await expect(app.observation).not.toContainText("kernel");
  await app.toggle("Exact");
  await expectProofToHold(app, app.observation);
});
