/** Call records: one when a leg is answered and one when it ends, as text, to RADIUS, or both. */
import { join } from "node:path";
import type { CdrSettings } from "../../../schemas/gateway-cdr.js";
import { recordFormat, type RecordFormat } from "../../cdr/formats.js";
import type { Ledger } from "../../cdr/ledger.js";
import { RecordFiles } from "../../cdr/record-files.js";
import { Spool } from "../../cdr/spool.js";
import { Syncer } from "../../cdr/syncer.js";
import type { LegRecord } from "../../cdr/variables.js";
import type { RadiusClient } from "../../radius/client.js";
import type { Plan } from "../../runtime/plan.js";
import type { Condition, PreparedPlan } from "../../runtime/runtime.js";
import { every, type Timer } from "../../util/clock.js";
import { milliseconds } from "../../util/duration.js";
import { textOf } from "../../util/json.js";
import { ownAccount, setAccount, termOf } from "../legs/accounts.js";
import { forgetRates, isRated, shareRates } from "../legs/rates.js";
import type { Call, CallEvent, Core, Leg } from "../model.js";
import type { Report, Service } from "../service.js";
import { Accounting } from "./accounting.js";
import { accountingAttributes, type AccountingAttributes } from "./attributes.js";
import { noteCustomValue, recordOf } from "./leg-record.js";
import { noteSessionId, sessionIdOf } from "./session-id.js";
import { newLine } from "./spool-line.js";
import { SyslogRecords } from "./syslog.js";

/** Those of the active plan. They apply to calls in progress too, so that a file has one layout. */
interface Rules {
  readonly mode: CdrSettings["mode"];
  readonly cdr: CdrSettings;
  readonly hasDecks: boolean;
  readonly formats: Readonly<Record<"plain" | "rated", RecordFormat>>;
  readonly attributes: AccountingAttributes;
  readonly interimInterval: number;
  readonly spoolBytes: number;
}

/** How long a stopping gateway goes on sending. What is left waits in the spool for the next start. */
const LAST_WORDS_MILLISECONDS = 2000;
const FEW_RECORDS = 64;
const LONGEST_INTERIM_SECONDS = 86_400;

export class Records implements Service {
  readonly behaviours = [{ name: "records", on: (event: CallEvent, call: Call) => this.on(event, call) }];
  readonly operations = { reopen: () => this.reopen() };
  private readonly files: RecordFiles;
  private readonly spool: Spool;
  private readonly syncers: Readonly<Record<"cdr" | "spool", Syncer>>;
  private readonly accounting: Accounting;
  private readonly syslog: SyslogRecords;
  private readonly interims = new Map<Leg, Timer>();
  private readonly counts = { text_cnt: 0, overflow_cnt: 0, lost_cnt: 0 };
  /** Calls that were rated by decks which have all been removed. Records keep their charges until these are over. */
  private lastRatedCalls = new Set<Call>();
  private rules: Rules | undefined;

  constructor(
    private readonly core: Pick<Core, "calls" | "clock" | "context" | "groupCommit" | "journaledFiles">,
    private readonly radius: RadiusClient,
  ) {
    const { context, clock, groupCommit, journaledFiles } = core;
    const files = new RecordFiles(join(context.data, "cdr"), clock, () => groupCommit.schedule());
    const spool = new Spool(join(context.data, "spool"), clock);
    this.files = files;
    this.spool = spool;
    this.syslog = new SyslogRecords(core);
    this.accounting = new Accounting(core, spool, radius, (line) => this.writeText(line));
    // The journal is told what is synced.
    const syncerOf = (ledger: Ledger) => new Syncer(ledger, clock, () => groupCommit.schedule());
    this.syncers = { cdr: syncerOf(files.ledger), spool: syncerOf(spool.ledger) };
    for (const [name, store] of [
      ["cdr", files],
      ["spool", spool],
    ] as const) {
      store.ledger.onTampering = (file, what) =>
        context.log("warn", `${name}/${file} ${what}, so its further records go to a new file`);
      journaledFiles.set(name, {
        resume: (entries) => store.resume(entries),
        take: () => store.ledger.take(),
        restate: () => store.ledger.restate(),
        write: () => this.flush(store, this.syncers[name]),
      });
    }
  }

