/** The `sip` runtime: a back-to-back user agent. This file joins its parts, and takes it from plan to plan. */
import type { Application } from "../live/call-control.js";
import type { RoutingFilter } from "../routing/filter.js";
import { openRouter } from "../routing/router.js";
import type { CallParams, Decision } from "../routing/types.js";
import type { CanaryFigures } from "../runtime/canary/figures.js";
import type { Plan } from "../runtime/plan.js";
import type {
  CanaryPlan,
  Condition,
  GatewayRuntime,
  Lock,
  PreparedPlan,
  Probe,
  RuntimeContext,
  RuntimeStatus,
  StopOptions,
} from "../runtime/runtime.js";
import { Traffic, twoWay } from "../runtime/traffic.js";
import { Endpoint } from "../sip/endpoint.js";
import type { Message } from "../sip/message.js";
import { TRANSACTION_LIFETIME } from "../sip/transaction/timers.js";
import type { Hop, Listener, Network } from "../sip/transport/transport.js";
import type { Eventually } from "../util/async.js";
import { Countdown, every, type Clock, type Timer } from "../util/clock.js";
import { milliseconds } from "../util/duration.js";
import { textOf, type JsonObject } from "../util/json.js";
import { Roster } from "../util/roster.js";
import { ActiveConfiguration } from "./active-configuration.js";
import { Admission } from "./admission.js";
import { diversionControl } from "./behaviours/diversion.js";
import { maximumDuration } from "./behaviours/duration.js";
import { CallRouter } from "./call-router.js";
import { Dispatchers } from "./cluster/dispatchers.js";
import { ClusterService } from "./cluster/service.js";
import { Drain, hangUpAll } from "./drain.js";
import { GroupCommit } from "./group-commit.js";
import { Intake } from "./intake.js";
import type { JournaledFile } from "./journaled-file.js";
import { Listeners } from "./listeners.js";
import { Bindings } from "./location/bindings.js";
import { Messaging } from "./messaging/service.js";
import type { Behaviour, Call, Core, Leg } from "./model.js";
import { Naps } from "./naps/naps.js";
import { OwnStatus } from "./own-status.js";
import { CallJournal } from "./recovery/journal.js";
import { restoreCall } from "./recovery/saved.js";
import { Refusals } from "./refusals/refusals.js";
import { Authenticator } from "./registrar/authenticator.js";
import { Registrar } from "./registrar/registrar.js";
import { statusOf } from "./report.js";
import type { Service } from "./service.js";
import { createServices } from "./services.js";
import { Trials } from "./trials.js";

export interface Environment {
  readonly clock: Clock;
  readonly network: Network;
  /** Those of extensions. */
  readonly filters: readonly RoutingFilter[];
  readonly behaviours: readonly Behaviour[];
  readonly applications?: readonly Application[];
}

export class Gateway implements GatewayRuntime, Core {
  readonly clock: Clock;
  readonly groupCommit: GroupCommit;
  readonly endpoint: Endpoint;
  readonly journaledFiles = new Map<string, JournaledFile>();
  readonly calls = new Roster<string, Call>();
  readonly legs = new Roster<string, Leg>();
  readonly traffic = { ...twoWay(), all: new Traffic() };
  readonly bindings = new Bindings();
  readonly behaviours: readonly Behaviour[];
  readonly operations: NonNullable<GatewayRuntime["operations"]>;
  private readonly listeners: Listeners;
  private readonly cluster: ClusterService;
  private readonly naps: Naps;
  private readonly journal: CallJournal;
  private readonly admission: Admission;
  private readonly intake: Intake;
  private readonly ownStatus: OwnStatus;
  private readonly services: readonly Service[];
  /** The services that see every message. */
  private readonly observers: readonly Service[];
  private readonly trials: Trials;
  private active: { configuration: ActiveConfiguration; router: CallRouter } | undefined;
  private readonly lockGrace: Countdown;
  private lock: (Lock & { timer: Timer | undefined }) | undefined;
  private sweeper: Timer | undefined;
  private readonly drain = new Drain(this, (call) => this.outlastsRestart(call));
  private stopping: Promise<void> | undefined;
  /** Those from before the gateway began to take itself apart, which must neither raise nor clear an alarm. */
  private lastConditions: readonly Condition[] | undefined;

