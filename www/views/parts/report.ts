/** The look of views that are read like a page: a question, a verdict, and the evidence. */

import { css } from "lit";

export const reportStyles = css`
  .report { display: flex; flex-direction: column; gap: 0.7em; padding: 0.7em 1em 1.2em; overflow-wrap: anywhere; }
  .report > * { flex: none; }
  .report h3 { margin-top: 0.5em; }
  .report p { max-width: 46em; }
  .question { flex: none; border-bottom: 1px solid var(--rule); }
  .verdict { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 0.8em; font-size: 1.5em; }
  .verdict b { font-weight: 600; }
  .yes, .congruent { color: var(--good); }
  .no, .distinguished, .failure { color: var(--error); }
  .failure { white-space: pre-wrap; }
  .working, .actions { display: flex; flex-wrap: wrap; align-items: center; gap: 0.5em 0.8em; }
  progress { flex: 0 1 16em; accent-color: var(--sent); }
  input.budget[type="number"] { width: 8.5em; }
  pre { padding: 0.6em 0.9em; border-radius: 0.3em; background: var(--wash); white-space: pre-wrap; }

  table { width: 100%; border-block: 1.5px solid var(--ink); border-collapse: collapse; }
  th { border-bottom: 1px solid var(--line); color: var(--muted); font-size: 0.85em; font-weight: 400; font-style: italic; text-align: start; }
  th, td { padding: 0.2em 0.8em 0.2em 0; vertical-align: baseline; }
  th, td.tight { width: 1%; white-space: nowrap; font-variant-numeric: tabular-nums; }
  th.wide { width: auto; }
  tbody tr + tr { border-top: 1px solid var(--rule); }
`;