  prepare({ routing, lookUps, syslog }: Plan): PreparedPlan {
    const { cdr } = routing.settings;
    const { interim_interval: interim, spool_megabytes: megabytes } = lookUps.radius.client;
    const rules = {
      mode: cdr.mode,
      cdr,
      hasDecks: routing.decks !== undefined,
      formats: { plain: recordFormat(cdr), rated: recordFormat(cdr, true) },
      attributes: accountingAttributes(lookUps.radius.client),
      interimInterval: milliseconds(interim),
      spoolBytes: megabytes * 2 ** 20,
    };
    const commitSyslog = this.syslog.prepare(syslog);
    const commit = () => {
      commitSyslog();
      if (rules.hasDecks) this.lastRatedCalls.clear();
      else if (this.rules?.hasDecks) this.lastRatedCalls = new Set([...this.core.calls].filter(isRated));
      this.rules = rules;
      this.configureFiles();
      // The plan may bring the server that spooled records are waiting for.
      if (this.spool.count > 0) this.core.groupCommit.schedule();
    };
    return { commit, discard: () => undefined };
  }

  report(report: Report): void {
    this.syslog.report(report);
    const { details, conditions } = report;
    const { files, spool, accounting, counts } = this;
    const lost = counts.lost_cnt + accounting.unreadable + spool.missing;
    details.records = {
      ...counts,
      lost_cnt: lost,
      radius_cnt: accounting.sent,
      spooled_cnt: spool.count,
      spooled_bytes: spool.bytes,
    };
    const raise = (subject: string, severity: Condition["severity"], message: string) =>
      conditions.push({ type: "disk", severity, subject, message });
    const fileProblem = files.ledger.problem ?? this.syncers.cdr.problem;
    const spoolProblem = spool.ledger.problem ?? this.syncers.spool.problem ?? accounting.problem;
    if (fileProblem) raise("cdr", "critical", `Call records cannot be written: ${fileProblem}`);
    else if (files.tidyProblem)
      raise("cdr", "minor", `Closed record files cannot be compressed or deleted: ${files.tidyProblem}`);
    if (spoolProblem) raise("spool", "critical", `RADIUS records cannot be spooled: ${spoolProblem}`);
    else if (spool.bytes >= (this.rules?.spoolBytes ?? Infinity))
      raise("spool", "critical", "The RADIUS spool is full, so new records are written as text only");
  }

  async stop(): Promise<void> {
    const { clock, groupCommit } = this.core;
    await this.syslog.stop();
    const deadline = clock.monotonic() + LAST_WORDS_MILLISECONDS;
    for (
      groupCommit.end();
      this.accounting.isSending && this.radius.isUp("Accounting") && clock.monotonic() < deadline;
      groupCommit.end()
    )
      await new Promise<void>((resolve) => clock.after(5, resolve));
    const stopped = this.accounting.stop();
    this.radius.close();
    await stopped;
    groupCommit.end();
    for (const timer of this.interims.values()) timer?.cancel();
    this.spool.ledger.close();
    await Promise.all([this.files.close(), this.syncers.cdr.stop(), this.syncers.spool.stop()]);
  }

  /** Lets go at once of files that have been moved, deleted or truncated. The next record would have it done too. */
  private reopen(): null {
    this.files.ledger.inspect();
    this.spool.ledger.inspect();
    this.core.groupCommit.end();
    return null;
  }

  private on(event: CallEvent, call: Call): void {
    if (event.type === "started") {
      if (event.leg.direction === "incoming") call.notes.incoming_nap ??= event.leg.nap.name;
      else shareRates(event.leg);
    } else if (event.type === "answered") {
      if (event.leg.direction === "outgoing") shareRates(event.leg);
      noteCustomValue(event.leg);
      noteSessionId(event.leg);
      this.record(event.leg, "Start");
      this.startInterims(event.leg);
    } else if (event.type === "ended") {
      this.interims.get(event.leg)?.cancel();
      this.interims.delete(event.leg);
      this.record(event.leg, "Stop");
      forgetRates(event.leg);
      if (call.notes.leg_accounts) setAccount(event.leg, undefined);
    } else if (event.type === "restored") this.restored(call);
    else if (event.type === "finished" && this.lastRatedCalls.delete(call) && this.lastRatedCalls.size === 0)
      this.configureFiles();
  }

