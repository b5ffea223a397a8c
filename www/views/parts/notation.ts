/** The engine's text, set as mathematics. Only the typography is decided here. */

import { html, type TemplateResult } from "lit";
import type { FactKind, Message, Progress, Sequent, Step, Typing } from "../../package/index.ts";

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
const FIRST_NAME = /^[^\s(]+(?=\(|$)/;
const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉";
const numbers = new Intl.NumberFormat("en");

type Rewrite = Pick<Step, "read" | "consumed" | "produced" | "brief">;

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

function plainDigits(subscript: string): string {
  return [...subscript].map((digit) => SUBSCRIPTS.indexOf(digit)).join("");
}

/** A judgment or a fact, with the name that it starts with set apart. */
export function fact(text: string, kind?: FactKind): TemplateResult {
  const head = FIRST_NAME.exec(text)?.[0] ?? "";
  return html`<span class="fact ${kind}"><span class="head ${head === "msg" ? head : ""}">${head}</span>${formula(text.slice(head.length))}</span>`;
}

/** Those from `firstType` on are the types of channels. */
export function facts(texts: string[], firstType = Infinity): TemplateResult {
  if (texts.length === 0) return html`∅`;
  return html`${texts.map((text, at) => html`${at ? ", " : ""}${fact(text, at < firstType ? undefined : "type")}`)}`;
}

/** `premises ⟶ conclusions`. A channel's type, which every send reads, would only be noise. */
export function rewrite({ read, consumed, produced, brief }: Rewrite): TemplateResult {
  return html`${facts(brief ? consumed : [...consumed, ...read])} <span class="arrow">⟶</span> ${facts(produced, brief?.produced.length)}`;
}

/** A step on one line. */
export function briefRewrite(step: Rewrite): TemplateResult {
  return rewrite({ ...step, ...step.brief });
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
