/** A queue that stays long is overload. One that a pause or a burst has left behind is not, and drains by itself. */

/** How long a queue must stay long, in multiples of the delay that makes it so. */
const SUSTAINED_DELAYS = 3;
/** After this long without a long queue, the overload is over. */
const CALM_MILLISECONDS = 1000;

export class OverloadDetector {
  /** When the queue was first seen long, and last. */
  private since = Infinity;
  private last = -Infinity;
  private isStanding = false;

  /** Notes how long packets wait now, and tells whether new work must be refused. */
  isTooLong(lag: number, limit: number, now: number): boolean {
    if (now - this.last > CALM_MILLISECONDS) {
      this.since = Infinity;
      this.isStanding = false;
    }
    if (lag < limit) {
      this.since = Infinity;
      return false;
    }
    this.since = Math.min(this.since, now);
    this.last = now;
    this.isStanding ||= now - this.since >= SUSTAINED_DELAYS * limit;
    return this.isStanding;
  }
}
