/** The offsets and abbreviations of IANA time zones. */
import { BoundedMap, obtain } from "./maps.js";

/** Clocks change only on the quarter hour, and asking Intl is slow. */
const QUARTER_HOUR = 900_000;

export class TimeZone {
  private static readonly known = new BoundedMap<string, TimeZone>(100);
  private readonly offsets = new BoundedMap<number, number>(100);
  private readonly formats = new Map<string, Intl.DateTimeFormat>();
  private readonly abbreviations = new BoundedMap<number, string>(100);

  private constructor(readonly name: string) {}

  static named(name: string): TimeZone {
    return obtain(TimeZone.known, name, () => new TimeZone(name));
  }

  /** Milliseconds ahead of UTC. */
  offsetAt(time: number): number {
    if (this.name === "UTC") return 0;
    return obtain(this.offsets, Math.floor(time / QUARTER_HOUR), () => {
      const [, sign, hours = 0, minutes = 0] =
        /([+-])(\d\d):(\d\d)/.exec(this.describe(time, "en", "longOffset")) ?? [];
      return (sign === "-" ? -60_000 : 60_000) * (60 * Number(hours) + Number(minutes));
    });
  }

  /** Such as +0530, or +05:30 with a separator. */
  offsetTextAt(time: number, separator = ""): string {
    const offset = this.offsetAt(time);
    if (offset === 0) return `+00${separator}00`;
    const span = new Date(Math.abs(offset)).toISOString().slice(11, 16);
    return (offset < 0 ? "-" : "+") + span.replace(":", separator);
  }

  /** Such as CET, or the offset where English has no abbreviation. */
  abbreviationAt(time: number): string {
    if (this.name === "UTC") return "UTC";
    return obtain(this.abbreviations, Math.floor(time / QUARTER_HOUR), () => {
      const names = ["en-US", "en-GB", "en-AU", "en-IN"].map((locale) => this.describe(time, locale, "short"));
      return names.find((name) => /^[A-Z]+$/.test(name)) ?? this.offsetTextAt(time);
    });
  }

  /** The moment at which this zone's clocks show what those of UTC show at `local`. */
  fromLocal(local: number): number {
    // Twice, since the offset may change between the guess and the time itself.
    return local - this.offsetAt(local - this.offsetAt(local));
  }

  private describe(time: number, locale: string, timeZoneName: "short" | "longOffset"): string {
    const make = () => new Intl.DateTimeFormat(locale, { timeZone: this.name, timeZoneName });
    const parts = obtain(this.formats, locale + timeZoneName, make).formatToParts(time);
    return parts.find(({ type }) => type === "timeZoneName")?.value ?? "";
  }
}
