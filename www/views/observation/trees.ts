/** Given observations, drawn as trees and written out, with their nodes linked to the session. */

import { css, html, nothing, type PropertyValues, type TemplateResult } from "lit";
import type { Node, Observation } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { type Point, pictureStyles } from "../parts/drawing.ts";
import { switchField } from "../parts/fields.ts";
import { shortened } from "../parts/notation.ts";
import { Picture } from "../parts/picture.ts";
import { remember } from "../parts/query.ts";
import { define, View } from "../parts/view.ts";
import { drawForest, markedAsDifferent, type TreePart, treeStyles } from "./drawing.ts";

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
    treeStyles,
    css`
      :host { flex: 1 1 auto; }
      .caption { display: flex; flex: none; flex-wrap: wrap; align-items: baseline; justify-content: end; gap: 0 1em; padding: 0 1em 0.35em; }
      .caption label { color: var(--muted); }
      .written { flex: 1 1 17em; min-width: 0; max-height: 4.3em; overflow: hidden; }
      .written p { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
      .scroll { padding: 0.5em 1em; font-size: 1.25em; overflow-wrap: anywhere; flex-basis: 8em; }
      .scroll + .scroll { flex-basis: 4em; border-top: 1px solid var(--rule); }
      .scroll p + p { margin-top: 0.5em; }
    `,
  ];

  declare observations: Observation[];
  declare difference: Place | null | undefined;
  declare hideUnfold: boolean;
  declare asText: boolean;
  /** The trees are not those of the session's run, so their steps and source are not its own. */
  declare detached: boolean;

  readonly #picture = new Picture(this);
  readonly #forest = remember(drawForest);
  readonly #marked = remember(
    (parts: TreePart[], difference: TreePart | undefined, cursor: number | null) =>
      parts.map((part) => {
        if (part === difference) return markedAsDifferent(part);
        const linked = cursor !== null && this.underCursor(part.node.range);
        return linked ? { ...part, look: `${part.look} linked` } : part;
      }),
  );
  #picked: (Place & { node: Node; selection: unknown }) | null = null;
  #run: number | null = null;

  protected override willUpdate(changed: PropertyValues): void {
    if (this.#run !== this.session.run || changed.has("hideUnfold")) this.#picture.follow();
    this.#run = this.session.run;
  }

  protected override render(): TemplateResult {
    if (this.asText) {
      return html`<div class="scroll" tabindex="0" role="group" aria-label="Trees as text">${this.#lines("text")}</div>
        <div class="scroll" tabindex="0" role="group" aria-label="Values">${this.#lines("pretty")}</div>`;
    }
    const { room } = this.#picture;
    const forest = this.#forest(this.observations, room.width, room.height, !!this.hideUnfold);
    const { channel = -1, index = -1 } = this.difference ?? {};
    const isDifference = (place: Place) => place.channel === channel && place.index === index;
    const parts = this.#marked(
      forest.parts,
      forest.parts.find(isDifference),
      this.detached ? null : this.session.cursor,
    );
    const selected = this.#selected(parts);
    const focus =
      parts[selected ?? -1] ??
      parts.find(isDifference) ??
      this.#tip(parts, room.height / forest.scale);
    return html`${this.#picture.render({
      ...forest,
      label: "Messages",
      // A run that is under way wants the processor too, and nobody waits for its picture.
      instalment: this.session.moving ? MESSAGES_A_FRAME : Infinity,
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
    const same = parts.findIndex((part) => isIt(part) && part.index === picked?.index);
    const index = same < 0 ? parts.findIndex(isIt) : same;
    return index < 0 ? null : index;
  }

  /** The newest message, and with it what hangs just below. */
  #tip(parts: TreePart[], height: number): Point | undefined {
    const tips = parts.filter(({ node }) => node.kind === "pending" || node.kind === "deeper");
    if (tips.length > MOST_TIPS || this.observations.every(({ exact }) => exact)) return undefined;
    const stepOf = ({ node }: TreePart) => node.step ?? 0;
    const { x, y, channel } = parts.reduce((a, b) => (stepOf(b) > stepOf(a) ? b : a));
    const bottom = Math.max(...parts.map((part) => (part.channel === channel ? part.y : 0)));
    return { x, y: bottom - y < height * 0.8 ? bottom : y };
  }

  #pick(part: TreePart | undefined, activated: boolean): void {
    if (!part) return;
    const { channel, index, node } = part;
    const selection = { step: node.step ?? null, range: node.range ?? null };
    this.#picked = { channel, index, node, selection };
    if (this.detached) this.requestUpdate();
    else this.session.update({ selection });
    this.dispatchEvent(new CustomEvent<Pick>("pick", { detail: { channel, node, activated } }));
  }
}

define("overhear-trees", TreesView);
