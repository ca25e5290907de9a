/** The last hour of traffic, so that a graph is full as soon as it is opened. */
import type { RuntimeStatus } from "../runtime/runtime.js";
import { objectOf } from "../util/json.js";

export const SAMPLE_SECONDS = 5;
const MOST_SAMPLES = 3600 / SAMPLE_SECONDS;

/** The counts are of incoming calls since the sample before. */
export type Sample = {
  readonly time: string;
  readonly active_call_cnt: number;
  readonly new_call_cnt: number;
  readonly answered_call_cnt: number;
  readonly unanswered_call_cnt: number;
};

function totalsOf({ details }: RuntimeStatus) {
  const count = (key: string) => Number(objectOf(details?.call_legs)[key] ?? 0);
  const started = count("total_incoming_legs");
  const answered = count("total_incoming_legs_answered");
  return { started, answered, unanswered: started - answered - count("incoming_legs_setup") };
}

export class TrafficHistory {
  /** Oldest first. */
  readonly samples: Sample[] = [];
  private period = NaN;
  private before = { started: 0, answered: 0, unanswered: 0 };

  /** Without a status no calls are carried, which a graph must show. */
  add(status: RuntimeStatus | undefined, now: number): void {
    const period = Math.floor(now / 1000 / SAMPLE_SECONDS);
    if (period === this.period) return;
    this.period = period;
    const { started, answered, unanswered } = status ? totalsOf(status) : this.before;
    // A runtime that has restarted counts from zero.
    const before = started < this.before.started ? { started: 0, answered: 0, unanswered: 0 } : this.before;
    this.before = { started, answered, unanswered };
    this.samples.push({
      time: new Date(now).toISOString(),
      active_call_cnt: status?.activeCalls ?? 0,
      new_call_cnt: started - before.started,
      answered_call_cnt: Math.max(0, answered - before.answered),
      unanswered_call_cnt: Math.max(0, unanswered - before.unanswered),
    });
    if (this.samples.length > MOST_SAMPLES) this.samples.shift();
  }
}
