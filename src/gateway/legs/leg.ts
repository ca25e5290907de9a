import { randomInt } from "node:crypto";
import type { Measurements } from "../../media/engine.js";
import type { Cause } from "../../routing/causes.js";
import type { CallParams, Columns } from "../../routing/types.js";
import type { Direction } from "../../runtime/traffic.js";
import { NOTHING, withHeaders, type Content } from "../../sip/compose.js";
import type { Dialog } from "../../sip/dialog.js";
import type { Message } from "../../sip/message.js";
import type { ServerTransaction } from "../../sip/transaction/server.js";
import { contactUri, type Hop } from "../../sip/transport/transport.js";
import type { CompiledProfile } from "../compiled-profile.js";
import type { Call, Ending, Leg } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import type { Side } from "../naps/nap-state.js";
import { manipulate } from "../parameters/manipulation.js";
import { screen } from "../parameters/screen.js";
import { hasLost, NORMAL, reasonLine } from "../reasons.js";
import { SipSession } from "./session.js";

const NO_COLUMNS: Columns = {};
let lastId = randomInt(2 ** 31);

function nextId(): number {
  lastId = (lastId % 0xffffffff) + 1;
  return lastId;
}

/** Our conversation with one peer. On its own, this class is a leg that was answered before a restart. */
export class SipLeg implements Leg {
  state: "setup" | "answered" | "ended" = "setup";
  startedAt: number;
  alertedAt = 0;
  answeredAt = 0;
  endedAt = 0;
  ending: Ending | undefined;
  profile: CompiledProfile;
  route = "";
  columns: Columns = NO_COLUMNS;
  otherLegId = 0;
  callId = "";
  dialog: Dialog | undefined;
  media: Measurements | undefined;
  contactUser = "";
  contactParameters = "";
  isTrusted: boolean;
  readonly session: SipSession = new SipSession(this);
  private tags: string[] = [];
  private isAccepted = false;
  private isEstablished = false;

  constructor(
    readonly call: Call,
    readonly direction: Direction,
    readonly nap: ActiveNap,
    public hop: Hop,
    readonly params: CallParams,
    readonly id = nextId(),
  ) {
    this.profile = nap.profile;
    this.isTrusted = nap.settings.sip_cfg.advanced_parameters.privacy_type !== "None";
    this.startedAt = call.now();
    call.legs.push(this);
  }

  get isBehindNat(): boolean {
    return this.nap.isBehindNat;
  }

  get contact(): string {
    // A user part with parameters, such as a trunk group, is a telephone number's (RFC 3261 §19.1.6).
    const kind = this.contactUser.includes(";tgrp=") ? ";user=phone" : "";
    return `Contact: <${this.ownUri(this.contactUser)}${kind}>${this.contactParameters}\r\n`;
  }

  /** @deprecated Use `nap`. */
  get trunk(): ActiveNap {
    return this.nap;
  }

  /** @deprecated Use `profile`. */
  get treatment(): CompiledProfile {
    return this.profile;
  }

  set treatment(profile: CompiledProfile) {
    this.profile = profile;
  }

  ownUri(user: string): string {
    const isSecure = this.params.sip_scheme === "sips" && this.hop.listener.transport === "TLS";
    return contactUri(this.hop.listener, user, isSecure ? "sips" : "sip");
  }

  terminate(why: Cause, by: Side = "local", content: Content = NOTHING): void {
    if (this.state === "ended") return;
    const explained =
      why === NORMAL || /^reason:/im.test(content.headers ?? "") ? content : withHeaders(content, reasonLine(why));
    if (this.state === "answered") this.session.hangUp(explained);
    else this.abandon?.(why, explained);
    this.end({ cause: why, by });
  }

  end(ending: Ending): void {
    if (this.state === "ended") return;
    const { call, nap } = this;
    const wasAnswered = this.state === "answered";
    this.state = "ended";
    this.ending = ending;
    this.endedAt = call.now();
    const now = call.core.clock.now();
    for (const traffic of this.counters()) traffic.end(wasAnswered, now, hasLost(this));
    nap.state.countDrop(ending.by, ending.cause);
    call.legs.splice(call.legs.indexOf(this), 1);
    this.stopSetup?.();
    this.session.close();
    call.emit({ type: "ended", leg: this });
  }

  accept(): void {
    if (this.isAccepted) return;
    this.isAccepted = true;
    const now = this.call.core.clock.now();
    for (const traffic of this.counters()) traffic.accept(now);
  }

  resume(dialog: Dialog): void {
    this.state = "answered";
    this.dialog = dialog;
    this.callId = dialog.state.callId;
    this.isEstablished = true;
    // Whether its peer was a phone is no longer known.
    this.isTrusted = false;
    this.register(dialog.state.localTag);
    for (const traffic of this.counters()) traffic.resume();
  }

  dialogOf({ callId, fromTag, toTag }: Pick<Message, "callId" | "fromTag" | "toTag">): Dialog | undefined {
    const dialogs = this.dialog ? [this.dialog] : this.earlyDialogs();
    return dialogs.find(
      ({ state }) => state.remoteTag === fromTag && state.localTag === toTag && state.callId === callId,
    );
  }

  acknowledgeProvisional?(prack: ServerTransaction): boolean;

  unregister(): void {
    for (const tag of this.tags) this.call.core.legs.delete(tag);
    this.tags = [];
  }

  incoming(message: Message): Message {
    if (this.nap.incomingRules.length === 0) return message;
    this.call.variables ??= new Map();
    return this.nap.incoming(message, this.call.variables, this.isEstablished);
  }

  rewrite(composed: string): string {
    const text = screen(manipulate(composed, this), this);
    if (this.nap.outgoingRules.length === 0) return text;
    this.call.variables ??= new Map();
    return this.nap.rewrite(text, this.call.variables, this.isEstablished);
  }

  saw(direction: "in" | "out", text: string, hop: Hop): void {
    this.call.wiretap?.(this, direction, text, hop);
  }

  /** A peer behind NAT can only be reached the way that it came, and a dispatcher knows a node by its UDP port. */
  streamTo({ address, port, serverName }: Hop): Hop | undefined {
    if (this.isBehindNat || this.call.configuration.isDispatcher({ address, port })) return undefined;
    return this.nap.hopTo(address, port, serverName, "TCP");
  }

  protected register(tag: string): void {
    this.tags.push(tag);
    this.call.core.legs.set(tag, this);
  }

  protected begin(): void {
    const now = this.call.core.clock.now();
    for (const traffic of this.counters()) traffic.start(now);
    this.call.emit({ type: "started", leg: this });
  }

  protected establish(dialog: Dialog, response?: Message): void {
    this.accept();
    this.state = "answered";
    this.dialog = dialog;
    this.answeredAt = this.call.now();
    this.isEstablished = true;
    const now = this.call.core.clock.now();
    for (const traffic of this.counters()) traffic.answer(now);
    this.stopSetup?.();
    this.call.emit({ type: "answered", leg: this, response });
  }

  protected earlyDialogs(): readonly Dialog[] {
    return [];
  }

  /** Gives up a leg that has not been answered. */
  protected abandon?(why: Cause, content: Content): void;

  /** Lets go of what only the set-up needed. */
  protected stopSetup?(): void;

  private counters() {
    const { traffic } = this.call.core;
    return [this.nap.state.traffic[this.direction], traffic[this.direction], traffic.all];
  }
}
