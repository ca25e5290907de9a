/** When a cost band holds. */
import { WEEKDAYS, type CostBand } from "../csv/band-columns.js";
import { TimeZone } from "../util/time-zone.js";

export { asBandColumn, bandOf, type CostBand } from "../csv/band-columns.js";

export const DAY_MINUTES = 24 * 60;
export const WEEK_MINUTES = 7 * DAY_MINUTES;
/** 1970 began on a Thursday. */
const FIRST_WEEKDAY = 3;

/** By the zone's clocks, from Monday at 0:00. So a band moves with daylight saving. */
export function minuteOfWeek(time: number, timeZone: string): number {
  const minutes = Math.floor((time + TimeZone.named(timeZone).offsetAt(time)) / 60_000) + FIRST_WEEKDAY * DAY_MINUTES;
  return ((minutes % WEEK_MINUTES) + WEEK_MINUTES) % WEEK_MINUTES;
}

/** `minute` is of the week. */
export function inBand(minute: number, { days, from, to }: CostBand): boolean {
  const day = Math.floor(minute / DAY_MINUTES);
  const time = minute % DAY_MINUTES;
  if (from < to) return days.includes(day) && time >= from && time < to;
  return (time >= from && days.includes(day)) || (time < to && days.includes((day + 6) % 7));
}

/** A minute of the week that is in both, if there is one. */
export function overlapOf(one: CostBand, other: CostBand): number | undefined {
  const starts = [one, other].flatMap(({ days, from }) => days.map((day) => day * DAY_MINUTES + from));
  return starts.find((minute) => inBand(minute, one) && inBand(minute, other));
}

/** Such as 8:05, for minutes from midnight. */
export const clockTime = (minutes: number): string =>
  `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;

/** Such as Mon, for a minute of the week. */
export const weekdayAt = (minute: number): string =>
  (WEEKDAYS[Math.floor(minute / DAY_MINUTES) % 7] ?? "").replace(/^./, (letter) => letter.toUpperCase());
