/** Session timers (RFC 4028). Each leg has its own, whatever the other leg's peer does. */
import { NOTHING, type Content } from "../../sip/compose.js";
import type { Message } from "../../sip/message.js";
import { isSameSession } from "../../sip/sdp.js";
import { parameter } from "../../sip/syntax.js";
import type { Timer } from "../../util/clock.js";
import type { CompiledProfile } from "../compiled-profile.js";
import type { Leg, SessionTimer } from "../model.js";
import { causeWith } from "../reasons.js";

const LEAST_SECONDS = 90;
const MOST_SECONDS = 7 * 86_400;
/** Each proxy on the way may send a 422 of its own. */
const MOST_RAISES = 4;

function secondsIn(message: Message, key: string): number | undefined {
  const seconds = parseInt(message.get(key) ?? "");
  return seconds > 0 ? Math.min(seconds, MOST_SECONDS) : undefined;
}

const refresherIn = (message: Message) => parameter(message.get("session-expires") ?? "", "refresher")?.toLowerCase();

/** How long to wait before offering again after a 491: longer for whoever made the Call-ID (RFC 3261 §14.1). */
export const glareDelay = (leg: Leg): number =>
  10 * Math.round(leg.direction === "outgoing" ? 210 + Math.random() * 190 : Math.random() * 200);

export class SipSessionTimer implements SessionTimer {
  private timers: Timer[] = [];
  /** The largest Min-SE that the peer's side has named (§7.4). */
  private demanded = 0;
  private raises = 0;
  private isRunning = false;

  constructor(
    private readonly leg: Leg,
    public seconds: number,
    public weRefresh: boolean,
  ) {}

  /** §9: only a peer that knows of timers can be asked to try again. */
  static rejection(request: Message, { minimumInterval }: CompiledProfile): [number, Content] | undefined {
    const isTooShort =
      (secondsIn(request, "session-expires") ?? Infinity) < minimumInterval && request.lists("supported", "timer");
    return isTooShort ? [422, { headers: `Min-SE: ${minimumInterval}\r\n` }] : undefined;
  }

  /** Starts the timer that a request asks for, or that we want, and returns the headers of the 2xx (§9). */
  static agree(leg: Leg, request: Message): string {
    const { settings, sessionInterval } = leg.profile;
    const wanted = settings.session_timer.enabled
      ? Math.max(sessionInterval, secondsIn(request, "min-se") ?? 0)
      : Infinity;
    const seconds = Math.max(LEAST_SECONDS, Math.min(wanted, secondsIn(request, "session-expires") ?? Infinity));
    const previous = leg.session.timer;
    previous?.stop();
    leg.session.timer = undefined;
    if (seconds === Infinity) return "";
    const theyKnow = request.lists("supported", "timer") || request.lists("require", "timer");
    const weRefresh = !theyKnow || refresherIn(request) === "uas";
    const timer = new SipSessionTimer(leg, seconds, weRefresh);
    timer.demanded = Math.max(
      previous instanceof SipSessionTimer ? previous.demanded : 0,
      secondsIn(request, "min-se") ?? 0,
    );
    leg.session.timer = timer.start();
    return `Session-Expires: ${seconds};refresher=${weRefresh ? "uas" : "uac"}\r\n${theyKnow ? "Require: timer\r\n" : ""}`;
  }

  /** Starts the timer that a 2xx gives. If it gives none and we want one, we refresh by ourselves (§7.2). */
  static follow(leg: Leg, response: Message): void {
    const { session, profile } = leg;
    const given = secondsIn(response, "session-expires");
    const seconds =
      given ??
      (profile.settings.session_timer.enabled ? (session.timer?.seconds ?? profile.sessionInterval) : undefined);
    session.timer?.stop();
    if (seconds === undefined) {
      session.timer = undefined;
      return;
    }
    session.timer ??= new SipSessionTimer(leg, seconds, true);
    session.timer.seconds = Math.max(LEAST_SECONDS, seconds);
    session.timer.weRefresh = given === undefined || refresherIn(response) !== "uas";
    session.timer.start();
  }

  /** Whether a request is worth sending again after this failure. A proxy may demand an interval that we never asked for (§8.1). */
  static retries(leg: Leg, response: Message): boolean {
    if (response.status !== 422) return false;
    const timer = leg.session.timer ?? new SipSessionTimer(leg, 0, true);
    if (!timer.raise(response)) return false;
    leg.session.timer = timer;
    return true;
  }

  requestHeaders(): string {
    const seconds = Math.max(this.seconds, this.demanded);
    const least = `Min-SE: ${Math.max(this.demanded, Math.min(this.leg.profile.minimumInterval, seconds))}\r\n`;
    if (!this.isRunning) return `Session-Expires: ${seconds}\r\n${least}`;
    const refresher = this.weRefresh ? "uac" : "uas";
    return `Session-Expires: ${seconds};refresher=${refresher}\r\n${least}`;
  }

  raise(response: Message): boolean {
    const least = response.status === 422 ? (secondsIn(response, "min-se") ?? 0) : 0;
    if (least <= Math.max(this.seconds, this.demanded) || ++this.raises > MOST_RAISES) return false;
    this.demanded = Math.max(LEAST_SECONDS, least);
    // A running session keeps its expiry until a 2xx extends it (§10).
    if (!this.isRunning) this.seconds = this.demanded;
    return true;
  }

  start(refreshIn = this.seconds * 500): this {
    const { clock } = this.leg.call.core;
    const expiry = 1000 * (this.seconds - (this.weRefresh ? 0 : Math.min(32, this.seconds / 3)));
    this.isRunning = true;
    this.raises = 0;
    const expire = () => {
      const detail = `the session with "${this.leg.nap.name}" was not refreshed within ${this.seconds} seconds`;
      this.leg.terminate(causeWith("recovery_on_timer_expiry", detail), "system");
    };
    this.timers = [clock.after(expiry, expire)];
    if (this.weRefresh) this.refreshAfter(refreshIn);
    return this;
  }

  stop(): void {
    for (const timer of this.timers.splice(0)) timer.cancel();
  }

  private refreshAfter(milliseconds: number): void {
    this.timers[1] = this.leg.call.core.clock.after(milliseconds, () => this.refresh());
  }

  private refresh(): void {
    const { session, dialog } = this.leg;
    if (session.isBusy) return this.refreshAfter(1000);
    const isUpdate = session.allowsUpdate;
    const before = dialog?.state.remoteSdp ?? "";
    session.send(
      isUpdate ? "UPDATE" : "INVITE",
      isUpdate ? NOTHING : { body: dialog?.state.localSdp },
      (status, response) => {
        if (response && status < 300 && !isSameSession(before, dialog?.state.remoteSdp ?? ""))
          this.leg.call.emit({ type: "moved", leg: this.leg, response });
        if (status < 300) return session.acknowledge();
        if (this.timers.length === 0) return;
        if (isUpdate && (status === 405 || status === 501)) session.allowsUpdate = false;
        if (status === 491) this.refreshAfter(glareDelay(this.leg));
        else if (isUpdate && !session.allowsUpdate) this.refreshAfter(0);
        else this.refreshAfter(this.seconds * 125);
      },
    );
  }
}
