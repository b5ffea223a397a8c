/** The open program as a demo for someone's notes, in HTML and in Markdown. */

import { css, html, nothing, type TemplateResult } from "lit";
import type { ViewSettings } from "../engine/link.ts";
import type { Program } from "../engine/program.ts";
import type { Session } from "../engine/session.ts";
import { base } from "../styles/base.ts";
import { define, View } from "../views/parts/view.ts";
import { pairToCompare } from "../views/verdicts/compare.ts";

type Attribute = [name: string, value: string];

/** A demo gives these modes the room that the page gives to the run. */
const WITHOUT_OBSERVATION = ["side-by-side", "derivation", "analyze", "explore", "laws"];
const CHOICES_LEFT_OUT =
  "Your inputs and the choices that you made by hand are not part of an embed, so it runs without them. The link keeps them.";
const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

class Snippets extends View {
  static override properties = { shown: { attribute: false } };
  static override styles = [
    base,
    css`
      :host { gap: 0.3em; padding-top: 0.5em; border-top: 1px solid var(--rule); }
      textarea { border: 1px solid var(--rule); background: var(--wash); color: inherit; font: 0.75em var(--mono); resize: none; }
    `,
  ];

  declare shown: () => ViewSettings;
  #copied: { of: Program; snippet: string; outcome: string } | null = null;

  protected override render(): TemplateResult {
    const copied = this.#copied?.of === this.session.program ? this.#copied : null;
    const button = (format: string, write: typeof asHtml) =>
      html`<button aria-label="Copy as embed: ${format}" @click=${() => this.#copy(format, write(this.session, this.shown()))}>${format}</button>`;
    return html`<p class="small">Copy as embed: ${button("HTML", asHtml)} ${button("Markdown", asMarkdown)}</p>
      ${copied ? html`<textarea readonly rows="6" aria-label="Embed" .value=${copied.snippet}></textarea>` : nothing}
      <p class="small" role="status">${copied?.outcome} ${this.session.choices.length > 0 ? html`<b>${CHOICES_LEFT_OUT}</b>` : nothing} A page needs the script tag <a href="./docs/embedding.html">only once</a>.</p>`;
  }

  async #copy(format: string, snippet: string): Promise<void> {
    const of = this.session.program;
    let outcome = `Copied as ${format}.`;
    try {
      await navigator.clipboard.writeText(snippet);
    } catch {
      outcome = "This browser would not copy it, so select it above.";
    }
    this.#copied = { of, snippet, outcome };
    this.requestUpdate();
  }
}

function asHtml(session: Session, shown: ViewSettings): string {
  const all: Attribute[] = [["language", session.program.language], ...attributes(session, shown)];
  const written = all.map(([name, value]) => (value ? `${name}="${escaped(value)}"` : name));
  // A blank line would end the element, were it pasted into Markdown.
  const program = escaped(programOf(session)).replace(/\n(?=[ \t]*\n)/g, "&#10;");
  return `${script("")}\n\n<overhear-demo ${written.join(" ")}>\n<pre>\n${program}</pre>\n</overhear-demo>\n`;
}

function asMarkdown(session: Session, shown: ViewSettings): string {
  const program = programOf(session);
  const marks = attributes(session, shown).map(([name, value]) =>
    value ? `${name}=${/[\s,]/.test(value) ? `"${value}"` : value}` : name,
  );
  if (session.checked?.diagnostics.length) marks.push("fail");
  const longest = (program.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${script(" data-fences")}\n\n${fence}${session.program.language}\n// overhear: ${marks.join(" ")}\n${program}\n${fence}\n`;
}

/** A comment of the program's own must not be taken for marks. */
function programOf({ fullSource }: Session): string {
  return fullSource.trimEnd().replace(/^(\s*\/\/\s*overhear):/gm, "$1 :");
}

function script(more: string): string {
  return `<script src="${escaped(new URL("overhear.js", location.href).href)}"${more}></script>`;
}

function attributes(session: Session, { view, compare, exact, paper }: ViewSettings): Attribute[] {
  const { language, proc, scheduler, seed, step } = session.moment;
  const names = pairToCompare(session.checked?.entries ?? [], compare ?? []);
  const pair = view === "compare" && names.every(Boolean) && names;
  const chosen = view && view !== "compare" ? view : "trace";
  const views = WITHOUT_OBSERVATION.includes(chosen) ? chosen : `observation ${chosen}`;
  const canAdvance = session.progress?.canAdvance !== false;
  const all: [string, string | boolean | null][] = [
    ["proc", language === "sill" && !pair && session.run !== null && proc],
    pair ? ["compare", pair.join(" ")] : ["views", views],
    ["scheduler", scheduler !== "fair" && scheduler],
    ["seed", scheduler === "random" && String(seed)],
    ["exact", exact],
    ["notation", paper && "paper"],
    // It runs as far as the page has, and an endless program no further.
    ["steps", step > 0 && (canAdvance || session.choices.length > 0) && String(step)],
    ["autorun", step > 0 || !!pair],
  ];
  return all.flatMap(([name, value]): Attribute[] =>
    value ? [[name, value === true ? "" : value]] : [],
  );
}

/** In ASCII, since a page may not say what its encoding is. */
function escaped(text: string): string {
  return text.replace(
    /[&<>"\u00a0-\u{10ffff}]/gu,
    (each) => ESCAPES[each] ?? `&#${each.codePointAt(0)};`,
  );
}

define("overhear-snippets", Snippets);
