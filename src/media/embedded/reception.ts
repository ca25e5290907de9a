/** Loss and jitter of what one party sends (RFC 3550 §A.1, §A.3, §A.8), summed over each source that it has had. */

const MOST_DROPOUT = 3000;
export const MOST_MISORDER = 100;
/** How many of the latest sequence numbers are remembered, to tell a repeat from a late packet. */
const WINDOW = 32;

export class Reception {
  packets = 0;
  bytes = 0;
  lost = 0;
  duplicates = 0;
  reordered = 0;
  private ssrc = -1;
  private highest = 0;
  /** Bit n is set if the packet n before the highest has come, or was before the first. */
  private seen = 0;
  private timing: { timestamp: number; arrival: number } | undefined;
  private jitter = 0;
  private jitterTotal = 0;
  private jitterCount = 0;

  /** The mean over the call, since the running estimate tells only of its last second. */
  get jitterMilliseconds(): number {
    return this.jitterCount === 0 ? 0 : Math.round((100 * this.jitterTotal) / this.jitterCount) / 100;
  }

  count(ssrc: number, sequence: number, bytes: number): void {
    this.packets++;
    this.bytes += bytes;
    const ahead = ((sequence - this.highest) << 16) >> 16;
    if (ssrc !== this.ssrc || ahead > MOST_DROPOUT || ahead < -MOST_MISORDER) {
      this.ssrc = ssrc;
      this.highest = sequence;
      this.seen = -1;
      this.timing = undefined;
    } else if (ahead > 0) {
      this.lost += ahead - 1;
      this.seen = ahead < WINDOW ? (this.seen << ahead) | 1 : 1;
      this.highest = sequence;
    } else if (-ahead >= WINDOW) {
      // Too late to be played, so it stays lost.
      this.reordered++;
    } else if (this.seen & (1 << -ahead)) {
      this.duplicates++;
    } else {
      this.seen |= 1 << -ahead;
      this.reordered++;
      this.lost--;
    }
  }

  /** Not for digits, whose packets repeat one timestamp. `arrival` is in milliseconds. */
  time(timestamp: number, clockRate: number, arrival: number): void {
    const last = (this.timing ??= { timestamp, arrival });
    const difference = Math.abs(arrival - last.arrival - (1000 * ((timestamp - last.timestamp) | 0)) / clockRate);
    last.timestamp = timestamp;
    last.arrival = arrival;
    // A jump of seconds is a new timeline, such as after hold.
    if (difference > 2000) return;
    this.jitter += (difference - this.jitter) / 16;
    this.jitterTotal += this.jitter;
    this.jitterCount++;
  }
}
