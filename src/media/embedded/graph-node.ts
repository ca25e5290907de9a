/** The audio of one controlled leg or mixer, a frame at a time. */
import { FRAME_SAMPLES } from "../g711.js";
import type { Playlist } from "./graph-protocol.js";
import { framesOf } from "./player.js";
import type { Playout } from "./playout.js";
import { Recorder } from "./recorder.js";
import type { Control, Terminal } from "./terminal.js";
import { Voice } from "./voice.js";

function add(sum: Int32Array, samples: Int16Array | Int32Array, factor: number): void {
  for (let at = 0; at < FRAME_SAMPLES; at++) sum[at] = (sum[at] ?? 0) + factor * (samples[at] ?? 0);
}

/** One channel of a recording. */
class Channel {
  readonly taps = new Set<Playout>();
  private readonly clipped = new Int16Array(FRAME_SAMPLES);
  private timestamp = 0;

  constructor(private readonly samples: Int32Array) {}

  write(): void {
    const { clipped, samples } = this;
    for (let at = 0; at < FRAME_SAMPLES; at++) clipped[at] = Math.max(-32768, Math.min(32767, samples[at] ?? 0));
    for (const tap of this.taps) tap.write(0, this.timestamp, clipped);
    this.timestamp = (this.timestamp + FRAME_SAMPLES) >>> 0;
  }
}

/** What a node hears: all of one mixer's sum, which spares adding up its members for each of them, and further voices. */
export interface Hearing {
  readonly mixer?: GraphNode;
  /** Whether that sum has the node's own voice in it. */
  readonly hasOwnVoice?: boolean;
  readonly voices: readonly GraphNode[];
}

export class GraphNode implements Control {
  /** Those whose audio is joined to it, and those that its own is joined to. */
  readonly inputs = new Set<GraphNode>();
  readonly outputs = new Set<GraphNode>();
  hearing: Hearing = { voices: [] };
  terminal: Terminal | undefined;
  keepsKeys = false;
  /** What others hear of it: a leg's speech, or a mixer's prompt. */
  private readonly voice = new Int32Array(FRAME_SAMPLES);
  private readonly speech = new Voice();
  /** That of the other party, if the leg is part of an ordinary call. */
  private readonly relayedSpeech = new Voice();
  private readonly heard = new Int32Array(FRAME_SAMPLES);
  private playing: { playlist: Playlist; frames: Generator<Int16Array, void>; done: () => void } | undefined;
  private recording: { recorder: Recorder; channels: readonly Channel[]; done: () => void } | undefined;

  constructor(readonly isMixer: boolean) {}

  /** A call that has changed to another codec gets its relayed audio back. */
  get isSpeaking(): boolean {
    return this.playing !== undefined && this.terminal?.isG711 === true;
  }

  /** Whether nothing is played to it or recorded, and it has no joins. */
  get isIdle(): boolean {
    return !this.playing && !this.recording && this.inputs.size + this.outputs.size === 0;
  }

  attach(terminal: Terminal | undefined): void {
    if (terminal === this.terminal) return;
    if (this.terminal) this.terminal.control = undefined;
    this.terminal = terminal;
    if (terminal) terminal.control = this;
    this.speech.listenTo(undefined);
    this.relayedSpeech.listenTo(undefined);
  }

  play(playlist: Playlist | undefined): Promise<void> {
    this.stopPlaying();
    if (!playlist) return Promise.resolve();
    return new Promise((done) => (this.playing = { playlist, frames: framesOf(playlist.clips), done }));
  }

  stopPlaying(): void {
    this.playing?.done();
    this.playing = undefined;
  }

  /** Resolves when the recording is over, to whether all was written. */
  async record(path: string, hasHeard: boolean, onFailure: (reason: string) => void): Promise<boolean> {
    this.stopRecording();
    const ofLeg = hasHeard ? [this.voice, this.heard] : [this.voice];
    const channels = (this.isMixer ? [this.heard] : ofLeg).map((samples) => new Channel(samples));
    let isWhole = true;
    const recorder = new Recorder(channels, path, (reason) => {
      isWhole = false;
      onFailure(reason);
      if (this.recording?.recorder === recorder) this.stopRecording();
    });
    // However soon it is stopped, the name that was given out has a file.
    recorder.tick();
    await new Promise<void>((done) => (this.recording = { recorder, channels, done }));
    await recorder.finish();
    return isWhole;
  }

  stopRecording(): void {
    this.recording?.done();
    this.recording = undefined;
  }

  /** The first step of a frame. */
  readVoice(): void {
    const { terminal, recording, isIdle } = this;
    this.speech.read(recording || this.outputs.size > 0 ? terminal : undefined);
    this.relayedSpeech.read(isIdle ? undefined : terminal?.peer);
    if (isIdle) return;
    this.voice.set(this.speech.samples);
    if (this.isMixer) this.addPrompt(this.voice);
  }

  /** The second step, for every mixer before any leg. */
  mix(frame: number): void {
    if (this.isIdle) return;
    const { heard, hearing, recording, terminal } = this;
    const { mixer, hasOwnVoice, voices } = hearing;
    const isHeard = mixer !== undefined || voices.length > 0;
    heard.set(mixer ? mixer.heard : this.relayedSpeech.samples);
    if (hasOwnVoice) add(heard, this.voice, -1);
    for (const other of voices) add(heard, other.voice, 1);
    const isPlaying = !this.isMixer && this.addPrompt(heard);
    const hasAudio = terminal?.peer ? this.isSpeaking : isHeard || isPlaying;
    // A route's own tone, such as the one after a hang-up, goes first.
    if (hasAudio && !terminal?.isPlaying) terminal?.speak(heard, frame);
    if (!recording) return;
    for (const channel of recording.channels) channel.write();
    recording.recorder.tick();
  }

  private addPrompt(sum: Int32Array): boolean {
    const { playing } = this;
    const samples = playing?.frames.next().value;
    if (!playing || !samples) {
      this.stopPlaying();
      return false;
    }
    if (playing.playlist.isAlone) sum.fill(0);
    add(sum, samples, playing.playlist.gain);
    return true;
  }
}
