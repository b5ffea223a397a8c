// A program as its author meant it, from the markup that a page or a renderer put round it.

/** Editors and renderers end lines with these instead of with a line break. */
const LINE_ENDING = new Set(["br", "p", "div", "tr"]);

const INDENTED_DECLARATION = /^\s+(type|proc|assume|context|law|rule|init)\s/;

/** The comments that give a fenced block its marks. They are for the author, not the reader. */
export const OPTIONS_COMMENT = /^(?:[ \t]*\/\/[ \t]*overhear:.*\n?)+/;

export function programIn(element: Element): string {
  return writtenIn(element).replace(OPTIONS_COMMENT, "");
}

export function writtenIn(element: Element): string {
  const root = element instanceof HTMLTemplateElement ? element.content : element;
  // Beside the code there may be a caption, or a renderer's copy button.
  const holder = ["script", "pre code", "pre"]
    .map((selector) => root.querySelector(selector))
    .find(Boolean);
  return dedent(textWithin(holder ?? root));
}

function textWithin(node: Node): string {
  return Array.from(node.childNodes, textOf).join("");
}

function textOf(node: Node): string {
  if (node instanceof Text) return node.data;
  // Sphinx and MkDocs number lines with text.
  if (!(node instanceof Element) || node.matches(".linenos")) return "";
  const text = textWithin(node);
  if (!LINE_ENDING.has(node.localName) || text.endsWith("\n")) return text;
  return node.nextSibling?.nodeValue?.startsWith("\n") ? text : `${text}\n`;
}

/** Drops blank lines at both ends, and the indentation that the lines share. */
function dedent(text: string): string {
  const lines = text
    .replace(/\u00a0/g, " ")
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
