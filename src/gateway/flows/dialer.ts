/** Tries a decision's routes, one outgoing leg or several at a time, until one answers or none is left. */
import { REGISTERED_USERS } from "../../../schemas/route.js";
import { cause, type Cause } from "../../routing/causes.js";
import { isEmergency } from "../../routing/emergency.js";
import type { Attempt, CallParams } from "../../routing/types.js";
import { NOTHING, type Content } from "../../sip/compose.js";
import type { Message } from "../../sip/message.js";
import { andThen, type Eventually } from "../../util/async.js";
import type { Timer } from "../../util/clock.js";
import type { JsonObject } from "../../util/json.js";
import type { ActiveConfiguration } from "../active-configuration.js";
import { limitOf } from "../behaviours/duration.js";
import { unlessRefused } from "../media-path.js";
import type { Call, CallEvent, Ending, IncomingLeg, Invitation, Leg, OutgoingLeg } from "../model.js";
import { COMPLETED_ELSEWHERE, NOT_SELECTED, statusReasonLine } from "../reasons.js";
import { openBranch, sendInvite, type Branch } from "./branch.js";
import { isViable, type DialTarget, type LimitedAttempt } from "./destinations.js";
import { judge, rankOf, type Failed } from "./failures.js";
import { breadthFor, forksOf, isEmpty, MAX_BREADTH, type PlannedFork } from "./fork.js";
import { handOver, isListening } from "./hand-over.js";
import { attemptKey, Redirections } from "./redirections.js";
import { hasReached } from "./stages.js";

export interface DialerOwner {
  /** The call as it is being routed, for routing a redirection's contacts. */
  readonly parameters: CallParams;
  /** What routing is told beside them, if anything. */
  readonly params?: JsonObject;
  /** The leg that waits for an answer. Without one, routes that have an application are passed over. */
  readonly caller?: IncomingLeg;
  /** The caller's Max-Breadth. */
  readonly maxBreadth?: number;
  /** What a new leg's INVITE is to carry. It may throw a Refusal, which fails that attempt. */
  invitation(leg: OutgoingLeg, attempt: Attempt): Eventually<Invitation>;
  /** This leg is now the dialer's `leg`. */
  selected?(leg: OutgoingLeg, attempt: Attempt): void;
  /** Whether a failure is for whoever asked for the call to act on, so that no other route may be tried. */
  isFinal?(response: Message, leg: Leg): boolean;
  /** No leg will answer. */
  failed(failure: Failed): Eventually<void>;
}

/** The attempt that is under way. */
interface Fork {
  readonly isParallel: boolean;
  /** The targets that have no leg yet. */
  waiting: DialTarget[];
  hasDialled: boolean;
  /** Gives the attempt up for the next, unless one of its legs gets far enough in time. */
  retryTimer: Timer | undefined;
}

const LOOP_STATUSES = [482, 483];

/** Its owner passes it the call's events. The first leg to answer wins, and the others are ended. */
export class Dialer {
  /** The leg that stands for the call: the winner, or until then the one that was last dialled or heard from. */
  leg: OutgoingLeg | undefined;
  private branches: Branch[] = [];
  private fork: Fork | undefined;
  /** The attempts still to come. */
  private later: PlannedFork[] = [];
  private attemptCount = 0;
  /** The best failure of the last attempt that had one. */
  private outcome: { failure: Failed; rank?: number; branch?: Branch; fork?: Fork } = {
    failure: { cause: cause("no_circuit_available") },
  };
  private redirections: Redirections | undefined;
  /** How many 3xx responses are having their contacts routed. */
  private pendingRedirections = 0;
  private readonly dialled: CallParams[] = [];
  /** A failure has ruled out later attempts. Legs that still ring may yet answer, or be redirected. */
  private isLastAttempt = false;
  /** A 6xx has ruled out any further leg. */
  private isDeclined = false;
  private isOver = false;

  constructor(
    private readonly call: Call,
    private readonly owner: DialerOwner,
    private readonly configuration: ActiveConfiguration = call.configuration,
  ) {}

  /** Whether the attempt under way rings several legs together. */
  get isForking(): boolean {
    return this.fork?.isParallel === true;
  }

  start(attempts: readonly Attempt[]): Eventually<void> {
    const usable = this.usable(attempts);
    this.later = forksOf(usable, this.configuration, this.call.core);
    if (usable.every(({ call }) => call.nap === REGISTERED_USERS))
      this.outcome = { failure: { cause: cause(usable.length < attempts.length ? "no_route" : "subscriber_absent") } };
    return this.proceed();
  }

  /** For a call that has no leg yet. It begins outside the call's steps, so that the trace is open before the INVITE goes. */
  startCall(attempts: readonly Attempt[]): void {
    const dialling = new Promise<void>((resolve) => resolve(this.start(attempts)));
    // The step gets the error, though it may have to wait for its turn.
    dialling.catch(() => undefined);
    this.call.emit(() => dialling);
  }

