// Exploring a rewriting system, and its pictures.

import { readFileSync } from "node:fs";
import { expect, read, test } from "./page.js";

async function open(app, name, source = read(`www/examples/${name}`)) {
  await app.openFile(name, source);
  await app.settled();
}

async function explore(app) {
  await app.tab("Explore");
  await app.press("Explore");
}

test("four kinds of fairness stand side by side, and a loop can be played", async ({ app }) => {
  await open(app, "mutex.mrs");
  await explore(app);
  const answers = app.region("Exploration");
  await expect(answers.getByRole("status")).toHaveText("states: 8 dead ends: 0");
  const question = answers.getByRole("group", { name: "eventually ann_enters" });
  const kinds = question.getByRole("group", { name: "Kinds of fairness" }).getByRole("button");
  await expect(kinds).toHaveText(["any no", "weak no", "strong yes", "paper yes"]);
  await expect(question).toContainText("starves, though it applies again and again");
  await question.getByRole("button", { name: "Play the loop" }).click();
  await expect(app.status).toHaveText(/after 13 steps/);
  await expect(app.region("States").locator(".node.current")).toContainText("waiting(ann)");
});

test("one click loads an attack, and another cuts a trace down to a step's causes", async ({
  app,
}) => {
  await open(app, "lowe.mrs");
  await explore(app);
  const attack = app.region("Exploration").getByRole("group", { name: "never fooled" });
  await attack.getByRole("button", { name: "Load the trace" }).click();
  await expect(app.status).toHaveText(/after 8 steps/);

  await open(app, "nonces.mrs");
  await app.tab("Trace");
  await app.runToEnd();
  await app.row(6).click();
  await app.press("Only its causes");
  await expect(app.status).toHaveText(/after 3 steps/);
  await expect(app.row(1)).toContainText("carol");
});

test("a search of an endless system can be cancelled", async ({ app }) => {
  await open(app, "up.mrs", "rule up: n(X) -> n(X + 1) init n(0)");
  await app.tab("Explore");
  await app.page.getByRole("spinbutton", { name: "Budget" }).fill("1000000000");
  await app.press("Explore");
  await expect(app.page.getByRole("progressbar")).toBeVisible();
  await app.press("Cancel");
  await expect(app.region("Exploration")).toContainText("Cancelled");
});

test("the run walks on the state graph, by a click or from its text form", async ({
  app,
  page,
}) => {
  await open(app, "lamp.mrs", "rule on: a -> b rule off: b -> a rule blow: b -> c init a");
  await app.tab("States");
  const states = app.region("States");
  await states.locator(".edge.offered text").click();
  await expect(states.locator(".node.current text")).toHaveText(["b"]);
  await app.toggle("As text");
  await states.getByRole("button", { name: "blow on b leads to state 3" }).click();
  await expect(states).toContainText("state 3 (dead end, the run is here): c");

  const [file] = await Promise.all([page.waitForEvent("download"), app.press("Download as DOT")]);
  expect(readFileSync(await file.path(), "utf8")).toContain('n1 -> n2 [label="blow"]');
});

test("a system without variables is a net whose transitions fire", async ({ app }) => {
  await open(app, "water.mrs", "rule burn: 2 * h, o -> 2 * water init 5 * h, o");
  await app.tab("Petri net");
  const net = app.region("Petri net");
  await net.locator(".node.offered").click();
  await expect(net.locator(".place title")).toHaveText([
    "place h: 3 tokens",
    "place o: 0 tokens",
    "place water: 2 tokens",
  ]);
  await open(app, "mutex.mrs");
  await app.tab("Petri net");
  await expect(net).toContainText("without variables");
});
