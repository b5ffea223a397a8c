/** Tabs, menus and splitters, each usable from the keyboard. */

import { html, type TemplateResult } from "lit";
import { clamp } from "../views/parts/rows.ts";

export function tabs<T extends string>(
  label: string,
  panel: string,
  titles: [T, string][],
  current: T,
  choose: (tab: T) => void,
): TemplateResult {
  const key = (event: KeyboardEvent) => {
    const at = titles.findIndex(([tab]) => tab === current);
    const index = { ArrowLeft: at - 1, ArrowRight: (at + 1) % titles.length, Home: 0, End: -1 }[
      event.key
    ];
    if (index === undefined) return;
    event.preventDefault();
    const button = [...(event.currentTarget as HTMLElement).querySelectorAll("button")].at(index);
    button?.focus();
    button?.click();
  };
  return html`<div class="tabs" role="tablist" aria-label=${label} @keydown=${key}>
    ${titles.map(
      ([
        tab,
        title,
      ]) => html`<button role="tab" id="tab-${tab}" aria-controls=${panel} aria-selected=${tab === current}
        tabindex=${tab === current ? 0 : -1} @click=${() => choose(tab)}>${title}</button>`,
    )}
  </div>`;
}

/** A button that opens `content` beneath it. Escape or a click elsewhere closes it. */
export function menu(title: string, content: unknown, onOpen?: () => unknown): TemplateResult {
  const id = `menu-${title.toLowerCase()}`;
  const place = (event: ToggleEvent) => {
    if (event.newState !== "open") return;
    const popover = event.target as HTMLElement;
    const { bottom = 0, right = 0 } = popover.previousElementSibling?.getBoundingClientRect() ?? {};
    popover.style.setProperty("--top", `${bottom + 4}px`);
    popover.style.setProperty("--right", `${document.documentElement.clientWidth - right}px`);
    onOpen?.();
  };
  return html`<button class="quiet" popovertarget=${id}>${title}</button><div class="menu" id=${id} popover
    role="group" aria-label=${title} @beforetoggle=${place}>${content}</div>`;
}

export function menuItem(title: string, act: () => unknown): TemplateResult {
  const click = (event: Event) => {
    (event.target as HTMLElement).closest<HTMLElement>("[popover]")?.hidePopover();
    act();
  };
  return html`<button class="item quiet" @click=${click}>${title}</button>`;
}

/** Divides its parent, at `percent` of the way across or down. */
export function splitter(
  label: string,
  orientation: "vertical" | "horizontal",
  percent: number,
  set: (percent: number) => void,
): TemplateResult {
  const setWithin = (wanted: number) => set(Math.round(clamp(wanted, 10, 85)));
  const grab = (event: PointerEvent) => {
    event.preventDefault();
    (event.target as HTMLElement).setPointerCapture(event.pointerId);
  };
  const drag = (event: PointerEvent) => {
    const handle = event.target as HTMLElement;
    const box = handle.parentElement?.getBoundingClientRect();
    if (!box || !handle.hasPointerCapture(event.pointerId)) return;
    const across = (event.clientX - box.left) / box.width;
    setWithin(100 * (orientation === "vertical" ? across : (event.clientY - box.top) / box.height));
  };
  const key = (event: KeyboardEvent) => {
    const by = { ArrowLeft: -4, ArrowUp: -4, ArrowRight: 4, ArrowDown: 4 }[event.key];
    if (!by) return;
    event.preventDefault();
    setWithin(percent + by);
  };
  return html`<div class="splitter" role="separator" tabindex="0" aria-label=${label} aria-orientation=${orientation}
    aria-valuenow=${percent} @pointerdown=${grab} @pointermove=${drag} @keydown=${key}></div>`;
}
