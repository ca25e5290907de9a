import type { CallSummary, CallSummaryRow } from "../../../schemas/call-record.js";
import { sortedBy } from "../../util/sorting.js";
import { url, type Parameters } from "../api.js";
import { number, percent } from "../format.js";
import { link, setQuery, type Place } from "../location.js";
import { chosen, Select } from "../ui/filters.js";
import { Card, Empty, Loaded, Page } from "../ui/layout.js";
import { offsetOf, PAGE_SIZE, Pager, Table, type Column } from "../ui/table.js";
import { FIGURES, figuresFor, figureText } from "./figures.js";
import { Graphs, Incomplete, PERIODS, stepOf, useActivations, useSummary } from "./graphs.js";

/** What a report can be grouped by, and so narrowed to. */
const GROUPS: Readonly<Record<string, string>> = {
  nap: "Customer",
  outgoing_nap: "Carrier",
  destination: "Destination",
  route: "Route",
};
const GROUPINGS = Object.fromEntries(Object.entries(GROUPS).map(([key, title]) => [key, `By ${title.toLowerCase()}`]));
const MOST_CAUSES_SHOWN = 20;

function Groups({ place, summary, filter }: { place: Place; summary: CallSummary; filter: Parameters }) {
  const { by, rows } = summary;
  const { sort = "-Calls" } = place.query;
  const figure = Object.values(FIGURES).find(({ title }) => title === sort.replace(/^-/, ""));
  const cellOf = (row: CallSummaryRow) => (figure ? (figure.read(row)?.toFixed(6) ?? "") : row.key);
  const shown = sortedBy(rows, cellOf, sort.startsWith("-")).slice(offsetOf(place), offsetOf(place) + PAGE_SIZE);
  const nameOf = ({ key }: CallSummaryRow) =>
    key === "" ? (
      <span class="muted">none</span>
    ) : (
      <a href={link(place.path, { ...place.query, page: undefined, [by]: key })}>{key}</a>
    );
  const columns: Column<CallSummaryRow>[] = [
    [GROUPS[by] ?? by, nameOf, "text", "Name"],
    ...figuresFor(rows).map((each): Column<CallSummaryRow> => [
      each.title,
      (row) => figureText(each, row),
      "figure",
      each.title,
    ]),
  ];
  if (by === "outgoing_nap") columns.push(["Failed over", (row) => number(row.failed_over ?? 0), "figure"]);
  columns.push(["", ({ key }) => key && <a href={link(["history"], { ...filter, [by]: key })}>Its calls</a>, "figure"]);
  return (
    <>
      <Table rows={shown} columns={columns} sort={sort} empty="There were no calls." />
      {rows.length > PAGE_SIZE && <Pager place={place} shown={shown.length} total={rows.length} />}
    </>
  );
}

function Causes({ filter }: { filter: Parameters }) {
  const causes = useSummary("cause", filter);
  return (
    <Card title="Causes">
      <Loaded from={causes}>
        {({ rows, total }) =>
          !causes.failure && (
            <>
              <Table
                rows={rows.slice(0, MOST_CAUSES_SHOWN)}
                empty="There were no calls."
                columns={[
                  ["Cause", ({ key }) => <a href={link(["history"], { ...filter, cause: key })}>{key}</a>, "text"],
                  ["Calls", ({ calls }) => number(calls), "figure"],
                  ["Answered", ({ answered }) => number(answered), "figure"],
                  ["Share", ({ calls }) => percent((100 * calls) / total.calls), "figure"],
                  ["", ({ key, calls }) => <meter aria-label={key} value={calls} max={total.calls} />],
                ]}
              />
              {rows.length > MOST_CAUSES_SHOWN && (
                <footer class="muted">and {rows.length - MOST_CAUSES_SHOWN} rarer causes</footer>
              )}
            </>
          )
        }
      </Loaded>
    </Card>
  );
}

export function ReportsPage({ place }: { place: Place }) {
  const period = chosen(place, "period", PERIODS);
  const by = chosen(place, "by", GROUPS);
  const narrowed = Object.keys(GROUPS).filter((key) => place.query[key]);
  const filter = { period, ...Object.fromEntries(narrowed.map((key) => [key, place.query[key]])) };
  const overTime = useSummary(stepOf(period), filter);
  const groups = useSummary(by, filter);
  const marks = useActivations();
  const actions = (
    <>
      {narrowed.map((key) => (
        <button title="Show all again" onClick={() => setQuery({ [key]: undefined, page: undefined })}>
          {GROUPS[key]}: {place.query[key]} ×
        </button>
      ))}
      <Select place={place} name="period" label="Period" options={PERIODS} />
    </>
  );
  const tools = (
    <>
      <Select place={place} name="by" label="Group" options={GROUPINGS} />
      <a class="button" href={url(["call_records", "summary"], { ...filter, by, format: "csv" })} download>
        Export CSV
      </a>
    </>
  );
  const zone = overTime.value?.time_zone;
  return (
    <Page
      title="Reports"
      lead={zone && `Days are those of ${zone}. A dashed line marks an activation.`}
      actions={actions}
    >
      <Loaded from={overTime}>
        {(summary) =>
          !overTime.failure && (
            // The figures of the last period must not pass for those of one that timed out.
            <>
              <Incomplete complete={summary.complete} />
              {summary.total.calls > 0 ? (
                <Graphs summary={summary} marks={marks} />
              ) : (
                <Card>
                  <Empty>There were no calls in this period.</Empty>
                </Card>
              )}
            </>
          )
        }
      </Loaded>
      <Card aside={tools}>
        <Loaded from={groups}>
          {(summary) => !groups.failure && <Groups place={place} summary={summary} filter={filter} />}
        </Loaded>
      </Card>
      <Causes filter={filter} />
    </Page>
  );
}
