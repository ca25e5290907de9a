/** What an operator has to know after a migration. */
import { configurationType, type ElementType } from "../../../schemas/tree.js";
import { objectOf, own, type JsonObject } from "../../util/json.js";
import { obtain } from "../../util/maps.js";
import type { Note } from "./notes.js";
import { namesIn } from "./unit.js";

export type Tally = { collection: string; read: number; carried: number };

export type Report = {
  readonly carried: readonly Tally[];
  readonly retype: readonly Note[];
  readonly skipped: readonly Note[];
  readonly warnings: readonly Note[];
  readonly differences: readonly Note[];
};

/** Each path is the setting that changes it. */
export const DIFFERENCES: readonly Note[] = [
  {
    path: "profiles/*/media_mode",
    message: "Audio goes straight between the peers. Set anchored to relay it, as peers behind NAT need",
  },
  {
    path: "routes/*/custom_attributes/forward_sip_domain",
    message: "The caller's hosts are hidden. Set true, and list the filter forward_sip_domain, to pass them on",
  },
  {
    path: "profiles/*/forward_custom_headers",
    message: "Custom headers reach neither scripts nor the other leg. Set true for both",
  },
  {
    path: "profiles/*/reason_cause_mapping",
    message: 'A 603 ends the call. Add {cause: "603", route_retry: continue} to try the next route',
  },
  {
    path: "naps/*/sip_cfg/advanced_parameters/183_triggers_call_progress",
    message: "It is copied as it was, but true here counts a 183 without SDP as ringing. A unit may mean the opposite",
  },
  {
    path: "gateways/gateway/time_zone",
    message: "Times are in UTC. Records follow cdr.time_zone, and RADIUS the client's time_zone",
  },
];

/** For each collection that the unit had members in, how many of them are in `result`. */
export function tallies(given: JsonObject, result: JsonObject): Tally[] {
  const found = new Map<string, Tally>();
  const visit = (before: JsonObject, after: JsonObject, type: ElementType) => {
    for (const [collection, child] of Object.entries(type.children)) {
      for (const name of namesIn(before[collection])) {
        const tally = obtain(found, collection, () => ({ collection, read: 0, carried: 0 }));
        const kept = own(objectOf(after[collection]), child.fixedName ?? name);
        tally.read++;
        if (kept) tally.carried++;
        visit(objectOf(own(objectOf(before[collection]), name)), objectOf(kept), child);
      }
    }
  };
  visit(given, result, configurationType);
  return [...found.values()];
}

/** One item for each message, with the places that it is true of. */
function items(notes: readonly Note[], mostPlaces: number): string[] {
  const places = new Map<string, string[]>();
  for (const { path, message } of notes) obtain(places, message, () => []).push(path || "the configuration");
  return Array.from(places, ([message, paths]) => {
    const more = paths.length > mostPlaces ? ` and ${paths.length - mostPlaces} more` : "";
    return `- ${paths.slice(0, mostPlaces).join(", ")}${more}: ${message}`;
  });
}

export function describeReport(report: Report, mostPlaces = Infinity): string[] {
  const section = (title: string, lines: readonly string[]) =>
    lines.length > 0 ? [`## ${title}`, "", ...lines, ""] : [];
  return [
    ...section(
      "Carried over",
      report.carried.map(({ collection, read, carried }) => `- ${collection}: ${carried} of ${read}`),
    ),
    ...section("To type again", items(report.retype, mostPlaces)),
    ...section("Not carried over", items(report.skipped, mostPlaces)),
    ...section("Warnings of validation", items(report.warnings, mostPlaces)),
    ...section("Where Trunkline's defaults differ", items(report.differences, mostPlaces)),
    "This command has not been tried against a real unit. Compare the result with yours before it carries calls.",
  ];
}
