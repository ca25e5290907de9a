/** Answers Get, GetNext, GetBulk and Set from a list of objects (RFC 3416 §4.2). */
import { compareOids, encode, type Oid } from "./ber.js";
import { PDU, writeBinding, writePdu, type Binding, type Request } from "./pdu.js";

/** A column of a table, or a scalar, whose one index is 0. */
export interface MibObject {
  readonly oid: Oid;
  /** Ascending. */
  readonly indexes: readonly number[];
  /** The encoded value, or undefined if that row has none. */
  read(index: number): Buffer | undefined;
}

const NO_SUCH_OBJECT = encode(0x80);
const NO_SUCH_INSTANCE = encode(0x81);
const END_OF_MIB_VIEW = encode(0x82);
const TOO_BIG = 1;
const NO_ACCESS = 6;
/** More than a PDU has besides its bindings. */
const PDU_HEAD_BYTES = 24;
/** With any header, a reply to GetBulk then fits one Ethernet frame. */
const BULK_BYTES = 1200;

export const scalar = (oid: Oid, read: () => Buffer | undefined): MibObject => ({
  oid,
  indexes: [0],
  read: (index) => (index === 0 ? read() : undefined),
});

const isUnder = (oid: Oid, prefix: Oid) => prefix.every((arc, at) => oid[at] === arc);

function get(objects: readonly MibObject[], oid: Oid): Binding {
  const object = objects.find((each) => isUnder(oid, each.oid));
  if (!object) return { oid, value: NO_SUCH_OBJECT };
  const [index, ...extra] = oid.slice(object.oid.length);
  const value = index === undefined || extra.length > 0 ? undefined : object.read(index);
  return { oid, value: value ?? NO_SUCH_INSTANCE };
}

function getNext(objects: readonly MibObject[], oid: Oid): Binding {
  for (const object of objects) {
    const isInside = isUnder(oid, object.oid);
    if (!isInside && compareOids(object.oid, oid) < 0) continue;
    const after = isInside ? (oid[object.oid.length] ?? -1) : -1;
    for (const index of object.indexes) {
      const value = index > after ? object.read(index) : undefined;
      if (value) return { oid: [...object.oid, index], value };
    }
  }
  return { oid, value: END_OF_MIB_VIEW };
}

function* getBulk(objects: readonly MibObject[], request: Request): Generator<Binding> {
  const single = Math.max(request.nonRepeaters, 0);
  for (const { oid } of request.bindings.slice(0, single)) yield getNext(objects, oid);
  let row = request.bindings.slice(single);
  for (let repetition = 0; repetition < request.maxRepetitions; repetition++) {
    const next: Binding[] = [];
    for (const { oid } of row) {
      const binding = getNext(objects, oid);
      next.push(binding);
      yield binding;
    }
    if (next.every(({ value }) => value === END_OF_MIB_VIEW)) return;
    row = next;
  }
}

function* resultsOf(objects: readonly MibObject[], request: Request): Generator<Binding> {
  if (request.type === PDU.getBulk) yield* getBulk(objects, request);
  else if (request.type === PDU.set) yield* request.bindings;
  else for (const { oid } of request.bindings) yield (request.type === PDU.get ? get : getNext)(objects, oid);
}

/** The Response PDU, of at most `mostBytes`. `objects` are in the order of their OIDs. */
export function respond(objects: readonly MibObject[], request: Request, mostBytes: number): Buffer {
  const isBulk = request.type === PDU.getBulk;
  let room = (isBulk ? Math.min(mostBytes, BULK_BYTES) : mostBytes) - PDU_HEAD_BYTES;
  const bindings: Binding[] = [];
  for (const binding of resultsOf(objects, request)) {
    room -= writeBinding(binding).length;
    if (room >= 0) bindings.push(binding);
    // A reply to GetBulk is shortened (§4.2.3), but an empty one would have the manager ask again for ever.
    else if (isBulk && bindings.length > 0) break;
    else return writePdu(PDU.response, request.id, [], TOO_BIG);
  }
  // Nothing is in the view for writing (§4.2.5, step 1).
  if (request.type === PDU.set && bindings.length > 0)
    return writePdu(PDU.response, request.id, bindings, NO_ACCESS, 1);
  return writePdu(PDU.response, request.id, bindings);
}
