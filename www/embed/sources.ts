// Where a demo's program comes from: its own text or a file, after the preludes that it names.

import { engine } from "./engine.ts";
import type { Settings } from "./marks.ts";
import { byId, preludesOf } from "./references.ts";
import { programIn } from "./text.ts";

export interface Sources {
  /** Empty, or ends with a line break. */
  prelude: string;
  program: string;
  goals: string | null;
}

/** Throws an `Error` worded for the author. */
export async function readSources(demo: Element, settings: Settings): Promise<Sources> {
  const preludes = preludesOf(demo);
  const holder = settings.goals === null ? null : byId(demo, settings.goals, "goals");
  // What the program has already, the goals take from there.
  const isNew = (each: Element) => each !== demo && !preludes.includes(each);
  const [prelude, program, goals] = await Promise.all([
    readAll(preludes),
    read(demo),
    holder && readAll([...preludesOf(holder).filter(isNew), holder]),
  ]);
  return { prelude, program, goals };
}

async function readAll(elements: Element[]): Promise<string> {
  const texts = await Promise.all(elements.map(read));
  return texts.map((text) => `${text.trimEnd()}\n\n`).join("");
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
