/** Answers on behalf of a party that cannot be asked just now, from the SDP that it last sent (RFC 3264 §6). */
import {
  declinedStream,
  destinationOf,
  directionOf,
  encodingsOf,
  isCodec,
  isLive,
  mediaLineOf,
  sectionsOf,
  withFormats,
} from "./sdp-streams.js";

const KEY_LINES = /^a=crypto:(\d+) (\S+)(.*\r?\n)/gm;

/** §6.1. */
function answeredDirection(own: string, offered: string): string {
  const sends = own.includes("send") && offered.includes("recv");
  const receives = own.includes("recv") && offered.includes("send");
  if (sends) return receives ? "sendrecv" : "sendonly";
  return receives ? "recvonly" : "inactive";
}

/** An answer has one key, under the tag that the offer gave its suite (RFC 4568 §5.1.2). "" if no suite is common. */
function answeredKey(own: string, offered: string): string {
  const offeredKeys = [...offered.matchAll(KEY_LINES)];
  for (const [, , suite, rest] of own.matchAll(KEY_LINES)) {
    const tag = offeredKeys.find((key) => key[2] === suite)?.[1];
    if (tag !== undefined) return `a=crypto:${tag} ${suite}${rest}`;
  }
  return "";
}

function answeredStream(own: string, offered: string, direction: string): string | undefined {
  const ours = mediaLineOf(own);
  const theirs = mediaLineOf(offered);
  const isSameKind = ours.media === theirs.media && ours.protocol.toUpperCase() === theirs.protocol.toUpperCase();
  if (!isSameKind || !isLive(own) || !isLive(offered)) return undefined;

  const wanted = new Set(encodingsOf(offered).values());
  const common = [...encodingsOf(own)].filter(([, encoding]) => wanted.has(encoding));
  if (!common.some(([, encoding]) => isCodec(encoding))) return undefined;

  const key = answeredKey(own, offered);
  if (key === "" && ours.protocol.includes("SAVP") && own.includes("a=crypto:")) return undefined;

  const kept = withFormats(own, new Map(common.map(([format]) => [format, format])));
  const rest = kept.replace(KEY_LINES, "").replace(/^a=(sendrecv|sendonly|recvonly|inactive)\b.*\r?\n/gm, "");
  return `${rest}${key}a=${direction}\r\n`;
}

/** `own` cut down to an answer to `offer`. Undefined if the two have no stream in common. */
export function answerFrom(own: string, offer: string): string | undefined {
  const ours = sectionsOf(own);
  const theirs = sectionsOf(offer);
  const streams = theirs.streams.map((offered, index) => {
    const stream = ours.streams[index] ?? "";
    const direction = answeredDirection(directionOf(stream, ours.session), directionOf(offered, theirs.session));
    return answeredStream(stream, offered, direction) ?? declinedStream(offered);
  });
  return streams.some(isLive) ? ours.session + streams.join("") : undefined;
}

function summaryOf(sdp: string, describe: (stream: string, session: string) => string): string {
  const { session, streams } = sectionsOf(sdp);
  return streams
    .filter(isLive)
    .map((stream) => describe(stream, session))
    .join("\n");
}

export function haveSameDestinations(one: string, other: string): boolean {
  return summaryOf(one, destinationOf) === summaryOf(other, destinationOf);
}

function transmissionOf(stream: string, session: string): string {
  const codec = [...encodingsOf(stream).values()].find(isCodec);
  const key = /^a=crypto:\d+ (.*)/m.exec(stream)?.[1];
  return [destinationOf(stream, session), directionOf(stream, session), codec, key].join(" ");
}

/** Whether a party that knows `one` sends and receives just as it would by `other`. */
export function areEquivalent(one: string, other: string): boolean {
  return summaryOf(one, transmissionOf) === summaryOf(other, transmissionOf);
}
