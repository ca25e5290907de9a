import { useState } from "preact/hooks";
import { get, send, url } from "../api.js";
import { number, percent } from "../format.js";
import { useLoad } from "../hooks.js";
import { link, type Place } from "../location.js";
import { useSession } from "../session.js";
import { Chart } from "../ui/chart.js";
import { Ask } from "../ui/dialog.js";
import { Card, Empty, Facts, Loaded, Page } from "../ui/layout.js";
import { loadNapHealth, NapState, type NapHealth } from "../ui/nap-state.js";
import { offsetOf, PAGE_SIZE, Pager, Table } from "../ui/table.js";
import { ActiveAlarms, type AlarmList } from "./alarms.js";

const MOST_ALARMS_SHOWN = 8;
/** One sample has too few calls for a ratio. */
const ASR_MILLISECONDS = 60_000;

interface Sample {
  readonly time: string;
  readonly active_call_cnt: number;
  readonly new_call_cnt: number;
  readonly answered_call_cnt: number;
  readonly unanswered_call_cnt: number;
}

function asrOf(samples: readonly Sample[]): number | undefined {
  const sum = (key: "answered_call_cnt" | "unanswered_call_cnt") =>
    samples.reduce((total, sample) => total + sample[key], 0);
  const decided = sum("answered_call_cnt") + sum("unanswered_call_cnt");
  return decided > 0 ? (100 * sum("answered_call_cnt")) / decided : undefined;
}

async function loadOverview(system: string) {
  const [history, naps, { active }] = await Promise.all([
    get<{ interval_seconds: number; samples: Sample[] }>(["status", "history"], { system }),
    loadNapHealth(system),
    get<AlarmList>(["alarms"], { system, limit: 0 }),
  ]);
  return { ...history, naps, alarms: active };
}

function Graphs({ samples, seconds, span }: { samples: readonly Sample[]; seconds: number; span: number }) {
  const series = (read: (sample: Sample, at: number) => number | undefined) =>
    samples.map((sample, at) => ({ time: Date.parse(sample.time), value: read(sample, at) }));
  const window = ASR_MILLISECONDS / 1000 / seconds;
  return (
    <div class="columns">
      <Chart title="Calls in progress" span={span} points={series((sample) => sample.active_call_cnt)} />
      <Chart title="New calls a second" span={span} points={series((sample) => sample.new_call_cnt / seconds)} />
      <Chart
        title="ASR over a minute"
        span={span}
        isPercent
        points={series((_sample, at) => asrOf(samples.slice(Math.max(0, at + 1 - window), at + 1)))}
      />
    </div>
  );
}

function NapTable({ naps, place }: { naps: readonly NapHealth[]; place: Place }) {
  const { status, mayRead } = useSession();
  const collection = ["configurations", status?.system.active_configuration ?? "", "naps"];
  const shown = naps.slice(offsetOf(place), offsetOf(place) + PAGE_SIZE);
  return (
    <Card title="NAP health">
      <Table
        rows={shown}
        empty={
          <>
            No NAP is active. <a href={link(collection)}>Add one</a> for each carrier and PBX, join them with a route,
            and activate.
          </>
        }
        columns={[
          ["NAP", ({ name }) => <a href={link([...collection, name])}>{name}</a>],
          ["State", (nap) => <NapState nap={nap} />],
          ["Calls in now", (nap) => number(nap.incoming_call_cnt), "figure"],
          ["Calls out now", (nap) => number(nap.outgoing_call_cnt), "figure"],
          ["ASR in, 24 h", (nap) => percent(nap.incoming_asr_percent), "figure"],
          ["ASR out, 24 h", (nap) => percent(nap.outgoing_asr_percent), "figure"],
          [
            "",
            ({ name }) =>
              mayRead("call_trace") && <a href={link(["calls"], { nap: name, call_state: "failed" })}>Failed calls</a>,
            "figure",
          ],
        ]}
      />
      {naps.length > PAGE_SIZE && <Pager place={place} shown={shown.length} total={naps.length} />}
    </Card>
  );
}

function Overview({ place }: { place: Place }) {
  const { status, system, mayRead, mayWrite } = useSession();
  const [minutes, setMinutes] = useState(10);
  const overview = useLoad(() => loadOverview(system), [], 3);
  const { active_configuration: active = "", revision, locked, version = "", runtime } = status?.system ?? {};
  const stored = useLoad(
    async () =>
      active !== "" && mayRead("configurations")
        ? get<{ unapplied_changes: boolean }>(["configurations", active])
        : undefined,
    [active, revision],
  );
  const actions = (
    <>
      <select
        aria-label="Time shown"
        value={minutes}
        onChange={(event) => setMinutes(Number(event.currentTarget.value))}
      >
        {[2, 10, 60].map((option) => (
          <option value={option}>Last {option} minutes</option>
        ))}
      </select>
      {mayWrite("system") && !locked && (
        <Ask verb="Lock" question={`Lock ${system}?`} act={() => send("POST", url(["systems", system, "lock"]))}>
          <p>New calls get 503 until it is unlocked. Calls in progress go on.</p>
        </Ask>
      )}
    </>
  );
  return (
    <Page title="Overview" lead={runtime && `Trunkline ${version} on the ${runtime.name} runtime`} actions={actions}>
      {stored.value?.unapplied_changes && (
        <div class="notice info">
          {active} has changes that calls do not follow yet.
          <a class="button" href={link(["review"], { configuration: active })}>
            Review
          </a>
        </div>
      )}
      <Loaded from={overview}>
        {({ samples, interval_seconds: seconds, naps, alarms }) => (
          <>
            <Facts
              facts={{
                "Active configuration": <strong>{active}</strong>,
                "Calls in progress": <strong>{number(status?.calls.active_call_cnt ?? 0)}</strong>,
                "ASR, last hour": <strong>{percent(asrOf(samples))}</strong>,
                "NAPs down": (
                  <strong>
                    {naps.filter(({ state }) => state === "down").length} of{" "}
                    {naps.filter(({ state }) => state !== "disabled").length}
                  </strong>
                ),
                Alarms: <strong class={alarms.length > 0 ? "fault" : ""}>{alarms.length}</strong>,
              }}
            />
            <Graphs samples={samples} seconds={seconds} span={minutes * 60_000} />
            <Card title="Active alarms" aside={<a href={link(["alarms"])}>All alarms</a>}>
              <ActiveAlarms alarms={alarms.slice(0, MOST_ALARMS_SHOWN)} />
            </Card>
            <NapTable naps={naps} place={place} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

export function OverviewPage({ place }: { place: Place }) {
  if (useSession().mayRead("status")) return <Overview place={place} />;
  return (
    <Page title="Overview">
      <Empty>Your group may not read status. The menu lists what it may.</Empty>
    </Page>
  );
}
