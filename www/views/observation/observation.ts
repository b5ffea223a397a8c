/** What an observer hears of a run, and the place where the reader plays the outside world. */

import { css, html, nothing, type TemplateResult } from "lit";
import { entryOf } from "../../engine/names.ts";
import type { Node, Observation, Scene } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { switchField } from "../parts/fields.ts";
import { checkedByKernel, downloadProof } from "../verdicts/kernel.ts";
import "./multiset.ts";
import { counted, formula } from "../parts/notation.ts";
import { offerScene } from "../parts/on-screen.ts";
import { Query, remember, sameKey, unlessSame } from "../parts/query.ts";
import { Search } from "../parts/search.ts";
import { Offers, offerStyles, openings } from "./offers.ts";
import { describe } from "./words.ts";
import "./trees.ts";
import { define, View } from "../parts/view.ts";
import type { Pick, Place, TreesView } from "./trees.ts";

export class ObservationView extends View {
  static override properties = {
    label: {},
    compact: { type: Boolean },
    hideUnfold: { type: Boolean, attribute: "hide-unfold" },
    locate: { attribute: false },
  };
  static override styles = [
    base,
    offerStyles,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; container-type: inline-size; }
      .top { padding-bottom: 0; }
      .key { display: inline-flex; align-items: center; gap: 0.35em; color: var(--sent); font-size: 0.85em; font-style: italic; }
      .key::before { content: ""; width: 0.8em; height: 0.8em; border: 1.5px solid; border-radius: 50%; background: var(--sent-wash); }
      .key.incoming { color: var(--received); }
      .key.incoming::before { border-radius: 0; background: var(--received-wash); }
      .inspector { min-height: 2.6em; max-height: 7em; overflow: auto; padding-block: 0.25em; }
      @container (width < 30em) { .top .spacer { flex-basis: 100%; } }
    `,
  ];

  /** The region's name, where there are several. */
  declare label: string | undefined;
  /** Without the heading and its switches. */
  declare compact: boolean;
  declare hideUnfold: boolean;
  /** Finds a node to mark as the first difference from another run. */
  declare locate: ((observations: Observation[]) => Place | null) | undefined;

  #asText = false;
  #picked: (Pick & { selection: unknown; revision: number }) | null = null;
  /** The node below which the tree is shown, in the run and history that it belongs to. */
  #root: { id: number; history: number } | null = null;
  /** Where the keyboard's focus goes once the inputs have been drawn. */
  #focusOffer = false;
  #exactKey: unknown[] | null = null;

  readonly #exact = new Search(this, "exact");
  readonly #proof = new Search(this, "proof");
  readonly #observed: Query<Observation[]> = new Query(this, () => {
    const { session } = this;
    const { run, revision, selection, program } = session;
    if (run === null || program.language !== "sill") return null;
    const root = this.#root?.id;
    // A node that was picked here is on screen, and unfolding around it would move it.
    const own = this.#picked?.selection === selection && this.#picked.revision === revision;
    if (!own) this.#revealed = selection?.step ?? undefined;
    const options = { root, reveal: this.#revealed };
    return {
      key: [run, revision, root, this.#revealed],
      ask: async () => {
        const { now } = session;
        const observed = await session.ask("observation", run, options);
        this.#observedAt = now;
        return unlessSame(observed, this.#observed.value);
      },
    };
  });
  readonly #openings = remember(openings);
  readonly #offers = new Offers(this, () => {
    const open = this.#openings(this.#observed.value);
    const picked = open.filter(({ node }) => node.id === this.#pickedNode?.id);
    return picked.length > 0 ? picked : open;
  });
  #revealed: number | undefined;
  #observedAt = 0;

  constructor() {
    super();
    offerScene(this, () => ["observation", this.#scene]);
  }

  get #whole(): Observation[] | null {
    return this.#exact.result?.every(({ exact }) => exact) ? this.#exact.result : null;
  }

  get #scene(): Scene | undefined {
    const scene = this.renderRoot.querySelector<TreesView>("overhear-trees")?.scene;
    const when = this.#whole ? "exact" : `after ${counted(this.#observedAt, "step")}`;
    return scene && { ...scene, caption: [...scene.caption, when] };
  }

  protected override willUpdate(): void {
    const { session } = this;
    if (this.#root?.history !== session.history) this.#root = null;
    const { source, step, choices, ...options } = session.moment;
    // Only input changes what a fair execution shows, so only input calls for a new search.
    const inputs = choices.filter((each) => each.action.kind === "send" && each.step < step);
    const from = (inputs.at(-1)?.step ?? -1) + 1;
    const wanted = session.exact && session.run !== null && options.language === "sill";
    const key = wanted ? [session.run, JSON.stringify(inputs)] : [];
    if (sameKey(key, this.#exactKey)) return;
    this.#exactKey = key;
    this.#proof.clear();
    const start = { ...options, choices: choices.filter((each) => each.step < from) };
    if (wanted) void this.#exact.start(source, start, from);
    else this.#exact.clear();
  }

  protected override render(): TemplateResult {
    const { session } = this;
    const rewriting = session.program.language === "mrs";
    return html`<section aria-label=${this.label ?? "Observation"}>
      ${this.compact ? nothing : html`<div class="bar top"><h2>${rewriting ? "Multiset" : "Observation"}</h2>${rewriting ? nothing : this.#switches()}</div>`}
      ${rewriting ? html`<overhear-multiset .session=${session}></overhear-multiset>` : this.#trees()}
    </section>`;
  }

  protected override updated(): void {
    if (!this.#focusOffer) return;
    this.#focusOffer = false;
    this.renderRoot.querySelector<HTMLElement>(".offer button")?.focus({ preventScroll: true });
  }

  #switches(): TemplateResult {
    const { session } = this;
    return html`<span class="key">sent</span><span class="key incoming">received</span>
      <span class="spacer"></span>
      ${switchField("Hide unfold", !!this.hideUnfold, (on) => {
        this.hideUnfold = on;
      })}
      ${switchField("Exact", session.exact, (exact) => session.update({ exact }))}
      ${switchField("As text", this.#asText, (on) => {
        this.#asText = on;
        this.requestUpdate();
      })}`;
  }

  #trees(): TemplateResult {
    const observed = this.#observed.value;
    if (!observed) {
      return html`${this.placeholder(this.#observed.error)}${this.#root ? html`<div class="inspector bar">${this.#wayBack()}</div>` : nothing}`;
    }
    const whole = this.#whole;
    const shown = whole ?? observed;
    const notes = [
      this.#wayBack(),
      this.#exactNote(whole !== null),
      this.#note(),
      this.#offers.render(),
    ];
    return html`<overhear-trees .session=${this.session} .observations=${shown} .difference=${this.locate?.(shown)}
        ?hideUnfold=${this.hideUnfold} ?asText=${this.#asText} ?detached=${whole !== null}
        @pick=${({ detail }: CustomEvent<Pick>) => this.#pick(detail)}></overhear-trees>
      ${notes.some((note) => note !== null) ? html`<div class="inspector bar">${notes}</div>` : nothing}`;
  }

  #pick(pick: Pick): void {
    const { selection, revision, history } = this.session;
    this.#picked = { ...pick, selection, revision };
    const { node, activated } = pick;
    this.#focusOffer = activated && !!node.inputs?.length;
    const opens =
      activated && (node.kind === "deeper" || node.kind === "gap") && node.id !== undefined;
    if (opens) this.#root = { id: node.id ?? 0, history };
    this.requestUpdate();
  }

  get #pickedNode(): Node | null {
    const { selection, revision } = this.session;
    const picked = this.#picked;
    if (!picked || picked.selection !== selection) return null;
    return picked.revision === revision || picked.node.step !== undefined ? picked.node : null;
  }

  #note(): TemplateResult | null {
    const node = this.#pickedNode;
    if (!node || node.inputs?.length) return null;
    const { id, type, kind } = node;
    const showBelow = () => {
      this.#root = { id: id ?? 0, history: this.session.history };
      this.#picked = null;
      this.requestUpdate();
    };
    const opens = id !== undefined && (node.children.length > 0 || kind === "deeper");
    return html`<span>${describe(node)}${type ? html`; its type is ${formula(type)}` : nothing}</span>
      ${opens ? html`<button class="small" @click=${showBelow}>Show from here</button>` : nothing}`;
  }

  #wayBack(): TemplateResult | null {
    const back = () => {
      this.#root = this.#picked = null;
      this.requestUpdate();
    };
    return this.#root && html`<button class="small" @click=${back}>Show the whole tree</button>`;
  }

  #exactNote(whole: boolean): TemplateResult | null {
    const { busy, result } = this.#exact;
    const error = this.#exact.error ?? result?.find(({ refusal }) => refusal)?.refusal;
    if (error) return html`<span class="error" role="status">${error}</span>`;
    if (!busy && !result) return null;
    const { proc, checked } = this.session;
    const text = busy
      ? "Looking for the whole observation…"
      : whole
        ? "Exact: the whole observation of any fair execution, if the outside world sends nothing more."
        : entryOf(proc, checked?.entries ?? [])?.unfinished
          ? "The process can reach a gap, so this is only the prefix seen so far."
          : "No recurring configuration was found, so this is only the prefix seen so far. Run on to see more.";
    return html`<span role="status">${text}</span>${whole ? this.#proofOffer() : nothing}`;
  }

  /** A proof may be large, so it is only written when it is asked for. */
  #proofOffer(): TemplateResult {
    const { fullSource, proc } = this.session;
    const save = async () => {
      await this.#proof.start(fullSource, proc);
      if (this.#proof.result) downloadProof(this.#proof.result);
    };
    const offer = html`<span class="muted">${checkedByKernel(fullSource, save)}</span>`;
    return this.#proof.render() ?? offer;
  }
}

define("overhear-observation", ObservationView);
