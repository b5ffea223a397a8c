/** The playground's layout: two columns that fill the window, or on a phone one that scrolls. */

import { css } from "lit";

export const layout = css`
  :host { height: 100dvh; min-height: 30em; background: var(--paper); }
  overhear-masthead { flex: none; }
  main { display: grid; flex: 1; grid-template-columns: var(--split) 1px minmax(0, 1fr); min-height: 0; }
  .stack, [role="tabpanel"] { display: flex; flex-direction: column; min-width: 0; min-height: 0; }
  [role="tabpanel"], .fills, [role="tabpanel"] > :not(overhear-controls, .tabs) { flex: 1 1 0; }
  .watch { display: grid; grid-template-rows: var(--split) 1px minmax(0, 1fr); min-height: 0; }
  overhear-controls { border-bottom: 1px solid var(--rule); }

  .notice { flex-wrap: nowrap; border-bottom: 1px solid var(--rule); background: var(--mark); overflow-wrap: anywhere; }
  .welcome { flex: none; gap: 0 0.7em; padding-block: 0.25em; border-bottom: 1px solid var(--rule); background: var(--sent-wash); }
  .source { flex: none; min-height: 2.6em; padding-block: 0.25em; border-bottom: 1px solid var(--rule); }

  .tabs { display: flex; flex: none; gap: 0 0.2em; padding-inline: 0.5em; overflow-x: auto; box-shadow: inset 0 -1px var(--rule); scrollbar-width: none; }
  .tabs button { min-height: 2.2em; padding-inline: 0.5em; border: 0; border-radius: 0; background: none; color: var(--muted); outline-offset: -3px; }
  .tabs button:hover { color: var(--ink); }
  .tabs [aria-selected="true"] { box-shadow: inset 0 -2px var(--ink); color: var(--ink); }
  .modes > .tabs button { min-height: 2.6em; margin-inline-end: 0.5em; }

  .splitter { position: relative; z-index: 1; background: var(--rule); cursor: col-resize; touch-action: none; }
  .splitter::after { content: ""; position: absolute; inset: 0 -4px; }
  .splitter[aria-orientation="horizontal"] { cursor: row-resize; }
  .splitter[aria-orientation="horizontal"]::after { inset: -4px 0; }
  .splitter:hover { background: var(--sent); }

  :host([presenting]) {
    --overhear-picture-height: 4em;
    --overhear-list-height: 4em;
    min-height: 0;
    font-size: max(1.05rem, min(2.3vw, 3.1vh));
    & :is(.welcome, .guide, .source, .tabs, .splitter) { display: none; }
    & main { display: flex; outline: none; }
    & .writing { flex: 0 0 42%; border-inline-end: 1px solid var(--rule); font-size: 0.85em; }
    & :is(.modes, .details, overhear-observation) { flex: 1 1 0; }
    & .watch { display: flex; flex-direction: column; }
    & main:not([data-program]) .writing, & [data-observing] .details { display: none; }
    & main:not([data-observing]) .watch > overhear-observation { display: none; }
    & overhear-controls { order: 1; border-top: 1px solid var(--rule); border-bottom: 0; font-size: 0.8em; }
  }
  .lectern { flex: none; flex-wrap: nowrap; padding-block: 0.25em; border-bottom: 1px solid var(--rule); background: var(--wash); font-size: 0.8em; }
  .lectern h1 { flex: 1; overflow: hidden; font-size: 1.25em; font-weight: 600; text-overflow: ellipsis; white-space: nowrap; }

  @media screen and (width < 52em) {
    :host(:not([presenting])) {
      height: auto;
      --overhear-picture-height: 19em;
      --overhear-list-height: 19em;
      --tallest-picture: 28em;
      & :is(main, .watch) { display: flex; flex-direction: column; }
      & :is([role="tabpanel"], .fills, [role="tabpanel"] > :not(overhear-controls, .tabs)) { flex: none; }
      & .splitter { display: none; }
      /* Outside the course the picture comes before the program, so that the first screen has it. */
      & .writing { display: contents; }
      & .guide { order: -1; max-height: none; padding-block: 0.4em; font-size: 0.94em; }
      & .modes { order: -2; border-bottom: 1px solid var(--line); }
      & .welcome p { display: inline; }
      & .welcome { display: block; font-size: 0.94em; }
      & overhear-editor { max-height: 20em; }
      & overhear-observation { min-height: 8em; }
      & :is(overhear-observation, overhear-side-by-side) { --overhear-picture-height: 12em; }
      & #detail { min-height: 19em; }
      & :is(overhear-derivation, overhear-schedule) { max-height: 85vh; }
      & :is(.modes, .details) { border-top: 1px solid var(--line); }
      & .tabs { flex-wrap: wrap; gap: 0; padding-inline: 0.3em; }
      & .tabs button { padding-inline: 0.42em; font-size: 0.94em; }
      & .modes > .tabs button { margin-inline-end: 0; }
    }
  }
`;
