/** A loaded script, which can always go back to how it was just after loading. */
import { systemClock } from "../../util/clock.js";
import { milliseconds } from "../../util/duration.js";
import { messageOf } from "../../util/failure.js";
import { isObject, objectOf, textOf } from "../../util/json.js";
import type { RoutingNap, RoutingPlan, RubyProgram, ScriptWarning } from "../types.js";
import { Host, MOST_WARNINGS } from "./host.js";
import { finishesWithin } from "./interrupt.js";
import type { LoadedScript } from "./loaded.js";
import { Machine, type Snapshot } from "./machine.js";
import { failure, outcomeOf } from "./outcome.js";
import type { Job, ScriptDecision, ScriptOutcome } from "./protocol.js";
import { BARRED_SECONDS, Runaways } from "./runaways.js";
import { warningsAbout, warningsInText } from "./warnings.js";

/** How long a call may wait for its turn. While nearly every call makes the script run away, it is script_timeout. */
const QUEUE_TIMEOUT = 5000;
const BROKEN_STREAK = 3;

/** When the interpreter aborts, WebAssembly says only "unreachable". */
const describeTrap = (message: string) =>
  message === "unreachable" ? "the interpreter aborted, as it can when it runs out of stack or memory" : message;

/** What a script is loaded from. */
export interface Sources {
  readonly booted: Snapshot;
  /** JSON lists of flat routes. */
  readonly routeParts: string[];
  /** How long loading may take. */
  readonly milliseconds: number;
}

/** Throws, with file and line, if the script does not load. */
function load(machine: Machine, host: Host, ruby: RubyProgram, sources: Sources): LoadedScript {
  const { booted, milliseconds: limit } = sources;
  try {
    if (!finishesWithin(limit, () => machine.run()))
      throw new Error(`it was still loading after ${Math.round(limit / 1000)} seconds`);
  } catch (error) {
    throw new Error(`${ruby.main}: ${messageOf(error)}`);
  }
  const { error } = objectOf(host.result);
  if (error !== undefined) throw new Error(textOf(error));
  const { indexing, keysInUse, warnings, output } = host;
  return { snapshot: machine.snapshot(booted), indexing, keysInUse: [...keysInUse], warnings, output: output.take() };
}

export class Program {
  readonly host: Host;
  /** A call has at least this many milliseconds. */
  readonly timeout: number;
  readonly warnings: readonly ScriptWarning[];
  readonly loaded: LoadedScript;
  machine: Machine | undefined;
  private readonly naps: ReadonlyMap<string, RoutingNap>;
  private runaways = new Runaways();
  private streak = 0;
  private isFirst = true;

  /** Throws, with file and line, if the script does not load. `spare` is a machine that nothing else will use again. */
  constructor(plan: RoutingPlan, ruby: RubyProgram, from: Sources | LoadedScript, spare?: Machine) {
    const isLoaded = "snapshot" in from;
    const host = new Host(plan, ruby, isLoaded ? [] : from.routeParts);
    this.host = host;
    this.timeout = milliseconds(plan.settings.script_timeout);
    this.naps = new Map([
      ...plan.naps.map((nap) => [nap.name.toUpperCase(), nap] as const),
      ...plan.naps.map((nap) => [nap.name, nap] as const),
    ]);
    this.machine = Machine.restore(isLoaded ? from.snapshot : from.booted, host, spare);
    if (isLoaded) host.resume(from);
    this.loaded = isLoaded ? from : load(this.machine, host, ruby, from);
    this.warnings = [...this.loaded.warnings, ...warningsInText(ruby, plan.settings.vendor_script_values)];
    host.save();
  }

  get isReady(): boolean {
    return this.machine !== undefined;
  }

  /** Makes a new VM if the last one was given up. */
  prepare(): void {
    if (!this.machine) this.rewind();
  }

  /** As if no call had been routed. */
  reset(): void {
    this.runaways = new Runaways();
    this.streak = 0;
    this.isFirst = true;
    this.rewind();
  }

  /** May never return: the caller has to interrupt it, and then call `abandon`. */
  route(job: Job): ScriptOutcome {
    const now = systemClock.monotonic();
    if (this.runaways.bars(job.call, now))
      return failure(job, `it ran away on a call like this one in the last ${BARRED_SECONDS} seconds`);
    const longestWait = this.streak < BROKEN_STREAK ? Math.max(QUEUE_TIMEOUT, 4 * this.timeout) : this.timeout;
    if (!job.isOffline && now - job.sentAt > longestWait) return failure(job, "it is too slow for the calls that wait");
    this.host.begin(job);
    try {
      this.machine?.run();
    } catch (error) {
      return this.abandon(job, describeTrap(messageOf(error)));
    }
    const { result = { error: "it gave no result" } } = this.host;
    if (isObject(result) && result.fatal === true) return this.abandon(job, textOf(result.error));
    this.streak = 0;
    this.runaways.acquit(job.call);
    const outcome = outcomeOf(result, job, this.naps);
    return this.reported("lookUp" in outcome ? outcome : this.examined(outcome, job));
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

  private rewind(): void {
    this.machine = Machine.restore(this.loaded.snapshot, this.host, this.machine);
    this.host.rewind();
  }

  /** In the gateway's own values, and with all that will not work as the script expects. */
  private examined(given: ScriptDecision, job: Job): ScriptDecision {
    const { host } = this;
    const decision = host.vendorView?.ownDecision(given) ?? given;
    const warnings = new Set(warningsAbout(decision, job, host.keysInUse));
    for (const { message } of [...host.warnings, ...this.warnings]) warnings.add(message);
    return warnings.size === 0 ? decision : { ...decision, warnings: [...warnings].slice(0, MOST_WARNINGS) };
  }

  private reported(outcome: ScriptOutcome): ScriptOutcome {
    const printed = this.host.output.take();
    if ("lookUp" in outcome) return outcome;
    const output = this.isFirst ? [...this.loaded.output, ...printed] : printed;
    this.isFirst = false;
    return { ...outcome, output, explanation: [...this.host.notes, ...outcome.explanation] };
  }
}
