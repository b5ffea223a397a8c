// Where a demo's program comes from: its own text or a file, after the preludes that it names.

import { engine } from "./engine.ts";
import { words } from "./settings.ts";
import { programIn } from "./text.ts";

export interface Sources {
  /** Empty, or ends with a line break. */
  prelude: string;
  program: string;
}

/** Throws an `Error` worded for the author. */
export async function readSources(demo: Element): Promise<Sources> {
  const [program = "", ...preludes] = await Promise.all([demo, ...preludesOf(demo)].map(read));
  return { program, prelude: preludes.map((text) => `${text.trimEnd()}\n\n`).join("") };
}

/** A prelude's own preludes come before it, and none comes twice. */
function preludesOf(demo: Element, seen = new Set([demo])): Element[] {
  return (words(demo, "prelude") ?? []).flatMap((word) => {
    const prelude = byId(demo, word.replace(/^#/, ""));
    if (seen.has(prelude)) return [];
    seen.add(prelude);
    return [...preludesOf(prelude, seen), prelude];
  });
}

function byId(demo: Element, id: string): Element {
  const selector = `[id="${CSS.escape(id)}"]`;
  const root = demo.getRootNode() as ParentNode;
  // A renderer may have given a heading the same id as a block.
  const found = [`overhear-demo${selector}`, `${selector}:not(h1,h2,h3,h4,h5,h6,section)`]
    .map((each) => root.querySelector(each) ?? document.querySelector(each))
    .find(Boolean);
  if (!found) throw new Error(`The prelude “${id}” is missing: no element has that id.`);
  return found;
}

async function read(element: Element): Promise<string> {
  const src = element.getAttribute("src");
  if (src === null) return programIn(element);
  const url = new URL(src, document.baseURI);
  const response = await fetch(url).catch(() => {
    const reason =
      url.protocol === "file:"
        ? "a page opened from disk may not read other files. Put the program inside the element"
        : "the network, the page's security policy or the other site refused it";
    throw new Error(`Could not load ${src}: ${reason}.`);
  });
  if (!response.ok) throw new Error(`Could not load ${src}: the server said ${response.status}.`);
  const bytes = new Uint8Array(await response.arrayBuffer());
  // Should the engine be blocked, the demo says so, and the program is still worth showing.
  const text = await engine
    .call(null, "decode", bytes)
    .catch(() => new TextDecoder().decode(bytes));
  return text.trimEnd();
}
