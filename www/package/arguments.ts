// What each argument may be. JavaScript coerces silently, and WebAssembly would wrap a negative
// number round, so every argument is examined here, and a wrong one is named.

/** Gives the value to pass on, or throws. `name` is how the message refers to it. */
export type Rule<T> = (value: unknown, name: string) => T;

export const MAX_U32 = 2 ** 32 - 1;
export const MAX_U64 = Number.MAX_SAFE_INTEGER;
const MAX_QUOTED_LENGTH = 40;

export function refuse(name: string, wanted: string, value: unknown): never {
  throw new TypeError(`${name} must be ${wanted}, but it is ${describe(value)}`);
}

function describe(value: unknown): string {
  if (typeof value === "string") {
    const cut = value.length > MAX_QUOTED_LENGTH;
    return JSON.stringify(cut ? `${value.slice(0, MAX_QUOTED_LENGTH)}…` : value);
  }
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "an array";
  if (ArrayBuffer.isView(value)) return "bytes";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export const text: Rule<string> = (value, name) =>
  typeof value === "string" ? value : refuse(name, "a string", value);

export const flag: Rule<boolean> = (value, name) =>
  typeof value === "boolean" ? value : refuse(name, "true or false", value);

export const bytes: Rule<Uint8Array> = (value, name) => {
  if (ArrayBuffer.isView(value)) {
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  return refuse(name, "an ArrayBuffer or a view of one", value);
};

export function whole(max: number): Rule<number> {
  return (value, name) =>
    typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= max
      ? value
      : refuse(name, `a whole number from 0 to ${max}`, value);
}

/** An upper bound, which may be `Infinity`. */
export function bound(max: number): Rule<number> {
  return (value, name) =>
    typeof value === "number" && (Number.isInteger(value) || value === Infinity) && value >= 0
      ? Math.min(value, max)
      : refuse(name, "a whole number from 0 up, or Infinity", value);
}

export function oneOf<const T extends string>(...allowed: T[]): Rule<T> {
  const wanted = `one of ${allowed.map((word) => `"${word}"`).join(", ")}`;
  return (value, name) => allowed.find((word) => word === value) ?? refuse(name, wanted, value);
}

export function listOf<T>(rule: Rule<T>): Rule<T[]> {
  return (value, name) =>
    Array.isArray(value)
      ? Array.from(value, (item, index) => rule(item, `${name}[${index}]`))
      : refuse(name, "an array", value);
}

type Rules<T> = { [Key in keyof T]-?: Rule<T[Key]> };

/** An object with all of these fields and no other. */
export function record<T>(rules: Rules<T>): Rule<T> {
  return (value, name) => read(rules, value, name, () => true);
}

/** An object with some of these fields, or none at all. A null field is an absent one. */
export function options<T>(rules: Rules<T>): Rule<T> {
  return (value, name) => read(rules, value ?? {}, name, (field) => field != null);
}

/** One of several records, told apart by `kind`. */
export function variants<T extends { kind: string }>(
  rules: { [Each in T as Each["kind"]]: Rules<Omit<Each, "kind">> },
): Rule<T> {
  const byKind: Record<string, object> = rules;
  const kind = oneOf(...Object.keys(byKind));
  return (value, name) => {
    const fields = byKind[kind(object(value, name).kind, `${name}.kind`)];
    return record({ kind, ...fields } as Rules<T>)(value, name);
  };
}

function object(value: unknown, name: string): Record<string, unknown> {
  const plain = Object.prototype.toString.call(value) === "[object Object]";
  return plain ? (value as Record<string, unknown>) : refuse(name, "an object", value);
}

function read<T>(
  rules: Rules<T>,
  value: unknown,
  name: string,
  counts: (field: unknown) => boolean,
): T {
  const given = object(value, name);
  const stranger = Object.keys(given).find((key) => !Object.hasOwn(rules, key));
  if (stranger !== undefined) {
    const known = Object.keys(rules).join(", ");
    throw new TypeError(`${name} has no field ${describe(stranger)}; its fields are ${known}`);
  }
  const fields = Object.entries<Rule<unknown>>(rules)
    .filter(([key]) => counts(given[key]))
    .map(([key, rule]) => [key, rule(given[key], `${name}.${key}`)]);
  return Object.fromEntries(fields);
}
