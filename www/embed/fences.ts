// Fenced `sill` and `mrs` blocks become demos, however Markdown was rendered and whenever.

import { type Fence, glance, loadReader, readFence } from "./marks.ts";
import { hasLostLanguage, type Markup, markupOf, mayBeOurs } from "./markup.ts";
import { conceal, FENCE, goalsIn, idIn } from "./references.ts";
import { OPTIONS_COMMENT, writtenIn } from "./text.ts";

const LOST_LANGUAGE =
  "Overhear cannot make a demo of this block, because MkDocs has dropped its language. List sill and mrs among the custom_fences of pymdownx.superfences, or open the block with “// overhear: language=sill”.";

interface Found extends Markup {
  fence: Fence;
  isLost: boolean;
}

/** Blocks that have been dealt with, and stay as they are. */
const passed = new WeakSet<Element>();

/** `defaults` are marks for every block. */
export function watchFences(defaults: string): void {
  const upgradeIn = (roots: Node[]) => {
    const pres = roots.flatMap((root) =>
      root instanceof Element
        ? [...(root.matches("pre") ? [root] : root.querySelectorAll("pre"))]
        : [],
    );
    void upgrade([...new Set(pres)], defaults);
  };
  upgradeIn([document.body]);
  // Some sites replace the body itself.
  new MutationObserver((changes) =>
    upgradeIn(changes.flatMap((change) => [...change.addedNodes])),
  ).observe(document.documentElement, { childList: true, subtree: true });
}

function isWaiting(pre: Element): boolean {
  return pre.isConnected && !passed.has(pre) && !pre.closest(`overhear-demo, [${FENCE}], .linenos`);
}

function commentsIn(code: string): string {
  return OPTIONS_COMMENT.exec(code)?.[0] ?? "";
}

async function upgrade(pres: Element[], defaults: string): Promise<void> {
  const blocks = pres.filter(isWaiting).map((pre) => {
    const [markup, code] = [markupOf(pre), writtenIn(pre)];
    return { pre, markup, code, isCandidate: mayBeOurs(markup, commentsIn(code)) };
  });
  if (blocks.some(({ isCandidate }) => isCandidate)) await loadReader();
  const found = blocks.flatMap(({ pre, markup, code, isCandidate }): Found[] => {
    if (!isWaiting(pre)) return [];
    const fence = isCandidate ? readFence(markup.info, code, defaults) : null;
    if (fence) return [{ ...markup, fence, isLost: false }];
    if (!hasLostLanguage(pre, code, commentsIn(code))) return [];
    passed.add(pre);
    return [{ ...markup, fence: glance(markup.info, code), isLost: true }];
  });
  if (found.length === 0) return;
  const named = found.map(({ fence }) => (fence.isIgnored ? "" : idIn(mark(fence, "goals"))));
  const goals = new Set([...goalsIn(document), ...named].filter(Boolean));
  for (const each of found) {
    const { fence } = each;
    replace(each, mark(fence, "solves") !== undefined || goals.has(mark(fence, "id") ?? ""));
  }
}

function mark({ attributes }: Fence, name: string): string | undefined {
  return new Map(attributes).get(name);
}

function replace({ block, figure, layers, fence, isLost }: Found, isSecret: boolean): void {
  if (isLost && !isSecret) {
    if (!fence.isIgnored) block.before(notice(LOST_LANGUAGE));
    return;
  }
  if (fence.isIgnored && !isSecret) {
    // It can still be named as a prelude.
    const id = mark(fence, "id");
    if (id && !layers.some((layer) => layer.id === id)) block.id = id;
    return;
  }
  for (const warning of fence.warnings) console.warn(`Overhear: ${warning}`);
  const holder = document.createElement(isSecret ? "div" : "overhear-demo");
  for (const [name, value] of fence.attributes) holder.setAttribute(name, value);
  holder.setAttribute(FENCE, fence.isPrelude ? "prelude" : "");
  for (const layer of layers) if (layer.id === holder.id) layer.removeAttribute("id");
  if (isSecret) conceal(holder);
  const replaced = isSecret ? figure : block;
  replaced.replaceWith(holder);
  holder.append(replaced);
}

function notice(text: string): Element {
  const paragraph = document.createElement("p");
  paragraph.setAttribute("role", "alert");
  paragraph.append(Object.assign(document.createElement("strong"), { textContent: text }));
  return paragraph;
}
