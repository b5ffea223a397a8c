// What a demo makes of values, instances, gaps and proofs.

import { demo, expect, html, observation, test } from "./embed-host.js";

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
