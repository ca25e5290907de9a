/** Finding traces, a few milliseconds at a time, since calls are carried on the same thread. */
import { sessionIdIn } from "../../history/call-line.js";
import { fromWire } from "../../sip/syntax.js";
import { inSlices } from "../../util/async.js";
import { parseOwn, textOf, type JsonObject } from "../../util/json.js";
import type { Entry } from "./ring.js";
import type { TraceBuffer, Summary, Trace } from "./trace.js";

export interface Found {
  readonly summary: Summary;
  readonly buffer: { chain(position: number): Iterable<Entry> };
  /** The position of its last entry. */
  readonly last: number;
}

export const foundOf = (trace: Trace): Found => ({ summary: trace.summary(), buffer: trace.buffer, last: trace.last });

/** Text records write a session id in groups, with spaces between them. */
export const sessionIdOf = (text: string): string => sessionIdIn(text) ?? text;

export const legIdOf = (text: string): number => (/^0x[\da-f]{1,8}$/i.test(text) ? Number(text) : NaN);

/** Numbers match by any part, and on any leg, so that a call is found as dialled and as rewritten. */
export function matcher(filter: JsonObject): (summary: Summary) => boolean {
  const text = (key: string) => textOf(filter[key]);
  const called = text("called");
  const calling = text("calling");
  const nap = text("nap");
  const route = text("route");
  const id = text("call_id");
  const state = text("call_state");
  const sessionId = sessionIdOf(id);
  const legId = legIdOf(id);
  const start = Number(filter.start ?? -Infinity);
  const end = Number(filter.end ?? Infinity);
  const direction = text("direction");
  const cause = text("terminate_reason");
  if (!["", "sip"].includes(text("protocol"))) return () => false;
  const fits = ({ legs, ...call }: Summary) =>
    (filter.leg_id === undefined || legs.some((leg) => leg.id === filter.leg_id)) &&
    (cause === "" || legs.some((leg) => leg.cause === cause)) &&
    call.startedAt >= start &&
    call.startedAt <= end &&
    (state === "" || state === call.state) &&
    (id === "" || sessionId === call.id || legs.some((leg) => leg.callId === id || leg.id === legId)) &&
    legs.some((leg) => leg.called.includes(called)) &&
    legs.some((leg) => leg.calling.includes(calling)) &&
    (nap === "" || legs.some((leg) => leg.nap === nap)) &&
    (route === "" || legs.some((leg) => leg.route === route));
  if (direction === "") return fits;
  return (call) => fits({ ...call, legs: call.legs.filter((leg) => leg.direction === direction) });
}

const newestFirst = ({ summary: a }: Found, { summary: b }: Found) =>
  b.startedAt - a.startedAt || (b.legs[0]?.id ?? 0) - (a.legs[0]?.id ?? 0);

/** The `wanted` calls that began last, of those that fit `filter`. */
export async function search(
  live: Iterable<Trace>,
  buffers: readonly TraceBuffer[],
  filter: JsonObject,
  wanted: number,
): Promise<Found[]> {
  const fits = matcher(filter);
  const state = textOf(filter.call_state);
  let found: Found[] = [];
  /** A call that began before this cannot be among the wanted. */
  let oldest = Number(filter.start ?? -Infinity);
  const trim = () => (found = found.sort(newestFirst).slice(0, wanted));

  // Both are fixed now, so that a call that ends during the search is seen once.
  const traces = state === "" || state === "active" ? [...live].reverse() : [];
  const chains = state === "active" ? [] : buffers.map((buffer) => ({ buffer, newest: buffer.newest }));
  function* candidates(): Generator<Found | undefined> {
    for (const trace of traces) yield trace.first.startedAt < oldest ? undefined : foundOf(trace);
    for (const { buffer, newest } of chains) {
      for (const { time: endedAt, text, child } of buffer.chain(newest)) {
        if (endedAt < oldest) break;
        yield { summary: parseOwn<Summary>(fromWire(text)), buffer, last: child };
      }
    }
  }
  await inSlices(candidates(), (candidate) => {
    if (candidate && fits(candidate.summary) && found.push(candidate) >= 2 * wanted)
      oldest = trim().at(-1)?.summary.startedAt ?? oldest;
  });
  return trim();
}
