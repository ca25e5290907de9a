/** A profile's coder settings and fax mode, as they bear on SDP in either engine. */
import { declined, formatOf, isAudio, type Stream } from "./description.js";
import { MediaError, type Party } from "./engine.js";

/** The codecs whose audio each engine can put into packets of another length. */
export const REPACKETIZED = { embedded: ["PCMU", "PCMA"], rtpengine: ["PCMU", "PCMA", "G722"] };

/** RFC 3551 §4.2. */
export const USUAL_PACKET_MILLISECONDS = 20;
/** A packet time outside these is taken for a mistake. The longest G.711 packet still fits an Ethernet frame. */
const SHORTEST_PACKET_MILLISECONDS = 5;
const LONGEST_PACKET_MILLISECONDS = 180;

function timeIn({ lines }: Stream, attribute: string): number | undefined {
  const line = lines.find((each) => each.toLowerCase().startsWith(`a=${attribute}:`)) ?? "";
  const time = Math.round(parseFloat(line.slice(line.indexOf(":") + 1)));
  return time >= SHORTEST_PACKET_MILLISECONDS && time <= LONGEST_PACKET_MILLISECONDS ? time : undefined;
}

/** That of the stream's first codec for which the profile has one. */
function configuredPacketTime({ coders }: Party, stream: Stream): number | undefined {
  const names = stream.formats.map((format) => formatOf(stream, format).name);
  return names.map((name) => coders.find(({ codec }) => codec === name)?.packetTime).find(Boolean);
}

/** In milliseconds: what a party wants to get, and the most that it can take (RFC 8866 §6.4, §6.5). */
export interface PacketTime {
  readonly wanted: number | undefined;
  readonly most: number | undefined;
}

/** What the party's own description says goes before its profile (RFC 3264 §6.1, §7). */
export function packetTimeOf(party: Party, theirs: Stream, agreed: Stream): PacketTime {
  const wanted = timeIn(theirs, "ptime") ?? configuredPacketTime(party, agreed);
  const most = timeIn(theirs, "maxptime");
  return { wanted: wanted && Math.min(wanted, most ?? wanted), most };
}

export function withPacketTime(stream: Stream, milliseconds: number): Stream {
  // A limit below it is the other party's, which the engine sees to.
  const replaced = milliseconds > (timeIn(stream, "maxptime") ?? Infinity) ? /^a=(max)?ptime:/i : /^a=ptime:/i;
  return { ...stream, lines: [...stream.lines.filter((line) => !replaced.test(line)), `a=ptime:${milliseconds}`] };
}

/** A stream as it is described to `party`. */
export function withOwnPacketTime(stream: Stream, party: Party): Stream {
  const time = isAudio(stream) ? configuredPacketTime(party, stream) : undefined;
  return time === undefined ? stream : withPacketTime(stream, time);
}

const isT38 = ({ media, port }: Stream) => media.toLowerCase() === "image" && port !== 0;

/** An offer with T.38 turned down, if either party keeps fax in G.711. */
export function withAllowedFax(streams: readonly Stream[], from: Party, to: Party): readonly Stream[] {
  if ((from.allowsT38 && to.allowsT38) || !streams.some(isT38)) return streams;
  if (!streams.some(isAudio)) throw new MediaError("incompatible", "T.38 is offered, and a profile has fax_mode g711");
  return streams.map((stream) => (isT38(stream) ? declined(stream) : stream));
}
