/**
 * The steps as a partial order: left to right as the trace has them, a line for each process or
 * rule, an arrow from cause to effect. Any order that keeps the arrows pointing right is a trace.
 */

import { css, html, nothing, svg, type TemplateResult } from "lit";
import type { Step } from "../package/index.ts";
import { base } from "../styles/base.ts";
import { type Part, pictureStyles, textWidth } from "./drawing.ts";
import { grouped, shortened } from "./notation.ts";
import { Picture } from "./picture.ts";
import { Query } from "./query.ts";
import { clamp } from "./rows.ts";
import "./step.ts";
import type { StepView } from "./step.ts";
import { define, View } from "./view.ts";

const COLUMN = 56;
const LANE = 36;
const HEIGHT = 24;
const LEFT = 26;

export class CausalityView extends View {
  static override styles = [
    base,
    pictureStyles,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; }
      .lane { stroke: var(--rule); stroke-dasharray: 1 4; }
      .cause { stroke: var(--line); stroke-width: 1.2; }
      svg .barb { fill: var(--line); }
      .strong .cause { stroke: var(--ink); stroke-width: 1.9; }
      svg .strong .barb { fill: var(--ink); }
      .distant .cause { stroke-dasharray: 3 3; }
      svg .number { fill: var(--muted); font-size: 12px; text-anchor: middle; }
      .part text { font: 14px var(--serif); text-anchor: middle; }
      .body { fill: var(--paper); stroke: var(--line); }
      .before .body, .after .body { fill: var(--sent-wash); stroke: var(--sent); stroke-width: 2; }
      .yours .body { fill: var(--received-wash); stroke: var(--received); }
      .ahead .body { stroke-dasharray: 3 2; }
      .ahead text { fill: var(--muted); }
      .inspector { padding-block: 0.25em; }
    `,
  ];

  readonly #picture = new Picture(this);
  /** The steps after this one are drawn. */
  #from = 0;
  /** Or else this step is drawn, with the latest of those that led to it. */
  #pastOf: { step: number; history: number } | null = null;
  #seen = { now: -1, selected: 0 };

  readonly #window = new Query(this, () => {
    const { session } = this;
    const { run, history, progress } = session;
    if (run === null || !progress) return null;
    const pastOf = this.#pastOf?.step;
    if (pastOf) return { key: [run, history, pastOf], ask: () => this.#past(run, pastOf) };
    const [from, to] = [this.#from, Math.min(progress.length, this.#from + this.#columns)];
    return { key: [run, history, from, to], ask: () => session.ask("trace", run, from, to) };
  });

  get #columns(): number {
    return clamp(Math.floor((this.#picture.room.width - LEFT) / COLUMN), 5, 40);
  }

  protected override willUpdate(): void {
    const { progress, selection, history } = this.session;
    if (this.#pastOf?.history !== history) this.#pastOf = null;
    const seen = { now: progress?.steps ?? 0, selected: selection?.step ?? 0 };
    // One step of slack on each side lets the arrow keys walk on through the whole trace.
    const show = (step: number) => clamp(this.#from, step + 1 - this.#columns, step - 2);
    if (seen.selected && seen.selected !== this.#seen.selected) this.#from = show(seen.selected);
    else if (seen.now !== this.#seen.now) this.#from = show(seen.now);
    this.#from = clamp(this.#from, 0, (progress?.length ?? 0) - this.#columns);
    this.#seen = seen;
  }

  protected override render(): TemplateResult {
    const { session } = this;
    const steps = this.#window.value;
    if (!steps) return this.placeholder(this.#window.error);
    const [first] = steps;
    if (!first) return html`<p class="empty">No steps yet.</p>`;
    const chosen = session.selection?.step ?? null;
    const found = steps.findIndex(({ step }) => step === chosen);
    const drawing = draw(steps, chosen, session.progress?.steps ?? 0);
    return html`<section aria-label="Causality" @keydown=${this.#key}>
      ${this.#picture.render({
        ...drawing,
        label: "Steps and their causes",
        listable: true,

        selected: found < 0 ? null : found,
        focus: drawing.parts.at(found),
        select: (index) => {
          const { step = null, range = null } = steps[index] ?? {};
          session.update({ selection: { step, range } });
        },
      })}
      ${this.#bar(first.step, steps.length, chosen)}
      ${chosen ? html`<overhear-step .session=${session}></overhear-step>` : nothing}
    </section>`;
  }

  async #past(run: number, of: number): Promise<Step[]> {
    const steps: Step[] = [];
    const wanted = new Set([of]);
    while (wanted.size > 0 && steps.length < this.#columns) {
      const latest = Math.max(...wanted);
      wanted.delete(latest);
      for (const step of await this.session.ask("trace", run, latest - 1, latest)) {
        steps.unshift(step);
        for (const cause of step.causes) wanted.add(cause);
      }
    }
    return steps;
  }

  #bar(first: number, count: number, chosen: number | null): TemplateResult {
    const showPast = (step: number | null) => () => {
      this.#pastOf = step === null ? null : { step, history: this.session.history };
      this.requestUpdate();
    };
    const pastButton = chosen
      ? html`<button class="small" @click=${showPast(chosen)}>Show only what led to it</button>`
      : nothing;
    if (this.#pastOf) {
      return html`<div class="inspector bar">
        <span class="muted">The latest of what led to step ${grouped(this.#pastOf.step)}.</span><span class="spacer"></span>
        ${chosen === this.#pastOf.step ? nothing : pastButton}
        <button class="small" @click=${showPast(null)}>Show the neighbours</button>
      </div>`;
    }
    const length = this.session.progress?.length ?? 0;
    const last = first + count - 1;
    const turn = (by: number) => () => {
      this.#from += by;
      this.requestUpdate();
    };
    const buttons = html`<button class="small" ?disabled=${first === 1} @click=${turn(-count)}>Earlier</button>
      <button class="small" ?disabled=${last >= length} @click=${turn(count)}>Later</button>`;
    return html`<div class="inspector bar">
      <span class="muted">Steps ${grouped(first)} to ${grouped(last)} of ${grouped(length)}. ${chosen ? "" : "Pick one to see its causes, and to move it."}</span>
      <span class="spacer"></span>${pastButton}
      ${count < length ? buttons : nothing}
    </div>`;
  }

  #key(event: KeyboardEvent): void {
    const step = this.session.selection?.step;
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!event.shiftKey || !by || !step || !(event.target instanceof SVGElement)) return;
    event.preventDefault();
    void this.renderRoot.querySelector<StepView>("overhear-step")?.move(step + by);
  }
}

function draw(steps: Step[], chosen: number | null, now: number) {
  const lanes = assignLanes(steps);
  const { before, after } = cone(steps, chosen);
  const parts = steps.map((step, index): Part => {
    const text = shortened(step.rule, 7);
    const width = clamp(textWidth(text, 11) + 14, 30, COLUMN - 10);
    const relation = before.has(step.step) ? "before" : after.has(step.step) ? "after" : "";
    const causes = step.causes.length
      ? `caused by ${step.causes.join(" and ")}`
      : "caused by no step";
    return {
      x: LEFT + (index + 0.5) * COLUMN,
      y: 38 + (lanes[index] ?? 0) * LANE,
      width,
      height: HEIGHT,
      label: `step ${step.step}, ${step.rule}, ${causes}`,
      look: `${relation} ${step.step > now ? "ahead" : ""} ${step.by === "scheduler" ? "" : "yours"}`,
      shape: svg`<rect class="body" x=${-width / 2} y=${-HEIGHT / 2} width=${width} height=${HEIGHT} rx=${step.by === "scheduler" ? 12 : 2}/><text>${text}</text>`,
    };
  });
  const indexOf = new Map(steps.map(({ step }, index) => [step, index]));
  const arrows = steps.flatMap(({ step, causes }, index) =>
    causes.map((cause) => {
      const inCone = (set: Set<number>) => set.has(cause) && set.has(step);
      const [from, to] = [parts[indexOf.get(cause) ?? -1], parts[index]];
      const skips = parts
        .slice((indexOf.get(cause) ?? index) + 1, index)
        .some(({ y }) => y === to?.y);
      return to && arrow(from, to, inCone(before) || inCone(after), skips);
    }),
  );
  const width = LEFT + steps.length * COLUMN;
  const rules = [...new Set(parts.map(({ y }) => y))].map((y) => `M0 ${y}H${width}`).join("");
  // Long numbers would run into each other.
  const every = (steps.at(-1)?.step ?? 0) > 999_999 ? 2 : 1;
  const numbers = parts.map(({ x }, index) =>
    index % every
      ? nothing
      : svg`<text class="number" x=${x} y="7">${grouped(steps[index]?.step ?? 0)}</text>`,
  );
  const height = Math.max(...parts.map(({ y }) => y)) + HEIGHT;
  return {
    parts,
    width,
    height,
    backdrop: [svg`<path class="lane" d=${rules}/>`, numbers, arrows],
  };
}

/** A line for each actor, handed on to another once the first has taken its last step in view. */
function assignLanes(steps: Step[]): number[] {
  const lastStep = new Map(steps.map(({ actor }, index) => [actor, index]));
  const laneOf = new Map<number, number>();
  const busyUntil: number[] = [];
  const crowded = lastStep.size > 6;
  return steps.map(({ actor }, index) => {
    const free = crowded ? busyUntil.findIndex((until) => until < index - 1) : -1;
    const lane = laneOf.get(actor) ?? (free < 0 ? busyUntil.length : free);
    laneOf.set(actor, lane);
    busyUntil[lane] = lastStep.get(actor) ?? index;
    return lane;
  });
}

/** The steps in view that the arrows join to the chosen one, which is in both sets. */
function cone(steps: Step[], chosen: number | null) {
  const start = chosen === null ? [] : [chosen];
  const [before, after] = [new Set(start), new Set(start)];
  for (const { step, causes } of steps.toReversed()) {
    if (before.has(step)) for (const cause of causes) before.add(cause);
  }
  for (const { step, causes } of steps)
    if (causes.some((cause) => after.has(cause))) after.add(step);
  return { before, after };
}

/** A cause that lies before the steps in view is a dashed stub. */
function arrow(from: Part | undefined, to: Part, strong: boolean, skips: boolean) {
  const end = to.x - to.width / 2 - 1;
  const start = from ? from.x + from.width / 2 : end - 24;
  const y = from?.y ?? to.y;
  const pull = Math.min(40, Math.abs(y - to.y) / 2 + 6);
  const lift = from && skips && y === to.y ? LANE * 0.7 : 0;
  const curve = `M${start} ${y}C${start + pull} ${y - lift} ${end - 5 - pull} ${to.y - lift} ${end - 5} ${to.y}`;
  return svg`<g class="${strong ? "strong" : ""} ${from ? "" : "distant"}">
    <path class="cause" d=${curve}/><path class="barb" d="M${end} ${to.y}l-6.5 -3.5v7z"/></g>`;
}

define("overhear-causality", CausalityView);
