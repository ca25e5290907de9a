/**
 * Offer and answer between the caller and those it calls, until one answers. Each early dialog of an outgoing leg has
 * one towards the caller that stands for it, and each such pair has its own SDP in force (RFC 6337 §2.2).
 */
import { cause } from "../../routing/causes.js";
import type { Content } from "../../sip/compose.js";
import type { Dialog } from "../../sip/dialog.js";
import type { Message } from "../../sip/message.js";
import { answerFrom, areEquivalent } from "../../sip/sdp-answer.js";
import { isSameSession, sdpOf, withSdp } from "../../sip/sdp.js";
import { andThen, type Eventually } from "../../util/async.js";
import { bodyOf, carrySdp, Refusal, unlessRefused } from "../media-path.js";
import type { Exchange, IncomingLeg, Leg } from "../model.js";
import { Relay } from "./relay.js";
import { reoffer } from "./reoffer.js";

interface Pair {
  readonly leg: Leg;
  readonly callee: Dialog;
  caller: Dialog;
  /** The SDP that the callee last had in a response to the INVITE. */
  firstAnswer: string;
  /** The callee has sent an Allow without UPDATE, or refused one as unknown. */
  lacksUpdate: boolean;
  /** Either party has made a further offer. */
  hasOffers: boolean;
  /** Such an offer is on its way to the other party. */
  isRelaying: boolean;
  /** The party that has yet to be told of the other's SDP in force. If both have, the callee. */
  outdated: "caller" | "callee" | undefined;
}

function answerOrRefuse(own: string, offer: string): string {
  const answer = answerFrom(own, offer);
  if (answer === undefined) throw new Refusal(cause("incompatible_media"));
  return answer;
}

/** A PRACK must be accepted (RFC 3262 §3), even if its offer can have no effect. */
function answerUnchanged({ request, dialog, respond }: Exchange): void {
  const body = answerFrom(dialog.state.localSdp, sdpOf(request));
  respond(body === undefined ? 488 : 200, { body });
}

export class EarlyDialogs {
  private readonly pairs: Pair[] = [];
  /** The pair whose offer and answer the media path last carried. */
  private selected: Pair | undefined;

  /** `isDialling` says whether an outgoing leg may yet carry the call. */
  constructor(
    private readonly incoming: IncomingLeg,
    private readonly invite: Message,
    private readonly isDialling: (leg: Leg) => boolean,
  ) {}

  /** The dialog towards the caller that stands for `callee`, which is one of `leg`. */
  callerFor(leg: Leg, callee: Dialog | undefined): Dialog | undefined {
    return this.pairOf(leg, callee)?.caller;
  }

  /** Takes note of a dialog that the caller is not told of yet. */
  open(leg: Leg, callee: Dialog | undefined): void {
    this.pairOf(leg, callee);
  }

  /** The caller now hears audio of the gateway's own. */
  deselect(): void {
    this.selected = undefined;
  }

  /** The body of a response to the INVITE, as it is to go to the caller. It may change what `callerFor` gives. */
  carry(leg: Leg, response: Message, callee: Dialog | undefined): Eventually<Content> {
    const pair = this.pairOf(leg, callee);
    if (!pair) return {};
    const isFinal = response.status >= 200;
    if (!isFinal && response.get("allow") !== undefined) pair.lacksUpdate = !response.lists("allow", "update");
    const body = bodyOf(response);
    const given = sdpOf(response);
    if (pair.callee.state.remoteSdp === "" || (given === "" && !isFinal)) return body;
    const keepsOtherBody = this.invite.body !== sdpOf(this.invite);
    return andThen(this.sdpFor(pair, given, isFinal), (sdp) => {
      // A caller that sent nothing but SDP would not find ours in a multipart body.
      if (given === "" && !keepsOtherBody) return { body: sdp };
      return withSdp(body, sdp);
    });
  }

