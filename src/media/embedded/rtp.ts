/** RTP and RTCP packets (RFC 3550 §5.1, §6). */

export const HEADER_BYTES = 12;

/** Where the payload starts, or -1 if this is not RTP. */
export function payloadStart(packet: Buffer): number {
  const first = packet[0] ?? 0;
  if (packet.length < HEADER_BYTES || first >> 6 !== 2) return -1;
  // RTCP on the wrong port (RFC 5761 §4).
  if ((packet[1] ?? 0) >> 5 === 6) return -1;
  let start = HEADER_BYTES + 4 * (first & 15);
  if (first & 0x10) start += start + 4 > packet.length ? 4 : 4 + 4 * packet.readUInt16BE(start + 2);
  return start <= payloadEnd(packet) ? start : -1;
}

export const payloadEnd = (packet: Buffer): number =>
  packet.length - ((packet[0] ?? 0) & 0x20 ? (packet[packet.length - 1] ?? 0) : 0);

const SENDER_REPORT = 200;
const RECEIVER_REPORT = 201;
const DESCRIPTION = 202;
const GOODBYE = 203;
const FEEDBACK = 205;
const PAYLOAD_FEEDBACK = 206;
const BLOCK_BYTES = 24;

function control(type: number, count: number, body: Buffer): Buffer {
  return Buffer.concat([Buffer.from([0x80 | count, type, body.length >> 10, body.length >> 2]), body]);
}

/** A CNAME of ours (§6.5.1). `name` is 16 bytes. */
function description(ssrc: Buffer, name: string): Buffer {
  return control(DESCRIPTION, 1, Buffer.concat([ssrc, Buffer.from(`\x01\x10${name}\0\0`, "latin1")]));
}

/** §6.4.1. */
export interface ReceptionReport {
  readonly ssrc: number;
  readonly lost: number;
  /** In timestamp units. */
  readonly jitter: number;
  /** LSR: the stamp of the last sender report that came, or 0. */
  readonly lastSenderReport: number;
  /** DLSR: the time since then, in 1/65536 seconds. */
  readonly delay: number;
}

export interface Control {
  readonly ssrc: number;
  /** The first, if there is one. */
  readonly report: ReceptionReport | undefined;
  /** The packet for the other leg: without the sender's own CNAME, which is usually its address, or any free text. */
  readonly scrubbed: Buffer;
}

/** Undefined unless it is a valid compound packet (§A.2). */
export function readControl(packet: Buffer, name: string): Control | undefined {
  if (packet.length < 8 || (packet[1] !== SENDER_REPORT && packet[1] !== RECEIVER_REPORT)) return undefined;
  const reports: Buffer[] = [];
  const others: Buffer[] = [];
  let report: Control["report"];
  for (let at = 0; at < packet.length;) {
    const [first = 0, type] = packet.subarray(at, at + 2);
    const end = at + 4 > packet.length ? Infinity : at + 4 + 4 * packet.readUInt16BE(at + 2);
    if (first >> 6 !== 2 || end > packet.length) return undefined;
    const body = packet.subarray(at + 4, end);
    const count = first & 31;
    if (type === SENDER_REPORT || type === RECEIVER_REPORT) {
      const blocks = type === SENDER_REPORT ? 24 : 4;
      if (body.length < blocks + count * BLOCK_BYTES) return undefined;
      reports.push(control(type, count, body.subarray(0, blocks + count * BLOCK_BYTES)));
      if (count > 0) {
        const ssrc = body.readUInt32BE(blocks);
        const jitter = body.readUInt32BE(blocks + 12);
        const timing = { lastSenderReport: body.readUInt32BE(blocks + 16), delay: body.readUInt32BE(blocks + 20) };
        report ??= { ssrc, lost: Math.max(0, body.readIntBE(blocks + 5, 3)), jitter, ...timing };
      }
    } else if (type === GOODBYE && body.length >= 4 * count)
      others.push(control(type, count, body.subarray(0, 4 * count)));
    else if (type === FEEDBACK || type === PAYLOAD_FEEDBACK) others.push(packet.subarray(at, end));
    at = end;
  }
  const scrubbed = Buffer.concat([...reports, description(packet.subarray(4, 8), name), ...others]);
  return { ssrc: packet.readUInt32BE(4), report, scrubbed };
}

/** The middle 32 bits of the NTP timestamp of a valid compound packet, or 0 unless it begins with a sender report. */
export const senderReportStamp = (packet: Buffer): number =>
  packet[1] === SENDER_REPORT ? packet.readUInt32BE(10) : 0;

const SECONDS_FROM_1900_TO_1970 = 2_208_988_800;

/** §6.4.1. */
export function senderReport(
  sender: { readonly ssrc: number; readonly timestamp: number; readonly packets: number; readonly bytes: number },
  name: string,
): Buffer {
  const seconds = Date.now() / 1000 + SECONDS_FROM_1900_TO_1970;
  const words = [sender.ssrc, seconds, (seconds % 1) * 2 ** 32, sender.timestamp, sender.packets, sender.bytes];
  const body = Buffer.alloc(4 * words.length);
  words.forEach((word, at) => body.writeUInt32BE(word >>> 0, 4 * at));
  return Buffer.concat([control(SENDER_REPORT, 0, body), description(body.subarray(0, 4), name)]);
}
