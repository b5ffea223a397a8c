// The frame round a demo. A page's rules reach the element itself, and through it whatever is
// inherited, so the frame starts again from initial values.

import { css } from "lit";
import { fallbackColours, tokens } from "../styles/base.ts";

export const styles = css`
  :host { display: block !important; margin-block: 1.2em; color: inherit; }
  :host([hidden]), :host([solves]) { display: none !important; }

  /* Its transition is how the demo hears that the page's colours have changed. */
  .host-colour { position: absolute; transition: color 1ms !important; }

  .frame {
    all: initial;
    ${tokens}
    display: block;
    position: relative;
    container-type: inline-size;
    direction: ltr;
    visibility: inherit;
    color-scheme: light;
    --night: 0%;
    border: 1px solid var(--rule);
    border-radius: var(--overhear-radius, 6px);
    background: var(--paper);
    color: var(--ink);
    font: var(--overhear-font-size, 15px) / 1.4 var(--serif);
  }
  .frame.dark { color-scheme: dark; --night: 100%; }
  ${fallbackColours(".frame")}

  .plain, .printed { padding: 0.6em 1.15em; line-height: 1.55; white-space: pre-wrap; overflow-wrap: anywhere; }
  .plain, overhear-editor { max-height: var(--overhear-editor-height, 26em); }
  .plain { overflow: hidden; }
  .started .plain, .printed { display: none; }

  .panel {
    --picture: var(--overhear-picture-height, 15em);
    --list: var(--overhear-list-height, 9em);
    --tallest-picture: var(--overhear-picture-height, 28em);
    display: flex;
    flex-direction: column;
    border-top: 1px solid var(--rule);
  }
  .panel > * { flex: 1 1 auto; --overhear-picture-height: var(--picture); --overhear-list-height: var(--list); }
  .panel:empty { min-height: var(--list); }
  .observation { --picture: var(--overhear-picture-height, 7em); }
  .observation.tall { --picture: var(--overhear-picture-height, 12em); }
  .states, .net { --picture: var(--overhear-picture-height, 22em); height: var(--picture); }
  .schedule { --list: var(--overhear-list-height, 13em); height: var(--list); }
  .exercise, .compare, .laws, .analyze, .explore { max-height: var(--overhear-report-height, 30em); }
  .compare, .laws { --picture: var(--overhear-picture-height, 10em); }
  /* In a narrower frame the two runs stand one above the other. */
  @container (width >= 36em) {
    .side-by-side { height: calc(var(--picture) + var(--list) + 8em); }
  }
  .exercise:has([watching]) { max-height: var(--overhear-report-height, none); }
  .exercise, .exercise:empty { min-height: 2.75em; }
  .editor, .editor:empty { min-height: 0; border: 0; }
  overhear-editor { --margin: 1.15em; }
  .controls, .controls:empty { min-height: 2.75em; background: var(--wash); }

  .footer { padding-block: 0.1em; border-top: 1px solid var(--rule); column-gap: 1.2em; }
  .scheduling { display: inline-flex; flex-wrap: wrap; align-items: center; gap: 0 0.4em; }
  .scheduling select { min-height: 24px; padding: 0; border-color: transparent; background: var(--paper); color: inherit; }
  .scheduling input[type="number"] { min-height: 24px; padding-block: 0; }
  .solved { color: var(--good); font-weight: 600; }
  .fault { padding: 0.5em 1em; border-top: 1px solid var(--rule); overflow-wrap: anywhere; }

  @media print {
    .frame, .frame.dark { color-scheme: light; --night: 0%; break-inside: avoid; font-size: max(10.5pt, 0.75 * var(--overhear-font-size, 0px)); }
    .live { display: none; }
    .plain, .started .plain { display: block; max-height: none; }
    .printed:not(:empty) { display: block; border-top: 1px dashed var(--line); color: var(--sent); }
  }
`;
