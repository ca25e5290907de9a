/** Calls and legs as flows, services and extensions see them. Types only: call.ts and legs/ implement them. */
import type { Measurements } from "../media/engine.js";
import type { Cause } from "../routing/causes.js";
import type { Attempt, CallParams, Columns, Decision } from "../routing/types.js";
import type { RuntimeContext } from "../runtime/runtime.js";
import type { Direction, Traffic, TwoWay } from "../runtime/traffic.js";
import type { Content } from "../sip/compose.js";
import type { Dialog } from "../sip/dialog.js";
import type { Endpoint } from "../sip/endpoint.js";
import type { Message } from "../sip/message.js";
import type { ClientTransaction } from "../sip/transaction/client.js";
import type { Tap } from "../sip/transaction/layer.js";
import type { ServerTransaction } from "../sip/transaction/server.js";
import type { Hop } from "../sip/transport/transport.js";
import type { Eventually } from "../util/async.js";
import type { Clock, Timer } from "../util/clock.js";
import type { JsonObject, MutableJson } from "../util/json.js";
import type { LogLevel } from "../util/log.js";
import type { Roster } from "../util/roster.js";
import type { ActiveConfiguration } from "./active-configuration.js";
import type { CompiledProfile } from "./compiled-profile.js";
import type { GroupCommit } from "./group-commit.js";
import type { JournaledFile } from "./journaled-file.js";
import type { Bindings } from "./location/bindings.js";
import type { Domain } from "./location/domain.js";
import type { ActiveNap } from "./naps/active-nap.js";
import type { Credentials } from "./naps/credentials.js";
import type { Destination } from "./naps/destination.js";
import type { Side } from "./naps/nap-state.js";

export type CallEvent =
  /** An INVITE has come in, or is going out. */
  | { readonly type: "started"; readonly leg: Leg }
  /** Routing has decided on the incoming leg's call. Changes to an attempt's `call` go out on its INVITE. */
  | { readonly type: "routed"; readonly leg: Leg; readonly decision: Decision }
  /** A response from 100 to 199. It has a dialog if it has a To tag. */
  | {
      readonly type: "progress";
      readonly leg: OutgoingLeg;
      readonly response: Message;
      readonly dialog: Dialog | undefined;
    }
  /** The 2xx came, on an outgoing leg, or was sent, on an incoming one. */
  | { readonly type: "answered"; readonly leg: Leg; readonly response?: Message }
  /** The ACK of a 2xx that we sent. */
  | { readonly type: "acknowledged"; readonly leg: Leg; readonly ack: Message }
  /** A request within a dialog, such as a re-INVITE, INFO or REFER. Whoever consumes it must respond. */
  | { readonly type: "request"; readonly leg: Leg; readonly exchange: Exchange }
  /** The answer to a session refresh of ours has changed the peer's SDP. */
  | { readonly type: "moved"; readonly leg: Leg; readonly response: Message }
  | { readonly type: "ended"; readonly leg: Leg }
  /** The call's answered legs are back after a restart. `media` is what its media path saved. */
  | { readonly type: "restored"; readonly media?: string }
  /** The last event: every leg has ended. */
  | { readonly type: "finished" };

/** "consume" hides the event from the rest of the chain. A promise holds back this call's events until it settles. */
export type Handling = Eventually<"consume" | void>;

export interface Behaviour {
  readonly name: string;
  on(event: CallEvent, call: Call): Handling;
}

/** A behaviour that has the last word on the text of each INVITE that begins a leg. */
export interface InviteCompleter extends Behaviour {
  completeInvite(leg: Leg, text: string): string;
}

/** The behaviour that hands callers to the applications which their routes name. */
export interface ApplicationHost extends Behaviour {
  /** Whether the application is worth giving up another route for. */
  isListening(call: Call, application: string): boolean;
  /**
   * Gives the call a flow of its own, or returns why not. `giveBack` is there if another route could take the call. It
   * runs in the call's turn, with the earlier flow in place again, if the application does not act in time.
   */
  take(caller: IncomingLeg, attempt: Attempt, giveBack: (() => Eventually<void>) | undefined): Cause | undefined;
}

export interface Flow {
  on(event: CallEvent): Eventually<void>;
}

/** Sees every SIP message of a call. */
export type Wiretap = (leg: Leg, direction: "in" | "out", text: string, hop: Hop) => void;

export type Step = CallEvent | (() => Eventually<void>);

