// In a process of its own, because room that other tests left in the heap would hide a leak.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { check, compare, init, start } from "../../lib/package/index.js";
import instantiate from "../../lib/package/wasm/overhear.js";

const paper = readFileSync(new URL("../cases/paper.sill", import.meta.url), "utf8");
const growing = "rule a: n(X) -> n(s(X))\ninit n(z)";

test("a thousand cycles of editing and running leak nothing", async () => {
  await init();
  // Once loaded, this gives the instance that the package is using.
  const { memory, __wbindgen_externrefs: references } = await instantiate();
  const cycle = (n) => {
    const source = `${paper}\nproc edit${n} |- o: conat = omega()`;
    assert.throws(() => start(`${source};`), /has errors/);
    check(source, { at: 200, derivation: "succ" });
    compare(source, "left_first", "right_first");
    for (const run of [start(source), start(`${growing}, e${n}`, { language: "mrs" })]) {
      run.advance(2000);
      run.observation();
      run.trace(0, 20);
      assert.throws(() => run.seek(1e9), /step/);
      run.free();
    }
  };
  const measure = () => [memory.buffer.byteLength, references.length];
  for (let n = 1000; n < 1050; n++) cycle(n);
  const before = measure();
  for (let n = 2000; n < 3000; n++) cycle(n);
  assert.deepEqual(measure(), before);
});
