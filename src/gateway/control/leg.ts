/** A leg that an application controls. It has a call to itself, and stands for each attempt that dialling makes. */
import type { Collect, LiveLeg, SendDigits } from "../../live/types.js";
import { keyOf, type Key } from "../../media/digits.js";
import type { Cause } from "../../routing/causes.js";
import type { CallParams } from "../../routing/types.js";
import { Serial } from "../../util/async.js";
import { milliseconds } from "../../util/duration.js";
import { complaintOf, Failure } from "../../util/failure.js";
import { quote } from "../../util/words.js";
import type { Call, Core, Ending, Leg } from "../model.js";
import type { Side } from "../naps/nap-state.js";
import { NORMAL } from "../reasons.js";
import type { CallAudio } from "./audio.js";
import { Collection } from "./collection.js";
import { invalid } from "./input.js";
import { audioPath, unjoinAll } from "./joins.js";
import { sipView } from "./leg-view.js";
import { AudioNode, type SavedNode } from "./node.js";
import type { Registry } from "./registry.js";

/** `numbers` are a caller's as its route left them. */
type Identity = Pick<SavedNode, "id" | "application"> & { readonly numbers?: Pick<LiveLeg, "called" | "calling"> };

export type SavedLeg = SavedNode & Identity & { readonly version: 1; readonly collect?: Collect };

/** The SIP side of a controlled leg. Its flow implements it. */
export interface Signalling {
  /** Undefined until the first attempt. */
  readonly sip: Leg | undefined;
  /** The numbers, for as long as there is no attempt. */
  readonly parameters: CallParams;
  hangUp(why: Cause, by: Side): void;
  ring?(): void;
  answer?(): void;
}

