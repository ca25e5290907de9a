/** Times as people give them. Nothing is guessed: 01/02/2026 is refused, since it has two readings. */
import { milliseconds } from "../util/duration.js";
import { complaintOf } from "../util/failure.js";
import type { TimeZone } from "../util/time-zone.js";
import { DAY, offsetIn, timeAt, wallTime } from "./wall-time.js";

export type Period = readonly [start: number, end: number];

/** The space before an offset is a + that nobody escaped in a query. */
const DAY_AND_TIME = /^(.+?)[t ](\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(?: ?(z|utc)| ?([ +-]\d\d(?::?\d\d)?))?$/;

const tidied = (text: string) =>
  text
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, " ");

function spanIn(text: string): number | undefined {
  return complaintOf(() => milliseconds(text)) === undefined ? milliseconds(text) : undefined;
}

/** The wall time of a day's midnight. */
function dayIn(text: string, now: number, zone: TimeZone): number | undefined {
  if (text === "today" || text === "yesterday")
    return (Math.floor(wallTime(zone, now) / DAY) - (text === "today" ? 0 : 1)) * DAY;
  const day = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  // Date.parse takes 30 February for a day in March.
  return !Number.isNaN(day) && new Date(day).toISOString().startsWith(text) ? day : undefined;
}

function monthFrom(wall: number, months: number): Period {
  const date = new Date(wall);
  const first = (later: number) => Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + months + later);
  return [first(0), first(1)];
}

/** In wall time. A week begins on Monday. */
function calendarPeriod(text: string, now: number, zone: TimeZone): Period | undefined {
  const day = dayIn(text, now, zone);
  if (day !== undefined) return [day, day + DAY];
  const month = dayIn(`${text}-01`, now, zone);
  if (month !== undefined) return monthFrom(month, 0);
  const [, which, unit] = /^(this|last) (week|month)$/.exec(text) ?? [];
  if (unit === undefined) return undefined;
  const today = Math.floor(wallTime(zone, now) / DAY) * DAY;
  const back = which === "last" ? 1 : 0;
  if (unit === "month") return monthFrom(today, -back);
  const monday = today - (((new Date(today).getUTCDay() + 6) % 7) + 7 * back) * DAY;
  return [monday, monday + 7 * DAY];
}

/** A day, a week or a month of the calendar, or a span that ends now. */
export function periodIn(written: string, now: number, zone: TimeZone): Period | undefined {
  const text = tidied(written);
  const [start, end] = calendarPeriod(text, now, zone) ?? [];
  if (start !== undefined && end !== undefined) return [timeAt(zone, start), timeAt(zone, end)];
  const span = spanIn(text.replace(/^last (?=[a-z])/, "1 ").replace(/^last /, ""));
  return span === undefined ? undefined : [Math.max(0, now - span), now + 1];
}

function clockTime(text: string, now: number, zone: TimeZone): number | undefined {
  const [, dayText = "", hour, minute, second = 0, fraction = "", utc, offset] = DAY_AND_TIME.exec(text) ?? [];
  const day = dayIn(dayText, now, zone);
  if (day === undefined || Number(hour) > 23 || Number(minute) > 59 || Number(second) > 59) return undefined;
  const seconds = (Number(hour) * 60 + Number(minute)) * 60 + Number(second);
  const wall = day + seconds * 1000 + Number(fraction.padEnd(3, "0").slice(0, 3));
  if (offset !== undefined) return wall - offsetIn(offset);
  return utc === undefined ? timeAt(zone, wall) : wall;
}

/** Milliseconds since 1970. A day, a week or a month stands for its beginning. */
export function timeIn(written: string, now: number, zone: TimeZone): number | undefined {
  const text = tidied(written);
  if (/^\d{9,10}$/.test(text)) return Number(text) * 1000;
  if (/^\d{12,13}$/.test(text)) return Number(text);
  if (text === "now") return now + 1;
  if (text.endsWith(" ago")) {
    const span = spanIn(text.slice(0, -4));
    return span === undefined ? undefined : Math.max(0, now - span);
  }
  const time = clockTime(/^\d\d?:/.test(text) ? `today ${text}` : text, now, zone);
  if (time !== undefined) return time;
  const [start] = calendarPeriod(text, now, zone) ?? [];
  return start === undefined ? undefined : timeAt(zone, start);
}
