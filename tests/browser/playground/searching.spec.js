// Comparing processes, and analyzing rewriting systems.

import { expect, read, test } from "./page.js";

async function compare(app, first, second) {
  await app.tab("Compare");
  await app.choose("First", first);
  await app.choose("Second", second);
  await app.press("Compare");
}

async function setBudget(page, budget) {
  await page.getByRole("spinbutton", { name: "Budget" }).fill(String(budget));
}

test("congruence comes with an argument that can be followed", async ({ app }) => {
  await app.load("congruence.sill");
  await compare(app, "forward", "copycat");
  await expect(app.region("Comparison").getByRole("status")).toHaveText(
    "congruent forward ≈ copycat",
  );
  const relation = app.region("Comparison").getByRole("list", { name: "Related configurations" });
  await relation.getByRole("button", { name: "(2)" }).first().click();
  await expect(relation.locator(":scope > li").nth(1)).toBeFocused();
});

test("a witness has its difference marked, and runs on both with one click", async ({
  app,
  page,
}) => {
  await app.load("congruence.sill");
  await compare(app, "true_pair", "false_pair");
  await expect(page.getByRole("group", { name: "Witness", exact: true })).toContainText(
    "context witness",
  );
  const marked = (scope) => scope.getByRole("option", { name: "the first difference" });
  await expect(marked(page)).toHaveText([/t/, /f/]);
  await app.press("Play it on both, side by side");
  await expect(marked(app.region("Left observation"))).toContainText("t");
  await expect(marked(app.region("Right observation"))).toContainText("f");
  await app.press("Add it to the program");
  await expect(app.field("Process")).toHaveValue("witness[true_pair]");
});

const STREAMS = `type tree = rec x. x * x
  type nat = rec n. +{z: 1, s: n}
  proc tree |- o: tree = send o unfold; x <- tree(); send o x; tree()
  proc omega |- o: nat = send o unfold; o.s; omega()`;
const SUCCESSORS = "send o unfold; o.s; ".repeat(3);
const WORK = "u: 1 <- (close u); wait u; ".repeat(40);
const ZERO = "send o unfold; o.z; close o";

/** Plays the witness of two processes that send a channel, and end in these ways. */
async function playBeside(app, [neighbour, type], ends, budget = "") {
  const start = `|- o: ${type} * nat = x <- ${neighbour}(); send o x; ${SUCCESSORS} ${WORK}`;
  const [t, f] = ends.map((end) => `${start} ${end}`);
  await app.openFile("beside.sill", `${STREAMS}\nproc t ${t}\nproc f ${f}`);
  await app.tab("Compare");
  await setBudget(app.page, budget);
  await compare(app, "t", "f");
  await app.press("Play it on both, side by side");
  return ["Left", "Right"].map((side) =>
    app.region(`${side} observation`).getByRole("option", { name: "the first difference" }),
  );
}

test("the live runs mark the difference beside a long stream, and inside a repeat", async ({
  app,
}) => {
  const [left, right] = await playBeside(app, ["omega", "nat"], [ZERO, "omega()"]);
  await expect(left).toHaveAccessibleName(/label z/);
  await expect(right).toHaveAccessibleName(/label s/);
  await expect(app.region("Right trace").getByRole("option", { selected: true })).toContainText(
    "⊕R",
  );
});

test("the live runs reach a difference beside an endless spawner", async ({ app, page }) => {
  const [left, right] = await playBeside(app, ["tree", "tree"], [ZERO, "fix w. w"], 200_000);
  await expect(app.region("Comparison")).toContainText("only the steps that this place needs");
  await expect(left).toHaveAccessibleName(/unfold/);
  await expect(page.locator(".live .bar").first()).toContainText("130 steps");
  // The live run has not proved the silence, so its `?` is no difference.
  await expect(right).toHaveCount(0);
});

