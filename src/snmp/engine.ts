/**
 * The authoritative SNMPv3 engine: messages (RFC 3412 §6) and the user-based security model (RFC 3414). It is our own,
 * since the agent of net-snmp on npm checks no time window and counts no boots, so that a request could be replayed.
 */
import { randomBytes, timingSafeEqual } from "node:crypto";
import type { SnmpUser } from "../../schemas/gateway-snmp.js";
import type { Clock } from "../util/clock.js";
import { memoize } from "../util/maps.js";
import { integer, Malformed, octets, Reader, sequence, TAG } from "./ber.js";
import { UserKeys } from "./keys.js";
import { isAnswerable, readPdu, type Request } from "./pdu.js";

export const VERSION_3 = 3;
/** The longest message that is read or sent. */
export const MOST_BYTES = 8192;
const LEAST_BYTES = 484;
const USM = 3;
const FLAG = { signed: 1, encrypted: 2, reportable: 4 };
const SALT_BYTES = 8;
/** RFC 3414 §2.2.3. */
const WINDOW_SECONDS = 150;

export type SecurityFailure =
  | "unknown_engine_id"
  | "unknown_user"
  | "wrong_security_level"
  | "wrong_authentication"
  | "not_in_time_window"
  | "wrong_privacy"
  | "unknown_context";

/** How a message is sent. Without keys it is neither signed nor encrypted. */
export interface Security {
  readonly messageId: number;
  readonly userName: Buffer;
  readonly keys?: UserKeys;
  readonly isEncrypted?: boolean;
}

export type Received = { readonly replyAs: Security } & (
  | { readonly request: Request; readonly mostBytes: number }
  | { readonly failure: SecurityFailure; readonly isReportable: boolean; readonly requestId: number }
);

function readScopedPdu(outer: Reader) {
  const reader = outer.sequence();
  return { contextEngineId: reader.octets(), contextName: reader.octets(), request: readPdu(reader) };
}

function readMessage(packet: Buffer) {
  const body = new Reader(packet).sequence();
  body.integer();
  const header = body.sequence();
  const messageId = header.count();
  const mostBytes = header.count();
  const [flags, surplus] = header.octets();
  if (flags === undefined || surplus !== undefined) throw new Malformed("the flags are not one byte");
  const isSigned = (flags & FLAG.signed) !== 0;
  const isEncrypted = (flags & FLAG.encrypted) !== 0;
  if (header.integer() !== USM || mostBytes < LEAST_BYTES || (isEncrypted && !isSigned))
    throw new Malformed("the header is not valid");
  const usm = new Reader(body.octets()).sequence();
  // RFC 3414 §2.4.
  const security = {
    engineId: usm.octets(),
    boots: usm.count(),
    time: usm.count(),
    userName: usm.octets(),
    digest: usm.octets(),
    salt: usm.octets(),
  };
  if (security.userName.length > 32) throw new Malformed("the user name is too long");
  const plain = body.nextTag === TAG.sequence ? readScopedPdu(body) : undefined;
  const encrypted = plain ? Buffer.alloc(0) : body.octets();
  // The flag counts only where the PDU cannot be read (RFC 3412 §6.4).
  const isReportable = plain ? isAnswerable(plain.request) : (flags & FLAG.reportable) !== 0;
  return { messageId, mostBytes, isSigned, isEncrypted, isReportable, ...security, plain, encrypted };
}
type Message = ReturnType<typeof readMessage>;

/** RFC 3826 §3.1.2.1. */
function vectorOf(boots: number, time: number, salt: Buffer): Buffer {
  const vector = Buffer.concat([Buffer.alloc(8), salt]);
  vector.writeUInt32BE(boots, 0);
  vector.writeUInt32BE(time, 4);
  return vector;
}

function decrypt({ encrypted, boots, time, salt }: Message, keys: UserKeys): Message["plain"] {
  if (salt.length !== SALT_BYTES) return undefined;
  try {
    return readScopedPdu(new Reader(keys.decrypt(encrypted, vectorOf(boots, time, salt))));
  } catch (error) {
    if (error instanceof Malformed) return undefined;
    throw error;
  }
}

