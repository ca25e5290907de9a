/**
 * What the analysis knows of each setting, column, script and filter. Whatever is not listed here makes a result
 * unproven, so that a new feature cannot make it lie. A test lists what is missing.
 */
import type { ObjectSchema } from "../../schemas/kit.js";
import { bandOf } from "../routing/cost-bands.js";
import { defaultsOf } from "../tree/values.js";
import { objectOf, own, type Json } from "../util/json.js";

/**
 * routing: the analysis follows it. source: it says which addresses are the NAP's. unrelated: it chooses no attempt
 * and no number. opaque: it may, in a way that is not followed, so a change to it is unproven.
 */
export type Role = "routing" | "source" | "unrelated" | "opaque";
export interface Roles {
  readonly [key: string]: Role | Roles;
}

const each = (role: Role, names: string): Roles => Object.fromEntries(names.split(/\s+/).map((name) => [name, role]));

export const GATEWAY_ROLES: Roles = {
  ...each("routing", "routing_script filters maximum_attempts time_zone average_call_duration"),
  ...each("routing", "minimum_margin_percent black_white_list emergency_numbers route_forking route_applications"),
  ...each("opaque", "dns_servers stir_shaken"),
  cluster: { dispatchers: "opaque", transport_server: "unrelated" },
  // Only look-ups read these, and a look-up is unproven whatever its settings.
  ...each("unrelated", "http_routing enum ldap authorization"),
  // The same goes for Ruby scripts.
  ...each("unrelated", "vendor_script_values script_timeout http_query"),
  ...each("unrelated", "name route_retry_mode route_retry_timeout forward_redirecting_number forward_uui"),
  ...each("unrelated", "overload_delay batch_delay maximum_calls cdr media live_calls alarms call_trace hep history"),
  ...each("unrelated", "snmp_agent syslog"),
};

export const NAP_ROLES: Roles = {
  ...each("routing", "enabled signaling_type incoming_number_rules outgoing_number_rules sip_transport_servers"),
  ...each("unrelated", "name default_profile port_ranges rtpengine_interface call_rate_limiting congestion_threshold"),
  messaging: "unrelated",
  rates: each("routing", "cost price"),
  quality: {
    ...each("opaque", "maximum_loss_percent maximum_round_trip minimum_mos"),
    ...each("opaque", "window minimum_calls hysteresis_percent retry_after"),
    test_call: "unrelated",
  },
  stir_shaken: { ...each("routing", "verify refuse"), ...each("unrelated", "attestation certificate certificate_url") },
  sip_cfg: {
    ...each("source", "sip_use_proxy proxy_address proxy_port proxy_port_type domain outbound_proxy trunk_group"),
    ...each("source", "alternate_proxies proxy_selection nap_sip_acls accept_only_authorized_users"),
    ...each("source", "filtering_parameters"),
    ...each("routing", "incoming_header_rules outgoing_header_rules"),
    ...each("unrelated", "user_phone proxy_failover_timeout poll_remote_proxy proxy_polling_interval polls_to_fail"),
    ...each("unrelated", "polls_to_recover available_statuses authentication_parameters sipi_parameters"),
    ...each("unrelated", "network_address_translation"),
    registration_parameters: { ...each("source", "register_to_proxy address_to_register"), expires: "unrelated" },
    advanced_parameters: {
      privacy_type: "opaque",
      ...each("unrelated", "map_any_response_to_available_status response_timeout proxy_polling_max_forwards"),
      "183_triggers_call_progress": "unrelated",
    },
  },
};

export const ROUTE_ROLES: Roles = {
  name: "unrelated",
  ...each("routing", "nap called calling routeset_name remapped_nap remapped_called remapped_calling"),
  custom_attributes: "routing",
  ...each("opaque", "remapped_source_leg_profile remapped_destination_leg_profile"),
};

/** The parts of a plan, and of its `routing`. */
export const PLAN_PARTS = [
  ...["name", "routing", "naps", "profiles", "listeners", "portRanges", "headerRules", "domains", "lookUps", "media"],
  ...[
    "revision",
    "stir",
    "routes",
    "routeDefaults",
    "settings",
    "digitMaps",
    "lists",
    "decks",
    "scriptList",
    "ruby",
    "syslog",
  ],
];

/** Those whose order depends on how the NAPs are doing. */
export const STEPS_BY_STATUS = ["asr_routing", "nap_group_weight_retry_with_overload", "quality_routing"];

export const FOLLOWED_STEPS = [
  ...["simple_routing", "nap_priority_routing", "route_priority_routing", "percentage_routing", "least_cost_routing"],
  ...["label_routing", "ruri", "noa_npi_remap", "remove_loop", "nap_group_weight_load_balancer"],
  "priority_and_weight_load_balancer",
  ...["black_white_listing", "forward_sip_domain", "stir_shaken", "minimum_margin", ...STEPS_BY_STATUS],
];

/** Each with what it depends on. */
export const OPAQUE_STEPS: Readonly<Record<string, string>> = {
  http_routing: "what a web service answers",
  enum_called_remap: "what ENUM answers",
  ldap_routing: "what an LDAP directory answers",
  radius_authorization: "what a RADIUS server answers",
  sips_routing: "whether a call is a sips call",
  simple_routing_sbc: "whether a call is a sips call",
  ported_number_routing: "the routing number that a call may bring",
};

/** The NAP columns that act on calls from it, or name files. */
export const INCOMING_COLUMNS = [
  ...["route_groups", "called_pre_remap", "black_white_list", "routesets_digitmap", "routesets_definition"],
];

const COLUMNS = new Set([
  ...INCOMING_COLUMNS,
  ...[
    "priority",
    "prio",
    "weight",
    "group",
    "percent_target",
    "route_group",
    "fork_group",
    "application",
    "stir_result",
  ],
  ...["private_address", "remapped_private_address", "forward_sip_domain", "forward_sip_parameters"],
  ...["remapped_called_noa", "remapped_calling_noa", "remapped_called_npi", "remapped_calling_npi"],
  ...["asr_type", "asr_threshhold", "asr_threshhold_type", "cost", "minute_cost", "connection_cost"],
]);

export const isKnownColumn = (name: string): boolean => COLUMNS.has(name) || bandOf(name) !== undefined;

export interface Setting {
  readonly keys: readonly string[];
  /** Undefined if it is not known. */
  readonly role: Role | undefined;
  readonly initial: Json | undefined;
}

/** Every attribute of an element, with groups opened as far as `roles` opens them. */
export function settingsOf(schema: ObjectSchema, roles: Roles): Setting[] {
  const defaults = defaultsOf(schema);
  return Object.entries(schema.properties).flatMap(([key, { properties = {} }]): Setting[] => {
    const role = own(roles, key);
    if (typeof role !== "object") return [{ keys: [key], role, initial: defaults[key] }];
    return settingsOf({ type: "object", properties }, role).map((inner) => ({ ...inner, keys: [key, ...inner.keys] }));
  });
}

export function valueOf(element: unknown, { keys: [first = "", ...rest] }: Pick<Setting, "keys">): Json | undefined {
  const value = objectOf(element)[first];
  return rest.length === 0 ? value : valueOf(value, { keys: rest });
}
