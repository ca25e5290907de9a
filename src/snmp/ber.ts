/** The part of ASN.1's Basic Encoding Rules that SNMP uses (RFC 3417 §8). */

export type Oid = readonly number[];

export const TAG = {
  integer: 0x02,
  octets: 0x04,
  oid: 0x06,
  sequence: 0x30,
  counter32: 0x41,
  gauge32: 0x42,
  timeTicks: 0x43,
  counter64: 0x46,
};

/** RFC 2578 §3.5. */
const MOST_ARCS = 128;
const LARGEST_ARC = 2 ** 32 - 1;

export const parseOid = (text: string): Oid => text.split(".").map(Number);

/** In the order of a walk. */
export function compareOids(a: Oid, b: Oid): number {
  for (const [at, arc] of a.entries()) if (arc !== b[at]) return arc - (b[at] ?? -1);
  return a.length - b.length;
}

/** The most significant first. */
function digitsOf(value: number, base: number): number[] {
  const digits = [value % base];
  for (let rest = Math.floor(value / base); rest > 0; rest = Math.floor(rest / base)) digits.unshift(rest % base);
  return digits;
}

export function encode(tag: number, ...parts: readonly Buffer[]): Buffer {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const digits = digitsOf(length, 256);
  const head = length < 0x80 ? [tag, length] : [tag, 0x80 + digits.length, ...digits];
  return Buffer.concat([Buffer.from(head), ...parts]);
}

export const sequence = (...parts: readonly Buffer[]): Buffer => encode(TAG.sequence, ...parts);
export const octets = (value: Buffer | string): Buffer => encode(TAG.octets, Buffer.from(value));

/** In two's complement, as short as it can be. */
export function integer(value: number, tag = TAG.integer): Buffer {
  const digits = digitsOf(value < 0 ? -value - 1 : value, 256);
  if ((digits[0] ?? 0) >= 0x80) digits.unshift(0);
  return encode(tag, Buffer.from(value < 0 ? digits.map((digit) => 0xff - digit) : digits));
}

export function objectId([first = 0, second = 0, ...rest]: Oid): Buffer {
  const bytes = [first * 40 + second, ...rest].flatMap((arc) =>
    digitsOf(arc, 128).map((digit, at, all) => (at < all.length - 1 ? digit + 0x80 : digit)),
  );
  return encode(TAG.oid, Buffer.from(bytes));
}

export class Malformed extends Error {}

/** Reads one value after another, and throws Malformed. What it returns shares the memory of `bytes`. */
export class Reader {
  constructor(private bytes: Buffer) {}

  get isAtEnd(): boolean {
    return this.bytes.length === 0;
  }

  get nextTag(): number | undefined {
    return this.bytes[0];
  }

  any(): { tag: number; content: Buffer } {
    const { bytes } = this;
    const [tag, first] = bytes;
    if (tag === undefined || first === undefined) throw new Malformed("a value is missing");
    if (first === 0x80) throw new Malformed("a length is indefinite");
    const start = first < 0x80 ? 2 : 2 + first - 0x80;
    const length = first < 0x80 ? first : bytes.subarray(2, start).reduce((sum, byte) => sum * 256 + byte, 0);
    if (start + length > bytes.length) throw new Malformed("a value is cut short");
    this.bytes = bytes.subarray(start + length);
    return { tag, content: bytes.subarray(start, start + length) };
  }

  octets(): Buffer {
    return this.content(TAG.octets);
  }

  sequence(): Reader {
    return new Reader(this.content(TAG.sequence));
  }

  integer(): number {
    const content = this.content(TAG.integer);
    if (content.length === 0 || content.length > 5) throw new Malformed("an integer is out of range");
    return content.readIntBE(0, content.length);
  }

  /** INTEGER (0..2147483647). */
  count(): number {
    const value = this.integer();
    if (value < 0 || value >= 2 ** 31) throw new Malformed("an integer is out of range");
    return value;
  }

  objectId(): Oid {
    const content = this.content(TAG.oid);
    const arcs: number[] = [];
    let arc = 0;
    for (const byte of content) {
      arc = arc * 128 + (byte % 0x80);
      if (arc > LARGEST_ARC || arcs.length + 1 >= MOST_ARCS) throw new Malformed("an OID is out of range");
      if (byte >= 0x80) continue;
      arcs.push(arc);
      arc = 0;
    }
    const [head, ...rest] = arcs;
    if (head === undefined || (content.at(-1) ?? 0) >= 0x80) throw new Malformed("an OID is cut short");
    const first = Math.min(Math.floor(head / 40), 2);
    return [first, head - first * 40, ...rest];
  }

  private content(expected: number): Buffer {
    const { tag, content } = this.any();
    if (tag !== expected) throw new Malformed("a value has the wrong type");
    return content;
  }
}
