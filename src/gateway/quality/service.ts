/** Keeps the quality figures of each NAP that has a threshold or test calls, for routing, status and alarms. */
import { isDeepStrictEqual } from "node:util";
import { isWatched, qualityFields } from "../../routing/quality.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import type { JsonObject } from "../../util/json.js";
import { obtain } from "../../util/maps.js";
import { counted, quote } from "../../util/words.js";
import type { Behaviour, Call, CallEvent, Core, Leg } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import type { Report, Service } from "../service.js";
import { figuresOf } from "./figures.js";
import { TestCallSchedule } from "./schedule.js";
import { QualityWatch } from "./watch.js";

/** Half of all test calls, so that an operator can still place one. */
const MOST_TEST_CALLS = 5;

interface Watched {
  readonly nap: ActiveNap;
  readonly watch: QualityWatch;
  readonly schedule: TestCallSchedule | undefined;
}

const isSamePeer = (one: ActiveNap, other: ActiveNap) => one === other || isDeepStrictEqual(one.hosts, other.hosts);
const criteriaOf = ({ settings }: ActiveNap) => ({ ...settings.quality, test_call: undefined });

export class QualityService implements Service, Behaviour {
  readonly name = "quality";
  readonly behaviours = [this];
  private watched = new Map<string, Watched>();
  /** Anchored legs that have ended. One is judged together with the leg that it was joined to. */
  private readonly ended = new WeakMap<Call, Leg[]>();
  private testCalls = 0;

  constructor(
    private readonly core: Pick<Core, "calls" | "clock" | "configuration"> & { readonly isClosed: boolean },
    private readonly placeTestCall: (input: JsonObject) => Promise<JsonObject>,
  ) {}

  prepare(): PreparedPlan {
    return { commit: () => this.commit(), discard: () => undefined };
  }

  on(event: CallEvent, call: Call): void {
    if (this.watched.size === 0) return;
    if (event.type === "ended" && event.leg.media && event.leg.answeredAt !== 0)
      obtain(this.ended, call, () => []).push(event.leg);
    else if (event.type === "finished") this.measure(call, this.ended.get(call) ?? []);
  }

  napFields(nap: string): JsonObject | undefined {
    const status = this.watched.get(nap)?.watch.status(this.core.clock.monotonic());
    return status && qualityFields(status);
  }

  report({ naps, conditions }: Report): void {
    for (const [subject, { watch, schedule }] of this.watched) {
      const status = watch.status(this.core.clock.monotonic());
      Object.assign(naps.get(subject) ?? {}, { quality_struct: status, test_call_struct: schedule?.status() });
      if (status.problem !== undefined) {
        const lead = status.state === "poor" ? "Its audio is poor" : "It is being retried. When last judged";
        conditions.push({
          type: "nap_quality_poor",
          severity: "minor",
          subject,
          message: `${lead}: ${status.problem}`,
        });
      }
      if (schedule && schedule.failures >= schedule.settings.failures_to_alarm) {
        const calls = `${counted(schedule.failures, "test call")} to ${quote(schedule.settings.called)}`;
        const message = `${calls} failed in a row. The last: ${schedule.problem}`;
        conditions.push({ type: "test_call_failing", severity: "major", subject, message });
      }
    }
  }

  stop(): void {
    for (const { schedule } of this.watched.values()) schedule?.stop();
  }

  /** Figures and schedules outlast an activation that leaves their settings and the NAP's addresses alone. */
  private commit(): void {
    const before = this.watched;
    this.watched = new Map();
    for (const nap of this.core.configuration.naps.values()) {
      if (!nap.isUsable || !isWatched(nap.settings)) continue;
      const { quality } = nap.settings;
      const known = before.get(nap.name);
      const old = known && isSamePeer(known.nap, nap) ? known : undefined;
      const keepsFigures = old && isDeepStrictEqual(criteriaOf(old.nap), criteriaOf(nap));
      const keepsSchedule = old && isDeepStrictEqual(old.schedule?.settings, quality.test_call);
      this.watched.set(nap.name, {
        nap,
        watch: keepsFigures ? old.watch : new QualityWatch(quality),
        schedule: keepsSchedule ? old.schedule : this.scheduleFor(nap),
      });
    }
    for (const [name, { schedule }] of before) if (schedule !== this.watched.get(name)?.schedule) schedule?.stop();
  }

  private measure(call: Call, legs: readonly Leg[]): void {
    const now = this.core.clock.monotonic();
    for (const leg of legs) {
      const watched = this.watched.get(leg.nap.name);
      if (!watched || !leg.media || leg.direction !== "outgoing" || !isSamePeer(watched.nap, leg.nap)) continue;
      const other = legs.find(({ id }) => id === leg.otherLegId);
      watched.watch.add(figuresOf(leg.media, other?.media), now - (call.now() - leg.answeredAt), now);
    }
  }

  private scheduleFor({ name, settings: { quality } }: ActiveNap): TestCallSchedule | undefined {
    if (quality.test_call.called === "") return undefined;
    const { core } = this;
    return new TestCallSchedule(quality.test_call, {
      clock: core.clock,
      isClosed: () => core.isClosed,
      obstacle: () => this.obstacleTo(name),
      isNapAvailable: () => this.watched.get(name)?.nap.isAvailable === true,
      place: (input) => {
        this.testCalls++;
        return this.placeTestCall({ ...input, nap: name }).finally(() => this.testCalls--);
      },
      onSilence: () => {
        const now = core.clock.monotonic();
        this.watched.get(name)?.watch.add({ loss_percent: 100, mos: 1 }, now, now);
      },
    });
  }

  /** A test call waits for room, since being refused by a limit would count as congestion. */
  private obstacleTo(name: string): string | undefined {
    const { isClosed, calls, configuration, clock } = this.core;
    const nap = configuration.naps.get(name);
    if (isClosed) return "the system is locked or stopping";
    if (calls.size >= configuration.settings.maximum_calls) return "the gateway has its maximum_calls";
    if (!nap?.state.limits.hasRoom(nap.settings, "outgoing", clock.monotonic())) return "the NAP is at a call limit";
    return this.testCalls >= MOST_TEST_CALLS ? `${MOST_TEST_CALLS} other test calls are under way` : undefined;
  }
}
