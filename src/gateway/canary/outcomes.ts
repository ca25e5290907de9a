/** Sees how each leg turns out: for a running canary, and otherwise as the time before the next one. */
import { isEmergency } from "../../routing/emergency.js";
import { addTo, ALL_NAPS, count, newTally, resultOf, SHORT_MILLISECONDS } from "../../runtime/canary/figures.js";
import type { CanaryFigures, Result, Series, Tally } from "../../runtime/canary/figures.js";
import type { Behaviour, CallEvent, Leg } from "../model.js";
import { hasLost } from "../reasons.js";

/** A NAP's recent calls are those of this period and the one before. A period ends only once it has enough calls. */
const PERIOD_MILLISECONDS = 15 * 60_000;
const PERIOD_CALLS = 200;

interface Recent {
  since: number;
  current: Tally;
  previous: Tally;
}

export interface LegObserver {
  began(leg: Leg): void;
  settled(leg: Leg, result: Result, setup: number | undefined): void;
  wasShort(leg: Leg): void;
  /** It has no result. */
  withdraw?(leg: Leg): void;
}

function setupOf({ startedAt, alertedAt, answeredAt }: Leg): number | undefined {
  const reached = alertedAt || answeredAt;
  return reached === 0 ? undefined : reached - startedAt;
}

/** Were a leg that rang in vain left out, its NAP would keep the calls that nobody answers and lose the others. */
function settleLost(leg: Leg, observer: LegObserver): void {
  const hasRung = leg.alertedAt !== 0 && leg.call.legs.some(({ answeredAt }) => answeredAt !== 0);
  if (hasRung) observer.settled(leg, "answered", setupOf(leg));
  else observer.withdraw?.(leg);
}

class RecentCalls implements LegObserver {
  readonly byNap = { incoming: new Map<string, Recent>(), outgoing: new Map<string, Recent>() };

  began(): void {
    // Only results count here.
  }

  settled(leg: Leg, result: Result, setup: number | undefined): void {
    count(this.tallyOf(leg), result, setup);
  }

  wasShort(leg: Leg): void {
    this.tallyOf(leg).short++;
  }

  private tallyOf({ direction, nap, startedAt }: Leg): Tally {
    let recent = this.byNap[direction].get(nap.name);
    if (!recent) {
      recent = { since: startedAt, current: newTally(), previous: newTally() };
      this.byNap[direction].set(nap.name, recent);
    } else if (recent.current.calls >= PERIOD_CALLS && startedAt - recent.since > PERIOD_MILLISECONDS) {
      recent.since = startedAt;
      recent.previous = recent.current;
      recent.current = newTally();
    }
    return recent.current;
  }
}

export class Outcomes implements Behaviour {
  readonly name = "outcomes";
  /** While it is set, it sees legs in place of the recent calls. */
  canary: LegObserver | undefined;
  private readonly recent = new RecentCalls();

  constructor(private readonly gate: { readonly isClosed: boolean }) {}

  on(event: CallEvent): void {
    if (event.type !== "started" && event.type !== "answered" && event.type !== "ended") return;
    const { leg } = event;
    // What a lock refuses says nothing of a plan.
    const counts = !this.gate.isClosed && !isEmergency(leg.params);
    // A canary waits for the result of each leg that it has seen begin.
    if (!counts && !this.canary) return;
    const observer: LegObserver = this.canary ?? this.recent;
    if (event.type === "started") {
      if (counts) observer.began(leg);
    } else if (hasLost(leg)) {
      if (event.type === "ended") settleLost(leg, observer);
    } else if (event.type === "answered") observer.settled(leg, "answered", setupOf(leg));
    else if (leg.answeredAt === 0 && leg.ending) observer.settled(leg, resultOf(leg.ending.cause), setupOf(leg));
    else if (leg.endedAt - leg.answeredAt < SHORT_MILLISECONDS) observer.wasShort(leg);
  }

  /** Figures whose baseline is each NAP's recent calls. */
  timeBefore(): CanaryFigures {
    const all: Series = { nap: ALL_NAPS, direction: "incoming", canary: newTally(), baseline: newTally() };
    const series = [all];
    for (const direction of ["incoming", "outgoing"] as const)
      for (const [nap, { current, previous }] of this.recent.byNap[direction]) {
        const baseline = addTo(addTo(newTally(), previous), current);
        if (direction === "incoming") addTo(all.baseline, baseline);
        series.push({ nap, direction, canary: newTally(), baseline });
      }
    return { version: 1, series };
  }

  keepOnly(naps: ReadonlyMap<string, unknown>): void {
    for (const recent of Object.values(this.recent.byNap))
      for (const name of recent.keys()) if (!naps.has(name)) recent.delete(name);
  }
}
