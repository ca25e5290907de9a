/** Tries a decision's routes, one outgoing leg at a time, until one answers or none is left. */
import { REGISTERED_USERS } from "../../../schemas/route.js";
import { cause, type Cause } from "../../routing/causes.js";
import type { Attempt, CallParams } from "../../routing/types.js";
import { NOTHING, type Content } from "../../sip/compose.js";
import type { Message } from "../../sip/message.js";
import { andThen, type Eventually } from "../../util/async.js";
import type { Timer } from "../../util/clock.js";
import type { JsonObject } from "../../util/json.js";
import type { ActiveConfiguration } from "../active-configuration.js";
import { limitOf, setLimit } from "../behaviours/duration.js";
import { setAccount } from "../legs/accounts.js";
import { OutgoingSipLeg } from "../legs/outgoing.js";
import { unlessRefused } from "../media-path.js";
import type { Call, CallEvent, Ending, Invitation, Leg, OutgoingLeg } from "../model.js";
import { isViable, targetsOf, type DialTarget } from "./destinations.js";
import { judge, type Failed } from "./failures.js";
import { Redirections } from "./redirections.js";

export interface DialerOwner {
  /** The call as it is being routed, for routing a redirection's contacts. */
  readonly parameters: CallParams;
  /** What routing is told beside them, if anything. */
  readonly params?: JsonObject;
  /** What a new leg's INVITE is to carry. It may throw a Refusal, which fails that attempt. */
  invitation(leg: OutgoingLeg, attempt: Attempt): Eventually<Invitation>;
  /** Whether a failure is for whoever asked for the call to act on, so that no other route may be tried. */
  isFinal?(response: Message): boolean;
  /** No leg will answer. */
  failed(failure: Failed): Eventually<void>;
}

const STAGES = { accepted: 1, progress: 2, alerted: 3, answered: 4 };

function stageOf({ status }: Message, { nap }: Leg): number {
  const isAlerting =
    status === 180 || (status === 183 && nap.settings.sip_cfg.advanced_parameters["183_triggers_call_progress"]);
  return isAlerting ? STAGES.alerted : status > 100 ? STAGES.progress : STAGES.accepted;
}

/** Its owner passes it the call's events. */
export class Dialer {
  /** The latest leg. */
  leg: OutgoingLeg | undefined;
  private targets: DialTarget[] = [];
  private made = 0;
  private failure: Failed = { cause: cause("no_circuit_available") };
  private timer: Timer | undefined;
  private redirections: Redirections | undefined;
  private readonly dialled: CallParams[] = [];
  private isOver = false;

  constructor(
    private readonly call: Call,
    private readonly owner: DialerOwner,
    private readonly configuration: ActiveConfiguration = call.configuration,
  ) {}

  start(attempts: readonly Attempt[]): Eventually<void> {
    this.targets = this.targetsFor(attempts, this.configuration);
    if (attempts.every(({ call }) => call.nap === REGISTERED_USERS))
      this.failure = { cause: cause("subscriber_absent") };
    return this.next();
  }

  /** Cancels the leg that is ringing, and tries no more. */
  stop(why: Cause, content: Content = NOTHING): void {
    this.isOver = true;
    this.timer?.cancel();
    if (this.leg?.state === "setup") this.leg.terminate(why, "local", content);
  }

  on(event: CallEvent): Eventually<void> {
    if (this.isOver || !("leg" in event) || event.leg !== this.leg) return;
    const { leg } = event;
    if (
      event.type === "progress" &&
      stageOf(event.response, leg) >= STAGES[this.configuration.settings.route_retry_mode]
    )
      this.timer?.cancel();
    if (event.type !== "answered" && event.type !== "ended") return;
    this.timer?.cancel();
    this.isOver = event.type === "answered";
    if (!this.isOver && leg.ending) return this.afterFailure(leg, leg.ending);
  }

  private targetsFor(attempts: readonly Attempt[], configuration: ActiveConfiguration): DialTarget[] {
    const targets: DialTarget[] = [];
    for (const attempt of attempts.slice(0, configuration.settings.maximum_attempts))
      targets.push(...targetsOf(attempt, configuration, this.call.core));
    return targets;
  }

  private afterFailure(leg: Leg, ending: Ending): Eventually<void> {
    const { retries, ...failure } = judge(leg, ending);
    this.failure = failure;
    const mode = ending.message && ending.cause.sip < 400 ? leg.profile.settings.redirect_mode : "refuse";
    if (mode === "relay") this.failure = { cause: ending.cause, response: ending.message };
    if (mode === "relay" || !retries || (ending.message && this.owner.isFinal?.(ending.message))) this.targets = [];
    if (mode !== "follow" || !retries || !ending.message) return this.next();
    this.redirections ??= new Redirections(this.call, this.owner.parameters, this.owner.params);
    // Not awaited: the caller can still cancel while the contacts are being routed.
    void andThen(this.redirections.follow(ending.message, leg.params, this.dialled, limitOf(leg)), (attempts) =>
      this.call.emit(() => {
        this.targets.unshift(...this.targetsFor(attempts, this.call.core.configuration));
        return this.next();
      }),
    );
  }

  private next(): Eventually<void> {
    if (this.isOver) return;
    const { clock } = this.call.core;
    for (let next; this.made < this.configuration.settings.maximum_attempts && (next = this.targets.shift());) {
      const { nap } = next;
      if (isViable(next) && nap.state.limits.admit(nap.settings, "outgoing", nap.congestionPeriod, clock.monotonic()))
        return this.dial(next);
    }
    this.isOver = true;
    return this.owner.failed(this.failure);
  }

  /** A slow leg is better than none. Giving it up would make room on its own NAP. */
  private hasAlternativeTo(slow: DialTarget["nap"]): boolean {
    const now = this.call.core.clock.monotonic();
    const hasRoom = ({ nap }: DialTarget) => nap === slow || nap.state.limits.hasRoom(nap.settings, "outgoing", now);
    return this.targets.some((next) => isViable(next) && hasRoom(next));
  }

  private dial({ attempt, nap, destination }: DialTarget): Eventually<void> {
    const [first, ...others] = destination ? [destination] : nap.state.health.hops().map((hop) => ({ hop }));
    if (!first) return this.next();
    const { call, configuration } = this;
    const { route } = attempt;
    attempt.call.nap = nap.name;
    this.dialled.push(attempt.call);
    const leg = (this.leg = new OutgoingSipLeg(call, nap, attempt.call, first));
    if (attempt.seconds !== undefined) setLimit(leg, attempt.seconds);
    if (attempt.account) setAccount(leg, attempt.account);
    leg.route = route.name;
    leg.columns = route.custom_attributes;
    leg.profile = configuration.profiles.get(route.remapped_destination_leg_profile) ?? leg.profile;
    if (++this.made < configuration.settings.maximum_attempts && this.targets.length > 0) {
      this.timer = call.core.clock.after(
        configuration.retryTimeout,
        () => this.hasAlternativeTo(nap) && leg.state === "setup" && leg.terminate(cause("timeout"), "system"),
      );
    }
    return unlessRefused(
      () => this.owner.invitation(leg, attempt),
      (invitation) => leg.start(invitation, others),
      (why) => leg.terminate(why, "system"),
    );
  }
}
