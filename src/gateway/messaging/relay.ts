/** Takes a request from outside any dialog to its targets, as a request of our own. */
import { createHash } from "node:crypto";
import { randomId, withHeaders } from "../../sip/compose.js";
import type { Message } from "../../sip/message.js";
import { TRANSACTION_LIFETIME } from "../../sip/transaction/timers.js";
import { callIdOn } from "../../sip/transport/transport.js";
import type { Core } from "../model.js";
import { placeOf } from "../naps/destination.js";
import { addressesFor, contactLine, forwardsLeft, requestContent } from "./crossing.js";
import type { Incoming, Subject, Target } from "./routes.js";
import { send } from "./send.js";

/** The request as one target gets it. */
export interface Branch {
  readonly target: Target;
  readonly callId: string;
  readonly tag: string;
  /** It is between a phone and its own registrar, which answer each other's challenges. */
  readonly passesChallenges: boolean;
  sequence: number;
}

/** Without a response, nobody answered. */
export interface Outcome {
  readonly branch: Branch;
  /** After the NAP's header rules, and before them. */
  readonly response?: Message;
  readonly original?: Message;
}

export interface RelayUser {
  /** Called before the branch is sent. */
  started?(branch: Branch): void;
  /** Called once, with the first 2xx or else the best failure. */
  answered(outcome: Outcome): void;
}

export interface Accounting {
  /** Whether the target's limits let a request go. */
  admits(target: Target): boolean;
  /** A branch is under way, until the function that this returns is called. */
  open(branch: Branch): () => void;
}

const isUnreached = ({ response }: Outcome) => !response || response.status === 503 || response.status === 408;
const rankOf = ({ response }: Outcome) => response?.status ?? Infinity;

/** Anyone else could use a phone's credentials to act in its name, or to guess its password. */
function passesChallenges({ nap, domain, isPhone }: Incoming, target: Target): boolean {
  if (target.phone) return target.phone.upstream?.nap === nap.name;
  return isPhone && domain?.isRegistrar(target.nap.name) === true;
}

function branchTo(target: Target, incoming: Incoming): Branch {
  const { hop } = target.destination;
  if (!passesChallenges(incoming, target))
    return { target, callId: callIdOn(hop, randomId(12)), tag: randomId(6), sequence: 0, passesChallenges: false };
  // The answer to a challenge must come with the Call-ID that was challenged, and a higher CSeq (RFC 3261 §8.1.3.5).
  const { callId, fromTag, sequence } = incoming.original;
  const parts = [placeOf(incoming.source), placeOf(hop), target.phone?.contact, callId, fromTag];
  const digest = createHash("sha256").update(parts.join("\n")).digest("hex");
  return {
    target,
    callId: callIdOn(hop, digest.slice(0, 24)),
    tag: digest.slice(24, 40),
    sequence: sequence - 1,
    passesChallenges: true,
  };
}

export class Relay {
  private isOver = false;
  private readonly deadline: number;

  constructor(
    private readonly core: Pick<Core, "clock" | "endpoint">,
    readonly incoming: Incoming,
    readonly subject: Subject,
    private readonly groups: Target[][],
    private readonly accounting: Accounting,
  ) {
    this.deadline = core.clock.monotonic() + TRANSACTION_LIFETIME;
  }

  /** Those of the next group whose limits have room. Empty if no such group is left. */
  nextTargets(): Target[] {
    for (let group = this.groups.shift(); group; group = this.groups.shift()) {
      const targets = group.filter((target) => this.accounting.admits(target));
      if (targets.length > 0) return targets;
    }
    return [];
  }

  start(targets: readonly Target[], user: RelayUser): void {
    const outcomes: Outcome[] = [];
    for (const target of targets)
      this.send(target, user, (outcome) => {
        outcomes.push(outcome);
        if (rankOf(outcome) < 300) this.finish(user, outcome);
        else if (outcomes.length === targets.length) this.failed(user, outcomes);
      });
  }

  /** No further target is tried, and its user hears no more. */
  stop(): void {
    this.isOver = true;
  }

  private failed(user: RelayUser, outcomes: readonly Outcome[]): void {
    // By the deadline, the sender has given up.
    const mayRetry = !this.isOver && outcomes.every(isUnreached) && this.core.clock.monotonic() < this.deadline;
    const others = mayRetry ? this.nextTargets() : [];
    if (others.length > 0) return this.start(others, user);
    this.finish(
      user,
      outcomes.reduce((best, next) => (rankOf(next) < rankOf(best) ? next : best)),
    );
  }

  private finish(user: RelayUser, outcome: Outcome): void {
    if (this.isOver) return;
    this.isOver = true;
    user.answered(outcome);
  }

  private send(target: Target, user: RelayUser, done: (outcome: Outcome) => void): void {
    const { incoming, subject } = this;
    const { request } = incoming;
    const { nap, phone } = target;
    const { hop } = target.destination;
    const branch = branchTo(target, incoming);
    const { uri, from, to } = addressesFor(target, incoming, subject);
    // A MESSAGE has no Contact (RFC 3428 §4).
    const contact = request.method === "MESSAGE" ? "" : contactLine(nap, hop, subject.isSecure);
    const compose = () => ({
      method: request.method,
      uri,
      from: `${from};tag=${branch.tag}`,
      to,
      callId: branch.callId,
      sequence: ++branch.sequence,
      routes: phone ? "" : nap.routesVia(hop),
      maxForwards: forwardsLeft(request),
      content: withHeaders(requestContent(request, nap, branch.passesChallenges), contact),
    });
    const timeout = !phone && this.groups[0]?.[0]?.nap === nap ? nap.failoverTimeout : nap.responseTimeout;
    const usesPassword = !phone && !branch.passesChallenges;
    const close = this.accounting.open(branch);
    user.started?.(branch);
    send(this.core.endpoint, { nap, hop, timeout, isInDialog: false, usesPassword, compose }, (response, original) => {
      close();
      done({ branch, response, original });
    });
  }
}
