// The frame round a demo. A page's rules reach the element itself, and through it whatever is
// inherited, so the frame starts again from initial values.

import { css } from "lit";
import { tokens } from "../styles/base.ts";

export const styles = css`
  :host { display: block !important; margin-block: 1.2em; color: inherit; }
  :host([hidden]) { display: none !important; }

  /* Its transition is how the demo hears that the page's colours have changed. */
  .host-colour { position: absolute; transition: color 1ms !important; }

  .frame {
    all: initial;
    ${tokens}
    display: block;
    container-type: inline-size;
    direction: ltr;
    visibility: inherit;
    color-scheme: light;
    border: 1px solid var(--rule);
    border-radius: var(--overhear-radius, 6px);
    background: var(--paper);
    color: var(--ink);
    font: var(--overhear-font-size, 15px) / 1.4 var(--serif);
  }
  .frame.dark { color-scheme: dark; }

  .plain, .printed { padding: 0.6em 1.15em; line-height: 1.55; white-space: pre-wrap; overflow-wrap: anywhere; }
  .plain, overhear-editor { max-height: var(--overhear-editor-height, 26em); }
  .plain { overflow: hidden; }
  .started .plain, .printed { display: none; }

  .panel { display: flex; flex-direction: column; height: var(--overhear-view-height, 18em); border-top: 1px solid var(--rule); }
  .panel > * { flex: 1 1 auto; }
  .observation, .trace, .configuration { height: var(--overhear-view-height, 9.5em); }
  .compare, .analyze, .schedule { height: auto; min-height: 3em; max-height: var(--overhear-report-height, 36em); }
  .editor { height: auto; border: 0; }
  .controls { height: auto; min-height: 2.75em; background: var(--wash); }

  .footer { padding-block: 0.1em; border-top: 1px solid var(--rule); column-gap: 1.2em; }
  .fault { padding: 0.5em 1em; border-top: 1px solid var(--rule); overflow-wrap: anywhere; }

  @media print {
    .frame, .frame.dark { color-scheme: light; break-inside: avoid; font-size: 10.5pt; }
    .live { display: none; }
    .plain, .started .plain { display: block; max-height: none; }
    .printed:not(:empty) { display: block; border-top: 1px dashed var(--line); color: var(--sent); }
  }
`;
