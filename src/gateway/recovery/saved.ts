/** An answered call as plain data, and back. */
import type { Nap } from "../../../schemas/nap.js";
import type { Profile } from "../../../schemas/profile.js";
import { cause } from "../../routing/causes.js";
import type { CallParams } from "../../routing/types.js";
import type { Direction } from "../../runtime/traffic.js";
import { NOTHING } from "../../sip/compose.js";
import { Dialog, type DialogState } from "../../sip/dialog.js";
import { bindingKey, type Binding, type Listener, type Origin } from "../../sip/transport/transport.js";
import type { JsonObject } from "../../util/json.js";
import { SipCall } from "../call.js";
import { CompiledProfile } from "../compiled-profile.js";
import { Conversation } from "../flows/conversation.js";
import { SipLeg } from "../legs/leg.js";
import { SipSessionTimer } from "../legs/session-timer.js";
import { DIRECT_MEDIA } from "../media-path.js";
import type { Call, Core, Leg } from "../model.js";
import { ActiveNap } from "../naps/active-nap.js";
import type { NapState } from "../naps/nap-state.js";
import { restoreLegNotes } from "../parameters/leg-notes.js";

/** Lists rather than objects, since one is written for every call. */
type SavedLeg = readonly [
  identity: readonly [
    id: number,
    otherLegId: number,
    direction: Direction,
    profile: string,
    route: string,
    contactUser: string,
  ],
  times: readonly [startedAt: number, alertedAt: number, answeredAt: number],
  hop: readonly [
    transport: Binding["transport"],
    localAddress: string,
    localPort: number,
    address: string,
    port: number,
    serverName: string,
  ],
  session: readonly [isBehindNat: boolean, allowsUpdate: boolean, timerSeconds: number, weRefresh: boolean],
  params: CallParams,
  dialog: DialogState,
  /** Only of a leg that came through a dispatcher. */
  origin?: Origin,
];

export interface SavedCall {
  readonly id: string;
  readonly isDirect: boolean;
  /** What its media path needs. 0.1.0 saved none. */
  readonly media?: string;
  readonly bridge: JsonObject;
  readonly notes: JsonObject;
  readonly legs: readonly SavedLeg[];
}

/** What a leg needs of its NAP, should the next plan not have it. */
export interface SavedNap {
  readonly nap: Nap;
  readonly profile: Profile;
}

/** The call parameters that records and transfers use. The others have done their work once a call is answered. */
const KEPT = [
  "sip_scheme",
  "calling_presentation",
  "private_address",
  "calling_subscriber",
  "stir_result",
  "stir_attestation",
  "stir_origination_id",
  "stir_problem",
  "signed_attestation",
  "signed_origination_id",
  "redirecting_number",
  "original_called_number",
  "original_called_number_presentation",
  "ported_number",
  "emergency",
];

function saveLeg(leg: Leg, { state, isBehindNat, peer: hop }: Dialog): SavedLeg {
  const { session, params } = leg;
  const kept: CallParams = { nap: params.nap, called: params.called, calling: params.calling };
  for (const key of KEPT) if (params[key] !== undefined) kept[key] = params[key];
  const saved = [
    [leg.id, leg.otherLegId, leg.direction, leg.profile.settings.name, leg.route, leg.contactUser],
    [leg.startedAt, leg.alertedAt, leg.answeredAt],
    [hop.listener.transport, hop.listener.address, hop.listener.port, hop.address, hop.port, hop.serverName ?? ""],
    [isBehindNat, session.allowsUpdate, session.timer?.seconds ?? 0, session.timer?.weRefresh ?? false],
    kept,
    state,
  ] as const;
  return leg.hop.origin ? [...saved, leg.hop.origin] : saved;
}

export function saveCall(call: Call, legs: readonly Leg[]): SavedCall {
  const saved = legs.flatMap((leg) => (leg.dialog ? [saveLeg(leg, leg.dialog)] : []));
  const { id, media, bridge, notes } = call;
  return { id, isDirect: media === DIRECT_MEDIA, media: media.save?.(), bridge, notes, legs: saved };
}

/** Stands in for a listener that the plan no longer has, so that its legs can end in the usual way. */
function closedListener(binding: Binding): Listener {
  const settings = {
    name: "",
    sentBy: binding.address,
    longestMessage: 0,
    mostConnections: 0,
    mostConnectionsPerAddress: 0,
    messageTimeout: 0,
  };
  const nothing = () => undefined;
  return {
    ...binding,
    settings,
    sentBy: settings.sentBy,
    configure: nothing,
    send: nothing,
    lag: () => 0,
    close: () => Promise.resolve(),
  };
}