  /** UPDATE and INFO can come before the answer (RFC 3311 §5.1, RFC 6086 §4.2.1). */
  request(leg: Leg, exchange: Exchange): Eventually<void> {
    const { request, dialog, respond } = exchange;
    const { method } = request;
    const pair = this.livePairs().find((each) => each.caller === dialog || each.callee === dialog);
    if (!pair) return method === "PRACK" ? answerUnchanged(exchange) : respond(491);
    if (method === "INFO") return this.relay(pair, leg, exchange);
    if (method !== "UPDATE" && method !== "PRACK") return respond(491);
    // We acknowledge the callee's answer before the caller does ours, and the caller takes no offer until then.
    if (leg === pair.leg && this.incoming.afterPrack(pair.caller, () => this.request(leg, exchange))) return;
    // A media engine has one offer under way at a time.
    if (this.isRelaying()) return method === "PRACK" ? this.postpone(pair, exchange) : respond(491);
    return unlessRefused(
      () => (this.selected === pair ? "" : this.select(pair)),
      () => this.offer(pair, leg, exchange),
      (why) => respond(why.sip),
    );
  }

  /** Once both legs are answered, a re-INVITE can tell a party what no UPDATE could. */
  catchUp(leg: Leg): Eventually<void> {
    const { incoming } = this;
    const pair = this.pairs.find(({ callee }) => callee === leg.dialog);
    if (!pair?.outdated || incoming.state !== "answered") return;
    const { outdated } = pair;
    pair.outdated = undefined;
    return outdated === "callee" ? reoffer(incoming, leg) : reoffer(leg, incoming);
  }

  private pairOf(leg: Leg, callee: Dialog | undefined): Pair | undefined {
    if (!callee) return undefined;
    const known = this.pairs.find((pair) => pair.callee === callee);
    if (known) return known;
    const caller = this.incoming.fork();
    if (!caller) return undefined;
    const pair = {
      leg,
      callee,
      caller,
      firstAnswer: "",
      lacksUpdate: false,
      hasOffers: false,
      isRelaying: false,
      outdated: undefined,
    };
    this.pairs.push(pair);
    return pair;
  }

  private livePairs(): Pair[] {
    return this.pairs.filter(
      ({ leg, callee }) => this.isDialling(leg) && leg.state !== "ended" && (leg.dialog ?? callee) === callee,
    );
  }

  private isRelaying(): boolean {
    return this.livePairs().some((pair) => pair.isRelaying);
  }

  /** "" if the caller is to keep what it has. `given` is the response's own SDP. */
  private sdpFor(pair: Pair, given: string, isFinal: boolean): Eventually<string> {
    const { state, offerAnswer } = pair.callee;
    // Without an offer in the INVITE, the callee's goes to the caller only in the 2xx.
    if (sdpOf(this.invite) === "") return isFinal ? carrySdp(state.remoteSdp, "offer", pair.leg, this.incoming) : "";
    if (pair.isRelaying || (!isFinal && this.isRelaying())) return "";
    const isNew = given !== "" && given !== pair.firstAnswer && !offerAnswer.isRenegotiated;
    if (isNew) pair.firstAnswer = given;
    if (isNew || !pair.hasOffers) return andThen(this.select(pair), (answer) => this.tellCaller(pair, answer));
    return this.selected === pair ? "" : andThen(this.select(pair), () => "");
  }

  /** Has the media path join the parties of `pair` by their SDP in force. Returns the answer for the caller. */
  private select(pair: Pair): Eventually<string> {
    const { incoming } = this;
    const { leg, caller, callee } = pair;
    const answer = (sdp: string) => carrySdp(sdp, "answer", leg, incoming);
    this.selected = pair;
    if (!this.pairs.some((each) => each.hasOffers)) return answer(callee.state.remoteSdp);
    // The last offer that the media path saw may be another pair's.
    return andThen(carrySdp(caller.state.remoteSdp, "offer", incoming, leg), (offer) =>
      answer(pair.hasOffers ? answerOrRefuse(callee.state.remoteSdp, offer) : callee.state.remoteSdp),
    );
  }

