/** Call records for the syslog server. They wait in a spool of their own, which is made when it is first needed. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Entry } from "../../cdr/ledger.js";
import { Spool, type Spooled } from "../../cdr/spool.js";
import { Syncer } from "../../cdr/syncer.js";
import type { SyslogPlan } from "../../runtime/plan-syslog.js";
import type { Condition } from "../../runtime/runtime.js";
import { formatMessage, SEVERITY } from "../../syslog/message.js";
import { SyslogSender } from "../../syslog/sender.js";
import { makeDirectory } from "../../util/files.js";
import type { Core } from "../model.js";
import { QUIET_MILLISECONDS, type Report } from "../service.js";

const FOLDER = "syslog-spool";

interface Parts {
  readonly spool: Spool;
  readonly syncer: Syncer;
  readonly sender: SyslogSender<Spooled>;
}

export class SyslogRecords {
  private readonly folder: string;
  private parts: Parts | undefined;
  private plan: SyslogPlan | undefined;
  /** The spool may be opened only once the journal has said what it lacks. */
  private isResumed = false;
  private sequence = 0;
  private lost = 0;
  private lostAt = -Infinity;

  constructor(private readonly core: Pick<Core, "clock" | "context" | "groupCommit" | "journaledFiles">) {
    this.folder = join(core.context.data, FOLDER);
    core.journaledFiles.set("syslog", {
      resume: (entries) => {
        this.isResumed = true;
        if (entries.length > 0 || existsSync(this.folder)) this.open(entries);
      },
      take: () => this.parts?.spool.ledger.take() ?? [],
      restate: () => this.parts?.spool.ledger.restate() ?? [],
      write: () => this.write(),
    });
  }

  /** Does what can fail, and returns the commit. */
  prepare(plan: SyslogPlan | undefined): () => void {
    if (plan?.settings.call_records) makeDirectory(this.folder);
    return () => {
      this.plan = plan;
      if (this.isResumed && plan?.settings.call_records) this.open([]);
      // What was spooled is still sent after call_records is turned off.
      this.parts?.sender.configure(plan);
    };
  }

  /** `record` has its line end. */
  add(id: string, record: string): void {
    if (!this.parts || !this.plan?.settings.call_records || record === "") return;
    const { clock, groupCommit } = this.core;
    const { facility, spool_megabytes: megabytes } = this.plan.settings;
    const line = formatMessage({
      facility,
      severity: SEVERITY.info,
      time: new Date(clock.now()).toISOString(),
      application: "trunkline-cdr",
      id,
      sequence: ++this.sequence,
      text: record.slice(0, -1),
      isRecord: true,
    });
    groupCommit.schedule();
    if (this.parts.spool.add(line, megabytes * 2 ** 20)) return;
    this.lost++;
    this.lostAt = clock.monotonic();
  }

  report({ details, conditions }: Report): void {
    if (!this.parts) return;
    const { spool, syncer, sender } = this.parts;
    if (!this.plan?.settings.call_records && spool.count === 0) return;
    const problem = this.plan ? sender.problem : "syslog.server is empty";
    const lost = this.lost + spool.missing;
    details.syslog_records = { sent_cnt: sender.sent, waiting_cnt: spool.count, lost_cnt: lost, problem };
    const raise = (severity: Condition["severity"], subject: string, message: string) =>
      conditions.push({ type: "syslog_failing", severity, subject, message });
    if (problem !== undefined) raise("major", "call_records", `Call records wait, and cannot be sent: ${problem}`);
    const diskProblem = spool.ledger.problem ?? syncer.problem;
    if (diskProblem !== undefined) raise("critical", "spool", `Call records cannot be spooled: ${diskProblem}`);
    else if (this.core.clock.monotonic() - this.lostAt < QUIET_MILLISECONDS)
      raise("critical", "spool", `The spool is full, so ${this.lost} call records were left out of syslog`);
  }

  /** What cannot be sent now waits in the spool for the next start. */
  async stop(): Promise<void> {
    if (!this.parts) return;
    const { spool, syncer, sender } = this.parts;
    this.core.groupCommit.end();
    await sender.stop();
    this.core.groupCommit.end();
    spool.ledger.close();
    await syncer.stop();
  }

  private open(entries: readonly Entry[]): void {
    if (this.parts) return;
    const { clock, groupCommit, context } = this.core;
    const spool = new Spool(this.folder, clock);
    spool.ledger.onTampering = (file, what) =>
      context.log("warn", `${FOLDER}/${file} ${what}, so its further records go to a new file`);
    spool.resume(entries);
    const release = (items: readonly Spooled[]) => {
      for (const item of items) spool.release(item);
      // The turn saves the spool's cursor.
      groupCommit.schedule();
    };
    const read = (most: number) => (spool.count > 0 ? spool.read(most) : []);
    const syncer = new Syncer(spool.ledger, clock, () => groupCommit.schedule());
    this.parts = { spool, syncer, sender: new SyslogSender({ read, release }, clock) };
    this.parts.sender.configure(this.plan);
  }

  private write(): boolean {
    if (!this.parts) return true;
    const { spool, syncer, sender } = this.parts;
    const { groupCommit } = this.core;
    spool.write();
    syncer.notice();
    sender.wake();
    if (spool.ledger.hasEntries) groupCommit.schedule();
    if (spool.ledger.problem !== undefined) groupCommit.retry();
    return spool.ledger.isWritten;
  }
}
