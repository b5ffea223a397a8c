/** The engine's text, set as mathematics. Only the typography is decided here. */

import { html, svg, type TemplateResult } from "lit";
import type { Message, Progress, Sequent, Step, Typing } from "../../package/index.ts";

const SYMBOLS: Record<string, string> = {
  "->": "→",
  "<-": "←",
  "=>": "⇒",
  "|-": "⊢",
  " -o ": " ⊸ ",
  " * ": " ⊗ ",
  "+{": "⊕{",
};
const ASCII = /->|<-|=>|\|-| -o | \* |\+\{/g;
const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉";
const numbers = new Intl.NumberFormat("en");

type Rewrite = Pick<Step, "read" | "consumed" | "produced">;

export function grouped(count: number): string {
  return count < 1000 ? String(count) : numbers.format(count);
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

export function symbols(text: string): string {
  return text.replace(ASCII, (ascii) => SYMBOLS[ascii] ?? ascii);
}

export function shortened(text: string, most: number): string {
  if (text.length <= most) return text;
  const characters = [...text.slice(0, 2 * most + 2)];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

/** Real subscripts, since few fonts have the characters for them. */
export function formula(text: string): (string | TemplateResult)[] {
  return symbols(text)
    .split(/([₀-₉]+)/)
    .map((part, index) => (index % 2 ? html`<sub>${plainDigits(part)}</sub>` : part));
}

/** As `formula`, for a name in a drawing. */
export function drawnName(name: string): TemplateResult {
  const [stem, digits = ""] = name.split(/([₀-₉]+)$/);
  return svg`<tspan font-style="italic">${stem}</tspan><tspan font-size="0.72em" baseline-shift="-0.2em">${plainDigits(digits)}</tspan>`;
}

function plainDigits(subscript: string): string {
  return [...subscript].map((digit) => SUBSCRIPTS.indexOf(digit)).join("");
}

/** A judgment or a fact, with its predicate set apart. */
export function fact(text: string): TemplateResult {
  const head = /^[^(]*/.exec(text)?.[0] ?? "";
  const kind = head === "msg" || isTyping(text) ? head : "";
  return html`<span class="fact ${kind}"><span class="head ${kind}">${head}</span>${formula(text.slice(head.length))}</span>`;
}

function isTyping(text: string): boolean {
  return text.startsWith("type(") && text.includes(":");
}

export function facts(texts: string[]): TemplateResult {
  if (texts.length === 0) return html`∅`;
  return html`${texts.map((text, index) => html`${index ? ", " : ""}${fact(text)}`)}`;
}

/** `premises ⟶ conclusions`. A channel's type, which every send reads, would only be noise. */
export function rewrite(step: Rewrite): TemplateResult {
  return html`${facts([...step.consumed, ...step.read.filter((text) => !isTyping(text))])} <span class="arrow">⟶</span> ${facts(step.produced)}`;
}

/** A step on one line: each process is cut after its first action, and types are left out. */
export function briefRewrite({ read, consumed, produced }: Rewrite): TemplateResult {
  const brief = (text: string) =>
    text
      .replace(/^(proc\([^;{]*(?:;|\{(?=.*[⇒>]))).{12,}$/su, "$1\u00a0…)")
      .replace("{\u00a0…)", "{…})");
  return rewrite({
    read,
    consumed: consumed.map(brief),
    produced: produced.filter((text) => !isTyping(text)).map(brief),
  });
}

export function typing({ channel, type }: Typing): TemplateResult {
  return html`<i>${formula(channel)}</i>&nbsp;:&nbsp;${formula(type)}`;
}

/** `Δ ⊢ P :: c : A`, with the process cut to `most` characters. */
export function sequent({ uses, process, provides }: Sequent, most: number): TemplateResult {
  const context = uses.map((each, index) => html`${index ? ", " : ""}${typing(each)}`);
  return html`${uses.length ? context : "·"} <span class="relates">⊢</span> <code>${shortened(symbols(process), most)}</code> <span class="relates">::</span> ${typing(provides)}`;
}

/** A run that only its gaps or the outside world hold up has not finished, for a reader. */
export function statusWord({ status, gaps, awaitsInput }: Progress): string {
  if (status === "finished" && gaps?.length) return "at a gap";
  return awaitsInput ? "waiting for input" : status;
}

export function messageName(message: Message): string {
  if (message.kind === "label") return message.label;
  return message.kind === "channel" ? "a new channel" : message.kind;
}

/** Text in which backticks mark code. */
export function prose(text: string): (string | TemplateResult)[] {
  return text.split("`").map((part, index) => (index % 2 ? html`<code>${part}</code>` : part));
}
