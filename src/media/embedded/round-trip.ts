/** The round-trip delay to one party, from its reports on the sender reports that it was sent (RFC 3550 §6.4.1). */
import { senderReportStamp, type ReceptionReport } from "./rtp.js";

const MOST_REMEMBERED = 8;
const DELAY_UNITS_PER_MILLISECOND = 65.536;
/** A party that times its own delay coarsely makes a short trip seem a little less than none. */
const TOLERANCE_MILLISECONDS = 20;

export class RoundTrip {
  /** A relayed report is stamped by the other party's clock, so we keep the time at which it left. */
  private sent: { readonly stamp: number; readonly at: number }[] = [];
  private total = 0;
  private count = 0;

  /** The mean over the call. */
  get milliseconds(): number | undefined {
    return this.count === 0 ? undefined : Math.round((10 * this.total) / this.count) / 10;
  }

  /** Any compound packet that goes to the party. */
  noteSent(packet: Buffer, now: number): void {
    const stamp = senderReportStamp(packet);
    // 0 stands for "no sender report yet".
    if (stamp !== 0) this.sent = [{ stamp, at: now }, ...this.sent.slice(0, MOST_REMEMBERED - 1)];
  }

  noteReport({ lastSenderReport, delay }: ReceptionReport, now: number): void {
    const [sent, twin] = this.sent.filter(({ stamp }) => stamp === lastSenderReport);
    // A sender whose clock stands still gives every report the same stamp.
    if (!sent || twin) return;
    const trip = now - sent.at - delay / DELAY_UNITS_PER_MILLISECOND;
    if (trip < -TOLERANCE_MILLISECONDS) return;
    this.total += Math.max(0, trip);
    this.count++;
  }
}
