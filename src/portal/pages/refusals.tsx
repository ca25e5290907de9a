import type { RefusedRequest } from "../../client/types.js";
import { get } from "../api.js";
import { dateTime, label, number } from "../format.js";
import { useLoad } from "../hooks.js";
import { link, type Place } from "../location.js";
import { useSession } from "../session.js";
import { Card, Loaded, Page } from "../ui/layout.js";
import { offsetOf, PAGE_SIZE, Pager, Search, Table } from "../ui/table.js";

export function useRefusals() {
  const { system, mayRead } = useSession();
  const load = async () =>
    mayRead("call_trace") ? (await get<{ refusals: RefusedRequest[] }>(["refusals"], { system })).refusals : [];
  return useLoad(load, [system], 5);
}

export function RefusalTable({ refusals, empty }: { refusals: readonly RefusedRequest[]; empty: string }) {
  const { configuration, status, mayRead } = useSession();
  const active = status?.system.active_configuration ?? configuration;
  const settingOf = ({ nap, setting }: RefusedRequest) => {
    if (nap === undefined) return undefined;
    const text = setting === undefined ? nap : `${nap}: ${label(setting.replace(/.*\./, ""))}`;
    return mayRead("naps") ? <a href={link(["configurations", active, "naps", nap])}>{text}</a> : text;
  };
  return (
    <Table
      rows={refusals}
      empty={empty}
      columns={[
        ["Last", (refusal) => dateTime(refusal.last_time)],
        ["Why", (refusal) => refusal.message, "wrap"],
        ["Request", ({ method, transport, status }) => `${method} by ${transport}: ${status}`, "text"],
        ["Calling", (refusal) => refusal.calling, "mono"],
        ["Called", (refusal) => refusal.called, "mono"],
        ["Times", (refusal) => number(refusal.count), "figure"],
        ["Look at", settingOf, "text"],
      ]}
    />
  );
}

export function RefusalsPage({ place }: { place: Place }) {
  const refusals = useRefusals();
  const text = place.query.filter?.toLowerCase() ?? "";
  const fits = ({ message, method, calling, called }: RefusedRequest) =>
    [message, method, calling, called].some((part) => part.toLowerCase().includes(text));
  return (
    <Page title="Refusals" lead="Requests that were turned away before they became calls, since the last restart.">
      <Card aside={<Search place={place} name="filter" label="Search" />}>
        <Loaded from={refusals}>
          {(all) => {
            const fitting = all.filter(fits);
            const shown = fitting.slice(offsetOf(place), offsetOf(place) + PAGE_SIZE);
            return (
              <>
                <RefusalTable refusals={shown} empty={text ? "No refusal fits this." : "Nothing has been refused."} />
                <Pager place={place} shown={shown.length} total={fitting.length} />
              </>
            );
          }}
        </Loaded>
      </Card>
    </Page>
  );
}
