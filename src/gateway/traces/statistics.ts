/** What /metrics tells of calls beyond the status counters. Nothing here is ever reset. */
import { ANSWER_KEYS } from "../../../schemas/look-up-kinds.js";
import type { Decision } from "../../routing/types.js";
import { Histogram } from "../../util/histogram.js";
import { objectOf, textOf } from "../../util/json.js";
import { LoopDelay } from "../../util/loop-delay.js";
import { obtain } from "../../util/maps.js";
import type { CallEvent, Leg } from "../model.js";
import type { Service } from "../service.js";

const SETUP_SECONDS = [0.01, 0.05, 0.1, 0.25, 0.5, 1, 2, 3, 5, 10, 30];

/** Counts by two labels. Peers choose the second, so its values are bounded and the rest count as "other". */
class LabelledCounter {
  private readonly groups = new Map<string, Map<string, number>>();

  constructor(private readonly mostValues: number) {}

  add(group: string, value: string): void {
    const counts = obtain(this.groups, group, () => new Map<string, number>());
    const key = counts.size < this.mostValues || counts.has(value) ? value : "other";
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }

  rows(): [string, string, number][] {
    return [...this.groups].flatMap(([group, counts]) =>
      Array.from(counts, ([value, count]): [string, string, number] => [group, value, count]),
    );
  }
}

export function callStatistics(): Service {
  const causes = new LabelledCounter(200);
  const lookUps = new LabelledCounter(16);
  const setup = new Histogram(SETUP_SECONDS);
  const delay = new LoopDelay();

  /** From the INVITE to ringing or, without that, to the answer. */
  function timeSetup({ direction, startedAt, alertedAt, answeredAt }: Leg): void {
    const at = alertedAt || answeredAt;
    if (direction === "incoming" && at !== 0) setup.add(Math.max(0, at - startedAt) / 1000);
  }

  function countLookUps({ params }: Decision): void {
    for (const kind of ANSWER_KEYS)
      if (params[kind] !== undefined) lookUps.add(kind, textOf(objectOf(params[kind]).result).slice(0, 32));
  }

  function on(event: CallEvent): void {
    if (event.type === "routed") countLookUps(event.decision);
    else if (event.type === "answered") timeSetup(event.leg);
    else if (event.type === "ended") {
      if (event.leg.answeredAt === 0) timeSetup(event.leg);
      causes.add(event.leg.direction, event.leg.ending?.cause.name ?? "");
    }
  }

  return {
    behaviours: [{ name: "statistics", on }],
    operations: {
      call_statistics: () => ({
        causes: causes.rows(),
        look_ups: lookUps.rows(),
        setup: setup.summary(),
        loop_delay: delay.read(),
      }),
    },
    stop: () => delay.stop(),
  };
}
