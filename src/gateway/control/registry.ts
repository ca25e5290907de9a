/** The controlled legs, the mixers and the applications of this gateway. */
import type { EventBody } from "../../live/types.js";
import type { RoutingPlan } from "../../routing/types.js";
import { milliseconds } from "../../util/duration.js";
import { Failure } from "../../util/failure.js";
import { obtain } from "../../util/maps.js";
import { quote } from "../../util/words.js";
import type { Core } from "../model.js";
import type { ControlAudio } from "./audio.js";
import { EventLog } from "./event-log.js";
import type { ControlledLeg } from "./leg.js";
import type { Mixer } from "./mixer.js";
import type { MixerFile } from "./mixer-file.js";
import type { AudioNode } from "./node.js";

const MOST_APPLICATIONS = 256;

export class Registry {
  readonly legs = new Map<string, ControlledLeg>();
  readonly mixers = new Map<string, Mixer>();
  readonly logs = new Map<string, EventLog>();
  /** What is left is the next process's, so nothing more may change. */
  isStopped = false;
  /** That of the active plan, for legs that are dialled without routing. */
  rating: Pick<RoutingPlan, "decks"> = {};
  private readonly startedAt: number;

  constructor(
    readonly core: Core,
    readonly audio: ControlAudio,
    readonly mixerFile: MixerFile,
  ) {
    this.startedAt = core.clock.monotonic();
  }

  get orphanTimeout(): number {
    return milliseconds(this.core.configuration.settings.live_calls.orphan_timeout);
  }

  get nodes(): AudioNode[] {
    return [...this.legs.values(), ...this.mixers.values()];
  }

  /** Whether an application has been without a reader for too long to be waited for. */
  isAbsent(application: string): boolean {
    return this.unreadMilliseconds(application) >= this.orphanTimeout;
  }

  unreadMilliseconds(application: string): number {
    return this.logs.get(application)?.unreadMilliseconds ?? this.core.clock.monotonic() - this.startedAt;
  }

  /** Throws if there are too many applications for a new one. */
  logOf(application: string): EventLog {
    return obtain(this.logs, application, () => {
      if (this.logs.size >= MOST_APPLICATIONS) this.forgetUnused();
      if (this.logs.size >= MOST_APPLICATIONS)
        throw new Failure(
          429,
          `There are ${MOST_APPLICATIONS} applications already, so none for ${quote(application)}`,
        );
      return new EventLog(this.core, () => this.snapshotOf(application), this.startedAt);
    });
  }

  private snapshotOf(application: string): EventBody {
    const isOwn = (node: AudioNode) => node.application === application && !node.isOver;
    return {
      type: "snapshot",
      legs: [...this.legs.values()].filter(isOwn).map((leg) => leg.view()),
      mixers: [...this.mixers.values()].filter(isOwn).map((mixer) => mixer.view()),
    };
  }

  private forgetUnused(): void {
    const used = new Set(this.nodes.map((node) => node.application));
    for (const name of this.logs.keys()) if (!used.has(name) && this.isAbsent(name)) this.logs.delete(name);
  }
}
