import type { CallRecord, CallRecordPage } from "../../../schemas/call-record.js";
import { get, url } from "../api.js";
import { dateTime, duration, label } from "../format.js";
import { useLoad } from "../hooks.js";
import { link, setQuery, type Place } from "../location.js";
import { Bounds, chosen, Select } from "../ui/filters.js";
import { breakable, Card, Loaded, Page } from "../ui/layout.js";
import { PAGE_SIZE, Search, Table, type Column } from "../ui/table.js";
import { amountText } from "./figures.js";
import { Incomplete, PERIODS } from "./graphs.js";
import { outcomeOf } from "./record.js";

const FILTERS = {
  called: "Called",
  calling: "Calling",
  nap: "From NAP",
  outgoing_nap: "To NAP",
  route: "Route",
  destination: "Destination",
  cause: "Cause",
  session_id: "Session id",
};
const OUTCOMES = { "": "Answered or not", yes: "Answered", no: "Failed" };
const TIMES = { "": "Any time", ...PERIODS };

function filterOf(place: Place) {
  const { query } = place;
  const period = chosen(place, "period", TIMES);
  return {
    ...Object.fromEntries(Object.keys(FILTERS).map((key) => [key, query[key]?.trim()])),
    answered: chosen(place, "answered", OUTCOMES),
    ...(period === "" ? { start: query.start, end: query.end } : { period }),
  };
}

const napsOf = ({ nap, attempts }: CallRecord) => [nap, ...attempts.map((attempt) => attempt.nap)].join(" → ");

function columnsFor(records: readonly CallRecord[]): Column<CallRecord>[] {
  const amounts = (["cost", "price"] as const).filter((key) => records.some((record) => record[key] !== null));
  return [
    // Only the system that carried a call has its trace.
    [
      "Began",
      ({ session_id: id, system, start_time: time }) => <a href={link(["calls", id], { system })}>{dateTime(time)}</a>,
    ],
    ["Outcome", outcomeOf],
    ["Calling", (record) => record.calling, "mono"],
    ["Called", (record) => record.called, "mono"],
    ["NAPs", napsOf, "text"],
    ["Route", (record) => record.route, "text"],
    ["Cause", (record) => breakable(record.cause), "text"],
    ["Duration", (record) => duration(record.seconds), "figure"],
    ...amounts.map((key): Column<CallRecord> => [
      label(key),
      (record) => amountText(record[key], record.currency),
      "figure",
    ]),
  ];
}

/** Otherwise yesterday's calls can seem to be of the wrong day. */
function leadFor(page: CallRecordPage | undefined): string {
  const lead = "Calls that have ended, newest first.";
  const own = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  if (!page || page.time_zone === own) return lead;
  return `${lead} Times are shown in ${own}, but a period's days are those of ${page.time_zone}.`;
}

export function HistoryPage({ place }: { place: Place }) {
  const filter = filterOf(place);
  // The cursor is the view's `page`, which every filter resets.
  const { page: cursor } = place.query;
  const found = useLoad(() => get<CallRecordPage>(["call_records"], { ...filter, cursor, limit: PAGE_SIZE }), [place]);
  const filters = (
    <div class="row filters">
      {Object.entries(FILTERS).map(([name, text]) => (
        <Search place={place} name={name} label={text} />
      ))}
      <div class="row bounds">
        <Select place={place} name="answered" label="Outcome" options={OUTCOMES} />
        <Select place={place} name="period" label="Period" options={TIMES} />
        {!("period" in filter) && <Bounds place={place} />}
      </div>
    </div>
  );
  const actions = (
    <>
      <button onClick={found.reload}>Refresh</button>
      <a class="button" href={url(["call_records"], { ...filter, format: "csv" })} download>
        Export CSV
      </a>
    </>
  );
  const empty = Object.values(filter).some(Boolean) ? "No call fits these filters." : "No call has ended yet.";
  return (
    <Page title="History" lead={leadFor(found.value)} actions={actions}>
      <Card aside={filters}>
        <Loaded from={found}>
          {({ records, next, complete }) =>
            // The calls of the last filter must not pass for those of one that was refused.
            !found.failure && (
              <>
                <Incomplete complete={complete} />
                <Table
                  rows={records}
                  columns={columnsFor(records)}
                  keyOf={(record) => record.session_id}
                  empty={empty}
                />
                <footer class="end" hidden={!cursor && next === null}>
                  <button disabled={!cursor} onClick={() => setQuery({ page: undefined })}>
                    Newest
                  </button>
                  <button
                    disabled={next === null}
                    onClick={() => (location.hash = link(place.path, { ...place.query, page: next ?? undefined }))}
                  >
                    Older
                  </button>
                </footer>
              </>
            )
          }
        </Loaded>
      </Card>
    </Page>
  );
}