/** Legs, one flow that drives them, and behaviours that see each event before the flow does. */
export interface Call {
  /** Those that have not ended. */
  readonly legs: Leg[];
  /** A behaviour may put in another flow, usually on "routed". */
  flow: Flow | undefined;
  media: MediaPath;
  wiretap: Wiretap | undefined;
  /** What routing asked for in `params.bridge`. */
  bridge: JsonObject;
  /** Behaviours' own data, each under its name. That of an answered call survives a restart. */
  notes: MutableJson;
  /** Those of header rules. */
  variables: Map<string, string> | undefined;
  isFinished: boolean;
  readonly core: Core;
  readonly configuration: ActiveConfiguration;
  /** 128 bits in hex, the session id of call records. */
  readonly id: string;
  /** @deprecated Use `configuration`. */
  readonly directory: ActiveConfiguration;
  /** Milliseconds since 1970. Setting the clock during the call does not move it, so differences are true spans. */
  now(): number;
  /** Aborted when the call is over. */
  readonly signal: AbortSignal;
  /** Events and tasks run one at a time, in order. */
  emit(step: Step): void;
  /** Runs `task` in its turn after a while, unless the call is over by then. */
  after(milliseconds: number, task: () => Eventually<void>): Timer;
  /** While this is set, the call does not finish for lack of legs, since routing may yet give it one. */
  isRouting: boolean;
  hangUp(why: Cause, by?: Side): void;
  /** Leaves the call to the next process, as the journal has it. Nothing more happens to it in this one. */
  suspend(): void;
  log(level: LogLevel, message: string): void;
}

export interface Ending {
  readonly cause: Cause;
  /** remote: this leg's peer. local: the other leg, or routing. system: a timer, a limit or a fault. */
  readonly by: Side;
  /** The BYE, CANCEL or failure response that the peer ended it with. */
  readonly message?: Message;
}

/** Our conversation with one peer. */
export interface Leg extends Tap {
  state: "setup" | "answered" | "ended";
  /** Milliseconds since 1970 by `call.now()`, and 0 until it happens. */
  startedAt: number;
  alertedAt: number;
  answeredAt: number;
  endedAt: number;
  ending: Ending | undefined;
  profile: CompiledProfile;
  /** The name of the route that the call took. */
  route: string;
  /** That route's custom_attributes. Those that are empty have their defaults in `call.configuration.routeDefaults`. */
  columns: Columns;
  /** The leg that this one is joined to, or was last. */
  otherLegId: number;
  /** That of SIP. */
  callId: string;
  /** Once answered. */
  dialog: Dialog | undefined;
  /** Of an incoming leg: the SDP that its latest early dialog was sent. */
  readonly earlySdp?: string;
  /** If its audio is anchored. It is final by the time that records see the leg end. */
  media: Measurements | undefined;
  contactUser: string;
  contactParameters: string;
  /** Its peer is inside the trust domain (RFC 3325): no phone, and of a NAP whose privacy_type is not None. */
  isTrusted: boolean;
  readonly session: Session;
  readonly call: Call;
  readonly direction: Direction;
  readonly nap: ActiveNap;
  /** Where the peer is. */
  hop: Hop;
  readonly params: CallParams;
  /** 32 bits. */
  readonly id: number;
  readonly isBehindNat: boolean;
  /** A whole header line. */
  readonly contact: string;
  /** @deprecated Use `nap`. */
  readonly trunk: ActiveNap;
  /** @deprecated Use `profile`. */
  treatment: CompiledProfile;
  /** A URI by which the peer reaches this gateway as it does now. `user` must be escaped. */
  ownUri(user: string): string;
  /** Hangs up, cancels or refuses, as its state requires. Does nothing if it has ended. */
  terminate(why: Cause, by?: Side, content?: Content): void;
  /** Records that the leg is over. Nothing is sent. */
  end(ending: Ending): void;
  /** Routing has found a way for an incoming leg, or the peer of an outgoing one has responded. */
  accept(): void;
  /** Takes up a dialog from before a restart. */
  resume(dialog: Dialog): void;
  /** The dialog, early or confirmed, that a request with one of our tags belongs to. */
  dialogOf(request: Pick<Message, "callId" | "fromTag" | "toTag">): Dialog | undefined;
  /** A PRACK, which only an incoming leg expects. Returns whether it matched. */
  acknowledgeProvisional?(prack: ServerTransaction): boolean;
  /** No request can reach it from here on. */
  unregister(): void;
  /** A message from the peer, after the NAP's header rules. */
  incoming(message: Message): Message;
}

/** A leg that the peer began. */
export interface IncomingLeg extends Leg {
  /** After header rules. It is let go of once the leg is answered or has ended. */
  invite: Message | undefined;
  /** Set if the peer is a phone that has registered in it. */
  readonly domain: Domain | undefined;
  start(original: Message, invite: Message): void;
  /**
   * Opens an early dialog. Each source of SDP needs one of its own, since the answer within a dialog may not change
   * (RFC 3261 §13.2.1): to the caller, our attempts look like forks.
   */
  fork(): Dialog | undefined;
  /** Sends a response from 101 to 199, in the latest early dialog unless another is given. */
  progress(status: number, content?: Content, dialog?: Dialog): void;
  /** Without SDP, the 2xx repeats the SDP that the dialog has had. */
  answer(content: Content, dialog?: Dialog): void;
  acknowledgeProvisional(prack: ServerTransaction): boolean;
  /** Puts off `task` if our answer in `dialog`, or our 2xx, waits for a PRACK. Returns whether it did. */
  afterPrack(dialog: Dialog, task: () => Eventually<void>): boolean;
  /** The caller has been sent an offer of the gateway's own, only so that it could hear ringing. */
  readonly hasPlaceholderOffer: boolean;
}

