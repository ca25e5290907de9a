/** The names of cost columns that hold for some times of the week, such as cost_22_6 or cost_mon_fri_0800_1830. */
import { BoundedMap, obtain } from "../util/maps.js";

export const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

const DAY = WEEKDAYS.join("|");
const BAND = new RegExp(
  `^(cost|connection_cost)(?:_(${DAY})(?:_(${DAY}))?)?(?:_(\\d{1,2})_(\\d{1,2})|_(\\d{4})_(\\d{4}))?$`,
);

export interface CostBand {
  readonly column: string;
  readonly isConnection: boolean;
  /** Those on which it starts. Monday is 0. */
  readonly days: readonly number[];
  /** Minutes from midnight. It includes `from` and not `to`, and runs past midnight unless `to` is later. */
  readonly from: number;
  readonly to: number;
  /** Whether each of its times is one that a day has. */
  readonly isValid: boolean;
  /** A cost per minute by whole hours, on every day. */
  readonly isHourly: boolean;
}

function daysFrom(first: string, last: string): number[] {
  const start = WEEKDAYS.indexOf(first);
  const length = ((WEEKDAYS.indexOf(last) - start + 7) % 7) + 1;
  return Array.from({ length }, (_, at) => (start + at) % 7);
}

function readBand(column: string): CostBand | false {
  const [, kind, firstDay, lastDay, fromHour, toHour, fromTime, toTime] = BAND.exec(column) ?? [];
  if (!firstDay && !fromHour && !fromTime) return false;
  const start = Number(fromTime ?? `${fromHour ?? 0}00`);
  const end = Number(toTime ?? `${toHour ?? 24}00`);
  const minutesOf = (time: number) => 60 * Math.floor(time / 100) + (time % 100);
  return {
    column,
    isConnection: kind === "connection_cost",
    days: firstDay ? daysFrom(firstDay, lastDay ?? firstDay) : daysFrom("mon", "sun"),
    from: minutesOf(start),
    to: minutesOf(end),
    isValid: start < 2400 && end <= 2400 && start % 100 < 60 && end % 100 < 60,
    isHourly: kind === "cost" && !firstDay && !fromTime,
  };
}

const bands = new BoundedMap<string, CostBand | false>(1000);

export function bandOf(column: string): CostBand | undefined {
  return (column.includes("cost_") && obtain(bands, column, readBand)) || undefined;
}

/** The column that a title such as "Cost Mon-Fri 08:00-18:30" stands for, or else the title. */
export function asBandColumn(title: string): string {
  const column = title
    .toLowerCase()
    .replace(/\b(\d):(\d\d)/g, "0$1$2")
    .replaceAll(":", "")
    .replace(/[\s_–-]+/g, "_");
  return bandOf(column) ? column : title;
}
