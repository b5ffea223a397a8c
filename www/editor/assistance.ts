/** The checker's help as editor extensions: errors with their fixes, completion, definitions. */

import { autocompletion, type CompletionContext } from "@codemirror/autocomplete";
import type { Diagnostic as Mark } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import type { Cursor, Diagnostic, Fix, Range } from "../package/index.ts";
import { symbols } from "../views/notation.ts";

/** A gap may offer many more, which the list below the program has room for. */
const MOST_HOVER_FIXES = 8;

export type AskCursor = (at: number) => Promise<Cursor | null>;

export function assistance(ask: AskCursor): Extension {
  const goToDefinition = async (view: EditorView, at: number) => {
    const { doc } = view.state;
    const definition = (await ask(at))?.definition;
    if (definition && view.state.doc === doc) reveal(view, definition);
  };
  const fromCursor = (view: EditorView) => {
    void goToDefinition(view, view.state.selection.main.head);
    return true;
  };
  return [
    autocompletion({ override: [(context) => complete(context, ask)], icons: false }),
    keymap.of([
      { key: "F12", run: fromCursor },
      { key: "Mod-b", run: fromCursor },
    ]),
    EditorView.domEventHandlers({
      mousedown(event, view) {
        const at = event.ctrlKey || event.metaKey ? view.posAtCoords(event) : null;
        if (at !== null) void goToDefinition(view, at);
        return at !== null;
      },
    }),
  ];
}

async function complete(context: CompletionContext, ask: AskCursor) {
  if (!context.explicit && !context.matchBefore(/[\p{L}\p{N}_'.]$/u)) return null;
  const cursor = await ask(context.pos);
  if (!cursor) return null;
  const typed = context.state.sliceDoc(cursor.completeFrom, context.pos);
  // A finished word offers nothing, so that Enter after it is a new line.
  if (!context.explicit && cursor.completions.some(({ text }) => text === typed)) return null;
  const options = cursor.completions.map(({ text, detail }, index) => ({
    label: text,
    detail: symbols(detail),
    boost: -Math.min(index, 99),
  }));
  return { from: cursor.completeFrom, options };
}

export function reveal(view: EditorView, { from, to }: Range): void {
  view.dispatch({
    selection: { anchor: from, head: to },
    scrollIntoView: true,
    userEvent: "select",
  });
  view.focus();
}

/** The first gap that a fix leaves is selected, so that typing fills it. */
export function applyFix(view: EditorView, { from, to, text }: Fix): void {
  const gap = from + text.indexOf("?");
  const selection = gap < from ? { anchor: from + text.length } : { anchor: gap, head: gap + 1 };
  view.dispatch({ changes: { from, to, insert: text }, selection, scrollIntoView: true });
  view.focus();
}

/** Each finding, and the places that explain it. A fix applies only to the text that was checked. */
export function lintMarks(
  view: EditorView,
  diagnostics: Diagnostic[],
  severity: "error" | "warning",
): Mark[] {
  const { doc, readOnly } = view.state;
  const plain = (text: string) => text.replaceAll("`", "");
  const within = ({ from, to }: Range) => ({
    from: Math.min(from, doc.length),
    to: Math.min(to, doc.length),
  });
  return diagnostics.flatMap((diagnostic): Mark[] => [
    {
      ...within(diagnostic),
      severity,
      message: plain([diagnostic.message, ...diagnostic.hints].join("\n")),
      actions: (readOnly ? [] : diagnostic.fixes.slice(0, MOST_HOVER_FIXES)).map((fix) => ({
        name: plain(fix.title),
        apply: () => view.state.doc === doc && applyFix(view, fix),
      })),
    },
    ...diagnostic.related.map(
      (place): Mark => ({ ...within(place), severity: "info", message: plain(place.message) }),
    ),
  ]);
}
