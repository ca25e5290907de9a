import { get } from "../api.js";
import { dateTime } from "../format.js";
import { useLoad } from "../hooks.js";
import type { Place } from "../location.js";
import { Changes, type Change } from "../ui/changes.js";
import { Card, Loaded, Page } from "../ui/layout.js";
import { offsetOf, PAGE_SIZE, Pager, Search, Table } from "../ui/table.js";

interface Entry extends Readonly<Record<"time" | "user" | "address" | "action" | "message", string>> {
  readonly id: number;
  readonly changes: readonly Change[];
}

function deedOf({ id, message, changes }: Entry) {
  if (changes.length === 0) return message;
  return (
    <details key={id}>
      <summary>{message}</summary>
      <Changes changes={changes} empty="" />
    </details>
  );
}

export function AuditPage({ place }: { place: Place }) {
  const parameters = { filter: place.query.filter, limit: PAGE_SIZE, offset: offsetOf(place) };
  const log = useLoad(() => get<{ total: number; entries: Entry[] }>(["audit_log"], parameters), [place]);
  return (
    <Page title="Audit log" lead="Who did what, newest first.">
      <Card aside={<Search place={place} name="filter" label="Search" />}>
        <Loaded from={log}>
          {({ total, entries }) => (
            <>
              <Table
                rows={entries}
                empty="No entry fits."
                columns={[
                  ["Time", ({ time }) => dateTime(time)],
                  ["User", ({ user }) => user, "text"],
                  ["From", ({ address }) => address, "text"],
                  ["Action", ({ action }) => action],
                  ["What", deedOf, "wrap"],
                ]}
              />
              <Pager place={place} shown={entries.length} total={total} />
            </>
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
