/** Turns the failures of one outside service into an alarm, and into at most one line of the log a minute. */
import type { Condition } from "../../runtime/runtime.js";
import { counted } from "../../util/words.js";
import type { Call } from "../model.js";
import { QUIET_MILLISECONDS } from "../service.js";

/** This many failures in a row are an outage, and so is a service that has never worked. */
const OUTAGE_FAILURES = 3;

export class LookUpFailures {
  private problem = "";
  private failedAt = -Infinity;
  private outageAt = -Infinity;
  private loggedAt = -Infinity;
  private unlogged = 0;
  private failuresInRow = OUTAGE_FAILURES;

  constructor(private readonly subject: string) {}

  succeeded(): void {
    this.failuresInRow = 0;
  }

  failed(call: Call, problem: string): void {
    const now = call.core.clock.monotonic();
    this.problem = problem;
    this.failedAt = now;
    this.failuresInRow++;
    if (this.failuresInRow >= OUTAGE_FAILURES) this.outageAt = now;
    if (now - this.loggedAt < QUIET_MILLISECONDS) {
      this.unlogged++;
      return;
    }
    const others =
      this.unlogged > 0 ? ` (and ${counted(this.unlogged, "other failure")} since the last such line)` : "";
    call.log("warn", `A look-up by ${this.subject} failed: ${problem}${others}`);
    this.loggedAt = now;
    this.unlogged = 0;
  }

  conditions(now: number): Condition[] {
    if (now - this.failedAt >= QUIET_MILLISECONDS) return [];
    const severity = now - this.outageAt < QUIET_MILLISECONDS ? "major" : "minor";
    return [{ type: "look_up_failing", severity, subject: this.subject, message: `A look-up failed: ${this.problem}` }];
  }
}
