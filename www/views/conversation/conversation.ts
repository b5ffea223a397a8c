/** A run as a sequence diagram, with each step in plain words and the tree on any of its channels. */

import { html, nothing, type TemplateResult } from "lit";
import { createRef, ref } from "lit/directives/ref.js";
import type { ChannelName, Conversation, Happening, Scene } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { Offers, type Opening, offerStyles, openings } from "../observation/offers.ts";
import { switchField } from "../parts/fields.ts";
import { figures } from "../parts/figure.ts";
import { UNIT } from "../parts/marks.ts";
import { counted } from "../parts/notation.ts";
import { offerScene } from "../parts/on-screen.ts";
import { onPaper } from "../parts/paper.ts";
import { Query, runQuery } from "../parts/query.ts";
import { askForRoom } from "../parts/room.ts";
import { account, sentence } from "./account.ts";
import { diagram } from "./diagram.ts";
import { conversationStyles } from "./styles.ts";
import "../observation/trees.ts";
import { define, View } from "../parts/view.ts";

/** How many rows are drawn. Nobody reads back while a run plays. */
const ROWS = { atRest: 80, moving: 24 };
/** The height that a channel's tree needs beside the diagram, in the diagram's units. */
const OVERHEARD_HEIGHT = 260;
/** About how many nodes of a channel's tree are drawn. */
const FOLD = 120;

export class ConversationView extends View {
  static override properties = {
    label: {},
    takesInput: { type: Boolean },
    hideUnfold: { state: true },
    asText: { state: true },
    end: { state: true },
    followed: { state: true },
    overheard: { state: true },
    room: { state: true },
  };
  static override styles = [base, offerStyles, conversationStyles];

  /** The region's name, where there are several. */
  declare label: string | undefined;
  /** It has the buttons that send input, since no observation is on screen to have them. */
  declare takesInput: boolean;
  declare private hideUnfold: boolean;
  declare private asText: boolean;
  /** The last step shown, while the reader looks back. */
  declare private end: number | undefined;
  /** The one process whose steps are shown. */
  declare private followed: number | undefined;
  declare private overheard: ChannelName | undefined;
  /** The width that the diagram has, in its own units. */
  declare private room: number | undefined;

  readonly #scroller = createRef<HTMLElement>();
  readonly #observer = new ResizeObserver(([entry]) => this.#resize(entry?.contentRect.width));
  #seen: { run?: unknown; revision?: number; selection?: unknown } = {};
  #scrolled: unknown[] = [];

