// The elements that a demo draws on: its preludes and its goals. They are looked up in the page as
// it stands, and nothing is remembered, since a site may replace its content without loading again.

import { readSettings } from "./marks.ts";

/** On whatever was made of a fenced block. It is "prelude" if later blocks take that one. */
export const FENCE = "data-overhear-fence";

/** A prelude's own preludes come before it, and none comes twice. */
export function preludesOf(element: Element, seen = new Set([element])): Element[] {
  const named = readSettings(element).prelude.map((id) => byId(element, id, "prelude"));
  const taken = [...offeredTo(element), ...named];
  if (!isSecret(element) && taken.some(isSecret)) {
    throw new Error("Goals and solutions are secret, so they cannot be a prelude of this demo.");
  }
  return taken.flatMap((prelude) => {
    if (seen.has(prelude)) return [];
    seen.add(prelude);
    return [...preludesOf(prelude, seen), prelude];
  });
}

/** The earlier blocks in its language that are marked `prelude`. */
function offeredTo(element: Element): Element[] {
  if (!element.hasAttribute(FENCE)) return [];
  return Array.from(rootOf(element).querySelectorAll(`[${FENCE}=prelude]`)).filter(
    (other) =>
      other.getAttribute("language") === element.getAttribute("language") &&
      element.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_PRECEDING,
  );
}

/** Throws an `Error` worded for the author. */
export function byId(asker: Element, id: string, role: "prelude" | "goals"): HTMLElement {
  const found = find(asker, id);
  const it = role === "goals" ? `The block of goals “${id}”` : `The prelude “${id}”`;
  if (!found) throw new Error(`${it} is missing: no element has that id.`);
  if (found === asker && role === "goals") throw new Error("A demo cannot be its own goals.");
  const areBlocks = [asker, found].every((each) => each.hasAttribute(FENCE));
  if (areBlocks && found.getAttribute("language") !== asker.getAttribute("language")) {
    throw new Error(`${it} is in the other language.`);
  }
  return found;
}

function find(asker: Element, id: string): HTMLElement | undefined {
  const selector = `[id="${CSS.escape(id)}"]`;
  // A renderer may have given a heading the same id as a block.
  const ways = [
    `overhear-demo${selector}, [${FENCE}]${selector}`,
    `${selector}:not(h1,h2,h3,h4,h5,h6,section)`,
  ];
  return ways
    .flatMap((way) => [rootOf(asker), document].map((root) => root.querySelector(way)))
    .find((found) => found instanceof HTMLElement);
}

function rootOf(element: Element): ParentNode {
  return element.getRootNode() as ParentNode;
}

/** These need no reader, so that secrets stay hidden whatever else goes wrong. */
export function concealGoalsOf(demo: Element): void {
  const id = idIn(demo.getAttribute("goals"));
  const goals = id && find(demo, id);
  if (goals && !goals.contains(demo)) conceal(goals);
}

export function conceal(element: HTMLElement): void {
  element.hidden = true;
  // A page's rule for `pre` or `div` would win over the attribute.
  element.style.setProperty("display", "none", "important");
}

export function goalsIn(root: ParentNode): string[] {
  const demos = root.querySelectorAll("overhear-demo[goals]");
  return Array.from(demos, (demo) => idIn(demo.getAttribute("goals")));
}

export function idIn(reference: string | null | undefined): string {
  return reference?.trim().replace(/^#/, "") ?? "";
}

function isSecret(element: Element): boolean {
  const { id } = element;
  return element.hasAttribute("solves") || (!!id && goalsIn(rootOf(element)).includes(id));
}
