// The places where notes live.

import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import {
  button,
  CLOCK,
  demo,
  EMBED,
  editor,
  expect,
  expectHeard,
  HEARD,
  HELLO,
  html,
  retype,
  SCRIPT,
  source,
  test,
} from "./embed-host.js";

const RUNNING = demo("autorun");
const policy = (value) => ({ "notes.html": { "content-security-policy": value } });
const frameStyle = (demo, name) =>
  expect.poll(() =>
    demo
      .locator(".frame")
      .first()
      .evaluate((frame, name) => getComputedStyle(frame)[name], name),
  );

test("the script is at most 700 kB gzipped", () => {
  expect(gzipSync(EMBED).length).toBeLessThanOrEqual(700_000);
});

test("opened from disk", async ({ openFromDisk }) => {
  const demos = await openFromDisk(html(demo('src="p.sill"', "") + RUNNING), { "p.sill": HELLO });
  await expect(demos.first().getByRole("alert")).toContainText("opened from disk");
  await expectHeard(demos.last());
});

test("in a subfolder, asking for nothing else", async ({ page, serve }) => {
  const body = html(
    demo('autorun src="p.sill"', ""),
    '<script src="../js/overhear.js" defer></script>',
  );
  const files = {
    "course/week/notes.html": body,
    "course/js/overhear.js": EMBED,
    "course/week/p.sill": HELLO,
  };
  const site = await serve(files);
  const asked = [];
  page.on("request", (request) => asked.push(request.url()));
  await page.goto(`${site}course/week/notes.html`);
  await expectHeard(page.locator("overhear-demo"));
  expect(asked.filter((url) => !/^blob:|favicon/.test(url))).toEqual(
    Object.keys(files).map((path) => site + path),
  );
  await expect(page.getByRole("link")).toHaveAttribute(
    "href",
    new RegExp(`^${site}course/js/index.html#v1`),
  );
});

test("with the script from another origin", async ({ open, serve }) => {
  await expectHeard(
    await open(html(RUNNING, `<script src="${await serve({})}overhear.js"></script>`)),
  );
});

test("with a wrong MIME type and a wrong encoding", async ({ open }) => {
  const headers = { "overhear.js": { "content-type": "text/plain; charset=iso-8859-1" } };
  const only = await open(html(demo("autorun", `${HELLO}`)), {}, headers);
  await expectHeard(only);
  await expect(only.getByRole("region", { name: "Trace" })).toContainText("⊕R");
});

test("under the least policy that the docs give", async ({ page, open }) => {
  await page.addInitScript(() => {
    window.violations = [];
    addEventListener("securitypolicyviolation", (event) =>
      violations.push(event.violatedDirective),
    );
  });
  const least = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:";
  const trusted = "require-trusted-types-for 'script'; trusted-types overhear lit-html";
  const views = 'views="observation trace configuration schedule network causality derivation"';
  const only = await open(html(demo(`autorun ${views}`)), {}, policy(`${least}; ${trusted}`));
  await expectHeard(only);
  await editor(only).press("End");
  await page.keyboard.type("c");
  await expect(only.locator(".cm-lintRange-error")).toHaveCSS("text-decoration-style", "wavy");
  expect(await page.evaluate(() => window.violations)).toEqual([]);
});

for (const tooStrict of [
  "script-src 'self' 'wasm-unsafe-eval'",
  "script-src 'self'; worker-src blob:",
]) {
  test(`blocked by ${tooStrict}, it says so`, async ({ open }) => {
    const only = await open(html(RUNNING), {}, policy(tooStrict));
    await expect(only).toContainText("could not start");
    await expect(only).toContainText("script-src 'wasm-unsafe-eval' and worker-src blob:");
    await expect(editor(only)).toHaveText(HELLO);
  });
}

