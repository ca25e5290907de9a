/** Brings controlled legs, mixers and their joins back after a restart. */
import type { LiveJoin } from "../../live/types.js";
import { cause } from "../../routing/causes.js";
import { objectOf, parseOwn } from "../../util/json.js";
import type { Call } from "../model.js";
import { RestoredFlow } from "./flows.js";
import { join, legsJoinedTo } from "./joins.js";
import type { SavedLeg } from "./leg.js";
import { idOf } from "./leg-view.js";
import { Mixer } from "./mixer.js";
import type { AudioNode } from "./node.js";
import type { Registry } from "./registry.js";
import { savedWatchOf, WatchedLeg } from "./watched-leg.js";

export class Restoration {
  private readonly joins = new Map<AudioNode, readonly LiveJoin[]>();

  constructor(private readonly registry: Registry) {}

  /** A call that gets no flow here is hung up, as any is that cannot go on. */
  restoreLeg(call: Call): void {
    if (call.notes.watched_legs !== undefined) return this.restoreWatches(call);
    const [sip] = call.legs;
    if (!sip || objectOf(call.notes.control).version !== 1) return;
    const saved = parseOwn<SavedLeg>(JSON.stringify(call.notes.control));
    const flow = new RestoredFlow(this.registry, sip, saved);
    call.flow = flow;
    this.joins.set(flow.controlled, saved.joins);
  }

  /** Runs once every leg is back. */
  finish(): void {
    const { registry } = this;
    registry.mixerFile.read((saved) => this.joins.set(Mixer.restore(registry, saved), saved.joins));
    for (const [node, joins] of this.joins) for (const saved of joins) this.rejoin(node, saved);
    for (const mixer of [...registry.mixers.values()]) {
      const hadLegs = this.joins.get(mixer)?.some(({ leg }) => leg !== undefined);
      if (mixer.deletesWhenEmpty && hadLegs && legsJoinedTo(mixer).length === 0) void mixer.delete();
    }
    this.joins.clear();
  }

  private restoreWatches({ legs }: Call): void {
    const { registry } = this;
    // Each watch that is back writes the call's note anew.
    const notes = legs.map((sip) => ({ sip, note: savedWatchOf(sip) }));
    for (const { sip, note } of notes) {
      const audio = registry.audio.relayed(sip, `legs/${idOf(sip)}`);
      if (note.version !== 1 || typeof audio === "string") continue;
      const saved = parseOwn<SavedLeg>(JSON.stringify(note));
      new WatchedLeg(registry, sip, audio, saved.application).resume(saved);
    }
  }

  /** The other end may be a leg that was still ringing, which no restart keeps. */
  private rejoin(node: AudioNode, { leg, mixer = "", ...terms }: LiveJoin): void {
    const { legs, mixers } = this.registry;
    const other = leg === undefined ? mixers.get(mixer) : legs.get(leg);
    if (node.isOver || (other && node.joins.has(other))) return;
    if (other && !other.isOver) join(node, other, terms);
    else if (terms.hang_up_together) legs.get(node.id)?.end(cause("sync_drop"), "system");
  }
}
