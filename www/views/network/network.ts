/** Processes as the tree that cuts make, clients to the left, with the messages queued between them. */

import { css, html, nothing, type TemplateResult } from "lit";
import type { Network, NetworkNode } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { pictureStyles } from "../parts/drawing.ts";
import { counted, formula, grouped, shortened } from "../parts/notation.ts";
import { Picture } from "../parts/picture.ts";
import { remember, runQuery } from "../parts/query.ts";
import { define, View } from "../parts/view.ts";
import { drawNetwork } from "./drawing.ts";
import { drawTravel, travelStyles, wantsMotion } from "./travel.ts";

const LIMIT = 40;
/** Among more processes than this, the last step is seldom one that is drawn, and is slow to find. */
const MOST_ANIMATED = 1000;
const PROCESSES_A_FRAME = 14;

export class NetworkView extends View {
  static override styles = [
    base,
    pictureStyles,
    travelStyles,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; }
      .wire { stroke: var(--line); stroke-width: 1.4; }
      .join circle { fill: var(--wash); stroke: var(--line); }
      .join text { font-size: 13px; font-weight: 600; text-anchor: middle; }
      .channel { font-size: 14px; text-anchor: middle; }
      .channel .of { fill: var(--muted); }
      .part text { font: 14px var(--mono); text-anchor: middle; }
      .part .more { fill: var(--muted); font: italic 14px var(--serif); text-anchor: start; }
      .part .starved { fill: var(--received); font: italic 13px var(--serif); }
      .body { fill: var(--paper); stroke: var(--line); stroke-width: 1; }
      .ready .body { stroke: var(--ink); stroke-width: 2.2; }
      .ready text { font-weight: 600; }
      .ended .body { stroke-dasharray: 3 3; }
      .outside .body { fill: var(--wash); stroke: none; }
      .part:is(.outside, .ended) text { fill: var(--muted); font: italic 15px var(--serif); }
      .queue { color: var(--received); }
      .queue.upward { color: var(--sent); }
      .queue rect { fill: var(--received-wash); stroke: currentColor; }
      .queue.upward rect { fill: var(--sent-wash); }
      .queue text { font: 12px var(--mono); text-anchor: middle; }
      .inspector { min-height: 2.5em; max-height: 6em; overflow: auto; padding-block: 0.25em; }
    `,
  ];

  readonly #picture = new Picture(this);
  readonly #drawing = remember(drawNetwork);
  #root: { actor: number; history: number } | null = null;
  /** The actor, or for a node without one, its index. */
  #selected: { actor: number | null; index: number } | null = null;

  readonly #network = runQuery(
    this,
    async (run) => {
      const options = { limit: LIMIT, root: this.#root?.actor };
      const [network, { starvedActors }] = await Promise.all([
        this.session.ask("network", run, options),
        this.session.ask("fairness", run, { limit: 0 }),
      ]);
      const travels = wantsMotion() && network.processes <= MOST_ANIMATED;
      const last = travels ? await this.session.ask("conversation", run, { limit: 1 }) : null;
      return { network, starvedActors, last };
    },
    () => [this.#root],
  );

  protected override willUpdate(): void {
    if (this.#root?.history !== this.session.history) this.#root = null;
  }

  protected override render(): TemplateResult {
    const { value, error } = this.#network;
    if (!value) return this.placeholder(error);
    const { network, starvedActors, last } = value;
    if (network.nodes.length === 0) return html`<p class="empty">There are no processes.</p>`;
    const picked = this.#selected;
    const found = network.nodes.findIndex(({ actor }, index) =>
      actor === null ? picked?.actor === null && index === picked.index : actor === picked?.actor,
    );
    const node = network.nodes[found];
    const { room } = this.#picture;
    const drawing = this.#drawing(network, starvedActors, room.width, room.height);
    return html`<section aria-label="Network">
      ${this.#picture.render({
        ...drawing,
        overlay: last && drawTravel(last, network.nodes, drawing.spots),
        label: "Processes",
        listable: true,
        centred: true,
        instalment: PROCESSES_A_FRAME,
        selected: node ? found : null,
        focus: drawing.parts[Math.max(found, 0)],
        select: (index) => {
          const { actor = null, range = null } = network.nodes[index] ?? {};
          this.#selected = { actor, index };
          this.session.update({ selection: { step: null, range } });
        },
      })}
      <div class="inspector bar">
        ${node?.actor != null ? this.#account(node, node.actor, starvedActors.includes(node.actor)) : legend(network)}
        ${this.#root ? html`<button class="small" @click=${() => this.#showFrom(null)}>Show from the outside</button>` : nothing}
      </div>
    </section>`;
  }

  #account(node: NetworkNode, actor: number, starved: boolean): TemplateResult {
    const toggle = () => this.session.choose({ kind: starved ? "release" : "starve", actor });
    return html`<span><code>${formula(shortened(node.process, 160))}</code> :: <i>${formula(node.channel)}</i> : ${formula(node.type)}</span>
      <span class="spacer"></span>
      <button class="small" @click=${toggle}>${starved ? "Release" : "Starve"}</button>
      <button class="small" @click=${() => this.#showFrom(actor)}>Show from here</button>`;
  }

  #showFrom(actor: number | null): void {
    this.#root = actor === null ? null : { actor, history: this.session.history };
    this.#picture.follow();
    this.requestUpdate();
  }
}

function legend({ nodes, processes }: Network): TemplateResult {
  if (processes === 0) return html`<span class="muted">Every process has ended.</span>`;
  const drawn = nodes.filter(({ actor }) => actor !== null).length;
  return html`<span class="muted">${counted(processes, "process", "processes")}${drawn < processes ? `, of which ${grouped(drawn)} are drawn` : ""}.
    A bold one can take a step. Clients stand to the left of their providers.</span>`;
}

define("overhear-network", NetworkView);
