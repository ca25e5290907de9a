/** What legs and mixers have in common: they are joined, played to and recorded. */
import { basename } from "node:path";
import type { Interruption, Kind, LegOrMixer, LiveJoin, Play, Recording } from "../../live/types.js";
import type { NodeKey } from "../../media/embedded/graph-protocol.js";
import { readPlaylist, type Clip } from "../../media/playlist.js";
import { Recordings } from "../../runtime/recordings.js";
import { complaintOf, Failure, messageOf } from "../../util/failure.js";
import { quote } from "../../util/words.js";
import type { Core } from "../model.js";
import type { ControlAudio } from "./audio.js";
import type { EventLog } from "./event-log.js";
import { invalid } from "./input.js";
import type { Registry } from "./registry.js";

export type JoinTerms = Pick<LiveJoin, "direction" | "hang_up_together">;

/** What a restart needs. A change to this shape needs a new `version` in the notes and in the file of mixers. */
export type SavedNode = {
  readonly id: string;
  readonly application: string;
  readonly joins: readonly LiveJoin[];
  readonly play?: Play;
  readonly record?: Recording;
  readonly recordings: number;
};

interface Playback {
  readonly input: Play;
  /** Set if the prompts belong to a collection of digits. */
  readonly onEnd: (() => void) | undefined;
}

interface RunningRecording {
  readonly input: Recording;
  readonly name: string;
  readonly written: Promise<void>;
  reason: Interruption;
}

export abstract class AudioNode {
  readonly key: NodeKey;
  /** Each as seen from this end. */
  readonly joins = new Map<AudioNode, JoinTerms>();
  isOver = false;
  /** When it was last acted on, or seen to be of use without its application. */
  lastUsedAt = -Infinity;
  protected readonly log: EventLog;
  private playback: Playback | undefined;
  private recording: RunningRecording | undefined;
  private recordings = 0;

  constructor(
    protected readonly registry: Registry,
    readonly kind: Kind,
    readonly id: string,
    readonly application: string,
    readonly sessionId: string,
  ) {
    this.key = `${kind}/${id}`;
    this.log = registry.logOf(application);
  }

  get isMixer(): boolean {
    return this.kind === "mixers";
  }

  get wasActedOn(): boolean {
    return this.lastUsedAt !== -Infinity;
  }

  get isRecording(): boolean {
    return this.recording !== undefined;
  }

  get subject(): LegOrMixer {
    return this.isMixer ? { mixer: this.id } : { leg: this.id };
  }

  /** As it stands in a message. */
  get title(): string {
    return `${this.isMixer ? "mixer" : "leg"} ${quote(this.id)}`;
  }

  /** That of the plan whose prompts it plays. */
  protected abstract get core(): Core;

  /** Has what a restart needs written down. */
  abstract save(): void;

  /** A join has ended. */
  afterUnjoin?(other: AudioNode): void;

  /** Throws, and changes nothing, if a prompt is not there. */
  play(input: Play, onEnd?: () => void): void {
    const clips = this.clipsOf(input.prompts);
    const playlist = { clips, gain: 10 ** (input.gain_db / 20), isAlone: !input.under_conversation };
    const playback = { input, onEnd };
    this.endPlayback("replaced");
    this.playback = playback;
    this.save();
    const end = (reason: "finished" | "failed") => {
      if (this.playback === playback && !this.registry.isStopped) this.endPlayback(reason);
    };
    this.registry.audio
      .graph((rpc) => rpc.call("playToNode", { node: this.key, playlist }))
      .then(
        () => end("finished"),
        () => end("failed"),
      );
  }

  stopPlaying(reason: Interruption = "stopped"): void {
    if (!this.playback) return;
    this.tell((rpc) => rpc.call("playToNode", { node: this.key }));
    this.endPlayback(reason);
  }

