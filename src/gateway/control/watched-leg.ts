/** A leg of an ordinary call that an application plays to, records and hears keys from. The call stays the gateway's. */
import type { LiveLeg } from "../../live/types.js";
import type { Key } from "../../media/digits.js";
import type { Cause } from "../../routing/causes.js";
import { Failure } from "../../util/failure.js";
import { objectOf } from "../../util/json.js";
import { quote } from "../../util/words.js";
import type { Leg } from "../model.js";
import type { Side } from "../naps/nap-state.js";
import type { RelayedAudio } from "./audio.js";
import { ControlledLeg } from "./leg.js";
import { idOf, ordinaryView } from "./leg-view.js";
import type { Registry } from "./registry.js";

const signallingOf = (sip: Leg) => ({
  sip,
  parameters: sip.params,
  hangUp: (why: Cause, by: Side) => sip.terminate(why, by),
});

/** Throws, naming the reason, if the leg cannot be watched. */
export function audioToWatch(registry: Registry, sip: Leg): RelayedAudio {
  const title = `The leg ${quote(idOf(sip))}`;
  if (sip.state !== "answered") throw new Failure(409, `${title} is not answered yet`);
  const audio = registry.audio.relayed(sip, `legs/${idOf(sip)}`);
  if (typeof audio === "string") throw new Failure(501, `${title} can only be hung up: ${audio}`);
  if (sip.otherLegId === 0)
    throw new Failure(409, `${title} can only be hung up: it is in a conference or a test call`);
  return audio;
}

export function checkG711(id: string, { codec }: RelayedAudio): void {
  if (/^PCM[AU]$/.test(codec)) return;
  throw new Failure(
    409,
    `The leg ${quote(id)} has ${codec || "no audio"}, and only G.711 can be played to or recorded`,
  );
}

export class WatchedLeg extends ControlledLeg {
  /** Resolves once its keys are heard. */
  readonly isListening: Promise<void>;

  constructor(
    registry: Registry,
    private readonly sip: Leg,
    readonly relayed: RelayedAudio,
    application: string,
  ) {
    super(registry, sip.call, signallingOf(sip), { id: idOf(sip), application });
    this.state = "answered";
    this.isListening = this.listen((digit) => this.pressed(digit));
  }

  override view(): LiveLeg {
    return { ...super.view(), joins: ordinaryView(this.sip).joins, watched: true };
  }

  /** It writes all the watched legs of its call, since one whose watch has ended may have a successor. */
  override save(): void {
    const { call, registry } = this;
    const entries = call.legs.flatMap((sip) => {
      const leg = registry.legs.get(idOf(sip));
      return leg instanceof WatchedLeg ? [[sip.id, leg.saved()] as const] : [];
    });
    call.notes.watched_legs = Object.fromEntries(entries);
    this.core.touch(call);
  }

  override started(): void {
    this.log.publish({ type: "watch_started", leg: this.id, details: this.view() });
  }

  /** Leaves the call as it was. Resolves when its recording is complete. */
  async unwatch(): Promise<void> {
    if (this.isOver) return;
    this.stopCollecting();
    this.isOver = true;
    this.registry.legs.delete(this.id);
    this.save();
    void this.listen(undefined);
    await this.release("stopped");
    this.log.publish({ type: "watch_ended", leg: this.id });
  }

  /** Its application has gone. The call and its recording need none. */
  abandon(): void {
    this.stopCollecting();
    this.stopPlaying();
    if (!this.isRecording) void this.unwatch();
  }

  /** The legs of one call share its session id. */
  protected override countRecording(): number {
    const { notes } = this.call;
    notes.watched_recordings = Number(notes.watched_recordings ?? 0) + 1;
    return notes.watched_recordings;
  }

  protected override keepKeys(keepsKeys: boolean): void {
    this.tell((rpc) => rpc.call("keepKeysOfNode", { node: this.key, keepsKeys }));
  }

  protected override transmitKey(_sip: Leg, key: Key): Promise<boolean> {
    return this.relayed.sendKey(key);
  }

  /** In turn with the requests for its node, or the end of an earlier watch could undo it. */
  private async listen(onDigit: ((digit: string) => void) | undefined): Promise<void> {
    const change = async () => (onDigit && this.isOver ? undefined : this.relayed.listen(onDigit));
    await this.registry.audio.graph(change).catch(() => undefined);
  }
}

export const savedWatchOf = ({ call, id }: Leg) => objectOf(objectOf(call.notes.watched_legs)[id]);
