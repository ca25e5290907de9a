/** Looks at the system every second, and raises, clears and sends its alarms. */
import type { Gateway } from "../../schemas/gateway.js";
import type { Deployer } from "../deploy/deployer.js";
import type { RuntimeHost } from "../runtime/host.js";
import type { Condition, RuntimeStatus } from "../runtime/runtime.js";
import { every, type Clock, type Timer } from "../util/clock.js";
import { messageOf } from "../util/failure.js";
import type { Log } from "../util/log.js";
import { LoopDelay } from "../util/loop-delay.js";
import { AlarmSaver, loadAlarms } from "./alarm-file.js";
import { Alarms, describeEvent, rankOf, type AlarmEvent } from "./alarms.js";
import {
  certificateConditions,
  DiskWatch,
  expiriesOf,
  revertConditions,
  type AlarmSettings,
  type ConditionSource,
} from "./conditions.js";
import { Outbox } from "./outbox.js";
import { RequestCounts } from "./requests.js";
import { sendersOf, type Sender } from "./senders.js";
import type { Snapshot } from "./snmp-objects.js";
import { Snmp } from "./snmp.js";
import { unlessStuck } from "./timeout.js";
import { TrafficHistory } from "./traffic-history.js";

const CHECK_MILLISECONDS = 1000;
const CRASH_ALARM_MILLISECONDS = 60_000;

export interface MonitorParts {
  readonly system: string;
  readonly data: string;
  readonly host: Pick<RuntimeHost, "status" | "problem" | "restarts" | "isStopping">;
  readonly deployer: Pick<Deployer, "active" | "reverted">;
  readonly clock: Clock;
  readonly log: Log;
  /** What else can be wrong, such as a shared store. */
  readonly sources: readonly ConditionSource[];
  /** When certificates outside the configuration expire, by name. */
  readonly expiries?: readonly (readonly [string, number])[];
}

export class Monitor {
  readonly alarms: Alarms;
  readonly disk: DiskWatch;
  readonly traffic = new TrafficHistory();
  readonly requests = new RequestCounts();
  readonly loopDelay = new LoopDelay();
  readonly snmp: Snmp;
  private status: RuntimeStatus | undefined;
  /** Made when an SNMP request first needs it after a check. */
  private snapshot: Snapshot | undefined;
  private readonly outboxes = new Map<string, Outbox>();
  private readonly timer: Timer;
  private ofRuntime: readonly Condition[] = [];
  private checking: Promise<void> | undefined;
  private crashes = { count: 0, lastAt: -Infinity };
  private hasLooked = false;
  private readonly saver: AlarmSaver;
  private isStopped = false;

  constructor(private readonly parts: MonitorParts) {
    this.alarms = new Alarms(loadAlarms(parts.data, parts.log));
    this.saver = new AlarmSaver(parts.data, parts.log);
    this.disk = new DiskWatch(parts.data);
    this.snmp = new Snmp({ ...parts, snapshot: () => this.takeSnapshot() });
    this.timer = every(parts.clock, CHECK_MILLISECONDS, () => void this.check());
  }

  get expiries(): (readonly [string, number])[] {
    return [...expiriesOf(this.parts.deployer.active.compilation.configuration), ...(this.parts.expiries ?? [])];
  }

  /** Joins the check that is under way, if there is one. */
  check(): Promise<void> {
    return (this.checking ??= this.look()
      .catch((error: unknown) => this.parts.log("error", `Alarms cannot be checked: ${messageOf(error)}`))
      .finally(() => (this.checking = undefined)));
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.timer.cancel();
    this.loopDelay.stop();
    await this.checking;
    for (const outbox of this.outboxes.values()) outbox.close();
    this.snmp.close();
  }

  private takeSnapshot(): Snapshot {
    const { system, deployer } = this.parts;
    this.snapshot ??= { system, plan: deployer.active.plan, status: this.status, alarms: this.alarms.active };
    return this.snapshot;
  }

