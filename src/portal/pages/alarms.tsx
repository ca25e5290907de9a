import type { Alarm } from "../../client/types.js";
import { get } from "../api.js";
import { dateTime } from "../format.js";
import { useLoad } from "../hooks.js";
import { useSession } from "../session.js";
import { Badge, Card, Loaded, Page } from "../ui/layout.js";
import { Table, type Column } from "../ui/table.js";

const TONES = { critical: "bad", major: "bad", minor: "warn", warning: "warn" } as const;

export interface AlarmList {
  readonly active: readonly Alarm[];
  readonly history: readonly (Alarm & { readonly time: string; readonly state: string })[];
}

const severityOf = ({ severity }: Alarm) => <Badge tone={TONES[severity]}>{severity}</Badge>;
const ABOUT: Column<Alarm>[] = [
  ["Alarm", ({ type }) => type],
  ["Subject", ({ subject }) => subject],
  ["Message", ({ message }) => message, "wrap"],
];

export function ActiveAlarms({ alarms }: { alarms: readonly Alarm[] }) {
  return (
    <Table
      rows={alarms}
      empty="No alarm is active."
      columns={[["Since", (alarm) => dateTime(alarm.raised_at)], ["Severity", severityOf], ...ABOUT]}
    />
  );
}

export function AlarmsPage() {
  const { system } = useSession();
  const alarms = useLoad(() => get<AlarmList>(["alarms"], { system, limit: 1000 }), [], 3);
  return (
    <Page title="Alarms" lead="An alarm clears by itself when its cause is gone.">
      <Loaded from={alarms}>
        {({ active, history }) => (
          <>
            <Card title="Active">
              <ActiveAlarms alarms={active} />
            </Card>
            <Card title="History">
              <Table
                rows={history}
                empty="No alarm has been raised."
                columns={[
                  ["Time", ({ time }) => dateTime(time)],
                  [
                    "Event",
                    (event) => (event.state === "cleared" ? <Badge tone="good">cleared</Badge> : severityOf(event)),
                  ],
                  ...ABOUT,
                ]}
              />
            </Card>
          </>
        )}
      </Loaded>
    </Page>
  );
}
