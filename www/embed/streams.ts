// Sorts the bytes of a WebAssembly module by what they mean, since like beside like packs a seventh
// tighter. Both directions take one walk, and the build checks that the module comes back.

const [OTHER, OPCODE, SIZE, READ, WRITTEN, CONSTANT] = [0, 1, 2, 3, 4, 5];
const [LOADED, STORED, IN_FRAME, LABEL] = [6, 7, 8, 9];
const STREAMS = 10;
const LENGTHS_BYTES = 4 * STREAMS;
const PREAMBLE_BYTES = 8;
const CODE_SECTION = 10;
/** No opcodes, so among those they can stand for an operand that was guessed. */
const [FIRST_GUESS, SECOND_GUESS] = [0xe0, 0xe1];
const NONE = -1;

/** Carries one byte, and says what it was. It is likely to be `first`, or else `second`. */
type Carry = (stream: number, at: number, first: number, second: number) => number;

function walk(length: number, carry: Carry): void {
  let at = 0;
  const byte = (stream: number, first = NONE, second = NONE) =>
    at < length ? carry(stream, at++, first, second) : 0;
  const number = (stream: number, first = NONE, second = NONE) => {
    let [last, value] = [byte(stream, first, second), 0];
    let scale = 1;
    for (; last >= 128; last = byte(stream), scale *= 128) value += (last - 128) * scale;
    return value + last * scale;
  };
  const body = (size: number) => {
    const end = Math.min(at + size, length);
    // The first local that a function keeps is its frame's address.
    let [frame, written, isAtFrame] = [NONE, NONE, false];
    for (let left = 2 * number(OPCODE); left > 0; left--) number(OPCODE);
    while (at < end) {
      const opcode = byte(OPCODE);
      const followsFrame: boolean = isAtFrame;
      isAtFrame = false;
      if (opcode === 0x20) isAtFrame = number(READ, frame, written) === frame;
      else if (opcode === 0x21 || opcode === 0x22) {
        written = number(WRITTEN);
        if (frame === NONE && opcode === 0x22) frame = written;
      } else if (opcode === 0x41 || opcode === 0x42) {
        number(followsFrame ? IN_FRAME : CONSTANT, 0, 1);
      } else if (opcode >= 0x28 && opcode <= 0x3e) {
        number(OPCODE);
        number(followsFrame ? IN_FRAME : opcode < 0x36 ? LOADED : STORED, 0);
      } else if (opcode === 0x10 || opcode === 0x11) number(OPCODE);
      else if (opcode === 0x0c || opcode === 0x0d) number(LABEL, 0, 1);
      else if (opcode === 0x0e) for (let left = number(LABEL); left >= 0; left--) number(LABEL);
      else if ((opcode >= 0x02 && opcode <= 0x04) || opcode === 0xfc) number(OPCODE);
      else if (opcode === 0x23 || opcode === 0x24) number(OPCODE);
      else if (opcode === 0x43 || opcode === 0x44) skip(opcode === 0x43 ? 4 : 8);
    }
  };
  const skip = (size: number) => {
    for (const end = Math.min(at + size, length); at < end; ) byte(OTHER);
  };
  skip(PREAMBLE_BYTES);
  while (at < length) {
    const [section, size] = [byte(OTHER), number(OTHER)];
    if (section !== CODE_SECTION) skip(size);
    else for (let left = number(SIZE); left > 0; left--) body(number(SIZE));
  }
}

/** The length of the module and of each stream but the last, and then the streams. */
export function split(module: Uint8Array): Uint8Array {
  const streams = Array.from({ length: STREAMS }, (): number[] => []);
  walk(module.length, (stream, at, first, second) => {
    const byte = module[at] ?? 0;
    const guess = byte === first ? FIRST_GUESS : byte === second ? SECOND_GUESS : null;
    streams[guess ? OPCODE : stream]?.push(guess ?? byte);
    return byte;
  });
  const lengths = new DataView(new ArrayBuffer(LENGTHS_BYTES));
  for (const [at, { length }] of [module, ...streams.slice(0, -1)].entries()) {
    lengths.setUint32(4 * at, length);
  }
  return Uint8Array.from([[...new Uint8Array(lengths.buffer)], ...streams].flat());
}

export function join(streams: Uint8Array): Uint8Array<ArrayBuffer> {
  const lengths = new DataView(streams.buffer, streams.byteOffset);
  const next = new Uint32Array(STREAMS);
  for (let at = 0, start = LENGTHS_BYTES; at < STREAMS; at++) {
    start += at > 0 ? lengths.getUint32(4 * at) : 0;
    next[at] = start;
  }
  const take = (stream: number) => {
    const from = next[stream] ?? 0;
    next[stream] = from + 1;
    return streams[from] ?? 0;
  };
  const module = new Uint8Array(lengths.getUint32(0));
  walk(module.length, (stream, at, first, second) => {
    const guess = first === NONE && second === NONE ? NONE : streams[next[OPCODE] ?? 0];
    const isGuessed = guess === FIRST_GUESS || guess === SECOND_GUESS;
    const taken = take(isGuessed ? OPCODE : stream);
    const byte = isGuessed ? (taken === FIRST_GUESS ? first : second) : taken;
    module[at] = byte;
    return byte;
  });
  return module;
}
