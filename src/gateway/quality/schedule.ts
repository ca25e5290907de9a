/** One NAP's scheduled test calls, one at a time. */
import type { QualitySettings } from "../../routing/quality.js";
import type { Clock, Timer } from "../../util/clock.js";
import { milliseconds } from "../../util/duration.js";
import { Failure, messageOf } from "../../util/failure.js";
import { objectOf, textOf, type JsonObject } from "../../util/json.js";

const TONE_HZ = 1004;
/** Before the first call, and before asking again whether one may be placed. */
const WAIT_MILLISECONDS = 1000;

export interface TestCaller {
  readonly clock: Clock;
  /** The gateway is locked or stopping, and may have cut a call short. */
  isClosed(): boolean;
  /** Why no test call may be placed now. */
  obstacle(): string | undefined;
  isNapAvailable(): boolean;
  place(input: JsonObject): Promise<JsonObject>;
  /** An answered call got no audio. */
  onSilence(): void;
}

export class TestCallSchedule {
  /** Those that have failed in a row. */
  failures = 0;
  problem: string | undefined;
  private readonly totals = { placed: 0, failed: 0 };
  private last: { readonly time: string; readonly callId: string | undefined } | undefined;
  private obstacle: string | undefined;
  private timer: Timer;
  private isStopped = false;

  constructor(
    readonly settings: QualitySettings["test_call"],
    private readonly caller: TestCaller,
  ) {
    this.timer = this.after(WAIT_MILLISECONDS);
  }

  /** A call that is under way runs to its end. */
  stop(): void {
    this.isStopped = true;
    this.timer.cancel();
  }

  status(): JsonObject {
    return {
      total_cnt: this.totals.placed,
      failed_cnt: this.totals.failed,
      failed_in_a_row_cnt: this.failures,
      last_time: this.last?.time,
      last_call_id: this.last?.callId,
      last_problem: this.problem,
      waiting_because: this.obstacle,
    };
  }

  private after(wait: number): Timer {
    return this.caller.clock.after(wait, () => void this.run());
  }

  private async run(): Promise<void> {
    const { caller, settings } = this;
    this.obstacle = caller.obstacle();
    if (this.obstacle !== undefined) {
      this.timer = this.after(WAIT_MILLISECONDS);
      return;
    }
    const outcome = await this.call().catch((error: unknown) =>
      // An operator's own test calls have taken every place, which is no failure of the NAP.
      error instanceof Failure && error.status === 429 ? undefined : { problem: messageOf(error) },
    );
    if (this.isStopped) return;
    if (outcome && !caller.isClosed()) this.count(outcome);
    this.timer = this.after(milliseconds(settings.interval));
  }

  private async call(): Promise<{ problem?: string; callId?: string }> {
    const { caller, settings } = this;
    if (!caller.isNapAvailable()) return { problem: "the NAP is down" };
    const reply = await caller.place({
      called: settings.called,
      calling: settings.calling,
      duration: milliseconds(settings.duration),
      timeout: milliseconds(settings.timeout),
      tone_hz: TONE_HZ,
    });
    const callId = textOf(reply.call_id);
    if (reply.result !== "answered")
      return { callId, problem: `it ended with ${textOf(reply.cause)} (SIP ${textOf(reply.sip_status)})` };
    if (!settings.expect_audio || objectOf(reply.audio).received_packets !== 0) return { callId };
    if (!this.isStopped && !caller.isClosed()) caller.onSilence();
    return { callId, problem: "it was answered, but no audio came" };
  }

  private count({ problem, callId }: { problem?: string; callId?: string }): void {
    this.totals.placed++;
    if (problem !== undefined) this.totals.failed++;
    this.failures = problem === undefined ? 0 : this.failures + 1;
    this.problem = problem;
    this.last = { time: new Date(this.caller.clock.now()).toISOString(), callId };
  }
}
