// Fenced blocks from real renderers, the samples, the docs' snippets, and the docs site.

import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import {
  button,
  CLOCK,
  editor,
  expect,
  expectHeard,
  HELLO,
  html,
  observation,
  source,
  test,
} from "./embed-host.js";

const FENCES = '<script src="overhear.js" data-fences></script>';
const read = (path) => readFileSync(path, "utf8");
const pandoc = (input, ...options) =>
  execFileSync("pandoc", ["--standalone", "--metadata=title:Notes", ...options], { input });
const COURSE = read("tests/browser/rendered/course.md");

// The two files hold what Jekyll 4.3.1 and mdBook 0.5.4 made of course.md.
const RENDERED = {
  Pandoc: () => pandoc(`${FENCES}\n\n${COURSE}`),
  "Pandoc's GitHub Markdown": () => pandoc(`${FENCES}\n\n${COURSE}`, "--from=gfm"),
  Jekyll: () => html(read("tests/browser/rendered/jekyll.txt"), FENCES),
  mdBook: () => html(read("tests/browser/rendered/mdbook.txt"), FENCES),
};

for (const [renderer, render] of Object.entries(RENDERED)) {
  test(`blocks as ${renderer} renders them`, async ({ page, open }) => {
    const demos = await open(render());
    await expect(demos).toHaveCount(4);
    await expectHeard(demos.nth(1));
    expect(await source(demos.nth(1))).toBe(
      "proc main |- c: greeting = m <- serve(); m.go; c.hello; m -> c",
    );
    await expectHeard(demos.nth(2), "tea");
    await demos.nth(3).scrollIntoViewIfNeeded();
    await expect(demos.nth(3)).toContainText("1 error");
    await expect(page.locator("pre:not(overhear-demo pre)")).toHaveText([/a fragment/, /echo/]);
  });
}

test("Pandoc's own attributes are options, and the page can give defaults", async ({ open }) => {
  const text = `<script src="overhear.js" data-fences="autorun"></script>\n
\`\`\`{.sill #clock steps=4}\n${CLOCK}\n\`\`\`\n
\`\`\`{.sill prelude=clock proc=main autorun=false}\n${HELLO}\n\`\`\``;
  const demos = await open(pandoc(text));
  await expect(demos.first()).toContainText("paused after 4 steps");
  await demos.last().scrollIntoViewIfNeeded();
  await button(demos.last(), "Step").click();
  await expectHeard(demos.last(), "(hello, ?)");
});

test("blocks stay code without the opt-in", async ({ open }) => {
  await expect(await open(pandoc(`<script src="overhear.js"></script>\n\n${COURSE}`))).toHaveCount(
    0,
  );
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });
  test("the notes are readable code", async ({ page }) => {
    await page.goto("samples/notes.html");
    await expect(page.locator("pre", { hasText: "n <- zero()" })).toBeVisible();
  });
});

test("every demo of the sample notes does what the text says", async ({ page }) => {
  await page.goto(pathToFileURL("dist/samples/notes.html").href);
  const says = [
    "finished after 3 steps",
    "paused after 20 steps",
    "tocked",
    /not (a )?fair/i,
    "(unfold, (s, (unfold, (s, (unfold, (z, *))))))",
    /never used|unused|still/,
    "μx. (unfold, (s, x))",
    "(unfold, (s, ⊥))",
    "paused after 40 steps",
    "(unfold, (tick,",
    /congruent/i,
    /distinguished/i,
    "Hint 1 of 2",
  ];
  const demos = page.locator("overhear-demo");
  await expect(demos).toHaveCount(says.length);
  for (const [index, text] of says.entries()) {
    await demos.nth(index).scrollIntoViewIfNeeded();
    await expect(demos.nth(index).locator(".live")).toContainText(text);
  }
});

test("in a scaled reveal.js deck, clicks land true and typing turns no slide", async ({ page }) => {
  await page.setViewportSize({ width: 900, height: 560 });
  await page.goto("samples/slides.html#/1");
  const demo = page.locator(".present overhear-demo");
  const slide = () => page.evaluate(() => [Reveal.getIndices().h, Reveal.isPaused()]);
  await expectHeard(demo, "(z, *)");
  expect(await page.evaluate(() => Reveal.getScale())).toBeLessThan(0.8);
  await editor(demo).getByText("two", { exact: true }).dblclick();
  await page.keyboard.type("n b.f");
  for (const key of ["ArrowLeft", "ArrowRight", "End", "PageDown", "Escape"])
    await page.keyboard.press(key);
  expect(await source(demo)).toContain("proc n b.f |- o");
  await button(demo, "Reset").press("Space");
  expect(await slide()).toEqual([1, false]);
  await page.keyboard.press("PageDown");
  expect(await slide()).toEqual([2, false]);
  await button(demo, "Run").click();
  await expectHeard(demo, "(unfold, (s,");
});

test("after a click in a demo a clicker turns the slide, and Escape lets go", async ({ page }) => {
  await page.goto("samples/slides.html#/1");
  const demo = page.locator(".present overhear-demo");
  const slide = () => page.evaluate(() => [Reveal.getIndices().h, Reveal.isOverview()]);
  await expectHeard(demo, "(z, *)");
  for (const [target, ...keys] of [
    [editor(demo), "PageDown"],
    [demo.getByRole("slider"), "ArrowRight"],
    [observation(demo), "PageDown"],
    [observation(demo), "ArrowRight"],
    [editor(demo), "ArrowRight", "Escape", "ArrowRight"],
    [editor(demo), "Space", "PageDown", "Escape", "Space"],
  ]) {
    await target.click();
    for (const key of keys) await page.keyboard.press(key);
    expect(await slide(), keys.join(" ")).toEqual([2, false]);
    await page.keyboard.press("PageUp");
    expect(await slide()).toEqual([1, false]);
  }
});

