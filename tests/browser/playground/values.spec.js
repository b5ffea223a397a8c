// Results as values, and polymorphic processes at their instances.

import { expect, test } from "./page.js";

const LISTS = `type nat = +{z: 1, s: nat}
type list[A] = +{nil: 1, cons: A * list[A]}
proc nil[A] |- o: list[A] = o.nil; close o
proc same[A](i: A) |- o: A = i -> o
proc twice[A](i: A) |- o: A = j <- same(i); same(j)
law idle[A](i: A) |- o: A = twice(i) ~ same(i)
proc wrap[A](law: A) |- o: list[A] = o.cons; send o law; nil()`;

const shown = (app) => app.observation.locator(".written p:visible");

test("a result reads as a value, and in the paper's notation on request", async ({ app, page }) => {
  await app.choose("Example", "gallery/merge-sort");
  await app.runToEnd();
  await expect(shown(app)).toHaveText("o: [0, 1, 2, 3, 4]");
  await app.toggle("Paper's notation");
  await expect(shown(app)).toHaveText(/^o: \(cons, \(\(z, \*\), \(cons, /);
  await app.toggle("As text");
  await expect(page.getByRole("group", { name: "Values" })).toHaveText("o: [0, 1, 2, 3, 4]");
});

test("the course begins in the paper's notation", async ({ app }) => {
  await app.choose("Example", "tour/labels");
  await app.runToEnd();
  await expect(shown(app)).toHaveText("c: (yes, *)");
});

test("a polymorphic process runs at the types that are named, in a link too", async ({
  app,
  page,
}) => {
  await app.openFile("lists.sill", LISTS);
  const types = page.getByRole("textbox", { name: "Process: types" });
  await expect(types).toHaveValue("1");
  await types.fill("natt");
  await types.press("Enter");
  await expect(page.locator("overhear-controls").getByRole("alert")).toContainText("natt");
  await types.fill("list[nat]");
  await types.press("Enter");
  await app.runToEnd();
  await app.visit(await app.share());
  await expect(page).toHaveTitle(/^Shared/);
  await expect(types).toHaveValue("list[nat]");
  await app.observation.getByRole("button", { name: "nil", exact: true }).click();
  await expect(shown(app)).toHaveText(["o: [nil ⊥]", "law: nil ⊥"]);
});

test("polymorphic processes are compared at an instance", async ({ app, page }) => {
  await app.openFile("lists.sill", LISTS);
  await app.tab("Compare");
  await app.choose("First", "same");
  await app.choose("Second", "twice");
  const verdict = app.region("Comparison").getByRole("status");
  for (const side of ["First", "Second"]) {
    await page.getByRole("textbox", { name: `${side}: types` }).fill("nat");
  }
  await app.press("Compare");
  await expect(verdict).toHaveText("congruent same[nat] ≈ twice[nat]");
});

test("`law` is a keyword only where it starts a law", async ({ app }) => {
  await app.openFile("lists.sill", LISTS);
  const marked = (line, text) =>
    app.editor.locator(".cm-line").nth(line).locator("span").getByText(text, { exact: true });
  await expect(marked(5, "law")).toHaveCSS("font-weight", "600");
  await expect(marked(5, "~")).toHaveCSS("font-weight", "700");
  await expect(marked(6, "A").first()).toHaveCSS("font-style", "italic");
  await expect(marked(6, "law")).toHaveCount(0);
});