  /** Ends every leg of its own, the winner too, and tries no more. */
  stop(why: Cause, content: Content | ((leg: Leg) => Content) = NOTHING): void {
    this.close();
    for (const { leg } of this.branches)
      leg.terminate(why, "local", typeof content === "function" ? content(leg) : content);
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

  private close(): void {
    this.isOver = true;
    this.fork?.retryTimer?.cancel();
    if (this.pendingRedirections === 0) return;
    this.call.isRouting = false;
    // The call may have no leg whose end would finish it.
    this.call.emit(() => undefined);
  }

  private usable(attempts: readonly Attempt[]): readonly Attempt[] {
    return this.owner.caller ? attempts : attempts.filter(({ application }) => application === undefined);
  }

  private branchOf(leg: Leg): Branch | undefined {
    for (const branch of this.branches) if (branch.leg === leg) return branch;
    return undefined;
  }

  private select({ leg, target }: Branch): void {
    if (leg === this.leg) return;
    this.leg = leg;
    this.owner.selected?.(leg, target.attempt);
  }

  private afterProgress(branch: Branch, response: Message): void {
    if (response.status > 100) this.select(branch);
    if (hasReached(this.configuration.settings.route_retry_mode, response, branch.leg)) this.fork?.retryTimer?.cancel();
  }

  private afterAnswer(winner: Branch): void {
    this.close();
    this.select(winner);
    if (this.branches.length > 1) this.dismiss((branch) => branch !== winner, COMPLETED_ELSEWHERE);
  }

  private afterFailure(branch: Branch, ending: Ending): Eventually<void> {
    const { leg } = branch;
    const response = ending.message;
    this.remove(branch);

    const isRedirection = response !== undefined && ending.cause.sip < 400;
    const redirectMode = isRedirection ? leg.profile.settings.redirect_mode : undefined;
    const isFinal = response !== undefined && this.owner.isFinal?.(response, leg) === true;
    const { retries, ...failure } =
      redirectMode === "relay" ? { retries: false, cause: ending.cause, response } : judge(leg, ending);
    this.note(failure, rankOf(isFinal ? ending : failure), branch);
    if (retries && !isFinal) return response && redirectMode === "follow" ? this.follow(response, leg) : this.proceed();

    this.isLastAttempt = true;
    if (this.fork && LOOP_STATUSES.includes(ending.cause.sip)) this.fork.waiting = [];
    if (failure.cause.sip >= 600) {
      // RFC 3261 §16.7, step 5. An answer that has already come still wins.
      this.isDeclined = true;
      this.dismiss((other) => other.leg.answeredAt === 0, statusReasonLine(failure.cause.sip));
    }
    return this.proceed();
  }

  private note(failure: Failed, rank: number, branch: Branch): void {
    const { fork, outcome } = this;
    if (outcome.fork !== fork || rank < (outcome.rank ?? Infinity)) this.outcome = { failure, rank, branch, fork };
  }

  private remove(branch: Branch): void {
    this.branches = this.branches.filter((other) => other !== branch);
    const remaining = this.branches.at(-1);
    if (remaining && branch.leg === this.leg) this.select(remaining);
  }

  /** Ends legs that have not failed, and are no longer wanted. */
  private dismiss(isUnwanted: (branch: Branch) => boolean, headers = ""): void {
    for (const branch of this.branches.filter(isUnwanted)) {
      this.remove(branch);
      branch.leg.terminate(NOT_SELECTED, "local", { headers });
    }
  }

  private follow(response: Message, leg: Leg): void {
    const { call, owner, fork } = this;
    this.redirections ??= new Redirections(call, owner.parameters, owner.params);
    this.pendingRedirections++;
    call.isRouting = true;
    // Not awaited: the caller can still cancel while the contacts are being routed.
    void andThen(this.redirections.follow(response, leg.params, this.dialled, limitOf(leg)), (routed) =>
      call.emit(() => {
        this.pendingRedirections--;
        if (this.isOver) return;
        call.isRouting = this.pendingRedirections > 0;
        const attempts = this.usable(routed);
        // A contact often leads to routes that were still to come, and none is to be dialled twice.
        const keys = new Set(attempts.map((attempt) => attempt.application ?? attemptKey(attempt.call)));
        const isOther = ({ attempt }: DialTarget) => !keys.has(attemptKey(attempt.call));
        const forks = forksOf(attempts, call.core.configuration, call.core);
        // A phone that is forwarded must not wait for the others to ring out.
        if (fork?.isParallel && forks[0] && !forks[0].handOver && this.hasAttemptsLeft()) {
          this.attemptCount++;
          fork.waiting = [...(forks.shift()?.targets ?? []), ...fork.waiting.filter(isOther)];
        }
        const others = this.later.map((next) => ({ ...next, targets: next.targets.filter(isOther) }));
        this.later = [...forks, ...others.filter((next) => !isEmpty(next))];
        return this.proceed();
      }),
    );
  }

  /** Dials whatever may be dialled now. The next attempt waits until nothing of this one can lead to an answer. */
  private proceed(): Eventually<void> {
    if (this.isOver || this.branches.some(({ leg }) => leg.answeredAt !== 0)) return;
    const isUnprepared = ({ leg, invitation, isSent }: Branch) => !isSent && !invitation && leg.state === "setup";
    const branch = this.branches.find(isUnprepared) ?? this.nextBranch();
    if (branch) return andThen(this.prepare(branch), () => this.proceed());
    for (const each of this.branches) sendInvite(each);
    if (this.isOver || this.branches.length > 0 || (this.pendingRedirections > 0 && !this.isDeclined)) return;

    this.fork?.retryTimer?.cancel();
    const next = this.mayGoOn() ? this.later.shift() : undefined;
    if (next?.handOver && this.owner.caller) return this.handOver(this.owner.caller, next.handOver);
    if (next) {
      const waiting = next.targets;
      this.fork = { isParallel: waiting.length > 1, waiting, hasDialled: false, retryTimer: undefined };
      return this.proceed();
    }
    this.close();
    if (this.outcome.branch) this.select(this.outcome.branch);
    return this.owner.failed(this.outcome.failure);
  }

  /** As with a NAP that has no room, an application that is not there leaves an earlier leg's failure standing. */
  private handOver(caller: IncomingLeg, attempt: LimitedAttempt): Eventually<void> {
    const goOn = (why: Cause) => {
      if (!this.outcome.branch) this.outcome = { failure: { cause: why } };
      return this.proceed();
    };
    if (caller.state !== "setup") return;
    this.attemptCount++;
    const giveBack = this.hasAlternativeTo([]) ? () => goOn(cause("temporary_failure")) : undefined;
    const refusal = handOver(caller, attempt, giveBack);
    if (!refusal) return;
    this.attemptCount--;
    return goOn(refusal);
  }

  /** For the next target of this attempt that its NAP admits, if there is room for another leg. */
  private nextBranch(): Branch | undefined {
    const { fork, dialled } = this;
    while (fork && fork.waiting.length > 0 && !this.isDeclined) {
      const breadth = fork.isParallel
        ? breadthFor(fork.waiting.length, this.branches, this.owner.maxBreadth ?? MAX_BREADTH)
        : 0;
      const target = fork.isParallel && breadth === 0 ? undefined : fork.waiting.shift();
      if (!target) break;
      // The phones of one user share an attempt, and may be on different NAPs.
      const given = target.attempt.call;
      const params = fork.isParallel && dialled.includes(given) ? { ...given } : given;
      const branch = openBranch(this.call, this.configuration, target, params, breadth);
      if (!branch) continue;
      dialled.push(params);
      this.branches.push(branch);
      if (!fork.hasDialled) this.begin(fork);
      return branch;
    }
    return undefined;
  }

  private begin(fork: Fork): void {
    fork.hasDialled = true;
    this.attemptCount++;
    if (!this.hasAttemptsLeft() || this.later.length === 0) return;
    fork.retryTimer = this.call.core.clock.after(this.configuration.retryTimeout, () => {
      const slow = this.branches.map(({ leg }) => leg);
      if (slow.some((leg) => leg.answeredAt !== 0) || !this.hasAlternativeTo(slow)) return;
      fork.waiting = [];
      for (const leg of slow) leg.terminate(cause("timeout"), "system");
    });
  }

  private prepare(branch: Branch): Eventually<void> {
    const { call } = this;
    const { leg, target } = branch;
    const invite = () => {
      const { media } = call;
      const invitation = this.owner.invitation(leg, target.attempt);
      if (call.media !== media) this.offerAgain(branch);
      return invitation;
    };
    this.select(branch);
    return unlessRefused(
      invite,
      (invitation) => void (branch.invitation = invitation),
      (why) => leg.terminate(why, "system"),
    );
  }

  /** The call has become anchored for one branch, so the offers that the others have name the wrong ports. */
  private offerAgain(anchored: Branch): void {
    const isStale = ({ leg, isSent }: Branch) => isSent && leg.state === "setup";
    for (const branch of this.branches) {
      if (branch !== anchored) branch.invitation = undefined;
      if (isStale(branch)) this.fork?.waiting.push(branch.target);
    }
    this.dismiss(isStale);
  }

  private hasAttemptsLeft(): boolean {
    return !this.isOver && this.attemptCount < this.configuration.settings.maximum_attempts;
  }

  private mayGoOn(): boolean {
    return !this.isLastAttempt && this.hasAttemptsLeft();
  }

  /** A slow leg is better than none. Giving it up would make room on its own NAP. */
  private hasAlternativeTo(slow: readonly Leg[]): boolean {
    const now = this.call.core.clock.monotonic();
    const hasRoom = ({ nap, attempt }: DialTarget) =>
      slow.some((leg) => leg.nap === nap) ||
      isEmergency(attempt.call) ||
      nap.state.limits.hasRoom(nap.settings, "outgoing", now);
    const isOpen = ({ targets, handOver: attempt }: PlannedFork) =>
      attempt ? isListening(this.call, attempt) : targets.some((next) => isViable(next) && hasRoom(next));
    return this.mayGoOn() && this.later.some(isOpen);
  }
}
