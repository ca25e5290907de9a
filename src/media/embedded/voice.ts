/** What one party says, a frame at a time. */
import { FRAME_SAMPLES } from "../g711.js";
import { Playout } from "./playout.js";
import type { Terminal } from "./terminal.js";

const DELAY_FRAMES = 3;
const MOST_FRAMES = 15;

export class Voice {
  readonly samples = new Int16Array(FRAME_SAMPLES);
  private tap: { readonly terminal: Terminal; readonly playout: Playout } | undefined;

  /** Takes the next frame. Without a terminal it is silence, and none of the party's packets is buffered. */
  read(terminal: Terminal | undefined): void {
    if (terminal !== this.tap?.terminal) this.listenTo(terminal);
    this.tap?.playout.read(this.samples);
  }

  listenTo(terminal: Terminal | undefined): void {
    this.tap?.terminal.taps.delete(this.tap.playout);
    this.tap = terminal && { terminal, playout: new Playout(DELAY_FRAMES, MOST_FRAMES) };
    this.tap?.terminal.taps.add(this.tap.playout);
    this.samples.fill(0);
  }
}
