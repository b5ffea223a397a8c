/** The state graph with the run on it, or the Petri net with its tokens. A click takes a step. */

import { css, html, nothing, type TemplateResult } from "lit";
import type { DiagramFormat, DiagramKind } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { download } from "../parts/download.ts";
import { switchField } from "../parts/fields.ts";
import { figure } from "../parts/figure.ts";
import { offerScene } from "../parts/on-screen.ts";
import { onPaper } from "../parts/paper.ts";
import { runQuery } from "../parts/query.ts";
import { askForRoom } from "../parts/room.ts";
import { define, View } from "../parts/view.ts";
import { diagramStyles, drawing, listing } from "./drawing.ts";

const FILES: [title: string, format: DiagramFormat, ending: string, type: string][] = [
  ["SVG", "svg", "svg", "image/svg+xml"],
  ["LaTeX", "latex", "tex", "application/x-tex"],
  ["DOT", "dot", "dot", "text/vnd.graphviz"],
];
const HINTS: Record<DiagramKind, string> = {
  states: "Thick arrows lie on loops. Click a step in bold to take it.",
  net: "Click a marked transition to fire it.",
};

export class DiagramView extends View {
  static override properties = { kind: {}, exports: { type: Boolean } };
  static override styles = [
    base,
    diagramStyles,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; }
      .bar { flex: none; align-items: baseline; }
      .bar p { flex: 1 1 20em; }
      .tools { display: flex; flex-wrap: wrap; justify-content: end; gap: 0 0.5em; }
      .tools label { white-space: nowrap; }
      .scroll { display: flex; flex-basis: var(--overhear-picture-height, 15em); }
      .scroll > div { flex: none; }
    `,
  ];

  declare kind: DiagramKind;
  /** Offers the picture as files. */
  declare exports: boolean;

  #asText = false;
  #followed: unknown = null;

  readonly #diagram = runQuery(
    this,
    (run) => this.session.ask("picture", run, { view: this.kind }),
    () => [this.kind],
  );

  constructor() {
    super();
    offerScene(this, () => [this.kind, this.#diagram.value?.scene]);
  }

  protected override render(): TemplateResult {
    const { session, kind } = this;
    const { diagram, scene } = this.#diagram.value ?? {};
    const name = kind === "net" ? "Petri net" : "States";
    if (!scene || !diagram?.nodes.length) {
      return html`<section aria-label=${name}>${this.placeholder(diagram?.caption ?? this.#diagram.error)}</section>`;
    }
    const fire = (id: number) => {
      session.pause();
      void session.choose({ kind: "fire", id });
    };
    const asText = switchField("As text", this.#asText, (on) => {
      this.#asText = on;
      this.requestUpdate();
    });
    const save = ([title, format, ending, type]: (typeof FILES)[number]) =>
      html`<button class="link small" aria-label="Download as ${title}" @click=${() => this.#save(format, ending, type)}>${title}</button>`;
    return html`<section aria-label=${name}>
      <div class="bar"><p class="small muted">${diagram.caption} <span class="screen-only">${this.#asText ? nothing : HINTS[kind]}</span></p>
        <span class="tools">${asText}${this.exports ? FILES.map(save) : nothing}</span></div>
      <div class="scroll screen-only" tabindex="0" role="group" aria-label="Picture">${this.#asText ? listing(diagram, fire) : drawing(scene, diagram, fire)}</div>
      ${onPaper(() => (this.#asText ? listing(diagram, fire) : figure(scene)))}
    </section>`;
  }

  /** Keeps the run's state in the middle, without moving the page around it. */
  protected override updated(): void {
    const frame = this.renderRoot.querySelector(".scroll");
    askForRoom(this, frame, this.#diagram.value?.scene.wantedHeight ?? 0);
    const current = this.renderRoot.querySelector(".node.current");
    const moment = this.kind === "net" ? this.session.run : this.#diagram.value;
    if (!frame || !current || moment === this.#followed) return;
    this.#followed = moment;
    const [outer, inner] = [frame.getBoundingClientRect(), current.getBoundingClientRect()];
    frame.scrollBy(
      inner.x + inner.width / 2 - (outer.x + outer.width / 2),
      inner.y + inner.height / 2 - (outer.y + outer.height / 3),
    );
  }

  async #save(format: DiagramFormat, ending: string, type: string): Promise<void> {
    const { session, kind } = this;
    if (session.run === null) return;
    const text = await session.ask("exportDiagram", session.run, { kind, format });
    download(`${kind}.${ending}`, type, text);
  }
}

define("overhear-diagram", DiagramView);