test("the live runs mark a silence once it is certain", async ({ app, page }) => {
  const head = "(i: 1) |- o: +{a: +{b: 1}} = o.a;";
  await app.openFile(
    "silent.sill",
    `proc t${head} o.b; wait i; close o\nproc f${head} wait i; o.b; close o`,
  );
  await compare(app, "t", "f");
  await app.press("Play it on both, side by side");
  await expect(
    page.locator(".live").getByRole("option", { name: "the first difference" }),
  ).toHaveText([/b/, /⊥/]);
});

test("too small a budget gives unknown, and can be raised", async ({ app, page }) => {
  await app.load("congruence.sill");
  await app.tab("Compare");
  await setBudget(page, 1);
  await compare(app, "forward", "hesitant");
  const verdict = app.region("Comparison").getByRole("status");
  await expect(verdict).toContainText("unknown");
  while ((await verdict.innerText()).includes("unknown")) {
    await app.press("Try 10 times the budget");
    await expect(verdict).toContainText("hesitant");
  }
  await expect(verdict).toContainText("distinguished");
});

test("two interfaces are an error that shows both", async ({ app }) => {
  await app.load("congruence.sill");
  await compare(app, "forward", "done");
  await expect(app.region("Comparison").getByRole("alert")).toContainText(/nat[\s\S]*o: 1/);
});

test("a search shows its progress, lets the run go on, and ends when cancelled", async ({
  app,
  page,
}) => {
  await app.openFile(
    "grows.mrs",
    "rule r: n(X) -> n(s(X))\nrule t: n(z), never -> ()\nrule u: n(q) -> never\ninit n(z)",
  );
  await app.tab("Analyze");
  await setBudget(page, 1e15);
  await app.press("Analyze");
  await expect
    .poll(() => page.getByRole("progressbar").evaluate((bar) => bar.value))
    .toBeGreaterThan(0);
  expect(page.workers()).toHaveLength(2);
  await app.tab("Watch");
  await app.press("Step");
  await expect(app.observation).toContainText("n(s(z))");
  await app.tab("Analyze");
  await app.press("Cancel");
  await expect(app.region("Analysis")).toContainText("Cancelled after");
  await expect.poll(() => page.workers().length).toBe(1);
});

test("a conflict loads, and replays", async ({ app, page }) => {
  await app.openFile(
    "late.mrs",
    "rule get: hand -> coin\nrule up: coin -> heads\nrule down: coin -> tails\ninit hand",
  );
  await app.tab("Analyze");
  await app.press("Analyze");
  const finding = page.getByRole("group", { name: "interference-free" });
  await expect(finding).toContainText("interference-free: no");
  await finding.getByRole("button", { name: "Load the conflict" }).click();
  await expect(app.status).toHaveText("paused after 1 step");
  await expect(app.region("Schedule")).toContainText("Ω holds coin");
  await app.press("Back");
  await expect(app.observation.getByRole("listitem")).toHaveText(["hand"]);
});

test("a comparison shows its progress, is cancelled, and can be asked again", async ({
  app,
  page,
}) => {
  await app.openFile("pairs.sill", read("tests/programs/pairs.sill"));
  await app.tab("Compare");
  await setBudget(page, 1e15);
  await compare(app, "fresh_counter", "juggling_counter");
  await expect
    .poll(() => page.getByRole("progressbar").evaluate((bar) => bar.value))
    .toBeGreaterThan(0);
  expect(page.workers()).toHaveLength(2);
  await app.press("Cancel");
  await expect(app.region("Comparison")).toContainText(/Cancelled after [1-9]/);
  await expect.poll(() => page.workers().length).toBe(1);
  await setBudget(page, "");
  await compare(app, "fresh_counter", "renamed_counter");
  await expect(app.region("Comparison").getByRole("status")).toContainText("congruent");
});

test("a relation explains its blank channels", async ({ app }) => {
  await app.choose("Example", "tour/order");
  await expect(app.field("First")).toHaveValue("left_first");
  await app.press("Compare");
  await expect(app.region("Comparison")).toContainText("_ is a channel that has no bearing");
});

test("a program without processes has nothing to compare", async ({ app }) => {
  await app.type("type unit = 1");
  await app.tab("Compare");
  await expect(app.region("Comparison")).toContainText("no processes to compare");
});
