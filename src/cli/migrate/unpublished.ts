/** The vendor publishes no JSON of gateways, profiles, listeners, RADIUS or DNS. This is what can be told of them anyway. */
import { isIP } from "node:net";
import type { Path } from "../../tree/element.js";
import { listOf, objectOf, own, switchOf, textOf, type Json, type JsonObject } from "../../util/json.js";
import { membersOf } from "./unit.js";

const COLLECTIONS = /^(gateways|profiles|sip_stacks|host_port_ranges|radius_\w+|dns_groups)$/;
const SECRET_NAME = /pass|pwd|secret|key|token|community|pin|auth|cred/i;
const PLAIN_TEXT = /^(UDP|TCP|TLS|\d+ (millisecond|second|minute|hour|day)s?|[\w-]+\.rb)$/;

/** What an unknown attribute held, for the operator to type again. Only values that cannot be a secret are shown. */
export function formerValue(path: Path, element: JsonObject, keys: Path): string {
  if (!COLLECTIONS.test(path[0] ?? "")) return "";
  const value = keys.reduce<Json | undefined>((outer, key) => own(objectOf(outer), key), element);
  const isSmall = typeof value === "number" && value <= 65_535;
  const isPlain = typeof value === "string" && (isIP(value) !== 0 || PLAIN_TEXT.test(value));
  const isShown = typeof value === "boolean" || ((isSmall || isPlain) && !keys.some((key) => SECRET_NAME.test(key)));
  return isShown ? `, which was ${textOf(value)}` : "";
}

/** TCP if only NAPs on TCP use the listener. TLS would need certificates. */
export function transportOf(listener: string, body: JsonObject): "UDP" | "TCP" {
  const used = membersOf(body.naps)
    .filter(([, nap]) => listOf(nap.sip_transport_servers).includes(listener))
    .map(([, nap]) => objectOf(nap.sip_cfg).proxy_port_type);
  return used.includes("TCP") && !used.includes("UDP") ? "TCP" : "UDP";
}

/** A column that is filled in shows that the unit ran the filter that reads it. */
const FILTERS: readonly (readonly [filter: string, column: RegExp])[] = [
  ["black_white_listing", /^black_white_list$/],
  ["noa_npi_remap", /^remapped_call(ed|ing)_noa$/],
  ["forward_sip_domain", /^forward_sip_(domain|parameters)$/],
];

export function filtersInUse(body: JsonObject): string[] {
  const rows = [
    ...membersOf(body.routes).map(([, route]) => objectOf(route.custom_attributes)),
    ...membersOf(body.nap_columns_values).map(([, values]) => values),
    ...[...membersOf(body.route_columns), ...membersOf(body.nap_columns)].map(([name, column]) => ({
      [name]: column.default,
    })),
  ];
  const isFilled = (value: Json | undefined) => textOf(value) !== "" && switchOf(value) !== false;
  const filled = [...new Set(rows.flatMap((row) => Object.keys(row).filter((column) => isFilled(row[column]))))];
  return FILTERS.filter(([, column]) => filled.some((name) => column.test(name))).map(([filter]) => filter);
}
