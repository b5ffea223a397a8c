/** The top of the page: what is open, the file, export and share menus, the theme, and the docs. */

import { css, html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { encodeLink } from "../engine/link.ts";
import { messageOf } from "../engine/protocol.ts";
import { base } from "../styles/base.ts";
import { download } from "../views/parts/download.ts";
import { counted } from "../views/parts/notation.ts";
import { define, fieldValue, View } from "../views/parts/view.ts";
import { BACKUP_NAME, writeBackup } from "./backup.ts";
import { chapters, type Example, galleries } from "./catalog.ts";
import { downloadExport, downloadProgram, EXPORTS, exportTitle, type Shown } from "./downloads.ts";
import { isPersistent, readSetting, writeSetting } from "./storage.ts";
import "./snippets.ts";
import { menu, menuItem } from "./widgets.ts";
import type { Workspace } from "./workspace.ts";

/** Longer addresses are cut by some mail and chat programs. */
const SAFE_LINK_LENGTH = 8000;

export class Masthead extends View {
  static override properties = {
    workspace: { attribute: false, hasChanged: () => true },
    shown: { attribute: false },
  };
  static override styles = [
    base,
    css`
      header { gap: 0.3em 0.6em; padding-block: 0.45em; border-bottom: 1px solid var(--rule); background: var(--wash); }
      h1 { margin-inline-end: 0.5em; font-size: 1.45em; font-style: italic; font-weight: 600; line-height: 1; }
      select { flex: 9 1 10em; width: 10em; max-width: 19em; }
      nav, .menus { display: flex; flex-wrap: wrap; align-items: center; gap: 0.15em; }
      nav a { padding: 0.25em 0.45em; color: inherit; text-decoration: none; }
      nav a:hover { text-decoration: underline; }
      .menu {
        --width: 16em;
        inset: var(--top) clamp(0.5em, var(--right), 100vw - var(--width) - 0.5em) auto auto;
        width: var(--width);
        /* WebKit stretches a grid of the default height, fit-content, over the window. */
        height: auto;
        max-height: calc(100dvh - var(--top) - 0.5em);
        margin: 0;
        padding: 0.35em;
        border: 1px solid var(--line);
        border-radius: 0.4em;
        background: var(--paper);
        color: var(--ink);
        box-shadow: 0 0.4em 1.4em #0003;
      }
      .menu:popover-open { display: grid; gap: 0.1em; }
      #menu-share { --width: min(24em, 100vw - 1em); gap: 0.5em; padding: 0.8em; }
      .menu input { width: 100%; min-width: 0; }
      .menu label { padding: 0.2em 0.45em; }
      .menu hr { width: 100%; margin: 0.25em 0; border: 0; border-top: 1px solid var(--rule); }
      .kept { padding: 0.2em 0.5em; }
      .item { text-align: start; }
      button.item:hover:enabled { border-color: transparent; background: var(--wash); }
      @media (width < 52em) {
        header { gap: 0.1em; padding-inline: 0.6em; font-size: 0.94em; }
        h1 { margin-inline: 0.2em; }
        select { flex: 1 1 4em; width: 4em; max-width: none; }
        .spacer { flex-basis: 100%; }
        nav { margin-inline-start: auto; }
        nav, .menus { gap: 0; font-size: 0.94em; }
        nav a, .menus > button.quiet { padding-inline: 0.28em; }
      }
    `,
  ];

  declare workspace: Workspace;
  declare shown: () => Shown;
  #link = { address: "", copied: false };
  #persistent = false;

  override connectedCallback(): void {
    super.connectedCallback();
    setTheme(readSetting("theme") ?? "");
  }

  protected override render(): TemplateResult {
    const { workspace } = this;
    const option = (key: string, title: string) =>
      html`<option value=${key} .selected=${live(key === workspace.key)}>${title}</option>`;
    const mark = ({ id, goals }: Example) =>
      goals ? (workspace.progress.isSolved(id) ? " ✓" : " (exercise)") : "";
    const group = (label: string, examples: Example[]) =>
      html`<optgroup label=${label}>${examples.map((each) => option(each.key, each.title + mark(each)))}</optgroup>`;
    const own = workspace.own.all.map((each) => option(workspace.keyOf(each), each.name));
    return html`<header class="bar">
      <h1>Overhear</h1>
      <select aria-label="Example" @change=${(event: Event) => workspace.open(fieldValue(event))}>
        ${workspace.key ? nothing : option("", workspace.name)}
        ${own.length ? html`<optgroup label="Your programs">${own}</optgroup>` : nothing}
        ${galleries.map(({ title, examples }) => group(title, examples))}
        ${chapters.map(({ title, examples }, index) => group(`Course, chapter ${index + 1}: ${title}`, examples))}
      </select>
      <button class="quiet" @click=${() => workspace.open(workspace.courseKey)}>Course</button>
      <span class="spacer"></span>
      <div class="menus">
        ${menu("File", this.#fileMenu(), () => this.#askStorage())}
        ${menu("Export", this.#exportMenu())}
        ${menu("Share", this.#shareMenu(), () => this.#share())}
        <button class="quiet" id="present" @click=${() => this.dispatchEvent(new Event("present"))}>Present</button>
        <button class="quiet" @click=${switchTheme}>Theme</button>
      </div>
      <nav aria-label="Documentation">
        <a href="./docs/language.html">Language</a><a href="./docs/index.html">Docs</a>
      </nav>
      <input type="file" hidden @change=${this.#openFile}>
    </header>`;
  }

  #fileMenu(): TemplateResult {
    const { workspace, session } = this;
    const remove = () =>
      confirm(`Delete “${workspace.name}” from this browser?`) && workspace.delete();
    const own = html`${menuItem("Delete", remove)}
      <label><span class="muted">Name</span><input .value=${workspace.name} @change=${(event: Event) => workspace.rename(fieldValue(event))}></label>`;
    const begin = (detail: string) => this.dispatchEvent(new CustomEvent("new", { detail }));
    const pick = () => this.renderRoot.querySelector<HTMLElement>("[type=file]")?.click();
    const saveAll = () => {
      workspace.save();
      const backup = { programs: workspace.own.all, course: workspace.progress.all };
      if (backup.programs.length + backup.course.size === 0)
        workspace.notify("You have no programs of your own yet.");
      else download(BACKUP_NAME, "application/json", writeBackup(backup));
    };
    const risk = this.#persistent
      ? "It has agreed to keep them until you clear its data."
      : "It may clear them: Safari can after a week without a visit. A file is safer.";
    return html`${menuItem("New processes", () => begin("sill"))}
      ${menuItem("New rewriting system", () => begin("mrs"))}
      ${menuItem("Open…", pick)}
      ${menuItem("Save", () => downloadProgram(session, workspace.name))}
      ${workspace.isOwn ? own : nothing}
      <hr>
      ${menuItem("Save all programs", saveAll)}
      ${menuItem("Restore programs…", pick)}
      <p class="kept small muted">Your programs and your work in the course are kept only in this browser. ${risk}</p>`;
  }

  async #askStorage(): Promise<void> {
    this.#persistent = await isPersistent();
    this.requestUpdate();
  }

  async #openFile(event: Event): Promise<void> {
    const input = event.target as HTMLInputElement;
    const file = input.files?.[0];
    if (file) await this.workspace.openFile(file);
    input.value = "";
  }

  #exportMenu(): TemplateResult[] {
    const { session, workspace } = this;
    const offered = EXPORTS.filter(
      (each) => !each.processesOnly || session.program.language === "sill",
    );
    return offered.map((each) =>
      menuItem(exportTitle(each), () =>
        downloadExport(session, each, this.shown()).catch((error) =>
          workspace.notify(`Nothing was exported: ${messageOf(error)}`),
        ),
      ),
    );
  }

  #shareMenu(): TemplateResult {
    const { address, copied } = this.#link;
    const selectAll = (event: Event) => (event.target as HTMLInputElement).select();
    const long = `At ${counted(address.length, "character")}, it may be cut on its way: a saved file is safer.`;
    return html`<input readonly aria-label="Link" .value=${address} @focus=${selectAll}>
      <p class="small" role="status">${copied ? html`<b>Copied.</b>` : nothing}
        The link holds the program, your choices, the current step and the view. Nothing is uploaded.
        ${address.length > SAFE_LINK_LENGTH ? long : nothing}</p>
      <overhear-snippets .session=${this.session} .shown=${() => this.workspace.place}></overhear-snippets>`;
  }

  async #share(): Promise<void> {
    const show = (address: string, copied: boolean) => {
      this.#link = { address, copied };
      this.requestUpdate();
    };
    show("", false);
    const address = encodeLink(this.session.moment, this.workspace.place).then(
      (fragment) => new URL(`#${fragment}`, location.href).href,
    );
    // Where the clipboard is refused, the link is still there to be copied by hand.
    const copied = copy(address).then(
      () => true,
      () => false,
    );
    show(await address, false);
    show(await address, await copied);
  }
}

/** WebKit lets a page copy only during the click, so the clipboard is handed a promise. */
async function copy(text: Promise<string>): Promise<void> {
  if (!("ClipboardItem" in window)) return navigator.clipboard.writeText(await text);
  const blob = text.then((known) => new Blob([known], { type: "text/plain" }));
  return navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
}

/** Empty follows the system. */
function setTheme(theme: string): void {
  const { style } = document.documentElement;
  style.colorScheme = theme;
  style.setProperty("--night", theme && (theme === "dark" ? "100%" : "0%"));
}

function switchTheme(): void {
  const { style } = document.documentElement;
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const next = (style.colorScheme || preferred) === "dark" ? "light" : "dark";
  // Going back to the system's theme means following it again.
  setTheme(next === preferred ? "" : next);
  writeSetting("theme", style.colorScheme);
}

define("overhear-masthead", Masthead);
