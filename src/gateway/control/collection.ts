import type { Collect, Interruption } from "../../live/types.js";
import type { Clock, Timer } from "../../util/clock.js";
import { milliseconds } from "../../util/duration.js";

export type CollectionEnd = "complete" | "terminator" | "timeout" | Interruption;

/** The digits that one leg is keying in. */
export class Collection {
  private digits = "";
  private timer: Timer | undefined;
  private isOver = false;

  constructor(
    private readonly clock: Clock,
    readonly input: Collect,
    private readonly done: (digits: string, reason: CollectionEnd) => void,
  ) {}

  /** Begins the wait for the next key. */
  readonly wait = (): void => {
    this.timer?.cancel();
    if (!this.isOver) this.timer = this.clock.after(milliseconds(this.input.timeout), () => this.end("timeout"));
  };

  press(digit: string): void {
    if (this.input.terminator.includes(digit)) return this.end("terminator");
    this.digits += digit;
    if (this.digits.length >= this.input.digits) this.end("complete");
    else this.wait();
  }

  end(reason: CollectionEnd): void {
    this.cancel();
    this.done(this.digits, reason);
  }

  cancel(): void {
    this.isOver = true;
    this.timer?.cancel();
  }
}
