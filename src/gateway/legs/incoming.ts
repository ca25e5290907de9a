import { cause, type Cause } from "../../routing/causes.js";
import type { CallParams } from "../../routing/types.js";
import { NOTHING, randomId, withHeaders, type Content } from "../../sip/compose.js";
import { Dialog } from "../../sip/dialog.js";
import type { Message } from "../../sip/message.js";
import { changeSdp, sdpOf } from "../../sip/sdp.js";
import type { ServerTransaction } from "../../sip/transaction/server.js";
import type { Hop } from "../../sip/transport/transport.js";
import { ALLOW } from "../capabilities.js";
import type { Domain } from "../location/domain.js";
import type { Call, IncomingLeg } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import { reasonIn } from "../reasons.js";
import { SipLeg } from "./leg.js";
import { ReliableProvisionals } from "./reliable.js";
import { SipSessionTimer } from "./session-timer.js";

const TERMINATED = cause(487);
const MOST_EARLY_DIALOGS = 32;

const described = ({ offerAnswer }: Dialog, content: Content) =>
  changeSdp(content, (sdp) => offerAnswer.sendFirstResponse(sdp));

/** A leg that the peer began. */
export class IncomingSipLeg extends SipLeg implements IncomingLeg {
  invite: Message | undefined;
  private transaction: ServerTransaction | undefined;
  private early: Dialog[] = [];
  private reliable: ReliableProvisionals | undefined;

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
    const { prack } = this.profile.settings;
    const isRequired = invite.lists("require", "100rel");
    // Without an offer, a reliable response would have to carry one, and the PRACK its answer (RFC 3262 §5).
    if (dialog.state.remoteSdp === "" && isRequired) return;
    const isWanted =
      dialog.state.remoteSdp !== "" &&
      prack !== "off" &&
      (prack === "required" || Boolean(content.body)) &&
      invite.lists("supported", "100rel");
    const full = withHeaders(described(dialog, content), this.dialogHeaders(transaction));
    if (!isRequired && !isWanted && !this.reliable) return transaction.respond(status, full, dialog.state.localTag);
    this.reliable ??= new ReliableProvisionals(transaction, this.call.core.clock, () =>
      this.terminate(cause(504), "system"),
    );
    this.reliable.send({ status, content: full, tag: dialog.state.localTag });
  }

  answer(content: Content, dialog = this.early.at(-1) ?? this.fork()): void {
    const send = () => {
      const { transaction, invite } = this;
      if (!transaction || !invite || !dialog) return;
      const body = content.body
        ? described(dialog, content)
        : { headers: content.headers, body: dialog.state.localSdp };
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

  override acknowledgeProvisional({ request }: ServerTransaction): boolean {
    const { reliable } = this;
    if (!reliable?.matches(request)) return false;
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
    this.reliable?.stop();
    this.invite = undefined;
    this.transaction = undefined;
    this.early = [];
  }

  /** RFC 3261 §12.1.1. */
  private dialogHeaders({ request }: ServerTransaction): string {
    return request.copy("record-route") + this.contact;
  }
}
