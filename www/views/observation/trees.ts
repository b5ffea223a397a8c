/** Given observations, drawn as trees and written out, with their nodes linked to the session. */

import { css, html, nothing, type PropertyValues, type TemplateResult } from "lit";
import type { Node, Observation, Scene } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { type NamedPart, type Point, pictureStyles, type Room } from "../parts/drawing.ts";
import { switchField } from "../parts/fields.ts";
import { shortened } from "../parts/notation.ts";
import { Picture, UNMEASURED } from "../parts/picture.ts";
import { Query, remember } from "../parts/query.ts";
import { define, View } from "../parts/view.ts";
import { describe } from "./words.ts";

const LONGEST_TEXT = 4000;
/** A tree that grows in more places than this is watched from its root. */
const MOST_TIPS = 8;
const MESSAGES_A_FRAME = 48;

/** A node of one of several observations. */
export interface Place {
  channel: number;
  index: number;
}

/** The detail of a `pick` event. A node is activated by a click or by Enter. */
export interface Pick {
  channel: number;
  node: Node;
  activated: boolean;
}

interface TreePart extends NamedPart {
  node: Node;
}

interface Drawn {
  observations: Observation[];
  room: Room;
  scene: Scene;
  parts: TreePart[];
  difference: TreePart | undefined;
}

export class TreesView extends View {
  static override properties = {
    observations: { attribute: false },
    difference: { attribute: false },
    hideUnfold: { type: Boolean },
    asText: { type: Boolean },
    detached: { type: Boolean },
  };
  static override styles = [
    base,
    pictureStyles,
    css`
      :host { flex: 1 1 auto; }
      .caption { display: flex; flex: none; flex-wrap: wrap; align-items: baseline; justify-content: end; gap: 0 1em; padding: 0 1em 0.35em; }
      .caption label { color: var(--muted); }
      .written { flex: 1 1 17em; min-width: 0; max-height: 4.3em; overflow: hidden; }
      .written p { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
      .scroll { padding: 0.5em 1em; font-size: 1.25em; overflow-wrap: anywhere; flex-basis: 8em; }
      .scroll + .scroll { flex-basis: 4em; border-top: 1px solid var(--rule); }
      .scroll p + p { margin-top: 0.5em; }
      @media print { .written p { white-space: normal; overflow-wrap: anywhere; } }
    `,
  ];

  declare observations: Observation[];
  declare difference: Place | null | undefined;
  declare hideUnfold: boolean;
  declare asText: boolean;
  /** The trees are not those of the session's run, so their steps and source are not its own. */
  declare detached: boolean;

