// Measures the time from opening notes to their first demo's first step, and prints a Markdown table.
// `make bench` runs it; `node benches/notes.js SCRIPT…` compares builds of overhear.js, in turns.

import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { launchOptions } from "../scripts/chromium.js";
import { median, round, row, table } from "./tables.js";

const VISITS = 15;
const DEMOS = 12;
const PROGRAM = readFileSync("www/examples/conat.sill", "utf8").replaceAll("<", "&lt;");
const NOTES = `<!doctype html><meta charset="utf-8"><title>Notes</title>
  <script src="overhear.js" data-fences="autorun"></script>
  <script>
    const firstStep = new Promise((resolve) =>
      addEventListener("overhear-progress", ({ detail }) => detail.steps > 0 && resolve(performance.now())));
  </script>
  ${`<p>${"Some words. ".repeat(100)}</p><pre><code class="language-sill">${PROGRAM}</code></pre>`.repeat(DEMOS)}`;

const scripts = process.argv.length > 2 ? process.argv.slice(2) : ["dist/overhear.js"];
const browser = await chromium.launch(launchOptions);

/** Each visit has a browser context of its own, so nothing is cached. */
async function visit(script) {
  const page = await browser.newPage();
  await page.route("**/", (route) => route.fulfill({ contentType: "text/html", body: NOTES }));
  await page.route("**/overhear.js", (route) => route.fulfill({ path: script }));
  await page.goto("http://localhost/");
  const milliseconds = await page.evaluate("firstStep");
  await page.close();
  return milliseconds;
}

const times = scripts.map(() => []);
for (let turn = 0; turn < VISITS; turn++) {
  for (const [at, script] of scripts.entries()) times[at].push(await visit(script));
}
await browser.close();

table("From opening notes to the first step", "script", "median", "worst");
for (const [at, script] of scripts.entries()) {
  const cells = [median(times[at]), Math.max(...times[at])].map((time) => `${round(time)} ms`);
  row(`\`${script}\``, ...cells);
}