test("hostile CSS changes nothing inside, but custom properties do", async ({ page, open }) => {
  const only = await open(
    html(`<div style="position: absolute; left: 0; width: 600px">${RUNNING}</div>`),
  );
  await expect(only).toContainText("finished after");
  await expectHeard(only);
  const looks = () =>
    only.locator(".frame, .frame *").evaluateAll((elements) =>
      elements.map((element) => {
        const style = getComputedStyle(element);
        return Array.from(style, (name) => `${name}: ${style.getPropertyValue(name)}`);
      }),
    );
  await page.addStyleTag({ content: "overhear-demo { margin: 0 }" });
  await page.emulateMedia({ reducedMotion: "reduce" });
  await expect(only.getByRole("link")).toBeVisible();
  await expect(only.getByRole("region", { name: "Trace" })).toContainText("1R");
  const before = await looks();
  await page.addStyleTag({
    content: `html { font-size: 10px } button, pre, svg, span, section, input { display: none !important }
      * { font: italic 40px/3 cursive !important; color: red !important; letter-spacing: 5px !important;
        text-transform: uppercase !important; text-align: right !important; white-space: pre !important;
        text-shadow: 2px 2px blue !important; text-indent: 3em !important; direction: rtl; --ink: lime; --paper: black }
      overhear-demo { display: inline }`,
  });
  expect(await looks()).toEqual(before);
  await page.addStyleTag({
    content: "body { --overhear-paper: rgb(1, 2, 3); --overhear-font-size: 20px }",
  });
  await frameStyle(only, "backgroundColor").toBe("rgb(1, 2, 3)");
  await frameStyle(only, "fontSize").toBe("20px");
});

test("a page that captures keys, and spares text fields, eats nothing", async ({ page, open }) => {
  const eats = (where, spared) =>
    `<script>${where}.addEventListener("keydown", (event) => { if (!(${spared})) event.preventDefault() }, true)</script>`;
  const head = [
    eats("window", "event.target.isContentEditable"),
    eats("window", "event.target.closest('input, textarea, [contenteditable]')"),
    eats("window", "['INPUT', 'TEXTAREA'].includes(event.target.tagName)"),
    eats("window", "/input|textarea/i.test(document.activeElement.nodeName)"),
    SCRIPT,
    eats("window", "/INPUT|TEXTAREA/.test(event.target.tagName)"),
    eats("document", "/INPUT|TEXTAREA/.test(document.activeElement.tagName)"),
  ];
  const only = await open(html(demo("", "proc p |- c: 1 ="), head.join("")));
  await editor(only).click();
  await page.keyboard.type("\nclose cc");
  await page.keyboard.press("Backspace");
  expect(await source(only)).toBe("proc p |- c: 1 =\n  close c");
  expect(await only.evaluate(({ tagName }) => tagName)).toBe("OVERHEAR-DEMO");
});

test("a browser that is too old is told so, and shown the program", async ({ page, open }) => {
  await page.addInitScript(() => delete window.WebAssembly);
  const script = '<script src="overhear.js" data-fences></script>';
  const demos = await open(html(`${RUNNING}<pre class="sill">${HELLO}</pre>`, script));
  await expect(demos.getByRole("alert")).toHaveText([/Firefox 125/, /Firefox 125/]);
  await expect(demos.locator(".plain")).toHaveText([HELLO, HELLO]);
});

test("loaded twice", async ({ page, open }) => {
  const demos = await open(html(RUNNING + SCRIPT + RUNNING));
  for (const each of await demos.all()) await expectHeard(each);
  expect(page.workers()).toHaveLength(1);
});

