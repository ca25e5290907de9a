/** One subscription (RFC 6665): a dialog with the subscriber, another with the notifier, and the requests between. */
import { NOTHING, randomId, withHeaders, type Content } from "../../sip/compose.js";
import { Dialog } from "../../sip/dialog.js";
import type { Message } from "../../sip/message.js";
import { line, parameter, withoutParameters } from "../../sip/syntax.js";
import type { ServerTransaction } from "../../sip/transaction/server.js";
import { TRANSACTION_LIFETIME } from "../../sip/transaction/timers.js";
import type { Hop } from "../../sip/transport/transport.js";
import { parseAddress } from "../../sip/uri.js";
import type { Timer } from "../../util/clock.js";
import { seconds } from "../../util/duration.js";
import type { Core } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import { contactLine, forwardsLeft, isChallenge, relayedResponse, requestContent } from "./crossing.js";
import type { Branch, Outcome, Relay, RelayUser } from "./relay.js";
import { eventOf, type Subject } from "./routes.js";
import { send, tapOf } from "./send.js";
import { rejectionOf, type Rejection } from "./validation.js";

/** The subscriber or the notifier. */
export interface Party {
  /** Ours. */
  readonly tag: string;
  readonly callId: string;
  readonly hop: Hop;
  readonly isBehindNat: boolean;
  readonly usesPassword: boolean;
  /** That of the plan in force. */
  nap: ActiveNap;
  dialog?: Dialog;
}

/** Finds subscriptions by our tags. */
export interface Index {
  add(tag: string, subscription: Subscription): void;
  delete(tag: string): void;
  ended(subscription: Subscription): void;
}

/** After these, a subscription is over (§4.1.2.2, §4.2.2). */
const TERMINATING = [404, 405, 410, 416, 480, 481, 482, 483, 484, 485, 489, 501, 604];
const MOST_PENDING = 32;
const LATER: Rejection = [500, { headers: "Retry-After: 1\r\n" }];

const secondsIn = (text: string | undefined) => (text !== undefined && /^\d+$/.test(text) ? Number(text) : undefined);

/** Subscription-State (§8.2.3). */
function stateOf(notify: Message) {
  const { uri: name, parameters } = parseAddress(notify.get("subscription-state") ?? "");
  const isTerminated = name.toLowerCase() === "terminated";
  return { name, parameters, isTerminated, expires: isTerminated ? 0 : secondsIn(parameter(parameters, "expires")) };
}

export class Subscription implements RelayUser {
  readonly subject: Subject;
  readonly subscriber: Party;
  notifier: (Party & { readonly branch: Branch }) | undefined;
  /** The whole header, with its id. */
  private readonly event: string;
  /** Until the first SUBSCRIBE has its answer. */
  private setup: { readonly relay: Relay; readonly transaction: ServerTransaction } | undefined;
  private isNotified = false;
  private isOver = false;
  private pending = 0;
  /** The seconds that the last 2xx to a SUBSCRIBE gave. */
  private granted = 0;
  private timer: Timer | undefined;

  constructor(
    private readonly core: Pick<Core, "clock" | "endpoint">,
    private readonly index: Index,
    relay: Relay,
    transaction: ServerTransaction,
  ) {
    const { original, request, source, nap, domain } = relay.incoming;
    const isBehindNat = nap.isBehindNat || domain !== undefined;
    const tag = randomId(8);
    this.subject = relay.subject;
    this.event = request.get("event") ?? "";
    this.setup = { relay, transaction };
    this.subscriber = { tag, callId: original.callId, hop: source, isBehindNat, usesPassword: !domain, nap };
    transaction.tag = tag;
    index.add(tag, this);
  }

  started(branch: Branch): void {
    const { tag, callId, target, passesChallenges } = branch;
    const { nap, destination, phone } = target;
    const isBehindNat = destination.isBehindNat ?? nap.isBehindNat;
    const usesPassword = !phone && !passesChallenges;
    // A target that was given up on gets 481 for its NOTIFY, and so forgets us.
    if (this.notifier) this.index.delete(this.notifier.tag);
    this.index.add(tag, this);
    this.notifier = { tag, callId, hop: destination.hop, isBehindNat, usesPassword, nap, branch };
  }

