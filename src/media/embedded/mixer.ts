import { FRAME_SAMPLES } from "../g711.js";
import { Playout } from "./playout.js";
import type { Terminal } from "./terminal.js";
import type { Ticking } from "./ticker.js";

const DELAY_FRAMES = 3;
const MOST_FRAMES = 15;

/** A conference: each member gets the sum of all the others. Encoding clips a sum that is too loud. */
export class Mixer implements Ticking {
  private readonly members = new Map<Terminal, { playout: Playout; voice: Int16Array }>();
  private readonly all = new Int32Array(FRAME_SAMPLES);
  private readonly others = new Int32Array(FRAME_SAMPLES);

  get size(): number {
    return this.members.size;
  }

  join(terminal: Terminal, isMuted: boolean): void {
    const playout = new Playout(DELAY_FRAMES, MOST_FRAMES);
    this.members.set(terminal, { playout, voice: new Int16Array(FRAME_SAMPLES) });
    if (!isMuted) terminal.taps.add(playout);
  }

  leave(terminal: Terminal): void {
    const member = this.members.get(terminal);
    if (member) terminal.taps.delete(member.playout);
    this.members.delete(terminal);
  }

  tick(frame: number): void {
    const { all, others } = this;
    all.fill(0);
    for (const { playout, voice } of this.members.values()) {
      playout.read(voice);
      for (let at = 0; at < FRAME_SAMPLES; at++) all[at] = (all[at] ?? 0) + (voice[at] ?? 0);
    }
    for (const [terminal, { voice }] of this.members) {
      for (let at = 0; at < FRAME_SAMPLES; at++) others[at] = (all[at] ?? 0) - (voice[at] ?? 0);
      if (!terminal.isPlaying) terminal.speak(others, frame);
    }
  }
}
