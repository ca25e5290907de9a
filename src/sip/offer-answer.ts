/** Offer and answer within one dialog (RFC 3264, RFC 6337): who owes what, and which SDP is in force. */
import { continueSession } from "./sdp.js";
import { SessionLayout } from "./session-layout.js";

export type OfferAnswerState =
  | "stable"
  /** The offer of the INVITE that began the dialog has had no answer. */
  | "awaitingFirstAnswer"
  | "owingFirstAnswer"
  /** A later request has an offer. */
  | "awaitingAnswer"
  | "owingAnswer"
  /** A re-INVITE has none. */
  | "awaitingOffer"
  | "owingOffer"
  /** A response has the offer. */
  | "awaitingLateAnswer"
  | "owingLateAnswer";

type Step =
  `${"send" | "receive"}${"Offer" | "Answer" | "FirstAnswer" | "LateOffer" | "LateAnswer" | "EmptyInvite"}` | "refuse";

/** RFC 6337 §2.2. A step that a state does not list leaves it as it is. */
const NEXT: Record<OfferAnswerState, Partial<Record<Step, OfferAnswerState>>> = {
  stable: {
    sendOffer: "awaitingAnswer",
    receiveOffer: "owingAnswer",
    sendEmptyInvite: "awaitingOffer",
    receiveEmptyInvite: "owingOffer",
    sendLateOffer: "awaitingLateAnswer",
    receiveLateOffer: "owingLateAnswer",
  },
  awaitingFirstAnswer: { receiveFirstAnswer: "stable" },
  owingFirstAnswer: { sendFirstAnswer: "stable" },
  awaitingAnswer: { receiveAnswer: "stable", refuse: "stable" },
  owingAnswer: { sendAnswer: "stable", refuse: "stable" },
  awaitingOffer: { receiveLateOffer: "owingLateAnswer", refuse: "stable" },
  owingOffer: { sendLateOffer: "awaitingLateAnswer", refuse: "stable" },
  awaitingLateAnswer: { receiveLateAnswer: "stable" },
  owingLateAnswer: { sendLateAnswer: "stable" },
};

/** The part of a dialog's saved state that is kept here. */
export interface Descriptions {
  /** The far end's SDP in force. */
  remoteSdp: string;
  /** Ours, or our offer while it awaits its answer. */
  localSdp: string;
  /** The last SDP that we sent, if it was an offer that was refused. Its version is used up. */
  refusedSdp?: string;
}

/** How a response to the INVITE that began the dialog travels (RFC 3262). */
export type ResponseKind = "unreliable" | "reliable" | "final";

/** An SDP of "" stands for a message without one. Each method that sends returns the SDP to put on the wire. */
export class OfferAnswer {
  /** The first answer has arrived in a way that allows further offers (RFC 3311 §5.1). Until then it is a preview. */
  isReliable = false;
  /** A further offer has been answered, so responses to the first INVITE no longer say what is in force. */
  isRenegotiated = false;
  private current: OfferAnswerState = "stable";
  /** Theirs, which comes into force only with our answer. */
  private offered = "";
  /** What a refusal of our offer restores. */
  private earlier: string | undefined;

  private knownLayout: SessionLayout | undefined;

  constructor(private readonly sdp: Descriptions) {}

  get state(): OfferAnswerState {
    return this.current;
  }

  /** Whose re-INVITE, or other request with an offer, awaits its final response. */
  get requester(): "us" | "them" | undefined {
    const { current } = this;
    if (current === "awaitingAnswer" || current === "awaitingOffer") return "us";
    return current === "owingAnswer" || current === "owingOffer" ? "them" : undefined;
  }

  /** Few calls need it, so it is made when first asked for. */
  get layout(): SessionLayout {
    return this.knownLayout ?? this.rememberLayout();
  }

  /** The dialog comes of an INVITE of ours. */
  sentInvite(offer: string): void {
    this.sdp.localSdp = offer;
    if (offer !== "") this.current = "awaitingFirstAnswer";
  }

  /** The dialog comes of an INVITE of theirs. */
  receivedInvite(offer: string): void {
    this.sdp.remoteSdp = offer;
    if (offer !== "") this.current = "owingFirstAnswer";
  }

