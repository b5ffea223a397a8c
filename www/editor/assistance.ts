/** The checker's help as editor extensions: errors with their fixes, completion, definitions. */

import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  completionStatus,
} from "@codemirror/autocomplete";
import type { Diagnostic as Mark } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import type { Cursor, Diagnostic, Fix, Language, Range } from "../package/index.ts";
import { symbols } from "../views/parts/notation.ts";
import { keywords } from "./typing.ts";

/** A gap may offer many more, which the list below the program has room for. */
const MOST_HOVER_FIXES = 8;
/** For this long a new list takes no key, so that it cannot catch an Enter meant for the text. */
const interactionDelay = 75;

export type AskCursor = (at: number) => Promise<Cursor | null>;

export function assistance(language: Language, ask: AskCursor): Extension {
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
    autocompletion({
      override: [(context) => complete(context, language, ask)],
      icons: false,
      interactionDelay,
    }),
    keymap.of([
      { key: "Tab", run: acceptOnTab },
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

/** With no list open, Tab leaves the editor. */
function acceptOnTab(view: EditorView): boolean {
  if (completionStatus(view.state) !== "active") return false;
  if (!acceptCompletion(view)) setTimeout(() => acceptCompletion(view), interactionDelay);
  return true;
}

async function complete(context: CompletionContext, language: Language, ask: AskCursor) {
  if (!context.explicit && !context.matchBefore(/[\p{L}\p{N}_'.]$/u)) return null;
  const { state, pos, explicit } = context;
  const word = context.matchBefore(/[\p{L}\p{N}_']*/u)?.from ?? pos;
  let cursor = await ask(pos);
  // After half a label the checker may no longer know the channel's type, but before it, it does.
  const isLabel = word < pos && state.sliceDoc(Math.max(word - 1, 0), word) === ".";
  if (isLabel && cursor?.completions.length === 0) cursor = await ask(word);
  if (!cursor) return null;
  // Where the checker has nothing to offer, it need not have found the word's start.
  const from = cursor.completions.length > 0 ? cursor.completeFrom : word;
  const typed = state.sliceDoc(from, pos);
  const before = state.sliceDoc(state.doc.lineAt(from).from, from);
  // One letter is more often a channel's whole name than the start of a keyword.
  const words = typed.length > 1 || (explicit && typed) ? keywords(language, before, typed) : [];
  const fresh = words.filter(
    (each) => !cursor.completions.some(({ text }) => text.split(" ")[0] === each),
  );
  const offered = [...cursor.completions, ...fresh.map((text) => ({ text, detail: "" }))];
  // A finished word offers nothing, so that Enter after it is a new line.
  const finished = words.includes(typed) || offered.some(({ text }) => text === typed);
  if (finished && !explicit) return null;
  const options = offered.map(({ text, detail }, index) => ({
    label: text,
    detail: symbols(detail),
    boost: -Math.min(index, 99),
  }));
  return { from, options };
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
