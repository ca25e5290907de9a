/** Reads the dates of a deck. Each function throws what is wrong with its text. */
import { TimeZone } from "../util/time-zone.js";
import { quote } from "../util/words.js";

export type DateOrder = "auto" | "dmy" | "mdy";

const DAY = 86_400_000;
const MONTHS = "January February March April May June July August September October November December".split(" ");
const NUMERIC = /^(\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const TIME = /(?:T|,? +(?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)?/i;
const ZONE = /^ ?\(?(?:Z|UTC|GMT)? ?(?:([+-])(\d\d?):?(\d\d)?)?\)?$/i;

/** The order that a date such as 15/01/2027 proves. */
export function orderShownBy(cell: string): DateOrder {
  const [, first, , second] = NUMERIC.exec(cell) ?? [];
  if (Number(first) > 12) return "dmy";
  return Number(second) > 12 ? "mdy" : "auto";
}

const monthNamed = (word: string) =>
  MONTHS.findIndex((month) => month.toLowerCase().startsWith(word.toLowerCase())) + 1;

type Day = readonly [year: number, month: number, day: number];

function numericDay(text: string, order: DateOrder): Day | undefined {
  const [whole, one, separator, other, year] = NUMERIC.exec(text) ?? [];
  if (whole !== text) return undefined;
  const first = Number(one);
  const second = Number(other);
  // Nobody writes the month first with dots.
  if (order === "auto" && first !== second && separator !== ".") {
    const readings = `${first} ${MONTHS[second - 1]} or ${second} ${MONTHS[first - 1]}`;
    throw new Error(`${quote(text)} could be ${readings}; set date_order to dmy or mdy`);
  }
  return order === "mdy" ? [Number(year), first, second] : [Number(year), second, first];
}

function dayOf(text: string, order: DateOrder): Day | undefined {
  const iso = /^(\d{4})[/.-](\d\d?)[/.-](\d\d?)$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (iso) return [Number(iso[1]), Number(iso[2]), Number(iso[3])];
  const named =
    /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ /-]?(?<month>[a-z]{3,9})[.,]?[ /-]?(?<year>\d{4}|\d\d)$/i.exec(text) ??
    /^(?<month>[a-z]{3,9})\.?[ /-](?<day>\d\d?)(?:st|nd|rd|th)?,?[ /-](?<year>\d{4}|\d\d)$/i.exec(text);
  if (named?.groups) return [Number(named.groups.year), monthNamed(named.groups.month ?? ""), Number(named.groups.day)];
  return numericDay(text, order);
}

/** As if in UTC. NaN for a day that the calendar lacks. */
function startOf([year, month, day]: Day): number {
  const start = new Date(Date.UTC(year < 100 ? 2000 + year : year, month - 1, day));
  return start.getUTCMonth() === month - 1 && start.getUTCDate() === day ? start.getTime() : NaN;
}

function timeOfDay([, hours, minutes, seconds = "0", half]: RegExpExecArray): number {
  let hour = Number(hours);
  if (hour > (half ? 12 : 24) || Number(minutes) > 59 || Number(seconds) > 59) return NaN;
  if (half) hour = (hour % 12) + (half.toLowerCase() === "pm" ? 12 : 0);
  return 1000 * (3600 * hour + 60 * Number(minutes) + Number(seconds));
}

function offsetIn(zone: string): number {
  const parts = ZONE.exec(zone);
  if (!parts)
    throw new Error(`${quote(zone.trim())} is not UTC or an offset such as +02:00; drop it, and set time_zone`);
  const [, sign, hours = 0, minutes = 0] = parts;
  return (sign === "-" ? -60_000 : 60_000) * (60 * Number(hours) + Number(minutes));
}

export class DateReader {
  private readonly zone: TimeZone;

  constructor(
    private readonly order: DateOrder,
    timeZone: string,
  ) {
    this.zone = TimeZone.named(timeZone);
  }

  start(cell: string): number {
    return /^(|-|now|immediate(ly)?|current)$/i.test(cell) ? -Infinity : this.read(cell, 0);
  }

  /** A rate that ends on a day lasts through that day. */
  end(cell: string): number {
    return /^(|-|never|none|n\/a)$/i.test(cell) ? Infinity : this.read(cell, DAY);
  }

  private read(cell: string, withoutTime: number): number {
    const time = TIME.exec(cell);
    const day = dayOf(time ? cell.slice(0, time.index) : cell, this.order);
    const local = day ? startOf(day) + (time ? timeOfDay(time) : withoutTime) : NaN;
    if (Number.isNaN(local)) {
      const order = this.order !== "auto" && NUMERIC.test(cell) ? ` in the order ${this.order}` : "";
      throw new Error(`${quote(cell)} is not a date${order}, such as 2027-01-15 or 15-Jan-2027`);
    }
    const zone = time ? cell.slice(time.index + time[0].length) : "";
    return zone === "" ? this.zone.fromLocal(local) : local - offsetIn(zone);
  }
}
