/** A request that UDP would have to fragment goes over TCP, if the peer has it (RFC 3261 §18.1.1). */
import type { Clock } from "../../util/clock.js";
import { BoundedMap, memoize } from "../../util/maps.js";
import type { Hop, Listener } from "../transport/transport.js";
import type { Tap } from "./layer.js";

const LARGEST_DATAGRAM = 1300;
/** A firewall may drop a connection without a word. After this long, the request goes over UDP after all. */
export const STREAM_TIMEOUT = 2000;
/** How long a peer that did not take TCP is spared it. */
const RESPITE = 10 * 60_000;

/** When each peer last failed, by the TCP listener that tried. */
const failuresOf = memoize<Listener, Map<string, number>>(() => new BoundedMap(1000));
const keyOf = ({ address, port }: Hop) => `${address} ${port}`;

/** The TCP hop to try in place of `hop`, if any. */
export function streamHopFor(text: string, hop: Hop, tap: Tap | undefined, clock: Clock): Hop | undefined {
  if (text.length <= LARGEST_DATAGRAM || hop.listener.transport !== "UDP") return undefined;
  const stream = tap?.streamTo?.(hop);
  const failedAt = stream && failuresOf(stream.listener).get(keyOf(stream));
  return failedAt !== undefined && clock.monotonic() - failedAt < RESPITE ? undefined : stream;
}

export function noteStreamFailure(stream: Hop, now: number): void {
  failuresOf(stream.listener).set(keyOf(stream), now);
}

/** The top Via must name the transport that is used. */
export const overStream = (text: string, { listener }: Hop): string =>
  text.replace(/^Via: SIP\/2\.0\/UDP [^;\r]*/m, () => `Via: SIP/2.0/TCP ${listener.sentBy}`);
