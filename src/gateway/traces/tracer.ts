/** Traces every call, and answers questions about the traces. */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import type { Message } from "../../sip/message.js";
import { Serial } from "../../util/async.js";
import { Failure } from "../../util/failure.js";
import { objectOf, textOf, type JsonObject } from "../../util/json.js";
import { Roster } from "../../util/roster.js";
import { quote } from "../../util/words.js";
import type { Call, CallEvent, Core, Leg } from "../model.js";
import { NORMAL } from "../reasons.js";
import type { Service } from "../service.js";
import { pcapOf } from "./pcap.js";
import { foundOf, search, type Found } from "./search.js";
import { TraceBuffer, Trace } from "./trace.js";
import { packetsOf, showCall } from "./view.js";

const MOST_SEARCHES_WAITING = 32;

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
  private waiting = 0;
  private isEnabled = false;
  private request: Message | undefined;

  constructor(private readonly core: Pick<Core, "clock">) {}

  prepare(plan: Plan): PreparedPlan {
    const { enabled, memory } = plan.routing.settings.call_trace;
    const commit = () => {
      this.isEnabled = enabled;
      for (const buffer of [this.recent, this.failures]) buffer.resize(memory * 2 ** 19);
    };
    return { commit, discard: () => undefined };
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
        this.live.get(call.id)?.finish(this.failures);
        this.live.delete(call.id);
        return;
      default:
    }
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
    return this.searches
      .run(() => search(this.live, [this.recent, this.failures], filter, wanted))
      .finally(() => this.waiting--);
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
    const trace = this.live.get(id);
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
