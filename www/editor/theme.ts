/** The editor in the colours and fonts of the views. */

import { EditorView } from "@codemirror/view";

export const theme = EditorView.theme({
  "&": { flex: "1 1 auto", minHeight: "0", fontSize: "0.88em", color: "var(--ink)" },
  "&.cm-focused": { outline: "none" },
  "&.cm-focused .cm-gutters": { boxShadow: "inset 2px 0 var(--sent)" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55", overflow: "auto" },
  ".cm-content": { padding: "0.6em 0", caretColor: "var(--ink)", outline: "none" },
  ".cm-gutters": { background: "var(--paper)", color: "var(--muted)", border: "none" },
  ".cm-lineNumbers .cm-gutterElement": {
    padding: "0 0.5em 0 1em",
    fontSize: "0.85em",
    lineHeight: "1.82",
  },
  ".cm-next": { borderBottom: "2px solid var(--sent)", background: "var(--sent-wash)" },
  ".cm-picked, .cm-picked .cm-next": { background: "var(--mark)" },
  ".cm-picked": { outline: "1px solid var(--line)", borderRadius: "2px" },
  "&.cm-focused .cm-matchingBracket": { background: "var(--mark)" },
  ".cm-specialChar": { color: "var(--error)" },
  // Not the library's wave, which is an image that a content security policy may forbid.
  ".cm-lintRange.cm-lintRange-error, .cm-lintRange.cm-lintRange-warning, .cm-lintRange.cm-lintRange-info":
    { backgroundImage: "none" },
  ".cm-lintRange-error": {
    textDecoration: "underline wavy var(--error)",
    textDecorationSkipInk: "none",
    textUnderlineOffset: "0.2em",
  },
  ".cm-lintRange-warning": { paddingBottom: "0", outline: "1px dashed var(--ink)" },
  ".cm-lintRange-info": {
    textDecoration: "underline dotted var(--line) 2px",
    textUnderlineOffset: "0.2em",
  },
  ".cm-tooltip": {
    maxWidth: "min(36em, 90vw)",
    border: "1px solid var(--line)",
    borderRadius: "0.3em",
    background: "var(--paper)",
    boxShadow: "0 0.3em 1em #0002",
  },
  ".cm-diagnostic": { fontFamily: "var(--serif)", fontSize: "1.05em" },
  ".cm-diagnostic-error": { borderLeftColor: "var(--error)" },
  ".cm-diagnostic-warning": { borderLeft: "5px dotted var(--line)" },
  ".cm-diagnosticAction": { background: "var(--sent)", color: "var(--paper)", marginTop: "0.3em" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { fontFamily: "var(--mono)" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "0.2em 0.6em" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]": {
    background: "var(--mark)",
    color: "var(--ink)",
  },
  ".cm-completionDetail": { color: "var(--muted)", fontFamily: "var(--serif)", marginLeft: "1em" },
});
