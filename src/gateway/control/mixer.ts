import type { LiveMixer, NewMixer } from "../../live/types.js";
import { randomId } from "../../sip/compose.js";
import type { Core } from "../model.js";
import { legsJoinedTo, unjoinAll } from "./joins.js";
import { AudioNode, type SavedNode } from "./node.js";
import type { Registry } from "./registry.js";

export type SavedMixer = SavedNode & Pick<LiveMixer, "session_id" | "delete_when_empty">;

/** Whoever hears a mixer hears all that is joined to it, but for themselves. */
export class Mixer extends AudioNode {
  readonly deletesWhenEmpty: boolean;
  private deleted: Promise<void> | undefined;

  constructor(registry: Registry, input: NewMixer, sessionId = randomId(16)) {
    super(registry, "mixers", input.id || sessionId, input.application, sessionId);
    this.deletesWhenEmpty = input.delete_when_empty;
    registry.mixers.set(this.id, this);
    this.save();
    this.log.publish({ type: "mixer_created", mixer: this.id });
  }

  static restore(registry: Registry, saved: SavedMixer): Mixer {
    const mixer = new Mixer(registry, saved, saved.session_id);
    mixer.resumeActions(saved);
    return mixer;
  }

  protected get core(): Core {
    return this.registry.core;
  }

  view(): LiveMixer {
    return { ...this.commonView(), delete_when_empty: this.deletesWhenEmpty };
  }

  save(): void {
    const { sessionId, deletesWhenEmpty } = this;
    const saved = () => ({ ...this.saved(), session_id: sessionId, delete_when_empty: deletesWhenEmpty });
    this.registry.mixerFile.set(this.id, this.isOver ? undefined : saved);
  }

  override afterUnjoin(other: AudioNode): void {
    if (this.deletesWhenEmpty && !this.isOver && !other.isMixer && legsJoinedTo(this).length === 0) void this.delete();
  }

  /** Resolves when its id is free again. */
  delete(): Promise<void> {
    return (this.deleted ??= this.takeApart());
  }

  private async takeApart(): Promise<void> {
    this.isOver = true;
    this.save();
    unjoinAll(this);
    await this.release();
    this.registry.mixers.delete(this.id);
    this.log.publish({ type: "mixer_deleted", mixer: this.id });
  }
}
