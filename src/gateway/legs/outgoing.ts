import { cause, type Cause } from "../../routing/causes.js";
import type { CallParams } from "../../routing/types.js";
import { NOTHING, randomId, withHeaders, type Content } from "../../sip/compose.js";
import { Dialog } from "../../sip/dialog.js";
import type { Message } from "../../sip/message.js";
import { sdpOf, splitSdp } from "../../sip/sdp.js";
import type { ClientTransaction } from "../../sip/transaction/client.js";
import { callIdOn } from "../../sip/transport/transport.js";
import type { Timer } from "../../util/clock.js";
import { ALLOW, supportedLine } from "../capabilities.js";
import type { Behaviour, Call, Invitation, InviteCompleter, OutgoingLeg } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import { Credentials } from "../naps/credentials.js";
import type { Destination } from "../naps/destination.js";
import { noteWithheld } from "../parameters/withheld.js";
import { contactUserFor, writeInvite } from "../parameters/write.js";
import { SipLeg } from "./leg.js";
import { SipSessionTimer } from "./session-timer.js";

const MOST_EARLY_DIALOGS = 16;

const isCompleter = (behaviour: Behaviour): behaviour is InviteCompleter => "completeInvite" in behaviour;

/** What only the set-up needs. */
interface Setup extends Invitation {
  readonly offer: string;
  readonly tag: string;
  readonly early: Dialog[];
  destinations: readonly Destination[];
  sequence: number;
  credentials?: Credentials;
  transaction?: ClientTransaction;
  ringing?: Timer;
}

/** A leg that we begin. It tries each address of its NAP in turn, and answers their challenges. */
export class OutgoingSipLeg extends SipLeg implements OutgoingLeg {
  private setup: Setup | undefined;

  constructor(
    call: Call,
    nap: ActiveNap,
    params: CallParams,
    private readonly first: Destination,
  ) {
    super(call, "outgoing", nap, first.hop, params);
    this.callId = callIdOn(first.hop, randomId(12));
    if (first.isPhone) this.isTrusted = false;
    this.begin();
  }

  override get isBehindNat(): boolean {
    return this.first.isBehindNat ?? super.isBehindNat;
  }

  start(invitation: Invitation, others: readonly Destination[] = []): void {
    if (this.state !== "setup") return;
    const { nap, profile } = this;
    const { content, maxForwards, original, invite } = invitation;
    if (!this.isTrusted) noteWithheld(this, invitation);
    const setup: Setup = {
      content,
      maxForwards,
      original,
      invite,
      offer: splitSdp(content.body, content.type)?.sdp ?? "",
      tag: randomId(6),
      early: [],
      destinations: [this.first, ...others],
      sequence: 0,
    };
    this.setup = setup;
    if (nap.state.challenge) setup.credentials = new Credentials(nap);
    if (profile.settings.session_timer.enabled)
      this.session.timer = new SipSessionTimer(this, profile.sessionInterval, true);
    this.contactUser = contactUserFor(this.params, nap);
    this.register(setup.tag);
    this.invite(setup);
  }

  /** An INVITE gets its Identity after header rules, which can change its numbers. */
  override rewrite(composed: string): string {
    let text = super.rewrite(composed);
    if (this.state !== "setup" || !text.startsWith("INVITE ")) return text;
    for (const behaviour of this.call.core.behaviours)
      if (isCompleter(behaviour)) text = behaviour.completeInvite(this, text);
    return text;
  }

  protected override earlyDialogs(): readonly Dialog[] {
    return this.setup?.early ?? [];
  }

  protected override abandon(_why: Cause, content: Content): void {
    this.setup?.transaction?.cancel(content);
  }

  protected override stopSetup(): void {
    this.setup?.ringing?.cancel();
    this.setup = undefined;
  }