  answered({ branch, response, original }: Outcome): void {
    const { notifier, subscriber } = this;
    const [status, content] = relayedResponse(response, subscriber.nap, branch.passesChallenges);
    if (status >= 300 || !notifier || !original) {
      this.setup?.transaction.respond(status, content);
      return this.forget();
    }
    notifier.dialog = Dialog.calling(original, notifier.hop, notifier.isBehindNat);
    this.accept(status, content, secondsIn(response?.get("expires")));
    // Timer N: without a NOTIFY there is no subscription (§4.1.2.4).
    this.expireIn(0);
  }

  /** A request with one of our tags. What it returns is for the caller to refuse the request with. */
  receive(original: Message, source: Hop): Rejection | undefined {
    const { subscriber, notifier } = this;
    const from = original.toTag === subscriber.tag ? subscriber : notifier;
    const to = from === subscriber ? notifier : subscriber;
    if (!from || !to || original.callId !== from.callId) return [481];
    const request = from.nap.incoming(original, undefined, true);
    const method = from === subscriber ? "SUBSCRIBE" : "NOTIFY";
    // The first NOTIFY makes the dialog, whichever fork sent the 2xx (§4.4.1). Other forks are turned away (§5.4.9).
    const isFirst = from === notifier && !this.isNotified;
    if (!isFirst && original.fromTag !== from.dialog?.state.remoteTag) return [481];
    if (request.method !== method) return [405, { headers: `Allow: ${method}\r\n` }];
    const rejection = rejectionOf(request) ?? this.mismatchOf(request);
    if (rejection) return rejection;
    if (!isFirst && request.sequence <= (from.dialog?.state.remoteSequence ?? 0)) return [500];
    if (this.pending >= MOST_PENDING) return LATER;

    source.listener.keep?.(source);
    if (isFirst) this.confirm(original, request);
    if (from.dialog) from.dialog.state.remoteSequence = request.sequence;
    from.dialog?.follow(source);
    from.dialog?.refreshTarget(request);
    const transaction = this.core.endpoint.accept(original, source, tapOf(from.nap, true), from.isBehindNat);
    if (from === subscriber) this.refresh(request, transaction, to);
    else this.notify(request, transaction, from);
    return undefined;
  }

  /** Whether the party that sent a request with one of our tags is. */
  isBehindNat({ toTag }: Message): boolean {
    return (toTag === this.subscriber.tag ? this.subscriber : this.notifier)?.isBehindNat ?? false;
  }

  /** Tells both parties that it is over. `reason` says whether and when to subscribe again (§4.1.3). */
  terminate(reason: string): void {
    const { subscriber, notifier } = this;
    const event = line("Event", this.event);
    this.setup?.transaction.respond(480, { headers: "Retry-After: 5\r\n" });
    this.send(subscriber, "NOTIFY", { headers: `${event}Subscription-State: terminated;reason=${reason}\r\n` });
    if (notifier) this.send(notifier, "SUBSCRIBE", { headers: `${event}Expires: 0\r\n` });
    this.forget();
  }

  /** Lets go of it, and tells nobody. Requests that are under way still get their answers. */
  forget(): void {
    if (this.isOver) return;
    this.isOver = true;
    this.timer?.cancel();
    this.setup?.relay.stop();
    this.setup?.transaction.respond(500);
    this.index.delete(this.subscriber.tag);
    if (this.notifier) this.index.delete(this.notifier.tag);
    this.index.ended(this);
  }

  /** A dialog carries one subscription (§4.5.2). Notifiers often leave out the id, so the subscriber judges that. */
  private mismatchOf(request: Message): Rejection | undefined {
    const isSameEvent = eventOf(request) === this.subject.event;
    if (request.method === "NOTIFY") return isSameEvent ? undefined : [481];
    const idOf = (event = "") => parameter(parseAddress(event).parameters, "id");
    const isSame = isSameEvent && idOf(request.get("event")) === idOf(this.event);
    return isSame ? undefined : [403, { phrase: "Dialog Sharing Not Supported" }];
  }

  private confirm(original: Message, notify: Message): void {
    const { notifier } = this;
    if (!notifier) return;
    const { state } = Dialog.answering(original, notifier.tag, notifier.hop, notifier.isBehindNat);
    const localSequence = notifier.dialog?.state.localSequence ?? notifier.branch.sequence;
    const own = { local: original.to, isInbound: false, localSequence };
    notifier.dialog = new Dialog({ ...state, ...own }, notifier.hop, notifier.isBehindNat);
    this.isNotified = true;
    // It may overtake the 2xx (§4.1.2.4). Many phones refuse such a NOTIFY, so ours is answered first.
    this.accept(200, NOTHING, stateOf(notify).expires);
    this.expireIn(this.granted);
  }

