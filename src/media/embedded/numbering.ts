/** A leg's own payload types. The engine works with the call's numbers, and changes them at the leg's edge. */
import { formatOf, isAudio, type Stream } from "../description.js";
import type { Party } from "../engine.js";
import { SAMPLE_RATE } from "../g711.js";

/** From one side's payload type to the other's, where they differ. No two have the same, so it can be reversed. */
export type Numbering = ReadonlyMap<number, number>;

/** RFC 3551 §6. */
export const FIRST_DYNAMIC_TYPE = 96;

export const reversed = (numbering: Numbering): Numbering => new Map([...numbering].map(([from, to]) => [to, from]));

/** For the first offer that a leg gets. A codec that has the wanted number takes the one that comes free. */
export function numberingFor({ coders }: Party, offer: readonly Stream[]): Numbering {
  const numbering = new Map<number, number>();
  const audio = offer.find(isAudio);
  if (!audio) return numbering;
  for (const { codec, payloadType } of coders) {
    const formats = audio.formats.filter((format) => formatOf(audio, format).name === codec);
    const type = Number(formats.find((format) => formatOf(audio, format).rate === SAMPLE_RATE) ?? formats[0]);
    if (payloadType === 0 || !(type >= FIRST_DYNAMIC_TYPE && type < 128)) continue;
    const holder = reversed(numbering).get(payloadType) ?? payloadType;
    numbering.set(holder, numbering.get(type) ?? type);
    numbering.set(type, payloadType);
  }
  return numbering;
}

export function renumbered(stream: Stream, numbering: Numbering): Stream {
  if (numbering.size === 0 || stream.media !== "audio") return stream;
  const change = (format: string) => String(numbering.get(Number(format)) ?? format);
  return {
    ...stream,
    formats: stream.formats.map(change),
    lines: stream.lines.map((line) => line.replace(/(?<=^a=(?:rtpmap|fmtp|rtcp-fb):)\d+/, change)),
  };
}

/** Changes a packet's payload type in place. */
export function renumberPacket(packet: Buffer, numbering: Numbering): void {
  const type = numbering.get((packet[1] ?? 0) & 0x7f);
  if (type !== undefined) packet[1] = ((packet[1] ?? 0) & 0x80) | type;
}
