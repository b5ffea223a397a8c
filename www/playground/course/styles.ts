/** The look of the guide, the course's contents, and an exercise in the playground. */

import { css } from "lit";

export const courseStyles = css`
  .guide { display: flex; flex: none; flex-direction: column; max-height: 52%; padding: 0.6em 1em; border-bottom: 1px solid var(--rule); }
  .guide > .bar { flex: none; column-gap: 0.4em; padding: 0; }
  .lesson { min-height: 0; overflow: auto; }
  .lesson summary { color: var(--line); cursor: pointer; }
  .lesson h2, .contents h2 { display: inline; color: var(--ink); font-size: 1.2em; letter-spacing: 0; text-transform: none; }
  .lesson .tag { margin-inline-start: 0.4em; vertical-align: 0.15em; }
  .lesson p + p { margin-top: 0.4em; }
  .lesson code { display: inline-block; }
  .lesson :is(strong, b) { font-weight: 600; }
  .guide > .turns { padding-top: 0.5em; }
  .ending { padding: 0.4em 0.7em; border-radius: 0.3em; background: var(--wash); }
  .ending button.link { white-space: normal; }
  .ending.complete b { color: var(--good); }

  .markers { display: flex; flex-wrap: wrap; }
  .markers button.quiet { display: grid; place-items: center; width: 24px; min-height: 24px; padding: 0; }
  .guide button[aria-current] { border-color: var(--line); background: var(--mark); }
  .state { display: inline-grid; flex: none; place-content: center; width: 0.6em; height: 0.6em; margin: 0.15em; border: 1.5px solid var(--line); border-radius: 50%; }
  .state[data-done] { background: var(--line); }
  .state[data-exercise] { width: 1.2em; height: 1.2em; margin: 0; border-radius: 0.2em; font: 700 0.75em / 1 var(--mono); }
  .state[data-exercise][data-done] { border-color: var(--good); background: var(--good); color: var(--paper); }
  .meter { display: inline-flex; align-items: center; gap: 0.5em; white-space: nowrap; }
  .meter progress { width: 5em; accent-color: var(--good); }

  .contents { width: 72em; padding: 0; border: 1px solid var(--line); border-radius: 0.4em; background: var(--paper); color: var(--ink); box-shadow: 0 0.4em 1.4em #0003; }
  .contents::backdrop { background: #0006; }
  .contents .bar { padding: 0.7em 1.2em; column-gap: 1.2em; }
  .contents form > ol { padding-inline: 1.2em; columns: 15em; }
  .contents form > ol > li { padding-bottom: 0.8em; break-inside: avoid; }
  .contents li button { display: flex; align-items: center; gap: 0.5em; width: 100%; min-height: 24px; padding-block: 0; font-size: 0.94em; text-align: start; white-space: normal; }

  overhear-exercise { flex: none; max-height: 55%; border-bottom: 1px solid var(--line); }
  /* Under a long report the views keep their room, and scroll. */
  overhear-exercise ~ #mode { overflow-y: auto; }
  overhear-exercise ~ #mode > .watch { min-height: 25em; }
  overhear-exercise[watching] { flex: 1; max-height: none; }
  overhear-exercise[watching] ~ * { display: none !important; }
  button.onward { border-color: var(--good); color: var(--good); font-weight: 600; }
  :host([presenting]) main:not([data-program]) overhear-exercise:not([watching]) { display: none; }

  @media screen and (width < 52em) {
    :host(:not([presenting])) {
      /* The prose discusses the program, and one writes before one checks, so here the program comes first. */
      & main:has(.guide.tour) .modes { order: 0; }
      & overhear-exercise { flex: none; max-height: none; }
    }
    .meter progress { display: none; }
  }
`;
