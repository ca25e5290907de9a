/** A second plan that gets a share of new calls. */
import { createHash } from "node:crypto";
import { Comparison, type CanarySide, type Observation } from "../../runtime/canary/comparison.js";
import { resultOf, type CanaryFigures, type Result } from "../../runtime/canary/figures.js";
import type { Message } from "../../sip/message.js";
import type { Hop } from "../../sip/transport/transport.js";
import { BoundedMap } from "../../util/maps.js";
import { quote } from "../../util/words.js";
import type { Core, Leg } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import type { EmergencyTest } from "./emergency.js";
import type { CanaryNaps } from "./naps.js";
import type { LegObserver } from "./outcomes.js";

/** An INVITE that was challenged or refused without a call has failed if it has not come again by then. */
const RETRY_MILLISECONDS = 4000;
const MOST_DISPUTED = 10_000;
/** Fewer than it takes to have the sender throttled, which would stop its calls under both plans. */
const MOST_WRONG_PASSWORDS = 5;

/** An INVITE that the two plans may not admit alike, until it becomes a call. */
interface Disputed {
  readonly side: CanarySide;
  readonly nap: string;
  readonly at: number;
  status?: number;
}

export interface CanaryParts {
  readonly percent: number;
  readonly figures: CanaryFigures | undefined;
  readonly naps: CanaryNaps;
  readonly router: Pick<Core, "route"> & { readonly isFull: boolean; retire(): void };
  readonly emergencyTests: { readonly [Side in CanarySide]: EmergencyTest };
}

const inherit: <T extends object>(base: T, own: PropertyDescriptorMap) => T = Object.create;

export class Canary implements LegObserver {
  /** The gateway as the canary's calls see it. Their transfers and redirections follow the canary for as long as it runs. */
  readonly core: Core;
  private readonly comparison: Comparison;
  private readonly observations = new WeakMap<Leg, Observation>();
  /** By Call-ID. */
  private readonly disputed = new BoundedMap<string, Disputed>(MOST_DISPUTED);
  private readonly wrongPasswords = { canary: 0, baseline: 0 };
  private isStopped = false;

  constructor(
    core: Core,
    readonly parts: CanaryParts,
  ) {
    this.comparison = new Comparison(parts.figures);
    const route: Core["route"] = (...request) => (this.isStopped ? core : parts.router).route(...request);
    this.core = inherit(core, {
      configuration: { get: () => (this.isStopped ? core : parts.naps).configuration },
      route: { value: route },
    });
  }

  /** Undefined leaves the INVITE to the plan in force, under which it is `known`'s. Otherwise, its NAP under the canary. */
  take(invite: Message, source: Hop, known: ActiveNap | undefined): { nap: ActiveNap | undefined } | undefined {
    const { naps, router, emergencyTests, percent } = this.parts;
    const { verdict } = this.comparison;
    if ((verdict && verdict.outcome !== "no_worse") || router.isFull) return undefined;
    const nap = naps.napOf(source, invite);
    if (emergencyTests.baseline(invite, known) || emergencyTests.canary(invite, nap)) return undefined;
    // By Call-ID, so that an INVITE which comes again with credentials meets the plan that challenged it.
    const isTaken = createHash("sha1").update(invite.callId).digest().readUInt32BE() % 100 < percent;
    const name = (isTaken ? (nap ?? known) : (known ?? nap))?.name;
    if (name !== undefined && !naps.admitAlike(nap, known))
      this.disputed.set(invite.callId, { side: isTaken ? "canary" : "baseline", nap: name, at: this.now });
    return isTaken ? { nap } : undefined;
  }

  /** A request was refused without a call. */
  refused({ callId }: Message, status: number, isPasswordWrong: boolean): void {
    const disputed = this.disputed.get(callId);
    if (!disputed) return;
    if (isPasswordWrong && disputed.status !== status) this.wrongPasswords[disputed.side]++;
    disputed.status = status;
    const { canary, baseline } = this.wrongPasswords;
    if (canary >= MOST_WRONG_PASSWORDS && baseline === 0)
      this.comparison.condemn(`it refused the password of ${canary} calls, the last from ${quote(disputed.nap)}`);
  }

  began(leg: Leg): void {
    this.disputed.delete(leg.callId);
    const side = leg.call.core === this.core ? "canary" : "baseline";
    if (side === "canary" || this.parts.percent < 100)
      this.observations.set(leg, this.comparison.begin(side, leg.nap.name, leg.direction, this.now));
  }

  settled(leg: Leg, result: Result, setup: number | undefined): void {
    const observation = this.observations.get(leg);
    if (observation) this.comparison.settle(observation, result, setup, this.now);
  }

  withdraw(leg: Leg): void {
    const observation = this.observations.get(leg);
    if (observation) this.comparison.withdraw(observation, this.now);
  }

  wasShort(leg: Leg): void {
    const observation = this.observations.get(leg);
    if (observation) this.comparison.markShort(observation);
  }

  review(isOver: boolean): CanaryFigures {
    const { comparison, now } = this;
    for (const [callId, { side, nap, at, status }] of this.disputed) {
      if (now - at < RETRY_MILLISECONDS && !(isOver && status === 403)) continue;
      this.disputed.delete(callId);
      if (status !== undefined)
        comparison.settle(comparison.begin(side, nap, "incoming", at), resultOf({ sip: status }), undefined, now);
    }
    comparison.condemn(this.parts.naps.findCutOff());
    return comparison.review(now, isOver);
  }

  stop(): void {
    this.isStopped = true;
    this.parts.router.retire();
    this.parts.naps.stop();
  }

  private get now(): number {
    return this.core.clock.monotonic();
  }
}
