/** How each party takes and sends keys, by its profile's dtmf_method and what it has agreed to. */
import { codecOf, eventFormats, formatOf, isAudio, withFormats, type Stream } from "./description.js";
import type { Party } from "./engine.js";
import { lawOf } from "./g711.js";

/** By their event codes (RFC 4733 §3.2). */
export const KEYS = "0123456789*#ABCD";

export type KeyMethod = "rfc4733" | "info" | "inband";

export interface Key {
  readonly digit: string;
  readonly milliseconds: number;
}

const SHORTEST_KEY_MILLISECONDS = 80;
const LONGEST_KEY_MILLISECONDS = 5000;

/** A key as it is sent on: long enough for any receiver, and of bounded length. */
export function keyOf(digit: string, milliseconds: number): Key {
  const bounded = Math.min(Math.max(milliseconds, SHORTEST_KEY_MILLISECONDS), LONGEST_KEY_MILLISECONDS);
  return { digit, milliseconds: Math.round(bounded) };
}

export const convertsKeys = (one: Party, other: Party): boolean => one.dtmf !== "auto" || other.dtmf !== "auto";

export const hasG711 = (stream: Stream): boolean => stream.formats.some((format) => lawOf(Number(format)));

/** Only G.711 is sure to carry tones, so without it a party keeps RFC 4733. */
export function takesEvents({ dtmf }: Party, stream: Stream): boolean {
  return dtmf === "inband" ? !hasG711(stream) : dtmf !== "info";
}

export function withoutEvents(stream: Stream): Stream {
  const events = isAudio(stream) ? eventFormats(stream) : [];
  return withFormats(
    stream,
    stream.formats.filter((format) => !events.includes(format)),
  );
}

/** The format in `stream` for keys beside the codec of `agreed`, whose clock they should share (RFC 4733 §2.1). */
export function eventFormatFor(stream: Stream, agreed: Stream): string | undefined {
  const events = eventFormats(stream);
  return events.find((format) => formatOf(stream, format).rate === codecOf(agreed)?.rate) ?? events[0];
}

/** `agreed` is the answer that the party sent or got. */
export function keyMethodOf(party: Party, agreed: Stream): KeyMethod {
  if (party.dtmf === "info") return "info";
  if (takesEvents(party, agreed) && eventFormats(agreed).length > 0) return "rfc4733";
  return /^PCM[AU]$/.test(codecOf(agreed)?.name ?? "") ? "inband" : "info";
}
