/** An anchored call in the embedded engine, which can also be a party itself: to play, listen, record and mix. */
import type { Key } from "../../media/digits.js";
import type { EmbeddedSession } from "../../media/embedded/session.js";
import type { Watcher } from "../../media/embedded/side.js";
import type { Party } from "../../media/engine.js";
import type { Features } from "../../media/features.js";
import type { Clip } from "../../media/playlist.js";
import { cause } from "../../routing/causes.js";
import type { Columns } from "../../routing/types.js";
import type { Dialog } from "../../sip/dialog.js";
import { filterCodecs, sdpOf } from "../../sip/sdp.js";
import { IncomingSipLeg } from "../legs/incoming.js";
import { Refusal } from "../media-path.js";
import type { Call, IncomingLeg, Leg } from "../model.js";
import { Anchor, type AnchorServices } from "./anchor.js";
import { infoFor } from "./info-keys.js";
import { partyOf } from "./party.js";
import { featuresOf } from "./requests.js";
import { resumingEngine, SAVED_MEDIA_VERSION, type SavedMedia } from "./saved-media.js";

const INCOMPATIBLE = cause("incompatible_media");

function allowed(sdp: string, leg: Leg): string {
  const filtered = leg.profile.settings.srtp === "required" ? undefined : filterCodecs(sdp, leg.profile.codecs);
  if (filtered === undefined) throw new Refusal(INCOMPATIBLE);
  return filtered;
}

export class MediaServerSession extends Anchor<EmbeddedSession> {
  /** Set if the call would be of no use after a restart, such as one that only waits for its last tone to end. */
  endsWithProcess = false;
  /** Those of the route that the caller is taking, or was connected by. */
  private asked: { columns: Columns; features: Features } | undefined;
  /** The early dialog in which the caller hears our own audio. */
  private early: Dialog | undefined;
  private isRinging = false;
  /** Those whose audio now flows, and whether they are still to be recorded. */
  private joined: { legs: readonly Leg[]; isNew: boolean; isWarned?: boolean } = { legs: [], isNew: false };
  private recording: { legs: readonly Leg[]; ends: readonly (() => void)[] } | undefined;
  private recordings = 0;
  /** The session, once it is open. */
  private opened: EmbeddedSession | undefined;

  /** With `saved`, it takes up the audio that the call had before a restart. Whatever is asked of it waits for that. */
  constructor(
    call: Call,
    shared: AnchorServices,
    private readonly saved?: SavedMedia,
  ) {
    super(call, shared, saved ? resumingEngine(shared.engines, call, saved) : shared.engines.embedded());
    void this.attempt((session) => {
      this.opened = session;
      session.onInfoKey = (id, key) => call.emit(() => this.sendInfo(id, key));
      session.onChange = () => call.core.touch(call);
      // Packets may have come while it was being resumed.
      if (saved) call.core.touch(call);
    });
    if (saved) this.resume(saved);
  }

  save(): string | undefined {
    const { opened, asked, joined, recordings } = this;
    if (!opened) return this.saved && JSON.stringify(this.saved);
    return JSON.stringify({
      version: SAVED_MEDIA_VERSION,
      sides: opened.save(),
      asked: asked && { recorded: asked.features.recorded, disconnectTone: asked.columns.disconnect_tone ?? "" },
      joined: { legIds: joined.legs.map(({ id }) => id), isNew: joined.isNew },
      recordings,
    } satisfies SavedMedia);
  }

  /** Takes up what the route with these columns asks for. */
  follow(columns: Columns, features?: Features): void {
    if (features || columns !== this.asked?.columns)
      this.asked = { columns, features: features ?? featuresOf(this.call, columns) };
  }

  override offer(from: Leg, to: Leg, sdp: string): Promise<string> {
    this.followCaller([from, to]);
    return super.offer(from, to, sdp);
  }

  override async answer(from: Leg, to: Leg, sdp: string): Promise<string> {
    // Of routes that ring together, the one that answers need not be the last that had an offer.
    this.followCaller([from, to]);
    const answer = await super.answer(from, to, sdp);
    if (this.isRinging) this.silence(to);
    await this.join([from, to]);
    return answer;
  }

  override async established(): Promise<void> {
    await super.established();
    await this.record();
  }

  override release(leg: Leg): Promise<void> {
    if (this.recording?.legs.includes(leg)) this.countRecording([]);
    return super.release(leg);
  }

  async ring(from: Leg, caller: IncomingLeg): Promise<boolean> {
    const clips = this.asked?.features.ring ?? [];
    if (this.isRinging) return true;
    if (clips.length === 0 || this.joined.legs.includes(from) || !(await this.openEarly(caller, 180))) return false;
    this.isRinging = true;
    void this.play(caller, clips);
    return true;
  }

  async part(leg: Leg, end: () => void): Promise<void> {
    const { busy = [], disconnect = [] } = this.asked?.features ?? {};
    const clips = leg.state === "setup" ? busy : disconnect;
    if (leg.state === "ended" || clips.length === 0) return end();
    const canHear =
      leg instanceof IncomingSipLeg && leg.state === "setup" ? this.openEarly(leg, 183) : this.hasG711(leg);
    if (!(await canHear)) return end();
    this.endsWithProcess = true;
    void this.play(leg, clips).then(() => this.call.emit(end));
  }

