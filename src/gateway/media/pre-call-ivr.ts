/** What happens to a routed call before, or instead of, dialling out: announcement, digits, conference. */
import type { Features } from "../../media/features.js";
import type { Clip } from "../../media/playlist.js";
import { cause } from "../../routing/causes.js";
import type { Decision } from "../../routing/types.js";
import { sdpOf } from "../../sip/sdp.js";
import { andThen } from "../../util/async.js";
import { objectOf, textOf } from "../../util/json.js";
import type { Flow, IncomingLeg } from "../model.js";
import { Announcement, type Keypad } from "./announcement.js";
import { Conference } from "./conference.js";
import type { MediaServerSession } from "./media-server.js";
import { featuresOf } from "./requests.js";

const MOST_ANNOUNCEMENTS = 8;
const INCOMPLETE = cause("address_incomplete");
const ANNOUNCEMENT_KEY = /^(announcement_tone|collect_)/;

/** A keyed number replaces the first, and all that the Request-URI said of that one. */
const keyed = (called: string) => ({
  called,
  request_uri_user: called,
  ported_number: undefined,
  npdi: undefined,
  spid: undefined,
});

/** One for each call. It sets the call's flow, which then gets the "routed" event. */
export class PreCallIvr {
  /** A route's own announcement is given once, so that the call takes the route when it matches again. */
  private readonly greeted = new Set<string>();
  private announcements = 0;
  /** A number that was keyed in stays the called one while other digits are collected. */
  private dialled: string | undefined;
  /** It outlasts an announcement, since the copy of a last key can arrive during the next. */
  private readonly keypad: Keypad = {};

  /** `usual` is the flow that dials out, or refuses the call. */
  constructor(
    private readonly mediaServer: MediaServerSession,
    private readonly caller: IncomingLeg,
    private readonly usual: Flow | undefined,
    private readonly rooms: Map<string, number>,
  ) {}

  routed(decision: Decision): void {
    const { caller, mediaServer } = this;
    const { call } = caller;
    const route = decision.attempts[0]?.route;
    const columns = route?.custom_attributes ?? {};
    const features = featuresOf(call, columns);
    mediaServer.follow(columns, features);
    if (route) {
      caller.route = route.name;
      caller.columns = columns;
      caller.profile = call.configuration.profiles.get(route.remapped_source_leg_profile) ?? caller.nap.profile;
    }
    // An application plays and collects for itself, whatever the defaults of columns say.
    if (decision.attempts[0]?.application !== undefined) return void (call.flow = this.usual);
    const isScripted = Boolean(call.bridge.announcement_tone) || Boolean(call.bridge.collect_digits);
    const isDue = isScripted || (route !== undefined && !this.greeted.has(route.name));
    if (!isDue || features.announcement.length + features.digits === 0) return this.proceed(decision, features);
    // Without an offer there is no early media, but a conference is answered here.
    const isLate = features.digits === 0 && features.conference !== "" && caller.invite && sdpOf(caller.invite) === "";
    if (isLate) return this.proceed(decision, features, features.announcement);
    if (++this.announcements > MOST_ANNOUNCEMENTS) return caller.terminate(INCOMPLETE);
    if (route && !isScripted) this.greeted.add(route.name);
    call.flow = new Announcement(mediaServer, caller, features, this.keypad, (digits) => {
      if (features.digits > 0) return this.routeAgain(digits, features);
      this.proceed(decision, features);
      return call.flow?.on({ type: "routed", leg: caller, decision });
    });
  }

  private proceed(
    { reason, attempts }: Decision,
    { conference, isMuted }: Features,
    welcome: readonly Clip[] = [],
  ): void {
    const { caller } = this;
    const { call } = caller;
    const values = {
      called: attempts[0]?.call.called ?? caller.params.called,
      digits: textOf(call.bridge.collected_digits),
    };
    const room = conference.replace(/\{(called|digits)\}/g, (_all, key) =>
      key === "called" ? values.called : values.digits,
    );
    const isMember = reason === "ok" && conference !== "";
    // Strangers who keyed nothing must not meet in one room.
    const isNameless = isMember && (room === "" || (values.digits === "" && conference.includes("{digits}")));
    call.flow =
      isMember && !isNameless
        ? new Conference(this.mediaServer, caller, room, { isMuted, welcome }, this.rooms)
        : this.usual;
    if (isNameless) caller.terminate(INCOMPLETE);
  }

  private routeAgain(digits: string, { dialsDigits }: Features): void {
    const { caller } = this;
    const { call, params } = caller;
    const kept = Object.entries(call.bridge).filter(([key]) => !ANNOUNCEMENT_KEY.test(key));
    const bridge = { ...Object.fromEntries(kept), collected_digits: digits };
    call.bridge = bridge;
    if (dialsDigits && digits === "") return caller.terminate(INCOMPLETE);
    if (dialsDigits) this.dialled = digits;
    const parameters = { ...params, ...(this.dialled && keyed(this.dialled)), collected_digits: digits };
    // Not awaited: the caller can cancel during a look-up.
    void andThen(call.core.route(call, parameters, { bridge }), (decision) => {
      if (caller.state !== "setup") return;
      call.bridge = { ...objectOf(decision.params.bridge), collected_digits: digits };
      call.emit({ type: "routed", leg: caller, decision });
    });
  }
}