  private restored(call: Call): void {
    for (const leg of call.legs) this.startInterims(leg);
    if (this.rules?.hasDecks || !isRated(call)) return;
    this.lastRatedCalls.add(call);
    if (this.lastRatedCalls.size === 1) this.configureFiles();
  }

  private formatOf({ hasDecks, formats }: Rules): RecordFormat {
    return hasDecks || this.lastRatedCalls.size > 0 ? formats.rated : formats.plain;
  }

  private configureFiles(): void {
    if (this.rules) this.files.configure(this.rules.cdr, this.formatOf(this.rules));
  }

  private interimIntervalOf(leg: Leg): number {
    const { rules } = this;
    if (!rules || rules.mode === "text" || rules.mode === "off") return 0;
    // Our own setting overrides the server's (RFC 2869 §2.1), which may not be below a minute (§5.16).
    if (rules.interimInterval > 0) return rules.interimInterval;
    const asked = Number(termOf(leg, "radius_interim_seconds") ?? 0);
    return asked > 0 ? 1000 * Math.min(Math.max(asked, 60), LONGEST_INTERIM_SECONDS) : 0;
  }

  private startInterims(leg: Leg): void {
    const interval = this.interimIntervalOf(leg);
    // While no server answers, updates would only crowd the Stops out of the spool. A few still go, to learn
    // whether the server is down or has only ignored the one record that it was sent.
    const update = () =>
      leg.state === "answered" &&
      (this.radius.isUp("Accounting") || this.spool.count < FEW_RECORDS) &&
      this.record(leg, "Interim-Update");
    if (interval) this.interims.set(leg, every(this.core.clock, interval, update));
  }

  private record(leg: Leg, status: LegRecord["status"]): void {
    if (!this.rules || this.rules.mode === "off") return;
    const { mode, spoolBytes } = this.rules;
    const record = recordOf(leg, status);
    const text = status === "Interim-Update" ? "" : this.formatOf(this.rules).render(record);
    this.syslog.add(status, text);
    if (mode === "text") return this.writeText(text);
    const fallsBack = mode === "radius_with_text_fallback";
    const isText = mode === "both" || (fallsBack && !this.radius.isUp("Accounting"));
    const authorized = {
      sessionId: sessionIdOf(leg),
      conferenceId: textOf(ownAccount(leg).conference_id),
      classes: termOf(leg, "radius_class"),
      userName: textOf(termOf(leg, "radius_user_name")),
    };
    const attributes = this.rules.attributes(record, authorized).toString("base64");
    const line = newLine(this.core.clock, leg.id, attributes, fallsBack && !isText ? text : "");
    const isSpooled = this.spool.add(line, spoolBytes);
    if (!isSpooled) this.counts.overflow_cnt++;
    if (isText || !isSpooled) this.writeText(text);
    this.core.groupCommit.schedule();
  }

  private writeText(line: string): void {
    if (line === "") return;
    this.counts[this.files.add(line) ? "text_cnt" : "lost_cnt"]++;
    this.core.groupCommit.schedule();
  }

  private flush(store: { readonly ledger: Ledger; write(): void }, syncer: Syncer): boolean {
    const { groupCommit, context } = this.core;
    const before = store.ledger.problem;
    store.write();
    syncer.notice();
    if (store === this.spool) this.accounting.proceed();
    if (store.ledger.hasEntries) groupCommit.schedule();
    const { problem, isWritten } = store.ledger;
    if (problem === undefined) return isWritten;
    if (before === undefined)
      context.log("error", `Call records have to wait, since they cannot be written: ${problem}`);
    groupCommit.retry();
    return isWritten;
  }
}
