/** Relays SUBSCRIBE, NOTIFY and MESSAGE outside calls (RFC 6665, RFC 3428), for the NAPs that have routes for them. */
import type { PreparedPlan } from "../../runtime/runtime.js";
import { twoWay, type Direction } from "../../runtime/traffic.js";
import type { Content } from "../../sip/compose.js";
import type { Message } from "../../sip/message.js";
import type { Hop } from "../../sip/transport/transport.js";
import { parseUri } from "../../sip/uri.js";
import { objectOf } from "../../util/json.js";
import { memoize } from "../../util/maps.js";
import { LONGEST_NUMBER } from "../../util/regex.js";
import type { Core } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import { Limits } from "../naps/limits.js";
import type { NapState } from "../naps/nap-state.js";
import type { Report, Service } from "../service.js";
import { relayedResponse } from "./crossing.js";
import { Relay, type Accounting } from "./relay.js";
import { routesFor, routesOf, subjectOf, takesEvent, targetGroups, type Incoming, type Subject } from "./routes.js";
import { tapOf } from "./send.js";
import { Subscriptions } from "./subscriptions.js";
import { rejectionOf } from "./validation.js";

/** For the caller to send, and to note. */
export interface Refusal {
  readonly reason: "invalid" | "unauthorized" | "no_route" | "limit";
  readonly status: number;
  readonly content?: Content;
  readonly problem?: string;
  readonly setting?: string;
}

/** Requests from one NAP that await their responses. */
const MOST_PENDING = 5000;
/** A request may pass here again for another user or from another NAP, as when a registrar sends it on to a phone. */
const MOST_PASSES = 4;
const LATER: Content = { headers: "Retry-After: 5\r\n" };
const ROUTES = "messaging.routes";

const limited = (problem: string, setting?: string): Refusal => ({
  reason: "limit",
  status: 503,
  content: LATER,
  problem,
  setting,
});

function unrouted(nap: ActiveNap, { method, event }: Subject): Refusal {
  const routes = routesOf(nap, method);
  const refusal = { reason: "no_route", setting: ROUTES } as const;
  if (routes.some((route) => takesEvent(route, event)))
    return { ...refusal, status: 404, problem: `no ${method} route takes the user that it is for` };
  const events = [...new Set(routes.map((route) => route.event))].join(", ");
  const content = { headers: `Allow-Events: ${events}\r\n` };
  return { ...refusal, status: 489, content, problem: `its ${method} routes take only the events ${events}` };
}

export class Messaging implements Service {
  private readonly subscriptions: Subscriptions;
  /** Apart from those of calls, so that phones that all subscribe at once keep no call out. */
  private readonly usageOf = memoize<NapState, { limits: Limits; pending: number }>(() => ({
    limits: new Limits(twoWay()),
    pending: 0,
  }));
  /** By the Call-ID of each request of ours that is under way: how it came here, each time that it has. */
  private readonly passes = new Map<string, readonly string[]>();

  constructor(private readonly core: Pick<Core, "bindings" | "clock" | "configuration" | "endpoint" | "groupCommit">) {
    this.subscriptions = new Subscriptions(core);
  }

  prepare(): PreparedPlan {
    return { commit: () => this.subscriptions.review(), discard: () => undefined };
  }

  /** Those that the NAP may send outside a call. */
  methodsOf({ settings }: ActiveNap): string[] {
    return settings.messaging.routes.map(({ method }) => method);
  }

