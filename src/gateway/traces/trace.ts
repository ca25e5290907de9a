/** Writing one call's trace. This runs for every message of every call, so it copies bytes and interprets nothing. */
import { ANSWER_KEYS } from "../../../schemas/look-up-kinds.js";
import { destinationOf } from "../../routing/applications.js";
import type { Decision } from "../../routing/types.js";
import type { Direction } from "../../runtime/traffic.js";
import { toWire } from "../../sip/syntax.js";
import { objectOf, textOf } from "../../util/json.js";
import type { Call, Leg, Wiretap } from "../model.js";
import { NORMAL } from "../reasons.js";
import { LOST, NOWHERE, Ring, type Entry } from "./ring.js";

const LONGEST_TEXT = 16_384;
const LONGEST_FIELD = 256;
const MOST_ENTRIES = 250;
/** Kept for how the call ended, however much was said before. */
const MOST_LAST_ENTRIES = 20;
const MOST_LEGS = 32;
const MOST_ATTEMPTS_SHOWN = 10;

export type LegSummary = {
  readonly id: number;
  readonly direction: Direction;
  readonly nap: string;
  readonly callId: string;
  readonly calling: string;
  readonly called: string;
  readonly route: string;
  readonly cause: string;
  readonly by: string;
};

export type Summary = {
  readonly id: string;
  readonly state: "active" | "completed" | "failed";
  readonly startedAt: number;
  readonly answeredAt: number;
  readonly endedAt: number;
  /** Milliseconds since the answer. */
  readonly duration: number;
  /** Whether it had too many entries to keep them all. */
  readonly isCut: boolean;
  /** The one that began the call comes first. */
  readonly legs: readonly LegSummary[];
};

/** A ring, and in it the chain of finished calls' summaries. Each summary's child is its call's last entry. */
export class TraceBuffer extends Ring {
  newest = NOWHERE;

  /** Takes a call's entries, newest first. Returns the position of its last. */
  copy(chain: Iterable<Entry>): number {
    const entries = [...chain].reverse();
    let last = entries[0]?.previous === NOWHERE ? NOWHERE : LOST;
    for (const { time, head, text } of entries) last = this.append(last, time, head, text);
    return last;
  }

  /** Lists a call as finished. Returns the position of its summary. */
  close(summary: Summary, last: number): number {
    this.newest = this.append(this.newest, summary.endedAt, "", toWire(JSON.stringify(summary)));
    this.setChild(this.newest, last);
    return this.newest;
  }
}

const cut = (text: string, longest: number) => (text.length > longest ? text.slice(0, longest) : text);

function summarize({ id, direction, nap, callId, params, route, ending }: Leg): LegSummary {
  return {
    id,
    direction,
    nap: nap.name,
    callId: cut(callId, LONGEST_FIELD),
    calling: cut(params.calling, LONGEST_FIELD),
    called: cut(params.called, LONGEST_FIELD),
    route,
    cause: ending?.cause.name ?? "",
    by: ending?.by ?? "",
  };
}

/** An answered leg that a timer or a fault ended. */
const wasDropped = ({ answeredAt, ending }: Leg) =>
  answeredAt !== 0 && ending?.by === "system" && ending.cause !== NORMAL;

export class Trace {
  last = NOWHERE;
  private legs: readonly Leg[];
  private entries = 0;
  private isCut = false;
  private summaryAt = NOWHERE;

  constructor(
    readonly call: Call,
    readonly first: Leg,
    public buffer: TraceBuffer,
  ) {
    this.legs = [first];
  }

  /** It outlasts the call, since the last ACK or 200 comes after the legs have ended. */
  readonly wiretap: Wiretap = (leg, direction, text, { listener, address, port }) => {
    if (this.entries >= MOST_ENTRIES && !/^(BYE|CANCEL) /.test(text)) this.isCut = true;
    else
      this.add(
        `${direction} ${leg.id} ${listener.transport} ${listener.address} ${listener.port} ${address} ${port}`,
        text,
      );
  };

  join(leg: Leg): void {
    if (leg !== this.first && this.legs.length < MOST_LEGS) this.legs = this.legs.concat(leg);
  }

  /** `title` is our own, in ASCII. */
  note(leg: Leg, title: string, text: string): void {
    this.add(`note ${leg.id} ${title}`, toWire(text));
  }

  routed(leg: Leg, { reason, attempts, params, explanation, output }: Decision): void {
    if (leg.params.stir_result !== undefined) this.verified(leg);
    for (const kind of ANSWER_KEYS) {
      const answer = params[kind];
      if (answer === undefined) continue;
      const result = textOf(objectOf(answer).result).replace(/\W/g, "").slice(0, 32);
      this.note(leg, `Look-up ${kind}: ${result}`, JSON.stringify(answer, undefined, 2));
    }
    let text = "";
    for (const [at, attempt] of attempts.slice(0, MOST_ATTEMPTS_SHOWN).entries()) {
      const { route, call } = attempt;
      text += `${at + 1}. Route "${route.name}" to "${destinationOf(attempt)}", calling "${call.calling}", called "${call.called}"\n`;
    }
    for (const line of explanation) text += `${line}\n`;
    for (const line of output) text += `Script: ${line}\n`;
    this.note(leg, `Routing: ${reason}`, text);
  }

  /** An ordinary hang-up needs no note: its BYE says it all. */
  ended(leg: Leg): void {
    const { ending } = leg;
    if (!ending || (leg.answeredAt !== 0 && ending.by !== "system")) return;
    const who = { remote: "its peer", local: "routing or the other leg", system: "the gateway" }[ending.by];
    const { name, detail } = ending.cause;
    this.note(leg, `Ended: ${name}`, `The leg of "${leg.nap.name}" was ended by ${who}${detail ? `: ${detail}` : ""}`);
  }

  summary(): Summary {
    const { call, first, legs } = this;
    const hasFailed = first.answeredAt === 0 || legs.some(wasDropped);
    const outcome = hasFailed ? "failed" : "completed";
    return {
      id: call.id,
      state: call.isFinished ? outcome : "active",
      startedAt: first.startedAt,
      answeredAt: first.answeredAt,
      endedAt: call.isFinished ? call.now() : 0,
      duration: first.answeredAt === 0 ? 0 : Math.max(0, call.now() - first.answeredAt),
      isCut: this.isCut,
      legs: legs.map(summarize),
    };
  }

  /** A failed call moves to `failures`, where only other failed calls can push it out. */
  finish(failures: TraceBuffer): Summary {
    const summary = this.summary();
    if (summary.state === "failed") {
      this.last = failures.copy(this.buffer.chain(this.last));
      this.buffer = failures;
    }
    this.summaryAt = this.buffer.close(summary, this.last);
    return summary;
  }

  private verified(leg: Leg): void {
    const { stir_result: result, stir_problem: problem, stir_attestation: level, stir_origination_id: id } = leg.params;
    let text = "";
    if (problem !== undefined) text = `The Identity header fails: ${textOf(problem)}`;
    if (level !== undefined) text = `Attestation ${textOf(level)}, origination id ${textOf(id)}`;
    this.note(leg, `STIR/SHAKEN: ${textOf(result)}`, text);
  }

  private add(head: string, text: string): void {
    this.entries++;
    if (this.entries > MOST_ENTRIES + MOST_LAST_ENTRIES) {
      this.isCut = true;
      return;
    }
    this.last = this.buffer.append(this.last, this.call.now(), head, cut(text, LONGEST_TEXT));
    this.buffer.setChild(this.summaryAt, this.last);
  }
}
