// Fenced `sill` and `mrs` blocks become demos, however Markdown was rendered and whenever.
//
// Renderers disagree on what may follow a fence's language, but all keep the code. So a block's
// options stand in comments that open it, `// overhear: proc=both autorun`, and whatever the
// renderer kept of the fence's own attributes is read too.

import { ATTRIBUTES } from "./settings.ts";
import { OPTIONS_COMMENT, writtenIn } from "./text.ts";

type Options = Map<string, string>;

const LANGUAGE = /^(?:language-|lang-)?(sill|mrs)$/;
const WORD = /([^\s=]+)(?:=(?:"([^"]*)"|(\S*)))?/g;
/** Where Jekyll and Pandoc put a block's language and attributes when they highlight. */
const WRAPPER = "div.highlighter-rouge, div.sourceCode";

/** For each language, the blocks so far that are a prelude of all later ones. */
const standing: Record<string, string[]> = {};
let unnamed = 0;

/** `defaults` are options for every block. */
export function watchFences(defaults: string): void {
  const upgradeIn = (root: Element) => {
    for (const pre of root.matches("pre") ? [root] : root.querySelectorAll("pre")) {
      if (pre.isConnected && !pre.closest("overhear-demo")) upgrade(pre, defaults);
    }
  };
  upgradeIn(document.body);
  new MutationObserver((changes) => {
    for (const node of changes.flatMap((change) => [...change.addedNodes])) {
      if (node instanceof Element) upgradeIn(node);
    }
  }).observe(document.body, { childList: true, subtree: true });
}

function upgrade(pre: Element, defaults: string): void {
  const wrapper = pre.closest(WRAPPER);
  const layers = [wrapper, pre, pre.querySelector("code")].filter((layer) => layer !== null);
  const classes = layers.flatMap((layer) => layer.className.split(/[\s,]+/));
  const language = classes.map((name) => LANGUAGE.exec(name)?.[1]).find(Boolean);
  if (!language) return;

  const comments = OPTIONS_COMMENT.exec(writtenIn(pre))?.[0].replace(/\/\/\s*overhear:/g, " ");
  const written = [...parse(classes.join(" ")), ...layers.flatMap(kept), ...parse(comments ?? "")];
  const options: Options = new Map([...parse(defaults), ...written]);
  if (options.has("ignore")) return;

  const demo = document.createElement("overhear-demo");
  for (const [name, value] of options) {
    if ((name === "id" || ATTRIBUTES.includes(name)) && value !== "false") {
      demo.setAttribute(name, value);
    }
  }
  demo.setAttribute("language", language);
  linkPreludes(demo, language, written);
  for (const layer of layers) if (layer.id === demo.id) layer.removeAttribute("id");
  const block = wrapper ?? pre;
  block.replaceWith(demo);
  demo.append(block);
}

/** A bare `prelude` offers this block to later ones; `prelude=name` takes another. */
function linkPreludes(demo: Element, language: string, written: [string, string][]): void {
  const named = written.filter(([name]) => name === "prelude").map(([, value]) => value);
  const earlier = standing[language] ?? [];
  demo.setAttribute("prelude", [...earlier, ...named].join(" ").trim());
  if (!named.includes("")) return;
  demo.id ||= `overhear-prelude-${++unnamed}`;
  standing[language] = [...earlier, demo.id];
}

function parse(words: string): [string, string][] {
  return Array.from(words.matchAll(WORD), ([, name = "", quoted, bare]) =>
    name.startsWith("#") ? ["id", name.slice(1)] : [name, quoted ?? bare ?? ""],
  );
}

function kept(layer: Element): [string, string][] {
  return Array.from(layer.attributes, ({ name, value }) => [name.replace(/^data-/, ""), value]);
}
