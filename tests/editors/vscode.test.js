// The packed extension: what it holds, and how it behaves with the real server in a mock of VS Code.

import assert from "node:assert/strict";
import { chmodSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, posix } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { compileFunction } from "node:vm";
import { unzipSync } from "fflate";
import { OVERHEAR } from "../../scripts/find.js";
import { folder, ROOT } from "../package/outside.js";
import { mockEditor } from "./vscode-mock.js";

const archive = unzipSync(readFileSync(join(ROOT, "target/overhear.vsix")));
const packed = (path) => Buffer.from(archive[posix.join("extension", path)]).toString();
const manifest = JSON.parse(packed("package.json"));

const LAW = "law same |- o: bit = o.a; close o ~ o.a; close o\n";
const BIT = "type bit = +{a: 1, b: 1}\n";

// Neither holds an `overhear`.
process.env.HOME = process.env.PATH = folder();

function activate(t, languageId, text, settings = {}) {
  const [editor, module] = [mockEditor(languageId, text, settings), { exports: {} }];
  const require = (name) => (name === "vscode" ? editor.vscode : createRequire(ROOT)(name));
  const load = compileFunction(packed(manifest.main), ["module", "exports", "require"]);
  load(module, module.exports, require);
  module.exports.activate({ subscriptions: [] });
  t.after(module.exports.deactivate);
  return { ...editor, settled: module.exports.deactivate };
}

async function eventually(look, wanted) {
  for (let turns = 6000; turns > 0 && !isDeepStrictEqual(look(), wanted); turns--) {
    await setTimeout(10);
  }
  assert.deepEqual(look(), wanted);
}

test("the archive holds all that its manifests name, and credits its libraries", () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  assert.equal(manifest.version, version);
  const { grammars, languages } = manifest.contributes;
  for (const { path, scopeName } of grammars) {
    assert.equal(JSON.parse(packed(path)).scopeName, scopeName);
  }
  for (const { configuration } of languages) {
    assert.equal(JSON.parse(packed(configuration)).comments.lineComment, "//");
  }
  const description = packed("../extension.vsixmanifest");
  assert.ok(description.includes(`Id="overhear" Version="${version}"`));
  const assets = Array.from(description.matchAll(/Path="(.*?)"/g), ([, path]) => path in archive);
  assert.deepEqual(assets, [true, true, true]);
  assert.match(packed("third-party.txt"), /^## vscode-languageclient - /m);
});

test("it says why the command cannot be used, and starts once the setting is right", async (t) => {
  const files = folder({ old: "#!/bin/sh\nexit 2\n", text: "" });
  chmodSync(join(files, "old"), 0o755);
  const { seen, configure } = activate(t, "sill", BIT + LAW);
  for (const [path, complaint] of [
    [null, /^The overhear command was not found\. Install it, .* overhear\.path\.$/],
    ["~/none", new RegExp(`names ${process.env.HOME}/none, but there is no such command`)],
    [join(files, "old"), /has no language server/],
    [join(files, "text"), /cannot be run \(EACCES\)/],
  ]) {
    if (path) configure({ path });
    await eventually(() => seen.errors.length, 1);
    assert.match(seen.errors.pop(), complaint);
  }
  configure({ path: OVERHEAR });
  await eventually(() => seen.diagnostics, ["same: proved"]);
  assert.deepEqual(seen.errors, []);
});

test("a verdict is drawn at its line, and is gone the moment that the text changes", async (t) => {
  const { seen, prepend } = activate(t, "sill", BIT + LAW, { path: OVERHEAR });
  await eventually(() => seen.decorations, [[1, "✓ proved"]]);
  prepend("law not |- o: bit = o.a; close o ~ o.b; close o\n");
  assert.deepEqual(seen.decorations, []);
  const both = [
    [0, "✗ refuted"],
    [2, "✓ proved"],
  ];
  await eventually(() => seen.decorations, both);
});

test("Markdown starts nothing until it holds a program", async (t) => {
  const { seen, prepend, settled } = activate(t, "markdown", "```silly\n```\n");
  await settled();
  assert.deepEqual(seen.errors, []);
  prepend("```{.mrs}\n```\n");
  await eventually(() => seen.errors.length, 1);
});
