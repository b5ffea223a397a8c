// Edits, files, links and exports.

import { writeFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { expect, Playground, test } from "./page.js";

const MINE = "proc main |- c: +{mine: 1} = c.mine; close c";

// Users hold these. They must open for ever, so they are never to be regenerated.
const FROZEN_LINK =
  "#v1.eJxtjrsOwjAMRfd-ReQ5SK3YMvAjiMFN3dYiJJWTslT5dxweG5t17rm6PiBgXHZcCBw8JIOFTZIHF_cQLGS_0rQHEk1nZNE4E03gegt-Tewpg7sekAttb4i-cIrgDrhznFqLhbTFeg-12p86_FFzQXk2WZOki32tN_v1z7UT_cMEmoszaE4Xgx8ivKyKxobGjiMXg9aML-bCRO4";
const FROZEN_STORAGE = {
  "overhear.open": "own/sample",
  "overhear.program.sample":
    '{"version":1,"name":"Kept","source":"proc a |- c: 1 = close c\\nproc b |- d: 1 = close d","language":"sill","proc":"a","scheduler":"random","seed":7}',
};

const link = (text) => `#v1.${deflateSync(text).toString("base64url")}`;

test("edits survive a reload, an example and a link", async ({ app, page }) => {
  await app.type(MINE);
  await page.reload();
  await expect(app.editor).toHaveText(MINE);
  await app.type(`${MINE} // more`);
  await app.choose("Example", "tour/close");
  await expect(app.editor).not.toContainText("mine");
  await page.goto(FROZEN_LINK);
  await expect(page).toHaveTitle(/Shared program/);
  await app.choose("Example", { label: "Fibonacci's rabbits, edited" });
  await expect(app.editor).toHaveText(`${MINE} // more`);
  await app.choose("Example", "gallery/rabbits");
  await expect(app.editor).toContainText("breeds");
});

test("a file dropped anywhere is decoded and opened, and not pasted", async ({ app, page }) => {
  const devtools = await page.context().newCDPSession(page);
  const drop = async (target, name, bytes) => {
    const file = test.info().outputPath(name);
    writeFileSync(file, bytes);
    const { x, y } = await target.boundingBox();
    const data = { items: [], files: [file], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"])
      await devtools.send("Input.dispatchDragEvent", { type, x: x + 40, y: y + 20, data });
    await expect(page).toHaveTitle(new RegExp(`^${name}`));
  };
  await drop(app.editor, "wide.sill", Buffer.from(`\ufeff${MINE} // ⊢`, "utf16le"));
  await expect(app.editor).toHaveText(`${MINE} // ⊢`);
  await drop(app.conversation, "system.mrs", "rule r: a -> b\ninit a");
  await expect(app.field("Language")).toHaveValue("mrs");
  await app.choose("Example", { label: "wide.sill" });
  await expect(app.editor).toHaveText(`${MINE} // ⊢`);
});

test("two tabs that edit one program keep both versions", async ({ app, page, context }) => {
  await app.openFile("both.sill", MINE);
  const other = new Playground(await context.newPage());
  await other.visit();
  await other.type(`${MINE} // there`);
  await other.page.reload();
  await app.type(`${MINE} // here`);
  await expect(page).toHaveTitle(/both.sill \(2\)/);
  await app.choose("Example", { label: "both.sill" });
  await expect(app.editor).toContainText("// there");
});

test("when storage is full the page says so, and keeps the text while it is open", async ({
  app,
  page,
}) => {
  await page.evaluate(() => {
    for (let size = 1 << 23, key = 0; size >= 1; size >>= 1) {
      try {
        for (;;) localStorage.setItem(`filler${key++}`, "x".repeat(size));
      } catch {}
    }
  });
  await app.type(MINE);
  await expect(page.getByRole("alert")).toContainText("no room");
  await app.choose("Example", "tour/close");
  await app.choose("Example", { label: "Fibonacci's rabbits, edited" });
  await expect(app.editor).toHaveText(MINE);
});

test("storage of version 1 opens, and what cannot be read is left alone", async ({ app, page }) => {
  const unreadable = {
    "overhear.program.later": '{"version":99}',
    "overhear.program.cut": '{"ver',
  };
  await page.evaluate(
    (items) => {
      sessionStorage.clear();
      Object.assign(localStorage, items);
    },
    { ...FROZEN_STORAGE, ...unreadable },
  );
  await page.reload();
  await expect(page).toHaveTitle(/^Kept/);
  await expect(app.field("Process")).toHaveValue("a");
  await expect(page.getByRole("spinbutton", { name: "Seed" })).toHaveValue("7");
  page.once("dialog", (dialog) => dialog.accept());
  await app.press("File");
  await app.press("Delete");
  await expect(page).toHaveTitle(/rabbits/);
  const left = await page.evaluate(() => ({ ...localStorage }));
  expect(left).toEqual({ ...unreadable, "overhear.open": "gallery/rabbits" });
});

test("a link of version 1 opens at its step", async ({ app, page }) => {
  await page.goto(FROZEN_LINK);
  await expect(app.status).toHaveText("paused after 3 steps");
  await expect(app.trace.locator(".rule")).toHaveText(["right", "right", "right"]);
  await expect(app.row(1)).toContainText("your choice");
});

test("a link holds the process, the scheduler, the input and the step", async ({
  app,
  browser,
}) => {
  await app.load("numbers.sill", "double");
  await app.choose("Scheduler", "random");
  await app.runToEnd();
  await app.press("unfold");
  await app.press("s");
  await expect(app.observation).toContainText("o: (unfold, (s, (unfold, (s, ⊥))))");
  await app.goTo(7);
  await expect(app.status).toHaveText(/at step 7 of/);
  const other = new Playground(await browser.newPage());
  await other.visit(await app.share());
  await expect(other.status).toHaveText("paused after 7 steps");
  await expect(other.field("Scheduler")).toHaveValue("random");
  await expect(other.observation.locator(".written")).toHaveText(
    await app.observation.locator(".written").textContent(),
  );
  await other.page.close();
});

test("a bad link gets a message, and costs no edit", async ({ app, page }) => {
  await app.type(MINE);
  const settings =
    '{"language":"sill","proc":null,"scheduler":"fair","seed":0,"choices":[],"step":0}\n';
  const flipped = FROZEN_LINK.replace(/(.{60})./, (_, start) => `${start}A`);
  for (const [fragment, message] of [
    [FROZEN_LINK.slice(0, -9), "cut short or damaged"],
    [flipped, "cut short or damaged"],
    ["#v1", "cut short or damaged"],
    [link("{}\n"), "cut short or damaged"],
    [link(settings.replace('"step":0', '"step":-1')), "cut short or damaged"],
    ["#v2.abc", "version 2"],
    // Its end is cut off too, which is found only by a reader that unpacks all of it.
    [link(settings + " ".repeat(64 << 20)).slice(0, -40), "more than 32 MB"],
  ]) {
    await page.goto(fragment);
    await expect(page.getByRole("alert")).toContainText(message);
    await expect(app.editor).toHaveText(MINE);
    await app.press("Dismiss");
  }
});

test("a link whose choices do not fit its program says so", async ({ app, page }) => {
  const choices = [{ step: 1, action: { kind: "fire", id: 99 } }];
  const settings = { language: "sill", proc: null, scheduler: "fair", seed: 0, choices, step: 2 };
  await page.goto(link(`${JSON.stringify(settings)}\n${MINE}`));
  await expect(page.getByRole("alert")).toContainText("not applicable");
  await expect(app.status).toHaveText("paused after 1 step");
});

test("a file gives the result of the clean one, however it was saved", async ({ app }) => {
  const text = "// café\nproc main ⊢ c: ⊕{é: 1} =\n  c.é; close c\n";
  const files = {
    "bom.sill": `\uFEFF${text.replaceAll("\n", "\r\n")}`,
    "utf16.sill": Buffer.from(`\uFEFF${text}`, "utf16le"),
    "mac.sill": text.replaceAll("\n", "\r"),
    "windows.sill": Buffer.concat([Buffer.from("// café", "latin1"), Buffer.from(text.slice(7))]),
  };
  for (const [name, contents] of Object.entries(files)) {
    await app.openFile(name, contents);
    await app.runToEnd();
    await expect(app.observation).toContainText("c: (é, *)");
    expect(await app.download("File", "Save")).toEqual({ name, text });
  }
});

test("each export downloads", async ({ app }) => {
  await app.openFile("mine.sill", MINE);
  await app.runToEnd();
  for (const [item, name, content] of [
    ["The observation as SVG", "mine-observation.svg", /<svg[\s\S]*mine/],
    ["The observation as LaTeX", "mine-observation.tex", /\\begin\{document\}[\s\S]*mine/],
    ["The trace as LaTeX", "mine-trace.tex", /\\begin\{document\}[\s\S]*proc/],
    ["The network as SVG", "mine-network.svg", /<svg/],
    ["The causality as SVG", "mine-causality.svg", /<svg[\s\S]*⊕R/],
    ["The derivation as LaTeX", "mine-derivation.tex", /\\begin\{document\}[\s\S]*\\vdash/],
    ["The run as JSON", "mine-run.json", /"\(mine, \*\)"/],
  ]) {
    expect(await app.download("Export", item)).toEqual({
      name,
      text: expect.stringMatching(content),
    });
  }
});
