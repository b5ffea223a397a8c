// Markdown as HTML, at build time, with the editor's own colours on programs.

import { highlightCode, tagHighlighter, tags } from "@lezer/highlight";
import hljs from "highlight.js/lib/common";
import MarkdownIt from "markdown-it";
import anchor from "markdown-it-anchor";
import { languages } from "../editor/syntax.ts";

export interface Rendered {
  title: string;
  html: string;
  /** The second-level headings. */
  sections: { id: string; title: string }[];
}

const classes = tagHighlighter([
  { tag: tags.comment, class: "hljs-comment" },
  { tag: tags.keyword, class: "hljs-keyword" },
  { tag: tags.definition(tags.variableName), class: "hljs-title" },
  { tag: tags.inserted, class: "sent" },
  { tag: tags.deleted, class: "received" },
]);

export const { escapeHtml } = new MarkdownIt().utils;

/** `address` says where each link or image of the source leads on the site. */
export function render(source: string, address: (target: string) => string | null): Rendered {
  const headings: Rendered["sections"] = [];
  const markdown = new MarkdownIt({ html: true, typographer: true, highlight }).disable(
    "replacements",
  );
  markdown.use(anchor, {
    slugify,
    level: [2, 3],
    tabIndex: false,
    callback: (token, { slug, title }) => {
      if (token.tag === "h2") headings.push({ id: slug, title });
    },
  } satisfies anchor.AnchorOptions);

  const { rules } = markdown.renderer;
  const { fence } = rules;
  // A snippet marked `live` is followed by what it makes.
  rules.fence = (tokens, index, ...rest) => {
    const { info = "", content = "" } = tokens[index] ?? {};
    const code = fence?.(tokens, index, ...rest).replace("<pre", '<pre tabindex="0"') ?? "";
    return info === "html live"
      ? code + content.replace('"overhear.js"', '"../overhear.js"')
      : code;
  };
  rules.table_open = () => '<div class="table" tabindex="0"><table>';
  rules.table_close = () => "</table></div>";

  const html = markdown
    .render(source)
    .replace(/<(a href|img src)="([^"]*)"/g, (_, start, target) => {
      const found = address(target);
      return found === null ? "<a" : `<${start}="${found}"`;
    });
  return {
    title: /^# (.*)/m.exec(source)?.[1]?.replaceAll("`", "") ?? "",
    html,
    sections: headings,
  };
}

function highlight(code: string, language: string): string {
  if (language !== "sill" && language !== "mrs") {
    return hljs.getLanguage(language) ? hljs.highlight(code, { language }).value : "";
  }
  let html = "";
  const put = (text: string, name = "") => {
    html += name ? `<span class="${name}">${escapeHtml(text)}</span>` : escapeHtml(text);
  };
  highlightCode(code, languages[language].parser.parse(code), classes, put, () => put("\n"));
  return html;
}

/** As GitHub makes them, so that one link works there and here. */
function slugify(heading: string): string {
  return heading
    .trim()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");
}
