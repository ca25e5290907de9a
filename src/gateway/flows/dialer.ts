/** Tries a decision's routes, one outgoing leg or several at a time, until one answers or none is left. */
import { REGISTERED_USERS } from "../../../schemas/route.js";
import { cause, type Cause } from "../../routing/causes.js";
import { isEmergency } from "../../routing/emergency.js";
import type { Attempt, CallParams } from "../../routing/types.js";
import { NOTHING, type Content } from "../../sip/compose.js";
import type { Message } from "../../sip/message.js";
import { sdpOf } from "../../sip/sdp.js";
import { andThen, type Eventually } from "../../util/async.js";
import type { Timer } from "../../util/clock.js";
import type { JsonObject } from "../../util/json.js";
import type { ActiveConfiguration } from "../active-configuration.js";
import { limitOf, setLimit } from "../behaviours/duration.js";
import { setAccount } from "../legs/accounts.js";
import { OutgoingSipLeg } from "../legs/outgoing.js";
import { setRates } from "../legs/rates.js";
import { unlessRefused } from "../media-path.js";
import type { Call, CallEvent, Ending, Invitation, Leg, OutgoingLeg } from "../model.js";
import { NORMAL } from "../reasons.js";
import { isViable, targetsOf, type DialTarget } from "./destinations.js";
import { judge, type Failed } from "./failures.js";
import { attemptKey, Redirections } from "./redirections.js";

export interface DialerOwner {
  /** The call as it is being routed, for routing a redirection's contacts. */
  readonly parameters: CallParams;
  /** What routing is told beside them, if anything. */
  readonly params?: JsonObject;
  /** What a new leg's INVITE is to carry. It may throw a Refusal, which fails that attempt. */
  invitation(leg: OutgoingLeg, attempt: Attempt): Eventually<Invitation>;
  /** Whether `next` is dialled together with `previous`. If not, it waits until every leg has failed. */
  ringsTogether?(previous: DialTarget, next: DialTarget): boolean;
  /** This leg is now the dialer's `leg`. */
  selected?(leg: OutgoingLeg, attempt: Attempt): void;
  /** Whether a failure is for whoever asked for the call to act on, so that no other route may be tried. */
  isFinal?(response: Message, leg: Leg): boolean;
  /** No leg will answer. */
  failed(failure: Failed): Eventually<void>;
}

/** An outgoing leg that may yet carry the call. */
interface Branch {
  readonly leg: OutgoingLeg;
  readonly attempt: Attempt;
  /** Gives the leg up for the next route, unless it gets far enough in time. */
  retryTimer: Timer | undefined;
}

const STAGES = { accepted: 1, progress: 2, alerted: 3, answered: 4 };

function stageOf(response: Message, { nap }: Leg): number {
  const { status } = response;
  if (status === 100) return STAGES.accepted;
  // With early media, the caller is already hearing the far end's ring tone or announcement.
  if (sdpOf(response) !== "") return STAGES.alerted;
  const isAlerting =
    status === 180 || (status === 183 && nap.settings.sip_cfg.advanced_parameters["183_triggers_call_progress"]);
  return isAlerting ? STAGES.alerted : STAGES.progress;
}

/** Its owner passes it the call's events. The first leg to answer wins, and the others are ended. */
export class Dialer {
  /** The leg that stands for the call: the winner, or until then the one that was last dialled or heard from. */
  leg: OutgoingLeg | undefined;
  private branches: Branch[] = [];
  private targets: DialTarget[] = [];
  private failure: Failed = { cause: cause("no_circuit_available") };
  private redirections: Redirections | undefined;
  /** How many 3xx responses are having their contacts routed. */
  private pendingRedirections = 0;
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

  /** Ends every leg of its own, the winner too, and tries no more. */
  stop(why: Cause, content: Content = NOTHING): void {
    this.isOver = true;
    for (const { leg, retryTimer } of this.branches) {
      retryTimer?.cancel();
      leg.terminate(why, "local", content);
    }
  }

  /** Whether the leg's events still bear on the call. Those of a leg that lost, or that was replaced, do not. */
  owns(leg: Leg): boolean {
    return leg === this.leg || this.branchOf(leg) !== undefined;
  }

  on(event: CallEvent): Eventually<void> {
    const branch = !this.isOver && "leg" in event && this.branchOf(event.leg);
    if (!branch) return;
    if (event.type === "progress") return this.afterProgress(branch, event.response);
    if (event.type === "answered") return this.afterAnswer(branch);
    if (event.type === "ended" && branch.leg.ending) return this.afterFailure(branch, branch.leg.ending);
  }

  private branchOf(leg: Leg): Branch | undefined {
    for (const branch of this.branches) if (branch.leg === leg) return branch;
    return undefined;
  }

  private select({ leg, attempt }: Branch): void {
    if (leg === this.leg) return;
    this.leg = leg;
    this.owner.selected?.(leg, attempt);
  }

  private afterProgress(branch: Branch, response: Message): void {
    if (response.status > 100) this.select(branch);
    const needed = STAGES[this.configuration.settings.route_retry_mode];
    if (stageOf(response, branch.leg) >= needed) branch.retryTimer?.cancel();
  }

  private afterAnswer(winner: Branch): void {
    this.isOver = true;
    this.select(winner);
    for (const { leg, retryTimer } of this.branches) {
      retryTimer?.cancel();
      if (leg !== winner.leg) leg.terminate(NORMAL);
    }
    if (this.branches.length > 1) this.branches = [winner];
  }

