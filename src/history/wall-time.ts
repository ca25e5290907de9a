/** A wall time is what a zone's clocks show, read as if it were UTC. */
import type { TimeZone } from "../util/time-zone.js";

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

export const wallTime = (zone: TimeZone, time: number): number => time + zone.offsetAt(time);

/** In order: two for a wall time that comes twice, and none for one that the clocks skip. */
export function timesAt(zone: TimeZone, wall: number): number[] {
  const offsets = new Set([zone.offsetAt(wall - DAY), zone.offsetAt(wall + DAY)]);
  return Array.from(offsets, (offset) => wall - offset).filter((time) => wallTime(zone, time) === wall);
}

/** Of a wall time that comes twice, the first. One that is skipped moves forward with the clocks. */
export const timeAt = (zone: TimeZone, wall: number): number =>
  timesAt(zone, wall)[0] ?? wall - zone.offsetAt(wall - DAY);

/** The milliseconds in +05:30, -0500 or +01. */
export function offsetIn(text: string): number {
  const digits = text.slice(1).replace(":", "");
  const minutes = Number(digits.slice(0, 2)) * 60 + Number(digits.slice(2));
  return (text.startsWith("-") ? -minutes : minutes) * 60_000;
}
