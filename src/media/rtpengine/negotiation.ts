/** What rtpengine is told of an offer and its answer, as pure functions. */
import {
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
import { mayName, MediaError, type Party } from "../engine.js";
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
}

/** The codecs that every build of rtpengine can take apart and put together. */
const CODED = ["PCMU", "PCMA", "G722"];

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
  return { party, streams };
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

/** Some of what rtpengine has to be told with an offer is known only from the answer. */
export function instructionsFor(offer: Description, answer?: Description): Instructions {
  const flags = new Set<string>();
  const streams = offer.streams.map((offered, index) => {
    const answered = answer?.streams[index];
    if (!isAudio(offered) || !answered || !isAudio(answered)) return offered;
    const stream = withAnswerersEvents(offered, answered);
    // Without this, the offerer would be answered with both numbers.
    if (stream !== offered && CODED.includes(codecOf(answered)?.name ?? "")) flags.add("always-transcode");
    return stream;
  });
  return { streams, flags: [...flags] };
}
