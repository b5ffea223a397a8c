// Every way of installing Overhear gives something that works, away from the checkout.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium, expect } from "@playwright/test";
import { build, createServer, preview } from "vite";
import { launchOptions } from "../../scripts/chromium.js";
import { folder, project, ROOT, repository, sh, TARBALL, version } from "./outside.js";

const PROGRAM = "proc main |- c: +{hello: 1} = c.hello; close c";
const HEARD = "(hello, *)";

const SCRIPT = `import { check, init, start } from "overhear";
import "overhear/element";
await init();
const run = start(${JSON.stringify(PROGRAM)});
run.advance(10);
const heard = [check("proc").diagnostics.length, run.observation()[0]?.text].join(" ");
`;

function assertRunsInNode(spec) {
  const app = project({ "main.js": `${SCRIPT}console.log(heard);` }, spec);
  assert.equal(sh(app, "node", "main.js"), `1 ${HEARD}\n`);
}

function assertInstallsCommand(...origin) {
  const home = folder({ "hello.sill": PROGRAM });
  sh(home, "cargo", "install", "--debug", "--locked", "--root", home, ...origin);
  const output = sh(home, join(home, "bin/overhear"), "run", "hello.sill");
  assert.equal(output, `c: ${HEARD}\nfinished after 2 steps\n`);
}

test("the npm package and the crate have one version", () => {
  assert.equal(
    /^version = "(.*)"/m.exec(readFileSync(join(ROOT, "Cargo.toml"), "utf8"))[1],
    version,
  );
});

test("the tarball runs in Node", () => assertRunsInNode(TARBALL));

test("the tarball credits the libraries and the crates that it holds", () => {
  const notices = sh(ROOT, "tar", "-xzOf", TARBALL, "package/lib/third-party.txt");
  for (const name of ["lit-html", "wasm-bindgen", "serde_json"]) {
    assert.match(notices, new RegExp(`^## ${name} - .*\\n\\n\\w`, "m"));
  }
  assert.doesNotMatch(notices, /^## (clap|proptest|serde_derive) /m);
});

test("the tarball's types accept right calls and refuse wrong ones", () => {
  const main = `${SCRIPT}
    import type { Observation, ProgramError } from "overhear";
    export const all: [Observation[], ProgramError["diagnostics"]] = [run.observation(), []];
    document.querySelector("overhear-demo")?.source.trim();
    document.addEventListener("overhear-progress", (event) => event.detail.steps + heard.length);
    // @ts-expect-error
    start("", { scheduler: "polite" });
    // @ts-expect-error
    run.advance(1).stpes;`;
  const app = project({ "main.ts": main }, TARBALL);
  const options = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  assert.equal(sh(app, join(ROOT, "node_modules/.bin/tsc"), ...options, "main.ts"), "");
});

test("the tarball runs in a Vite app, in development and built", async (t) => {
  const files = {
    "index.html": `<script type="module" src="main.js"></script>
      <overhear-demo autorun>${PROGRAM}</overhear-demo>`,
    "main.js": `${SCRIPT}document.title = heard;`,
  };
  const config = { root: project(files, TARBALL), configFile: false, logLevel: "error" };
  const local = { host: "127.0.0.1", port: 0 };
  await build(config);
  const servers = [
    await (await createServer({ ...config, server: local })).listen(),
    await preview({ ...config, preview: local }),
  ];
  const browser = await chromium.launch(launchOptions);
  t.after(() => Promise.all([browser, ...servers].map((each) => each.close())));
  for (const server of servers) {
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls.local[0]);
    const patiently = expect.configure({ timeout: 30_000 });
    await patiently(page).toHaveTitle(`1 ${HEARD}`);
    await patiently(page.getByRole("region", { name: "Observation" })).toContainText(HEARD);
  }
});

test("npm installs from a git URL", () => assertRunsInNode(`git+${pathToFileURL(repository())}`));

test("cargo installs from a git URL", () => {
  assertInstallsCommand("--git", pathToFileURL(repository()).href);
});

test("cargo installs the packaged crate", () => {
  const unpacked = folder();
  sh(repository(), "cargo", "package", "--no-verify", "--locked", "--target-dir", unpacked);
  sh(unpacked, "tar", "xzf", `package/overhear-${version}.crate`);
  assertInstallsCommand("--path", `${unpacked}/overhear-${version}`);
});
