/** A-law and mu-law (ITU-T G.711), by table. */

export interface Law {
  readonly name: "PCMU" | "PCMA";
  /** RFC 3551 §6. */
  readonly payloadType: number;
  /** The 16-bit sample of each code. */
  readonly samples: Int16Array;
  encode(sample: number): number;
}

const highestBit = (value: number) => 31 - Math.clz32(value);
const tableOf = (decode: (code: number) => number) => Int16Array.from({ length: 256 }, (_, code) => decode(code));
const BIAS = 0x84;

export const MU_LAW: Law = {
  name: "PCMU",
  payloadType: 0,
  samples: tableOf((code) => {
    const size = ((((~code & 15) << 3) + BIAS) << ((~code >> 4) & 7)) - BIAS;
    return code & 0x80 ? size : -size;
  }),
  encode(sample) {
    const size = Math.min(Math.abs(sample) + BIAS, 0x7fff);
    const segment = highestBit(size) - 7;
    return ((segment << 4) | ((size >> (segment + 3)) & 15)) ^ (sample < 0 ? 0x7f : 0xff);
  },
};

export const A_LAW: Law = {
  name: "PCMA",
  payloadType: 8,
  samples: tableOf((code) => {
    const segment = ((code ^ 0x55) >> 4) & 7;
    const step = ((code ^ 0x55) & 15) << 4;
    const size = segment === 0 ? step + 8 : (step + 0x108) << (segment - 1);
    return code & 0x80 ? size : -size;
  }),
  encode(sample) {
    const size = Math.min(sample < 0 ? -sample - 1 : sample, 0x7fff);
    const segment = Math.max(0, highestBit(size) - 7);
    return ((segment << 4) | ((size >> Math.max(4, segment + 3)) & 15)) ^ (sample < 0 ? 0x55 : 0xd5);
  },
};

export const LAWS = [MU_LAW, A_LAW];
export function lawOf(payloadType: number): Law | undefined {
  if (payloadType === 0) return MU_LAW;
  return payloadType === 8 ? A_LAW : undefined;
}
export const otherLaw = (law: Law): Law => (law === MU_LAW ? A_LAW : MU_LAW);

const codesFor = (to: Law) => Uint8Array.from(otherLaw(to).samples, (sample) => to.encode(sample));
const TO_MU_LAW = codesFor(MU_LAW);
const TO_A_LAW = codesFor(A_LAW);

/** Turns codes of the other law into those of `to`, in place. */
export function convert(codes: Uint8Array, start: number, end: number, to: Law): void {
  const table = to === MU_LAW ? TO_MU_LAW : TO_A_LAW;
  for (let at = start; at < end; at++) codes[at] = table[codes[at] ?? 0] ?? 0;
}

const ZERO = 32_768;
/** The code of every 16-bit sample. It is made when audio is first mixed or played. */
const codeTables = new Map<Law, Uint8Array>();

/** A sample that is too loud is clipped. */
export function encodeAll(samples: Int16Array | Int32Array, into: Uint8Array, law: Law): void {
  let table = codeTables.get(law);
  if (!table) {
    table = new Uint8Array(2 * ZERO).map((_code, at) => law.encode(at - ZERO));
    codeTables.set(law, table);
  }
  for (let at = 0; at < into.length; at++)
    into[at] = table[Math.max(0, Math.min((samples[at] ?? 0) + ZERO, 2 * ZERO - 1))] ?? 0;
}

export const SAMPLE_RATE = 8000;
export const FRAME_MILLISECONDS = 20;
export const FRAME_SAMPLES = 160;
