import { own, textOf } from "../../util/json.js";
import type { Routing, RoutingFilter, Verdict } from "../filter.js";
import { describeEntry, WHITELISTED } from "../prefix-files.js";
import { longestEntry } from "../prefix-table.js";

/** A carrier may well dial 1-900-555-0100, so separators must not hide a number from a list. */
const bare = (number: string) => (/^[+\d*# ().-]+$/.test(number) ? number.replace(/[ ().-]/g, "") : number);

function listed(calling: string, routing: Routing): Verdict | undefined {
  const { table, call } = routing;
  // The NAP's own list has the first word, so it can let through what the global list bars.
  for (const file of [table.napColumn(call.nap, "black_white_list"), table.plan.settings.black_white_list]) {
    const list = own(table.plan.lists, file);
    const entry = list && longestEntry([list], bare(call.called), bare(calling));
    if (!entry) continue;
    const isAllowed = entry.value === WHITELISTED;
    routing.note(`Row ${entry.row} of "${file}" ${isAllowed ? "allows" : "bars"} ${describeEntry(entry)}`);
    return isAllowed ? undefined : { refuse: entry.value };
  }
  return undefined;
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
