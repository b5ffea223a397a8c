// The editor's help.

import { expect, test } from "./page.js";

const BOOL = "type bool = +{yes: 1, no: 1}\n";

test("errors appear as they are typed, in their place even after an emoji", async ({
  app,
  page,
}) => {
  await app.type(`// 🙂 привет\n${BOOL}proc main |- c: bool = c.yse; close c`);
  await expect(page.locator(".cm-lintRange-error")).toHaveText("yse");
  await expect(page.getByRole("list", { name: "Errors" })).toContainText("3:26");
  await app.press("Run");
  await expect(app.observation).toContainText("The program has 1 error");
  await page.getByRole("button", { name: /^Fix/ }).click();
  await expect(app.editor).toContainText("c.yes; close c");
  await expect(app.status).toHaveText("ready");
});

test("one click adds a missing branch", async ({ app, page }) => {
  await app.type(`${BOOL}proc main(a: bool) |- c: 1 = case a { yes => a -> c }`);
  await page.getByRole("button", { name: /^Fix/ }).click();
  await expect(app.editor).toContainText("no =>");
});

test("the judgment at the cursor holds in a program with errors", async ({ app, page }) => {
  await app.type(
    `${BOOL}proc bad |- c: 1 = nothing()\nproc main(a: 1) |- c: bool = c.yes; wait a; close c`,
  );
  const judgment = page.getByRole("note", { name: "Judgment at the cursor" });
  await app.editor.getByText("wait").click();
  await expect(judgment).toHaveText(/^a\s:\s1 ⊢ wait a.* :: c\s:\s1$/);
  await app.editor.getByText("close").click();
  await expect(judgment).toHaveText(/^· ⊢ close c :: c\s:\s1$/);
});

test("labels, channels and processes are completed", async ({ app, page }) => {
  const offered = page.getByRole("listbox", { name: "Completions" }).getByRole("option");
  await app.type(`${BOOL}proc helper |- c: 1 = close c\nproc main(input: 1) |- c: bool = c`);
  await page.keyboard.type(".");
  await expect(offered).toHaveText([/^(yes|no)/, /^(yes|no)/]);
  await offered.filter({ hasText: "yes" }).click();
  await page.keyboard.type("; wait inp");
  await offered.filter({ hasText: "input" }).first().click();
  await page.keyboard.type("; hel");
  await offered.filter({ hasText: "helper" }).click();
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(app.observation).toContainText("c: (yes, ⊥)");
});

test("F12 goes to a definition", async ({ app, page }) => {
  await app.type("proc helper |- c: 1 = close c\nproc main |- c: 1 = helper");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("F12");
  await expect.poll(() => page.evaluate(() => String(getSelection()))).toBe("helper");
  await page.keyboard.type("renamed");
  await expect(app.editor).toContainText("proc renamed |-");
});

test("a derivation has the paper's rule names, and leads to the source", async ({ app, page }) => {
  await app.type(`${BOOL}proc main(a: 1) |- c: bool = c.yes; wait a; close c`);
  await app.tab("Derivation");
  await expect(app.region("Derivation").locator(".rule")).toHaveText([/⊕R/, /[1𝟏]L/u, /[1𝟏]R/u]);
  await app.region("Derivation").getByRole("button", { name: "⊢ close c" }).click();
  await expect(page.locator(".cm-picked").first()).toContainText("close");
  await app.toggle("As text");
  await expect(app.region("Derivation").getByRole("listitem")).toHaveCount(3);
});

test("the steps that can fire are marked in the source", async ({ app, page }) => {
  await app.type("proc main |- c: +{one: 1} = c.one; close c");
  const marked = async () => (await page.locator(".cm-next").allTextContents()).join("");
  await expect.poll(marked).toContain("c.one");
  await app.press("Step");
  await expect.poll(marked).toBe("close c");
});

test("a line never wraps inside an arrow or a turnstile", async ({ app }) => {
  const line = (width) => `proc ${"p".repeat(width)}(a: 1 -o 1) |- c: 1 -o 1 = a -> c`;
  await app.type(Array.from({ length: 60 }, (_, at) => line(at + 1)).join("\n"));
  for (const key of ["ControlOrMeta+Home", "ControlOrMeta+End"]) {
    await app.editor.press(key);
    const operators = app.editor.locator("span", { hasText: /^(->|\|-|-o)$/ });
    await expect(operators.first()).toBeAttached();
    const pieces = await operators.evaluateAll((all) =>
      all.map((each) => each.getClientRects().length),
    );
    expect(new Set(pieces)).toEqual(new Set([1]));
  }
});

test("a selection that the browser has just made outlives a redraw", async ({ app, page }) => {
  await app.load("paper.sill", "succ");
  await app.editor.click();
  // As a touch or a screen reader selects. The editor hears of it only in a later task.
  await app.editor.evaluate((editor) => {
    getSelection().selectAllChildren(editor);
    const { session } = editor.getRootNode().host;
    session.update({ selection: { step: null, range: { from: 0, to: 2 } } });
  });
  await page.keyboard.insertText("proc main |- c: 1 = close c");
  await expect(app.editor).toHaveText("proc main |- c: 1 = close c");
});