  /** A notifier may shorten what was asked, but not lengthen it (§4.2.1.1). */
  private grant(subscribe: Message, offered = Infinity): string {
    const asked = secondsIn(subscribe.get("expires")) ?? Infinity;
    this.granted = Math.min(asked, offered, this.longest);
    return `Expires: ${this.granted}\r\n`;
  }

  private get longest(): number {
    return seconds(this.subscriber.nap.settings.messaging.maximum_subscription_duration);
  }

  /** Answers the first SUBSCRIBE, unless that has been done. */
  private accept(status: number, content: Content, offered: number | undefined): void {
    if (!this.setup) return;
    const { subscriber } = this;
    const { relay, transaction } = this.setup;
    const { original, request } = relay.incoming;
    this.setup = undefined;
    relay.stop();
    subscriber.dialog = Dialog.answering(original, subscriber.tag, subscriber.hop, subscriber.isBehindNat);
    subscriber.dialog.refreshTarget(request);
    const headers = original.copy("record-route") + this.contactFor(subscriber) + this.grant(request, offered);
    transaction.respond(status, withHeaders(content, headers));
  }

  private refresh(subscribe: Message, transaction: ServerTransaction, notifier: Party): void {
    const { subscriber, passesChallenges } = this;
    const content = requestContent(subscribe, notifier.nap, passesChallenges);
    this.send(notifier, "SUBSCRIBE", content, forwardsLeft(subscribe), (response) => {
      const [status, answer] = relayedResponse(response, subscriber.nap, passesChallenges);
      if (TERMINATING.includes(status)) this.forget();
      if (status >= 300) return transaction.respond(status, answer);
      const expires = this.grant(subscribe, secondsIn(response?.get("expires")));
      this.expireIn(this.granted);
      transaction.respond(status, withHeaders(answer, this.contactFor(subscriber) + expires));
    });
  }

  private notify(notify: Message, transaction: ServerTransaction, notifier: Party): void {
    const { subscriber, passesChallenges, longest } = this;
    const { name, parameters, isTerminated, expires } = stateOf(notify);
    let content = requestContent(notify, subscriber.nap, passesChallenges);
    if (expires !== undefined) this.expireIn(Math.min(expires, longest));
    if (expires !== undefined && expires > longest) {
      const state = line(
        "Subscription-State",
        `${name}${withoutParameters(parameters, ["expires"])};expires=${longest}`,
      );
      content = { ...content, headers: content.headers?.replace(/^subscription-state:.*\r\n/im, () => state) };
    }
    this.send(subscriber, "NOTIFY", content, forwardsLeft(notify), (response) => {
      // A subscriber that does not answer has gone, and only such a status tells the notifier so (§4.2.2).
      const [status, answer] = response ? relayedResponse(response, notifier.nap, passesChallenges) : [481, NOTHING];
      if (TERMINATING.includes(status) || (isTerminated && !isChallenge(status))) this.forget();
      transaction.respond(status, status < 300 ? withHeaders(answer, this.contactFor(notifier)) : answer);
    });
  }

  private get passesChallenges(): boolean {
    return this.notifier?.branch.passesChallenges ?? false;
  }

  private contactFor({ nap, hop }: Party): string {
    return contactLine(nap, hop, this.subject.isSecure);
  }

  /** Does nothing to a party that has no dialog yet. */
  private send(to: Party, method: string, content: Content, maxForwards?: number, done?: (response?: Message) => void) {
    const { nap, dialog, usesPassword } = to;
    if (!dialog) return;
    const compose = () => ({ ...dialog.request(method, withHeaders(content, this.contactFor(to))), maxForwards });
    const sending = { nap, hop: dialog.nextHop, timeout: nap.responseTimeout, isInDialog: true, usesPassword, compose };
    this.pending++;
    send(this.core.endpoint, sending, (response) => {
      this.pending--;
      if (response && response.status < 300) dialog.refreshTarget(response);
      done?.(response);
    });
  }

  /** The notifier then has one transaction's time to send its last NOTIFY. */
  private expireIn(lifetime: number): void {
    if (this.isOver) return;
    this.timer?.cancel();
    this.timer = this.core.clock.after(1000 * lifetime + TRANSACTION_LIFETIME, () => this.terminate("timeout"));
  }
}