  constructor(
    readonly context: RuntimeContext,
    private readonly environment: Environment,
  ) {
    const { clock } = environment;
    const groupCommit = new GroupCommit(clock);
    this.clock = clock;
    this.groupCommit = groupCommit;
    const refusals = new Refusals(this);
    this.endpoint = new Endpoint(clock, {
      request: (request, source) => this.intake.receive(request, source),
      received: (text, source) => this.observe("in", text, source),
      malformed: (request, source, status, phrase) =>
        refusals.note(request, source, { reason: "malformed", status, problem: `it cannot be read: ${phrase}` }),
      send: (text, hop, failed) => {
        this.observe("out", text, hop);
        groupCommit.send(text, hop, failed);
      },
      dropped: (reason, address) => this.ownStatus.dropped(reason, address),
    });
    this.cluster = new ClusterService(this, {
      all: () => this.listeners.inForce,
      find: (key) => this.listeners.find(key),
    });
    const dispatchers = new Dispatchers(this, (request, source, status, problem) =>
      refusals.note(request, source, { reason: "invalid", status, problem }),
    );
    this.listeners = new Listeners(environment.network, this.cluster.receiver);
    this.naps = new Naps(this.endpoint, environment.network, context.log);
    this.journal = new CallJournal(context, clock, groupCommit, this.journaledFiles);
    this.lockGrace = new Countdown(clock);
    const authenticator = new Authenticator(this);
    const registrar = new Registrar(this, authenticator);
    const messaging = new Messaging(this);
    this.admission = new Admission(this, this, registrar, authenticator, refusals, messaging);
    this.ownStatus = new OwnStatus(this, this.admission, this.journal);
    this.services = [
      authenticator,
      messaging,
      registrar,
      this.cluster,
      refusals,
      ...createServices(this, environment.applications ?? []),
    ];
    this.observers = this.services.filter((service) => "sawMessage" in service);
    const { network, filters } = environment;
    const { admission, listeners, naps, services } = this;
    this.trials = new Trials(this, { naps, services, network, filters, onFault: this.ownStatus.onFault });
    this.intake = new Intake(this, {
      admission,
      dispatchers,
      listeners,
      messaging,
      naps,
      services,
      trials: this.trials,
    });
    groupCommit.writers.push(this.journal.write);
    const ofServices = this.services.flatMap((service) => service.behaviours ?? []);
    this.behaviours = [
      this.trials.outcomes,
      ...ofServices,
      this.journal,
      maximumDuration,
      diversionControl,
      ...environment.behaviours,
    ];
    const reset = ({ nap, calls, drops, rtp }: JsonObject) => {
      const state = (this.trials.canary?.core ?? this).configuration.naps.get(textOf(nap))?.state;
      state?.reset(calls === true, drops === true);
      if (state && rtp === true) for (const service of this.services) service.resetAudioCounters?.(state);
      return null;
    };
    this.operations = Object.fromEntries([
      ["reset", reset] as const,
      ...this.services.flatMap((service) => Object.entries(service.operations ?? {})),
    ]);
  }

  get configuration(): ActiveConfiguration {
    return this.current.configuration;
  }

  get isClosed(): boolean {
    return this.lock !== undefined || this.stopping !== undefined;
  }

  get isFull(): boolean {
    return this.current.router.isFull;
  }

  /** @deprecated Use `configuration`. */
  get directory(): ActiveConfiguration {
    return this.configuration;
  }

  /** @deprecated Use `groupCommit`. */
  get turns(): GroupCommit {
    return this.groupCommit;
  }

  /** @deprecated Use `journaledFiles`. */
  get companions(): Map<string, JournaledFile> {
    return this.journaledFiles;
  }

  route(call: Call, parameters: CallParams, params: JsonObject): Eventually<Decision> {
    return this.current.router.route(call, parameters, params);
  }

  touch(call: Call): void {
    this.journal.touch(call);
  }

  refused(request: Message, status: number, isPasswordWrong: boolean): void {
    this.trials.canary?.refused(request, status, isPasswordWrong);
  }

  async prepare(plan: Plan): Promise<PreparedPlan> {
    const parts: PreparedPlan[] = [];
    const discard = async () => {
      for (const part of parts.toReversed()) await part.discard();
    };
    try {
      const router = await openRouter(plan.routing, this.environment.filters);
      parts.push({ commit: () => undefined, discard: () => router.close() });
      await this.sweepListeners();
      const listeners = await this.listeners.prepare(plan.listeners);
      parts.push(listeners);
      const configuration = new ActiveConfiguration(plan, listeners.byName, this.naps.stateOf);
      parts.push({
        commit: await this.naps.prepare(configuration.naps, configuration.settings.dns_servers),
        discard: () => undefined,
      });
      for (const service of this.services) if (service.prepare) parts.push(await service.prepare(plan));
      parts.push(this.trials.prepare(plan, listeners.byName));
      return {
        commit: () =>
          this.commit(
            configuration,
            new CallRouter(router, configuration, this.services, this.ownStatus.onFault),
            parts,
          ),
        discard,
      };
    } catch (error) {
      await discard();
      throw error;
    }
  }

