/** The verbs on legs and mixers. The API's client and extensions get the same ones. */
import type { JsonObject } from "../util/json.js";
import type * as Live from "./types.js";

export type Send = <Reply>(command: Live.Command) => Promise<Reply>;

/** An input of which only `Needed` has to be given. */
type Given<Input, Needed extends keyof Input = never> = Partial<Input> & Pick<Input, Needed>;

export interface Created {
  readonly id: string;
  readonly system: string;
}

abstract class Handle<View, Play extends Live.MixerPlay, Recording extends Live.MixerRecording> {
  constructor(
    private readonly send: Send,
    private readonly kind: Live.Kind,
    readonly id: string,
  ) {}

  get(): Promise<View> {
    return this.ask("GET");
  }

  /** Replaces what is playing, and resolves at once. The event play_ended follows. */
  async play(input: Given<Play, "prompts">): Promise<void> {
    await this.ask("POST", "play", input);
  }

  async stopPlaying(): Promise<void> {
    await this.ask("DELETE", "play");
  }

  /** Resolves at once, to the name of the recording. */
  async record(input: Given<Recording> | Record<string, never> = {}): Promise<string> {
    return (await this.ask<{ name: string }>("POST", "record", input)).name;
  }

  /** Resolves when the file is complete. */
  async stopRecording(): Promise<void> {
    await this.ask("DELETE", "record");
  }

  async join(input: Given<Live.Join>): Promise<void> {
    await this.ask("POST", "join", input);
  }

  /** Without a leg or a mixer, every join ends. */
  async unjoin(input: Given<Live.Unjoin> = {}): Promise<void> {
    await this.ask("POST", "unjoin", input);
  }

  protected ask<Reply>(method: Live.Command["method"], verb?: string, input?: JsonObject): Promise<Reply> {
    return this.send({ method, kind: this.kind, id: this.id, verb, input });
  }
}

export class LegHandle extends Handle<Live.LiveLeg, Live.Play, Live.Recording> {
  /** Tells a caller that the call is ringing. */
  async ring(): Promise<void> {
    await this.ask("POST", "ring");
  }

  async answer(): Promise<void> {
    await this.ask("POST", "answer");
  }

  /** Resolves at once. The event collect_ended has the digits. */
  async collect(input: Given<Live.Collect> = {}): Promise<void> {
    await this.ask("POST", "collect", input);
  }

  async stopCollecting(): Promise<void> {
    await this.ask("DELETE", "collect");
  }

  /** Resolves when the last has been sent. */
  async sendDigits(input: Given<Live.SendDigits, "digits">): Promise<void> {
    await this.ask("POST", "send_digits", input);
  }

  /** For a leg of an ordinary call: its keys, and the ends of actions on it, become an application's events. */
  async watch(input: Given<Live.Watch> = {}): Promise<void> {
    await this.ask("POST", "watch", input);
  }

  /** Stops every action on it. The call goes on. */
  async stopWatching(): Promise<void> {
    await this.ask("DELETE", "watch");
  }

  async hangUp(input: Given<Live.HangUp> = {}): Promise<void> {
    await this.ask("POST", "hang_up", input);
  }
}

export class MixerHandle extends Handle<Live.LiveMixer, Live.MixerPlay, Live.MixerRecording> {
  /** Its legs stay up. */
  async delete(): Promise<void> {
    await this.ask("DELETE");
  }
}

/** A refusal rejects with an error whose `status` is that of the REST API. */
export class CallControl {
  constructor(private readonly send: Send) {}

  /** Resolves at once, before the leg is answered. */
  dial(input: Given<Live.Dial, "called">): Promise<Created> {
    return this.send({ method: "POST", kind: "legs", input });
  }

  createMixer(input: Given<Live.NewMixer> = {}): Promise<Created> {
    return this.send({ method: "POST", kind: "mixers", input });
  }

  leg(id: string): LegHandle {
    return new LegHandle(this.send, "legs", id);
  }

  mixer(id: string): MixerHandle {
    return new MixerHandle(this.send, "mixers", id);
  }

  async legs(input: Live.LiveFilter = {}): Promise<Live.LiveLeg[]> {
    return (await this.send<{ legs: Live.LiveLeg[] }>({ method: "GET", kind: "legs", input })).legs;
  }

  async mixers(input: Live.LiveFilter = {}): Promise<Live.LiveMixer[]> {
    return (await this.send<{ mixers: Live.LiveMixer[] }>({ method: "GET", kind: "mixers", input })).mixers;
  }
}

/** An application that runs inside the gateway, as part of an extension. */
export interface Application {
  readonly name: string;
  /** The first event is a snapshot. Later events do not wait for a promise that it returns. */
  on(event: Live.LiveEvent, control: CallControl): unknown;
}
