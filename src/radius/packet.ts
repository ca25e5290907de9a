/** RADIUS packets and their authenticators (RFC 2865 §3, RFC 2866 §3, RFC 3579 §3.2). */
import { createHash, createHmac, randomFillSync, timingSafeEqual } from "node:crypto";

export const ACCESS_REQUEST = 1;
export const ACCESS_ACCEPT = 2;
export const ACCESS_REJECT = 3;
export const ACCOUNTING_REQUEST = 4;
export const ACCOUNTING_RESPONSE = 5;
export const ACCESS_CHALLENGE = 11;
export const STATUS_SERVER = 12;

const USER_PASSWORD = 2;
export const MESSAGE_AUTHENTICATOR = 80;

const HEADER = 20;
const LONGEST_PACKET = 4096;
const LONGEST_PASSWORD = 128;

const REPLIES = new Map([
  [ACCESS_REQUEST, [ACCESS_ACCEPT, ACCESS_REJECT, ACCESS_CHALLENGE]],
  [ACCOUNTING_REQUEST, [ACCOUNTING_RESPONSE]],
  [STATUS_SERVER, [ACCESS_ACCEPT, ACCESS_REJECT, ACCOUNTING_RESPONSE]],
]);

export interface Packet {
  readonly code: number;
  /** Encoded. In a request, User-Password is still in the clear. */
  readonly attributes: Buffer;
}

/** Each value is a view of `bytes`. Undefined unless the lengths add up. */
export function splitAttributes(bytes: Buffer): { id: number; value: Buffer }[] | undefined {
  const attributes = [];
  for (let at = 0; at < bytes.length;) {
    const id = bytes[at] ?? 0;
    const length = bytes[at + 1] ?? 0;
    if (length < 2 || at + length > bytes.length) return undefined;
    attributes.push({ id, value: bytes.subarray(at + 2, at + length) });
    at += length;
  }
  return attributes;
}

const md5 = (first: Buffer | string, second: Buffer | string) =>
  createHash("md5").update(first).update(second).digest();
const hmac = (secret: string, packet: Buffer) => createHmac("md5", secret).update(packet).digest();
const attribute = (id: number, value: Buffer) => Buffer.concat([Buffer.from([id, value.length + 2]), value]);

/** RFC 2865 §5.2. */
function hidden(password: Buffer, secret: string, authenticator: Buffer): Buffer {
  const bytes = Buffer.alloc(Math.min(LONGEST_PASSWORD, 16 * Math.ceil(password.length / 16)));
  password.copy(bytes);
  for (let at = 0; at < bytes.length; at += 16) {
    const pad = md5(secret, at === 0 ? authenticator : bytes.subarray(at - 16, at));
    for (const [index, byte] of pad.entries()) bytes[at + index] = byte ^ (bytes[at + index] ?? 0);
  }
  return bytes;
}

/** Throws if it is too long. */
export function encodeRequest({ code, attributes }: Packet, id: number, secret: string): Buffer {
  const header = Buffer.alloc(HEADER);
  const parts: Buffer[] = [header];
  if (code === ACCOUNTING_REQUEST) parts.push(attributes);
  else {
    const authenticator = randomFillSync(header.subarray(4));
    // Message-Authenticator comes first, where no text of a caller's can lead up to it.
    parts.push(attribute(MESSAGE_AUTHENTICATOR, Buffer.alloc(16)));
    for (const each of splitAttributes(attributes) ?? []) {
      const value = each.id === USER_PASSWORD ? hidden(each.value, secret, authenticator) : each.value;
      if (each.id !== MESSAGE_AUTHENTICATOR) parts.push(attribute(each.id, value));
    }
  }
  const packet = Buffer.concat(parts);
  if (packet.length > LONGEST_PACKET) throw new Error(`a RADIUS request may have at most ${LONGEST_PACKET} bytes`);
  packet.set([code, id, packet.length >> 8, packet.length & 0xff]);
  if (code === ACCOUNTING_REQUEST) md5(packet, secret).copy(packet, 4);
  else hmac(secret, packet).copy(packet, HEADER + 2);
  return packet;
}

const UNSIGNED = "it lacks Message-Authenticator";
const MISSIGNED = "its Message-Authenticator is wrong";

/** Whether a reply that was discarded for this reason did show that its sender knows the secret. */
export const wasFromServer = (reason: string): boolean => reason === UNSIGNED || reason === MISSIGNED;

/** The reply, or why it must be discarded. */
export function verifyReply(
  datagram: Buffer,
  request: Buffer,
  secret: string,
  requiresSignature: boolean,
): Packet | string {
  const length = datagram.length < HEADER ? 0 : datagram.readUInt16BE(2);
  if (length < HEADER || length > Math.min(datagram.length, LONGEST_PACKET)) return "its length is wrong";
  // A copy, in which the authenticators become what they were when the server signed it.
  const packet = Buffer.from(datagram.subarray(0, length));
  const code = packet[0] ?? 0;
  const asked = request[0] ?? 0;
  const attributes = splitAttributes(packet.subarray(HEADER));
  if (!attributes || !REPLIES.get(asked)?.includes(code)) return "it is malformed";
  request.copy(packet, 4, 4, HEADER);
  if (!timingSafeEqual(md5(packet, secret), datagram.subarray(4, HEADER)))
    return "its authenticator is wrong; check the secret";
  const reply = { code, attributes: packet.subarray(HEADER) };
  // Only these replies grant anything, and only for these is Message-Authenticator defined.
  if (asked !== ACCESS_REQUEST) return reply;
  const signature = attributes.find(({ id }) => id === MESSAGE_AUTHENTICATOR)?.value;
  // A forged Access-Reject gains nothing, and one that is discarded could let its call through.
  if (!signature) return requiresSignature && code !== ACCESS_REJECT ? UNSIGNED : reply;
  const given = Buffer.from(signature);
  signature.fill(0);
  return given.length === 16 && timingSafeEqual(hmac(secret, packet), given) ? reply : MISSIGNED;
}