export class Engine {
  readonly keysOf = memoize((user: SnmpUser) => new UserKeys(user, this.id));
  private readonly bootedAt: number;
  private salt = randomBytes(SALT_BYTES).readBigUInt64BE();

  constructor(
    readonly id: Buffer,
    readonly boots: number,
    private readonly clock: Clock,
  ) {
    this.bootedAt = clock.monotonic();
  }

  /** In seconds. */
  get time(): number {
    return Math.floor((this.clock.monotonic() - this.bootedAt) / 1000);
  }

  /** The steps of RFC 3414 §3.2, in their order. Throws Malformed. */
  receive(original: Buffer, users: readonly SnmpUser[]): Received {
    const packet = Buffer.from(original);
    const message = readMessage(packet);
    const { messageId, userName, isEncrypted, isReportable } = message;
    const fail = (failure: SecurityFailure, keys?: UserKeys): Received => ({
      failure,
      isReportable,
      requestId: message.plain?.request.id ?? 0,
      replyAs: { messageId, userName, keys },
    });
    if (!message.engineId.equals(this.id)) return fail("unknown_engine_id");
    const user = users.find(({ name }) => userName.equals(Buffer.from(name)));
    if (!user) return fail("unknown_user");
    const keys = this.keysOf(user);
    if (!message.isSigned || isEncrypted !== keys.hasPrivacy) return fail("wrong_security_level");

    const digest = Buffer.from(message.digest);
    message.digest.fill(0);
    if (digest.length !== keys.digestBytes || !timingSafeEqual(digest, keys.digestOf(packet)))
      return fail("wrong_authentication");
    // This report is signed, so that the manager can trust the time in it (step 7a).
    if (message.boots !== this.boots || Math.abs(message.time - this.time) > WINDOW_SECONDS)
      return fail("not_in_time_window", keys);

    const scoped = isEncrypted ? decrypt(message, keys) : message.plain;
    if (!scoped) return fail("wrong_privacy");
    const { contextEngineId, contextName, request } = scoped;
    const replyAs = { messageId, userName, keys, isEncrypted };
    if (contextName.length > 0 || (contextEngineId.length > 0 && !contextEngineId.equals(this.id)))
      return { failure: "unknown_context", isReportable: isAnswerable(request), requestId: request.id, replyAs };
    return { request, replyAs, mostBytes: Math.min(message.mostBytes, MOST_BYTES) };
  }

  /** A whole message around `pdu` (RFC 3414 §3.1). */
  wrap(pdu: Buffer, { messageId, userName, keys, isEncrypted = false }: Security): Buffer {
    const { id, boots, time } = this;
    const salt = isEncrypted ? this.nextSalt() : Buffer.alloc(0);
    const scoped = sequence(octets(id), octets(""), pdu);
    const data = keys && isEncrypted ? octets(keys.encrypt(scoped, vectorOf(boots, time, salt))) : scoped;
    const flags = (keys ? FLAG.signed : 0) + (isEncrypted ? FLAG.encrypted : 0);
    const header = sequence(integer(messageId), integer(MOST_BYTES), octets(Buffer.from([flags])), integer(USM));
    const blank = Buffer.alloc(keys?.digestBytes ?? 0);
    const usm = sequence(octets(id), integer(boots), integer(time), octets(userName), octets(blank), octets(salt));
    const message = sequence(integer(VERSION_3), header, octets(usm), data);
    keys?.digestOf(message).copy(message, message.length - data.length - octets(salt).length - blank.length);
    return message;
  }

  private nextSalt(): Buffer {
    this.salt = BigInt.asUintN(64, this.salt + 1n);
    const salt = Buffer.alloc(SALT_BYTES);
    salt.writeBigUInt64BE(this.salt);
    return salt;
  }
}
