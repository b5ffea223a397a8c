// Every way of installing Overhear that compiles it: `make test-installs`.

import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { assertRunsInNode, folder, HEARD, PROGRAM, ROOT, sh, version } from "./outside.js";

const TARGET = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target");

// To save minutes, installs reuse the dependencies compiled already, and do not optimise.
Object.assign(process.env, {
  CARGO_TARGET_DIR: TARGET,
  CARGO_INCREMENTAL: "0",
  CARGO_PROFILE_DEV_OPT_LEVEL: "0",
  WASM: "dev",
  MAKEFLAGS: "",
});

/** A repository of the working tree as it stands, committed or not. */
function repository() {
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

function assertInstallsCommand(...origin) {
  const home = folder({ "hello.sill": PROGRAM });
  // Browser tests may be running the command that is in the usual folder.
  const options = ["--debug", "--locked", "--target-dir", join(TARGET, "wasm"), "--root", home];
  sh(home, "cargo", "install", ...options, ...origin);
  const output = sh(home, join(home, "bin/overhear"), "run", "hello.sill");
  assert.equal(output, `c: ${HEARD}\nfinished after 2 steps\n`);
}

test("npm installs from a git URL", () => {
  assertRunsInNode("--allow-git=root", `git+${pathToFileURL(repository())}`);
});

test("cargo installs from a git URL", () => {
  assertInstallsCommand("--git", pathToFileURL(repository()).href);
});

test("cargo installs the packaged crate", () => {
  const unpacked = folder();
  sh(repository(), "cargo", "package", "--no-verify", "--locked", "--target-dir", unpacked);
  sh(unpacked, "tar", "xzf", `package/overhear-${version}.crate`);
  assertInstallsCommand("--path", `${unpacked}/overhear-${version}`);
});
