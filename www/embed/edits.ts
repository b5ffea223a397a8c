// A student's edits, kept in the browser. They are filed under the demo's id, or else under the
// author's text, so that adding a demo to the notes gives no one another demo's edits.

const VERSION = 1;

export class Edits {
  readonly #key: string;
  readonly #original: string;

  constructor(demo: Element, original: string) {
    const name = demo.getAttribute("persist") || `${location.pathname}#${nameOf(demo, original)}`;
    this.#key = `overhear-demo:v${VERSION}:${name}`;
    this.#original = original;
  }

  read(): string | null {
    try {
      return localStorage.getItem(this.#key);
    } catch {
      return null;
    }
  }

  /** False where the browser forbids storage, or it is full. */
  write(text: string): boolean {
    try {
      if (text === this.#original) localStorage.removeItem(this.#key);
      else localStorage.setItem(this.#key, text);
      return true;
    } catch {
      return false;
    }
  }
}

/** Demos with one text, as two exercises may have, are told apart by their order. */
function nameOf(demo: Element, original: string): string {
  if (demo.id) return demo.id;
  const twins: Element[] = [...document.querySelectorAll("overhear-demo")].filter(
    (other) => other.textContent === demo.textContent,
  );
  return `${hash(original)}.${twins.indexOf(demo)}`;
}

/** FNV-1a. */
function hash(text: string): string {
  let sum = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) sum = Math.imul(sum ^ text.charCodeAt(at), 0x01000193);
  return (sum >>> 0).toString(36);
}
