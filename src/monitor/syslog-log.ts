/** Copies the log to the syslog server. */
import type { SyslogPlan } from "../runtime/plan-syslog.js";
import type { Condition } from "../runtime/runtime.js";
import { formatMessage, SEVERITY } from "../syslog/message.js";
import { SyslogSender } from "../syslog/sender.js";
import type { Clock } from "../util/clock.js";
import type { JsonObject } from "../util/json.js";
import type { Log } from "../util/log.js";

export const MOST_WAITING = 10_000;
const MOST_AT_START = 1000;
const DROP_ALARM_MILLISECONDS = 60_000;

type Entry = readonly [time: number, ...line: Parameters<Log>];

export class SyslogLog {
  private readonly sender: SyslogSender<{ readonly line: string }>;
  private plan: SyslogPlan | undefined;
  /** What is logged before the configuration is known. */
  private early: Entry[] | undefined = [];
  private readonly unread: { readonly line: string }[] = [];
  private waiting = 0;
  private sequence = 0;
  private dropped = 0;
  private droppedAt = -Infinity;

  constructor(
    private readonly local: Log,
    private readonly clock: Clock,
  ) {
    const read = (most: number) => this.unread.splice(0, most);
    this.sender = new SyslogSender({ read, release: ({ length }) => void (this.waiting -= length) }, clock);
  }

  /** Writes to the local log too. */
  readonly log: Log = (...line) => {
    this.local(...line);
    if (this.plan) this.add([this.clock.now(), ...line]);
    else if (this.early && this.early.length < MOST_AT_START) this.early.push([this.clock.now(), ...line]);
  };

  /** Brings the copying in line with the plan, and returns what is wrong. */
  follow(plan: SyslogPlan | undefined): Condition[] {
    this.plan = plan?.settings.log_level === "off" ? undefined : plan;
    this.sender.configure(this.plan);
    for (const entry of this.early ?? []) this.add(entry);
    this.early = undefined;
    if (!this.plan) return [];
    const { problem } = this.sender;
    const isDropping = this.clock.monotonic() - this.droppedAt < DROP_ALARM_MILLISECONDS;
    const messages = [
      ...(problem === undefined ? [] : [`The log cannot be sent: ${problem}`]),
      ...(isDropping ? [`${this.dropped} log lines were left out, since too many were waiting`] : []),
    ];
    if (messages.length === 0) return [];
    return [{ type: "syslog_failing", severity: "minor", subject: "log", message: messages.join(". ") }];
  }

  status(): JsonObject | undefined {
    const { sent, problem } = this.sender;
    return this.plan && { sent_cnt: sent, waiting_cnt: this.waiting, lost_cnt: this.dropped, problem };
  }

  stop(): Promise<void> {
    return this.sender.stop();
  }

  private add([at, level, message, fields = {}]: Entry): void {
    if (!this.plan) return;
    const { log_level: mildest, facility } = this.plan.settings;
    const severity = SEVERITY[level];
    if (mildest === "off" || severity > SEVERITY[mildest]) return;
    // A line that is left out takes its number with it, so that the server can see the gap.
    const sequence = ++this.sequence;
    if (this.waiting >= MOST_WAITING) {
      this.dropped++;
      this.droppedAt = this.clock.monotonic();
      return;
    }
    const pairs = Object.entries(fields).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
    const text = [message, ...pairs].join(" ");
    const time = new Date(at).toISOString();
    const line = formatMessage({ facility, severity, time, application: "trunkline", id: "log", sequence, text });
    this.unread.push({ line });
    this.waiting++;
    this.sender.wake();
  }
}
