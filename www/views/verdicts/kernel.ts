/** Says that the kernel has checked an answer, and offers what is needed to check it again. */

import { html, type TemplateResult } from "lit";
import { download } from "../parts/download.ts";

/** `source` is offered too, because a demo's prelude is part of it and is not shown. */
export function checkedByKernel(source: string, saveProof: () => unknown): TemplateResult {
  const saveProgram = () => download("program.sill", "application/octet-stream", source);
  return html`Checked by the kernel. <span class="screen-only">Save
    <button class="link" aria-label="Save the proof" @click=${saveProof}>the proof</button> and
    <button class="link" aria-label="Save the program" @click=${saveProgram}>the program</button> for
    <code>overhear verify</code>.</span>`;
}

export function downloadProof(proof: string): void {
  download("proof.json", "application/json", proof);
}
