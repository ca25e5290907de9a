export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

/** Converts between times and wall times. A wall time is what the zone's clocks show, read as if it were UTC. */
export class TimeZone {
  private readonly format: Intl.DateTimeFormat;

  constructor(readonly name: string) {
    this.format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
  }

  /** Such as +05:30. */
  offsetText(time: number): string {
    return /[+-]\d\d:\d\d/.exec(this.format.format(time))?.[0] ?? "+00:00";
  }

  wallTime(time: number): number {
    return time + offsetIn(this.offsetText(time));
  }

  /** Of a wall time that comes twice, the first. One that is skipped moves forward with the clocks. */
  timeAt(wall: number): number {
    const before = wall - offsetIn(this.offsetText(wall - DAY));
    const after = wall - offsetIn(this.offsetText(wall + DAY));
    return this.wallTime(before) !== wall && this.wallTime(after) === wall ? after : before;
  }

  /** Such as 2026-01-31T23:00:00. */
  text(time: number): string {
    return new Date(this.wallTime(time)).toISOString().slice(0, 19);
  }
}

/** The milliseconds in +05:30, -0500 or +01. */
export function offsetIn(text: string): number {
  const digits = text.slice(1).replace(":", "");
  const minutes = Number(digits.slice(0, 2)) * 60 + Number(digits.slice(2));
  return (text.startsWith("-") ? -minutes : minutes) * 60_000;
}