  private afterFailure(branch: Branch, ending: Ending): Eventually<void> {
    const { leg } = branch;
    const response = ending.message;
    this.remove(branch);

    const isRedirection = response !== undefined && ending.cause.sip < 400;
    const redirectMode = isRedirection ? leg.profile.settings.redirect_mode : undefined;
    if (redirectMode === "relay") return this.giveUp({ cause: ending.cause, response });

    const { retries, ...failure } = judge(leg, ending);
    const isFinal = response !== undefined && this.owner.isFinal?.(response, leg) === true;
    if (!retries || isFinal) return this.giveUp(failure);

    this.failure = failure;
    if (response && redirectMode === "follow") return this.follow(response, leg);
    return this.next();
  }

  private remove(branch: Branch): void {
    branch.retryTimer?.cancel();
    this.branches.splice(this.branches.indexOf(branch), 1);
    const remaining = this.branches.at(-1);
    if (remaining && branch.leg === this.leg) this.select(remaining);
  }

  /** No further target is dialled. A leg that is still ringing may yet answer. */
  private giveUp(failure: Failed): Eventually<void> {
    this.failure = failure;
    this.targets = [];
    return this.next();
  }

  private follow(response: Message, leg: Leg): void {
    const { call, owner } = this;
    this.redirections ??= new Redirections(call, owner.parameters, owner.params);
    this.pendingRedirections++;
    // Not awaited: the caller can still cancel while the contacts are being routed.
    void andThen(this.redirections.follow(response, leg.params, this.dialled, limitOf(leg)), (attempts) =>
      call.emit(() => {
        this.pendingRedirections--;
        // A contact often leads to routes that were still to come, and none is to be dialled twice.
        const keys = new Set(attempts.map((attempt) => attemptKey(attempt.call)));
        const others = this.targets.filter(({ attempt }) => !keys.has(attemptKey(attempt.call)));
        this.targets = [...this.targetsFor(attempts, call.core.configuration), ...others];
        return this.next();
      }),
    );
  }

  private targetsFor(attempts: readonly Attempt[], configuration: ActiveConfiguration): DialTarget[] {
    const targets: DialTarget[] = [];
    for (const attempt of attempts.slice(0, configuration.settings.maximum_attempts))
      targets.push(...targetsOf(attempt, configuration, this.call.core));
    return targets;
  }

  /** Goes on to the next target, once nothing that came before it can lead to an answer. */
  private next(): Eventually<void> {
    if (this.isOver || this.branches.length > 0 || this.pendingRedirections > 0) return;
    const target = this.takeTarget();
    if (target) return this.dialFrom(target);
    this.isOver = true;
    return this.owner.failed(this.failure);
  }

  /** Dials `target`, and then those after it that ring together with it. */
  private dialFrom(target: DialTarget): Eventually<void> {
    return andThen(this.dial(target), () => {
      const sibling = this.owner.ringsTogether && this.takeTarget(target);
      return sibling ? this.dialFrom(sibling) : this.next();
    });
  }

  /** The next target that its NAP admits. With `previous`, it must be one that rings together with that. */
  private takeTarget(previous?: DialTarget): DialTarget | undefined {
    while (this.hasAttemptsLeft()) {
      const [target] = this.targets;
      if (!target || (previous && !this.owner.ringsTogether?.(previous, target))) break;
      this.targets.shift();
      const { nap } = target;
      const now = this.call.core.clock.monotonic();
      if (!isViable(target)) continue;
      if (isEmergency(target.attempt.call)) return target;
      if (nap.state.limits.admit(nap.settings, "outgoing", nap.congestionPeriod, now)) return target;
    }
    return undefined;
  }

  private hasAttemptsLeft(): boolean {
    return !this.isOver && this.dialled.length < this.configuration.settings.maximum_attempts;
  }

  private dial({ attempt, nap, destination }: DialTarget): Eventually<void> {
    const [first, ...others] = destination ? [destination] : nap.state.health.hops().map((hop) => ({ hop }));
    if (!first) return;
    const { route } = attempt;
    attempt.call.nap = nap.name;
    this.dialled.push(attempt.call);

    const leg = new OutgoingSipLeg(this.call, nap, attempt.call, first);
    if (attempt.seconds !== undefined) setLimit(leg, attempt.seconds);
    if (attempt.account) setAccount(leg, attempt.account);
    setRates(leg, attempt);
    leg.route = route.name;
    leg.columns = route.custom_attributes;
    leg.profile = this.configuration.profiles.get(route.remapped_destination_leg_profile) ?? leg.profile;

    const branch = { leg, attempt, retryTimer: this.retryTimerFor(leg) };
    this.branches.push(branch);
    this.select(branch);
    return unlessRefused(
      () => this.owner.invitation(leg, attempt),
      (invitation) => leg.start(invitation, others),
      (why) => leg.terminate(why, "system"),
    );
  }

  private retryTimerFor(leg: Leg): Timer | undefined {
    if (!this.hasAttemptsLeft() || this.targets.length === 0) return undefined;
    return this.call.core.clock.after(this.configuration.retryTimeout, () => {
      if (leg.state === "setup" && this.hasAlternativeTo(leg.nap)) leg.terminate(cause("timeout"), "system");
    });
  }

  /** A slow leg is better than none. Giving it up would make room on its own NAP. */
  private hasAlternativeTo(slow: DialTarget["nap"]): boolean {
    const now = this.call.core.clock.monotonic();
    const hasRoom = ({ nap, attempt }: DialTarget) =>
      nap === slow || isEmergency(attempt.call) || nap.state.limits.hasRoom(nap.settings, "outgoing", now);
    return this.hasAttemptsLeft() && this.targets.some((next) => isViable(next) && hasRoom(next));
  }
}
