/** Lets applications control legs and mixers, from outside by the API or from inside as extensions. */
import { DEFAULT_APPLICATION, IDENTIFIER, IDENTIFIER_RULE } from "../../../schemas/live-calls.js";
import { CallControl, type Application, type Send } from "../../live/call-control.js";
import type { Command, LiveEvent } from "../../live/types.js";
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import { every, type Timer } from "../../util/clock.js";
import { Failure, messageOf } from "../../util/failure.js";
import { parseOwn, textOf, type JsonObject } from "../../util/json.js";
import { quote } from "../../util/words.js";
import type { ApplicationHost, Core } from "../model.js";
import type { Report, Service } from "../service.js";
import type { ControlAudio } from "./audio.js";
import { Callers } from "./callers.js";
import { Commands } from "./commands.js";
import { checkIdentifier } from "./input.js";
import { connectAudio } from "./joins.js";
import { idOf } from "./leg-view.js";
import { MixerFile } from "./mixer-file.js";
import { endOrphans } from "./orphans.js";
import { Registry } from "./registry.js";
import { Restoration } from "./restoration.js";

const SWEEP_MILLISECONDS = 1000;

const copyOf = <T>(value: unknown) => parseOwn<T>(JSON.stringify(value));

export class ControlService implements Service {
  /** It sees events after the media service, whose audio must be back from a restart first. */
  readonly handOver: ApplicationHost = {
    name: "application",
    on: (event, call) => {
      if (event.type === "restored") this.restoration.restoreLeg(call);
      else if (event.type === "ended" && call.notes.watched_legs && event.leg.ending)
        void this.registry.legs.get(idOf(event.leg))?.ended(event.leg.ending);
    },
    isListening: (call, application) => this.callers.isListening(call, application),
    take: (caller, attempt, giveBack) => {
      this.watchOrphans();
      return this.callers.take(caller, attempt, giveBack);
    },
  };
  readonly operations = {
    control: (command: JsonObject) => this.run(copyOf(command)),
    control_events: (input: JsonObject) => this.readEvents(input),
  };
  private readonly registry: Registry;
  private readonly commands: Commands;
  private readonly restoration: Restoration;
  private readonly callers: Callers;
  private isStarted = false;
  private sweeper: Timer | undefined;

  constructor(
    private readonly core: Core & { readonly isClosed: boolean },
    audio: ControlAudio,
    private readonly applications: readonly Application[],
  ) {
    this.registry = new Registry(core, audio, new MixerFile(core));
    this.commands = new Commands(this.registry, core);
    this.callers = new Callers(this.registry);
    this.restoration = new Restoration(this.registry);
    audio.onLost = () => this.rejoinMixers();
    for (const { name } of applications)
      if (!IDENTIFIER.test(name)) throw new Error(`The name of the application ${quote(name)} ${IDENTIFIER_RULE}`);
  }

  prepare({ routing: { decks } }: Plan): PreparedPlan {
    const commit = () => {
      this.registry.rating = { decks };
      // The first commit goes on to restore the calls.
      if (!this.isStarted) queueMicrotask(() => this.start());
      this.isStarted = true;
    };
    return { commit, discard: () => undefined };
  }

  report({ details, conditions }: Report): void {
    const { legs, mixers, logs, mixerFile } = this.registry;
    const applications = Array.from(logs, ([name, log]) => ({
      name,
      unread_seconds: Math.floor(log.unreadMilliseconds / 1000),
    }));
    details.live_calls = { leg_cnt: legs.size, mixer_cnt: mixers.size, applications };
    conditions.push(...this.callers.conditions());
    if (mixerFile.problem === undefined) return;
    const message = `Mixers cannot be saved: ${mixerFile.problem}`;
    conditions.push({ type: "disk", severity: "major", subject: "mixers", message });
  }

  stop(): void {
    this.registry.isStopped = true;
    this.sweeper?.cancel();
    for (const leg of this.registry.legs.values()) leg.suspend();
    for (const log of this.registry.logs.values()) log.wakeReaders();
  }

  private start(): void {
    this.restoration.finish();
    this.watchOrphans();
    for (const application of this.applications) this.host(application);
  }

  private watchOrphans(): void {
    const { registry } = this;
    const isIdle = () => registry.legs.size + registry.mixers.size === 0;
    if (this.sweeper || registry.isStopped) return;
    this.sweeper = every(this.core.clock, SWEEP_MILLISECONDS, () => {
      if (!isIdle()) return endOrphans(registry);
      this.sweeper?.cancel();
      this.sweeper = undefined;
    });
  }

  private host(application: Application): void {
    const { name } = application;
    const send: Send = async (command) => {
      const takesOwner = command.method === "POST" && (command.id === undefined || command.verb === "watch");
      const input = takesOwner ? { application: name, ...command.input } : command.input;
      return copyOf(await this.run({ ...command, input }, name));
    };
    const control = new CallControl(send);
    const deliver = async (event: LiveEvent) => {
      // Not in the middle of the change that the event tells of.
      await Promise.resolve();
      await application.on(copyOf(event), control);
    };
    const complain = (event: LiveEvent, error: unknown) =>
      this.core.context.log(
        error instanceof Failure ? "warn" : "error",
        `The application ${quote(name)} failed on the event ${event.type}: ${messageOf(error)}`,
      );
    this.registry.logOf(name).listen((event) => void deliver(event).catch((error: unknown) => complain(event, error)));
  }

  private async run(command: Command, sender = DEFAULT_APPLICATION): Promise<JsonObject> {
    this.checkRunning();
    const outcome = (await this.commands.run(command, sender)) ?? {};
    if (command.method === "GET") return outcome;
    this.watchOrphans();
    // Nobody is told of a join that a crash could make us forget.
    if (!this.registry.isStopped) this.core.groupCommit.end();
    return outcome;
  }

  private async readEvents({ application, after, wait }: JsonObject): Promise<JsonObject> {
    this.checkRunning();
    const log = this.registry.logOf(checkIdentifier("application", textOf(application)));
    return { events: await log.read(textOf(after), Number(wait ?? 0)) };
  }

  private checkRunning(): void {
    if (this.registry.isStopped) throw new Failure(503, "The gateway has stopped");
  }

  /** The media thread has died. Its legs are being hung up, but mixers go on in the next. */
  private rejoinMixers(): void {
    for (const mixer of this.registry.mixers.values())
      for (const other of mixer.joins.keys()) if (other.isMixer) connectAudio(mixer, other);
  }
}
