// The snippets of the API's page run as a user would run them, and print what the page says.

import assert from "node:assert/strict";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { project, ROOT, sh, TARBALL } from "./outside.js";

const page = readFileSync(join(ROOT, "docs/api.md"), "utf8");
const snippets = Array.from(page.matchAll(/^```js\n(.*?)^```/gms), ([, code]) => code);
const app = project({}, TARBALL);

test("the page has snippets", () => assert.ok(snippets.length > 0));

snippets.forEach((code, index) => {
  test(`snippet ${index + 1} of docs/api.md`, () => {
    writeFileSync(join(app, "snippet.js"), code);
    const promised = Array.from(code.matchAll(/\/\/ → (.*)/g), ([, line]) => `${line}\n`);
    assert.equal(sh(app, "node", "snippet.js"), promised.join(""));
  });
});

test("the snippet of docs/editors.md colours a program with the package's grammars", () => {
  const [, code] = /^```js\n(.*?)^```/ms.exec(readFileSync(join(ROOT, "docs/editors.md"), "utf8"));
  symlinkSync(join(ROOT, "node_modules/shiki"), join(app, "node_modules/shiki"));
  writeFileSync(join(app, "snippet.js"), code);
  assert.match(sh(app, "node", "snippet.js"), /<span style="color:#\w+">proc<\/span>/);
});
