// What renderers make of a fenced block: where they put it, and what they keep of its fence.

/** They hold a block's language or attributes, or its line numbers. The outermost comes first. */
const WRAPPERS = [
  "div.highlighter-rouge", // Jekyll
  "div.sourceCode", // Pandoc
  "div.notranslate[class*=highlight-]", // Sphinx
  "div.highlight[class*=language-]", // MkDocs
  "table.highlighttable",
];
/** Sphinx gives a block's name to the element that also holds its caption. */
const CAPTIONED = "div.literal-block-wrapper";
/** MkDocs Material and sphinx-copybutton number blocks for their own use. */
const SERIAL_ID = /^(?:__code_)+\d+$|^codecell\d+$/;
const OURS = /sill|mrs/i;
const DECLARATION = /^\s*(proc \S.*(\|-|⊢)|rule \S+:.*(->|→)|type \S+ = (rec |[+&⊕]\{))/m;

export interface Markup {
  /** The whole block, and the same with any caption. */
  block: Element;
  figure: Element;
  /** The elements whose attributes are the block's. */
  layers: Element[];
  /** Those attributes, as they would stand after a fence. */
  info: string;
}

export function markupOf(pre: Element): Markup {
  const wrappers = WRAPPERS.flatMap((selector) => pre.closest(selector) ?? []);
  const block = wrappers[0] ?? pre;
  const figure = block.parentElement?.matches(CAPTIONED) ? block.parentElement : block;
  const layers = [...new Set([figure, ...wrappers, pre, pre.querySelector("code") ?? pre])];
  const classes = layers.map((layer) => layer.className).join(" ");
  const kept = layers.flatMap(keptAttributes);
  const named = kept.filter(([name]) => /^lang(uage)?$/.test(name)).map(([, value]) => value);
  const languages = [...classes.split(/\s+/), ...named].filter((word) => OURS.test(word));
  const info = [
    ...languages.map((word) => `.${word}`),
    classes,
    ...kept.map(([name, value]) => `${name}="${value.replace(/"/g, "'")}"`),
  ];
  return { block, figure, layers, info: info.join(" ") };
}

function keptAttributes(layer: Element): [string, string][] {
  return Array.from(layer.attributes).flatMap(({ name, value }): [string, string][] => {
    if (name !== "id") return [[name.replace(/^data-/, ""), value]];
    // Material writes a prefix before the id that a block has, or that any element round it has.
    const id = value.replace(/^(__code_)+/, "");
    return SERIAL_ID.test(value) || (id !== value && document.getElementById(id))
      ? []
      : [[name, id]];
  });
}

/** Whether it is worth loading the reader for. */
export function mayBeOurs({ info }: Markup, comments: string): boolean {
  return OURS.test(info + comments);
}

/** MkDocs drops the name of a language that Pygments does not know, and leaves the code unmarked. */
export function hasLostLanguage(pre: Element, code: string, comments: string): boolean {
  const isMkDocs = /mkdocs|zensical/i.test(
    document.querySelector("meta[name=generator]")?.getAttribute("content") ?? "",
  );
  const isPlain = pre.closest(".highlight, .codehilite") && !pre.querySelector("code span[class]");
  return (
    isMkDocs &&
    !!isPlain &&
    !/^\s*(```|~~~|<)/m.test(code) &&
    (!!comments || DECLARATION.test(code))
  );
}