  prepareCanary(canary: CanaryPlan): Promise<PreparedPlan> {
    return this.trials.prepareCanary(canary);
  }

  reviewCanary(isOver: boolean): CanaryFigures | undefined {
    return this.trials.canary?.review(isOver);
  }

  probe(plan: Plan): Promise<Probe[]> {
    return this.trials.probe(plan);
  }

  status(): RuntimeStatus {
    const status = statusOf(this, [this.ownStatus, ...this.services], this.trials.canary?.parts.naps.added);
    return { ...status, conditions: this.lastConditions ?? status.conditions };
  }

  setLock(lock: Lock | undefined): void {
    this.lock?.timer?.cancel();
    const delay = lock?.endsCallsAt === undefined ? undefined : Math.max(0, this.lockGrace.left(lock.endsCallsAt));
    this.lock = lock && {
      ...lock,
      timer: delay === undefined ? undefined : this.clock.after(delay, () => void hangUpAll(this.calls)),
    };
  }

  stop(graceMilliseconds: number, { keepCalls = false }: StopOptions = {}): Promise<void> {
    this.drain.request(graceMilliseconds, keepCalls);
    return (this.stopping ??= Promise.resolve().then(() => this.shutDown()));
  }

  private get current() {
    if (!this.active) throw new Error("the gateway has no configuration yet");
    return this.active;
  }

  private commit(configuration: ActiveConfiguration, router: CallRouter, parts: readonly PreparedPlan[]): void {
    const isFirst = !this.active;
    this.active?.router.retire();
    this.active = { configuration, router };
    this.groupCommit.batchDelay = milliseconds(configuration.settings.batch_delay);
    for (const part of parts) void part.commit();
    this.sweeper ??= every(this.clock, TRANSACTION_LIFETIME, () => void this.sweepListeners());
    if (!isFirst) return;
    const { calls, naps } = this.journal.read();
    this.intake.isOpen = true;
    for (const saved of calls)
      restoreCall(saved, {
        core: this,
        naps,
        stateOf: this.naps.stateOf,
        findListener: (key) => this.listeners.find(key) ?? this.cluster.relay.find(key),
      });
    if (calls.length > 0)
      this.context.log("info", `${this.calls.size} of ${calls.length} calls from before the restart go on`);
    // A lock's grace may have run out before these calls were back.
    this.setLock(this.lock);
  }

  private observe(direction: "in" | "out", text: string, hop: Hop): void {
    for (const service of this.observers) service.sawMessage?.(direction, text, hop);
  }

  private async sweepListeners(): Promise<void> {
    if (!this.listeners.hasRetired) return;
    const used = new Set<Listener>();
    for (const call of this.calls) for (const leg of call.legs) used.add(leg.hop.listener);
    await this.listeners.sweep(used);
  }

  private outlastsRestart(call: Call): boolean {
    // A call that the journal could not take would be forgotten, and its records with it.
    if (this.journal.problem !== undefined) return false;
    const hasListeners = call.legs.every(
      ({ hop: { listener } }) => listener.relay || this.listeners.isCurrent(listener),
    );
    return hasListeners && !this.services.some((service) => service.losesAtRestart?.(call));
  }

  private handOver(): void {
    const kept = [...this.calls].filter((call) => this.drain.isKept(call));
    this.intake.isOpen = false;
    this.lock?.timer?.cancel();
    this.endpoint.close();
    for (const call of kept) call.suspend();
    this.context.log("info", `Calls kept for the next start: ${kept.length}`);
  }

  private async shutDown(): Promise<void> {
    const hadCalls = await this.drain.endCalls();
    this.lastConditions = this.active && this.status().conditions;
    this.trials.stop();
    this.naps.stop(!this.drain.keepsCalls);
    await this.drain.finishTransactions(hadCalls);
    this.groupCommit.end();
    if (this.drain.keepsCalls) this.handOver();
    for (const service of this.services) await service.stop?.();
    this.journal.close();
    for (const timer of [this.sweeper, this.lock?.timer]) timer?.cancel();
    this.active?.router.retire();
    this.endpoint.close();
    await this.listeners.close();
  }
}
