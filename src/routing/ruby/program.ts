/** A loaded script, which can always go back to how it was just after loading. */
import { systemClock } from "../../util/clock.js";
import { messageOf } from "../../util/failure.js";
import { isObject, objectOf, textOf } from "../../util/json.js";
import type { RoutingNap, RoutingPlan, RubyProgram } from "../types.js";
import { Host } from "./host.js";
import { finishesWithin } from "./interrupt.js";
import { Machine, type Snapshot } from "./machine.js";
import { failure, outcomeOf } from "./outcome.js";
import type { Job, ScriptOutcome } from "./protocol.js";
import { BARRED_SECONDS, Runaways } from "./runaways.js";

/** How long a call may wait for its turn: in general, and while nearly every call makes the script run away. */
const QUEUE_TIMEOUT = 5000;
const SHORT_QUEUE_TIMEOUT = 400;
const BROKEN_STREAK = 3;

export class Program {
  readonly host: Host;
  private readonly naps: ReadonlyMap<string, RoutingNap>;
  private readonly loaded: Snapshot;
  private readonly loadOutput: readonly string[];
  private machine: Machine | undefined;
  private runaways = new Runaways();
  private streak = 0;
  private isFirst = true;

  /** Throws, with file and line, if the script does not load. */
  constructor(booted: Snapshot, plan: RoutingPlan, ruby: RubyProgram, routeParts: string[], milliseconds: number) {
    const host = new Host(plan, ruby, routeParts);
    this.host = host;
    this.naps = new Map([
      ...plan.naps.map((nap) => [nap.name.toUpperCase(), nap] as const),
      ...plan.naps.map((nap) => [nap.name, nap] as const),
    ]);
    const machine = Machine.restore(booted, host);
    this.machine = machine;
    try {
      if (!finishesWithin(milliseconds, () => machine.run()))
        throw new Error(`it was still loading after ${Math.round(milliseconds / 1000)} seconds`);
    } catch (error) {
      throw new Error(`${ruby.main}: ${messageOf(error)}`);
    }
    const { error } = objectOf(host.result);
    if (error !== undefined) throw new Error(textOf(error));
    this.loadOutput = host.output.take();
    this.loaded = machine.snapshot(host);
    host.save();
  }

  get isReady(): boolean {
    return this.machine !== undefined;
  }

  /** Makes a new VM if the last one was given up. */
  prepare(): void {
    if (this.machine) return;
    this.machine = Machine.restore(this.loaded, this.host);
    this.host.rewind();
  }

  /** As if no call had been routed. */
  reset(): void {
    this.machine = undefined;
    this.runaways = new Runaways();
    this.streak = 0;
    this.isFirst = true;
    this.prepare();
  }

  /** May never return: the caller has to interrupt it, and then call `abandon`. */
  route(job: Job): ScriptOutcome {
    const now = systemClock.monotonic();
    if (this.runaways.bars(job.call, now))
      return failure(job, `it ran away on a call like this one in the last ${BARRED_SECONDS} seconds`);
    if (!job.isOffline && now - job.sentAt > (this.streak < BROKEN_STREAK ? QUEUE_TIMEOUT : SHORT_QUEUE_TIMEOUT))
      return failure(job, "it is too slow for the calls that wait");
    this.host.begin(job);
    try {
      this.machine?.run();
    } catch (error) {
      return this.abandon(job, messageOf(error));
    }
    const { result = { error: "it gave no result" } } = this.host;
    if (isObject(result) && result.fatal === true) return this.abandon(job, textOf(result.error));
    this.streak = 0;
    this.runaways.acquit(job.call);
    return this.reported(outcomeOf(result, job, this.naps));
  }

  /** Gives up the VM, which `job` has left in no known state. */
  abandon(job: Job, problem: string): ScriptOutcome {
    this.discard();
    this.streak++;
    this.runaways.add(job.call, systemClock.monotonic());
    return this.reported(failure(job, problem));
  }

  discard(): void {
    this.machine = undefined;
  }

  private reported(outcome: ScriptOutcome): ScriptOutcome {
    const printed = this.host.output.take();
    if ("lookUp" in outcome) return outcome;
    const output = this.isFirst ? [...this.loadOutput, ...printed] : printed;
    this.isFirst = false;
    return { ...outcome, output, explanation: [...this.host.notes, ...outcome.explanation] };
  }
}
