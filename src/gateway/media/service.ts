/** Decides which calls are anchored, and sees that each frees what it took. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Gateway } from "../../../schemas/gateway.js";
import { FEATURES } from "../../media/features.js";
import { cause } from "../../routing/causes.js";
import { usageOf } from "../../routing/route-usage.js";
import type { Decision } from "../../routing/types.js";
import type { MediaPlan } from "../../runtime/plan-media.js";
import type { Plan } from "../../runtime/plan.js";
import { Recordings } from "../../runtime/recordings.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import { percent } from "../../runtime/traffic.js";
import { every, systemClock, type Timer } from "../../util/clock.js";
import { milliseconds } from "../../util/duration.js";
import { Failure, messageOf } from "../../util/failure.js";
import { textOf, type JsonObject } from "../../util/json.js";
import { obtain } from "../../util/maps.js";
import { inTurns } from "../../util/steps.js";
import { IncomingSipLeg } from "../legs/incoming.js";
import { DIRECT_MEDIA, Refusal } from "../media-path.js";
import type { Behaviour, Call, CallEvent, Core, Handling, Leg, MediaPath } from "../model.js";
import type { NapState } from "../naps/nap-state.js";
import type { Report, Service } from "../service.js";
import { Anchor, type AnchorServices } from "./anchor.js";
import { Conference } from "./conference.js";
import { Engines } from "./engines.js";
import { MediaServerSession } from "./media-server.js";
import { partyOf } from "./party.js";
import { PreCallIvr } from "./pre-call-ivr.js";
import { askedOf, asksIn } from "./requests.js";
import { endUnresumed, readSavedMedia } from "./saved-media.js";
import { AudioStatistics } from "./statistics.js";
import { placeTestCall } from "./test-call.js";

const PRUNING_MILLISECONDS = 10 * 60_000;
const MOST_TEST_CALLS = 10;
const LAST_RELEASES_MILLISECONDS = 5000;

export class MediaService implements Service, Behaviour, AnchorServices {
  readonly name = "media";
  readonly behaviours = [this];
  readonly operations = {
    test_call: (input: JsonObject) => this.testCall(input),
  };
  readonly engines: Engines;
  readonly recordings: Recordings;
  /** The plans in which a profile or a route anchors calls. Under any other, only a script can. */
  private readonly anchoring = new WeakSet<MediaPlan>();
  private readonly statistics = new WeakMap<NapState, AudioStatistics>();
  private readonly ivrs = new WeakMap<Call, PreCallIvr>();
  private readonly rooms = new Map<string, number>();
  private testCalls = 0;
  private pruner: Timer | undefined;
  private pruning: Promise<void> | undefined;

  /** The path of a call that is direct so far. Which NAP and profile a leg has is known only as it is dialled. */
  private readonly undecided: MediaPath = {
    offer: (from, to, sdp) => {
      const caller = [from, to].find((leg) => leg instanceof IncomingSipLeg && leg.state === "setup");
      const asked = caller ? askedOf(from.call, caller.columns) : [];
      const isAnchored = [from, to].some((leg) => leg.profile.settings.media_mode === "anchored");
      return isAnchored || asked.length > 0 ? this.anchor(from.call, asked).offer(from, to, sdp) : sdp;
    },
    answer: (_from, to, sdp) => {
      if (isSettled(to.call, to)) to.call.media = DIRECT_MEDIA;
      return sdp;
    },
  };

  constructor(private readonly core: Core) {
    this.engines = new Engines(core);
    this.recordings = new Recordings(core.context.data);
  }

  async prepare({ profiles, routing, media }: Plan): Promise<PreparedPlan> {
    // A script may give a route any column.
    let anchors = routing.ruby !== undefined || asksIn(routing.routeDefaults);
    anchors ||= profiles.some((profile) => profile.media_mode === "anchored");
    const { columns } = await inTurns(usageOf(routing.routes));
    anchors ||= FEATURES.some((name) => columns.has(name));
    if (anchors) this.anchoring.add(media);
    return { commit: () => this.commit(routing.settings), discard: () => undefined };
  }

  on(event: CallEvent, call: Call): Handling {
    const { media } = call;
    if (event.type === "routed") return this.routed(call, event.leg, event.decision);
    if (media === DIRECT_MEDIA) {
      // A transfer, which is routed by the active plan, may also lead to an anchored NAP.
      if (event.type === "started" && this.anchoring.has(call.core.configuration.plan.media))
        call.media = this.undecided;
      else if (event.type === "restored") this.restore(call, event.media);
    } else if (media instanceof Anchor) {
      if (event.type === "answered") return media.established();
      if (event.type === "request") return media.request(event.leg, event.exchange);
      if (event.type === "ended") return media.release(event.leg);
      if (event.type === "finished") return media.close();
    } else if (media === this.undecided && (event.type === "answered" || event.type === "ended") && isSettled(call))
      call.media = DIRECT_MEDIA;
  }

  statisticsOf({ nap }: Leg): AudioStatistics {
    return obtain(this.statistics, nap.state, () => new AudioStatistics());
  }

  resetAudioCounters(nap: NapState): void {
    this.statistics.get(nap)?.reset();
  }

  report({ naps, details, conditions }: Report): void {
    const { configuration, clock } = this.core;
    const isAnchoring = this.anchoring.has(configuration.plan.media);
    const ports = configuration.plan.portRanges.reduce((sum, range) => sum + range.max_port - range.min_port + 1, 0);
    const { engine } = configuration.settings.media;
    const { portsInUse } = this.engines;
    conditions.push(...this.engines.conditions());
    for (const [name, nap] of naps) {
      const state = configuration.naps.get(name)?.state;
      const statistics = state && this.statistics.get(state);
      if (!statistics && !isAnchoring) continue;
      Object.assign(nap, (statistics ?? new AudioStatistics()).status(clock.now(), engine === "embedded"));
      if (engine === "embedded") nap.port_range_shared_usage_percent = percent(portsInUse, ports);
    }
    const conferences = [...this.rooms].map(([name, members]) => ({ name, member_cnt: members }));
    details.media = { engine, port_cnt: engine === "embedded" ? portsInUse : undefined, conferences };
  }

  losesAtRestart(call: Call): boolean {
    if (call.media instanceof MediaServerSession) return call.media.endsWithProcess;
    return call.media !== DIRECT_MEDIA && call.notes.rtpengine === undefined;
  }

  async stop(): Promise<void> {
    this.pruner?.cancel();
    // Engines answer in real time. Calls that wait for one have yet to get their records.
    const deadline = systemClock.monotonic() + LAST_RELEASES_MILLISECONDS;
    const isWaiting = () => [...this.core.calls].some((call) => call.media instanceof Anchor);
    while (isWaiting() && systemClock.monotonic() < deadline) await sleep(5);
    await Promise.all([this.engines.stop(), this.pruning]);
  }

  private commit({ media }: Gateway): void {
    this.engines.watch(media.engine === "rtpengine" ? media.rtpengine_address : "");
    this.pruner ??= every(this.core.clock, PRUNING_MILLISECONDS, () => this.prune());
    this.prune();
  }

  private prune(): void {
    const { recording_retention: retention, recording_megabytes: megabytes } = this.core.configuration.settings.media;
    this.pruning ??= this.recordings
      .prune(this.core.clock.now() - milliseconds(retention), megabytes * 1e6)
      .catch((error: unknown) =>
        this.engines.note("recording_failing", `Old recordings cannot be deleted: ${messageOf(error)}`),
      )
      .finally(() => (this.pruning = undefined));
  }

  private routed(call: Call, leg: Leg, decision: Decision): void {
    if (call.media === DIRECT_MEDIA && !asksIn(call.bridge)) return;
    if (!(leg instanceof IncomingSipLeg) || leg.state !== "setup") return;
    const route = decision.attempts[0]?.route;
    // The defaults of columns are for routes, so a call that has none gets only what a script asked for.
    const asked = route || asksIn(call.bridge) ? askedOf(call, route?.custom_attributes ?? {}) : [];
    if (asked.length > 0 && !(call.media instanceof Anchor)) this.anchor(call, asked);
    const { media } = call;
    if (media instanceof MediaServerSession)
      obtain(this.ivrs, call, () => new PreCallIvr(media, leg, call.flow, this.rooms)).routed(decision);
  }

  /** Validation refuses routes that ask rtpengine for what it cannot do. What a script asks is known only now. */
  private anchor(call: Call, asked: readonly string[]): Anchor {
    const { engine, rtpengine_address: address } = call.configuration.settings.media;
    if (engine === "embedded") return new MediaServerSession(call, this);
    if (asked.length > 0) {
      call.log("warn", `The call is refused: the engine rtpengine cannot do ${asked.join(", ")}`);
      throw new Refusal(cause("service_not_implemented"));
    }
    call.notes.rtpengine = address;
    return new Anchor(call, this, this.engines.rtpengine(address));
  }

  private restore(call: Call, media: string | undefined): void {
    if (media === undefined) return this.restoreInRtpengine(call);
    const saved = readSavedMedia(media);
    if (saved) Conference.restore(call, new MediaServerSession(call, this, saved), this.rooms);
    else call.emit(() => endUnresumed(call, "a later release saved it"));
  }

  /** rtpengine has gone on relaying while we were away. */
  private restoreInRtpengine(call: Call): void {
    const [one, other] = call.legs;
    const address = textOf(call.notes.rtpengine);
    if (address === "" || !one || !other) return;
    const anchor = new Anchor(call, this, this.engines.rtpengine(address));
    const said = (leg: Leg) => ({
      party: partyOf(leg, false),
      sdp: leg.dialog?.state.remoteSdp ?? "",
      ourSdp: leg.dialog?.state.localSdp,
    });
    call.emit(() => anchor.use((session) => session.resume(said(one), said(other))).then(() => anchor.established()));
  }

  private async testCall(input: JsonObject): Promise<JsonObject> {
    if (this.testCalls >= MOST_TEST_CALLS)
      throw new Failure(429, `${MOST_TEST_CALLS} test calls are under way already`);
    this.testCalls++;
    try {
      return await placeTestCall(this.core, this, input);
    } finally {
      this.testCalls--;
    }
  }
}

/** Whether no leg has its first offer or answer still to come, but for `answered`, which is getting it. */
function isSettled(call: Call, answered?: Leg): boolean {
  return call.legs.every((leg) => leg.state === "answered" && (leg === answered || !leg.session.owesAck));
}
