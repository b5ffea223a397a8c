// The element as a host's script sees it. This file is also the types of `overhear/element`.

import type { Diagnostic, LawVerdict, Progress } from "../package/index.ts";

export interface OverhearDemoElement extends HTMLElement {
  /** The program as it stands in the editor, without its prelude. */
  readonly source: string;
}

/** They bubble, and leave shadow trees. */
export interface OverhearEvents {
  /** The demo has come into view and its engine has answered. */
  "overhear-ready": CustomEvent<null>;
  /** The reader changed the program. */
  "overhear-edit": CustomEvent<{ source: string }>;
  /** The program was checked. Places count from the start of its prelude. */
  "overhear-check": CustomEvent<{ diagnostics: Diagnostic[]; warnings: Diagnostic[] }>;
  /** The run moved. */
  "overhear-progress": CustomEvent<Progress>;
  /** The reader pressed Check. If the program could not be checked, every goal is `unknown`. */
  "overhear-verdict": CustomEvent<{ laws: { name: string; verdict: LawVerdict }[] }>;
  /** Something other than the program is wrong: an attribute, a file, the engine. */
  "overhear-error": CustomEvent<{ message: string }>;
}

declare global {
  interface HTMLElementTagNameMap {
    "overhear-demo": OverhearDemoElement;
  }
  interface GlobalEventHandlersEventMap extends OverhearEvents {}
}
