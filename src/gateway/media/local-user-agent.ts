/** The gateway as a leg's other party, in a conference or a test call: it answers requests itself. */
import type { Message } from "../../sip/message.js";
import { sdpOf } from "../../sip/sdp.js";
import type { Eventually } from "../../util/async.js";
import { Refusal, unlessRefused } from "../media-path.js";
import type { Exchange, Leg } from "../model.js";
import { causeWith } from "../reasons.js";
import type { MediaServerSession } from "./media-server.js";

export class LocalUserAgent {
  private awaitsAnswer = false;

  /** `onAgreed` runs after each offer and answer. */
  constructor(
    private readonly mediaServer: MediaServerSession,
    private readonly leg: Leg,
    private readonly onAgreed: () => Eventually<void> = () => undefined,
  ) {}

  /** The SDP of a 2xx to `request`: an answer, or an offer if the request had none. */
  async describe(request: Message): Promise<string> {
    const offer = sdpOf(request);
    const sdp = await (offer === "" ? this.mediaServer.invite(this.leg) : this.mediaServer.accept(this.leg, offer));
    this.awaitsAnswer = offer === "";
    if (offer !== "") await this.onAgreed();
    return sdp;
  }

  request({ request, respond }: Exchange): Eventually<void> {
    if (!/^(INVITE|UPDATE|PRACK)$/.test(request.method)) return respond(request.method === "INFO" ? 200 : 403);
    return unlessRefused(
      () => this.describe(request),
      (body) => respond(200, { body }),
      (why) => respond(why.sip),
    );
  }

  /** It throws a Refusal, which ends the call, if the ACK lacks the answer that it owes (RFC 3261 §13.2.1). */
  async acknowledged(ack: Message): Promise<void> {
    if (!this.awaitsAnswer) return;
    this.awaitsAnswer = false;
    if (sdpOf(ack) === "")
      throw new Refusal(causeWith("incompatible_media", `"${this.leg.nap.name}" did not answer the SDP offer`));
    await this.mediaServer.accepted(this.leg, sdpOf(ack));
    await this.onAgreed();
  }
}
