/** Traces every call, and answers questions about the traces. */
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import type { Message } from "../../sip/message.js";
import { Serial } from "../../util/async.js";
import { Failure } from "../../util/failure.js";
import { MEBIBYTE } from "../../util/heap.js";
import { objectOf, textOf, type JsonObject } from "../../util/json.js";
import { Roster } from "../../util/roster.js";
import { quote } from "../../util/words.js";
import type { Call, CallEvent, Core, Leg } from "../model.js";
import { NORMAL } from "../reasons.js";
import type { Report, Service } from "../service.js";
import { TraceArchive } from "./archive.js";
import { pcapOf } from "./pcap.js";
import { foundOf, matcher, search, sessionIdOf, type Found } from "./search.js";
import { TraceBuffer, Trace } from "./trace.js";
import { packetsOf, showCall } from "./view.js";

const MOST_SEARCHES_WAITING = 32;
/** Failed calls that are listed again after a restart. Older ones are found by their ids. */
const MOST_RELISTED = 500;

export class Tracer implements Service {
  readonly behaviours = [{ name: "trace", on: (event: CallEvent, call: Call) => this.on(event, call) }];
  readonly operations = {
    call_traces: (input: JsonObject) => this.list(input),
    call_trace: async ({ id }: JsonObject) => showCall(await this.find(textOf(id)), true),
    call_pcap: async ({ id }: JsonObject) => pcapOf(packetsOf(await this.find(textOf(id)))).toString("base64"),
    hang_up: ({ id }: JsonObject) => this.hangUp(textOf(id)),
  };
  /** By the call's id. */
  private readonly live = new Roster<string, Trace>();
  /** Live calls write here too, so the size of the buffers is all that traces ever take. */
  private readonly recent = new TraceBuffer();
  private readonly failures = new TraceBuffer();
  private readonly searches = new Serial();
  private readonly archive: TraceArchive;
  private hasStarted = false;
  private waiting = 0;
  private isEnabled = false;
  private request: Message | undefined;

  constructor({ clock, context }: Pick<Core, "clock" | "context">) {
    this.archive = new TraceArchive(join(context.data, "traces"), clock);
  }

  async prepare(plan: Plan): Promise<PreparedPlan> {
    const { enabled, memory, disk } = plan.routing.settings.call_trace;
    // Calls are carried even if the folder cannot be read. The archive then raises its alarm.
    const saved = this.hasStarted || disk === 0 ? [] : await this.archive.latest(MOST_RELISTED).catch(() => []);
    const commit = () => {
      const { recent, failures } = this;
      this.hasStarted = true;
      this.isEnabled = enabled;
      for (const buffer of [recent, failures]) buffer.resize((memory * MEBIBYTE) / 2);
      for (const { summary, buffer, last } of saved.splice(0))
        failures.close(summary, failures.copy(buffer.chain(last)));
      this.archive.resize(disk * MEBIBYTE);
    };
    return { commit, discard: () => undefined };
  }

  report({ conditions }: Report): void {
    const { problem } = this.archive;
    if (problem === undefined) return;
    const message = `The traces of failed calls cannot be saved: ${problem}`;
    conditions.push({ type: "disk", severity: "minor", subject: "traces", message });
  }

  stop(): Promise<void> | undefined {
    return this.hasStarted ? this.archive.flush() : undefined;
  }

  /** An INVITE arrives before its call exists, so it is held until that call starts, in the same turn. */
  intercept(request: Message): boolean {
    this.request = request;
    return false;
  }

  private on(event: CallEvent, call: Call): void {
    switch (event.type) {
      case "started":
        if (call.wiretap) this.live.get(call.id)?.join(event.leg);
        else this.begin(event.leg);
        return;
      case "restored":
        return this.resume(call);
      case "routed":
        return this.live.get(call.id)?.routed(event.leg, event.decision);
      case "ended":
        return this.live.get(call.id)?.ended(event.leg);
      case "finished":
        return this.finish(call);
      default:
    }
  }

  private finish({ id }: Call): void {
    const trace = this.live.get(id);
    if (!trace) return;
    this.live.delete(id);
    const summary = trace.finish(this.failures);
    if (summary.state === "failed") this.archive.add(() => ({ summary, buffer: trace.buffer, last: trace.last }));
  }

  private begin(leg: Leg): Trace | undefined {
    if (!this.isEnabled) return undefined;
    const trace = new Trace(leg.call, leg, this.recent);
    this.live.set(leg.call.id, trace);
    leg.call.wiretap = trace.wiretap;
    if (this.request?.callId === leg.callId) trace.wiretap(leg, "in", this.request.text, leg.hop);
    return trace;
  }

  private resume({ legs }: Call): void {
    const trace = legs[0] && this.begin(legs[0]);
    for (const leg of legs) trace?.join(leg);
    trace?.note(trace.first, "Restored", "The call outlasted a restart. Its earlier messages are gone");
  }

  /** One at a time, so that many readers take no larger share of the thread than one. */
  private async search(filter: JsonObject, wanted: number): Promise<Found[]> {
    if (this.waiting >= MOST_SEARCHES_WAITING) throw new Failure(429, "Too many searches of call traces are under way");
    this.waiting++;
    return this.searches.run(() => this.searchEverywhere(filter, wanted)).finally(() => this.waiting--);
  }

  /** The disk is searched only for an id. */
  private async searchEverywhere(filter: JsonObject, wanted: number): Promise<Found[]> {
    const found = await search(this.live, [this.recent, this.failures], filter, wanted);
    const id = textOf(filter.call_id);
    const saved = found.length === 0 && id !== "" ? await this.archive.find(id) : undefined;
    return saved && matcher(filter)(saved.summary) ? [saved] : found;
  }

  private async list({ filter, offset = 0, limit, recursive }: JsonObject): Promise<JsonObject[]> {
    const found = await this.search(objectOf(filter), Number(offset) + Number(limit));
    const shown: JsonObject[] = [];
    for (const call of found.slice(Number(offset))) {
      shown.push(showCall(call, recursive === true));
      if (recursive === true || shown.length % 100 === 0) await nextTurn();
    }
    return shown;
  }

  private async find(id: string): Promise<Found> {
    // A live call is watched by asking again and again, which must not cost a search each time.
    const trace = this.live.get(sessionIdOf(id));
    if (trace) return foundOf(trace);
    const [found] = id === "" ? [] : await this.search({ call_id: id }, 1);
    if (!found) throw new Failure(404, `There is no trace of a call ${quote(id)}`);
    return found;
  }

  private async hangUp(id: string): Promise<string> {
    const { summary } = await this.find(id);
    const trace = this.live.get(summary.id);
    if (!trace) throw new Failure(409, `The call ${quote(id)} has ended already`);
    trace.call.emit(() => {
      trace.note(trace.first, "Hung up by an operator", "");
      trace.call.hangUp(NORMAL);
    });
    return summary.id;
  }
}