  /** Answers the caller's offer with early media of our own. False if it cannot hear any. */
  async openEarly(caller: IncomingLeg, status: number): Promise<boolean> {
    const offer = caller.invite ? sdpOf(caller.invite) : "";
    try {
      const body = await this.accept(caller, offer);
      this.early ??= caller.fork();
      caller.progress(status, { body }, this.early);
      return true;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error.why.code !== INCOMPATIBLE.code) caller.terminate(error.why, "system");
      else this.call.log("warn", "No prompt is played or digit collected: the caller's INVITE has no offer with G.711");
      return false;
    }
  }

  /** Resolves when the clips end or are stopped. Those that loop stop at the leg's no_answer_timeout. */
  async play(leg: Leg, clips: readonly Clip[]): Promise<void> {
    const over = this.shared.statisticsOf(leg).begin(leg.direction, "file_playbacks");
    const loops = clips.some(({ times }) => times === Infinity);
    const limit = loops ? this.call.core.clock.after(leg.profile.noAnswerTimeout, () => this.silence(leg)) : undefined;
    await this.attempt((session) => session.play(this.partyOf(leg), clips));
    limit?.cancel();
    over();
  }

  silence(leg: Leg): void {
    this.isRinging = false;
    void this.attempt((session) => session.play(this.partyOf(leg), []));
  }

  async listen(onDigit: ((digit: string) => void) | undefined): Promise<void> {
    await this.attempt((session) => (session.onDigit = onDigit));
  }

  async watch(leg: Leg, watcher: Watcher | undefined): Promise<void> {
    await this.attempt((session) => session.watch(leg, watcher));
  }

  codecOf(leg: Leg): string {
    return this.opened?.codecOf(leg) ?? "";
  }

  /** Our own answer to a leg's offer. */
  async accept(leg: Leg, offer: string): Promise<string> {
    const answer = await this.use((session) => session.accept(this.partyOf(leg), allowed(offer, leg)));
    await this.join([leg]);
    return answer;
  }

  /** Our own offer to a leg. */
  async invite(leg: Leg): Promise<string> {
    return allowed(await this.use((session) => session.invite(this.partyOf(leg))), leg);
  }

  async accepted(leg: Leg, answer: string): Promise<void> {
    await this.use((session) => session.accepted(this.partyOf(leg), answer));
    await this.join([leg]);
  }

  mix(leg: Leg, room: string, isMuted: boolean): Promise<void> {
    return this.use((session) => session.join(this.partyOf(leg), room, isMuted));
  }

  protected override partyOf(leg: Leg): Party {
    const { recorded = [], disconnect = [] } = this.asked?.features ?? {};
    return partyOf(leg, recorded.length + disconnect.length > 0);
  }

  private resume({ asked, joined, recordings }: SavedMedia): void {
    const { call } = this;
    const legs = joined.legIds.flatMap((id) => call.legs.filter((leg) => leg.id === id));
    this.joined = { legs, isNew: joined.isNew };
    this.recordings = recordings;
    if (asked) {
      const columns = { disconnect_tone: asked.disconnectTone };
      this.follow(columns, { ...featuresOf(call, columns), recorded: asked.recorded });
    }
    // In a step of its own, so that the other behaviours see the call come back before any of its legs can end.
    call.emit(async () => {
      const recorded = await this.attempt((session) => legs.filter((leg) => session.isRecording(this.partyOf(leg))));
      this.countRecording(recorded ?? []);
      await this.established();
    });
  }

  private followCaller(legs: readonly Leg[]): void {
    for (const leg of legs) if (leg instanceof IncomingSipLeg && leg.state === "setup") this.follow(leg.columns);
  }

  private sendInfo(legId: number, key: Key): void {
    const leg = this.call.legs.find(({ id }) => id === legId);
    if (leg?.state === "answered") leg.session.send("INFO", infoFor(key));
  }

  private async hasG711(leg: Leg): Promise<boolean> {
    return (await this.attempt((session) => session.lawOf(this.partyOf(leg)))) !== undefined;
  }

  private async join(legs: readonly Leg[]): Promise<void> {
    const before = this.joined.legs;
    const recorded = this.recording?.legs ?? [];
    const isCutOff = (session: EmbeddedSession) => recorded.some((leg) => !session.isRecording(this.partyOf(leg)));
    // A stream that is turned down, as for a fax, takes its recording with it.
    if (recorded.length > 0 && (await this.attempt(isCutOff))) {
      this.countRecording([]);
      this.joined.isNew = true;
    }
    if (legs.length !== before.length || legs.some((leg) => !before.includes(leg))) this.joined = { legs, isNew: true };
    return this.record();
  }

  /** A recording starts once the parties are answered and use G.711, and anew when a transfer changes who they are. */
  private async record(): Promise<void> {
    const { call, joined } = this;
    const directions = this.asked?.features.recorded ?? [];
    if (!joined.isNew || joined.legs.some((leg) => leg.state !== "answered")) return;
    const legs = directions.flatMap((direction) => joined.legs.filter((leg) => leg.direction === direction));
    for (const leg of legs) {
      if (await this.hasG711(leg)) continue;
      if (!joined.isWarned) call.log("warn", "The call is not recorded while its audio is not G.711");
      joined.isWarned = true;
      return;
    }
    joined.isNew = false;
    if (legs.length === 0) return;
    const path = this.shared.recordings.stemFor(call.id, ++this.recordings, call.core.clock.now());
    await this.attempt((session) =>
      session.record(
        legs.map((leg) => this.partyOf(leg)),
        path,
      ),
    );
    this.countRecording(legs);
  }

  private countRecording(legs: readonly Leg[]): void {
    for (const end of this.recording?.ends ?? []) end();
    const ends = legs.map((leg) => this.shared.statisticsOf(leg).begin(leg.direction, "file_recordings"));
    this.recording = { legs, ends };
  }
}
