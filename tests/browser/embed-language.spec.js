// What a demo makes of values, instances, gaps and proofs.

import { readFileSync } from "node:fs";
import { button, demo, expect, html, observation, test } from "./embed-host.js";

const PAIRS = `type nat = +{z: 1, s: nat}
proc both[A, B](a: A, b: B) |- o: A * B = send o a; b -> o
proc again[A, B](a: A, b: B) |- o: A * B = both(a, b)
proc one |- o: nat = o.s; o.z; close o`;

const shown = (within) => observation(within).locator(".written p:visible");

test("a demo shows a value, or the paper's notation if its author or reader asks", async ({
  open,
}) => {
  const demos = await open(html(demo("autorun", PAIRS) + demo('autorun notation="paper"', PAIRS)));
  await expect(shown(demos.first())).toHaveText("o: 1");
  await demos.first().getByRole("checkbox", { name: "Paper's notation" }).click();
  await expect(shown(demos.first())).toHaveText("o: (s, (z, *))");
  await demos.last().scrollIntoViewIfNeeded();
  await expect(shown(demos.last())).toHaveText("o: (s, (z, *))");
});

test("a demo runs and compares instances", async ({ open }) => {
  const instances = 'proc="both[nat, 1]" compare="both[nat, 1], again[nat, 1]"';
  const only = await open(html(demo(`autorun views="observation" ${instances}`, PAIRS)));
  await expect(shown(only).first()).toHaveText("o: (⊥, ⊥)");
  await expect(only).toContainText("congruent both[nat, 1] ≈ again[nat, 1]");
});

test("a demo offers the proofs of its verdict and its exact tree", async ({ open, page }) => {
  const only = await open(
    html(demo('autorun exact views="observation" compare="both[1,1] again[1,1]"', PAIRS)),
  );
  for (const [name, proc] of [
    ["Observation", "one"],
    ["Comparison", "again[1,1]"],
  ]) {
    const region = only.getByRole("region", { name });
    await expect(region).toContainText("Checked by the kernel");
    const saving = page.waitForEvent("download");
    await button(region, "Save the proof").click();
    expect(readFileSync(await (await saving).path(), "utf8")).toContain(`"${proc}"`);
  }
});

test("a gap in a demo is a warning, in its own lines, and can be filled", async ({ open }) => {
  const prelude = '<pre id="types" hidden>type hi = +{hi: 1}</pre>';
  const only = await open(html(prelude + demo('prelude="types"', "proc main |- c: hi = ?")));
  await expect(only.getByRole("list", { name: "Warnings" })).toContainText("1:22 Warning");
  await expect(only.getByRole("list", { name: "Gaps reached" })).toContainText("1:22");
  await only.getByRole("button", { name: "c.hi; ?" }).click();
  await expect(only.locator(".cm-content")).toHaveText("proc main |- c: hi = c.hi; ?");
});
