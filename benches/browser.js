// Measures the WebAssembly build in Chromium, beside the native one, and prints Markdown tables.
// `make bench` runs it; so does `node benches/browser.js` after `make dist lib`.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { launchOptions } from "../scripts/chromium.js";
import { measure } from "./measure.js";
import { median, millions, round, row, table, times } from "./tables.js";
import { longProgram, verify, workloads } from "./workloads.js";

const REPEATS = 5;
/** A browser swaps in optimised code only between calls, so runs go in slices, as on the page. */
const STEPS_AT_A_TIME = 100_000;

const browser = await chromium.launch(launchOptions);

/** A page with the npm package as `api`, and a way to time a function there in CPU seconds. */
async function load() {
  const page = await browser.newPage();
  await page.route("**/*", (route) =>
    route.fulfill({ path: `lib${new URL(route.request().url()).pathname}` }),
  );
  await page.goto("http://localhost/package/locate.js");
  await page.evaluate(async () => {
    window.api = await import("./index.js");
    await api.init();
  });
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Performance.enable");
  const clock = async () => {
    const { metrics } = await devtools.send("Performance.getMetrics");
    return metrics.find(({ name }) => name === "ThreadTime").value;
  };
  const time = async (...call) => {
    const started = await clock();
    await page.evaluate(...call);
    return (await clock()) - started;
  };
  return { page, time };
}

async function repeated(once) {
  const seconds = [];
  while (seconds.length < REPEATS) seconds.push(await once());
  return { first: seconds[0], usual: median(seconds) };
}

async function stepsASecond(workload) {
  const { source, language, depth, steps } = workload;
  const { page, time } = await load();
  const { usual } = await repeated(async () => {
    await page.evaluate(
      ([source, options]) => {
        window.run?.free();
        window.run = api.start(source, options);
      },
      [source, { language, depth, record: false }],
    );
    return time(
      ([steps, slice]) => {
        for (let left = steps; left > 0; left -= slice) run.advance(Math.min(left, slice));
      },
      [steps, STEPS_AT_A_TIME],
    );
  });
  const outcome = await page.evaluate(
    ([language, depth]) => {
      const shown = language === "mrs" ? run.configuration().facts : run.observation({ depth });
      return JSON.stringify({ ...run.progress(), result: shown.map(({ text }) => text) });
    },
    [language, depth],
  );
  verify(workload, JSON.parse(outcome));
  await page.close();
  return steps / usual;
}

async function checking(language) {
  const { page, time } = await load();
  await page.evaluate(
    (source) => void Object.assign(self, { source }),
    longProgram(language, 10_000),
  );
  const check = (language) => {
    if (api.check(source, { language }).diagnostics.length > 0) throw new Error("it has errors");
  };
  const { first, usual } = await repeated(() => time(check, language));
  await page.close();
  return [first, usual].map((seconds) => `${round(seconds * 1000)} ms`);
}

const inChromium = `Chromium ${browser.version().split(".")[0]}`;

table("WebAssembly beside native", "workload", "native", inChromium, "time");
for (const workload of Object.values(workloads).map((make) => make(1))) {
  const [native, rate] = [measure(workload).rate, await stepsASecond(workload)];
  row(workload.name, millions(native), millions(rate), times(native / rate));
}

table(`Checking 10,000 lines in ${inChromium}`, "language", "first check", "median");
for (const language of ["sill", "mrs"]) row(`\`.${language}\``, ...(await checking(language)));

await browser.close();

table("Size", "file", "as it is", "gzipped");
for (const file of ["dist/overhear.js", "lib/package/wasm/overhear_bg.wasm"]) {
  const bytes = readFileSync(file);
  row(`\`${file}\``, ...[bytes, gzipSync(bytes)].map(({ length }) => `${round(length / 1000)} kB`));
}
