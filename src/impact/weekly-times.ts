/** Minutes of the week in words. */
import { clockTime, DAY_MINUTES, WEEK_MINUTES, weekdayAt } from "../routing/cost-bands.js";
import { obtain } from "../util/maps.js";

/** The runs among `minutes`, on a clock that starts again after `period`. A run's end may lie past that. */
function spansOf(minutes: ReadonlySet<number>, period: number): { start: number; end: number }[] {
  const starts = [...minutes].filter((minute) => minute < period && !minutes.has((minute + period - 1) % period));
  return starts
    .sort((a, b) => a - b)
    .map((start) => {
      let end = start;
      while (minutes.has(end % period)) end++;
      return { start, end };
    });
}

function describeSpan({ start, end }: { start: number; end: number }): string {
  return `${clockTime(start % DAY_MINUTES)} to ${clockTime(end % DAY_MINUTES || DAY_MINUTES)}`;
}

export function describeMinutes(minutes: ReadonlySet<number>): string {
  const isDaily = [...minutes].every((minute) => minutes.has((minute + DAY_MINUTES) % WEEK_MINUTES));
  if (isDaily) return `from ${spansOf(minutes, DAY_MINUTES).map(describeSpan).join(" and ")}`;
  const place = (minute: number) => `${weekdayAt(minute)} ${clockTime(minute % DAY_MINUTES)}`;
  const long: string[] = [];
  const daysByTime = new Map<string, string[]>();
  for (const span of spansOf(minutes, WEEK_MINUTES)) {
    if (span.end - span.start > DAY_MINUTES) long.push(`from ${place(span.start)} to ${place(span.end)}`);
    else obtain(daysByTime, describeSpan(span), () => []).push(weekdayAt(span.start));
  }
  const short = Array.from(daysByTime, ([time, days]) => `on ${days.join(", ")} from ${time}`);
  return [...short, ...long].join(" and ");
}