export interface Invitation {
  /** The offer, if any, and further headers. */
  readonly content: Content;
  readonly maxForwards: number;
  /** The call as it came in, which tells what routing has changed. */
  readonly original?: CallParams;
  /** The caller's, some of whose headers cross. */
  readonly invite?: Message;
}

/** A leg that we begin. */
export interface OutgoingLeg extends Leg {
  start(invitation: Invitation, others?: readonly Destination[]): void;
}

/** A request that awaits our response. */
export interface Exchange {
  readonly request: Message;
  readonly dialog: Dialog;
  /** Only the first call counts. */
  readonly respond: (status: number, content?: Content) => void;
  /** Its sender has cancelled this re-INVITE. It still needs a response: 487, unless it has taken effect. */
  isCancelled?: boolean;
  onCancel?: () => void;
}

/** Without a response, the status is 408 or 503. */
export type Outcome = (status: number, response: Message | undefined) => void;

/** Requests within a leg's dialog, in both directions. */
export interface Session {
  timer: SessionTimer | undefined;
  /** Whether the peer has listed UPDATE in Allow. */
  allowsUpdate: boolean;
  /** A new offer has to wait. */
  readonly isBusy: boolean;
  readonly owesAck: boolean;
  /** Puts off `task` if all that keeps us from offering is an ACK to come. Returns whether it did. */
  afterAck(task: () => Eventually<void>): boolean;
  /** Notes the SDP that goes out, and keeps its origin line in step. */
  outgoing(dialog: Dialog, content: Content): Content;
  awaitAck(transaction: ServerTransaction): void;
  /** Sends the ACK of a 2xx now or, if the 2xx has the offer, once `acknowledge` gives the answer. */
  received2xx(transaction: ClientTransaction, response: Message, dialog: Dialog, hadOffer: boolean): void;
  /** Does nothing unless an ACK is owed. Without `answer`, the offer is declined (RFC 3261 §13.2.2.4). */
  acknowledge(answer?: Content): void;
  /** Cancels our re-INVITE, if one is under way. Its outcome is then 487, or a response that crossed the CANCEL. */
  cancelReinvite(): void;
  hangUp(content: Content): void;
  close(): void;
  send(method: string, content: Content, outcome?: Outcome, dialog?: Dialog, credentials?: Credentials): void;
  receive(original: Message, source: Hop, dialog: Dialog): void;
}

/** A leg's session timer (RFC 4028). */
export interface SessionTimer {
  seconds: number;
  weRefresh: boolean;
  /** For an INVITE or UPDATE of ours. The first INVITE names its extensions itself, and leaves the refresher open. */
  requestHeaders(): string;
  /** Takes the longer interval that a 422 demands. Returns whether the request is worth sending again (§7.3). */
  raise(response: Message): boolean;
  /** Runs the refresh and the expiry (§10). */
  start(refreshIn?: number): this;
  stop(): void;
}

/** Each method gets the SDP that `from` sent, and returns the SDP to send to `to`. It may throw a Refusal. */
export interface MediaPath {
  offer(from: Leg, to: Leg, sdp: string): Eventually<string>;
  /** Called for each response that has SDP, so possibly several times for one offer. */
  answer(from: Leg, to: Leg, sdp: string): Eventually<string>;
  /** The last offer from `from` was turned down, so the session stays as it was. */
  withdraw?(from: Leg, to: Leg): Eventually<void>;
  /** `from` rings without audio of its own. Returns whether the caller has been told, with a ring tone. */
  ring?(from: Leg, caller: IncomingLeg): Eventually<boolean>;
  /** The other party has failed or hung up. Calls `end` once `leg` has heard whatever it is to hear. */
  part?(leg: Leg, end: () => void): Eventually<void>;
  /** What it needs to go on after a restart. It is asked each time that the call is saved. */
  save?(): string | undefined;
}

/** What all calls share, whichever plan they began under. */
export interface Core {
  readonly context: RuntimeContext;
  readonly clock: Clock;
  readonly endpoint: Endpoint;
  readonly groupCommit: GroupCommit;
  /** By name: files that are written in step with the journal of calls. A service adds its own when it is made. */
  readonly journaledFiles: Map<string, JournaledFile>;
  /** By id. */
  readonly calls: Roster<string, Call>;
  /** By each tag that we gave their dialogs. */
  readonly legs: Roster<string, Leg>;
  /** The legs of all NAPs: by direction, and together. */
  readonly traffic: TwoWay & { readonly all: Traffic };
  readonly bindings: Bindings;
  /** In the order that they see events. */
  readonly behaviours: readonly Behaviour[];
  /** That of the active plan. */
  readonly configuration: ActiveConfiguration;
  /** Routes by the active plan. Look-ups stop once `call` has ended. */
  route(call: Call, parameters: CallParams, params: JsonObject): Eventually<Decision>;
  /** Something that a restart must know of has changed in an answered call. */
  touch(call: Call): void;
  /** @deprecated Use `configuration`. */
  readonly directory: ActiveConfiguration;
  /** @deprecated Use `groupCommit`. */
  readonly turns: GroupCommit;
  /** @deprecated Use `journaledFiles`. */
  readonly companions: Map<string, JournaledFile>;
}
