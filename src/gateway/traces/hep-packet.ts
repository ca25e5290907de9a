/** A SIP message in version 3 of the Homer Encapsulation Protocol. */
import { addressesOf } from "./pcap.js";
import type { Packet } from "./view.js";

const CHUNKS = {
  family: 1,
  protocol: 2,
  sourceV4: 3,
  destinationV4: 4,
  sourceV6: 5,
  destinationV6: 6,
  sourcePort: 7,
  destinationPort: 8,
  seconds: 9,
  microseconds: 10,
  payloadType: 11,
  captureId: 12,
  password: 14,
  payload: 15,
  correlationId: 17,
};
const AF_INET = 2;
const AF_INET6 = 10;
const TCP = 6;
const UDP = 17;
const SIP = 1;
const HEADER = 6;
/** With the other chunks, this fits a datagram. */
const LONGEST_PAYLOAD = 60_000;

function unsigned(value: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  bytes.writeUIntBE(value, 0, length);
  return bytes;
}

/** Its vendor is 0, and its length counts its header. */
function chunk(name: keyof typeof CHUNKS, value: Buffer): Buffer {
  const bytes = Buffer.alloc(HEADER + value.length);
  bytes.writeUInt16BE(CHUNKS[name], 2);
  bytes.writeUInt16BE(bytes.length, 4);
  value.copy(bytes, HEADER);
  return bytes;
}

export function hepPacket(packet: Packet, captureId: number, password: string, correlationId?: string): Buffer {
  const { time, transport, from, to, text } = packet;
  const { isV4, source, destination } = addressesOf(packet);
  const chunks = [
    chunk("family", unsigned(isV4 ? AF_INET : AF_INET6, 1)),
    chunk("protocol", unsigned(transport === "UDP" ? UDP : TCP, 1)),
    chunk(isV4 ? "sourceV4" : "sourceV6", source),
    chunk(isV4 ? "destinationV4" : "destinationV6", destination),
    chunk("sourcePort", unsigned(from.port, 2)),
    chunk("destinationPort", unsigned(to.port, 2)),
    chunk("seconds", unsigned(Math.floor(time / 1000), 4)),
    chunk("microseconds", unsigned(Math.floor((time % 1000) * 1000), 4)),
    chunk("payloadType", unsigned(SIP, 1)),
    chunk("captureId", unsigned(captureId, 4)),
  ];
  if (password !== "") chunks.push(chunk("password", Buffer.from(password)));
  if (correlationId !== undefined) chunks.push(chunk("correlationId", Buffer.from(correlationId, "latin1")));
  chunks.push(chunk("payload", Buffer.from(text.slice(0, LONGEST_PAYLOAD), "latin1")));
  const length = chunks.reduce((sum, each) => sum + each.length, HEADER);
  return Buffer.concat([Buffer.from("HEP3"), unsigned(length, 2), ...chunks]);
}