export interface RestoreContext {
  readonly core: Core;
  readonly naps: ReadonlyMap<string, SavedNap>;
  /** For a NAP that the plan lacks. It may be a canary's, whose limits must count the call. */
  readonly stateOf: (nap: string) => NapState;
  readonly findListener: (key: string) => Listener | undefined;
}

/** The attributes that an answered leg reads, and that a NAP or a profile saved by 0.1.0 lacks. */
const ADDED = {
  nap: { rtpengine_interface: "" },
  sip: { outbound_proxy: "" },
  profile: { headers: { pass: [], strip: [] }, body_parts: { pass: [], strip: [] } },
};

function napNamed(name: string, { core, naps, stateOf }: RestoreContext): ActiveNap | undefined {
  const current = core.configuration.naps.get(name);
  const saved = naps.get(name);
  if (current || !saved) return current;
  const nap = { ...ADDED.nap, ...saved.nap, sip_cfg: { ...ADDED.sip, ...saved.nap.sip_cfg } };
  const profile = new CompiledProfile({ ...ADDED.profile, ...saved.profile });
  return new ActiveNap(nap, stateOf(name), profile, [], new Map());
}

function restoreLeg(
  call: Call,
  [identity, times, place, session, params, dialog, origin]: SavedLeg,
  context: RestoreContext,
): void {
  const [id, otherLegId, direction, profile, route, contactUser] = identity;
  const [startedAt, alertedAt, answeredAt] = times;
  const [transport, localAddress, localPort, address, port, serverName] = place;
  const [isBehindNat, allowsUpdate, seconds, weRefresh] = session;
  const binding = { transport, address: localAddress, port: localPort };
  const hop = {
    listener: context.findListener(bindingKey(binding)) ?? closedListener(binding),
    address,
    port,
    serverName: serverName || undefined,
  };
  const nap = napNamed(params.nap, context);
  if (!nap) return;
  const leg = new SipLeg(call, direction, nap, origin ? { ...hop, origin } : hop, params, id);
  leg.startedAt = startedAt;
  leg.alertedAt = alertedAt;
  leg.answeredAt = answeredAt;
  leg.otherLegId = otherLegId;
  leg.route = route;
  leg.contactUser = contactUser;
  leg.session.allowsUpdate = allowsUpdate;
  leg.profile = call.configuration.profiles.get(profile) ?? leg.profile;
  restoreLegNotes(leg);
  leg.resume(new Dialog(dialog, hop, isBehindNat));
  // How much of the interval is left is not known, so ours is refreshed soon, and not all at once.
  if (seconds > 0) leg.session.timer = new SipSessionTimer(leg, seconds, weRefresh).start(Math.random() * 10_000);
}

/** Late, so that a BYE which is still being repeated comes first, and spread over as long again. */
const PROBE_AFTER = 60_000;

/** A party may have left while we were down. Its call would then go on being billed (RFC 3261 §12.2.1.2). */
function probe(call: Call): void {
  for (const leg of call.legs)
    leg.session.send("OPTIONS", NOTHING, (status) => {
      if (status === 481) call.emit(() => call.hangUp(cause("sync_drop")));
    });
}

/** A call that cannot go on, such as one that lost a listener or its anchored audio, is hung up, so that it gets its records. */
export function restoreCall(saved: SavedCall, context: RestoreContext): void {
  const call = new SipCall(context.core, context.core.configuration, saved.id);
  call.bridge = saved.bridge;
  call.notes = { ...saved.notes };
  for (const leg of saved.legs) restoreLeg(call, leg, context);
  const [one, other, third] = call.legs;
  if (one && other && !third) call.flow = new Conversation(one, other);
  // A behaviour may put a flow or a media path back.
  call.emit({ type: "restored", media: saved.media });
  call.emit(() => {
    const isWhole = call.legs.every(({ hop }) => context.findListener(bindingKey(hop.listener)));
    const hasAudio = saved.isDirect === (call.media === DIRECT_MEDIA);
    if (!hasAudio && call.legs.length > 0)
      call.log("warn", "The call is ended after the restart, since its anchored audio was not saved");
    if (!isWhole || !call.flow || !hasAudio) call.hangUp(cause("sync_drop"));
    else call.after(PROBE_AFTER * (1 + Math.random()), () => probe(call));
  });
}