  /** A request outside any dialog. Undefined if it has been taken on. */
  receive(incoming: Incoming): Refusal | undefined {
    const { request, nap } = incoming;
    const uri = parseUri(request.uri);
    if (!uri) return { reason: "invalid", status: /^(sips?|tel):/i.test(request.uri) ? 400 : 416 };
    const [status, content, problem] = rejectionOf(request) ?? [];
    if (status) return { reason: "invalid", status, content, problem };
    const subject = subjectOf(request, uri, this.core.bindings);
    if (subject.called.length > LONGEST_NUMBER)
      return { reason: "invalid", status: 484, problem: `its user has over ${LONGEST_NUMBER} characters` };

    const earlier = this.passes.get(request.callId) ?? [];
    const pass = `${nap.name} ${subject.called}@${subject.host}`;
    // Max-Forwards alone would let a loop multiply a request that goes to several phones (RFC 5393 §3).
    if (earlier.includes(pass) || earlier.length >= MOST_PASSES)
      return { reason: "no_route", status: 482, problem: "it has come round in a loop", setting: ROUTES };
    const routes = routesFor(nap, subject);
    if (routes.length === 0) return unrouted(nap, subject);
    const groups = targetGroups(routes, subject, this.core);
    if (groups.length === 0)
      return {
        reason: "no_route",
        status: 480,
        problem: "its routes lead to no NAP that is up, and no registered phone",
      };
    const accounting = this.accountingFor(nap, [...earlier, pass]);
    return this.limitOn(incoming) ?? this.start(new Relay(this.core, incoming, subject, groups, accounting));
  }

  /** A request whose To tag is no call's. Returns whether it is a subscription's, and so has been dealt with. */
  receiveInDialog(request: Message, source: Hop): boolean {
    const subscription = this.subscriptions.find(request.toTag);
    if (!subscription) return false;
    const [status, content] = subscription.receive(request, source) ?? [];
    if (status)
      this.core.endpoint.reject(request, source, status, content, { isBehindNat: subscription.isBehindNat(request) });
    return true;
  }

  report({ details, naps }: Report): void {
    details.sip = { ...objectOf(details.sip), subscription_cnt: this.subscriptions.size };
    for (const [name, status] of naps)
      if (this.core.configuration.naps.get(name)?.settings.messaging.routes.length)
        status.subscription_cnt = this.subscriptions.countOf(name);
  }

  /** Subscriptions end with the process. Told so, phones subscribe again once the next one is there. */
  stop(): void {
    if (this.subscriptions.size === 0) return;
    this.subscriptions.terminateAll("probation;retry-after=10");
    this.core.groupCommit.end();
  }

  private limitOn(incoming: Incoming): Refusal | undefined {
    const { request, nap } = incoming;
    const setting = request.method === "SUBSCRIBE" ? this.subscriptions.limitReached(incoming) : undefined;
    if (setting) return limited("it has too many subscriptions", `messaging.${setting}`);
    if (this.usageOf(nap.state).pending >= MOST_PENDING) return limited("too many of its requests await a response");
    return this.admits(nap, "incoming") ? undefined : limited("it sends requests too fast", "call_rate_limiting");
  }

  private admits(nap: ActiveNap, direction: Direction): boolean {
    const { limits } = this.usageOf(nap.state);
    return limits.admit(nap.settings, direction, nap.congestionPeriod, this.core.clock.monotonic());
  }

  private accountingFor(nap: ActiveNap, passes: readonly string[]): Accounting {
    const usage = this.usageOf(nap.state);
    return {
      admits: (target) => this.admits(target.nap, "outgoing"),
      open: ({ callId }) => {
        usage.pending++;
        this.passes.set(callId, passes);
        return () => {
          usage.pending--;
          this.passes.delete(callId);
        };
      },
    };
  }

  private start(relay: Relay): Refusal | undefined {
    const { original, request, source, nap, domain } = relay.incoming;
    const targets = relay.nextTargets();
    if (targets.length === 0) return limited("the NAPs that it would go to are at their rate limits");
    const isBehindNat = nap.isBehindNat || domain !== undefined;
    const transaction = this.core.endpoint.accept(original, source, tapOf(nap, false), isBehindNat);
    if (request.method === "SUBSCRIBE") relay.start(targets, this.subscriptions.open(relay, transaction));
    else
      relay.start(targets, {
        answered: ({ branch, response }) =>
          transaction.respond(...relayedResponse(response, nap, branch.passesChallenges)),
      });
    return undefined;
  }
}
