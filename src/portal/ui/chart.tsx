import { useState } from "preact/hooks";
import { clockTime, dateTime, number } from "../format.js";
import { Card } from "./layout.js";

/** A point without a value is a gap. */
export type Point = { readonly time: number; readonly value: number | undefined };

/** Something that happened at one time. */
export type Mark = { readonly time: number; readonly text: string };

const DAY = 86_400_000;

/** An even round number, so that the middle line has one too. */
function ceiling(most: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(most, 1)));
  return [2, 4, 6, 8, 10].map((step) => step * power).find((top) => top >= most) ?? 2;
}

interface Props {
  title: string;
  /** Oldest first. */
  points: readonly Point[];
  /** Milliseconds shown, up to the last point. */
  span: number;
  /** Where the graph ends, if not at the last point. */
  end?: number;
  isPercent?: boolean;
  show?: (value: number) => string;
  /** Of the whole span. It is read out in place of the last value. */
  total?: string;
  marks?: readonly Mark[];
}

export function Chart({ title, points, span, isPercent, show, total, marks = [], ...props }: Props) {
  const [pointed, setPointed] = useState<number>();
  const end = props.end ?? points.at(-1)?.time ?? Date.now();
  const shown = points.filter(({ time }) => time >= end - span);
  const values = shown.map(({ value }) => value ?? 0);
  const top = isPercent ? 100 : ceiling(Math.max(0, ...values.map(Math.abs)));
  // A margin can be a loss.
  const bottom = values.some((value) => value < 0) ? -top : 0;
  const yOf = (value: number) => (100 * (top - value)) / (top - bottom);
  const xOf = (time: number) => 100 - (100 * (end - time)) / span;
  const runs: [number, number][][] = [[]];
  for (const { time, value } of shown) {
    if (value === undefined) runs.push([]);
    else runs.at(-1)?.push([xOf(time), yOf(value)]);
  }
  const drawn = runs.filter((run) => run.length > 0);
  const distance = ({ time }: Point) => Math.abs(xOf(time) - (pointed ?? 0));
  const read = pointed === undefined ? undefined : shown.toSorted((a, b) => distance(a) - distance(b))[0];
  const text = (value: number | undefined) => {
    if (value === undefined) return "–";
    return show ? show(value) : `${number(Math.round(value * 10) / 10)}${isPercent ? "%" : ""}`;
  };
  const headline = total ?? text(shown.at(-1)?.value);
  const axisText = (time: number) => (span > 2 * DAY ? dateTime(time).slice(5, 10) : clockTime(time).slice(0, 5));
  const reading = (
    <span>
      {read && <span class="muted">{span < DAY ? clockTime(read.time) : dateTime(read.time).slice(5, 16)} </span>}
      <strong>{read ? text(read.value) : headline}</strong>
    </span>
  );
  return (
    <Card title={title} aside={reading}>
      <div class="chart">
        <div class="levels">
          {[top, (top + bottom) / 2, bottom].map((level) => (
            <span>{text(level)}</span>
          ))}
        </div>
        <svg
          viewBox="0 0 100 100"
          preserveAspectRatio="none"
          role="img"
          aria-label={`${title}: ${headline}`}
          onPointerMove={({ clientX, currentTarget }) => {
            const { left, width } = currentTarget.getBoundingClientRect();
            setPointed((100 * (clientX - left)) / width);
          }}
          onPointerLeave={() => setPointed(undefined)}
        >
          <path class="grid" d="M0 0H100M0 50H100M0 100H100" />
          <path class="area" d={drawn.map((run) => `M${run[0]?.[0]},${yOf(0)}L${run.join("L")}V${yOf(0)}Z`).join("")} />
          <path class="line" d={drawn.map((run) => `M${run.join("L")}h0`).join("")} />
          {marks
            .filter(({ time }) => time >= end - span && time <= end)
            .map(({ time, text }) => (
              <g>
                <title>{`${text}, at ${dateTime(time)}`}</title>
                <path class="mark" d={`M${xOf(time)} 0V100`} />
                <path class="reach" d={`M${xOf(time)} 0V100`} />
              </g>
            ))}
          {read && <path class="grid" d={`M${xOf(read.time)} 0V100`} />}
        </svg>
        <div class="times">
          {[1, 0.5, 0].map((share) => (
            <span>{axisText(end - share * span)}</span>
          ))}
        </div>
      </div>
    </Card>
  );
}
