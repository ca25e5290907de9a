import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Failure } from "../../util/failure.js";
import { get, membersOf, send, url } from "../api.js";
import { dateTime, duration, traceTime } from "../format.js";
import { RecordFacts, UntracedCall, useRecord } from "../call-history/record.js";
import { useLoad } from "../hooks.js";
import { link } from "../location.js";
import { useSession } from "../session.js";
import { Ask } from "../ui/dialog.js";
import { Card, Facts, Loaded, Page } from "../ui/layout.js";
import { Table } from "../ui/table.js";
import { stateOf, type TracedCall } from "./calls.js";
import { Ladder } from "./ladder.js";

const ENDED_BY = new Map([
  ["remote", "its peer"],
  ["local", "routing or the other leg"],
  ["system", "the gateway"],
]);

function Details({ call, children }: { call: TracedCall; children: ComponentChildren }) {
  const routing = membersOf(call.call_traces).find(
    ([, entry]) => entry.direction === "0" && entry.trace_info.startsWith("Routing"),
  )?.[1];
  return (
    <>
      <Facts
        facts={{
          State: stateOf(call),
          Cause: call.terminate_reason || "–",
          Began: dateTime(traceTime(call.timestamp)),
          Duration: duration(call.call_duration),
          "Id in logs and records": <code>{call.session_id}</code>,
        }}
      />
      {children}
      <Card>
        <Table
          rows={call.legs}
          empty="It has no legs."
          columns={[
            ["Leg", (leg) => leg.direction],
            ["NAP", (leg) => leg.nap, "text"],
            ["Calling", (leg) => leg.calling, "mono"],
            ["Called", (leg) => leg.called, "mono"],
            ["Route", (leg) => leg.route, "text"],
            ["Cause", (leg) => leg.terminate_reason, "text"],
            ["Ended by", (leg) => ENDED_BY.get(leg.terminated_by)],
          ]}
        />
      </Card>
      {call.call_state === "failed" && routing?.trace_tooltip && (
        <Card title={routing.trace_info}>
          <pre class="message">{routing.trace_tooltip}</pre>
        </Card>
      )}
      {call.incomplete && <div class="notice info">Some of this call's messages were not kept.</div>}
      <Ladder call={call} />
    </>
  );
}

export function CallPage({ id }: { id: string }) {
  const { system, mayRead, mayWrite } = useSession();
  const [isOver, setOver] = useState(false);
  const load = async () => {
    if (!mayRead("call_trace")) throw new Failure(403, "Your group may not read the messages of calls");
    return get<TracedCall>(["call_trace", id], { system });
  };
  const loading = useLoad(load, [], isOver ? undefined : 1);
  const call = loading.value;
  const hasEnded =
    [403, 404].includes(loading.failure?.status ?? 0) || (call !== undefined && call.call_state !== "active");
  useEffect(() => setOver(hasEnded), [hasEnded]);
  const record = useRecord(call && !hasEnded ? undefined : (call?.session_id ?? id));
  const numbers = call ?? record;
  const actions = call && (
    <>
      {mayRead("routes") && (
        <a class="button" href={link(["simulator"], { nap: call.nap, called: call.called, calling: call.calling })}>
          Simulate
        </a>
      )}
      <a class="button" href={url(["call_trace", id, "pcap"], { system })} download>
        Download pcap
      </a>
      {!hasEnded && mayWrite("call_trace") && (
        <Ask
          verb="Hang up"
          kind="danger"
          question="Hang up this call?"
          act={() => send("POST", url(["call_trace", id, "hang_up"], { system }))}
          onDone={loading.reload}
        />
      )}
    </>
  );
  return (
    <Page
      title={numbers ? `${numbers.calling} → ${numbers.called}` : "Call"}
      trail={[["Calls", link(["calls"])]]}
      actions={actions}
    >
      {!call && record && loading.failure && <UntracedCall record={record} />}
      {!call && record && loading.failure?.status === 404 ? (
        <div class="notice info">Its messages are no longer kept. Only those of failed calls outlast a restart.</div>
      ) : (
        <Loaded from={loading}>
          {(loaded) => <Details call={loaded}>{record && <RecordFacts record={record} />}</Details>}
        </Loaded>
      )}
    </Page>
  );
}
