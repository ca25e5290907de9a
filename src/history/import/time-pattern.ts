/** Reads back the times that a strftime pattern of cdr/times.ts writes. */
import { MONTHS } from "../../cdr/times.js";
import { own } from "../../util/json.js";

type Part = "year" | "month" | "day" | "hour" | "minute" | "second" | "millisecond" | "half" | "epoch" | "zone";

const TWO_DIGITS = String.raw`\d\d?`;
const NAME = "[A-Z][a-z]+";
const OFFSET = String.raw` ?(?:Z|UTC|[+-]\d\d:?\d\d)`;

const FIELDS: Readonly<Record<string, readonly [syntax: string, part?: Part]>> = {
  "%Y": [String.raw`\d{4}`, "year"],
  "%y": [String.raw`\d\d`, "year"],
  "%m": [TWO_DIGITS, "month"],
  "%b": ["[A-Z][a-z]{2}", "month"],
  "%B": [NAME, "month"],
  "%d": [TWO_DIGITS, "day"],
  "%e": [` ?${TWO_DIGITS}`, "day"],
  "%a": [NAME],
  "%A": [NAME],
  "%H": [TWO_DIGITS, "hour"],
  "%I": [TWO_DIGITS, "hour"],
  "%p": ["[AP]M", "half"],
  "%M": [String.raw`\d\d`, "minute"],
  "%S": [String.raw`\d\d`, "second"],
  "@m": [String.raw`\d{3}`, "millisecond"],
  "%s": [String.raw`\d{10}`, "epoch"],
  "%z": [OFFSET, "zone"],
  "%:z": [OFFSET, "zone"],
  "%Z": [String.raw`[A-Z]{2,5}|[+-]\d{4}`, "zone"],
  "%%": ["%"],
};
const SHORTHANDS: Readonly<Record<string, string>> = { "%F": "%Y-%m-%d", "%T": "%H:%M:%S" };
const NEEDED: readonly Part[] = ["year", "month", "day", "hour", "minute", "second"];

export interface WrittenTime {
  /** What the clocks showed, read as if it were UTC. */
  readonly wall: number;
  /** An offset or an abbreviation, if it has one. */
  readonly zone: string | undefined;
}

const monthIn = (text: string) => Number(text) || MONTHS.findIndex((name) => name.startsWith(text)) + 1;

function timeOf(parts: Partial<Record<Part, string>>): WrittenTime | undefined {
  const { year = "", month = "", day, hour, half, minute, second, millisecond = 0, epoch, zone } = parts;
  if (epoch !== undefined) return { wall: 1000 * Number(epoch) + Number(millisecond), zone: "UTC" };
  const afternoon = half === "PM" ? 12 : 0;
  const hours = half === undefined ? Number(hour) : (Number(hour) % 12) + afternoon;
  const midnight = new Date(Date.UTC(Number(year.padStart(4, "20")), monthIn(month) - 1, Number(day)));
  // Date.UTC takes 30 February for a day in March.
  if (midnight.getUTCMonth() + 1 !== monthIn(month) || hours > 23 || Number(minute) > 59 || Number(second) > 59)
    return undefined;
  return { wall: midnight.setUTCHours(hours, Number(minute), Number(second), Number(millisecond)), zone: zone?.trim() };
}

export class TimePattern {
  /** What it lacks to tell a time to the second, if anything. */
  readonly lack: string | undefined;
  private readonly parts: Part[] = [];
  private readonly syntax: RegExp;

  /** `pattern` must be one that `timeFormat` takes. */
  constructor(readonly pattern: string) {
    const pieces = pattern.replace(/%./g, (field) => own(SHORTHANDS, field) ?? field).split(/(%:z|%.|@m)/);
    let source = "";
    for (const piece of pieces) {
      const [syntax, part] = own(FIELDS, piece) ?? [piece.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")];
      source += part ? `(${syntax})` : syntax;
      if (part) this.parts.push(part);
    }
    this.syntax = new RegExp(`^${source}`);
    const lacksHalf = pieces.includes("%I") && !pieces.includes("%p");
    if (!this.parts.includes("epoch"))
      this.lack = lacksHalf ? "AM or PM" : NEEDED.find((part) => !this.parts.includes(part));
  }

  /** Of the time that `text` begins with. */
  lengthIn(text: string): number {
    return this.syntax.exec(text)?.[0].length ?? 0;
  }

  read(text: string): WrittenTime | undefined {
    const [whole, ...values] = this.syntax.exec(text) ?? [];
    return whole === text ? timeOf(Object.fromEntries(this.parts.map((part, at) => [part, values[at]]))) : undefined;
  }
}
