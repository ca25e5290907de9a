import { useState } from "preact/hooks";
import { get, membersOf } from "../api.js";
import { dateTime, duration, traceTime } from "../format.js";
import { useLoad } from "../hooks.js";
import { link, type Place } from "../location.js";
import { useSession } from "../session.js";
import { Bounds, Select } from "../ui/filters.js";
import { Badge, breakable, Card, Loaded, Page } from "../ui/layout.js";
import { PAGE_SIZE, pageOf, Pager, Search, Table } from "../ui/table.js";

const TONES = { active: "info", completed: "good", failed: "bad" } as const;
const FILTERS = { called: "Called", calling: "Calling", nap: "NAP", route: "Route", call_id: "Call-ID" };
const STATES = { "": "Any state", active: "active", completed: "completed", failed: "failed" };

export interface TraceLeg {
  readonly leg_id: string;
  readonly nap: string;
  readonly call_id: string;
  readonly calling: string;
  readonly called: string;
  readonly route: string;
  readonly terminate_reason: string;
}

export interface TraceEntry {
  readonly order: number;
  readonly timestamp: string;
  /** A note, a message received, or a message sent. */
  readonly direction: "0" | "1" | "2";
  readonly leg: string;
  readonly trace_info: string;
  readonly trace_tooltip: string;
  readonly transport?: string;
  readonly source?: string;
  readonly destination?: string;
}

export interface TracedCall extends TraceLeg {
  readonly timestamp: string;
  readonly call_duration: number;
  readonly session_id: string;
  readonly call_state: keyof typeof TONES;
  readonly legs: readonly (TraceLeg & { readonly direction: string; readonly terminated_by: string })[];
  readonly incomplete?: boolean;
  readonly call_traces: Readonly<Record<string, TraceEntry>>;
}

export const stateOf = ({ call_state: state }: TracedCall) => <Badge tone={TONES[state]}>{state}</Badge>;

export function CallsPage({ place }: { place: Place }) {
  const { system } = useSession();
  const [isLive, setLive] = useState(true);
  const filter = Object.fromEntries(
    [...Object.keys(FILTERS), "start", "end", "call_state"].map((key) => [key, place.query[key]]),
  );
  const calls = useLoad(
    () =>
      get<Record<string, TracedCall>>(["call_trace"], { ...filter, system, page: pageOf(place), nb_result: PAGE_SIZE }),
    [place],
    isLive && pageOf(place) === 1 ? 2 : undefined,
  );
  const filters = (
    <div class="row filters">
      {Object.entries(FILTERS).map(([name, label]) => (
        <Search place={place} name={name} label={label} />
      ))}
      <Select place={place} name="call_state" label="State" options={STATES} />
      <Bounds place={place} />
    </div>
  );
  const live = (
    <label class="row">
      <input type="checkbox" checked={isLive} onChange={() => setLive(!isLive)} /> Keep up to date
    </label>
  );
  return (
    <Page title="Calls" lead="Live and recent calls, newest first. Failed calls are kept longest." actions={live}>
      <Card aside={filters}>
        <Loaded from={calls}>
          {(listing) => (
            <>
              <Table
                rows={membersOf(listing).map(([, call]) => call)}
                keyOf={(call) => call.session_id}
                empty={
                  Object.values(filter).some(Boolean) ? (
                    "No call fits these filters."
                  ) : (
                    <>
                      No call has been traced yet. One from an address that is no NAP's is among the{" "}
                      <a href={link(["refusals"])}>refusals</a>.
                    </>
                  )
                }
                columns={[
                  [
                    "Began",
                    (call) => <a href={link(["calls", call.session_id])}>{dateTime(traceTime(call.timestamp))}</a>,
                  ],
                  ["State", stateOf],
                  ["Calling", (call) => call.calling, "mono"],
                  ["Called", (call) => call.called, "mono"],
                  ["NAPs", ({ legs }) => legs.map(({ nap }) => nap).join(" → "), "text"],
                  ["Route", (call) => call.route, "text"],
                  ["Cause", (call) => breakable(call.terminate_reason), "text"],
                  ["Duration", (call) => duration(call.call_duration), "figure"],
                ]}
              />
              <Pager place={place} shown={membersOf(listing).length} />
            </>
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
