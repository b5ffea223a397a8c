// The rest of the site, beside the playground: the README and docs/*.md as pages, and the samples.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import type { Plugin } from "vite";
import { fallbackColours, tokens } from "../styles/base.ts";
import { escapeHtml, type Rendered, render } from "./markdown.ts";

/** The order of the navigation. A page that is not named here comes last. */
const ORDER = [
  "index",
  "language",
  "playground",
  "rewriting",
  "congruence",
  "laws",
  "exercises",
  "command-line",
  "editors",
  "embedding",
  "api",
  "glossary",
  "limits",
  "performance",
  "kernel",
  "paper",
  "architecture",
  "building",
  "testing",
];

const SAMPLES: Record<string, string> = {
  "www/samples/notes.md": "samples/notes.html",
  "www/samples/slides.md": "samples/slides.html",
};

const COPIED = {
  "samples/slides.css": "www/samples/slides.css",
  "samples/reveal/reveal.css": "node_modules/reveal.js/dist/reveal.css",
  "samples/reveal/reveal.js": "node_modules/reveal.js/dist/reveal.js",
  "samples/reveal/markdown.js": "node_modules/reveal.js/dist/plugin/markdown.js",
  "samples/reveal/LICENSE": "node_modules/reveal.js/LICENSE",
  "assets/source-code-pro.LICENSE": "node_modules/@fontsource/source-code-pro/LICENSE",
  "assets/stix-two-math.LICENSE": "node_modules/@fontsource/stix-two-math/LICENSE",
  "assets/stix-two-text.LICENSE": "node_modules/@fontsource/stix-two-text/LICENSE",
};

const NIGHT = "@media screen and (prefers-color-scheme: dark) { :root { --night: 100%; } }";

type Files = Map<string, string | Uint8Array>;

export function docsAndSamples(): Plugin {
  return {
    name: "docs-and-samples",
    enforce: "post",
    generateBundle(_, bundle) {
      // The playground's fonts, under the names that bundling gave them.
      const fonts = Object.values(bundle).flatMap((file) =>
        "source" in file && file.fileName.endsWith(".css")
          ? (String(file.source).match(/@font-face\s*\{[^}]*\}/g) ?? [])
          : [],
      );
      const look = [...fonts, `:root {${tokens.cssText}}`, fallbackColours(":root").cssText, NIGHT];
      const site = files().set("assets/look.css", look.join("\n"));
      for (const [fileName, source] of site) this.emitFile({ type: "asset", fileName, source });
    },
  };
}

const read = (path: string) => readFileSync(path, "utf8");

function files(): Files {
  const site: Files = new Map(Object.entries(COPIED).map(([to, from]) => [to, read(from)]));
  site.set("docs/docs.css", read("www/docs/docs.css"));

  const rank = (path: string) => ORDER.indexOf(nameOf(path)) + 1 || ORDER.length + 1;
  const sources = ["README.md", ...readdirSync("docs").map((file) => `docs/${file}`)]
    .filter((path) => path.endsWith(".md") && existsSync(path))
    .sort((a, b) => rank(a) - rank(b));
  const pages = sources.map((path) => ({
    name: nameOf(path),
    ...render(read(path), (target) => address(site, path, target)),
  }));
  for (const page of pages) {
    site.set(`docs/${page.name}.html`, document(page, navigation(pages, page.name)));
  }

  const notes = render(read("www/samples/notes.md"), (target) => target);
  const script = '<script src="../overhear.js" data-fences="persist"></script>';
  site.set("samples/notes.html", document(notes, "", script));
  const slides = escapeHtml(read("www/samples/slides.md"));
  site.set(
    "samples/slides.html",
    read("www/samples/slides.html").replace("SLIDES", () => slides),
  );
  return site;
}

function nameOf(path: string): string {
  return path === "README.md" ? "index" : posix.basename(path, ".md");
}

/** Images and files for editors are copied to the site. Other files of the repository are not on it, and lose their link. */
function address(site: Files, from: string, target: string): string | null {
  if (/^(\w+:|#)/.test(target)) return target;
  const [file = "", fragment] = target.split(/(?=#)/);
  const path = posix.join(posix.dirname(from), file);
  if (path in SAMPLES) return `../${SAMPLES[path]}`;
  if (/^(README|docs\/[^/]+)\.md$/.test(path)) return `${nameOf(path)}.html${fragment ?? ""}`;
  if (!/^editors\/|\.(png|svg|jpg|gif|webp)$/.test(path)) return null;
  if (existsSync(path)) site.set(`docs/${posix.basename(path)}`, readFileSync(path));
  return posix.basename(path);
}

function navigation(pages: (Rendered & { name: string })[], current: string): string {
  const link = (to: string, title: string, more = "") =>
    `<a href="${to}"${more}>${escapeHtml(title)}</a>`;
  const items = pages.map(({ name, title, sections }) => {
    const label = name === "index" ? "Overview" : title;
    if (name !== current) return `<li>${link(`${name}.html`, label)}</li>`;
    const within = sections.map(({ id, title }) => `<li>${link(`#${id}`, title)}</li>`).join("");
    return `<li>${link(`${name}.html`, label, ' aria-current="page"')}<ul>${within}</ul></li>`;
  });
  return `<nav aria-label="Pages"><ul>${items.join("\n")}</ul></nav>`;
}

function document({ title, html }: Rendered, aside: string, head = ""): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="../assets/look.css">
<link rel="stylesheet" href="../docs/docs.css">
${head}
<header>
  <a class="name" href="../index.html">Overhear</a>
  <a href="../index.html">Playground</a>
  <a href="../docs/index.html">Docs</a>
  <a href="../samples/notes.html">Notes</a>
  <a href="../samples/slides.html">Slides</a>
</header>
<div class="columns"><main>${html}</main>${aside}</div>
</html>
`;
}