  private async look(): Promise<void> {
    const { host, deployer, clock, sources } = this.parts;
    const { plan } = deployer.active;
    const settings = plan.routing.settings.alarms;
    const all: ConditionSource[] = [
      () => this.runtimeConditions(),
      () => this.crashConditions(),
      () => certificateConditions(this.expiries, settings, clock.now()),
      () => revertConditions(deployer.reverted),
      () => this.disk.check(settings),
      () => this.snmp.follow(plan),
      () => this.deliveryConditions(plan.routing.settings),
      ...sources,
    ];
    // A source that fails must not silence the others.
    const results = await Promise.allSettled(all.map(async (source) => source()));
    // The runtime is the first part to stop, and that is no fault.
    if (this.isStopped || (host.isStopping && host.problem !== undefined)) return;
    this.hasLooked = true;
    const conditions = results.flatMap((result): readonly Condition[] =>
      result.status === "fulfilled"
        ? result.value
        : [{ type: "check_failing", severity: "minor", subject: "monitor", message: messageOf(result.reason) }],
    );
    const events = this.alarms.update(conditions, clock.now());
    this.snapshot = undefined;
    for (const event of events) this.announce(event, settings);
    await this.saver.save(this.alarms, events.length > 0);
  }

  /** While the runtime is down nothing is known of its conditions, so they stand. */
  private async runtimeConditions(): Promise<readonly Condition[]> {
    const { host, deployer, clock } = this.parts;
    const needsNaps = deployer.active.plan.routing.settings.snmp_agent.enabled;
    const status = await unlessStuck(clock, host.status(needsNaps ? undefined : []));
    this.status = status;
    this.traffic.add(status, clock.now());
    if (status) {
      this.ofRuntime = status.conditions ?? [];
      return this.ofRuntime;
    }
    const message = `No calls are carried: ${host.problem ?? "it gives no status"}`;
    return [...this.ofRuntime, { type: "runtime_down", severity: "critical", subject: "runtime", message }];
  }

  /** A restart is often over between two checks. */
  private crashConditions(): Condition[] {
    const { host, clock } = this.parts;
    if (host.restarts > this.crashes.count) this.crashes = { count: host.restarts, lastAt: clock.monotonic() };
    if (clock.monotonic() - this.crashes.lastAt >= CRASH_ALARM_MILLISECONDS) return [];
    const message = "It crashed in the last minute. The log says why";
    return [{ type: "runtime_crashed", severity: "major", subject: "runtime", message }];
  }

  /** Also brings the receivers in line with the settings. What waits for one that remains goes to its new address. */
  private deliveryConditions(gateway: Gateway): Condition[] {
    const senders = sendersOf(gateway, this.snmp.trap);
    for (const [name, send] of senders) {
      const outbox = this.outboxes.get(name);
      if (outbox) outbox.send = send;
      else this.outboxes.set(name, this.openOutbox(send, gateway.alarms));
    }
    const conditions: Condition[] = [];
    for (const [subject, outbox] of this.outboxes) {
      if (!senders.has(subject)) {
        outbox.close();
        this.outboxes.delete(subject);
      } else if (outbox.problem !== undefined) {
        const message = `Alarms cannot be sent: ${outbox.problem}`;
        conditions.push({ type: "alarm_delivery", severity: "warning", subject, message });
      }
    }
    return conditions;
  }

  /** A new receiver is told what is wrong already. Those that are there at the start were told before the restart. */
  private openOutbox(send: Sender, settings: AlarmSettings): Outbox {
    const { clock, system } = this.parts;
    const outbox = new Outbox(send, clock);
    const active = new Set(this.hasLooked ? this.alarms.active.map(({ id }) => id) : []);
    const latest = this.alarms.history.filter(({ id }) => active.delete(id));
    for (const event of latest.reverse()) if (this.isSent(event, settings)) outbox.add({ ...event, system });
    return outbox;
  }

  /** Whoever was told of an alarm must hear the rest, though it has become milder since. */
  private isSent(event: AlarmEvent, { minimum_severity: severity }: AlarmSettings): boolean {
    return [event, ...this.alarms.history].some((told) => told.id === event.id && rankOf(told) <= rankOf({ severity }));
  }

  private announce(event: AlarmEvent, settings: AlarmSettings): void {
    const { log, system } = this.parts;
    log(event.state === "raised" ? "warn" : "info", describeEvent(event), { alarm: event.id });
    if (this.isSent(event, settings)) for (const outbox of this.outboxes.values()) outbox.add({ ...event, system });
  }
}
