/** Brings the calls of a stopping gateway to an end, or to where the next process can take them up. */
import { cause } from "../routing/causes.js";
import { inSlices } from "../util/async.js";
import type { Call, Core, Leg } from "./model.js";
import { NORMAL } from "./reasons.js";

/** How long a stopping gateway waits for the answers to its BYEs. */
const LAST_WORDS_MILLISECONDS = 2000;
const CHECK_MILLISECONDS = 20;

const end = (leg: Leg) => leg.terminate(leg.state === "answered" ? NORMAL : cause("temporary_failure"), "system");
const isAnswered = (leg: Leg) => leg.state === "answered";

export function hangUpAll(calls: Iterable<Call>): Promise<void> {
  return inSlices([...calls], (call) => {
    for (const leg of [...call.legs]) end(leg);
  });
}

export class Drain {
  keepsCalls = false;
  private deadline = Infinity;

  /** `outlastsRestart` says whether a call's listeners and audio will be there for the next process. */
  constructor(
    private readonly core: Pick<Core, "calls" | "clock" | "endpoint">,
    private readonly outlastsRestart: (call: Call) => boolean,
  ) {}

  /** The earliest deadline counts, and the latest word on whether to keep calls. */
  request(graceMilliseconds: number, keepsCalls: boolean): void {
    this.deadline = Math.min(this.deadline, this.core.clock.monotonic() + graceMilliseconds);
    this.keepsCalls = keepsCalls;
  }

  /** Gives the calls that cannot be kept their time, and then ends them. Returns whether there are any calls. */
  async endCalls(): Promise<boolean> {
    const { calls } = this.core;
    await this.until(
      () => this.areAllKept,
      () => this.deadline,
    );
    const hadCalls = calls.size > 0;
    // A call that is being transferred loses only the leg that rings.
    await inSlices([...calls], (call) => {
      const goesOn = this.keepsCalls && this.outlastsRestart(call);
      for (const leg of [...call.legs]) if (!goesOn || !isAnswered(leg)) end(leg);
    });
    return hadCalls;
  }

  /** Waits briefly for the requests under way, since the next process would know nothing of them. */
  async finishTransactions(hadCalls: boolean): Promise<void> {
    const { calls, clock, endpoint } = this.core;
    const deadline = clock.monotonic() + LAST_WORDS_MILLISECONDS;
    await this.until(
      () => this.areAllKept && (!hadCalls || endpoint.openTransactions === 0),
      () => deadline,
    );
    for (const call of [...calls]) if (!this.isKept(call)) for (const leg of [...call.legs]) end(leg);
  }

  isKept(call: Call): boolean {
    return this.keepsCalls && call.legs.length > 0 && call.legs.every(isAnswered) && this.outlastsRestart(call);
  }

  private get areAllKept(): boolean {
    for (const call of this.core.calls) if (!this.isKept(call)) return false;
    return true;
  }

  private async until(isDone: () => boolean, deadline: () => number): Promise<void> {
    const { clock } = this.core;
    while (!isDone() && clock.monotonic() < deadline())
      await new Promise<void>((resolve) => clock.after(CHECK_MILLISECONDS, resolve));
  }
}
