// The npm package in a page and in a worker.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { OVERHEAR } from "../../scripts/find.js";
import { DEEP } from "../package/deep.js";
import { expect, html, test } from "./embed-host.js";

const FILES = Object.fromEntries(
  readdirSync("lib/package", { recursive: true })
    .filter((name) => /\.(js|wasm)$/.test(name))
    .map((name) => [name, readFileSync(`lib/package/${name}`)]),
);

const MAIN = `import * as api from "./index.js";
import { DEEP } from "./deep.js";
export async function runDeep(name) {
  await api.init();
  return DEEP[name].run(api);
}
self.onmessage = async ({ data }) => postMessage(await runDeep(data).catch(String));`;

const HOSTS = {
  page: async (name) => (await import("./main.js")).runDeep(name),
  // A new worker each time, since code that is not yet optimised has the largest frames.
  worker: (name) =>
    new Promise((resolve) => {
      const worker = new Worker("main.js", { type: "module" });
      worker.onmessage = ({ data }) => resolve(worker.terminate() ?? data);
      worker.postMessage(name);
    }),
};

for (const [host, run] of Object.entries(HOSTS)) {
  test(`deep programs fit the stack of a ${host}`, async ({ page, open }) => {
    test.slow();
    const files = { ...FILES, "main.js": MAIN, "deep.js": readFileSync("tests/package/deep.js") };
    await open(html("", ""), files, { "wasm/overhear_bg.wasm": { "content-type": "text/html" } });
    for (const [name, { gives }] of Object.entries(DEEP)) {
      expect.soft(await page.evaluate(run, name), name).toEqual(gives);
    }
  });
}

const RANDOM_RUNS = [
  ["numbers.sill", "reversed", 7],
  ["servers.sill", "six", 2 ** 53 - 1],
  ["closure.mrs", null, 3],
  ["takes-turns.mrs", null, 2 ** 40 + 1],
  ["closure.mrs", null, 2n ** 64n - 1n],
];

test("a seed gives the run that it gives natively", async ({ page, open }) => {
  test.slow();
  await open(html("", ""), FILES);
  for (const [name, proc, seed] of RANDOM_RUNS) {
    const file = `tests/cases/${name}`;
    const flags = `--scheduler random --seed ${seed} --steps 200 --trace --json ${proc ? `--proc ${proc}` : ""}`;
    const command = ["run", file, ...flags.trim().split(" ")];
    const native = JSON.parse(execFileSync(OVERHEAR, command, { stdio: "pipe" }));
    const options = { language: name.split(".")[1], proc, scheduler: "random", seed };
    const trace = await page.evaluate(
      async ([source, options]) => {
        const { init, start } = await import("./index.js");
        await init();
        const run = start(source, options);
        run.advance(200);
        return run.trace();
      },
      [readFileSync(file, "utf8"), options],
    );
    expect(trace.length).toBeGreaterThan(3);
    expect(trace).toEqual(native.trace);
  }
});
