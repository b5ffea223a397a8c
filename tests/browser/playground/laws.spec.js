// Laws on the page and in a demo: verdicts in the margin, and their evidence.

import { readFileSync } from "node:fs";
import { init, verify } from "../../../www/package/index.ts";
import { expect, program, test } from "./page.js";

const margin = (within) => within.locator(".cm-verdict");
/** The first law holds only after more steps than any budget has. */
const ENDLESS = `type nat = +{z: 1, s: nat}
proc double(n: nat) |- o: nat = case n { z => o.z; n -> o | s => o.s; o.s; double(n) }
proc drain(n: nat) |- o: 1 = case n { z => n -> o | s => drain(n) }
proc one |- o: nat = o.s; o.z; close o
law slow |- o: 1 = n <- one(); ${"n <- double(n); ".repeat(40)}drain(n) ~ close o
law quick |- o: 1 = close o ~ close o
`;

/** The editor draws only the lines that are in view. */
async function showLaws(app) {
  await app.load("named.sill");
  await app.editor.press("ControlOrMeta+End");
}

test("verdicts stand in the margin, and follow the text", async ({ app, page }) => {
  await showLaws(app);
  await expect(margin(page)).toHaveText(["✓", "✓", "✓", "✗"]);
  await app.type("law l |- o: +{a: 1, b: 1} = o.a; close o ~ o.a; close o");
  await expect(margin(page)).toHaveText(["✓"]);
  await page.keyboard.type(" o");
  await expect(margin(page).filter({ hasText: "✓" })).toHaveCount(0);
  await app.type("law l |- o: +{a: 1, b: 1} = o.a; close o ~ o.b; close o");
  await expect(margin(page)).toHaveText(["✗"]);
});

test("a click in the margin opens the evidence", async ({ app, page }) => {
  await showLaws(app);
  await page.getByTitle("append_nil_backwards: refuted").click();
  const laws = app.region("Laws");
  await expect(laws).toContainText("Start a with nil, and never finish it.");
  await expect(laws.getByRole("group", { name: "Witness", exact: true })).toContainText(
    "context witness",
  );

  await app.press("append_assoc: proved");
  const graph = laws.getByRole("img", { name: /The proof as a graph/ });
  await expect(graph.locator(".edge.back")).not.toHaveCount(0);
  await graph.locator(".claim").nth(4).click();
  await expect(laws.locator(".relation > li").nth(4)).toBeFocused();
  const [file] = await Promise.all([page.waitForEvent("download"), app.press("Save the proof")]);
  await init();
  const proof = readFileSync(await file.path(), "utf8");
  expect(verify(program("named.sill"), proof).statements).toContain(
    "so the law append_assoc is proved",
  );
});

test("a hard law holds up no other, and can be cancelled", async ({ app, page }) => {
  await app.openFile("endless.sill", ENDLESS);
  await app.tab("Laws");
  await expect(app.button("quick: proved")).toBeVisible();
  await app.press("Cancel");
  await expect(app.region("Laws")).toContainText("The search was cancelled.");
  await expect(margin(page)).toHaveText(["…", "✓"]);
});

test("a witness plays with the bodies that refute a law", async ({ app, page }) => {
  await app.choose("Example", "Whatever the processes may be");
  await expect(margin(page)).toHaveText(["✗", "✓"]);
  await expect(app.region("Laws").getByRole("group", { name: "Bodies" })).toContainText("proc use");
  await app.press("Play it on both, side by side");
  await expect(app.region("Laws").locator(".live").getByRole("option").first()).toBeVisible();
});

test("a demo lists its own laws, and not its prelude's", async ({ app, page }) => {
  await app.visit();
  await page.goto("./docs/laws.html");
  await page.setContent(`<pre id="bits" hidden>
      proc a |- o: +{a: 1, b: 1} = o.a; close o
      law hidden |- o: +{a: 1, b: 1} = a() ~ a()</pre>
    <overhear-demo prelude="bits">law mine |- o: +{a: 1, b: 1} = a() ~ o.b; close o</overhear-demo>`);
  await page.addScriptTag({ url: "../overhear.js" });
  await expect(margin(page)).toHaveText(["✗"]);
  const laws = app.region("Laws");
  await expect(laws.getByRole("button")).toHaveCount(1);
  await margin(page).click();
  await expect(laws).toContainText("So they contradict each other.");
});
