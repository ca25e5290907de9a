import { switchOf, textOf, type JsonObject } from "../../util/json.js";
import { numberOr, type Candidate, type Routing, type RoutingFilter } from "../filter.js";
import { describeEntry } from "../prefix-files.js";
import { longestEntry } from "../prefix-table.js";
import { blackWhiteListing } from "./black-white-listing.js";
import { enumCalledRemap } from "./enum-called-remap.js";
import { httpRouting } from "./http-routing.js";
import { ldapRouting } from "./ldap-routing.js";
import { minimumMargin } from "./minimum-margin.js";
import { matchedNumber, portedNumberRouting } from "./portability.js";
import { qualityRouting } from "./quality-routing.js";
import { radiusAuthorization } from "./radius-authorization.js";
import { sipsRouting } from "./sips-routing.js";
import { stirShaken } from "./stir-shaken.js";

export const labelRouting: RoutingFilter = {
  name: "label_routing",
  before(routing) {
    const { digitMaps } = routing.table.plan;
    if (digitMaps.length === 0) return undefined;
    const entry = longestEntry(digitMaps, matchedNumber(routing.call), routing.call.calling);
    routing.label = entry?.value ?? "";
    routing.note(
      entry
        ? `The digit map gives the label "${entry.value}" for ${describeEntry(entry)}`
        : "No digit map has these numbers",
    );
    return undefined;
  },
};

/** The number in the Request-URI, if it has one. */
export const requestedUser = ({ request_uri: uri, request_uri_user: user }: JsonObject): string | undefined =>
  textOf(user) || /^(?:sips?:(?=.*@)|tel:)([^@;]+)/i.exec(textOf(uri))?.[1];

const ruri: RoutingFilter = {
  name: "ruri",
  before(routing) {
    const user = requestedUser(routing.call);
    if (user) routing.call.called = user;
    if (user) routing.note(`The Request-URI gives called "${user}"`);
    return undefined;
  },
};

const noaNpiRemap: RoutingFilter = {
  name: "noa_npi_remap",
  afterRemap({ route, call }, { table }) {
    for (const party of ["called", "calling"] as const) {
      const noa = table.inherited(route, `remapped_${party}_noa`);
      const npi = table.inherited(route, `remapped_${party}_npi`);
      if (npi) call[`${party}_npi`] = npi;
      if (!noa) continue;
      call[`${party}_noa`] = noa;
      // SIP has one way to tell the nature of an address: a global number starts with + (RFC 3966 §5.1.4).
      const digits = /^\+?(\d+)$/.exec(call[party])?.[1];
      if (digits) call[party] = noa === "international_number" ? `+${digits}` : digits;
    }
  },
};

const removeLoop: RoutingFilter = {
  name: "remove_loop",
  after: (candidates, routing) =>
    routing.without(
      candidates,
      (route) => route.remapped_nap === routing.call.nap && "it leads back to the incoming NAP",
    ),
};

function byGroup(candidates: Candidate[], { table }: Routing): Candidate[] {
  for (const candidate of candidates) candidate.rank = [numberOr(table.inherited(candidate.route, "group"), Infinity)];
  return candidates;
}

function byPriority(candidates: Candidate[], { table }: Routing): Candidate[] {
  for (const candidate of candidates) {
    candidate.rank = [numberOr(table.inherited(candidate.route, "priority"), Infinity)];
    candidate.weight = numberOr(table.inherited(candidate.route, "weight"), 1);
  }
  return candidates;
}

const OVERLOADED_PERCENT = 90;

const retryWithOverload: RoutingFilter = {
  name: "nap_group_weight_retry_with_overload",
  after(candidates, routing) {
    for (const { route, rank } of byGroup(candidates, routing)) {
      const status = routing.request.naps.fields(route.remapped_nap);
      const isOverloaded = switchOf(status.call_congestion) || Number(status.usage_percent) >= OVERLOADED_PERCENT;
      if (isOverloaded) routing.note(`Route "${route.name}" goes last: "${route.remapped_nap}" is overloaded`);
      rank.unshift(isOverloaded ? 1 : 0);
    }
    return candidates;
  },
};

const forwardSipDomain: RoutingFilter = {
  name: "forward_sip_domain",
  afterRemap({ route, call }, { table }) {
    for (const column of ["forward_sip_domain", "forward_sip_parameters"]) {
      const isOn = switchOf(table.column(route, column));
      if (isOn !== undefined) call[column] = isOn;
    }
  },
};

export const STANDARD_FILTERS: readonly RoutingFilter[] = [
  labelRouting,
  ruri,
  noaNpiRemap,
  removeLoop,
  { name: "nap_group_weight_load_balancer", after: byGroup },
  retryWithOverload,
  { name: "priority_and_weight_load_balancer", after: byPriority },
  sipsRouting,
  blackWhiteListing,
  forwardSipDomain,
  httpRouting,
  enumCalledRemap,
  ldapRouting,
  portedNumberRouting,
  radiusAuthorization,
  stirShaken,
  minimumMargin,
  qualityRouting,
];
