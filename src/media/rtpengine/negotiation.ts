/** What rtpengine is told of an offer and its answer, as pure functions. */
import { packetTimeOf, REPACKETIZED, USUAL_PACKET_MILLISECONDS, withPacketTime } from "../coders.js";
import {
  agreedAudio,
  codecOf,
  declined,
  eventFormats,
  formatOf,
  isAudio,
  readStreams,
  withEvents,
  withFormats,
  writeStreams,
  type Stream,
} from "../description.js";
import { convertsKeys, hasG711, takesEvents, withoutEvents } from "../digits.js";
import { latchesFor, mayName, MediaError, type Party } from "../engine.js";
import { lawOf } from "../g711.js";
import { suitsSrtp, withAllowedKeys } from "./srtp.js";

/** A party's own streams, which may hold SRTP keys. */
export interface Description {
  readonly party: Party;
  readonly streams: readonly Stream[];
}

/** An offer as rtpengine gets it. */
export interface Instructions {
  readonly streams: readonly Stream[];
  readonly flags: readonly string[];
  /** Formats that only the answerer is to have, and those that only the offerer is to have. */
  readonly added: readonly string[];
  readonly consumed: readonly string[];
  /** What each is to get, in milliseconds. Undefined leaves packets as they come. */
  readonly packetTimes: { readonly offerer: number; readonly answerer: number } | undefined;
}

const EVENTS = ["telephone-event"];
const isCoded = (stream: Stream) => REPACKETIZED.rtpengine.includes(codecOf(stream)?.name ?? "");

/** A party's SDP, with the streams that its `srtp` forbids turned down. */
export function admit(party: Party, sdp: string): Description {
  const given = readStreams(sdp).map((stream) => withAllowedKeys(stream, party));
  if (!given.every(({ address, rtcp }) => mayName(party, address) && mayName(party, rtcp?.address ?? "")))
    throw new MediaError("incompatible", "audio cannot be sent to a loopback address");
  const isForbidden = (stream: Stream) => stream.port !== 0 && !suitsSrtp(stream, party);
  const streams = given.map((stream) => (isForbidden(stream) ? declined(stream) : stream));
  if (given.some(isForbidden) && !streams.some(isAudio))
    throw new MediaError(
      "incompatible",
      `its profile has srtp ${party.srtp}, and SRTP needs an a=crypto that encrypts`,
    );
  return { party, streams: streams.map((stream) => (takesEvents(party, stream) ? stream : withoutEvents(stream))) };
}

/** SDP for rtpengine, which has to know where the party takes RTCP. */
export function sdpFor({ party, streams }: Description): string {
  const withRtcp = (stream: Stream): Stream => {
    const { rtcp } = stream;
    if (!rtcp || rtcp.address === "") return stream;
    const line = `a=rtcp:${rtcp.port} IN ${rtcp.address.includes(":") ? "IP6" : "IP4"} ${rtcp.address}`;
    return { ...stream, lines: [...stream.lines, line] };
  };
  return writeStreams(streams.map(withRtcp), party.id);
}

/**
 * An answer may number digits otherwise than the offer did (RFC 3264 §6.1). rtpengine drops such a number, unless the
 * offer has it too. It then gives each party its own.
 */
function withAnswerersEvents(offered: Stream, answered: Stream): Stream {
  const rates = eventFormats(offered).map((format) => formatOf(offered, format).rate);
  const names = offered.formats.map((format) => formatOf(offered, format).name);
  const isTranscoded = !names.includes(codecOf(answered)?.name ?? "");
  let stream = offered;
  for (const format of eventFormats(answered)) {
    const { rate } = formatOf(answered, format);
    if (!rates.includes(rate) || eventFormats(offered).includes(format)) continue;
    // The number may be that of a codec which the answer has left out, but which the offerer needs for transcoding.
    if (isTranscoded && offered.formats.includes(format)) continue;
    const others = stream.formats.filter((each) => each !== format);
    stream = withEvents(withFormats(stream, others), format, rate);
  }
  return stream;
}

const asksPacketTime = ({ coders }: Party) => coders.some(({ packetTime }) => packetTime !== 0);

/**
 * For a description from `party`. inject-DTMF has rtpengine decode even audio that it could pass on. That lets it add
 * keys, and cut what a party sends at its profile's packet time when both have asked for another.
 */
export function flagsFor({ party, streams }: Description, to: Party): string[] {
  const isDecoded = convertsKeys(party, to) || asksPacketTime(party) || asksPacketTime(to);
  // With RTCP of its own, it passes on no party's CNAME.
  const flags = ["strict-source", "generate-RTCP"];
  if (!latchesFor(party, { isActive: streams.some(({ isActive }) => isActive) })) flags.push("asymmetric");
  if (isDecoded) flags.push("inject-DTMF");
  return flags;
}

function onlyG711(stream: Stream): Stream {
  const laws = stream.formats.filter((format) => lawOf(Number(format)));
  return hasG711(stream) ? withFormats(stream, [...laws, ...eventFormats(stream)]) : stream;
}

function wantedPacketTime(party: Party, theirs: Stream, agreed: Stream): number {
  const { wanted, most = Infinity } = packetTimeOf(party, theirs, agreed);
  return wanted ?? Math.min(USUAL_PACKET_MILLISECONDS, most);
}

/** Where only one party has RFC 4733, rtpengine goes between that and tones. */
function keysFor(offered: Stream, to: Party, answered: Stream | undefined): Pick<Instructions, "added" | "consumed"> {
  const isOffered = takesEvents(to, offered);
  if (eventFormats(offered).length === 0) return { added: isOffered ? EVENTS : [], consumed: [] };
  const isTaken = isOffered && (!answered || eventFormats(answered).length > 0);
  return { added: [], consumed: isTaken ? [] : EVENTS };
}

/**
 * Some of what rtpengine has to be told with an offer is known only from the answer. It keeps packet times once it has
 * been given any, so `hasPacketTimes` has them stated again.
 */
export function instructionsFor(
  offer: Description,
  to: Party,
  hasPacketTimes: boolean,
  answer?: Description,
): Instructions {
  const from = offer.party;
  const streams = offer.streams.map((stream) =>
    isAudio(stream) && (from.needsG711 || to.needsG711) ? onlyG711(stream) : stream,
  );
  const plain: Instructions = { streams, flags: [], added: [], consumed: [], packetTimes: undefined };
  const index = agreedAudio(streams, answer?.streams ?? streams);
  const offered = streams[index];
  const answered = answer?.streams[index];
  if (!offered) return plain;
  const keys = convertsKeys(from, to) ? keysFor(offered, to, answered) : undefined;
  if (!answered) return { ...plain, ...keys };
  const stream = withAnswerersEvents(offered, answered);
  const offerer = wantedPacketTime(from, offered, offered);
  const answerer = wantedPacketTime(to, answered, answered);
  const isCut = isCoded(answered) && (offerer !== answerer || asksPacketTime(from) || asksPacketTime(to));
  return {
    ...plain,
    ...keys,
    streams: streams.with(index, isCut ? withPacketTime(stream, offerer) : stream),
    // Without this, the offerer would be answered with both numbers for its digits.
    flags: isCoded(answered) && stream !== offered ? ["always-transcode"] : [],
    packetTimes: isCut || hasPacketTimes ? { offerer, answerer } : undefined,
  };
}
