/** Graphs of the call history, with activations marked on them. */
import type { CallSummary, CallTotals } from "../../../schemas/call-record.js";
import type { RevisionEntry } from "../../client/types.js";
import { get, type Parameters } from "../api.js";
import { useLoad, type Loading } from "../hooks.js";
import { useSession } from "../session.js";
import { Chart, type Mark, type Point } from "../ui/chart.js";
import { FIGURES, figuresFor, figureText, type Figure } from "./figures.js";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const REFRESH_SECONDS = 60;

/** By the API's name for each period. */
export const PERIODS = {
  "24 hours": "Last 24 hours",
  "7 days": "Last 7 days",
  "30 days": "Last 30 days",
  today: "Today",
  yesterday: "Yesterday",
  "this month": "This month",
  "last month": "Last month",
};

const summarize = (by: string, filter: Parameters): Promise<CallSummary> =>
  get(["call_records", "summary"], { ...filter, by });

export const useSummary = (by: string, filter: Parameters): Loading<CallSummary> =>
  useLoad(() => summarize(by, filter), [by, JSON.stringify(filter)], REFRESH_SECONDS);

/** A month is shown by days, and anything shorter by hours. */
export const stepOf = (period: string): "day" | "hour" => (/month|30 days/.test(period) ? "day" : "hour");

export function useActivations(): readonly Mark[] {
  const { system, status, mayRead } = useSession();
  const load = async () =>
    mayRead("system") ? (await get<{ revisions: RevisionEntry[] }>(["systems", system, "revisions"])).revisions : [];
  return (useLoad(load, [system, status?.system.revision]).value ?? []).map(({ time, revision, user }) => ({
    time: Date.parse(time),
    text: user === "" ? `Revision ${revision}` : `Revision ${revision}, by ${user}`,
  }));
}

interface Bucket {
  readonly time: number;
  readonly totals?: CallTotals;
}

/** The reply lacks the hours or days without calls. A day may have 23 or 25 hours, hence the half steps. */
function bucketsOf({ rows }: CallSummary, start: number, end: number, step: number): Bucket[] {
  const buckets: Bucket[] = [];
  let next = start;
  const fillUntil = (time: number) => {
    for (; next < time; next += step) buckets.push({ time: next });
  };
  for (const totals of rows) {
    const time = Date.parse(totals.time ?? "");
    fillUntil(time - step / 2);
    buckets.push({ time, totals });
    next = time + step;
  }
  fillUntil(end);
  return buckets;
}

const { calls, minutes, asr, acd, pdd, cost, price, margin } = FIGURES;

interface Props {
  /** By hour or by day. */
  summary: CallSummary;
  marks: readonly Mark[];
  figures?: readonly Figure[];
}

export function Graphs({ summary, marks, figures = [calls, minutes, asr, acd, pdd, cost, price, margin] }: Props) {
  const step = summary.by === "day" ? DAY : HOUR;
  const asked = Date.parse(summary.start ?? "");
  // In step with the rows, whose hours and days are those of the gateway's zone.
  const first = Date.parse(summary.rows[0]?.time ?? "") || asked;
  const start = first - Math.ceil((first - asked - HOUR) / step) * step;
  const end = Date.parse(summary.end ?? "");
  const buckets = bucketsOf(summary, Math.min(start, first), Math.min(end, Date.now()), step);
  const pointsOf = ({ read, kind }: Figure): Point[] =>
    buckets.map(({ time, totals }) => ({ time, value: (totals && read(totals)) ?? (kind === "mean" ? undefined : 0) }));
  return (
    <div class="columns graphs">
      {figuresFor([summary.total], figures).map((figure) => (
        <Chart
          title={figure.title}
          points={pointsOf(figure)}
          end={end}
          span={end - (buckets[0]?.time ?? asked)}
          isPercent={figure === asr}
          show={figure.show}
          total={figureText(figure, summary.total)}
          marks={marks}
        />
      ))}
    </div>
  );
}

export function Incomplete({ complete }: { complete: boolean }) {
  return complete ? null : (
    <div class="notice warn">The latest calls are not in the history yet, so they are missing here.</div>
  );
}
