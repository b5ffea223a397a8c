/** The text above an example's program, and in the course, where the reader is and the way on. */

import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { counted } from "../../views/parts/notation.ts";
import { chapters, type Example, exercises, stops } from "../catalog.ts";
import type { Workspace } from "../workspace.ts";
import { contents, meter, stopState } from "./contents.ts";

export function guide(workspace: Workspace, example: Example): TemplateResult {
  const index = stops.indexOf(example);
  const text = html`<details open><summary><h2>${example.title}</h2>${example.goals ? html` <span class="tag">exercise</span>` : nothing}</summary>
    ${unsafeHTML(example.html)}${example === stops.at(-1) ? ending(workspace) : nothing}</details>`;
  return html`<section class="guide ${index < 0 ? "" : "tour"}" aria-label="About this example">
    ${index < 0 ? nothing : chapterBar(workspace, example)}
    <div class="lesson" aria-live="polite" tabindex="0">${keyed(example, text)}</div>
    ${index < 0 ? nothing : turns(workspace, index)}
  </section>`;
}

function chapterBar(workspace: Workspace, current: Example): TemplateResult {
  const index = chapters.findIndex(({ examples }) => examples.includes(current));
  const { title, examples = [] } = chapters[index] ?? {};
  const marker = (stop: Example) => {
    const { icon, label } = stopState(workspace.progress, stop);
    return html`<button class="quiet" title=${label} aria-label=${label} aria-current=${stop === current ? "step" : nothing}
      @click=${() => workspace.open(stop.key)}>${icon}</button>`;
  };
  return html`<div class="bar chapter"><span class="caps">Chapter ${index + 1} · ${title}</span><span class="spacer"></span>
    <div class="markers" role="group" aria-label="Stops of this chapter">${examples.map(marker)}</div></div>`;
}

function turns(workspace: Workspace, index: number): TemplateResult {
  const turn = (title: string, stop: Example | undefined) =>
    html`<button class="small" ?disabled=${!stop} @click=${() => stop && workspace.open(stop.key)}>${title}</button>`;
  return html`<div class="bar turns">${turn("Previous", stops[index - 1])}${turn("Next", stops[index + 1])}
    ${contents(workspace)}<span class="spacer"></span>${meter(workspace.progress)}</div>`;
}

function ending(workspace: Workspace): TemplateResult {
  const open = exercises.filter(({ id }) => !workspace.progress.isSolved(id));
  const [first] = open;
  if (!first)
    return html`<p class="ending complete"><b>Course complete.</b> You solved all ${exercises.length} exercises, each with a proof.</p>`;
  return html`<p class="ending">You still have ${counted(open.length, "exercise")} to solve.
    <button class="link" @click=${() => workspace.open(first.key)}>Go to “${first.title}”</button></p>`;
}
