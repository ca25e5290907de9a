/** Turns the times of a record into milliseconds since 1970. Neither their layout nor their zone is guessed. */
import { checkTimeFormat } from "../../cdr/times.js";
import { complaintOf, Failure } from "../../util/failure.js";
import { TimeZone } from "../../util/time-zone.js";
import { quote } from "../../util/words.js";
import { offsetIn, timesAt } from "../wall-time.js";
import type { Fields } from "./record-reader.js";
import { TimePattern, type WrittenTime } from "./time-pattern.js";

/** The cdr.time_format and cdr.time_zone that a file was written with. */
export interface WrittenTimes {
  readonly format?: string;
  readonly zone?: string;
}

/** In the order in which they happen. */
export const LEG_TIMES = ["StartTime", "AlertTime", "ConnectedTime", "EndTime"];

const STANDARD = ["%s", "%s@m"]
  .concat(["%FT%T.@m", "%F %T.@m", "%FT%T", "%F %T"].flatMap((iso) => [`${iso}%z`, iso]))
  .map((pattern) => new TimePattern(pattern));

/** Throws unless it tells a time to the second. */
export function demandWhole({ pattern, lack }: TimePattern): void {
  if (lack !== undefined)
    throw new Failure(400, `The time format ${quote(pattern)} has no ${lack}, so calls cannot be timed by it`);
}

/** Each way to take one reading of every time, so that none is before the last. */
function inOrder(readings: readonly (readonly number[])[]): number[][] {
  let ways: number[][] = [[]];
  for (const times of readings)
    ways = ways.flatMap((way) => times.filter((time) => time >= (way.at(-1) ?? 0)).map((time) => [...way, time]));
  return ways;
}

/** When the clocks go back an hour comes twice. The record's duration then decides, or else the shortest call. */
function likeliest(readings: readonly (readonly number[])[], duration: number): number[] {
  const first = readings.map(([time = 0]) => time);
  if (readings.every(({ length }) => length === 1)) return first;
  const error = (way: number[]) => Math.abs((way.at(-1) ?? 0) - (way[0] ?? 0) - duration);
  return inOrder(readings).sort((a, b) => error(a) - error(b))[0] ?? first;
}

export class RecordTimes {
  readonly format: TimePattern | undefined;
  private readonly zone: TimeZone | undefined;

  /** Throws if either is faulty. */
  constructor({ format, zone }: WrittenTimes) {
    if (format) {
      const complaint = complaintOf(() => checkTimeFormat(format));
      if (complaint !== undefined) throw new Failure(400, `The time format ${complaint}`);
      this.format = new TimePattern(format);
      demandWhole(this.format);
    }
    if (zone) {
      this.zone = TimeZone.named(zone);
      if (complaintOf(() => this.zone?.offsetAt(0)) !== undefined)
        throw new Failure(400, `${quote(zone)} is not a time zone such as Europe/Paris`);
    }
  }

  /** `patterns` are those that a template gives its variables. Throws why a time cannot be read. */
  resolve(fields: Fields, patterns?: ReadonlyMap<string, TimePattern>): Fields {
    const names = LEG_TIMES.filter((name) => fields[name] && fields[name] !== "0");
    const readings = names.map((name) => this.readingsOf(name, fields[name] ?? "", patterns?.get(name) ?? this.format));
    const times = likeliest(readings, Number(fields.CallDurationMs) || 1000 * Number(fields.CallDuration) || 0);
    return { ...fields, ...Object.fromEntries(names.map((name, at) => [name, String(times[at])])) };
  }

  private readingsOf(name: string, text: string, pattern: TimePattern | undefined): number[] {
    const fault = (why: string) => new Error(`its ${name} is ${quote(text)}, ${why}`);
    let written = pattern?.read(text);
    for (const standard of STANDARD) written ??= standard.read(text);
    if (!written && pattern) throw fault(`and not a time of the format ${quote(pattern.pattern)}`);
    if (!written) throw fault("and not seconds since 1970 or ISO 8601 to the second; give the files' time format");
    const times = this.timesOf(written);
    if (!times) throw fault("which has no offset from UTC; give the files' time zone");
    if (times.length === 0) throw fault(`which the clocks of ${this.zone?.name} never showed`);
    return times;
  }

  /** Undefined if it takes a zone, and none is given. */
  private timesOf({ wall, zone: written }: WrittenTime): number[] | undefined {
    if (written === "Z" || written === "UTC") return [wall];
    if (written !== undefined && /^[+-]/.test(written)) return [wall - offsetIn(written)];
    const { zone } = this;
    return zone && timesAt(zone, wall).filter((time) => written === undefined || zone.abbreviationAt(time) === written);
  }
}
