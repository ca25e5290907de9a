/** Which calls a request is about: from its parameters, and to SQL. */
import type { CallFilter } from "../../schemas/call-record.js";
import { CAUSES, findCause } from "../routing/causes.js";
import { Failure } from "../util/failure.js";
import type { TimeZone } from "../util/time-zone.js";
import { didYouMean, quote } from "../util/words.js";
import { sessionIdIn } from "./call-line.js";
import { SEPARATOR, withoutSeparators } from "./call-row.js";
import type { Database } from "./database.js";
import { periodIn, timeIn } from "./times.js";

const NAMES = ["nap", "outgoing_nap", "route", "destination", "currency", "system"] as const;
const NUMBERS = ["called", "calling"] as const;
const LONGEST_VALUE = 1024;

export type Filter = Omit<CallFilter, "start" | "end" | "period" | "cause"> & {
  start?: number;
  end?: number;
  cause?: number;
};

const refusal = (name: string, value: string, wanted: string) =>
  new Failure(400, `The parameter ${name} is ${quote(value)}, but must be ${wanted}`);

function readTimes({ start, end, period }: CallFilter, now: number, zone: TimeZone): Pick<Filter, "start" | "end"> {
  if (period) {
    if (start || end) throw new Failure(400, "Give period, or start and end, but not both");
    const found = periodIn(period, now, zone);
    if (!found) throw refusal("period", period, 'such as yesterday, 2026-01-31, 2026-01, "last week" or "24 hours"');
    return { start: found[0], end: found[1] };
  }
  const read = (name: string, text: string | undefined) => {
    const time = text ? timeIn(text, now, zone) : undefined;
    if (text && time === undefined)
      throw refusal(name, text, 'a time such as 2026-01-31T22:00:00Z, 2026-01-31, "yesterday 14:00" or "2 hours ago"');
    return time;
  };
  const times = { start: read("start", start), end: read("end", end) };
  if ((times.end ?? Infinity) <= (times.start ?? -Infinity))
    throw new Failure(400, "end must be after start. A day stands for its beginning: for all of one, give period");
  return times;
}

function readCause(text: string): number {
  const found = findCause(text.trim());
  if (found) return found.code;
  const hint = didYouMean(
    text,
    CAUSES.map(({ name }) => name),
  );
  throw refusal("cause", text, `a SIP status, a Q.850 number or a name such as no_route${hint}`);
}

/** An empty parameter, as a form sends it, is an absent one. */
export function readFilter(given: CallFilter, now: number, zone: TimeZone): Filter {
  for (const [name, value] of Object.entries(given))
    if (typeof value === "string" && (value.length > LONGEST_VALUE || /[\0-\x1f]/.test(value)))
      throw refusal(name, value, `one line of at most ${LONGEST_VALUE} characters`);
  const filter: Filter = { ...readTimes(given, now, zone), answered: given.answered };
  for (const name of [...NAMES, "tried_nap"] as const) if (given[name]) filter[name] = given[name];
  for (const name of NUMBERS) if (given[name]) filter[name] = withoutSeparators(given[name].trim()) || given[name];
  if (given.cause) filter.cause = readCause(given.cause);
  if (given.session_id) {
    filter.session_id = sessionIdIn(given.session_id);
    if (!filter.session_id) throw refusal("session_id", given.session_id, "32 hexadecimal digits");
  }
  return filter;
}

/** The conditions of a WHERE, and the values that they refer to. */
export class Where {
  readonly values: string[] = [];
  private readonly conditions = ["true"];

  constructor(filter: Filter, database: Pick<Database, "contains">) {
    const { start, end, cause, answered, session_id: session, tried_nap: tried } = filter;
    if (start !== undefined) this.add(`started_at >= ${this.value(start, "bigint")}`);
    if (end !== undefined) this.add(`started_at < ${this.value(end, "bigint")}`);
    if (cause !== undefined) this.add(`cause = ${this.value(cause, "integer")}`);
    if (answered !== undefined) this.add(`answered = ${answered ? 1 : 0}`);
    if (session) this.add(`session_id = ${this.value(session, "uuid")}`);
    for (const name of NAMES) if (filter[name]) this.add(`${name} = ${this.value(filter[name])}`);
    for (const name of NUMBERS) if (filter[name]) this.add(database.contains(name, this.value(filter[name])));
    if (tried) {
      const passed = database.contains("chr(10) || passed_naps || chr(10)", this.value(SEPARATOR + tried + SEPARATOR));
      this.add(`outgoing_nap = ${this.value(tried)} OR ${passed}`);
    }
  }

  get text(): string {
    return this.conditions.join(" AND ");
  }

  add(condition: string): void {
    this.conditions.push(`(${condition})`);
  }

  value(value: string | number, type = "text"): string {
    return `$${this.values.push(String(value))}::${type}`;
  }
}
