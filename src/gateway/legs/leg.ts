import { randomInt } from "node:crypto";
import type { Measurements } from "../../media/engine.js";
import { cause, findCause, type Cause } from "../../routing/causes.js";
import type { CallParams, Columns } from "../../routing/types.js";
import type { Direction } from "../../runtime/traffic.js";
import { NOTHING, withHeaders, type Content } from "../../sip/compose.js";
import type { Dialog } from "../../sip/dialog.js";
import type { Tap } from "../../sip/endpoint.js";
import type { Message } from "../../sip/message.js";
import { parameter } from "../../sip/syntax.js";
import type { ServerTransaction } from "../../sip/transaction/server.js";
import { contactUri, type Hop } from "../../sip/transport/transport.js";
import type { Call } from "../call.js";
import type { CompiledProfile } from "../compiled-profile.js";
import type { ActiveNap } from "../naps/active-nap.js";
import type { Side } from "../naps/nap-state.js";
import { Session } from "./session.js";

export interface Ending {
  readonly cause: Cause;
  /** remote: this leg's peer. local: the other leg, or routing. system: a timer, a limit or a fault. */
  readonly by: Side;
  /** The BYE, CANCEL or failure response that the peer ended it with. */
  readonly message?: Message;
}

export const NORMAL = cause("normal");

/** The Q.850 cause in a Reason header (RFC 3326, RFC 6432). */
export function reasonIn(message: Message | undefined): Cause | undefined {
  const reason = message?.all("reason").find((value) => /^Q\.850\s*;/i.test(value));
  const code = Number(parameter(reason ?? "", "cause"));
  return code <= 127 ? findCause(code) : undefined;
}

export const reasonLine = (why: Cause): string => `Reason: Q.850;cause=${why.q850}\r\n`;

const NO_COLUMNS: Columns = {};
let lastId = randomInt(2 ** 31);

/** Our conversation with one peer. On its own, this class is a leg that was answered before a restart. */
export class Leg implements Tap {
  state: "setup" | "answered" | "ended" = "setup";
  /** Milliseconds since 1970 by `call.now()`, and 0 until it happens. */
  startedAt: number;
  alertedAt = 0;
  answeredAt = 0;
  endedAt = 0;
  ending: Ending | undefined;
  profile: CompiledProfile;
  /** The name of the route that the call took. */
  route = "";
  /** That route's custom_attributes. Those that are empty have their defaults in `call.configuration.routeDefaults`. */
  columns: Columns = NO_COLUMNS;
  /** The leg that this one is joined to, or was last. */
  otherLegId = 0;
  /** That of SIP. */
  callId = "";
  /** Once answered. */
  dialog: Dialog | undefined;
  /** If its audio is anchored. It is final by the time that records see the leg end. */
  media: Measurements | undefined;
  contactUser = "";
  contactParameters = "";
  readonly session = new Session(this);
  private tags: string[] = [];
  private isAccepted = false;
  private isEstablished = false;

  /** `id` is 32 bits. `hop` is where the peer is. */
  constructor(
    readonly call: Call,
    readonly direction: Direction,
    readonly nap: ActiveNap,
    public hop: Hop,
    readonly params: CallParams,
    readonly id = (lastId = (lastId % 0xffffffff) + 1),
  ) {
    this.profile = nap.profile;
    this.startedAt = call.now();
    call.legs.push(this);
  }

  get isBehindNat(): boolean {
    return this.nap.isBehindNat;
  }

  /** A whole header line. */
  get contact(): string {
    return `Contact: <${this.ownUri(this.contactUser)}>${this.contactParameters}\r\n`;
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

  /** A URI by which the peer reaches this gateway as it does now. `user` must be escaped. */
  ownUri(user: string): string {
    const isSecure = this.params.sip_scheme === "sips" && this.hop.listener.transport === "TLS";
    return contactUri(this.hop.listener, user, isSecure ? "sips" : "sip");
  }

  /** Hangs up, cancels or refuses, as its state requires. Does nothing if it has ended. */
  terminate(why: Cause, by: Side = "local", content: Content = NOTHING): void {
    if (this.state === "ended") return;
    const explained =
      why === NORMAL || content.headers?.includes("Reason:") ? content : withHeaders(content, reasonLine(why));
    if (this.state === "answered") this.session.hangUp(explained);
    else this.abandon?.(why, explained);
    this.end({ cause: why, by });
  }

  /** Records that the leg is over. Nothing is sent. */
  end(ending: Ending): void {
    if (this.state === "ended") return;
    const { call, nap } = this;
    const wasAnswered = this.state === "answered";
    [this.state, this.ending, this.endedAt] = ["ended", ending, call.now()];
    for (const traffic of this.counters()) traffic.end(wasAnswered, call.core.clock.now());
    nap.state.countDrop(ending.by, ending.cause);
    call.legs.splice(call.legs.indexOf(this), 1);
    this.stopSetup?.();
    this.session.close();
    call.emit({ type: "ended", leg: this });
  }

  /** Routing has found a way for an incoming leg, or the peer of an outgoing one has responded. */
  accept(): void {
    if (this.isAccepted) return;
    this.isAccepted = true;
    for (const traffic of this.counters()) traffic.accept(this.call.core.clock.now());
  }

  /** Takes up a dialog from before a restart. */
  resume(dialog: Dialog): void {
    [this.state, this.dialog, this.callId, this.isEstablished] = ["answered", dialog, dialog.state.callId, true];
    this.register(dialog.state.localTag);
    for (const traffic of this.counters()) traffic.resume();
  }

  /** The dialog, early or confirmed, that a request with one of our tags belongs to. */
  dialogOf({ callId, fromTag, toTag }: Pick<Message, "callId" | "fromTag" | "toTag">): Dialog | undefined {
    const dialogs = this.dialog ? [this.dialog] : this.earlyDialogs();
    return dialogs.find(
      ({ state }) => state.remoteTag === fromTag && state.localTag === toTag && state.callId === callId,
    );
  }

  /** A PRACK, which only an incoming leg expects. Returns whether it matched. */
  acknowledgeProvisional?(prack: ServerTransaction): boolean;

  /** No request can reach it from here on. */
  unregister(): void {
    for (const tag of this.tags) this.call.core.legs.delete(tag);
    this.tags = [];
  }

  /** A message from the peer, after the NAP's header rules. */
  incoming(message: Message): Message {
    if (this.nap.incomingRules.length === 0) return message;
    return this.nap.incoming(message, (this.call.variables ??= new Map<string, string>()), this.isEstablished);
  }

  rewrite(text: string): string {
    if (this.nap.outgoingRules.length === 0) return text;
    return this.nap.rewrite(text, (this.call.variables ??= new Map<string, string>()), this.isEstablished);
  }

  saw(direction: "in" | "out", text: string, hop: Hop): void {
    this.call.wiretap?.(this, direction, text, hop);
  }

  protected register(tag: string): void {
    this.tags.push(tag);
    this.call.core.legs.set(tag, this);
  }

  protected begin(): void {
    for (const traffic of this.counters()) traffic.start(this.call.core.clock.now());
    this.call.emit({ type: "started", leg: this });
  }

  protected establish(dialog: Dialog, response?: Message): void {
    this.accept();
    [this.state, this.dialog, this.answeredAt, this.isEstablished] = ["answered", dialog, this.call.now(), true];
    for (const traffic of this.counters()) traffic.answer(this.call.core.clock.now());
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
