/** When an update is next to run. */
import type { AutomaticUpdate, UpdateRecord } from "../../schemas/automatic-update.js";
import { milliseconds } from "../util/duration.js";
import { TimeZone } from "../util/time-zone.js";

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
const RETRY_MILLISECONDS = 5 * MINUTE;
/** Few, so that a nightly update does not end up in the busy hour. */
const MOST_RETRIES = 3;
/** What a run may take beyond its download before its node is taken for lost. */
const ACTIVATION_MILLISECONDS = 5 * MINUTE;

/** The first moment after `time` at which the zone's clocks show HH:MM. */
export function nextDaily(timeOfDay: string, zoneName: string, time: number): number {
  const zone = TimeZone.named(zoneName);
  const [hours = 0, minutes = 0] = timeOfDay.split(":").map(Number);
  const midnight = Math.floor((time + zone.offsetAt(time)) / DAY) * DAY;
  let local = midnight + (hours * 60 + minutes) * MINUTE;
  while (zone.fromLocal(local) <= time) local += DAY;
  return zone.fromLocal(local);
}

/** Whether the node that took the latest run may still be at it. */
export const isUnderWay = (update: AutomaticUpdate, record: UpdateRecord, now: number): boolean =>
  record.running_on !== "" &&
  Math.abs(now - record.started_at) < milliseconds(update.timeout) + ACTIVATION_MILLISECONDS;

/** Undefined if it runs only on request. */
export function nextRun(update: AutomaticUpdate, record: UpdateRecord, zone: string, now: number): number | undefined {
  const { interval, daily_at: timeOfDay } = update;
  if (!update.enabled || (interval === "" && timeOfDay === "")) return undefined;
  // A run that was cut short is made up for.
  if (record.running_on !== "") return record.started_at;
  // A clock that was far ahead must not put the next run off until then.
  const latest = Math.max(record.started_at, record.scheduled_at);
  if (latest > now + DAY) return now;
  const regular = interval === "" ? nextDaily(timeOfDay, zone, latest) : record.started_at + milliseconds(interval);
  const isRetried = record.retries > 0 && record.retries <= MOST_RETRIES;
  return isRetried ? Math.min(regular, record.started_at + RETRY_MILLISECONDS) : regular;
}