test("the slide that compares shows its answer without scrolling", async ({ page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await page.goto("samples/slides.html#/6");
  const demo = page.locator(".present overhear-demo");
  // A click on a slide that is still moving in would scroll the deck.
  await expect(demo).toBeInViewport({ ratio: 1 });
  await button(demo, "Compare").click();
  await expect(demo.getByRole("list", { name: "What it hears" })).toContainText("gives o: ⊥");
  const report = demo.getByRole("group", { name: "Verdict and evidence" });
  expect(await report.evaluate((each) => each.scrollHeight - each.clientHeight)).toBe(0);
  await expect(demo).toBeInViewport({ ratio: 1 });
  await demo.getByText("both runs").click();
  await expect(demo.getByRole("group", { name: "witness[eager]" })).toBeVisible();
});

test("marks are read as `overhear check` reads them", async ({ open }) => {
  const processes = `proc f[A, B] |- c: A * B = fix w. w  proc other |- c: +{a: 1} = c.a; close c
    proc p |- c: 1 = close c  proc q |- c: 1 = p()`;
  const cases = read("tests/cases/marks.txt")
    .trim()
    .split("\n")
    .slice(3)
    .map((line) => line.split("|").map((part) => part.trim()));
  const blocks = cases.map(
    ([fence, marks]) =>
      `<pre><code class="language-${fence}">// overhear: ${marks}\n${/mrs/i.test(fence) ? "init a" : processes}</code></pre>`,
  );
  const demos = await open(html(blocks.join(""), FENCES));
  await expect(demos).toHaveCount(cases.length);
  for (const [index, [, , complaint]] of cases.entries()) {
    const demo = demos.nth(index);
    await demo.scrollIntoViewIfNeeded();
    if (complaint)
      await expect(demo.getByRole("alert")).toContainText(complaint.replaceAll("`", ""));
    else await expect(editor(demo)).toBeVisible();
  }
  for (const [index, [, marks, complaint]] of cases.entries()) {
    if (!complaint) await expect(demos.nth(index).getByRole("alert"), marks).toHaveCount(0);
  }
});

test("a page's defaults give each language the views that it has", async ({ open }) => {
  const script = `<script src="overhear.js" data-fences='autorun views="observation network"'></script>`;
  const only = await open(
    html('<pre class="mrs">rule boil: water -> tea init water</pre>', script),
  );
  await expectHeard(only, "tea");
  await expect(only.getByRole("alert")).toHaveCount(0);
});

test("content that a site replaces takes its preludes with it", async ({ page, open }) => {
  const block = (marks, text) => `<pre class="sill">// overhear: ${marks}\n${text}</pre>`;
  const demos = await open(html(block("prelude", HELLO), FENCES));
  await expect(editor(demos)).toBeVisible();
  for (const part of ["main", "body"]) {
    await page.locator(part).evaluate(
      (old, content) => {
        old.replaceWith(
          Object.assign(document.createElement(old.localName), { innerHTML: content }),
        );
      },
      block("prelude autorun", HELLO),
    );
    await expectHeard(demos);
  }
});

test("the snippets of docs/embedding.md run", async ({ page, open }) => {
  const blocks = read("docs/embedding.md").matchAll(/^(`{3,})(html|markdown).*\n([\s\S]*?)^\1$/gm);
  const pages = Array.from(blocks, ([, , kind, text]) =>
    kind === "html" ? html(text, "") : pandoc(text),
  );
  const says = [
    "(unfold, (s, (unfold, (z, *))))",
    /congruent/i,
    "(unfold, (tick,",
    "Hint 1 of 1",
    "finished",
  ];
  expect(pages).toHaveLength(says.length);
  for (const [index, text] of pages.entries()) {
    const last = (await open(text)).last();
    await last.scrollIntoViewIfNeeded();
    await expect(last.locator(".live")).toContainText(says[index]);
  }
  await expect(page.locator("output")).toHaveText("finished");
});

test("every link of the docs site leads somewhere", () => {
  const pages = readdirSync("dist/docs").filter((name) => name.endsWith(".html"));
  expect(pages).toEqual(expect.arrayContaining(["index.html", "language.html", "embedding.html"]));
  const broken = pages.flatMap((name) =>
    Array.from(
      read(`dist/docs/${name}`).matchAll(/<\w+ (?:href|src)="([^":]*)"/g),
      ([, link]) => link,
    )
      .filter((link) => {
        const [file, id] = link.split("#");
        const path = `dist/docs/${file || name}`;
        return !existsSync(path) || (id && !read(path).includes(`id="${id}"`));
      })
      .map((link) => `${name}: ${link}`),
  );
  expect(broken).toEqual([]);
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 390],
]) {
  test(`axe finds nothing in the docs or in a demo, ${colorScheme} and ${width} px wide`, async ({
    page,
  }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await page.goto("docs/embedding.html");
    await expectHeard(page.locator("overhear-demo").first(), "(z, *)");
    await page.addScriptTag({ path: "node_modules/axe-core/axe.min.js" });
    const { violations } = await page.evaluate(() => axe.run());
    expect(violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)])).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  });
}
