const UNITS = new Map(
  Object.entries({
    millisecond: 1,
    ms: 1,
    second: 1e3,
    s: 1e3,
    minute: 6e4,
    m: 6e4,
    hour: 36e5,
    h: 36e5,
    day: 864e5,
    d: 864e5,
  }),
);

/** The milliseconds in text such as "12 seconds" or "10m". Throws if it is not a duration. */
export function milliseconds(text: string): number {
  const [, amount, unit = ""] = /^\s*(\d{1,12}(?:\.\d+)?)\s*([a-z]+)\s*$/.exec(text.toLowerCase()) ?? [];
  const size = UNITS.get(unit) ?? (unit.length > 3 ? UNITS.get(unit.replace(/s$/, "")) : undefined);
  if (size === undefined) throw new Error('is not a duration such as "500 milliseconds", "12 seconds" or "1 minute"');
  return Math.round(Number(amount) * size);
}

/** Rounded up. */
export const seconds = (duration: string): number => Math.ceil(milliseconds(duration) / 1000);
