// The page outlives its engine, and holds on to nothing.

import { writeFileSync } from "node:fs";
import { MAX_SOURCE_BYTES } from "../../../www/engine/program.ts";
import { heldByPage } from "./heap.js";
import { expect, Playground, test } from "./page.js";

// Runs in the worker before its own code. It shows the module's memory, and stands in for a bug:
// passing the engine a program with the word TRAP in it traps, and one with HANG never returns.
function instrument() {
  const { instantiate } = WebAssembly;
  WebAssembly.instantiate = async (...args) => {
    const made = await instantiate(...args);
    self.memory = (made.instance ?? made).exports.memory;
    return made;
  };
  const { encode } = TextEncoder.prototype;
  const { charCodeAt } = String.prototype;
  const trap = (text) => {
    if (text.includes("// TRAP")) throw new WebAssembly.RuntimeError("unreachable");
    while (text.includes("// HANG"));
  };
  TextEncoder.prototype.encode = function (text) {
    trap(text);
    return encode.call(this, text);
  };
  String.prototype.charCodeAt = function (index) {
    if (index === 0) trap(this);
    return charCodeAt.call(this, index);
  };
}

async function instrumented(page) {
  await page.route(/\/worker[^/]*$/, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `(${instrument})();\n${await response.text()}` });
  });
  const started = [];
  page.on("worker", (worker) => started.push(worker));
  const app = new Playground(page);
  await app.visit();
  return { app, started };
}

test("after a trap the worker is replaced, the text is kept, and nothing is rerun", async ({
  page,
}) => {
  const { app, started } = await instrumented(page);
  const text = "proc main |- c: 1 = close c";
  await app.type(`${text} // TRAP`);
  await expect(page.getByRole("alert")).toContainText("The engine failed");
  await expect(app.editor).toHaveText(`${text} // TRAP`);
  await page.keyboard.press("Home");
  await app.tab("Derivation");
  await app.tab("Watch");
  expect(started).toHaveLength(1);

  await page.reload();
  await expect(page.getByRole("alert")).toContainText("The engine failed");
  await expect(app.editor).toHaveText(`${text} // TRAP`);
  await app.type(text);
  await app.press("Run");
  await expect(app.observation).toContainText("c: *");
  expect(started).toHaveLength(3);
  expect(page.workers()).toHaveLength(1);
});

test("a worker that gives no answer for 30 seconds is replaced, and an idle one is not", async ({
  page,
}) => {
  await page.clock.install();
  const { app, started } = await instrumented(page);
  const text = "proc main |- c: 1 = close c";
  await app.type(text);
  await app.runToEnd();
  await expect(app.observation).toContainText("c: *");
  await page.clock.pauseAt(await page.evaluate(() => Date.now() + 5000));
  await page.clock.runFor(60_000);
  await app.type(`${text} // HANG`);
  await page.clock.runFor(28_000);
  await expect(page.getByRole("alert")).toHaveCount(0);
  await page.clock.runFor(4000);
  await expect(page.getByRole("alert")).toContainText("no answer for 30 seconds");
  await expect(app.editor).toHaveText(`${text} // HANG`);

  await page.clock.resume();
  await app.type(text);
  await app.runToEnd();
  expect(started).toHaveLength(2);
  await expect.poll(() => page.workers()).toHaveLength(1);
});

test("an engine that cannot be fetched is reported, and tried again on Run", async ({ page }) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 404 }), { times: 1 });
  const app = new Playground(page);
  await app.visit();
  await expect(page.getByRole("alert")).toContainText(/could not start.*404/);
  await app.press("Run");
  await app.tab("Trace");
  await expect(app.row(1)).toBeVisible();
});

test("a program that spawns without end stops at a limit, and can still be read", async ({
  app,
  page,
}) => {
  test.slow();
  await app.type("proc main |- c: 1 = a <- main(); b <- main(); wait a; wait b; close c");
  await app.choose("Speed", "full speed");
  await app.press("Run");
  await expect(page.getByRole("alert")).toContainText("limit", { timeout: 120_000 });
  await app.tab("Configuration");
  await expect(app.region("Configuration").getByRole("option").first()).toContainText("proc(");
  await app.settled();
});

