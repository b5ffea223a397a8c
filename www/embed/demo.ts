// `<overhear-demo>`. It reads its program at once, shows it as plain text, and only on coming
// into view gets an editor, views and a run.

import { html, LitElement, nothing, type TemplateResult } from "lit";
import { messageOf } from "../engine/protocol.ts";
import { base } from "../styles/base.ts";
import { isSolved, type Verdicts } from "../views/exercise/exercise.ts";
import { prose } from "../views/parts/notation.ts";
import { onPrint } from "../views/parts/paper.ts";
import { DemoSession } from "./demo-session.ts";
import { footer } from "./footer.ts";
import { checkBrowser, hasLightText, parsed } from "./host.ts";
import { keepKeysInside, poseAsField } from "./keys.ts";
import { ATTRIBUTES, attributesOf, loadReader, readSettings } from "./marks.ts";
import { panels } from "./panels.ts";
import { printedResult } from "./print.ts";
import { concealGoalsOf } from "./references.ts";
import { emit, reporter } from "./reporter.ts";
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
    poseAsField(this);
    const changes = { childList: true, characterData: true, subtree: true };
    new MutationObserver(() => this.#load()).observe(this, changes);
  }

  static {
    onPrint((isPrinting) => {
      if (isPrinting) for (const demo of connected) demo.#preparePrint();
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
      concealGoalsOf(this);
      checkBrowser();
      await loadReader();
      const settings = readSettings(this);
      const fault = settings.errors.join(" ") || null;
      const sources = settings.isUsable ? await readSources(this, settings) : null;
      if (written !== this.#written) return;
      this.#adopt(sources && new DemoSession(this, settings, sources), fault);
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
    if (session.settings.autorun && session.showsRun) void session.play();
    await this.#checkNames(session);
  }

  /** Whether the processes that the attributes name exist, as `overhear check` judges it. */
  async #checkNames(session: DemoSession): Promise<void> {
    const { settings, edited, trouble, fullSource } = session;
    if (edited || trouble || !(settings.proc !== null || settings.compare)) return;
    // Only a failure of the engine makes this throw, and the session reports that.
    const found = await session.ask("misnamed", fullSource, attributesOf(this)).catch(() => []);
    if (session !== this.#session || found.length === 0) return;
    this.#fault = [...settings.errors, ...found].join(" ");
    emit(this, "overhear-error", { message: this.#fault });
    this.requestUpdate();
  }

  #judged({ detail }: CustomEvent<Verdicts>): void {
    const session = this.#session;
    if (isSolved(detail)) session?.record({ solution: session.text });
    emit(this, "overhear-verdict", detail);
  }

  /** Gives the run back to the engine, and keeps the text in case the demo returns. */
  #stop(): void {
    const old = this.#session;
    this.#inView = false;
    // It may return to a page with other preludes.
    this.#written = null;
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
    const faults = [advice ? null : this.#fault, trouble, advice].filter(Boolean);
    const hinted = ({ detail }: CustomEvent<number>) => session?.record({ hints: detail });
    return html`<span class="host-colour" @transitionend=${() => this.requestUpdate()}></span>
      <div class="frame ${dark ? "dark" : ""} ${this.#started ? "started" : ""}">
        <pre class="plain">${this.source}</pre>
        ${session ? html`<div class="live" @verdict=${this.#judged} @hint=${hinted}>${panels(session, this.#started)}${footer(session)}</div>` : nothing}
        ${faults.length > 0 ? html`<p class="fault error" role="alert">${prose(faults.join(" "))}</p>` : nothing}
        <pre class="printed">${this.#printed}</pre>
      </div>`;
  }
}
