/** Offer and answer (RFC 3264) for the embedded engine, as pure functions. */
import { isIP } from "node:net";
import { canonical } from "../../util/addresses.js";
import { packetTimeOf } from "../coders.js";
import {
  codecOf,
  eventFormats,
  formatOf,
  isAudio,
  withEvents,
  withFormats,
  type Direction,
  type Stream,
} from "../description.js";
import { eventFormatFor, takesEvents, withoutEvents } from "../digits.js";
import { latchesFor, mayName, MediaError, type Party } from "../engine.js";
import { lawOf, LAWS, otherLaw, SAMPLE_RATE, type Law } from "../g711.js";
import { FIRST_DYNAMIC_TYPE } from "./numbering.js";
import type { Place, Settings } from "./protocol.js";

/** Streams beyond these are turned down, so that one call cannot take every port. */
const MOST_STREAMS = 4;
const MIRRORED: Record<Direction, Direction> = {
  sendrecv: "sendrecv",
  sendonly: "recvonly",
  recvonly: "sendonly",
  inactive: "inactive",
};

const formatFor = (law: Law) => String(law.payloadType);
export const lawsIn = (stream: Stream): Law[] => stream.formats.flatMap((format) => lawOf(Number(format)) ?? []);

export const canRelay = (stream: Stream, index: number): boolean =>
  index < MOST_STREAMS && stream.port !== 0 && /^(RTP\/AVPF?|udptl)$/i.test(stream.protocol);

/** G.711 alone if the engine has to understand the audio, and the other law as well if `to` may need it. */
export function offerFor(stream: Stream, from: Party, to: Party, present: Law | undefined): Stream {
  const laws = isAudio(stream) ? lawsIn(stream) : [];
  if (laws.length === 0) return stream;
  const kept = from.needsG711 || to.needsG711 ? [...laws.map(formatFor), ...eventFormats(stream)] : stream.formats;
  const added = LAWS.filter((law) => law === present || to.transcodes.includes(law.name));
  return withFormats(stream, [...kept, ...added.map(formatFor)]);
}

/** An answer may hold a law that we added. The offerer gets its own in that place. */
export function answerFor(answer: Stream, offer: Stream): Stream {
  if (!isAudio(answer)) return answer;
  const formats = answer.formats.flatMap((format) => {
    const law = lawOf(Number(format));
    if (!law || offer.formats.includes(format)) return format;
    return lawsIn(offer).includes(otherLaw(law)) ? formatFor(otherLaw(law)) : [];
  });
  const result = withFormats(answer, formats);
  if (!codecOf(result)) throw new MediaError("incompatible", "the answer has none of the offer's codecs");
  return result;
}

const DYNAMIC_FORMATS = Array.from({ length: 32 }, (_, at) => String(FIRST_DYNAMIC_TYPE + at));

/** An offer to a party whose keys are converted. A number keeps the meaning that it has in `agreed` (RFC 3264 §8.3.2). */
export function withOfferedEvents(offer: Stream, to: Party, agreed: Stream | undefined): Stream {
  if (!isAudio(offer)) return offer;
  if (!takesEvents(to, offer)) return withoutEvents(offer);
  if (eventFormats(offer).length > 0) return offer;
  let stream = offer;
  for (const rate of new Set(offer.formats.map((format) => formatOf(offer, format).rate))) {
    const earlier = agreed ? eventFormats(agreed).filter((format) => formatOf(agreed, format).rate === rate) : [];
    const unused = ["101", ...DYNAMIC_FORMATS].filter((format) => !agreed?.formats.includes(format));
    const format = [...earlier, ...unused].find((each) => !stream.formats.includes(each));
    if (format !== undefined) stream = withEvents(stream, format, rate);
  }
  return stream;
}

/** An answer to a party whose keys are converted has the events of its own offer, whatever the other party takes. */
export function withAnsweredEvents(answer: Stream, to: Party, offer: Stream): Stream {
  const stream = withoutEvents(answer);
  const format = isAudio(answer) && takesEvents(to, answer) ? eventFormatFor(offer, answer) : undefined;
  if (format === undefined || stream.formats.includes(format)) return stream;
  return withEvents(stream, format, formatOf(offer, format).rate);
}

/** Our own answer to a stream, if it has G.711. */
export function localAnswer(offer: Stream): Stream | undefined {
  const [law] = isAudio(offer) ? lawsIn(offer) : [];
  if (!law) return undefined;
  const events = eventFormats(offer).filter((format) => formatOf(offer, format).rate === SAMPLE_RATE);
  return { ...ownStream([law], events[0]), protocol: offer.protocol, direction: MIRRORED[offer.direction] };
}

/** Audio as we send and take it. Its address and port are still to be filled in. */
export function ownStream(laws: readonly Law[], eventFormat: string | undefined): Stream {
  const events = eventFormat === undefined ? [] : [eventFormat];
  return {
    media: "audio",
    port: 9,
    protocol: "RTP/AVP",
    formats: [...laws.map(formatFor), ...events],
    address: "",
    direction: "sendrecv",
    lines: [
      ...laws.map((law) => `a=rtpmap:${law.payloadType} ${law.name}/8000`),
      ...events.flatMap((format) => [`a=rtpmap:${format} telephone-event/8000`, `a=fmtp:${format} 0-15`]),
      "a=ptime:20",
    ],
    keys: [],
  };
}

function placeOf(given: string, port: number, party: Party, latches: boolean): Place | undefined {
  if (given === "" || port < 1 || port > 65535) return undefined;
  const address = canonical(given);
  if (isIP(address) === isIP(party.address) && mayName(party, address)) return { address, port };
  if (latches) return { address: party.address, port };
  const family = isIP(party.address);
  const why = isIP(address) === 0 || isIP(address) === family ? "" : `, since its SIP comes over IPv${family}`;
  throw new MediaError("incompatible", `audio cannot be sent to ${given.slice(0, 60)}${why}`);
}

function kindOf({ protocol, media }: { protocol: string; media: string }): "opaque" | "audio" | "rtp" {
  if (!/^RTP/i.test(protocol)) return "opaque";
  return media === "audio" ? "audio" : "rtp";
}

const eventTypesOf = (stream: Stream) =>
  eventFormats(stream).map((format): [number, number] => [Number(format), formatOf(stream, format).rate]);

/**
 * `theirs` is the party's own description, `agreed` the answer that it sent or got, and `ours` what it was last told.
 * It should send with our numbers (RFC 3264 §5.1), but some send with their own.
 */
export function settingsOf(party: Party, theirs: Stream, agreed: Stream, ours = agreed): Settings {
  const { address, port, rtcp = { address, port: port + 1 } } = theirs;
  const codec = codecOf(agreed);
  const eventFormat = eventFormatFor(theirs, agreed);
  const latches = latchesFor(party, theirs);
  return {
    kind: kindOf(agreed),
    rtp: placeOf(address, port, party, latches),
    rtcp: address === "" ? undefined : placeOf(rtcp.address, rtcp.port, party, latches),
    signallingAddress: party.address,
    latches,
    listens: theirs.direction === "sendrecv" || theirs.direction === "recvonly",
    payloadTypes: agreed.formats.map(Number),
    eventTypes: new Map([theirs, ours].flatMap(eventTypesOf)),
    eventType: eventFormat === undefined ? undefined : Number(eventFormat),
    packetTime: packetTimeOf(party, theirs, agreed),
    codec: codec?.name ?? "",
    clockRate: codec?.rate ?? 8000,
  };
}
