/**
 * The look that every view shares. Sizes are in `em`, and each colour and font gives way to an
 * `--overhear-*` property. Light or dark follows the inherited `color-scheme`.
 */

import { css, unsafeCSS } from "lit";

const COLOURS: Record<string, [light: string, dark: string]> = {
  paper: ["#fffefb", "#1a1b1f"],
  wash: ["#f6f3ec", "#222429"],
  ink: ["#1e1c19", "#ebe7de"],
  muted: ["#625c52", "#aeaaa0"],
  rule: ["#ddd7ca", "#3a3d44"],
  line: ["#8a8477", "#85878c"],
  sent: ["#1a4c8c", "#9cc4f7"],
  received: ["#8c4300", "#f2b772"],
  mark: ["#fdeeb4", "#3f3718"],
  error: ["#a8231b", "#ffa79e"],
  good: ["#21613a", "#93d6a8"],
};

function colours(either: (light: string, dark: string) => string) {
  const declarations = Object.entries(COLOURS).map(
    ([name, pair]) => `--${name}: var(--overhear-${name}, ${either(...pair)});`,
  );
  return unsafeCSS(declarations.join("\n"));
}

/** The colours of `selector` without `light-dark()`. Whatever sets a dark scheme sets `--night: 100%`. */
export const fallbackColours = (selector: string) => css`
  @supports not (color: light-dark(red, red)) {
    ${unsafeCSS(selector)} { ${colours((light, dark) => `color-mix(in srgb, ${dark} var(--night, 0%), ${light})`)} }
  }
`;

/** Declarations, for any rule that needs the colours and fonts. */
export const tokens = css`
  ${colours((light, dark) => `light-dark(${light}, ${dark})`)}
  --serif: var(--overhear-font, "STIX Two Text", "STIX Two Math", Cambria, "Cambria Math", Georgia, serif);
  --mono: var(--overhear-mono, "Source Code Pro", ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace);
  --faint: color-mix(in srgb, var(--line) 50%, var(--paper));
  --sent-wash: color-mix(in srgb, var(--sent) 11%, var(--paper));
  --received-wash: color-mix(in srgb, var(--received) 12%, var(--paper));
`;

export const base = css`
  :host {
    ${tokens}
    display: flex;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    color: var(--ink);
    font-family: var(--serif);
    line-height: 1.4;
  }
  ${fallbackColours(":host")}
  :host([hidden]), [hidden] { display: none !important; }
  *, ::before, ::after { box-sizing: border-box; scrollbar-width: thin; }
  :focus-visible { outline: 2px solid var(--sent); outline-offset: 1px; }
  h1, h2, h3, p, ul, ol, dl, dd, pre { margin: 0; padding: 0; }
  ul, ol { list-style: none; }
  code, pre { font: 0.88em / 1.45 var(--mono); }
  sub { font-size: 0.72em; line-height: 0; }
  a { color: var(--sent); text-underline-offset: 0.15em; }

  h2, h3, .caps {
    font-size: 0.78em;
    font-weight: 600;
    letter-spacing: 0.09em;
    text-transform: uppercase;
    color: var(--muted);
  }

  button, select, input:not([type="range"], [type="checkbox"]) {
    min-height: max(1.9em, 24px);
    padding: 0.15em 0.7em;
    border: 1px solid var(--rule);
    border-radius: 0.3em;
    background: var(--paper);
    color: inherit;
    font: inherit;
    line-height: 1.2;
  }
  select { max-width: 100%; min-width: 0; padding-inline: 0.35em; text-overflow: ellipsis; }
  input[type="number"] { width: 6em; padding-inline: 0.4em; }
  input { accent-color: var(--sent); }
  input[type="checkbox"] { width: 1em; height: 1em; margin: 0; font: inherit; }
  label { display: inline-flex; align-items: center; gap: 0.4em; min-width: 0; min-height: 24px; }
  button { cursor: pointer; white-space: nowrap; }
  button:hover:enabled, select:hover { border-color: var(--line); }
  button:disabled { opacity: 0.45; cursor: default; }
  button.primary { border-color: var(--sent); background: var(--sent); color: var(--paper); font-weight: 600; }
  button.quiet { border-color: transparent; background: none; padding-inline: 0.45em; }
  button.link {
    min-height: 24px;
    min-width: 24px;
    padding: 0 0.1em;
    border: 0;
    background: none;
    color: var(--sent);
    text-decoration: underline;
    text-underline-offset: 0.15em;
  }

  .bar { display: flex; flex-wrap: wrap; align-items: center; gap: 0.25em 0.7em; padding: 0.4em 1em; }
  .spacer { flex: 1; }
  .small { font-size: 0.88em; }
  .muted { color: var(--muted); }
  .error { color: var(--error); }
  .empty { margin: auto; padding: 1.2em; max-width: 34em; color: var(--muted); font-style: italic; text-align: center; white-space: pre-line; }
  .inspector { flex: none; border-top: 1px solid var(--rule); background: var(--wash); font-size: 0.92em; overflow-wrap: anywhere; }
  .scroll { flex: 1 1 auto; min-height: 0; overflow: auto; position: relative; }
  .scroll:focus-visible { outline-offset: -2px; }
  .unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap; }

  .head { font-weight: 600; }
  .head.msg { color: var(--sent); }
  .fact.type { color: var(--muted); }
  .fact.type .head { font-weight: 400; }
  .relates { padding-inline: 0.2em; }
  .arrow { padding-inline: 0.3em; color: var(--muted); }
  .tag { padding: 0 0.45em; border: 1px solid; border-radius: 0.2em; color: var(--received); font-size: 0.8em; font-style: italic; white-space: nowrap; }

  .paper-only { display: none; }
  /* On paper nothing scrolls or is cut short, and of a control only its wording is left, if that says something. */
  @media print {
    :host { display: block; }
    section { display: block !important; }
    :host, :not(svg, svg *) { max-height: none !important; overflow: visible !important; }
    .paper-only { display: block; }
    .screen-only, button:not(.wording), input[type="range"], label:has([type="checkbox"]) { display: none !important; }
    select, input, button.link { min-width: 0 !important; min-height: 0 !important; padding: 0 !important; border: 0 !important; appearance: none; }
    button.link { color: inherit; text-decoration: none; }
    .inspector { background: none; }
    .top, h3 { break-after: avoid; }
    h3 { margin-block: 0.6em 0.2em; }
  }

  @media (prefers-reduced-motion: reduce) {
    *, ::before, ::after { animation: none !important; transition: none !important; }
  }
`;
