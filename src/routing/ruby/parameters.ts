/**
 * Every parameter of the vendor's scripts, and its state here. Warnings go by this table, and tests hold the gateway
 * and docs/compatibility.md to it.
 */

export type Place = "call" | "bridge" | "terminate" | "params" | "transfer" | "route" | "nap";

/** `read` may not be changed, `set` is nil until a script sets it, and `warns` has no effect. */
export type State = "both" | "read" | "set" | "warns";

const DIVERSIONS = `redirecting_number redirecting_number_reason redirecting_number_counter
  redirecting_number_presentation original_called_number original_called_number_reason original_called_number_counter
  original_called_number_presentation`;
const TDM_DIVERSIONS = `redirecting_number_noa redirecting_number_npi redirecting_number_indicator
  original_called_number_noa original_called_number_npi`;

const TABLE: readonly (readonly [Place, State, string])[] = [
  [
    "call",
    "both",
    `nap called calling calling_display calling_presentation calling_screening calling_category calling_subscriber
    calling_subscriber_presentation calling_subscriber_screening private_address private_display oli called_isub
    called_isub_type calling_isub calling_isub_type ported_number network_identification ${DIVERSIONS}
    redirecting_number_forward_enabled mlpp_precedence_level request_uri request_uri_forward_enabled sip_scheme
    sip_header calling_parameters called_parameters private_address_parameters supp_private_address_parameters
    contact_parameters`,
  ],
  [
    "call",
    "read",
    `leg_id session_id sip_local_addr sip_local_port sip_remote_addr sip_remote_port rtp_local_addr rtp_remote_addr
    rtp_remote_port preferred_id_parameters`,
  ],
  ["call", "set", "manipulation mlpp_forward_enabled nap_proxy_ip nap_proxy_port"],
  [
    "call",
    "warns",
    `rtp_local_port calling_noa calling_npi called_noa called_npi calling_subscriber_noa calling_subscriber_npi
    ported_number_noa ported_number_npi ${TDM_DIVERSIONS} calling_display_type private_display_type charge_number
    charge_number_noa charge_number_npi type_of_network_identification network_identification_plan location_number
    location_number_noa location_number_npi location_number_presentation location_number_screening
    location_number_forward_enabled mlpp_look_for_busy mlpp_network_identity mlpp_service_domain
    information_transfer_capability reverse_charging_indication reverse_charging_indication_forward_enabled
    ss7_fci_default ss7_fci_force_mask ss7_bci_default ss7_bci_force_mask ss7_cot_enabled tdm_ls_name tdm_timeslot_nb`,
  ],
  ["bridge", "both", "uui uui_forward_enabled"],
  [
    "bridge",
    "set",
    "maximum_call_duration reason diversion diversion_reason announcement_tone ring_tone busy_tone disconnect_tone",
  ],
  ["terminate", "set", `sip_header contacts ${DIVERSIONS}`],
  ["terminate", "warns", `isup_raw isup_raw_variant ${TDM_DIVERSIONS}`],
  ["params", "both", "authorization enum_query"],
  ["params", "read", "contacts registered_user calling_registered_user dns_query"],
  ["transfer", "read", "original_nap redirecting_nap request_uri uui sip_header"],
  [
    "route",
    "both",
    `remapped_called remapped_calling remapped_nap remapped_profile remapped_destination_leg_profile
    remapped_incoming_profile remapped_source_leg_profile`,
  ],
  ["route", "read", "called calling nap"],
  [
    "nap",
    "read",
    `name profile sip_destination_ip sip_destination_port sip_transport_type signaling_type inst_incoming_call_cnt
    inst_outgoing_call_cnt available_cnt unavailable_cnt availability_percent usage_percent unused_shared_percent
    total_incoming_call_cnt asr_statistics_struct_global_asr_percent asr_statistics_struct_total_outgoing_call_cnt
    asr_statistics_struct_last_24h_asr_percent asr_statistics_struct_last_24h_outgoing_call_cnt
    asr_statistics_struct_current_hour_asr_percent asr_statistics_struct_current_hour_outgoing_call_cnt
    asr_statistics_struct_last_hour_asr_percent asr_statistics_struct_last_hour_outgoing_call_cnt
    availability_detection_struct_poll_remote_proxy availability_detection_struct_is_available
    availability_detection_struct_time_since_polling availability_detection_struct_time_available_seconds
    availability_detection_struct_time_unavailable_seconds registration_struct_register_to_proxy
    registration_struct_registered registration_struct_time_since_refresh registration_struct_time_registered_seconds
    registration_struct_time_not_registered_seconds`,
  ],
];

/** Those that only Trunkline has, and that a script may set or must leave alone. docs/call-parameters.md has them. */
const OWN: typeof TABLE = [
  [
    "call",
    "both",
    `called_host calling_host private_host supp_private_address supp_private_display supp_private_scheme verstat npdi
    spid ported_number_context network_identification_context routing_number emergency nap_proxy_transport
    nap_proxy_host forward_sip_domain forward_sip_parameters sign_attestation CustomCdrValue`,
  ],
  [
    "call",
    "read",
    `request_uri_user diversion_header collected_digits stir_result stir_attestation stir_origination_id stir_problem
    stir_status`,
  ],
  [
    "bridge",
    "set",
    `CustomCdrValue collect_digits collect_terminator collect_timeout collect_as_called record_legs
    conference conference_muted application`,
  ],
  ["bridge", "read", "collected_digits"],
];

export interface Parameter {
  readonly place: Place;
  readonly name: string;
  readonly state: State;
}

const expand = (rows: typeof TABLE): Parameter[] =>
  rows.flatMap(([place, state, names]) => names.split(/\s+/).map((name) => ({ place, name, state })));

export const VENDOR_PARAMETERS: readonly Parameter[] = expand(TABLE);
const ALL = [...expand(OWN), ...VENDOR_PARAMETERS];

export const statesIn = (wanted: Place): ReadonlyMap<string, State> =>
  new Map(ALL.filter(({ place }) => place === wanted).map(({ name, state }) => [name, state]));
