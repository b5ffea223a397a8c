/** Processes as the tree that cuts make, clients to the left, with the messages queued between them. */

import { type HierarchyPointNode, stratify, tree } from "d3-hierarchy";
import { css, html, nothing, svg, type TemplateResult } from "lit";
import type { Network, NetworkNode } from "../package/index.ts";
import { base } from "../styles/base.ts";
import { type Part, pictureStyles, textWidth } from "./drawing.ts";
import { counted, drawnName, formula, grouped, shortened, symbols } from "./notation.ts";
import { Picture } from "./picture.ts";
import { remember, runQuery } from "./query.ts";
import { define, View } from "./view.ts";

const LIMIT = 40;
const ROW = 60;
const NODE_HEIGHT = 32;
const BEND = 26;
const SHOWN_MESSAGES = 3;

export class NetworkView extends View {
  static override styles = [
    base,
    pictureStyles,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; }
      .wire { stroke: var(--line); stroke-width: 1.4; }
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
  readonly #drawing = remember(draw);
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
      return { network, starvedActors };
    },
    () => [this.#root],
  );

  protected override willUpdate(): void {
    if (this.#root?.history !== this.session.history) this.#root = null;
  }

  protected override render(): TemplateResult {
    const { value, error } = this.#network;
    if (!value) return this.placeholder(error);
    const { network, starvedActors } = value;
    if (network.nodes.length === 0) return html`<p class="empty">There are no processes.</p>`;
    const picked = this.#selected;
    const found = network.nodes.findIndex(({ actor }, index) =>
      actor === null ? picked?.actor === null && index === picked.index : actor === picked?.actor,
    );
    const node = network.nodes[found];
    const drawing = this.#drawing(network, starvedActors);
    return html`<section aria-label="Network">
      ${this.#picture.render({
        ...drawing,
        label: "Processes",
        listable: true,
        centred: true,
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

type Laid = HierarchyPointNode<NetworkNode>;

function draw({ nodes }: Network, starvedActors: number[]) {
  const root = tree<NetworkNode>()
    .nodeSize([ROW, 1])
    .separation(() => 1)(
    stratify<NetworkNode>()
      .id((_, index) => String(index))
      .parentId(({ parent }) => (parent === null ? null : String(parent)))(nodes),
  );
  const laid = root.descendants().sort((a, b) => Number(a.id) - Number(b.id));
  const top = Math.min(...laid.map(({ x }) => x)) - 24;
  // Each depth is a column, as wide as its widest channel and its widest process.
  const columns: { wire: number; body: number; right: number }[] = [];
  for (let depth = 0, right = 0; depth <= root.height; depth++) {
    const here = laid.filter((each) => each.depth === depth).map(({ data }) => data);
    const wire = depth === 0 ? 0 : right + BEND;
    const body = depth === 0 ? 0 : wire + Math.max(...here.map(wireWidth));
    right = body + Math.max(...here.map(bodyWidth));
    columns.push({ wire, body, right });
  }
  const place = ({ depth, x, data }: Laid) => {
    const { wire = 0, body = 0 } = columns[depth] ?? {};
    return { wire, body, y: x - top, width: bodyWidth(data) };
  };
  const backdrop = root.links().map(({ source, target }) => {
    const [from, to] = [place(source), place(target)];
    const [bend, middle] = [to.wire - BEND, (to.wire + to.body) / 2];
    const { channel, type } = target.data;
    return svg`<path class="wire" d="M${from.body + from.width} ${from.y}H${bend}C${to.wire} ${from.y} ${bend} ${to.y} ${to.wire} ${to.y}H${to.body}"/>
      <text class="channel" x=${middle} y=${to.y - (target.data.queued ? 21 : 12)}>${drawnName(channel)}<tspan class="of"> : ${typeLabel(type)}</tspan></text>
      ${queue(target.data, middle, to.y)}`;
  });
  const parts = laid.map((each): Part => {
    const { body, y, width } = place(each);
    const { state, omitted, actor } = each.data;
    const starved = actor !== null && starvedActors.includes(actor);
    const shape = svg`<rect class="body" x=${-width / 2} y=${-NODE_HEIGHT / 2} width=${width} height=${NODE_HEIGHT} rx="6"/>
      <text>${title(each.data)}</text>
      ${starved ? svg`<text class="starved" y=${NODE_HEIGHT / 2 + 9}>starved</text>` : nothing}
      ${omitted ? svg`<text class="more" x=${each.children ? -width / 2 : width / 2 + 6} y=${each.children ? -NODE_HEIGHT / 2 - 9 : 0}>+${grouped(omitted)}</text>` : nothing}`;
    return {
      x: body + width / 2,
      y,
      width,
      height: NODE_HEIGHT,
      look: state,
      label: spoken(each) + (starved ? "; starved" : ""),
      shape,
    };
  });
  const height = Math.max(...parts.map(({ y }) => y)) + 24;
  return { backdrop, parts, width: (columns.at(-1)?.right ?? 0) + 36, height };
}

function title({ state, name }: NetworkNode): string {
  return state === "outside" || state === "ended" ? state : shortened(name, 16);
}

function typeLabel(type: string): string {
  return shortened(symbols(type), 16);
}

function queueLabel({ messages, queued, upward }: NetworkNode): string {
  const shown = messages.slice(0, SHOWN_MESSAGES).map((message) => shortened(message, 10));
  if (queued > shown.length) shown.push(`+${grouped(queued - shown.length)}`);
  return upward ? `◂ ${shown.join(" ")}` : `${shown.reverse().join(" ")} ▸`;
}

function queue(node: NetworkNode, x: number, y: number) {
  if (node.queued === 0) return nothing;
  const text = queueLabel(node);
  const width = textWidth(text, 12) + 14;
  return svg`<g class="queue ${node.upward ? "upward" : ""}" transform="translate(${x} ${y})">
    <rect x=${-width / 2} y="-10" width=${width} height="20" rx=${node.upward ? 10 : 2}/><text>${text}</text></g>`;
}

function wireWidth(node: NetworkNode): number {
  const label = textWidth(`${node.channel} : ${typeLabel(node.type)}`, 11);
  return Math.max(label, node.queued ? textWidth(queueLabel(node), 12) + 14 : 0) + 16;
}

function bodyWidth(node: NetworkNode): number {
  return textWidth(title(node), 14) + 20;
}

function spoken({ data, parent }: Laid): string {
  if (data.state === "outside") return "the outside world";
  const who = data.state === "ended" ? "a process that has ended" : `${data.name}, ${data.state}`;
  const client = parent ? ` to ${title(parent.data)}` : "";
  const queued = data.queued
    ? `; ${counted(data.queued, "message")} queued: ${data.messages.join(", ")}`
    : "";
  const omitted = data.omitted ? `; ${counted(data.omitted, "provider")} not drawn` : "";
  return `${who}, provides ${data.channel} : ${data.type}${client}${queued}${omitted}`;
}

define("overhear-network", NetworkView);