  /** In a response to the INVITE that began the dialog. A 2xx without SDP repeats what is in force. */
  sendFirstResponse(sdp: string, isFinal: boolean): string {
    // Beside an exchange that is under way, SDP would be taken for a part of it.
    if (this.requester) return this.isReliable || !isFinal ? "" : (this.earlier ?? this.sdp.localSdp);
    if (sdp === "" && !isFinal) return "";
    if (this.isRenegotiated) return isFinal ? this.sdp.localSdp : "";
    this.take(this.sdp.remoteSdp === "" && sdp !== "" ? "sendLateOffer" : "sendFirstAnswer");
    return sdp === "" ? this.sdp.localSdp : this.describe(sdp);
  }

  /**
   * After a further offer, its SDP is ignored (RFC 3261 §13.2.1). Before one, an answer that changes is followed. That
   * section forbids the change, but a peer that makes it listens at the new address only.
   */
  receiveFirstResponse(sdp: string, kind: ResponseKind): void {
    if (sdp === "" && kind !== "final") return;
    if (kind !== "unreliable") this.isReliable = true;
    if (this.isRenegotiated || this.requester) return;
    this.take(this.sdp.localSdp === "" && sdp !== "" ? "receiveLateOffer" : "receiveFirstAnswer");
    this.sdp.remoteSdp = sdp || this.sdp.remoteSdp;
  }

  /** A re-INVITE, or another request with an offer. */
  sendRequest(offer: string): string {
    this.rememberLayout();
    this.take(offer === "" ? "sendEmptyInvite" : "sendOffer");
    this.earlier = this.sdp.localSdp;
    return this.describe(offer);
  }

  receiveRequest(offer: string): void {
    this.rememberLayout();
    this.take(offer === "" ? "receiveEmptyInvite" : "receiveOffer");
    this.offered = offer;
  }

  /** In the 2xx to their request: the answer, or an offer if the request had none. */
  sendResponse(sdp: string): string {
    if (this.current === "owingOffer") this.take(sdp === "" ? "refuse" : "sendLateOffer");
    else this.take("sendAnswer");
    this.sdp.remoteSdp = this.offered || this.sdp.remoteSdp;
    this.offered = "";
    this.isRenegotiated = true;
    return this.describe(sdp);
  }

  receiveResponse(sdp: string): void {
    if (this.current === "awaitingOffer") this.take(sdp === "" ? "refuse" : "receiveLateOffer");
    else this.take("receiveAnswer");
    this.sdp.remoteSdp = sdp || this.sdp.remoteSdp;
    this.earlier = undefined;
    this.isRenegotiated = true;
  }

  /** In the ACK, or the PRACK, of a response that had the offer. */
  sendAcknowledgement(answer: string): string {
    this.take("sendLateAnswer");
    return this.describe(answer);
  }

  receiveAcknowledgement(answer: string): void {
    this.take("receiveLateAnswer");
    this.sdp.remoteSdp = answer || this.sdp.remoteSdp;
  }

  /** The request under way has failed, so the session stays as it was (RFC 3261 §14.1). */
  refuse(): void {
    this.take("refuse");
    const { sdp, earlier = sdp.localSdp } = this;
    if (earlier !== sdp.localSdp) sdp.refusedSdp = sdp.localSdp;
    sdp.localSdp = earlier;
    this.earlier = undefined;
    this.offered = "";
  }

  /** Makes `sdp` ours, as the next version of the session that the far end knows. */
  describe(sdp: string): string {
    if (sdp === "") return "";
    const { localSdp, refusedSdp } = this.sdp;
    // RFC 3264 §8: the version follows that of the last SDP sent, accepted or not.
    this.sdp.localSdp = continueSession(refusedSdp ?? localSdp, sdp);
    if (refusedSdp !== undefined) this.sdp.refusedSdp = undefined;
    return this.sdp.localSdp;
  }

  /** Notes the payload types of the SDP in force, before an exchange replaces it. */
  private rememberLayout(): SessionLayout {
    this.knownLayout ??= new SessionLayout();
    this.knownLayout.remember(this.sdp.localSdp);
    this.knownLayout.remember(this.sdp.remoteSdp);
    return this.knownLayout;
  }

  private take(step: Step): void {
    this.current = NEXT[this.current][step] ?? this.current;
  }
}
