/** Lets applications control legs and mixers, from outside by the API or from inside as extensions. */
import { IDENTIFIER, IDENTIFIER_RULE } from "../../../schemas/live-calls.js";
import { CallControl, type Application, type Send } from "../../live/call-control.js";
import type { Command, LiveEvent } from "../../live/types.js";
import { cause } from "../../routing/causes.js";
import type { Decision } from "../../routing/types.js";
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import { every, type Timer } from "../../util/clock.js";
import { complaintOf, Failure, messageOf } from "../../util/failure.js";
import { parseOwn, textOf, type JsonObject } from "../../util/json.js";
import { BoundedMap } from "../../util/maps.js";
import { quote } from "../../util/words.js";
import { IncomingSipLeg } from "../legs/incoming.js";
import { Refusal } from "../media-path.js";
import type { Behaviour, Core, Leg } from "../model.js";
import { QUIET_MILLISECONDS, type Report, type Service } from "../service.js";
import { applicationOf } from "./application-column.js";
import type { ControlAudio } from "./audio.js";
import { Commands } from "./commands.js";
import { CallerFlow } from "./flows.js";
import { checkIdentifier } from "./input.js";
import { connectAudio } from "./joins.js";
import { MixerFile } from "./mixer-file.js";
import { ABANDONED, endOrphans } from "./orphans.js";
import { Registry } from "./registry.js";
import { Restoration } from "./restoration.js";

const SWEEP_MILLISECONDS = 1000;
const MOST_ALARMS = 64;

const copyOf = <T>(value: unknown) => parseOwn<T>(JSON.stringify(value));

export class ControlService implements Service {
  /** It gives calls their flow, after the media service, which may have given them another. */
  readonly handOver: Behaviour = {
    name: "application",
    on: (event, call) => {
      if (event.type === "routed") this.routed(event.leg, event.decision);
      else if (event.type === "restored") this.restoration.restoreLeg(call);
    },
  };
  readonly operations = {
    control: (command: JsonObject) => this.run(copyOf(command)),
    control_events: (input: JsonObject) => this.readEvents(input),
  };
  private readonly registry: Registry;
  private readonly commands: Commands;
  private readonly restoration: Restoration;
  /** When a call was last refused for each application. */
  private readonly refused = new BoundedMap<string, number>(MOST_ALARMS);
  private isStarted = false;
  private sweeper: Timer | undefined;

  constructor(
    private readonly core: Core & { readonly isClosed: boolean },
    audio: ControlAudio,
    private readonly applications: readonly Application[],
  ) {
    this.registry = new Registry(core, audio, new MixerFile(core));
    this.commands = new Commands(this.registry, core);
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
    for (const [subject, at] of this.refused) {
      if (this.core.clock.monotonic() - at >= QUIET_MILLISECONDS || !this.registry.isAbsent(subject)) continue;
      const message = "Its calls are being refused, since nobody reads its events";
      conditions.push({ type: "application_absent", severity: "major", subject, message });
    }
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
      const isCreation = command.method === "POST" && command.id === undefined;
      const input = isCreation ? { application: name, ...command.input } : command.input;
      return copyOf(await this.run({ ...command, input }));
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

  private async run(command: Command): Promise<JsonObject> {
    this.checkRunning();
    const outcome = (await this.commands.run(command)) ?? {};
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

  private routed(leg: Leg, { reason, attempts }: Decision): void {
    const { call } = leg;
    const application = reason === "ok" ? applicationOf(call, attempts[0]?.route.custom_attributes) : "";
    if (application === "" || !(leg instanceof IncomingSipLeg) || leg.state !== "setup") return;
    const { engine } = call.configuration.settings.media;
    if (engine !== "embedded") {
      call.log("warn", `The call is refused: the engine ${engine} cannot do application`);
      throw new Refusal(cause("service_not_implemented"));
    }
    const complaint = complaintOf(() => this.checkReader(application));
    if (complaint !== undefined) {
      call.log("warn", `The call is refused. ${complaint}`);
      throw new Refusal(ABANDONED);
    }
    call.flow = new CallerFlow(this.registry, leg, application);
    this.watchOrphans();
  }

  private checkReader(application: string): void {
    checkIdentifier("application", application);
    if (this.registry.isAbsent(application)) {
      this.refused.set(application, this.core.clock.monotonic());
      throw new Error(`Nobody reads the events of the application ${quote(application)}`);
    }
    this.registry.logOf(application);
  }

  /** The media thread has died. Its legs are being hung up, but mixers go on in the next. */
  private rejoinMixers(): void {
    for (const mixer of this.registry.mixers.values())
      for (const other of mixer.joins.keys()) if (other.isMixer) connectAudio(mixer, other);
  }
}
