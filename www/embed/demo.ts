// `<overhear-demo>`. It reads its program at once, shows it as plain text, and only on coming
// into view gets an editor, views and a run.

import { html, LitElement, nothing, type TemplateResult } from "lit";
import { messageOf } from "../engine/protocol.ts";
import { base } from "../styles/base.ts";
import { DemoSession } from "./demo-session.ts";
import { checkBrowser, hasLightText, keepKeysInside, parsed, playgroundAddress } from "./host.ts";
import "./open.ts";
import { panels } from "./panels.ts";
import { onPrint, printedResult } from "./print.ts";
import { emit, reporter } from "./reporter.ts";
import { ATTRIBUTES, readSettings } from "./settings.ts";
import { readSources } from "./sources.ts";
import { styles } from "./styles.ts";
import { programIn } from "./text.ts";
import type { OverhearDemoElement } from "./types.ts";

const POLICY_ADVICE =
  "If this page has a content security policy, it must allow script-src 'wasm-unsafe-eval' and worker-src blob:.";

const connected = new Set<OverhearDemo>();

export class OverhearDemo extends LitElement implements OverhearDemoElement {
  static override styles = [base, styles];

  static override get observedAttributes(): string[] {
    // biome-ignore lint/complexity/noThisInStatic: Lit prepares the class when this is read.
    return [...super.observedAttributes, ...ATTRIBUTES];
  }

  #session: DemoSession | null = null;
  /** What the author got wrong. */
  #fault: string | null = null;
  /** The attributes and the text that the session was made from. */
  #written: string | null = null;
  #inView = false;
  #started = false;
  #printed: unknown = "";

  readonly #view = new IntersectionObserver((entries) => {
    this.#inView ||= entries.some(({ isIntersecting }) => isIntersecting);
    void this.#start();
  });

  get source(): string {
    return this.#session?.text ?? programIn(this);
  }

  constructor() {
    super();
    keepKeysInside(this);
    const changes = { childList: true, characterData: true, subtree: true };
    new MutationObserver(() => this.#load()).observe(this, changes);
  }

  static {
    onPrint(() => {
      for (const demo of connected) demo.#preparePrint();
    });
  }

  override connectedCallback(): void {
    super.connectedCallback();
    connected.add(this);
    // reveal.js would take a drag on a tree for a swipe.
    this.toggleAttribute("data-prevent-swipe", true);
    this.#view.observe(this);
    void this.#load();
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    connected.delete(this);
    this.#view.disconnect();
    // A move is a removal and, at once, an insertion.
    setTimeout(() => this.isConnected || this.#stop());
  }

  override attributeChangedCallback(): void {
    void this.#load();
    this.requestUpdate();
  }

  async #load(): Promise<void> {
    await parsed;
    const attributes = ATTRIBUTES.map((name) => name === "theme" || this.getAttribute(name));
    const written = JSON.stringify([attributes, programIn(this)]);
    if (!this.isConnected || written === this.#written) return;
    this.#written = written;
    try {
      checkBrowser();
      const settings = readSettings(this);
      const sources = await readSources(this);
      if (written === this.#written) this.#adopt(new DemoSession(this, settings, sources), null);
    } catch (error) {
      if (written === this.#written) this.#adopt(null, messageOf(error));
    }
  }

  #adopt(session: DemoSession | null, fault: string | null): void {
    const old = this.#session;
    // Another scheduler or another view is no reason to lose what the reader typed.
    if (old?.edited && old.sources.program === session?.sources.program) session.take(old.text);
    old?.dispose();
    this.#session = session;
    this.#fault = fault;
    this.#started = false;
    if (fault) emit(this, "overhear-error", { message: fault });
    this.requestUpdate();
    void this.#start();
  }

  async #start(): Promise<void> {
    const session = this.#session;
    if (!session || !this.#inView || this.#started) return;
    this.#started = true;
    session.subscribe(reporter(this, session));
    session.subscribe(() => this.requestUpdate());
    await session.open(session.program);
    if (session !== this.#session || session.failure) return;
    emit(this, "overhear-ready", null);
    if (session.settings.autorun && session.showsRun) await session.play();
  }

  /** Gives the run back to the engine, and keeps the text in case the demo returns. */
  #stop(): void {
    const old = this.#session;
    this.#inView = false;
    if (old && this.#started) this.#adopt(new DemoSession(this, old.settings, old.sources), null);
  }

  #preparePrint(): void {
    this.#printed = this.#session ? printedResult(this.#session) : "";
    this.requestUpdate();
    this.performUpdate();
  }

  protected override render(): TemplateResult {
    const session = this.#session;
    const chosen = this.getAttribute("theme");
    const dark = chosen === "dark" || (chosen !== "light" && hasLightText(this));
    // Where there are controls, they report the session's trouble.
    const trouble = session?.showsRun ? null : session?.trouble;
    const advice = session?.failure?.atStart ? POLICY_ADVICE : null;
    const faults = [this.#fault, trouble, advice].filter(Boolean);
    return html`<span class="host-colour" @transitionend=${() => this.requestUpdate()}></span>
      <div class="frame ${dark ? "dark" : ""} ${this.#started ? "started" : ""}">
        <pre class="plain">${this.source}</pre>
        ${session ? html`<div class="live">${panels(session, this.#started)}${this.#footer(session)}</div>` : nothing}
        ${faults.length > 0 ? html`<p class="fault error" role="alert">${faults.join(" ")}</p>` : nothing}
        <pre class="printed">${this.#printed}</pre>
      </div>`;
  }

  #footer(session: DemoSession): TemplateResult {
    const playground = playgroundAddress();
    const restore = session.edited ? "Restore the original" : "Bring back my edits";
    return html`<div class="footer bar small">
      <span class="muted">${caption(session)}</span>
      ${session.unkept ? html`<span class="error" role="alert">This browser will not keep your edits.</span>` : nothing}
      <span class="spacer"></span>
      ${session.edited || session.discarded !== null ? html`<button class="link" @click=${() => session.restore()}>${restore}</button>` : nothing}
      ${playground ? html`<overhear-open .session=${session} .playground=${playground}></overhear-open>` : nothing}
    </div>`;
  }
}

/** What the attributes chose, where the program does not show it. */
function caption({ proc, program, showsRun }: DemoSession): TemplateResult | null {
  if (!showsRun) return null;
  return html`${proc ? html`<code>${proc}</code>, ` : nothing}${program.scheduler} scheduler`;
}
