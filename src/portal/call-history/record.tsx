/** What the history knows of one call. It outlasts the call's trace. */
import type { CallAttempt, CallRecord, CallRecordPage } from "../../../schemas/call-record.js";
import { get } from "../api.js";
import { dateTime, duration } from "../format.js";
import { useLoad } from "../hooks.js";
import { useSession } from "../session.js";
import { Badge, Card, Facts } from "../ui/layout.js";
import { Table } from "../ui/table.js";
import { amountText, delayText, NONE } from "./figures.js";

export const outcomeOf = ({ answered }: CallRecord) =>
  answered ? <Badge tone="good">answered</Badge> : <Badge tone="bad">failed</Badge>;

/** Undefined without a session id, or without the right to read it. */
export function useRecord(id: string | undefined): CallRecord | undefined {
  const isWanted = useSession().mayRead("report") && /^[\da-f]{32}$/i.test(id?.replaceAll(" ", "") ?? "");
  const load = async () => (isWanted ? (await get<CallRecordPage>(["call_records"], { session_id: id })).records : []);
  return useLoad(load, [id]).value?.[0];
}

/** Those that a trace lacks. */
export function RecordFacts({ record }: { record: CallRecord }) {
  const { pdd, cost, price, currency, destination, quality, revision } = record;
  return (
    <Facts
      facts={{
        "Ended by": `the ${record.ended_by}`,
        "Post-dial delay": pdd === null ? NONE : delayText(pdd),
        ...(destination !== "" && { Destination: destination }),
        ...(cost !== null && { Cost: amountText(cost, currency) }),
        ...(price !== null && { Price: amountText(price, currency) }),
        ...(quality && { Codec: quality.codec, MOS: quality.mos ?? NONE }),
        Revision: revision ?? NONE,
      }}
    />
  );
}

export function UntracedCall({ record }: { record: CallRecord }) {
  return (
    <>
      <Facts
        facts={{
          State: outcomeOf(record),
          Cause: record.cause,
          Began: dateTime(record.start_time),
          Duration: duration(record.seconds),
          "Id in logs and records": <code>{record.session_id}</code>,
        }}
      />
      <RecordFacts record={record} />
      <Card>
        <Table<CallAttempt>
          rows={[record, ...record.attempts]}
          empty=""
          columns={[
            ["Leg", (leg) => (leg === record ? "incoming" : "outgoing")],
            ["NAP", (leg) => leg.nap, "text"],
            ["Calling", (leg) => leg.calling, "mono"],
            ["Called", (leg) => leg.called, "mono"],
            ["Route", (leg) => leg.route, "text"],
            ["Cause", (leg) => leg.cause, "text"],
          ]}
        />
      </Card>
    </>
  );
}
