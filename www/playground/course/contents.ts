/** The whole course at a glance: every stop, what has been done, and a way to start again. */

import { html, nothing, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { chapters, type Example, exercises } from "../catalog.ts";
import type { Workspace } from "../workspace.ts";
import type { CourseProgress } from "./progress.ts";

const ERASE =
  "Erase your answers and your progress in the course? File, then Save all programs, keeps a copy.";

export function stopState(progress: CourseProgress, { id, title, goals }: Example) {
  const isDone = goals ? progress.isSolved(id) : progress.all.has(id);
  const state = goals
    ? `exercise, ${isDone ? "solved" : "not solved"}`
    : isDone
      ? "read"
      : "unread";
  const icon = html`<span class="state" ?data-exercise=${!!goals} ?data-done=${isDone} aria-hidden="true">${goals && isDone ? "✓" : ""}</span>`;
  return { icon, label: `${title}: ${state}` };
}

export function meter(progress: CourseProgress): TemplateResult {
  const solved = exercises.filter(({ id }) => progress.isSolved(id)).length;
  return html`<span class="meter small muted"><progress aria-label="Exercises solved" max=${exercises.length} value=${solved}></progress>
    ${solved} of ${exercises.length} solved</span>`;
}

export function contents(workspace: Workspace): TemplateResult {
  const { progress, example } = workspace;
  const show = ({ target }: Event) =>
    (target as Element).parentElement?.querySelector("dialog")?.showModal();
  // A click on the backdrop is one on the dialog itself.
  const closeOutside = ({ target }: Event) => target instanceof HTMLDialogElement && target.close();
  return html`<button class="small" aria-haspopup="dialog" @click=${show}>Contents</button>
    <dialog class="contents" aria-label="Contents of the course" @click=${closeOutside}>${guard(
      [progress.all, example],
      () => sheet(workspace),
    )}</dialog>`;
}

/** Any of the form's buttons closes the dialog. */
function sheet(workspace: Workspace): TemplateResult {
  const item = (stop: Example) => {
    const { icon, label } = stopState(workspace.progress, stop);
    const isHere = stop === workspace.example;
    return html`<li><button class="quiet" aria-label=${label} aria-current=${isHere ? "step" : nothing} ?autofocus=${isHere}
      @click=${() => workspace.open(stop.key)}>${icon}${stop.title}</button></li>`;
  };
  return html`<form method="dialog">
    <div class="bar"><h2>The course</h2>${meter(workspace.progress)}<span class="spacer"></span><button class="small">Close</button></div>
    <ol>${chapters.map(({ title, examples }, index) => html`<li><h3>${index + 1} · ${title}</h3><ol>${examples.map(item)}</ol></li>`)}</ol>
    <div class="bar"><p class="small muted">A circle is a stop to read, and a square an exercise. Your work is kept in this browser.</p><span class="spacer"></span>
      <button class="small" @click=${() => confirm(ERASE) && workspace.restartCourse()}>Erase my progress</button></div>
  </form>`;
}