test("added, filled, moved, changed, removed and put back by a script", async ({ page, open }) => {
  const only = await open(html("<aside></aside>"));
  const element = await page.evaluateHandle(() =>
    document.body.appendChild(document.createElement("overhear-demo")),
  );
  await element.evaluate((demo, text) => demo.append(text), HELLO);
  await expect(editor(only)).toHaveText(HELLO);
  await retype(only, CLOCK);
  await button(only, "Step").click();
  await expectHeard(only, "(unfold, ?)");

  await element.evaluate((demo) => document.querySelector("aside").append(demo));
  await button(only, "Step").click();
  await expectHeard(only, "(unfold, (tick, ?))");

  await element.evaluate((demo) => demo.setAttribute("scheduler", "random"));
  await expect(only.getByRole("combobox", { name: "Scheduler" })).toHaveValue("random");
  await button(only, "Run").click();
  await expectHeard(only, "tick");
  const movesOnceRemoved = await element.evaluate(async (demo) => {
    const pause = () => new Promise((resolve) => setTimeout(resolve, 400));
    demo.remove();
    await pause();
    let moves = 0;
    demo.addEventListener("overhear-progress", () => moves++);
    await pause();
    return moves;
  });
  expect(movesOnceRemoved).toBe(0);

  await element.evaluate((demo) => document.body.append(demo));
  await button(only, "Step").click();
  await expectHeard(only, "(unfold, ?)");
  expect(await source(only)).toBe(CLOCK);
});

test("it follows the host into the dark, unless told not to", async ({ page, open }) => {
  const style = "<style>.night { color: oklch(0.9 0 0); background: #111 }</style>";
  const [following, light, dark] = await (
    await open(html(style + demo() + demo('theme="light"') + demo('theme="dark"')))
  ).all();
  await page.emulateMedia({ colorScheme: "dark", reducedMotion: "reduce" });
  await frameStyle(following, "colorScheme").toBe("light");
  await frameStyle(dark, "colorScheme").toBe("dark");
  await page.evaluate(() => document.body.classList.add("night"));
  await frameStyle(following, "colorScheme").toBe("dark");
  await frameStyle(light, "colorScheme").toBe("light");
  await page.evaluate(() => document.body.classList.remove("night"));
  await frameStyle(following, "colorScheme").toBe("light");
  await page.addStyleTag({ content: ":root { color-scheme: light dark }" });
  await frameStyle(following, "colorScheme").toBe("dark");
});

test("print shows each program with its result and pictures, even if it never came into view", async ({
  page,
  open,
}) => {
  const pair = "proc p |- c: 1 = close c  proc q |- c: 1 = q()";
  const unseen = [
    demo(),
    demo('steps="4" views="observation conversation"', CLOCK),
    demo('compare="p q"', pair),
    demo('language="mrs" views="analyze"', "rule r: a -> b, b init a"),
    demo("", "proc p |- c: 1 = close d"),
  ];
  const demos = await open(
    html(`${demo("", CLOCK)}<div style="height: 3000px"></div>${unseen.join("")}`),
  );
  await button(demos.first(), "Step").click();
  await expectHeard(demos.first(), "(unfold, ?)");
  const paper = execFileSync("pdftotext", ["-", "-"], {
    input: await page.pdf(),
    encoding: "utf8",
  });
  for (const text of [
    "c: (unfold, ?)",
    HELLO,
    `c: ${HEARD}`,
    "stopped after 4 steps",
    "provided",
    "outside",
    "witness[q] gives c: ⊥",
    "interference-free: yes",
    "b ×2",
    "error:",
  ]) {
    expect(paper).toContain(text);
  }
  expect(paper).not.toContain("Reset");
  const outlines = (picture) =>
    picture.locator(".body").evaluateAll((all) => all.map((each) => each.outerHTML));
  const onScreen = await outlines(demos.first().locator(".live"));
  expect(onScreen).toHaveLength(2);
  expect(await outlines(demos.first().locator(".printed"))).toEqual(onScreen);
});

test("thirty demos share a worker, start in view, and outlast an endless one", async ({
  page,
  open,
}) => {
  const bomb = "proc bomb |- c: 1 = a <- bomb(); b <- bomb(); wait a; b -> c";
  const demos = await open(html(demo("autorun", bomb) + RUNNING.repeat(29)));
  await expect(demos.first()).toContainText("running");
  await expect(editor(demos.last())).toHaveCount(0);
  for (const each of (await demos.all()).slice(1)) await expectHeard(each);
  await expect(demos.first()).toContainText(/running|limited/);
  expect(page.workers()).toHaveLength(1);
});