test("a file past the source limit is refused, and what was open stays", async ({ app, page }) => {
  const file = test.info().outputPath("huge.sill");
  writeFileSync(file, Buffer.alloc(33 << 20, " "));
  await page.locator("input[type=file]").setInputFiles(file);
  await expect(page.getByRole("alert")).toContainText("larger than 32 MB");
  await expect(app.editor).toContainText("breeds");
});

test("the page's limit on a program is the engine's", async ({ app }) => {
  const errorsAt = (size) =>
    app.editor.evaluate(async (editor, size) => {
      const { session } = editor.getRootNode().host;
      const { checked } = await session.ask("check", " ".repeat(size), "sill", null);
      return checked.diagnostics.map(({ message }) => message);
    }, size);
  expect(await errorsAt(MAX_SOURCE_BYTES)).toEqual([]);
  expect(await errorsAt(MAX_SOURCE_BYTES + 1)).toEqual([
    expect.stringContaining(`${MAX_SOURCE_BYTES >> 20} M`),
  ]);
});

test("a program of 16 MB opens, is checked and runs", async ({ app, page }) => {
  test.slow();
  const file = test.info().outputPath("long.sill");
  const line = (index) => `proc p${index} |- c: 1 = close c // ${"·".repeat(400)}\n`;
  writeFileSync(file, Array.from({ length: 20_200 }, (_, index) => line(index)).join(""));
  await page.locator("input[type=file]").setInputFiles(file);
  const process = page.getByRole("textbox", { name: "Process" });
  await expect(process).toHaveValue("p20199", { timeout: 60_000 });
  await process.fill("p7");
  await process.press("Enter");
  await app.runToEnd();
  await expect(app.observation).toContainText("c: *");
  await expect(page.getByRole("alert")).toContainText("no room");
});

test("a thousand edit-and-run cycles leak nothing", async ({ page }) => {
  test.slow();
  await page.setViewportSize({ width: 900, height: 600 });
  const { app, started } = await instrumented(page);
  await app.type("type t = rec t. +{l: t}\nproc main |- c: t = fix p. send c unfold; c.l; p\n// ");
  await app.tab("Trace");
  const cycles = (count) =>
    app.editor.evaluate(async (editor, count) => {
      const { session } = editor.getRootNode().host;
      const text = session.program.source;
      for (let cycle = 0; cycle < count; cycle++) {
        session.edit(`${text}${cycle % 10}`);
        await session.seek(300);
        if (session.progress.steps !== 300) throw new Error("the program did not run");
      }
    }, count);
  const held = async () => {
    await expect(app.row(300).locator(".now")).toBeVisible();
    await expect(app.observation).toContainText("×100");
    const wasm = await started[0].evaluate(() => self.memory.buffer.byteLength);
    return { ...(await heldByPage(page)), wasm };
  };
  await cycles(100);
  const samples = [await held()];
  for (let stretch = 0; stretch < 5; stretch++) {
    await cycles(200);
    samples.push(await held());
  }
  const [before, after] = [samples[0], samples.at(-1)];
  // Each bound is far below what keeping one run, row or listener a cycle would cost.
  expect(after.wasm - before.wasm).toBeLessThan(500_000);
  expect(after.bytes - before.bytes).toBeLessThan(250_000);
  expect(after.nodes - before.nodes).toBeLessThan(500);
  expect(after.listeners - before.listeners).toBeLessThan(100);
  // A cache may fill at any moment, but only a leak adds values in every stretch.
  const added = samples.slice(1).map(({ values }, at) => values - samples[at].values);
  expect(Math.min(...added), `values added: ${added}`).toBeLessThan(100);
  expect(started).toHaveLength(1);
});
