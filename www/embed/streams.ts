// Sorts the bytes of a WebAssembly module by what they mean, since like beside like packs a tenth
// tighter. Both directions take one walk, so a byte that it misreads still comes back.

const [OTHER, OPCODE, SIZE, LOCAL, CONSTANT, OFFSET, CALLEE, LABEL] = [0, 1, 2, 3, 4, 5, 6, 7];
const STREAMS = 8;
const LENGTHS_BYTES = 4 * STREAMS;
const PREAMBLE_BYTES = 8;
const CODE_SECTION = 10;

/** The streams of the numbers that follow each opcode. */
const OPERANDS = Array.from({ length: 256 }, (_, opcode): number[] => {
  const isIn = (first: number, last = first) => first <= opcode && opcode <= last;
  if (isIn(0x02, 0x04) || isIn(0x23, 0x24) || isIn(0xfc)) return [OPCODE];
  if (isIn(0x0c, 0x0e)) return [LABEL];
  if (isIn(0x10, 0x11)) return [CALLEE];
  if (isIn(0x20, 0x22)) return [LOCAL];
  if (isIn(0x28, 0x3e)) return [OPCODE, OFFSET];
  return isIn(0x41, 0x42) ? [CONSTANT] : [];
});
const BRANCH_TABLE = 0x0e;

/** Has `move` carry each of `length` bytes, and say what it was. */
function walk(length: number, move: (stream: number, at: number) => number): void {
  let at = 0;
  const byte = (stream: number) => (at < length ? move(stream, at++) : 0);
  const number = (stream: number) => {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const next = byte(stream);
      value += (next % 128) * scale;
      if (next < 128) return value;
    }
  };
  const endOf = (size: number) => Math.min(at + size, length);
  const body = (end: number) => {
    for (let left = 2 * number(OPCODE); left > 0 && at < end; left--) number(OPCODE);
    while (at < end) {
      const opcode = byte(OPCODE);
      let last = 0;
      for (const stream of OPERANDS[opcode] ?? []) last = number(stream);
      for (; opcode === BRANCH_TABLE && last >= 0 && at < end; last--) number(LABEL);
    }
  };
  while (at < Math.min(PREAMBLE_BYTES, length)) byte(OTHER);
  while (at < length) {
    const isCode = byte(OTHER) === CODE_SECTION;
    const end = endOf(number(OTHER));
    if (isCode) number(SIZE);
    while (at < end) {
      if (isCode) body(endOf(number(SIZE)));
      else byte(OTHER);
    }
  }
}

/** The length of each stream, and then the streams. */
export function split(module: Uint8Array): Uint8Array {
  const streams = Array.from({ length: STREAMS }, (): number[] => []);
  walk(module.length, (stream, at) => {
    const byte = module[at] ?? 0;
    streams[stream]?.push(byte);
    return byte;
  });
  const lengths = new DataView(new ArrayBuffer(LENGTHS_BYTES));
  for (const [at, { length }] of streams.entries()) lengths.setUint32(4 * at, length);
  return Uint8Array.from([[...new Uint8Array(lengths.buffer)], ...streams].flat());
}

export function join(streams: Uint8Array): Uint8Array<ArrayBuffer> {
  const lengths = new DataView(streams.buffer, streams.byteOffset);
  let start = LENGTHS_BYTES;
  const next = Array.from({ length: STREAMS }, (_, at) => {
    start += lengths.getUint32(4 * at);
    return start - lengths.getUint32(4 * at);
  });
  const module = new Uint8Array(streams.length - LENGTHS_BYTES);
  walk(module.length, (stream, at) => {
    const from = next[stream] ?? 0;
    next[stream] = from + 1;
    const byte = streams[from] ?? 0;
    module[at] = byte;
    return byte;
  });
  return module;
}
