/** From the reply to a query to what was measured of one party. */
import { listOf, objectOf, textOf, type Json, type JsonObject } from "../../util/json.js";
import type { Measurements } from "../engine.js";
import { meanOpinionScore } from "../quality.js";

const numberOf = (value: Json | undefined) => (typeof value === "number" ? value : undefined);

const mediasOf = (reply: JsonObject, tag: string) => listOf(objectOf(objectOf(reply.tags)[tag]).medias).map(objectOf);

function streamsOf(reply: JsonObject, tag: string, index: number) {
  const medias = mediasOf(reply, tag);
  const audio = medias[index] ?? medias.find(({ type }) => type === "audio") ?? {};
  const [rtp = {}] = listOf(audio.streams).map(objectOf);
  return { codec: textOf(audio.codec).split("/")[0] ?? "", rtp };
}

/** Its count of packets includes those that it turned away. */
function acceptedBy(stream: JsonObject): number {
  const { packets, errors } = objectOf(stream.stats);
  return Math.max(0, (numberOf(packets) ?? 0) - (numberOf(errors) ?? 0));
}

/**
 * `index` is the place of the audio's m= line. Under the SSRC of a party, rtpengine gives the loss and jitter that the
 * party has reported, of what it was sent.
 */
export function measurementsOf(reply: JsonObject, tag: string, index = -1): Measurements {
  const { codec, rtp } = streamsOf(reply, tag, index);
  const everyStream = mediasOf(reply, tag).flatMap(({ streams }) => listOf(streams).map(objectOf));
  const endpoint = objectOf(rtp.endpoint);
  const received = acceptedBy(rtp);
  const other = Object.keys(objectOf(reply.tags)).find((each) => each !== tag) ?? "";
  const sent = acceptedBy(streamsOf(reply, other, index).rtp);
  const source = objectOf(objectOf(reply.SSRC)[textOf(rtp.SSRC)]);
  const lost = numberOf(source["cumulative loss"]);
  const average = objectOf(source["average MOS"]);
  const jitter = numberOf(average.jitter);
  // In microseconds, and 0 while unknown. Its "round-trip time" is that of both legs together.
  const roundTrip = numberOf(average["round-trip time leg"]);
  return {
    codec: codec || undefined,
    localAddress: textOf(rtp["local address"]) || undefined,
    localPort: numberOf(rtp["local port"]),
    remoteAddress: textOf(endpoint.address) || undefined,
    remotePort: numberOf(endpoint.port),
    receivedPackets: received,
    refusedPackets: numberOf(objectOf(rtp.stats).errors),
    remoteLostPackets: lost,
    roundTripMilliseconds: roundTrip ? Math.round(roundTrip / 100) / 10 : undefined,
    mosEgress: lost === undefined || sent === 0 ? undefined : meanOpinionScore(codec, lost / sent, jitter ?? 0),
    signsOfLife: everyStream.reduce((sum, stream) => sum + acceptedBy(stream), 0),
  };
}
