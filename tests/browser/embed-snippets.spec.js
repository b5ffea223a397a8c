// What the playground's "Copy as embed" gives works where it is pasted.

import { execFileSync, spawnSync } from "node:child_process";
import { OVERHEAR } from "../../scripts/find.js";
import { button, expect, expectHeard, html, retype, source, test } from "./embed-host.js";

const AWKWARD = `// overhear: ignore
// </pre></overhear-demo><script>a<b &amp; "é😀"

// \`\`\`\`
type menu = &{not: 1}


proc both[A, B] |- c: +{héllo: 1} = c.héllo; close c`;

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

test("a program is copied as HTML and as Markdown, whatever it holds", async ({ page, open }) => {
  await page.goto("./");
  await retype(page.locator("body"), AWKWARD);
  await button(page, "Run").click();
  await expectHeard(page.locator("body"), "héllo");
  await expect(page.getByText("finished after 2 steps")).toBeVisible();
  await button(page, "Share").click();
  const copied = {};
  for (const format of ["HTML", "Markdown"]) {
    await button(page, `Copy as embed: ${format}`).click();
    await expect(page.getByRole("status").filter({ hasText: `Copied as ${format}` })).toBeVisible();
    copied[format] = await page.evaluate(() => navigator.clipboard.readText());
  }
  const checked = spawnSync(OVERHEAR, ["check", "-", "--language=markdown"], {
    input: copied.Markdown,
    encoding: "utf8",
  });
  expect([checked.status, checked.stderr]).toEqual([0, "note: <stdin>: checked 1 block\n"]);
  const rendered = (input) =>
    execFileSync("pandoc", ["--from=commonmark", "--standalone", "--metadata=title:Notes"], {
      input,
    });
  for (const text of [html(copied.HTML, ""), rendered(copied.HTML), rendered(copied.Markdown)]) {
    const only = await open(text);
    await expectHeard(only, "(héllo, *)");
    expect(await source(only)).toBe(AWKWARD.replace("overhear:", "overhear :"));
    await expect(only.getByRole("region", { name: "Conversation" })).toBeVisible();
  }
});

test("a copy shows the view that the page shows", async ({ page }) => {
  await page.goto("./");
  await retype(page.locator("body"), "proc p |- c: 1 = close c  proc q |- c: 1 = p()");
  await expect(page.getByRole("combobox", { name: "Process" })).toHaveValue("q");
  for (const [name, marks] of [
    ["Compare", 'compare="p q" autorun'],
    ["Side by side", "proc=q views=side-by-side"],
  ]) {
    await page.getByRole("tab", { name }).click();
    await button(page, "Share").click();
    await button(page, "Copy as embed: Markdown").click();
    await expect(page.getByRole("textbox", { name: "Embed" })).toHaveValue(
      new RegExp(`overhear: ${marks}\n`),
    );
    await page.keyboard.press("Escape");
  }
});

test("a copy says that it leaves out what the reader sent", async ({ page }) => {
  await page.goto("./#tour/wait");
  const status = page.getByRole("status").filter({ hasText: "Copied as HTML" });
  const copy = async () => {
    await button(page, "Share").click();
    await button(page, "Copy as embed: HTML").click();
  };
  await copy();
  await expect(status).not.toContainText("not part of an embed");
  await page.keyboard.press("Escape");
  await button(page, "close").click();
  await copy();
  await expect(status).toContainText(/inputs and the choices .* are not part of an embed/);
});
