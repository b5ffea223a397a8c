// Exercises in a demo: their verdicts, what is kept, and what stays secret.

import { execFileSync } from "node:child_process";
import { inflateSync } from "node:zlib";
import { button, demo, editor, expect, html, retype, test } from "./embed-host.js";

const GOALS = `type bit = +{b0: 1, b1: 1}
// hint: Look at the input first.
proc secret(i: bit) |- o: bit = case i { b0 => o.b1; i -> o | b1 => o.b0; i -> o }
law flips(i: bit) |- o: bit = flip(i) ~ secret(i)`;
const START = "proc flip(i: bit) |- o: bit = ?";
const RIGHT = "proc flip(i: bit) |- o: bit = case i { b1 => o.b0; i -> o | b0 => o.b1; i -> o }";
const WRONG = "proc flip(i: bit) |- o: bit = i -> o";

const block = (marks, text) => `<pre class="sill">// overhear: ${marks}\n${text}</pre>`;
const NOTES = html(
  block("id=g", GOALS) + block("id=e goals=g", START) + block("solves=e", `${RIGHT} // secret`),
  '<script src="overhear.js" data-fences></script><style>div, pre { display: block }</style>',
);

async function verdicts(exercise) {
  await exercise.evaluate(() => {
    window.heard = new Promise((resolve) =>
      document.addEventListener("overhear-verdict", ({ detail }) => resolve(detail)),
    );
  });
  await button(exercise, "Check").click();
  return (await exercise.evaluate(() => window.heard)).laws;
}

test("Check gives verdicts, and work and progress outlast the page", async ({ page, open }) => {
  const only = await open(html(`<pre id="g" hidden>${GOALS}</pre>${demo('goals="g"', START)}`));
  expect(await verdicts(only)).toEqual([{ name: "flips", verdict: "unknown" }]);
  await retype(only, "proc flip(i: bit) |- o: bit = secret(i)");
  expect(await verdicts(only)).toEqual([{ name: "flips", verdict: "unknown" }]);
  await retype(only, WRONG);
  expect(await verdicts(only)).toEqual([{ name: "flips", verdict: "refuted" }]);
  await button(only, "Hint 1 of 1").click();
  await retype(only, RIGHT);
  expect(await verdicts(only)).toEqual([{ name: "flips", verdict: "proved" }]);
  await page.reload();
  await expect(editor(only)).toHaveText(RIGHT);
  await expect(only).toContainText("Look at the input first.");
  await expect(only.locator(".solved")).toHaveText("✓ Solved");
  await page
    .locator("#g")
    .evaluate((goals) => goals.append("law more |- c: 1 = close c ~ close c"));
  await only.evaluate((demo) => demo.setAttribute("views", "trace"));
  await expect(only.locator(".solved")).toHaveCount(0);
});

test("progress that version 1 kept is still read", async ({ page, open }) => {
  const progress = { hints: 1, solution: RIGHT, goals: "oieijx" };
  await page.addInitScript((stored) => Object.assign(localStorage, stored), {
    "overhear-exercise:v1:/notes.html#e": JSON.stringify(progress),
  });
  const only = await open(NOTES);
  await expect(only).toContainText("Look at the input first.");
  await expect(only.locator(".solved")).toHaveText("✓ Solved earlier");
});

test("nothing shown, printed or sent to the playground holds the model", async ({ page, open }) => {
  const only = await open(NOTES);
  await retype(only, WRONG);
  await verdicts(only);
  await button(only, "Watch it on your program").click();
  await expect(only.getByRole("region", { name: "Result of the experiment" })).toBeVisible();
  expect(await page.locator("body").ariaSnapshot()).not.toContain("secret");
  const link = await only
    .getByRole("link", { name: "Open in the playground" })
    .getAttribute("href");
  const sent = inflateSync(Buffer.from(link.split("#v1.")[1], "base64url")).toString();
  const paper = execFileSync("pdftotext", ["-", "-"], {
    input: await page.pdf(),
    encoding: "utf8",
  });
  for (const text of [sent, paper]) {
    expect(text).toContain("i -> o");
    expect(text).not.toMatch(/secret|error/);
  }
  expect(sent).toContain("type bit");
});

test("goals and solutions stay hidden where the engine is blocked", async ({ page, open }) => {
  const policy = { "content-security-policy": "script-src 'self'" };
  const only = await open(NOTES, {}, { "notes.html": policy });
  await expect(only).toContainText("could not start");
  expect(await page.locator("body").ariaSnapshot()).not.toContain("secret");
});

test("goals that are faulty, or taken as a prelude, are not quoted", async ({ page, open }) => {
  const broken = `<pre id="g">${GOALS.replace("i -> o }", "i -> secret secret }")}</pre>`;
  const demos = await open(html(broken + demo('goals="g"', START) + demo('prelude="g"')));
  await expect(demos.last().getByRole("alert")).toContainText("cannot be a prelude");
  await button(demos.first(), "Check").click();
  await expect(demos.first()).toContainText("overhear check");
  expect(await page.locator("body").ariaSnapshot()).not.toContain("secret(");
});
