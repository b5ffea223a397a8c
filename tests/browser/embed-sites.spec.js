// Sites that real Sphinx and real MkDocs build, set up as docs/embedding.md says.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { find, OVERHEAR } from "../../scripts/find.js";
import { button, EMBED, editor, expect, expectHeard, HELLO, source, test } from "./embed-host.js";

const read = (path) => readFileSync(path, "utf8");
const documented = (language) =>
  new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, "ms").exec(read("docs/embedding.md"))[1];

/** Gives the files of the site that the command writes to `site`. */
function build(files, command, ...options) {
  const cwd = test.info().outputPath();
  for (const [name, body] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), body);
  }
  execFileSync(join(find("site_builders"), command), options, { cwd, stdio: "pipe" });
  const path = (name) => join(cwd, "site", name);
  const names = readdirSync(path(""), { recursive: true }).filter((name) =>
    statSync(path(name)).isFile(),
  );
  return Object.fromEntries(names.map((name) => [name, readFileSync(path(name))]));
}

function mkdocs(configuration) {
  const files = {
    "mkdocs.yml": `site_name: Notes
use_directory_urls: false
theme: {name: material, font: false, features: [navigation.instant, content.code.copy]}
${configuration}  - admonition
  - pymdownx.tabbed: {alternate_style: true}
`,
    "docs/overhear.js": EMBED,
    "docs/index.md": read("tests/browser/sites/mkdocs.md"),
    "docs/next.md": `# Next\n\n\`\`\`sill\n// overhear: autorun\n${HELLO}\n\`\`\``,
  };
  return build(files, "mkdocs", "build", "--strict");
}

test("`overhear check` finds every block of both", () => {
  for (const [name, blocks] of [
    ["sphinx", 4],
    ["mkdocs", 5],
  ]) {
    const { status, stderr } = spawnSync(OVERHEAR, ["check", `tests/browser/sites/${name}.md`], {
      encoding: "utf8",
    });
    expect([status, stderr]).toEqual([0, expect.stringMatching(`checked ${blocks} blocks\n$`)]);
  }
});

test("Sphinx, from MyST and from reStructuredText", async ({ page, serve }) => {
  const files = {
    "conf.py": `extensions = ["myst_parser"]\n${documented("python")}`,
    "_static/overhear.js": EMBED,
    "index.md": read("tests/browser/sites/sphinx.md"),
    "next.rst": read("tests/browser/sites/sphinx.rst"),
  };
  const site = await serve(build(files, "sphinx-build", "--fail-on-warning", ".", "site"));
  await page.goto(`${site}index.html`);
  const demos = page.locator("overhear-demo");
  await expect(demos).toHaveCount(3);
  expect(await source(demos.first())).toMatch(/^type greeting.*\nproc greet/);
  await expectHeard(demos.nth(1));
  await demos.last().scrollIntoViewIfNeeded();
  await expect(button(demos.last(), "Check")).toBeVisible();
  expect(await page.locator("body").innerText()).toMatch(/^(?!.*(secret|closes)).*Greetings/s);
  await page.goto(`${site}next.html`);
  await expectHeard(demos, "tea");
});

test("MkDocs Material, with instant navigation", async ({ page, serve }) => {
  const files = {};
  const site = await serve(files);
  // Instant navigation goes by the site map, which needs the site's address.
  Object.assign(files, mkdocs(`site_url: ${site}\n${documented("yaml")}`));
  await page.goto(`${site}index.html`);
  const demos = page.locator("overhear-demo");
  await expect(demos).toHaveCount(4);
  await expectHeard(demos.nth(1), "tea");
  await expectHeard(demos.nth(2));
  await editor(demos.nth(2)).press("ControlOrMeta+End");
  // To Material these are keys for the search, and for the next and the previous page.
  await page.keyboard.type(" // s n p f");
  expect(await source(demos.nth(2))).toMatch(/main\(\) \/\/ s n p f$/);
  await expect(page.getByText("law secret")).toBeHidden();
  await expect(page.getByRole("alert")).toHaveCount(0);

  await page.evaluate(() => Object.assign(window, { isSameDocument: true }));
  await page.getByRole("link", { name: "Onward" }).click();
  await expect(demos).toHaveCount(1);
  await expectHeard(demos);
  await page.goBack();
  await expect(demos).toHaveCount(4);
  await expectHeard(demos.nth(2));
  expect(await page.evaluate(() => window.isSameDocument)).toBe(true);
});

test("MkDocs without custom fences says what it needs", async ({ page, serve }) => {
  const plain =
    "extra_javascript: ['overhear.js?fences']\nmarkdown_extensions:\n  - pymdownx.superfences\n";
  await page.goto(`${await serve(mkdocs(plain))}index.html`);
  await expect(page.getByRole("alert")).toHaveText(Array(3).fill(/custom_fences/));
  await expect(page.getByText("law secret")).toBeHidden();
});
