// Folders outside the checkout, in which the tests do what a user would.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after } from "node:test";

export const ROOT = resolve(import.meta.dirname, "../..");
export const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
export const TARBALL = join(ROOT, `overhear-${version}.tgz`);

export const PROGRAM = "proc main |- c: +{hello: 1} = c.hello; close c";
export const HEARD = "(hello, *)";

/** Uses both entries of the package. It leaves `1` and `HEARD` in `heard`. */
export const SCRIPT = `import { check, init, start } from "overhear";
import "overhear/element";
await init();
const run = start(${JSON.stringify(PROGRAM)});
run.advance(10);
const heard = [check("proc").diagnostics.length, run.observation()[0]?.text].join(" ");
`;

export function folder(files = {}) {
  const path = mkdtempSync(join(tmpdir(), "overhear test "));
  after(() => rmSync(path, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(path, name), text);
  return path;
}

export function sh(cwd, command, ...args) {
  return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
}

/** An empty project with these packages installed. */
export function project(files, ...packages) {
  const path = folder({ "package.json": '{ "type": "module" }', ...files });
  sh(path, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...packages);
  return path;
}

export function assertRunsInNode(...packages) {
  const app = project({ "main.js": `${SCRIPT}console.log(heard);` }, ...packages);
  assert.equal(sh(app, "node", "main.js"), `1 ${HEARD}\n`);
}
