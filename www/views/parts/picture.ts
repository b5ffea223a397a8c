/**
 * The frame around a drawing: it fits and follows the drawing until the reader pans or zooms, and
 * offers the drawing's parts as a list box, which is both its keyboard and its spoken form.
 */

import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";
import { html, nothing, type ReactiveController, svg, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { createRef, ref } from "lit/directives/ref.js";
import { CLICK_DISTANCE, Dragging } from "./dragging.ts";
import { type Drawing, nearest, type Room } from "./drawing.ts";
import { figure } from "./figure.ts";
import { GradualList } from "./gradual-list.ts";
import { drawMarks, UNIT } from "./marks.ts";
import { onPaper } from "./paper.ts";
import { askForRoom } from "./room.ts";
import { clamp } from "./rows.ts";
import type { View } from "./view.ts";

/** Stands for the room until it has been measured. */
export const UNMEASURED: Room = { width: 600, height: 200 };
const MARGIN = 14;
/** A gliding drawing is painted again at each frame, so a large one jumps instead. */
const MOST_GLIDING_PARTS = 70;
/** Where a page has room to spare, a scene gets this many times what it must have. */
const COMFORT = 1.3;
const ZOOM_STEP = 1.3;

export class Picture implements ReactiveController {
  /** What a scene has at scale 1. It is a new object only when its size is new. */
  room = UNMEASURED;
  readonly #host: View;
  readonly #gradual: GradualList;
  readonly #dragging: Dragging;
  readonly #svg = createRef<SVGSVGElement>();
  readonly #observer = new ResizeObserver((entries) => this.#resize(entries));
  readonly #zoom = zoom<SVGSVGElement, unknown>()
    .scaleExtent([0.1, 6])
    .clickDistance(CLICK_DISTANCE);
  #attached: SVGSVGElement | undefined;
  #size = { width: 0, height: 0, em: UNIT };
  #latest: Drawing | null = null;
  #transform = zoomIdentity;
  #following = true;
  #settled = false;
  /** The room of the scene before this one. A scene for a new room jumps into place. */
  #drawnIn: Room | undefined;
  #listed = false;
  /** A frame that sizes itself only grows during a run, so that the page below it keeps still. */
  #tallest = { run: null as number | null, height: 0 };

  constructor(host: View) {
    this.#host = host;
    this.#gradual = new GradualList(host);
    this.#dragging = new Dragging(host);
    this.#zoom
      .extent(() => [
        [0, 0],
        [this.#size.width, this.#size.height],
      ])
      .filter((event: Event) => this.#wants(event))
      .on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
        if (transform === this.#transform) return;
        this.#transform = transform;
        this.#following = false;
        host.requestUpdate();
      });
    host.addController(this);
  }

  get #extent(): { width: number; height: number } {
    return this.#latest?.scene ?? { width: 0, height: 0 };
  }

  follow(): void {
    this.#following = true;
  }

  hostUpdated(): void {
    const element = this.#svg.value;
    if (element !== this.#attached) {
      this.hostDisconnected();
      this.#attached = element;
      if (element?.parentElement) {
        this.#observer.observe(element.parentElement);
        select(element).call(this.#zoom).on("dblclick.zoom", null);
      }
    }
    if (!element) return;
    select(element).property("__zoom", this.#transform);
    const wanted = this.#latest?.room === this.room && this.#latest.scene?.wantedHeight;
    if (wanted) askForRoom(this.#host, element.parentElement, wanted * COMFORT);
  }

  hostDisconnected(): void {
    this.#observer.disconnect();
    this.#attached = undefined;
    this.#settled = false;
  }

  render(drawing: Drawing): TemplateResult {
    const list = () => {
      this.#listed = !this.#listed;
      this.#host.requestUpdate();
    };
    const listButton = html`<button class="shown" aria-pressed=${this.#listed} @click=${list}>As text</button>`;
    const zoomButtons = html`<button aria-label="Zoom out" @click=${() => this.#scaleBy(1 / ZOOM_STEP)}>−</button>
      <button aria-label="Zoom in" @click=${() => this.#scaleBy(ZOOM_STEP)}>+</button>
      <button class=${this.#following ? "" : "shown"} aria-pressed=${this.#following} @click=${() => this.#refit()}>Follow</button>`;
    const { run } = this.#host.session;
    const before = run === this.#tallest.run ? this.#tallest.height : 0;
    const wanted = drawing.room === UNMEASURED ? 0 : (drawing.scene?.wantedHeight ?? 0);
    this.#tallest = { run, height: Math.max(before, wanted) };
    const labels = () => drawing.parts.map(({ label }) => html`<li>${label}</li>`);
    const printed = () =>
      this.#listed ? html`<ol>${labels()}</ol>` : drawing.scene && figure(drawing.scene);
    return html`<div class="frame screen-only" .style=${`--wanted:calc(${this.#tallest.height / UNIT}em + ${2 * MARGIN + 2}px)`}>
      ${this.#listed ? html`<ol tabindex="0" aria-label=${drawing.label}>${labels()}</ol>` : this.#drawn(drawing)}
      <div class="tools">${this.#listed ? nothing : zoomButtons}${drawing.listable ? listButton : nothing}</div>
    </div>${onPaper(printed)}`;
  }

  #drawn(drawing: Drawing): TemplateResult {
    const { parts, selected, scene, room } = drawing;
    this.#drawnIn = this.#latest?.room;
    this.#latest = drawing;
    if (this.#following) this.#transform = this.#fitted(drawing);
    const { x, y, k } = this.#transform;
    // Sized in percent, a drawing would be laid out again whenever anything around it is.
    const { width, height } = this.#size;
    // Until the frame has been measured, whatever was drawn would be drawn again.
    const isFitted = !!scene && room !== UNMEASURED;
    const count = this.#gradual.allow(
      isFitted ? parts.length : 0,
      drawing.partsPerFrame ?? Infinity,
    );
    const backdrop = isFitted ? scene.backdrop : null;
    const behind = () =>
      [backdrop ?? [], parts.slice(0, count).flatMap((part) => part.behind)].map((marks) =>
        drawMarks(marks),
      );
    const pick = (index: number) => {
      this.#latest?.select(index);
      this.#latest?.activate?.(index);
    };
    const drawn = () =>
      parts.slice(0, count).map(
        (
          part,
          index,
        ) => svg`<g class="part ${part.look ?? ""}" id="part-${index}" role="option" aria-label=${part.label}
        aria-selected=${index === selected} transform="translate(${part.x} ${part.y})" @click=${() => pick(index)}
        @pointerdown=${(event: PointerEvent) => this.#dragging.grab(event, this.#latest, index)}>
        <rect class="halo" x=${-part.width / 2 - 4} y=${-part.height / 2 - 4} width=${part.width + 8} height=${part.height + 8} rx="8"/>
        ${drawMarks(part.marks)}</g>`,
      );
    return html`<svg ${ref(this.#svg)} role="listbox" tabindex="0" aria-label=${drawing.label} width=${width} height=${height}
        aria-busy=${!isFitted || room !== this.room || this.#gradual.pending} aria-activedescendant=${selected !== null && selected < count ? `part-${selected}` : nothing}
        @keydown=${(event: KeyboardEvent) => this.#key(event, drawing)} @wheel=${(event: WheelEvent) => this.#wheel(event)}
        @pointermove=${(event: PointerEvent) => this.#dragging.move(event)} @pointerup=${() => this.#dragging.drop()}>
        <g class=${this.#following && this.#settled && this.#drawnIn === room && parts.length <= MOST_GLIDING_PARTS ? "glides" : ""} .style=${`transform:translate(${x}px,${y}px) scale(${k})`}>
          <g aria-hidden="true">${guard([backdrop, count], behind)}</g>${guard([parts, count, selected], drawn)}${this.#dragging.render(drawing)}
          ${drawing.overlay && isFitted ? svg`<g aria-hidden="true" pointer-events="none">${drawing.overlay}</g>` : nothing}
        </g>
      </svg>`;
  }

  #fitted({ scene, focus, centred }: Drawing) {
    const { width = 0, height = 0, scale = 1 } = scene ?? {};
    const k = (scale * this.#size.em) / UNIT;
    const along = (frame: number, length: number, at: number, now: number, upright: boolean) => {
      const spare = frame - length * k;
      if (spare >= 2 * MARGIN) return upright ? spare / 2 : MARGIN;
      const keep = Math.min(frame / 2, upright && centred ? Infinity : 70 * k);
      return clamp(clamp(now, keep - at * k, frame - keep - at * k), spare - MARGIN, MARGIN);
    };
    const { x, y } = this.#transform;
    return zoomIdentity
      .translate(
        along(this.#size.width, width, focus?.x ?? 0, x, false),
        along(this.#size.height, height, focus?.y ?? 0, y, true),
      )
      .scale(k);
  }

  #resize([entry]: ResizeObserverEntry[]): void {
    if (!entry || entry.contentRect.width === 0) return;
    const em = Number.parseFloat(getComputedStyle(this.#host).fontSize) || UNIT;
    this.#size = { width: entry.contentRect.width, height: entry.contentRect.height, em };
    const inUnits = (pixels: number) =>
      Math.max(1, Math.floor(((pixels - 2 * MARGIN) * UNIT) / em));
    const room = { width: inUnits(this.#size.width), height: inUnits(this.#size.height) };
    const isSame = room.width === this.room.width && room.height === this.room.height;
    if (!isSame || this.room === UNMEASURED) this.room = room;
    this.#settled = false;
    // In a task of its own, since this frame has just laid out whatever changed the size.
    setTimeout(async () => {
      this.#host.requestUpdate();
      await new Promise(requestAnimationFrame);
      this.#settled = true;
    });
  }

  /** A wheel or a finger scrolls the page, unless there is more of the drawing to see. */
  #wants(event: Event): boolean {
    if (event instanceof WheelEvent) return event.ctrlKey || event.metaKey;
    if (event instanceof MouseEvent) return event.button === 0 && !this.#dragging.holding;
    const { k } = this.#transform;
    const overflows =
      this.#extent.width * k > this.#size.width || this.#extent.height * k > this.#size.height;
    return overflows || (event as TouchEvent).touches.length > 1;
  }

  #wheel(event: WheelEvent): void {
    if (event.ctrlKey || event.metaKey) return;
    const { x, y, k } = this.#transform;
    const slid = (now: number, by: number, frame: number, length: number) =>
      clamp(now - by, Math.min(now, frame - length * k - MARGIN), Math.max(now, MARGIN));
    const nextX = slid(x, event.deltaX, this.#size.width, this.#extent.width);
    const nextY = slid(y, event.deltaY, this.#size.height, this.#extent.height);
    if (nextX === x && nextY === y) return;
    event.preventDefault();
    this.#transform = zoomIdentity.translate(nextX, nextY).scale(k);
    this.#following = false;
    this.#host.requestUpdate();
  }

  #scaleBy(factor: number): void {
    if (this.#attached) select(this.#attached).call(this.#zoom.scaleBy, factor);
  }

  #refit(): void {
    this.follow();
    this.#host.requestUpdate();
  }

  #key(event: KeyboardEvent, { parts, selected, select, activate }: Drawing): void {
    if (event.shiftKey && event.key.startsWith("Arrow")) return;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const targets: Record<string, () => number> = {
      ArrowLeft: () => (selected ?? 1) - 1,
      ArrowRight: () => (selected ?? -1) + 1,
      ArrowUp: () => nearest(parts, selected, -1),
      ArrowDown: () => nearest(parts, selected, 1),
      Home: () => 0,
      End: () => parts.length - 1,
    };
    const target = targets[event.key];
    if (target) {
      this.follow();
      select(clamp(target(), 0, parts.length - 1));
    } else if (event.key === "Enter" && selected !== null) activate?.(selected);
    else if (event.key === "Escape" && this.#dragging.holding) this.#dragging.cancel();
    else if (event.key === "+" || event.key === "=") this.#scaleBy(ZOOM_STEP);
    else if (event.key === "-") this.#scaleBy(1 / ZOOM_STEP);
    else return;
    event.preventDefault();
  }
}
