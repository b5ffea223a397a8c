/** The buttons with which the reader plays the outside world. */

import { css, html, type TemplateResult } from "lit";
import type { Message, Node, Observation } from "../../package/index.ts";
import { formula, messageName } from "../parts/notation.ts";
import { Query } from "../parts/query.ts";
import type { View } from "../parts/view.ts";

/** How many leaves offer their inputs without being wanted. */
const MOST_OFFERS = 3;

export const offerStyles = css`
  .offer { display: inline-flex; flex-wrap: wrap; align-items: center; gap: 0.35em; margin-inline-end: 0.8em; }
  .offer button { border-color: var(--received); border-radius: 0.12em; background: var(--received-wash); color: var(--received); font: 600 0.9em var(--mono); }
`;

/** A leaf on which the reader may send. */
export interface Opening {
  node: Node;
  /** The process's own channel, in whose tree it is. */
  root: string;
  /** The step that sent the leaf's channel, unless that is the root itself. */
  sentAt: number | undefined;
}

export function openings(observations: Observation[] | null): Opening[] {
  const leaves = (observations ?? []).flatMap(({ channel: root, nodes }) => {
    const sentAt = new Map<number, number | undefined>();
    // A node comes before its children, and a pair's first child is the channel that was sent.
    return nodes.flatMap((node, index) => {
      for (const [place, child] of node.children.entries())
        sentAt.set(child, node.kind === "pair" && place === 0 ? node.step : sentAt.get(index));
      return node.inputs?.length ? { node, root, sentAt: sentAt.get(index) } : [];
    });
  });
  // After a forward, one channel is a leaf in two places. The later is where it is sent on.
  return [...new Map(leaves.map((leaf) => [leaf.node.id, leaf])).values()];
}

export class Offers {
  readonly #host: View;
  readonly #open: () => Opening[];
  /** What the conversation calls the channel that each step sent. */
  readonly #names: Query<Map<number, string | undefined>>;

  /** Of `open`, the first few are offered. */
  constructor(host: View, open: () => Opening[]) {
    this.#host = host;
    this.#open = () => open().slice(0, MOST_OFFERS);
    this.#names = new Query(host, () => {
      const { session } = host;
      const { run, history } = session;
      const steps = this.#open().flatMap(({ sentAt }) => sentAt ?? []);
      if (run === null || steps.length === 0) return null;
      const named = async (step: number) => {
        const { messages } = await session.ask("conversation", run, { to: step, limit: 1 });
        return [step, messages.find(({ sent }) => sent === step)?.payload?.name] as const;
      };
      const ask = async () => new Map(await Promise.all(steps.map(named)));
      return { key: [run, history, ...steps], ask };
    });
  }

  render(): TemplateResult | null {
    const offers = this.#open().map(({ node, root, sentAt }) => {
      const channel = this.#names.value?.get(sentAt ?? -1) ?? root;
      return html`<span class="offer screen-only" role="group" aria-label="Send on ${channel}">
        <span>Send on <i>${channel}</i><span class="muted"> : ${formula(node.type ?? "")}</span></span>
        ${node.inputs?.map((message) => html`<button @click=${() => this.#send(node, message)}>${messageName(message)}</button>`)}
      </span>`;
    });
    return offers.length > 0 ? html`${offers}` : null;
  }

  #send({ id }: Node, message: Message): void {
    if (id !== undefined) void this.#host.session.choose({ kind: "send", channel: id, message });
  }
}