  readonly #picture = new Picture(this);
  readonly #drawn = new Query(this, () => {
    const { observations, session } = this;
    const { room } = this.#picture;
    if (room === UNMEASURED) return null;
    const [place, hideUnfold, { paper }] = [this.difference ?? {}, !!this.hideUnfold, session];
    const { channel, index = -1 }: Partial<Place> = place;
    const difference: [number, number] | null =
      channel === undefined || index < 0 ? null : [channel, index];
    const ask = async (): Promise<Drawn> => {
      const options = { ...room, hideUnfold, paper, difference };
      const scene = await session.ask("drawTrees", observations, options);
      return { observations, room, scene, ...named(observations, scene, place) };
    };
    return { key: [observations, room, hideUnfold, paper, channel, index], ask };
  });
  readonly #linked = remember((parts: TreePart[] = [], cursor: number | null) =>
    parts.map((part) => {
      const linked = cursor !== null && this.underCursor(part.node.range);
      return linked ? { ...part, look: `${part.look} linked` } : part;
    }),
  );
  #picked: (Place & { node: Node; selection: unknown }) | null = null;
  #run: number | null = null;

  get scene(): Scene | undefined {
    return this.#drawn.value?.scene;
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (this.#run !== this.session.run || changed.has("hideUnfold")) this.#picture.follow();
    this.#run = this.session.run;
  }

  protected override render(): TemplateResult {
    if (this.asText) {
      return html`<div class="scroll" tabindex="0" role="group" aria-label="Trees as text">${this.#lines("text")}</div>
        <div class="scroll" tabindex="0" role="group" aria-label="Values">${this.#lines("pretty")}</div>`;
    }
    const drawn = this.#drawn.value;
    const parts = this.#linked(drawn?.parts, this.detached ? null : this.session.cursor);
    const selected = this.#selected(parts);
    const focus = parts[selected ?? -1] ?? drawn?.difference ?? (drawn && this.#tip(drawn));
    return html`${this.#picture.render({
      scene: drawn?.scene,
      room: drawn?.room,
      label: "Messages",
      // A run that is under way wants the processor too, and nobody waits for its picture.
      partsPerFrame: this.session.moving ? MESSAGES_A_FRAME : Infinity,
      parts,
      selected,
      focus: focus ?? parts[0],
      centred: !focus,
      select: (index) => this.#pick(parts[index], false),
      activate: (index) => this.#pick(parts[index], true),
    })}${this.observations.length ? this.#caption() : nothing}`;
  }

  #caption(): TemplateResult {
    const { session } = this;
    return html`<div class="caption">
      <div class="written">
        <div ?hidden=${session.paper}>${this.#lines("pretty", LONGEST_TEXT)}</div>
        <div ?hidden=${!session.paper}>${this.#lines("text", LONGEST_TEXT)}</div>
      </div>
      ${switchField("Paper's notation", session.paper, (paper) => session.update({ paper }))}
    </div>`;
  }

  #lines(notation: "text" | "pretty", most = Infinity): TemplateResult[] {
    return this.observations.map(
      (each) => html`<p><i>${each.channel}</i>: ${shortened(each[notation], most)}</p>`,
    );
  }

  #selected(parts: TreePart[]): number | null {
    const { selection } = this.session;
    const picked = this.#picked;
    const own = picked && (this.detached || picked.selection === selection);
    const isIt = ({ node, channel }: TreePart) =>
      own
        ? channel === picked.channel && node.id === picked.node.id
        : !this.detached && node.step !== undefined && node.step === selection?.step;
    // A forwarded channel is drawn twice, and an exact tree's nodes have no numbers at all.
    const same = parts.findIndex((part) => isIt(part) && part.item === picked?.index);
    const index = same < 0 ? parts.findIndex(isIt) : same;
    return index < 0 ? null : index;
  }

  /** The newest message, and with it what hangs just below. */
  #tip({ parts, observations, room, scene }: Drawn): Point | undefined {
    const height = room.height / scene.scale;
    const tips = parts.filter(({ node }) => node.kind === "pending" || node.kind === "deeper");
    if (!parts.length || tips.length > MOST_TIPS || observations.every(({ exact }) => exact))
      return undefined;
    const stepOf = ({ node }: TreePart) => node.step ?? 0;
    const { x, y, channel } = parts.reduce((a, b) => (stepOf(b) > stepOf(a) ? b : a));
    const bottom = Math.max(...parts.map((part) => (part.channel === channel ? part.y : 0)));
    return { x, y: bottom - y < height * 0.8 ? bottom : y };
  }

  #pick(part: TreePart | undefined, activated: boolean): void {
    if (!part) return;
    const { channel, item: index, node } = part;
    const selection = { step: node.step ?? null, range: node.range ?? null };
    this.#picked = { channel, index, node, selection };
    if (this.detached) this.requestUpdate();
    else this.session.update({ selection });
    this.dispatchEvent(new CustomEvent<Pick>("pick", { detail: { channel, node, activated } }));
  }
}

function named(observations: Observation[], scene: Scene, { channel, index }: Partial<Place>) {
  let difference: TreePart | undefined;
  const parts = scene.parts.map((part): TreePart => {
    const { channel: name, nodes } = observations[part.channel] as Observation;
    const whole = nodes[part.item] as Node;
    const node: Node = part.cut ? { ...whole, kind: "deeper", children: [] } : whole;
    const label = `${name}: ${describe(node)}`;
    if (part.channel !== channel || part.item !== index)
      return { ...part, node, label, look: node.kind };
    difference = { ...part, node, label: `${label}; the first difference`, look: node.kind };
    return difference;
  });
  return { parts, difference };
}

define("overhear-trees", TreesView);
