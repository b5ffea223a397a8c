// The tarball works away from the checkout: in Node, under a type checker, and bundled.

import assert from "node:assert/strict";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { chromium, expect } from "@playwright/test";
import { build, createServer, preview } from "vite";
import { launchOptions } from "../../scripts/chromium.js";
import {
  assertRunsInNode,
  folder,
  HEARD,
  PROGRAM,
  project,
  ROOT,
  SCRIPT,
  sh,
  TARBALL,
  version,
} from "./outside.js";

const ESBUILD = "esbuild@0.28.2";

test("the npm package and the crate have one version", () => {
  assert.equal(
    /^version = "(.*)"/m.exec(readFileSync(join(ROOT, "Cargo.toml"), "utf8"))[1],
    version,
  );
});

test("the tarball runs in Node", () => assertRunsInNode(TARBALL));

test("the tarball runs in a Node without getBuiltinModule, as 21 is, and from a given address", () => {
  const main = `delete process.getBuiltinModule;
    const { check, init } = await import("overhear");
    await init(process.argv[2] && import.meta.resolve(process.argv[2]));
    console.log(check("proc").diagnostics.length);`;
  const app = project({ "main.js": main }, TARBALL);
  assert.equal(sh(app, "node", "main.js"), "1\n");
  assert.equal(sh(app, "node", "main.js", "overhear/overhear.wasm"), "1\n");
});

test("npm builds the package when it packs it, and not when it installs its tools", () => {
  const { devDependencies, ...manifest } = JSON.parse(readFileSync(join(ROOT, "package.json")));
  const checkout = folder({
    "package.json": JSON.stringify(manifest),
    Makefile: "lib:\n\tmkdir lib && touch lib/built.js\n",
  });
  for (const file of [".npmrc", "scripts"]) {
    cpSync(join(ROOT, file), join(checkout, file), { recursive: true });
  }
  sh(checkout, "npm", "install", "--no-audit");
  assert.equal(existsSync(join(checkout, "lib")), false);
  assert.match(sh(checkout, "npm", "pack", "--json"), /^[[{].*"lib\/built\.js"/s);
});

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

test("the tarball runs when esbuild bundles it, and a bundle that lacks the module names the remedy", () => {
  const main = (entry) => `import { check, init } from "${entry}";
    init().then(() => console.log(check("proc").diagnostics.length), (e) => console.log(e.message));`;
  const files = { "main.js": main("overhear"), "inline.js": main("overhear/inline") };
  const app = project(files, TARBALL, ESBUILD);
  const bundled = (entry, ...options) => {
    const file = join(folder(), options.includes("--format=esm") ? "out.mjs" : "out.cjs");
    sh(app, "node_modules/.bin/esbuild", entry, "--bundle", `--outfile=${file}`, ...options);
    return sh(app, "node", file);
  };
  assert.equal(bundled("main.js", "--format=esm"), "1\n");
  assert.equal(bundled("main.js", "--format=iife", "--minify"), "1\n");
  assert.equal(bundled("main.js", "--platform=node"), "1\n");
  assert.match(bundled("main.js", "--conditions=production"), /import "overhear\/inline"/);
  assert.equal(bundled("inline.js", "--conditions=production"), "1\n");
});