const KEYS_ONLY = /^[\d*#A-D]+$/;
const MOST_WAITING_KEYS = 128;
/** A key is passed on as it is pressed, when its length is not known yet. */
const PASSED_KEY_MILLISECONDS = 120;

export class ControlledLeg extends AudioNode {
  state: LiveLeg["state"] = "setup";
  private readonly startedAt: number;
  private readonly numbers: Identity["numbers"];
  private openAudio: CallAudio | undefined;
  private collection: Collection | undefined;
  private readonly keys = new Serial();
  private waitingKeys = 0;
  /** Commands that wait for the answer or the end. */
  private readonly waiting: (() => void)[] = [];
  private ending: Ending | undefined;

  constructor(
    registry: Registry,
    readonly call: Call,
    private readonly signalling: Signalling,
    { id, application, numbers }: Identity,
  ) {
    super(registry, "legs", id || call.id, application, call.id);
    this.startedAt = call.now();
    this.numbers = numbers;
    registry.legs.set(this.id, this);
    this.save();
  }

  get audio(): CallAudio {
    return (this.openAudio ??= this.registry.audio.open(this.call, this.key, (digit) => this.pressed(digit)));
  }

  protected get core(): Core {
    return this.call.core;
  }

  view(): LiveLeg {
    const { sip, parameters } = this.signalling;
    return {
      ...this.commonView(),
      ...sipView(sip, parameters, this.startedAt),
      ...this.numbers,
      state: this.state,
      collecting: this.collection && { label: this.collection.input.label },
    };
  }

  save(): void {
    this.call.notes.control = this.saved();
    this.core.touch(this.call);
  }

  /** A collection begins anew, since digits may be a PIN and are not saved. */
  resume(saved: SavedLeg): void {
    const { collect } = saved;
    this.state = "answered";
    this.resumeActions(saved);
    if (collect && complaintOf(() => this.collect(collect)) !== undefined)
      this.log.publish({ type: "collect_ended", leg: this.id, digits: "", reason: "failed", label: collect.label });
  }

  started(): void {
    this.log.publish({ type: "leg_started", leg: this.id, details: this.view() });
  }

  reached(state: "ringing" | "answered"): void {
    if (this.isOver || this.state === state || this.state === "answered") return;
    this.state = state;
    this.log.publish({ type: `leg_${state}`, leg: this.id, details: this.view() });
    if (state === "answered") this.wake();
  }

  /** Every action gets its last event, and leg_ended comes after them all. */
  async ended(ending: Ending): Promise<void> {
    if (this.ending) return;
    const partners = [...this.joins].flatMap(([other, terms]) => (terms.hang_up_together ? other : []));
    this.ending = ending;
    this.isOver = true;
    this.collection?.end("ended");
    unjoinAll(this);
    // A redirection is of no use to a caller without its contacts.
    const why = ending.cause.sip < 400 ? NORMAL : ending.cause;
    for (const other of partners) this.registry.legs.get(other.id)?.end(why, "local");
    await this.release();
    this.state = "ended";
    this.registry.legs.delete(this.id);
    this.log.publish({
      type: "leg_ended",
      leg: this.id,
      details: this.view(),
      cause: ending.cause.name,
      by: ending.by,
    });
    this.wake();
  }

  ring(): void {
    if (!this.signalling.ring || this.state === "answered")
      throw new Failure(409, `The ${this.title} is not a caller who waits for an answer`);
    this.signalling.ring();
  }

  async answer(): Promise<void> {
    if (this.view().direction === "outgoing")
      throw new Failure(409, `The ${this.title} was dialled, so only the called party can answer it`);
    if (this.state === "answered") return;
    const settled = this.nextChange();
    this.signalling.answer?.();
    await settled;
    if (this.ending) throw new Failure(409, `The ${this.title} ended before its answer: ${this.ending.cause.name}`);
  }

  end(why: Cause, by: Side): void {
    if (this.isOver) return;
    this.isOver = true;
    this.signalling.hangUp(why, by);
  }

  /** Resolves when its id is free again. */
  async hangUp(why: Cause): Promise<void> {
    const settled = this.nextChange();
    this.end(why, "local");
    await settled;
  }

  collect(input: Collect): void {
    if (input.terminator !== "none" && !KEYS_ONLY.test(input.terminator))
      throw invalid("terminator", `${quote(input.terminator)} is not keys such as #, or none`);
    const { prompts, label } = input;
    if (prompts !== "") this.clipsOf(prompts);
    this.collection?.end("replaced");
    const collection = new Collection(this.core.clock, input, (digits, reason) => {
      this.collection = undefined;
      this.keepKeys?.(false);
      if (this.isPlayingFor(collection.wait)) this.stopPlaying(reason === "ended" ? reason : "stopped");
      this.save();
      this.log.publish({ type: "collect_ended", leg: this.id, digits, reason, label });
    });
    this.collection = collection;
    this.keepKeys?.(!input.pass_on);
    this.save();
    if (prompts === "") collection.wait();
    else this.play({ prompts, label, gain_db: 0, under_conversation: false }, collection.wait);
  }

  stopCollecting(): void {
    this.collection?.end("stopped");
  }

  /** The next process takes the leg up as it is now. */
  suspend(): void {
    this.collection?.cancel();
  }

  async sendDigits({ digits, duration }: SendDigits): Promise<void> {
    if (!KEYS_ONLY.test(digits)) throw invalid("digits", "must be one or more of 0 to 9, *, # and A to D");
    if (this.waitingKeys + digits.length > MOST_WAITING_KEYS)
      throw new Failure(429, `The ${this.title} has ${this.waitingKeys} keys waiting to be sent`);
    const sent = await Promise.all([...digits].map((digit) => this.sendKey(keyOf(digit, milliseconds(duration)))));
    const count = sent.filter(Boolean).length;
    if (count < digits.length)
      throw new Failure(
        409,
        `The ${this.title} took ${count} of ${digits.length} keys: it ended, is on hold or refused`,
      );
  }

  protected override saved(): SavedLeg {
    return { version: 1, ...super.saved(), numbers: this.numbers, collect: this.collection?.input };
  }

  /** Tells whatever else passes its keys on whether a collection keeps them. */
  protected keepKeys?(keepsKeys: boolean): void;

  protected transmitKey(sip: Leg, key: Key): Promise<boolean> {
    return this.audio.sendKey(sip, key);
  }

  private sendKey(key: Key): Promise<boolean> {
    this.waitingKeys++;
    return this.keys
      .run(() => {
        const { sip } = this.signalling;
        return sip?.state === "answered" && this.transmitKey(sip, key);
      })
      .catch(() => false)
      .finally(() => this.waitingKeys--);
  }

  protected pressed(digit: string): void {
    if (this.state !== "answered" || this.isOver || this.registry.isStopped) return;
    const { collection } = this;
    this.log.publish({ type: "digit", leg: this.id, digit });
    if (collection && this.isPlayingFor(collection.wait)) this.stopPlaying();
    collection?.press(digit);
    if (collection && !collection.input.pass_on) return;
    for (const other of audioPath(this, "send"))
      if (other instanceof ControlledLeg && other.waitingKeys < MOST_WAITING_KEYS)
        void other.sendKey(keyOf(digit, PASSED_KEY_MILLISECONDS));
  }

  private nextChange(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  private wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }
}
