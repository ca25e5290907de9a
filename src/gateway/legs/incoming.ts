import { cause, type Cause } from "../../routing/causes.js";
import type { CallParams } from "../../routing/types.js";
import { NOTHING, randomId, withHeaders, type Content } from "../../sip/compose.js";
import { Dialog } from "../../sip/dialog.js";
import type { Message } from "../../sip/message.js";
import { changeSdp, sdpOf } from "../../sip/sdp.js";
import type { ServerTransaction } from "../../sip/transaction/server.js";
import type { Hop } from "../../sip/transport/transport.js";
import type { Eventually } from "../../util/async.js";
import { ALLOW } from "../capabilities.js";
import type { Domain } from "../location/domain.js";
import type { Call, IncomingLeg } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import { causeWith, reasonIn } from "../reasons.js";
import { SipLeg } from "./leg.js";
import { ReliableProvisionals } from "./reliable.js";
import { SipSessionTimer } from "./session-timer.js";

const TERMINATED = cause(487);
const MOST_EARLY_DIALOGS = 32;

/** Any phone can answer it, and none sends audio by it (RFC 3264 §8.4). */
const PLACEHOLDER_OFFER =
  "v=0\r\no=- 1 1 IN IP4 0.0.0.0\r\ns=-\r\nc=IN IP4 0.0.0.0\r\nt=0 0\r\nm=audio 9 RTP/AVP 0 8 9 18\r\na=inactive\r\n";

const described = ({ offerAnswer }: Dialog, content: Content, isFinal: boolean) =>
  changeSdp(content, (sdp) => offerAnswer.sendFirstResponse(sdp, isFinal));

/** A leg that the peer began. */
export class IncomingSipLeg extends SipLeg implements IncomingLeg {
  invite: Message | undefined;
  private transaction: ServerTransaction | undefined;
  private early: Dialog[] = [];
  private reliable: ReliableProvisionals | undefined;
  /** The early dialog that has the placeholder offer. It is never answered. */
  private placeholder: Dialog | undefined;

  constructor(
    call: Call,
    nap: ActiveNap,
    source: Hop,
    params: CallParams,
    readonly domain: Domain | undefined,
  ) {
    super(call, "incoming", nap, source, params);
  }

  /** A registered phone is reached where its packets come from. */
  override get isBehindNat(): boolean {
    return this.domain !== undefined || super.isBehindNat;
  }

  get earlySdp(): string | undefined {
    return this.early.at(-1)?.state.localSdp;
  }

  get hasPlaceholderOffer(): boolean {
    return this.placeholder !== undefined;
  }

  start(original: Message, invite: Message): void {
    this.invite = invite;
    this.callId = original.callId;
    this.session.allowsUpdate = invite.lists("allow", "update");
    const transaction = this.call.core.endpoint.accept(original, this.hop, this, this.isBehindNat);
    this.transaction = transaction;
    transaction.tag = randomId(6);
    transaction.onCancel = (cancel) => {
      transaction.respond(487);
      this.end({ cause: reasonIn(cancel) ?? TERMINATED, by: "remote", message: cancel });
    };
    transaction.onStalled = () => this.progress(183);
    transaction.watchExpiry(() => this.terminate(TERMINATED, "system"));
    this.begin();
  }

  fork(): Dialog | undefined {
    const { transaction, invite } = this;
    if (!transaction || !invite || this.early.length >= MOST_EARLY_DIALOGS) return this.early.at(-1);
    const tag = this.early.length === 0 ? transaction.tag : randomId(6);
    const dialog = Dialog.answering(transaction.request, tag, this.hop, this.isBehindNat);
    dialog.offerAnswer.receivedInvite(sdpOf(invite));
    this.early.push(dialog);
    this.register(tag);
    return dialog;
  }

  progress(status: number, content: Content = NOTHING, dialog = this.early.at(-1) ?? this.fork()): void {
    const { transaction, invite } = this;
    if (!transaction || !invite || !dialog) return;
    if (status === 180 && this.alertedAt === 0) this.alertedAt = this.call.now();
    const isRequired = invite.lists("require", "100rel");
    const hasOffer = sdpOf(invite) !== "";
    if (isRequired && !hasOffer) return this.progressWithoutOffer(transaction, status, content);
    const { prack } = this.profile.settings;
    const isWanted =
      hasOffer &&
      prack !== "off" &&
      (prack === "required" || Boolean(content.body)) &&
      invite.lists("supported", "100rel");
    if (isRequired || isWanted || this.reliable) return this.sendReliably(transaction, status, content, dialog);
    const full = withHeaders(described(dialog, content, false), this.dialogHeaders(transaction));
    transaction.respond(status, full, dialog.state.localTag);
  }

  answer(content: Content, given = this.early.at(-1)): void {
    const dialog = given && given !== this.placeholder ? given : this.fork();
    const send = () => {
      const { transaction, invite } = this;
      if (!transaction || !invite || !dialog) return;
      const body = described(dialog, content, true);
      transaction.respond(
        200,
        withHeaders(body, this.dialogHeaders(transaction) + ALLOW + SipSessionTimer.agree(this, invite)),
        dialog.state.localTag,
      );
      this.session.awaitAck(transaction);
      this.establish(dialog);
    };
    if (this.reliable) this.reliable.beforeAnswering(send);
    else send();
  }

  afterPrack({ state }: Dialog, task: () => Eventually<void>): boolean {
    return this.reliable?.afterPrack(state.localTag, () => this.call.emit(task)) ?? false;
  }

  override acknowledgeProvisional(prack: ServerTransaction): boolean {
    const { reliable } = this;
    const { request } = prack;
    if (!reliable?.takes(prack)) return false;
    const dialog = this.dialogOf(request);
    if (dialog && reliable.hasSdpIn(request.toTag)) dialog.offerAnswer.isReliable = true;
    // After the PRACK's own response, which the caller of this sends.
    this.call.core.clock.soon(() => reliable.proceed(request.toTag));
    return true;
  }

  protected override earlyDialogs(): readonly Dialog[] {
    return this.early;
  }

  protected override abandon(why: Cause, content: Content): void {
    this.transaction?.respond(why.sip, content);
  }

  protected override stopSetup(): void {
    this.invite = undefined;
    this.transaction = undefined;
    this.early = [];
    this.reliable?.stop();
  }

  /**
   * The first reliable response must have an offer (RFC 3262 §5), and the callee makes its own only when it answers. So
   * ringing goes in a dialog of its own, with an offer of ours.
   */
  private progressWithoutOffer(transaction: ServerTransaction, status: number, { headers }: Content): void {
    const body = this.placeholder ? "" : PLACEHOLDER_OFFER;
    if (!this.placeholder && this.early.length < MOST_EARLY_DIALOGS) this.placeholder = this.fork();
    if (this.placeholder) this.sendReliably(transaction, status, { headers, body }, this.placeholder);
  }

  private sendReliably(transaction: ServerTransaction, status: number, content: Content, dialog: Dialog): void {
    const giveUp = () => this.terminate(causeWith(504, `"${this.nap.name}" sent no PRACK`), "system");
    this.reliable ??= new ReliableProvisionals(transaction, this.call.core.clock, giveUp);
    // Allow tells the caller that it may send an UPDATE (RFC 3311 §4).
    const full = withHeaders(described(dialog, content, false), this.dialogHeaders(transaction) + ALLOW);
    this.reliable.send({ status, content: full, tag: dialog.state.localTag });
  }

  /** RFC 3261 §12.1.1. */
  private dialogHeaders({ request }: ServerTransaction): string {
    return request.copy("record-route") + this.contact;
  }
}
