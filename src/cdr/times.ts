/** Times in records. */
import { own } from "../util/json.js";
import { TimeZone } from "../util/time-zone.js";

/** `iso` and `date` show the zone's wall time as if it were UTC. */
type Field = (iso: string, date: Date, time: number, zone: TimeZone) => string;

const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
export const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);

const part =
  (from: number, to: number): Field =>
  (iso) =>
    iso.slice(from, to);

const FIELDS: Readonly<Record<string, Field>> = {
  "%Y": part(0, 4),
  "%y": part(2, 4),
  "%m": part(5, 7),
  "%d": part(8, 10),
  "%H": part(11, 13),
  "%M": part(14, 16),
  "%S": part(17, 19),
  "%F": part(0, 10),
  "%T": part(11, 19),
  "%a": (_iso, date) => date.toUTCString().slice(0, 3),
  "%b": (_iso, date) => date.toUTCString().slice(8, 11),
  "%A": (_iso, date) => DAYS[date.getUTCDay()] ?? "",
  "%B": (_iso, date) => MONTHS[date.getUTCMonth()] ?? "",
  "%e": (_iso, date) => String(date.getUTCDate()).padStart(2),
  "%I": (_iso, date) => String(date.getUTCHours() % 12 || 12).padStart(2, "0"),
  "%p": (_iso, date) => (date.getUTCHours() < 12 ? "AM" : "PM"),
  "%s": (_iso, _date, time) => String(Math.floor(time / 1000)),
  "%z": (_iso, _date, time, zone) => zone.offsetTextAt(time),
  "%:z": (_iso, _date, time, zone) => zone.offsetTextAt(time, ":"),
  "%Z": (_iso, _date, time, zone) => zone.abbreviationAt(time),
  "%%": () => "%",
  "@m": part(20, 23),
};

/** Compiles a strftime pattern, in which @m is the milliseconds. A time of 0 gives nothing. */
export function timeFormat(pattern: string, zoneName = "UTC"): (time: number) => string {
  const zone = TimeZone.named(zoneName);
  const fields = pattern.split(/(%:z|%.?|@m)/).map((piece, index): Field => {
    const field = index % 2 === 0 ? () => piece : own(FIELDS, piece);
    if (!field) throw new Error(`has ${piece} in a time format, which takes ${Object.keys(FIELDS).join(" ")}`);
    return field;
  });
  // The records of one turn mostly share their millisecond.
  let last = { time: 0, text: "" };
  return (time) => {
    if (time === 0) return "";
    if (time !== last.time) {
      const date = new Date(time + zone.offsetAt(time));
      const iso = date.toISOString();
      last = { time, text: fields.reduce((text, field) => text + field(iso, date, time, zone), "") };
    }
    return last.text;
  };
}

export interface TimeSettings {
  readonly time_zone: string;
  readonly time_format: string;
}

export const STANDARD_TIMES: TimeSettings = { time_zone: "UTC", time_format: "" };

/** Throws unless a setting is a pattern with a field. One such as yyyy-MM-dd would put that text in every record. */
export function checkTimeFormat(pattern: string): void {
  timeFormat(pattern);
  if (!/%[^%]/.test(pattern)) throw new Error("has no field of strftime; write it as %Y-%m-%d %H:%M:%S");
}
