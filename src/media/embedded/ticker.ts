import { FRAME_MILLISECONDS } from "../g711.js";

export interface Ticking {
  tick(frame: number): void;
}

/** After a longer stall, frames are skipped rather than sent in one burst. */
const MOST_FRAMES_BEHIND = 10;

export const frameNow = () => Math.floor(performance.now() / FRAME_MILLISECONDS);

/** One timer, without drift, for all that makes or takes audio. It runs only while there is any. */
export class Ticker {
  private readonly members = new Set<Ticking>();
  private frame = 0;
  private isRunning = false;

  add(member: Ticking): void {
    this.members.add(member);
    if (this.isRunning) return;
    this.isRunning = true;
    this.frame = frameNow();
    this.schedule();
  }

  delete(member: Ticking): void {
    this.members.delete(member);
  }

  private schedule(): void {
    setTimeout(() => this.run(), Math.ceil((this.frame + 1) * FRAME_MILLISECONDS - performance.now()));
  }

  private run(): void {
    const due = frameNow();
    this.frame = Math.max(this.frame, due - MOST_FRAMES_BEHIND);
    while (this.frame < due) {
      this.frame++;
      for (const member of this.members) member.tick(this.frame);
    }
    this.isRunning = this.members.size > 0;
    if (this.isRunning) this.schedule();
  }
}
