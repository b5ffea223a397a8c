/** Processes as the tree that cuts make, clients to the left, with the messages queued between them. */

import { css, html, nothing, svg, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import type { NetworkNode, Traveller } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { pictureStyles } from "../parts/drawing.ts";
import { drawMarks } from "../parts/marks.ts";
import { formula, shortened } from "../parts/notation.ts";
import { offerScene } from "../parts/on-screen.ts";
import { Picture } from "../parts/picture.ts";
import { runQuery } from "../parts/query.ts";
import { define, View } from "../parts/view.ts";
import { describe, legend } from "./words.ts";

const PROCESSES_A_FRAME = 14;

export class NetworkView extends View {
  static override styles = [
    base,
    pictureStyles,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; }
      .travels { opacity: 0; animation: travel 0.5s ease-in-out; }
      @keyframes travel {
        from { opacity: 1; transform: translateX(var(--start)); }
        80% { opacity: 1; }
        to { opacity: 0; transform: translateX(var(--stop)); }
      }
      .inspector { min-height: 2.5em; max-height: 6em; overflow: auto; padding-block: 0.25em; }
    `,
  ];

  readonly #picture = new Picture(this);
  #root: { actor: number; history: number } | null = null;
  /** The actor, or for a node without one, its index. */
  #selected: { actor: number | null; index: number } | null = null;

  readonly #network = runQuery(
    this,
    async (run) => {
      const [{ room }, { now }] = [this.#picture, this.session];
      const motion = !matchMedia("(prefers-reduced-motion: reduce)").matches;
      const options = { view: "network", ...room, actor: this.#root?.actor, motion } as const;
      const { scene, network, starvedActors } = await this.session.ask("picture", run, options);
      const nodes = network?.nodes ?? [];
      const parts = scene.parts.map((part) => {
        const node = nodes[part.item] as NetworkNode;
        const starved = starvedActors.includes(node.actor ?? -1) ? "; starved" : "";
        return { ...part, label: describe(node, nodes[node.parent ?? -1]) + starved };
      });
      return { scene, room, parts, network, starvedActors, now };
    },
    () => [this.#root, this.#picture.room],
  );

  constructor() {
    super();
    offerScene(this, () => ["network", this.#network.value?.scene]);
  }

  protected override willUpdate(): void {
    if (this.#root?.history !== this.session.history) this.#root = null;
  }

  protected override render(): TemplateResult {
    const { value, error } = this.#network;
    if (!value) return this.placeholder(error);
    const { scene, room, parts, network, starvedActors, now } = value;
    if (!network?.nodes.length) return html`<p class="empty">There are no processes.</p>`;
    const picked = this.#selected;
    const found = network.nodes.findIndex(({ actor }, index) =>
      actor === null ? picked?.actor === null && index === picked.index : actor === picked?.actor,
    );
    const node = network.nodes[found];
    return html`<section aria-label="Network">
      ${this.#picture.render({
        scene,
        room,
        parts,
        overlay: keyed(now, scene.travelling.map(traveller)),
        label: "Processes",
        listable: true,
        centred: true,
        partsPerFrame: PROCESSES_A_FRAME,
        selected: node ? found : null,
        focus: parts[Math.max(found, 0)],
        select: (index) => {
          const { actor = null, range = null } = network.nodes[index] ?? {};
          this.#selected = { actor, index };
          this.session.update({ selection: { step: null, range } });
        },
      })}
      <div class="inspector bar">
        ${node?.actor != null ? this.#account(node, node.actor, starvedActors.includes(node.actor)) : html`<span class="muted">${legend(network)}</span>`}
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

function traveller({ marks, start, stop }: Traveller): TemplateResult {
  return svg`<g class="travels" .style=${`--start:${start}px;--stop:${stop}px`}>${drawMarks(marks)}</g>`;
}

define("overhear-network", NetworkView);
