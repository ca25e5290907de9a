/** Reading a trace, in the shape that vendor clients expect. */
import { legName } from "../../cdr/variables.js";
import { fromWire } from "../../sip/syntax.js";
import { joinHostPort } from "../../util/addresses.js";
import type { JsonObject } from "../../util/json.js";
import { maskMessage, maskNote } from "./mask.js";
import { NOWHERE, type Entry } from "./ring.js";
import type { Found } from "./search.js";

export interface Socket {
  readonly address: string;
  readonly port: number;
}

export interface Packet {
  readonly time: number;
  readonly transport: string;
  readonly from: Socket;
  readonly to: Socket;
  /** As on the wire, but masked. */
  readonly text: string;
}

function timestamp(time: number, length = 19): string {
  return `${new Date(time).toISOString().slice(0, length).replaceAll("-", "/").replace("T", " ")} +0000`;
}

const entriesOf = ({ buffer, last }: Found) => [...buffer.chain(last)].reverse();

function packetOf({ time, head, text }: Entry): Packet | undefined {
  const [kind, , transport = "", ownAddress = "", ownPort, address = "", port] = head.split(" ");
  if (kind === "note") return undefined;
  const own = { address: ownAddress, port: Number(ownPort) };
  const peer = { address, port: Number(port) };
  return { time, transport, from: kind === "in" ? peer : own, to: kind === "in" ? own : peer, text: maskMessage(text) };
}

export const packetsOf = (found: Found): Packet[] => entriesOf(found).flatMap((entry) => packetOf(entry) ?? []);

function showEntry(entry: Entry, order: number): JsonObject {
  const [kind, leg, ...title] = entry.head.split(" ");
  const common = { order, timestamp: timestamp(entry.time, 23), leg: legName(Number(leg)) };
  const packet = packetOf(entry);
  if (!packet)
    return {
      ...common,
      direction: "0",
      trace_info: title.join(" "),
      trace_tooltip: maskNote(fromWire(entry.text)).trimEnd(),
    };
  const text = fromWire(packet.text);
  const [, status, method] = /^(?:SIP\/2\.0 (.{0,80})|(\S{0,32}))/i.exec(text) ?? [];
  return {
    ...common,
    direction: kind === "in" ? "1" : "2",
    trace_info: status ?? method,
    trace_tooltip: text,
    transport: packet.transport,
    source: joinHostPort(packet.from.address, packet.from.port),
    destination: joinHostPort(packet.to.address, packet.to.port),
  };
}

export function showCall(found: Found, withEntries: boolean): JsonObject {
  const { id, state, startedAt, answeredAt, duration, isCut, legs } = found.summary;
  const [first] = legs;
  const entries = withEntries ? entriesOf(found) : [];
  return {
    leg_id: legName(first?.id ?? 0),
    nap: first?.nap,
    protocol: "SIP",
    timestamp: timestamp(startedAt),
    connect_timestamp: timestamp(answeredAt),
    calling: first?.calling,
    called: first?.called,
    terminate_reason: state === "active" ? "" : first?.cause,
    call_duration: Math.round(duration / 1000),
    route: first?.route,
    call_id: first?.callId,
    session_id: id,
    call_state: state,
    legs: legs.map((leg) => ({
      leg_id: legName(leg.id),
      direction: leg.direction,
      nap: leg.nap,
      call_id: leg.callId,
      calling: leg.calling,
      called: leg.called,
      route: leg.route,
      terminate_reason: leg.cause,
      terminated_by: leg.by,
    })),
    incomplete: withEntries ? isCut || entries[0]?.previous !== NOWHERE : undefined,
    call_traces: Object.fromEntries(entries.map((entry, order) => [order, showEntry(entry, order)])),
  };
}
