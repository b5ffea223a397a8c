// Keys in someone else's page. Slides and books turn on keys, so those that mean something in a
// demo stay there, and those of a presenter's clicker go on to the page.

const EVENTS = ["keydown", "keypress", "keyup"] as const;
const MODIFIERS = ["shiftKey", "ctrlKey", "altKey", "metaKey"] as const;
const KEY_FIELDS = [...MODIFIERS, "key", "code", "keyCode", "charCode", "isComposing"] as const;
const TEXT_FIELD = "textarea, input:not([type=range], [type=checkbox]), [contenteditable=true]";
const PAGE_KEYS = ["PageDown", "PageUp"];
const CLICKER_KEYS = [...PAGE_KEYS, "ArrowRight", "ArrowLeft"];

/** Since the last click there has been no key but a clicker's. */
let isOnlyClicked = false;
/** The event under way is a copy made here. */
let isRelaying = false;

/** A page that captures keys hears them before a demo does, so they are caught at the window. */
export function catchKeys(): void {
  addEventListener("pointerdown", () => (isOnlyClicked = true), true);
  for (const type of EVENTS) addEventListener(type, route, true);
}

function route(event: KeyboardEvent): void {
  if (isRelaying) return;
  const path = event.composedPath().filter((node) => node instanceof Element);
  const [origin, demo] = [path[0], path.find(({ localName }) => localName === "overhear-demo")];
  const isText = !!origin?.matches(TEXT_FIELD);
  const isEditable = isText && origin?.getAttribute("aria-readonly") !== "true";
  const hasModifier = MODIFIERS.some((name) => event[name]);
  const isClickers = !hasModifier && (isEditable ? PAGE_KEYS : CLICKER_KEYS).includes(event.key);
  const isPress = event.type === "keydown";
  if (isPress && !isClickers) isOnlyClicked = false;
  if (!origin || !demo || origin.matches("button, a")) return;
  const isOffered = isPress && isOnlyClicked;
  if (!isOffered && !isText) return;

  event.stopImmediatePropagation();
  // Escape first closes a list of completions.
  const letsGo = isPress && event.key === "Escape" && !origin.hasAttribute("aria-haspopup");
  const isTaken = () => event.defaultPrevented || relay(new KeyboardEvent(event.type, event), demo);
  if (letsGo || (isOffered && isTaken())) {
    event.preventDefault();
    letGo(origin);
  } else if (relay(privateCopy(event), origin)) event.preventDefault();
}

/** Whether the copy was cancelled. */
function relay(copy: Event, target: Element): boolean {
  isRelaying = true;
  const isCancelled = !target.dispatchEvent(copy);
  isRelaying = false;
  return isCancelled;
}

/** One that the page does not hear. In Firefox, any `KeyboardEvent` leaves its shadow tree. */
function privateCopy(event: KeyboardEvent): Event {
  const copy = new Event(event.type, { bubbles: true, cancelable: true });
  return Object.assign(copy, Object.fromEntries(KEY_FIELDS.map((name) => [name, event[name]])));
}

function letGo(focused: Element): void {
  (focused as HTMLElement).blur();
  // A caret that is left in the editor would go on taking text.
  getSelection()?.removeAllRanges();
}

/**
 * A page that listened at the window first sees only the demo, and asks whether that is a text
 * field. While the reader is in one, the demo answers for it.
 */
export function poseAsField(demo: HTMLElement): void {
  const isInField = () => {
    let focused = demo.shadowRoot?.activeElement;
    while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
    return !isRelaying && !!focused?.matches(TEXT_FIELD);
  };
  const asksForField = (selector: string) =>
    /contenteditable|textarea/i.test(selector) && isInField();
  const { matches, closest } = Element.prototype;
  const ownName = demo.tagName;
  const name = () => (window.event instanceof KeyboardEvent && isInField() ? "TEXTAREA" : ownName);
  Object.defineProperties(demo, {
    isContentEditable: { get: isInField },
    tagName: { get: name },
    nodeName: { get: name },
    matches: {
      value: (selector: string) => asksForField(selector) || matches.call(demo, selector),
    },
    closest: {
      value: (selector: string) => (asksForField(selector) ? demo : closest.call(demo, selector)),
    },
  });
}

/** On a button only Space and Enter stay, so a presenter who has pressed Run can still go on. */
export function keepKeysInside(demo: HTMLElement): void {
  const originOf = (event: Event) => event.composedPath()[0] as Element;
  const keep = (event: KeyboardEvent) => {
    if (isRelaying) return;
    const { key, type, defaultPrevented } = event;
    if (key === "Escape" && type === "keydown" && !defaultPrevented) letGo(originOf(event));
    const isButtons = defaultPrevented || [" ", "Enter", "Escape"].includes(key);
    if (isButtons || !originOf(event).matches("button, a")) event.stopPropagation();
  };
  for (const type of EVENTS) demo.addEventListener(type, keep);
}
