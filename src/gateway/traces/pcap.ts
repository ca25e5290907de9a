/** A capture file of raw IP packets. Every message is one UDP datagram, so that one sent over TLS can be read too. */
import { isIPv4, isIPv6 } from "node:net";
import { ipv6Bytes } from "../../util/addresses.js";
import type { Packet } from "./view.js";

const LINKTYPE_RAW = 101;
const UDP = 17;
const HOP_LIMIT = 64;

const words = (...values: number[]) => Buffer.from(values.flatMap((value) => [value >>> 8, value & 0xff]));
const longs = (...values: number[]) => words(...values.flatMap((value) => [value >>> 16, value & 0xffff]));

const ipv4 = (address: string) => Buffer.from((isIPv4(address) ? address : "0.0.0.0").split(".").map(Number));

function ipv6(address: string): Buffer {
  const bare = address.replace(/%.*/, "");
  return ipv6Bytes(isIPv6(bare) ? bare : "::");
}

/** RFC 1071. */
function checksum(bytes: Buffer): number {
  let sum = 0;
  for (let at = 0; at < bytes.length; at += 2) sum += ((bytes[at] ?? 0) << 8) + (bytes[at + 1] ?? 0);
  return 0xffff - (sum % 0xffff);
}

export function addressesOf({ from, to }: Packet): { isV4: boolean; source: Buffer; destination: Buffer } {
  // A listener on :: can have IPv4 peers.
  const isV4 = isIPv4(from.address) || isIPv4(to.address);
  const bytesOf = isV4 ? ipv4 : ipv6;
  return { isV4, source: bytesOf(from.address), destination: bytesOf(to.address) };
}

function datagram(packet: Packet): Buffer {
  const { from, to, text } = packet;
  const { isV4, source, destination } = addressesOf(packet);
  const addresses = Buffer.concat([source, destination]);
  const length = 8 + text.length;
  const udp = Buffer.concat([words(from.port, to.port, length, 0), Buffer.from(text, "latin1")]);
  udp.writeUInt16BE(checksum(Buffer.concat([addresses, words(UDP, length), udp])), 6);
  if (!isV4) return Buffer.concat([words(0x6000, 0, length, (UDP << 8) + HOP_LIMIT), addresses, udp]);
  const header = Buffer.concat([words(0x4500, 20 + length, 0, 0, (HOP_LIMIT << 8) + UDP, 0), addresses]);
  header.writeUInt16BE(checksum(header), 10);
  return Buffer.concat([header, udp]);
}

export function pcapOf(packets: readonly Packet[]): Buffer {
  const records = packets.flatMap((packet) => {
    const bytes = datagram(packet);
    return [longs(Math.floor(packet.time / 1000), (packet.time % 1000) * 1000, bytes.length, bytes.length), bytes];
  });
  return Buffer.concat([longs(0xa1b2c3d4), words(2, 4), longs(0, 0, 65_535, LINKTYPE_RAW), ...records]);
}
