/** The run, shown in the source: what can fire next, and what the reader picked in a view. */

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Range } from "../package/index.ts";

export interface Marks {
  next: Range[];
  picked: Range | null;
}

export const setMarks = StateEffect.define<Marks>();

const next = Decoration.mark({ class: "cm-next" });
const picked = Decoration.mark({ class: "cm-picked" });

export const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(decorations, transaction) {
    const wanted = transaction.effects.findLast((effect) => effect.is(setMarks))?.value as
      | Marks
      | undefined;
    if (!wanted) return transaction.docChanged ? Decoration.none : decorations;
    const { length } = transaction.newDoc;
    const over = (mark: Decoration, ranges: Range[]) =>
      [...new Map(ranges.map((range) => [range.from, range])).values()]
        .filter(({ from, to }) => from < to && to <= length)
        .map(({ from, to }) => mark.range(from, to));
    return Decoration.set(
      [...over(next, wanted.next), ...over(picked, wanted.picked ? [wanted.picked] : [])],
      true,
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});
