/** Offer and answer within one dialog (RFC 3264, RFC 6337): who owes what, and which SDP is in force. */
import { continueSession } from "./sdp.js";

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
  awaitingFirstAnswer: { receiveFirstAnswer: "stable", sendOffer: "awaitingAnswer", receiveOffer: "owingAnswer" },
  owingFirstAnswer: { sendFirstAnswer: "stable", sendOffer: "awaitingAnswer", receiveOffer: "owingAnswer" },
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
}

/** An SDP of "" stands for a message without one. Each method that sends returns the SDP to put on the wire. */
export class OfferAnswer {
  private current: OfferAnswerState = "stable";
  /** Theirs, which comes into force only with our answer. */
  private offered = "";
  /** What a refusal of our offer restores. */
  private earlier: string | undefined;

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

  /** In a response to the INVITE that began the dialog. */
  sendFirstResponse(sdp: string): string {
    if (sdp === "") return "";
    this.take(this.sdp.remoteSdp === "" ? "sendLateOffer" : "sendFirstAnswer");
    return this.describe(sdp);
  }

  receiveFirstResponse(sdp: string): void {
    if (sdp === "") return;
    this.take(this.sdp.localSdp === "" ? "receiveLateOffer" : "receiveFirstAnswer");
    this.sdp.remoteSdp = sdp;
  }

  /** A re-INVITE, or another request with an offer. */
  sendRequest(offer: string): string {
    this.take(offer === "" ? "sendEmptyInvite" : "sendOffer");
    this.earlier = this.sdp.localSdp;
    return this.describe(offer);
  }

  receiveRequest(offer: string): void {
    this.take(offer === "" ? "receiveEmptyInvite" : "receiveOffer");
    this.offered = offer;
  }

  /** In the 2xx to their request: the answer, or an offer if the request had none. */
  sendResponse(sdp: string): string {
    if (this.current === "owingOffer") this.take(sdp === "" ? "refuse" : "sendLateOffer");
    else this.take("sendAnswer");
    this.sdp.remoteSdp = this.offered || this.sdp.remoteSdp;
    this.offered = "";
    return this.describe(sdp);
  }

  receiveResponse(sdp: string): void {
    if (this.current === "awaitingOffer") this.take(sdp === "" ? "refuse" : "receiveLateOffer");
    else this.take("receiveAnswer");
    this.sdp.remoteSdp = sdp || this.sdp.remoteSdp;
    this.earlier = undefined;
  }

  /** In the ACK of a response that had the offer. */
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
    this.sdp.localSdp = this.earlier ?? this.sdp.localSdp;
    this.earlier = undefined;
    this.offered = "";
  }

  /** Makes `sdp` ours, as the next version of the session that the far end knows. */
  describe(sdp: string): string {
    if (sdp === "") return "";
    this.sdp.localSdp = continueSession(this.sdp.localSdp, sdp);
    return this.sdp.localSdp;
  }

  private take(step: Step): void {
    this.current = NEXT[this.current][step] ?? this.current;
  }
}