  private invite(setup: Setup): void {
    const [destination = this.first, next] = setup.destinations;
    const { nap, profile } = this;
    const { hop } = destination;
    this.hop = hop;
    const written = writeInvite(this, setup, destination);
    const uri = destination.uri ?? written.uri;
    this.contactParameters = written.contactParameters;
    // Without an offer, a reliable response would bring one that only a PRACK could answer.
    const prack = setup.offer !== "" ? profile.settings.prack : "off";
    const extensions = `${supportedLine(prack !== "off")}${prack === "required" ? "Require: 100rel\r\n" : ""}${this.session.timer?.requestHeaders() ?? ""}`;
    // Credentials cover the Request-URI as header rules leave it (RFC 3261 §22.4).
    const credentials = setup.credentials?.headers("INVITE", setup.transaction?.uri ?? uri) ?? "";
    const headers = this.contact + ALLOW + extensions + written.headers + credentials;
    // An early dialog of the last INVITE may have used further numbers.
    setup.sequence = Math.max(setup.sequence, ...setup.early.splice(0).map((dialog) => dialog.state.localSequence)) + 1;
    const from = `${written.from};tag=${setup.tag}`;
    const request = {
      method: "INVITE",
      uri,
      from,
      to: written.to,
      callId: this.callId,
      sequence: setup.sequence,
      routes: destination.isPhone ? "" : nap.routesVia(hop),
      maxForwards: setup.maxForwards,
      content: withHeaders(setup.content, headers),
    };
    const handler = {
      provisional: (response: Message) => this.provisional(setup, response),
      final: (status: number, response: Message | undefined) => this.final(setup, transaction, status, response),
    };
    const transaction = this.call.core.endpoint.send(request, hop, handler, {
      tap: this,
      isBehindNat: this.isBehindNat,
      timeout: next ? nap.failoverTimeout : nap.responseTimeout,
    });
    setup.transaction = transaction;
  }

  private dialogFor(setup: Setup, response: Message): Dialog {
    let dialog = setup.early.find(({ state }) => state.remoteTag === response.toTag);
    if (dialog) return dialog;
    dialog = Dialog.calling(response, this.hop, this.isBehindNat);
    dialog.offerAnswer.sentInvite(setup.offer);
    setup.early.push(dialog);
    return dialog;
  }

  private provisional(setup: Setup, original: Message): void {
    const hasDialog = original.status > 100 && original.toTag !== "";
    const isNew = hasDialog && !setup.early.some(({ state }) => state.remoteTag === original.toTag);
    if (this.state !== "setup" || (isNew && setup.early.length >= MOST_EARLY_DIALOGS)) return;
    const response = this.incoming(original);
    const dialog = hasDialog ? this.dialogFor(setup, original) : undefined;
    const sequence = Number(response.get("rseq"));
    const isReliable = sequence > 0 && response.lists("require", "100rel");
    if (dialog && isReliable) {
      // A repeat, or one out of order, is not processed (RFC 3262 §4).
      if (dialog.lastReliable !== undefined && sequence !== dialog.lastReliable + 1) return;
      dialog.lastReliable = sequence;
      // An earlier response may have made the dialog with another Contact, or with none.
      dialog.refreshTarget(response);
      this.session.send("PRACK", { headers: `RAck: ${sequence} ${original.sequence} INVITE\r\n` }, undefined, dialog);
    }
    dialog?.offerAnswer.receiveFirstResponse(sdpOf(response), isReliable ? "reliable" : "unreliable");
    const { clock } = this.call.core;
    if (response.status === 180 && this.alertedAt === 0) this.alertedAt = this.call.now();
    setup.ringing ??= clock.after(this.profile.noAnswerTimeout, () =>
      this.terminate(cause("no_answer_from_user"), "system"),
    );
    this.accept();
    this.call.emit({ type: "progress", leg: this, response, dialog });
  }

  private final(setup: Setup, transaction: ClientTransaction, status: number, original: Message | undefined): void {
    const response = original && this.incoming(original);
    if (original && response && status < 300) return this.answered(setup, transaction, original, response);
    if (response) this.nap.state.health.heed(response, transaction.hop);
    if (this.state !== "setup") return;
    if (response && (status === 401 || status === 407)) setup.credentials ??= new Credentials(this.nap);
    if (response && (setup.credentials?.accepts(response) || SipSessionTimer.retries(this, response)))
      return this.invite(setup);
    // Another address of the same NAP may do better (RFC 3263 §4.3).
    if ((!response || response.status === 503) && setup.destinations.length > 1) {
      setup.destinations = setup.destinations.slice(1);
      setup.credentials = undefined;
      return this.invite(setup);
    }
    if (response) this.end({ cause: cause(response.status), by: "remote", message: response });
    else this.end({ cause: cause(status === 408 ? "timeout" : "interface_not_available"), by: "system" });
  }

  private answered(setup: Setup, transaction: ClientTransaction, original: Message, response: Message): void {
    const dialog = this.dialogFor(setup, original);
    dialog.confirm(response);
    dialog.offerAnswer.receiveFirstResponse(sdpOf(response), "final");
    this.session.received2xx(transaction, response, dialog, dialog.state.localSdp !== "");
    // A 2xx can cross our CANCEL. It must still be acknowledged, then hung up (RFC 3261 §15).
    if (this.state !== "setup") return this.session.send("BYE", NOTHING, undefined, dialog);
    this.session.allowsUpdate = response.lists("allow", "update");
    SipSessionTimer.follow(this, response);
    this.establish(dialog, response);
  }
}
