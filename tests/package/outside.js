// Folders outside the checkout, in which the tests do what a user would.

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after } from "node:test";

export const ROOT = resolve(import.meta.dirname, "../..");
export const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
export const TARBALL = join(ROOT, `overhear-${version}.tgz`);

/** To save minutes, installs reuse the dependencies compiled already, and do not optimise. */
const env = { CARGO_TARGET_DIR: join(ROOT, "target"), ...process.env, WASM: "dev", MAKEFLAGS: "" };

export function folder(files = {}) {
  const path = mkdtempSync(join(tmpdir(), "overhear test "));
  after(() => rmSync(path, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(path, name), text);
  return path;
}

export function sh(cwd, command, ...args) {
  return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
}

/** An empty project with these packages installed. */
export function project(files, ...packages) {
  const path = folder({ "package.json": '{ "type": "module" }', ...files });
  sh(path, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...packages);
  return path;
}

/** A repository of the working tree as it stands, committed or not. */
export function repository() {
  const path = folder();
  const files = sh(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0").filter((each) => each && existsSync(join(ROOT, each)))) {
    cpSync(join(ROOT, file), join(path, file));
  }
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  sh(path, "git", "init", "--quiet");
  sh(path, "git", "add", "--all");
  sh(path, "git", ...author, "commit", "--quiet", "--no-gpg-sign", "--message", "Snapshot");
  return path;
}
