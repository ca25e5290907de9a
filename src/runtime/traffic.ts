/** Counters of call legs, for one direction of one NAP or of the whole gateway. */

const HOUR = 3600_000;

/** Events in the last whole second, and the most in any. */
export class Rate {
  highest = 0;
  private second = 0;
  private count = 0;
  private previous = 0;

  add(now: number): void {
    this.roll(now);
    if (++this.count > this.highest) this.highest = this.count;
  }

  at(now: number): number {
    this.roll(now);
    return this.previous;
  }

  private roll(now: number): void {
    const second = Math.floor(now / 1000);
    if (second === this.second) return;
    this.previous = second === this.second + 1 ? this.count : 0;
    this.second = second;
    this.count = 0;
  }
}

export interface Sum {
  count: number;
  total: number;
}

/** Samples summed by clock hour, for a day. */
export class Hourly {
  readonly ever: Sum = { count: 0, total: 0 };
  private readonly hours = new Map<number, Sum>();

  add(value: number, now: number): void {
    const hour = Math.floor(now / HOUR);
    let sum = this.hours.get(hour);
    if (!sum) {
      for (const old of this.hours.keys()) if (old <= hour - 24) this.hours.delete(old);
      sum = { count: 0, total: 0 };
      this.hours.set(hour, sum);
    }
    sum.count++;
    sum.total += value;
    this.ever.count++;
    this.ever.total += value;
  }

  periods(now: number): Record<"current_hour" | "last_hour" | "last_24h", Sum> {
    const between = (newest: number, oldest: number) => {
      const result = { count: 0, total: 0 };
      for (const [hour, sum] of this.hours) {
        const age = Math.floor(now / HOUR) - hour;
        if (age < newest || age > oldest) continue;
        result.count += sum.count;
        result.total += sum.total;
      }
      return result;
    };
    return { current_hour: between(0, 0), last_hour: between(1, 1), last_24h: between(0, 23) };
  }
}

export const percent = (part: number, whole: number): number => (whole > 0 ? Math.round((100 * part) / whole) : 0);

/** What a reset sets to zero. */
class Totals {
  started = 0;
  accepted = 0;
  answered = 0;
  mostActive = 0;
  mostTalking = 0;
  readonly startRate = new Rate();
  readonly acceptRate = new Rate();
  readonly answerRate = new Rate();
  /** 1 for each answered leg and 0 for each other, once that is known, so that ringing calls do not lower the ASR. */
  readonly outcomes = new Hourly();
}

export class Traffic {
  active = 0;
  talking = 0;
  totals = new Totals();

  start(now: number): void {
    this.totals.started++;
    this.totals.startRate.add(now);
    if (++this.active > this.totals.mostActive) this.totals.mostActive = this.active;
  }

  accept(now: number): void {
    this.totals.accepted++;
    this.totals.acceptRate.add(now);
  }

  answer(now: number): void {
    this.totals.answered++;
    this.totals.answerRate.add(now);
    this.totals.outcomes.add(1, now);
    if (++this.talking > this.totals.mostTalking) this.totals.mostTalking = this.talking;
  }

  /** Counts a leg that was answered before a restart. */
  resume(): void {
    this.active++;
    this.talking++;
  }

  /** A leg that `hasLost` to another of its fork does not lower the ASR. */
  end(wasAnswered: boolean, now: number, hasLost = false): void {
    this.active--;
    if (wasAnswered) this.talking--;
    else if (!hasLost) this.totals.outcomes.add(0, now);
  }

  reset(): void {
    this.totals = new Totals();
  }
}

export type Direction = "incoming" | "outgoing";
export type TwoWay = Readonly<Record<Direction, Traffic>>;
export const twoWay = (): TwoWay => ({ incoming: new Traffic(), outgoing: new Traffic() });
