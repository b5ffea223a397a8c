/** What is made only when the page is printed, from what is on screen at that moment. */

import { html, nothing, type TemplateResult } from "lit";
import { AsyncDirective, directive } from "lit/async-directive.js";

/** `listener` hears when the page is about to be printed or previewed as print, and when that is over. */
export function onPrint(listener: (isPrinting: boolean) => void): void {
  let isAnnounced = false;
  const announce = ({ type }: Event) => {
    isAnnounced = type === "beforeprint";
    listener(isAnnounced);
  };
  addEventListener("beforeprint", announce);
  addEventListener("afterprint", announce);
  // Chromium can say that the medium is not print while it counts the pages.
  matchMedia("print").addEventListener("change", ({ matches }) => listener(matches || isAnnounced));
}

const waiting = new Set<WhilePrinting>();

class WhilePrinting extends AsyncDirective {
  #make: () => unknown = () => nothing;
  #made: unknown = nothing;

  static {
    onPrint((isPrinting) => {
      for (const each of waiting) {
        each.#made = isPrinting ? each.#make() : nothing;
        each.setValue(each.#made);
      }
    });
  }

  override render(make: () => unknown): unknown {
    this.#make = make;
    if (this.isConnected) waiting.add(this);
    return this.#made;
  }

  protected override disconnected(): void {
    waiting.delete(this);
  }

  protected override reconnected(): void {
    waiting.add(this);
  }
}

const whilePrinting = directive(WhilePrinting);

/** Stands on paper for something of the class `screen-only`, which is cut to fit its pane. */
export function onPaper(make: () => unknown): TemplateResult {
  return html`<div class="paper-only">${whilePrinting(make)}</div>`;
}
