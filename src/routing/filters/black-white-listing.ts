import { textOf } from "../../util/json.js";
import type { Routing, RoutingFilter, Verdict } from "../filter.js";
import { decidingRow } from "../lists.js";
import { describeEntry, WHITELISTED } from "../prefix-files.js";

function listed(calling: string, routing: Routing): Verdict | undefined {
  const { table, call } = routing;
  const row = decidingRow(table.plan, table.naps.get(call.nap), call.called, calling);
  if (!row) return undefined;
  const { file, entry } = row;
  const isAllowed = entry.value === WHITELISTED;
  routing.note(`Row ${entry.row} of "${file}" ${isAllowed ? "allows" : "bars"} ${describeEntry(entry)}`);
  return isAllowed ? undefined : { refuse: entry.value };
}

export const blackWhiteListing: RoutingFilter = {
  name: "black_white_listing",
  before(routing) {
    const { call, params } = routing;
    // A transfer has the other party's number as calling. The one who asks for it must be allowed the call too.
    return (
      listed(call.calling, routing) ?? (params.transfer ? listed(textOf(call.redirecting_number), routing) : undefined)
    );
  },
};
