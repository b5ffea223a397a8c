import { css } from "lit";

export const conversationStyles = css`
  section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; container-type: inline-size; }
  .top { flex: none; border-bottom: 1px solid var(--rule); padding-block: 0.25em; }
  .account { flex: 1 1 14em; min-width: 0; }
  .account p { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  .when { display: inline-block; min-width: 4.2em; margin-inline-end: 0.3em; color: var(--muted); font-size: 0.88em; font-variant-numeric: tabular-nums; }
  .panes { display: flex; flex: 1 1 var(--overhear-picture-height, 15em); min-height: 4em; contain: strict; }
  .scroll { flex: 3 1 0; min-width: 0; scrollbar-gutter: stable; scroll-padding-top: 3em; }
  .scroll > svg { display: block; margin-inline: auto; user-select: none; text-rendering: geometricPrecision; }
  .scroll > svg:focus-visible { outline-offset: -2px; }
  .scroll > svg:focus:not(:focus-visible) { outline: none; }
  .heads { position: sticky; top: 0; background: var(--paper); }
  .heads [role="button"], [role="option"], .channel { cursor: pointer; }
  .lifeline:is(:hover, :has([aria-pressed="true"])) g rect { fill: var(--mark); }
  .drawn { pointer-events: none; }
  .channel { pointer-events: auto; }
  .channel:hover { text-decoration: underline; }
  [role="option"] { fill: transparent; }
  [role="option"].latest { fill: var(--wash); }
  [role="option"]:hover, [role="option"].linked, [role="option"][aria-selected="true"] { fill: var(--mark); }
  [role="option"][aria-selected="true"] { stroke: var(--ink); stroke-width: 0.8; }
  ol { padding: 0.4em 1em; overflow-wrap: anywhere; }
  .overheard { display: flex; flex: 2 1 0; flex-direction: column; min-width: 0; min-height: 0; overflow: auto; border-inline-start: 1px solid var(--rule); }
  .overheard .bar { padding-block: 0.1em; }
  .overheard overhear-trees { --overhear-picture-height: 4em; }
  .inspector { max-height: 6em; overflow: auto; padding-block: 0.15em; }
  @container (width < 34em) {
    .panes { flex-direction: column; }
    .panes:has(.overheard) { flex-basis: 24em; }
    .overheard { flex-grow: 4; border-inline-start: 0; border-top: 1px solid var(--rule); }
    .account p { white-space: normal; }
  }
  @media print {
    .panes, .overheard { display: block; border: 0; contain: none; }
    .account p { white-space: normal; }
  }
`;
