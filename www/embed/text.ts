// A program as its author meant it, from the markup that a page or a renderer put round it.

/** Editors and renderers end lines with these instead of with a line break. */
const LINE_ENDING = new Set(["br", "p", "div", "tr"]);

const INDENTED_DECLARATION = /^\s+(type|proc|assume|context|rule|init)\s/;

/** The comments that give a fenced block its options. They are for the author, not the reader. */
export const OPTIONS_COMMENT = /^(?:[ \t]*\/\/[ \t]*overhear:.*\n?)+/;

export function programIn(element: Element): string {
  return writtenIn(element).replace(OPTIONS_COMMENT, "");
}

export function writtenIn(element: Element): string {
  // Beside the code there may be a caption, or a renderer's copy button.
  const holder = ["script", "pre code", "pre"]
    .map((selector) => element.querySelector(selector))
    .find(Boolean);
  return dedent(textOf(holder ?? element));
}

function textOf(node: Node): string {
  if (node instanceof Text) return node.data;
  if (!(node instanceof Element)) return "";
  const text = Array.from(node.childNodes, textOf).join("");
  if (!LINE_ENDING.has(node.localName) || text.endsWith("\n")) return text;
  return node.nextSibling?.nodeValue?.startsWith("\n") ? text : `${text}\n`;
}

/** Drops blank lines at both ends, and the indentation that the lines share. */
function dedent(text: string): string {
  const lines = text
    .replaceAll("\u00a0", " ")
    .trimEnd()
    .split(/\r\n?|\n/);
  // A first line that follows the opening tag directly has no indentation to go by.
  const hugsTag = /^\S/.test(text) && lines.some((line) => INDENTED_DECLARATION.test(line));
  const margin = lines
    .slice(hugsTag ? 1 : 0)
    .filter((line) => line.trim())
    .reduce((least, line) => Math.min(least, line.search(/\S/)), Infinity);
  const trimmed = lines.map((line, at) => (hugsTag && at === 0 ? line : line.slice(margin)));
  return trimmed.join("\n").replace(/^\s*\n/, "");
}