  /** The answer within a dialog may not change (RFC 3261 §13.2.1), so another answer gets another dialog. */
  private tellCaller(pair: Pair, answer: string): string {
    const { state, offerAnswer } = pair.caller;
    if (state.localSdp === "" || isSameSession(state.localSdp, answer)) return answer;
    // A new dialog would go back to the INVITE's offer, which the caller has replaced.
    const fork = offerAnswer.isRenegotiated || offerAnswer.requester ? undefined : this.incoming.fork();
    // Past the most dialogs that a caller may have, it is given one that has had its answer.
    if (!fork || fork.state.localSdp !== "") {
      pair.outdated ??= "caller";
      return "";
    }
    pair.caller = fork;
    return answer;
  }

  private offer(pair: Pair, from: Leg, exchange: Exchange): Eventually<void> {
    pair.hasOffers = true;
    if (!this.takesOffer(pair, from === pair.leg ? "caller" : "callee")) return this.answerHere(pair, from, exchange);
    pair.isRelaying = true;
    const respond: Exchange["respond"] = (status, content) => {
      const isUnknown = status === 405 || status === 501;
      if (isUnknown && from === pair.leg) this.incoming.session.allowsUpdate = false;
      else if (isUnknown) pair.lacksUpdate = true;
      pair.isRelaying = false;
      const isPrackRefused = status >= 300 && exchange.request.method === "PRACK";
      if (isUnknown || isPrackRefused) from.call.emit(() => this.answerHere(pair, from, exchange));
      else exchange.respond(status, content);
    };
    return this.relay(pair, from, { ...exchange, respond });
  }

  /** RFC 3311 §4, §5.1. A callee that has not said what it allows is tried. */
  private takesOffer(pair: Pair, party: "caller" | "callee"): boolean {
    const isCaller = party === "caller";
    if ((isCaller ? this.incoming : pair.leg).state === "answered") return true;
    const allowsUpdate = isCaller ? this.incoming.session.allowsUpdate : !pair.lacksUpdate;
    const offerer = isCaller ? pair.callee : pair.caller;
    const { state, offerAnswer } = pair[party];
    // An offerer that does not wait for a reliable answer itself is passed on as it is.
    return allowsUpdate && state.localSdp !== "" && (offerAnswer.isReliable || !offerer.offerAnswer.isReliable);
  }

  private relay(pair: Pair, from: Leg, exchange: Exchange): Eventually<void> {
    return from === pair.leg
      ? new Relay().request(from, exchange, this.incoming, pair.caller)
      : new Relay().request(from, exchange, pair.leg, pair.callee);
  }

  private postpone(pair: Pair, prack: Exchange): void {
    answerUnchanged(prack);
    pair.hasOffers = true;
    pair.outdated = "callee";
  }

  /** Answers for a party that cannot be asked, by its SDP in force. */
  private answerHere(pair: Pair, from: Leg, exchange: Exchange): Eventually<void> {
    if (!this.livePairs().includes(pair)) return answerUnchanged(exchange);
    const isFromCallee = from === pair.leg;
    const to = isFromCallee ? this.incoming : pair.leg;
    const { state } = isFromCallee ? pair.caller : pair.callee;
    const answerTo = (offer: string) => {
      const answer = answerFrom(state.remoteSdp, offer);
      if (answer === undefined) return andThen(from.call.media.withdraw?.(from, to), () => exchange.respond(488));
      return andThen(carrySdp(answer, "answer", to, from), (body) => {
        exchange.respond(200, { body });
        if (isFromCallee) this.passOnAsAnswer(pair, answerOrRefuse(offer, answer));
        else if (!isSameSession(state.localSdp, offer)) pair.outdated = "callee";
        return this.catchUp(pair.leg);
      });
    };
    return unlessRefused(
      () => carrySdp(sdpOf(exchange.request), "offer", from, to),
      answerTo,
      (why) => exchange.respond(why.sip),
    );
  }

  /** To the caller, the callee's offer looks like early media from another fork. */
  private passOnAsAnswer(pair: Pair, sdp: string): void {
    const { localSdp, remoteSdp } = pair.caller.state;
    const answer = answerOrRefuse(sdp, remoteSdp);
    if (localSdp !== "" && areEquivalent(localSdp, answer)) return;
    const body = this.tellCaller(pair, answer);
    if (body !== "") this.incoming.progress(183, { body }, pair.caller);
  }
}
