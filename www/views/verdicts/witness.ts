/** A context that tells two processes apart: its text, what it hears of each, and both runs live. */

import { css, html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { Session } from "../../engine/session.ts";
import type { Node, Observation, Witness, WitnessRun } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { describe } from "../observation/words.ts";
import { counted } from "../parts/notation.ts";
import { reportStyles } from "../parts/report.ts";
import { standing } from "../run/side-by-side.ts";
import { column, columnStyles } from "../run/two-runs.ts";
import "../observation/trees.ts";
import { define, View } from "../parts/view.ts";

/** A run longer than this is not worth watching step by step. */
const WATCHABLE_STEPS = 3000;

export class WitnessView extends View {
  static override properties = { witness: { attribute: false } };
  static override styles = [
    base,
    reportStyles,
    columnStyles,
    css`
      :host { gap: 0.7em; }
      .columns { flex: none; border: 1px solid var(--rule); border-radius: 0.3em; }
      .column > overhear-trees { flex: 1 1 var(--trees); }
      .column > overhear-observation { flex-basis: calc(var(--trees) + 2.5em); }
      .column > p { padding: 0 1em 0.5em; }
    `,
  ];

  declare witness: Witness;
  #live: Session[] = [];

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#stop();
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("witness")) this.#stop();
  }

  protected override render(): TemplateResult {
    const { source, runs, channel, bodies = [] } = this.witness;
    const room = `--trees:${6 + 6 * Math.min(3, runs[0]?.observations.length ?? 1)}em`;
    const live = this.#live.map((session, index) =>
      column({
        session,
        side: index ? "Right" : "Left",
        heading: html`<code>${runs[index]?.proc}</code>${standing(session)}`,
        locate: (observations) => (runs[index] ? locate(runs[index], channel, observations) : null),
      }),
    );
    return html`<div class="columns" .style=${room}>${runs.map((run) => this.#heard(run))}</div>
      ${bodies.length ? html`<h3>The assumed processes</h3><pre role="group" aria-label="Bodies">${bodies.join("\n")}</pre>` : nothing}
      <h3>The context</h3>
      <pre role="group" aria-label="Witness">${source.trim()}</pre>
      <div class="actions">
        <button class="primary" @click=${this.#play}>Play it on both, side by side</button>
        ${bodies.length ? nothing : html`<button @click=${this.#append}>Add it to the program</button>`}
      </div>
      ${live.length ? html`<div class="columns live" .style=${room}>${live}</div>` : nothing}`;
  }

  #heard(run: WitnessRun): TemplateResult {
    const { proc, steps, observations, difference } = run;
    const { channel } = this.witness;
    const node = differing(run, channel);
    return html`<div class="column" role="group" aria-label=${proc}>
      <div class="bar"><code>${proc}</code><span class="spacer"></span><span class="small muted">${counted(steps, "step")}</span></div>
      <overhear-trees .session=${this.session} detached .observations=${observations} .difference=${{ channel, index: difference }}></overhear-trees>
      ${node ? html`<p class="small"><span class="error">First difference:</span> ${describe({ ...node, inputs: [] })}</p>` : nothing}
    </div>`;
  }

  get #extended(): string {
    const program = this.witness.program ?? this.session.fullSource;
    return `${program.trimEnd()}\n\n${this.witness.source.trim()}\n`;
  }

  async #play(): Promise<void> {
    this.#stop();
    this.#live = this.witness.runs.map((run) => this.#replay(run));
    await this.updateComplete;
    this.renderRoot.querySelector(".live")?.scrollIntoView({ block: "nearest" });
  }

  #replay(run: WitnessRun): Session {
    const { proc, steps, choices } = run;
    const session = new Session(this.session.engine);
    const until = choices.length || steps;
    const step = differing(run, this.witness.channel)?.step;
    session.paper = this.session.paper;
    session.subscribe(() => this.requestUpdate());
    void session.open({ source: this.#extended, proc, choices });
    if (until > WATCHABLE_STEPS) session.update({ speed: Infinity });
    void session.play(until).then(() => {
      // Picking the step keeps its message out of a fold, and shows it in the trace.
      if (step && step <= session.now && !session.selection)
        session.update({ selection: { step, range: null } });
    });
    return session;
  }

  #append(): void {
    const proc = this.witness.runs[0]?.proc ?? null;
    void this.session.reset({ source: this.#extended, proc });
    this.dispatchEvent(new Event("edit", { bubbles: true, composed: true }));
    this.dispatchEvent(new CustomEvent("show", { detail: "trace", bubbles: true, composed: true }));
  }

  #stop(): void {
    for (const session of this.#live.splice(0)) session.dispose();
  }
}

function differing(run: WitnessRun, channel: number): Node | undefined {
  return run.observations[channel]?.nodes[run.difference];
}

/** The node that differs, in a live run that has got as far as it. */
function locate(run: WitnessRun, channel: number, live: Observation[]) {
  const [wanted, nodes] = [differing(run, channel), live[channel]?.nodes];
  if (!wanted || !nodes) return null;
  // Not by id: the witness's run kept less of the other channels, and so numbered them otherwise.
  const indexOf = (node: Node) =>
    nodes.findIndex(({ step, kind }) => step === node.step && kind === node.kind);
  const ifThere = (index: number) =>
    nodes[index]?.kind === wanted.kind ? { channel, index } : null;
  if (wanted.step) return ifThere(indexOf(wanted));
  // No step sent a silence, so it is found by the message above it.
  const shown = run.observations[channel]?.nodes;
  const parent = shown?.find(({ children }) => children.includes(run.difference));
  if (!parent) return ifThere(0);
  return ifThere(nodes[indexOf(parent)]?.children[parent.children.indexOf(run.difference)] ?? -1);
}

define("overhear-witness", WitnessView);
