/** The media path of one anchored call, whichever engine carries it. */
import { MediaError, type MediaSession, type Party } from "../../media/engine.js";
import { cause } from "../../routing/causes.js";
import type { Recordings } from "../../runtime/recordings.js";
import type { Eventually } from "../../util/async.js";
import type { Timer } from "../../util/clock.js";
import { messageOf } from "../../util/failure.js";
import { Refusal } from "../media-path.js";
import type { Call, Exchange, Handling, Leg, MediaPath } from "../model.js";
import { watchMedia } from "./dead-media.js";
import type { Engines } from "./engines.js";
import { keyIn } from "./info-keys.js";
import { partyOf } from "./party.js";
import type { AudioStatistics } from "./statistics.js";

/** What all anchored calls share. */
export interface AnchorServices {
  readonly engines: Engines;
  readonly recordings: Recordings;
  statisticsOf(leg: Leg): AudioStatistics;
}

const CAUSES = {
  incompatible: cause("incompatible_media"),
  no_port: cause("resource_allocation_failed"),
  no_range: cause("resource_allocation_failed"),
  unreachable: cause("data_path_not_available"),
};

export class Anchor<Session extends MediaSession = MediaSession> implements MediaPath {
  private readonly session: Promise<Session>;
  private watchdog: Timer | undefined;
  private isClosed = false;

  /** It becomes the call's media path. */
  constructor(
    protected readonly call: Call,
    protected readonly shared: AnchorServices,
    engine: Promise<{ open(callId: string, onLost: () => void): Eventually<Session> }>,
  ) {
    call.media = this;
    this.session = engine.then((loaded) => loaded.open(call.id, () => call.hangUp(CAUSES.unreachable)));
    // Whoever uses the session gets the error.
    this.session.catch(() => undefined);
  }

  offer(from: Leg, to: Leg, sdp: string): Promise<string> {
    return this.use((session) => session.offer(this.partyOf(from), this.partyOf(to), sdp));
  }

  answer(from: Leg, to: Leg, sdp: string): Promise<string> {
    return this.use((session) => session.answer(this.partyOf(from), this.partyOf(to), sdp));
  }

  async withdraw(from: Leg, to: Leg): Promise<void> {
    await this.attempt((session) => session.withdraw(this.partyOf(from), this.partyOf(to)));
  }

  /** Takes a key in SIP INFO, if the other leg is to get it in its own way. */
  request(leg: Leg, { request, respond }: Exchange): Handling {
    const key = keyIn(request);
    if (!key) return;
    return this.attempt((session) => session.press(this.partyOf(leg), key)).then((isTaken) => {
      if (!isTaken) return;
      respond(200);
      return "consume";
    });
  }

  /** A leg has been answered. */
  established(): Promise<void> | void {
    this.watchdog ??= watchMedia(this.call, (leg) => this.attempt((session) => session.measure(this.partyOf(leg))));
  }

  /** Frees an ended leg's ports, and gives it its figures. */
  async release(leg: Leg): Promise<void> {
    const measured = await this.attempt((session) => session.release(this.partyOf(leg)));
    if (!measured) return;
    leg.media = measured;
    this.shared.statisticsOf(leg).add(measured, this.call.core.clock.now());
  }

  async close(): Promise<void> {
    this.watchdog?.cancel();
    const closing = this.attempt((session) => session.close());
    this.isClosed = true;
    await closing;
  }

  /** An engine's failure becomes a Refusal. */
  async use<T>(work: (session: Session) => Promise<T> | T): Promise<T> {
    if (this.isClosed) throw new Refusal(CAUSES.unreachable);
    try {
      return await work(await this.session);
    } catch (error) {
      if (!(error instanceof MediaError)) throw error;
      if (error.kind === "no_port")
        this.shared.engines.note(
          "media_ports_exhausted",
          `Anchored calls are being refused: ${error.message}`,
          this.call,
        );
      else this.call.log(error.kind === "no_range" ? "warn" : "info", `Audio cannot be anchored: ${error.message}`);
      throw new Refusal({ ...CAUSES[error.kind], detail: error.message });
    }
  }

  /** For what the call can do without. */
  protected attempt<T>(work: (session: Session) => Promise<T> | T): Promise<T | undefined> {
    return this.use(work).catch((error: unknown) => {
      if (!(error instanceof Refusal)) this.call.log("error", `The media engine failed: ${messageOf(error)}`);
      return undefined;
    });
  }

  protected partyOf(leg: Leg): Party {
    return partyOf(leg, false);
  }
}