  readonly #told = runQuery(
    this,
    async (run) => {
      const { session, end: to, followed: actor, room: width = 600, hideUnfold } = this;
      const options = {
        view: "conversation",
        to,
        actor,
        width,
        hideUnfold,
        limit: this.#rows,
      } as const;
      const aside = to !== undefined || actor !== undefined;
      const [{ scene, conversation, first }, present] = await Promise.all([
        session.ask("picture", run, options),
        aside ? session.ask("conversation", run, { limit: 1 }) : null,
      ]);
      const shown = conversation as Conversation;
      return { scene, first, shown, present: present ?? shown };
    },
    () => [this.end, this.followed, this.#rows, this.room, this.hideUnfold],
  );
  readonly #tree = new Query(this, () => {
    const { run, revision } = this.session;
    const id = this.overheard?.id ?? null;
    if (run === null || id === null) return null;
    const ask = async () => [await this.session.ask("overhear", run, id, FOLD)];
    return { key: [run, revision, id], ask };
  });
  readonly #openings = new Query(this, () => {
    const { run, revision, program } = this.session;
    if (run === null || !this.takesInput || program.language !== "sill") return null;
    const ask = async () => openings(await this.session.ask("observation", run, {}));
    return { key: [run, revision], ask };
  });
  readonly #offers = new Offers(this, () => {
    const awaited = this.#told.value?.present.waiting.map(({ channel }) => channel) ?? [];
    const open = this.#openings.value ?? [];
    // No leaf can be picked here, so those that a process waits for must be among the few.
    const isAwaited = ({ node }: Opening) => Number(awaited.includes(node.id ?? -1));
    return open.toSorted((a, b) => isAwaited(b) - isAwaited(a));
  });

  constructor() {
    super();
    offerScene(this, () => ["conversation", this.#told.value?.scene]);
  }

  get #rows(): number {
    return this.session.moving ? ROWS.moving : ROWS.atRest;
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#observer.disconnect();
    this.#scrolled = [];
  }

  protected override willUpdate(): void {
    const { run, revision, selection, now } = this.session;
    if (run !== this.#seen.run) this.followed = this.overheard = undefined;
    if (revision !== this.#seen.revision) this.end = undefined;
    const { shown, first = 0 } = this.#told.value ?? {};
    // A step that was picked elsewhere is brought into the picture.
    const step = selection !== this.#seen.selection ? selection?.step : null;
    const isOut = step && shown && (step < first || step > shown.to);
    if (isOut && step <= now) this.end = step;
    this.#seen = { run, revision, selection: shown ? selection : undefined };
  }

  protected override render(): TemplateResult {
    const { session } = this;
    const { value, error } = this.#told;
    if (session.program.language !== "sill")
      return html`<p class="empty">Only processes have a conversation.</p>`;
    if (!value)
      return html`<section aria-label=${this.label ?? "Conversation"}>${this.placeholder(error)}</section>`;
    const offers = this.#offers.render();
    return html`<section aria-label=${this.label ?? "Conversation"}>
      <div class="bar top">${account(value.present, session)}
        <button class="small" @click=${() => session.stepToMessage()}>Next message</button></div>
      <div class="panes">
        <div class="scroll screen-only" ${ref(this.#scroller)}>${this.asText ? this.#text(value.shown) : this.#diagram(value.scene, value.shown)}</div>
        ${onPaper(() => (this.asText ? this.#text(value.shown) : figures(value.scene)))}
        ${this.overheard ? this.#overheard(this.overheard) : nothing}
      </div>
      ${offers ? html`<div class="inspector bar screen-only">${offers}</div>` : nothing}
      <div class="inspector bar">${this.#inspector(value.shown, value.first)}</div>
    </section>`;
  }

  protected override updated(): void {
    const scroller = this.#scroller.value;
    const { selection } = this.session;
    const scene = this.#told.value?.scene;
    const [element, drawn, picked, asText] = this.#scrolled;
    this.#scrolled = [scroller, scene, selection, this.asText];
    if (!scroller || !scene) return;
    askForRoom(
      this,
      scroller.parentElement,
      this.overheard ? OVERHEARD_HEIGHT : scene.wantedHeight,
    );
    if (scroller !== element) {
      this.#observer.disconnect();
      this.#observer.observe(scroller);
    }
    const row = selection === picked ? null : scroller.querySelector('[aria-selected="true"]');
    if (drawn === scene && asText === this.asText && !row) return;
    // In the frame, where the layout that this needs is made anyway. The page itself must not scroll.
    requestAnimationFrame(() => {
      const [frame, box] = [scroller.getBoundingClientRect(), row?.getBoundingClientRect()];
      if (!box) scroller.scrollTop = scroller.scrollHeight;
      else if (box.top < frame.top + 2 * box.height || box.bottom > frame.bottom)
        scroller.scrollTop += box.top - frame.top - frame.height / 2;
    });
  }

  #resize(width = 0): void {
    const scroller = this.#scroller.value;
    if (scroller && !this.session.selection) scroller.scrollTop = scroller.scrollHeight;
    const em = Number.parseFloat(getComputedStyle(this).fontSize) || UNIT;
    if (width > 0) setTimeout(() => Object.assign(this, { room: Math.floor((width * UNIT) / em) }));
  }

  #diagram(scene: Scene, told: Conversation): TemplateResult {
    const { session } = this;
    return diagram(scene, told, {
      latest: this.#told.value?.present.to ?? 0,
      selected: session.selection?.step ?? null,
      followed: this.followed ?? null,
      isLinked: (range) => this.underCursor(range),
      pick: ({ step, range }) => session.update({ selection: { step, range } }),
      follow: (actor) => this.#set({ followed: actor === this.followed ? undefined : actor }),
      overhear: (channel) => channel.id !== null && this.#set({ overheard: channel }),
    });
  }

  #text({ steps }: Conversation): TemplateResult {
    return html`<ol tabindex="0" aria-label="Who said what">${steps.map((step) => html`<li>${sentence(step)}</li>`)}</ol>`;
  }

  #overheard({ name }: ChannelName): TemplateResult {
    const { value, error } = this.#tree;
    return html`<div class="overheard" role="group" aria-label="Observed on ${name}" @room=${(event: Event) => event.stopPropagation()}>
      <div class="bar"><span>Observed on <i>${name}</i></span><span class="spacer"></span>
        <button class="link small" @click=${() => this.#set({ overheard: undefined })}>Put away</button></div>
      ${
        value
          ? html`<overhear-trees detached .session=${this.session} .observations=${value} ?hideUnfold=${this.hideUnfold}></overhear-trees>`
          : html`<p class="empty">${error ? "This channel does not exist at this step." : "…"}</p>`
      }</div>`;
  }

  #inspector(told: Conversation, firstDrawn: number): TemplateResult {
    const link = (title: string, act: () => void) =>
      html`<button class="link small" @click=${act}>${title}</button>`;
    const picked = told.steps.find(({ step }) => step === this.session.selection?.step);
    const first = this.asText ? (told.steps[0]?.step ?? 1) : firstDrawn;
    return html`${picked ? this.#picked(picked, told) : html`<span class="muted small">${counted(told.processes, "process", "processes")}, ${counted(told.underway, "message")} on the way</span>`}
      <span class="spacer"></span>
      ${this.followed === undefined ? nothing : link("Everyone", () => this.#set({ followed: undefined }))}
      ${first > 1 ? link("Earlier", () => this.#set({ end: first - 1 })) : nothing}
      ${this.end === undefined ? nothing : link("Latest", () => this.#set({ end: undefined }))}
      ${switchField("Skip unfold", !!this.hideUnfold, (hideUnfold) => this.#set({ hideUnfold }))}
      ${switchField("In words", !!this.asText, (asText) => this.#set({ asText }))}`;
  }

  #picked(happening: Happening, { messages }: Conversation): TemplateResult {
    const { step } = happening;
    const own = messages.filter(
      ({ sent, received, to }) => sent === step || (received === step && to !== null),
    );
    const channels = [
      happening.channel,
      ...own.flatMap(({ channel, payload }) => [channel, payload]),
    ];
    const byId = new Map(
      channels.flatMap((each) => (each?.id == null ? [] : [[each.id, each] as const])),
    );
    const offer = (overheard: ChannelName) =>
      html`<button class="link small" @click=${() => this.#set({ overheard })}>Observe <i>${overheard.name}</i></button>`;
    return html`<span>${sentence(happening)}</span>${[...byId.values()].map(offer)}`;
  }

  #set(changes: Partial<Record<keyof typeof ConversationView.properties, unknown>>): void {
    Object.assign(this, changes);
  }
}

define("overhear-conversation", ConversationView);