  /** Returns the name of the first file. */
  record(input: Recording): string {
    if (this.recording) throw new Failure(409, `The ${this.title} is being recorded already`);
    const { context, clock } = this.core;
    // The numbers below a thousand are those of the column record_legs.
    const path = new Recordings(context.data).stemFor(this.sessionId, 1000 + this.countRecording(), clock.now());
    const name = `${basename(path)}-1.wav`;
    const written = this.registry.audio
      .graph((rpc) => rpc.call("recordNode", { node: this.key, path, hasHeard: input.channels === "both" }))
      .catch(() => false)
      .then((isWhole) => {
        if (this.registry.isStopped) return;
        const reason = isWhole ? recording.reason : "failed";
        this.recording = undefined;
        this.save();
        this.log.publish({ type: "record_ended", ...this.subject, name, reason, label: input.label });
      });
    const recording: RunningRecording = { input, name, written, reason: "stopped" };
    this.recording = recording;
    this.save();
    return name;
  }

  /** Resolves when the file is complete. */
  async stopRecording(reason: Interruption = "stopped"): Promise<void> {
    const { recording } = this;
    if (!recording) return;
    recording.reason = reason;
    this.tell((rpc) => rpc.call("stopRecordingNode", this.key));
    await recording.written;
  }

  announceJoin(type: "joined" | "unjoined", other: AudioNode, terms: JoinTerms): void {
    this.log.publish({ type, ...this.subject, join: { ...other.subject, ...terms } });
  }

  /** A request whose failure means that the media thread has died, which is dealt with elsewhere. */
  tell(request: Parameters<ControlAudio["graph"]>[0]): void {
    this.registry.audio.graph(request).catch(() => undefined);
  }

  /** Returns a number that no earlier recording of its session has. */
  protected countRecording(): number {
    return ++this.recordings;
  }

  /** After a restart, prompts begin again and a recording goes on in a new file. */
  protected resumeActions({ play, record, recordings }: SavedNode): void {
    this.recordings = recordings;
    if (record) this.record(record);
    if (play && complaintOf(() => this.play(play)) !== undefined)
      this.log.publish({ type: "play_ended", ...this.subject, reason: "failed", label: play.label });
  }

  protected clipsOf(prompts: string): Clip[] {
    try {
      const clips = readPlaylist(prompts, this.core.configuration.plan.media.prompts);
      if (clips.length === 0) throw new Error("must name a prompt");
      if (clips.slice(0, -1).some(({ times }) => times === Infinity))
        throw new Error("would never get past the prompt that loops");
      return clips;
    } catch (error) {
      throw invalid("prompts", messageOf(error));
    }
  }

  /** Whether the prompts that are playing were started with this function. */
  protected isPlayingFor(onEnd: () => void): boolean {
    return this.playback?.onEnd === onEnd;
  }

  /** Ends its actions, once it has no joins. Resolves when its recording is complete. */
  protected async release(reason: Interruption = "ended"): Promise<void> {
    this.endPlayback(reason);
    const written = this.stopRecording(reason);
    this.tell((rpc) => rpc.call("removeNode", this.key));
    await written;
  }

  protected commonView() {
    const { id, application, playback, recording } = this;
    return {
      id,
      system: this.core.context.system,
      application,
      session_id: this.sessionId,
      joins: this.joinViews(),
      playing: playback && { prompts: playback.input.prompts, label: playback.input.label },
      recording: recording && { name: recording.name, label: recording.input.label },
    };
  }

  protected saved(): SavedNode {
    const { id, application, playback, recording, recordings } = this;
    const play = playback?.onEnd ? undefined : playback?.input;
    return { id, application, joins: this.joinViews(), play, record: recording?.input, recordings };
  }

  private joinViews(): LiveJoin[] {
    return Array.from(this.joins, ([other, terms]) => ({ ...other.subject, ...terms }));
  }

  private endPlayback(reason: "finished" | Interruption): void {
    const { playback } = this;
    if (!playback) return;
    this.playback = undefined;
    this.save();
    this.log.publish({ type: "play_ended", ...this.subject, reason, label: playback.input.label });
    playback.onEnd?.();
  }
}
