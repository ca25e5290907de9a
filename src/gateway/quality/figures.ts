/** From what the media engine measured of a leg to the figures that its NAP is judged by. */
import type { Measurements } from "../../media/engine.js";
import { meanOpinionScore } from "../../media/quality.js";
import type { Figures } from "../../routing/quality.js";

/** About a second of audio. Among fewer packets, a single one that is lost is several percent. */
const FEWEST_PACKETS = 50;

function shareOf(lost: number | undefined, expected: number): number[] {
  return lost === undefined || expected < FEWEST_PACKETS ? [] : [Math.min(1, Math.max(0, lost) / expected)];
}

/** `other` is the leg whose audio this one was sent. Loss is that of the worse direction. */
export function figuresOf(leg: Measurements, other: Measurements = {}): Figures {
  const { receivedPackets = 0, duplicatePackets = 0, lostPackets, remoteLostPackets: reported } = leg;
  // The party also reports as lost what never reached us from the other one, which is no fault of its NAP.
  const lostOnTheWay = reported === undefined ? undefined : reported - (other.lostPackets ?? 0);
  const losses = [
    ...shareOf(lostPackets, receivedPackets - duplicatePackets + (lostPackets ?? 0)),
    ...shareOf(lostOnTheWay, leg.sentPackets ?? other.receivedPackets ?? 0),
  ];
  const roundTrip = leg.roundTripMilliseconds;
  if (losses.length === 0) return { round_trip_ms: roundTrip };
  const loss = Math.max(...losses);
  const score = meanOpinionScore(leg.codec ?? "", loss, leg.jitterMilliseconds ?? 0);
  // rtpengine tells of jitter only within its score.
  const mos = leg.sentPackets === undefined ? (leg.mosEgress ?? score) : score;
  return { loss_percent: 100 * loss, round_trip_ms: roundTrip, mos };
}
