/** What the gateway reports of itself, beside its NAPs and services: SIP counters, and the alarms of its core. */
import type { Admission } from "./admission.js";
import type { Core } from "./model.js";
import type { CallJournal } from "./recovery/journal.js";
import { QUIET_MILLISECONDS, type Report } from "./service.js";

export class OwnStatus {
  private droppedMessages = 0;
  private fault = { at: -Infinity, message: "" };

  constructor(
    private readonly core: Pick<Core, "clock" | "context" | "endpoint" | "legs">,
    private readonly admission: Pick<Admission, "lastOverload" | "refused">,
    private readonly journal: Pick<CallJournal, "problem">,
  ) {}

  /** A routing script has failed. */
  readonly onFault = (message: string): void => {
    this.fault = { at: this.core.clock.monotonic(), message };
  };

  dropped(reason: string, address: string): void {
    if (this.droppedMessages++ % 1000 < 10)
      this.core.context.log("info", `SIP input was dropped: ${reason}`, { address });
  }

  report({ details, conditions }: Report): void {
    const { admission, fault, journal } = this;
    const { clock, endpoint, legs } = this.core;
    const isRecent = (time: number) => clock.monotonic() - time < QUIET_MILLISECONDS;
    details.sip = {
      dialog_cnt: legs.size,
      transaction_cnt: endpoint.openTransactions,
      lingering_transaction_cnt: endpoint.lingeringTransactions,
      dropped_message_cnt: this.droppedMessages,
      refused_request_cnt: { ...admission.refused },
    };
    if (isRecent(admission.lastOverload))
      conditions.push({
        type: "overload",
        severity: "critical",
        subject: "gateway",
        message: "New calls are being refused for overload",
      });
    if (isRecent(fault.at))
      conditions.push({ type: "script_failing", severity: "major", subject: "routing", message: fault.message });
    if (journal.problem !== undefined)
      conditions.push({
        type: "disk",
        severity: "critical",
        subject: "calls",
        message: `Calls cannot be saved: ${journal.problem}`,
      });
  }
}
