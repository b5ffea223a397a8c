/** Long lines wrap, and hang from their own indentation, so that nesting can still be read. */

import {
  Decoration,
  EditorView,
  MatchDecorator,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";

const DEEPEST = 24;

const indentation = new MatchDecorator({
  regexp: /^ +/g,
  decorate: (add, from, to) => {
    const style = `--indent: ${Math.min(to - from, DEEPEST)}ch`;
    add(from, from, Decoration.line({ attributes: { style } }));
  },
});

const hanging = ViewPlugin.define(
  (view) => ({
    lines: indentation.createDeco(view),
    update(update: ViewUpdate) {
      if (update.docChanged || update.viewportChanged)
        this.lines = indentation.createDeco(update.view);
    },
  }),
  { decorations: ({ lines }) => lines },
);

export const wrapping = [
  EditorView.lineWrapping,
  hanging,
  EditorView.theme({
    ".cm-line": {
      "--hang": "calc(var(--indent, 0px) + 3ch)",
      padding: "0 0.8em 0 calc(var(--margin, 0.4em) + var(--hang))",
      textIndent: "calc(-1 * var(--hang))",
    },
  }),
];
