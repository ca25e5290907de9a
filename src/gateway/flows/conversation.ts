/** Two answered legs, joined: what one asks is put to the other, and when one ends so does the other. */
import { cause } from "../../routing/causes.js";
import type { Message } from "../../sip/message.js";
import { sdpOf } from "../../sip/sdp.js";
import { uriOf } from "../../sip/uri.js";
import type { Eventually } from "../../util/async.js";
import { afterTone } from "../media-path.js";
import type { CallEvent, Exchange, Flow, Leg } from "../model.js";
import { NORMAL } from "../reasons.js";
import { crossingLines, Relay } from "./relay.js";
import { reoffer } from "./reoffer.js";
import { Transfer } from "./transfer.js";

export class Conversation implements Flow {
  private readonly relay = new Relay();
  private transfer: Transfer | undefined;

  /** `mayIgnoreOffer`: `one` has had an offer before the one in our 2xx, and may take that for the only one. */
  constructor(
    private one: Leg,
    private other: Leg,
    private mayIgnoreOffer = false,
  ) {}

  on(event: CallEvent): Eventually<void> {
    if (!("leg" in event)) return;
    const { leg } = event;
    if (this.transfer?.owns(leg)) return this.transfer.on(event);
    const peer = this.peerOf(leg);
    if (!peer) return event.type === "request" ? event.exchange.respond(481) : undefined;
    if (event.type === "acknowledged") return this.acknowledged(leg, event.ack, peer);
    if (event.type === "request") return this.request(leg, event.exchange, peer);
    if (event.type === "moved") return reoffer(leg, peer);
    // Whoever asked for a transfer need not wait for its outcome.
    if (event.type !== "ended" || (leg === this.transfer?.transferor && leg.ending?.by === "remote")) return;
    this.transfer?.stop();
    const why = leg.ending?.cause ?? NORMAL;
    const headers = crossingLines(leg.ending?.message, leg, peer);
    const end = () => peer.terminate(why, leg.ending?.by === "system" ? "system" : "local", { headers });
    return leg.ending?.by === "remote" ? afterTone(peer, end) : end();
  }

  private acknowledged(leg: Leg, ack: Message, peer: Leg): Eventually<void> {
    const hasIgnoredOffer = this.mayIgnoreOffer && peer.session.owesAck && sdpOf(ack) === "";
    this.mayIgnoreOffer = false;
    return hasIgnoredOffer ? this.relay.offerAgain(leg, peer) : this.relay.acknowledgement(leg, ack, peer);
  }

  private peerOf(leg: Leg): Leg | undefined {
    if (leg === this.one) return this.other;
    return leg === this.other ? this.one : undefined;
  }

  private request(leg: Leg, exchange: Exchange, peer: Leg): Eventually<void> {
    const { request, respond } = exchange;
    if (this.transfer && peer.state === "ended") return respond(/^(INVITE|UPDATE)$/.test(request.method) ? 491 : 480);
    const mode = request.method === "REFER" ? leg.profile.settings.transfer_mode : "relay";
    const target = uriOf(request.get("refer-to") ?? "");
    if (request.method === "REFER" && !target) return respond(400);
    if (mode === "refuse") return respond(403);
    if (mode === "relay" || !target) return this.relay.request(leg, exchange, peer);
    if (this.transfer) return respond(491);
    respond(202);
    this.transfer = new Transfer(leg, peer, request, target, (joined) => {
      this.transfer = undefined;
      if (joined) {
        this.one = peer;
        this.other = joined;
        peer.otherLegId = joined.id;
      } else if (leg.state === "ended") peer.terminate(cause("normal_unspecified"));
    });
    this.transfer.start();
  }
}
