/** What DNS clients and servers share. */
import type { Socket } from "node:net";
import { decode, type DecodedPacket } from "dns-packet";

/** Response codes (RFC 1035 §4.1.1). */
export const RCODE = { ok: 0, formatError: 1, serverFailure: 2, nameError: 3, notImplemented: 4, refused: 5 };

/** What we take over UDP, which passes without fragments on nearly every path (RFC 6891 §6.2.5). */
export const EDNS = {
  type: "OPT",
  name: ".",
  udpPayloadSize: 1232,
  extendedRcode: 0,
  ednsVersion: 0,
  flags: 0,
  flag_do: false,
} as const;

export const rcodeOf = (packet: DecodedPacket): number => (packet.flags ?? 0) & 0xf;

const ERROR_NAMES = new Map([
  [RCODE.formatError, "FORMERR"],
  [RCODE.serverFailure, "SERVFAIL"],
  [RCODE.notImplemented, "NOTIMP"],
  [RCODE.refused, "REFUSED"],
]);

/** What a reply is, if it neither answers the question nor says that there is no answer. */
export function errorOf(reply: DecodedPacket, hasRecords: boolean): string | undefined {
  // The upper bits of the code are in the OPT record (RFC 6891 §6.1.3).
  const upper = reply.additionals?.find((record) => record.type === "OPT")?.extendedRcode ?? 0;
  const code = 16 * upper + rcodeOf(reply);
  if (code === RCODE.nameError) return undefined;
  if (code !== RCODE.ok) return ERROR_NAMES.get(code) ?? `error ${code}`;
  const has = (type: string) => reply.authorities?.some((record) => record.type === type);
  // "No data" has an SOA, or else no NS (RFC 2308 §2.2).
  return !hasRecords && has("NS") && !has("SOA") ? "with a referral to other servers" : undefined;
}

/** Names compare without case or a final dot. */
export const plainName = (name: string): string => name.toLowerCase().replace(/\.$/, "");

export function decodeOrNothing(message: Buffer): DecodedPacket | undefined {
  try {
    return decode(message);
  } catch {
    return undefined;
  }
}

/** Over TCP, each message follows its length (RFC 1035 §4.2.2). */
export const framed = (message: Buffer): Buffer =>
  Buffer.concat([Buffer.from([message.length >> 8, message.length & 0xff]), message]);

export function onFrames(socket: Socket, receive: (message: Buffer) => void): void {
  let buffered = Buffer.alloc(0);
  socket.on("data", (chunk: Buffer) => {
    buffered = Buffer.concat([buffered, chunk]);
    while (buffered.length >= 2 && buffered.length >= 2 + buffered.readUInt16BE()) {
      const end = 2 + buffered.readUInt16BE();
      receive(buffered.subarray(2, end));
      buffered = buffered.subarray(end);
    }
  });
}
