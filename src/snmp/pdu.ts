/** Protocol data units and their values (RFC 3416 §3). */
import { encode, integer, objectId, octets, Reader, sequence, TAG, type Oid } from "./ber.js";

export const PDU = { get: 0xa0, getNext: 0xa1, response: 0xa2, set: 0xa3, getBulk: 0xa5, trap: 0xa7, report: 0xa8 };

export interface Binding {
  readonly oid: Oid;
  /** Encoded. */
  readonly value: Buffer;
}

export interface Request {
  readonly type: number;
  readonly id: number;
  /** These two mean something in a GetBulkRequest only. */
  readonly nonRepeaters: number;
  readonly maxRepetitions: number;
  readonly bindings: readonly Binding[];
}

export const isAnswerable = ({ type }: Request): boolean => [PDU.get, PDU.getNext, PDU.getBulk, PDU.set].includes(type);

export function readPdu(outer: Reader): Request {
  const { tag: type, content } = outer.any();
  const reader = new Reader(content);
  const id = reader.integer();
  const nonRepeaters = reader.integer();
  const maxRepetitions = reader.integer();
  const bindings: Binding[] = [];
  for (const list = reader.sequence(); !list.isAtEnd;) {
    const binding = list.sequence();
    const oid = binding.objectId();
    const value = binding.any();
    bindings.push({ oid, value: encode(value.tag, value.content) });
  }
  return { type, id, nonRepeaters, maxRepetitions, bindings };
}

export const writeBinding = ({ oid, value }: Binding): Buffer => sequence(objectId(oid), value);

export function writePdu(type: number, id: number, bindings: readonly Binding[], status = 0, index = 0): Buffer {
  const list = sequence(Buffer.concat(bindings.map(writeBinding)));
  return encode(type, integer(id), integer(status), integer(index), list);
}

export const counter32 = (value: number): Buffer => integer(value % 2 ** 32, TAG.counter32);
export const counter64 = (value: number): Buffer => integer(value, TAG.counter64);
export const gauge32 = (value: number): Buffer => integer(Math.min(Math.round(value), 2 ** 32 - 1), TAG.gauge32);
export const timeTicks = (seconds: number): Buffer => integer(Math.floor(seconds * 100) % 2 ** 32, TAG.timeTicks);

const LONGEST_TEXT_BYTES = 255;

/** UTF-8, cut between characters to the length that managers expect (RFC 3411, SnmpAdminString). */
export function shortText(text: string): Buffer {
  const bytes = Buffer.alloc(LONGEST_TEXT_BYTES);
  return octets(bytes.subarray(0, bytes.write(text)));
}
