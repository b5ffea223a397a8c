// A real client: Neovim, with no screen, set up by the file that the manual hands out.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { delimiter, dirname, join } from "node:path";
import { test } from "node:test";
import { OVERHEAR } from "../../scripts/find.js";
import { folder, ROOT } from "../package/outside.js";

const SILL = `// 😀 A number is a conversation.
type nat = +{z: 1, s: nat}
proc zero |- o: nat = o.z; close o
proc 𝑓 ⊢ o: nat = o.s; zeor()
law same |- o: nat = 𝑓() ~ o.s; zero()
`;

const FILES = {
  "a 😀%.sill": SILL.replaceAll("\n", "\r\n"),
  "coins.mrs": "init coin(😀) init coin(b c)\nreach rich: coin(X)\n",
  "notes.md": `# Notes 😀\n\n> \`\`\`sill\n${SILL.replace(/^(?=.)/gm, "> ")}> \`\`\`\n`,
};

function journey(name) {
  const home = folder(FILES);
  const start = ["--headless", "--clean", "-n", "-u", join(ROOT, "editors/neovim/overhear.lua")];
  const script = `lua dofile(${JSON.stringify(join(ROOT, "tests/editors/neovim.lua"))})("${name}")`;
  const env = { PATH: dirname(OVERHEAR) + delimiter + process.env.PATH, HOME: home };
  const options = { cwd: home, env, encoding: "utf8", timeout: 300_000 };
  const { error, status, stderr, stdout } = spawnSync("nvim", [...start, "-c", script], options);
  assert.ifError(error);
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

for (const [name, above, margin] of [
  ["processes", 0, ""],
  ["markdown", 3, "> "],
]) {
  test(`Neovim marks, explains, mends and completes ${name}`, () => {
    assert.deepEqual(journey(name), {
      marked: ["zeor"],
      mended: `${margin}proc 𝑓 ⊢ o: nat = o.s; zero()`,
      verdicts: ["same: proved"],
      hover: "⊢ zero() :: o: nat",
      definition: [above + 3, `${margin}proc `.length],
      outline: ["nat", "zero", "f", "same"],
      edited: ["same: refuted"],
      labels: ["z", "s"],
    });
  });
}

test("Neovim finds an error behind an emoji, and answers a question", () => {
  assert.deepEqual(journey("rewriting"), {
    marked: ["😀", "c"],
    verdicts: ["rich: yes"],
  });
});
