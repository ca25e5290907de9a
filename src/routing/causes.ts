/** Why a call ended: Q.850 causes (1 to 127), the gateway's own (200 to 220) and SIP statuses (300 to 699). */

export interface Cause {
  readonly code: number;
  readonly name: string;
  /** The status that tells it to a SIP caller. */
  readonly sip: number;
  readonly q850: number;
  /** What happened, for the trace, where the name alone leaves it open. */
  readonly detail?: string;
}

// Number, name and SIP status (RFC 3398 §7.2.4.1). A cause that the RFC leaves out is 500.
const Q850 = `1 unallocated_number 404, 2 no_route_to_network 404, 3 no_route_to_destination 404, 4 send_special_tone,
  5 misdialled_trunk_prefix, 6 channel_unacceptable, 7 call_awarded_in_established_channel, 8 preemption, 9 reattempt,
  14 ported_number, 16 normal_call_clearing 480, 17 user_busy 486, 18 no_user_responding 408,
  19 no_answer_from_user 480, 20 subscriber_absent 480, 21 call_rejected 403, 22 number_changed 410, 23 redirection 410,
  25 exchange_routing_error, 26 non_selected_user_clearing 404, 27 destination_out_of_order 502,
  28 address_incomplete 484, 29 facility_rejected 501, 30 response_to_status_enquiry, 31 normal_unspecified 480,
  34 no_circuit_available 503, 38 network_out_of_order 503, 39 frame_mode_out_of_service,
  40 frame_mode_connection_operational, 41 temporary_failure 503, 42 switching_equipment_congestion 503,
  43 access_information_discarded, 44 requested_circuit_not_available 503, 46 precedence_call_blocked,
  47 resource_unavailable 503, 49 quality_of_service_not_available, 50 requested_facility_not_subscribed,
  52 outgoing_calls_barred, 53 outgoing_calls_barred_within_cug, 54 incoming_calls_barred,
  55 incoming_calls_barred_within_cug 403, 57 bearer_cap_not_authorized 403, 58 bearer_cap_not_available 503,
  62 inconsistency_access_info, 63 service_not_available, 65 bearer_cap_not_implemented 488,
  66 channel_type_not_implemented, 69 requested_facility_not_implemented, 70 only_restricted_digital_info 488,
  79 service_not_implemented 501, 81 invalid_call_reference, 82 channel_does_not_exist, 83 call_identity_does_not_exist,
  84 call_identity_in_use, 85 no_call_suspended, 86 call_has_been_cleared, 87 user_not_member_of_cug 403,
  88 incompatible_destination 503, 90 non_existant_cug, 91 invalid_transit_network, 95 invalid_message_unspecified,
  96 mandatory_ie_missing, 97 message_type_non_existent, 98 not_compatible_with_call_state, 99 ie_non_existent,
  100 invalid_ie_content, 101 message_not_compatible, 102 recovery_on_timer_expiry 504,
  103 parameter_non_existent_passed_on, 110 msg_with_non_recognized_param_discarded, 111 protocol_error,
  127 interworking_unspecified`;

// Name, SIP status and Q.850 cause, numbered from 200.
const INTERNAL = `normal 480 16, resource_error 503 47, timeout 408 102, no_route 404 3, call_collision 503 44,
  sync_drop 503 41, signaling_error 503 41, locally_rejected 403 21, interface_not_available 503 38,
  reset_in_progress 503 41, adapter_reject 503 47, missing_or_invalid_ie 400 96, incoming_only 503 34,
  system_configuration_changed 503 41, resource_no_more_available 503 47, incompatible_media 488 65,
  resource_allocation_failed 503 47, data_path_not_available 503 47, local_congestion 503 42,
  authorization_required 403 21, call_divert_is_not_allowed 403 21`;

// Status, name and Q.850 cause (RFC 3398 §8.2.6.1). A status that the RFC leaves out is 31, or 21 if it rejects.
const SIP = `300 multiple_choices 23, 301 moved_permanently 22, 302 moved_temporarily 23, 400 bad_request 41,
  401 unauthorized 21, 402 payment_required 21, 403 forbidden 21, 404 not_found 1, 405 method_not_allowed 63,
  406 not_acceptable 79, 407 proxy_authentication_required 21, 408 request_timeout 102, 409 conflict, 410 gone 22,
  413 request_entity_too_large 127, 414 request_URI_too_long 127, 415 unsupported_media 79,
  416 unsupported_URI_scheme 127, 420 bad_extension 127, 421 extension_required 127, 422 session_timer_too_small,
  423 interval_too_brief 127, 428 use_identity_header, 429 referrer_identity_error, 433 anonymity_disallowed 21,
  436 bad_identity_info, 437 unsupported_credential, 438 invalid_identity_header, 480 temporary_unavailable 18,
  481 call_or_transaction_does_not_exist 41, 482 loop_detected 25, 483 too_many_hops 25, 484 address_incomplete 28,
  485 ambiguous 1, 486 busy_here 17, 487 request_terminated, 488 not_acceptable_here, 489 bad_event, 491 retry_after,
  500 server_internal_error 41, 501 not_implemented 79, 502 bad_gateway 38, 503 service_unavailable 41,
  504 server_timeout 102, 505 version_unsupported 127, 513 message_too_large 127, 600 busy_everywhere 17,
  603 decline 21, 604 not_exist_anywhere 1, 606 not_acceptable, 607 unwanted 21, 608 rejected 21`;

const rows = (table: string) => table.split(",").map((row) => row.trim().split(" "));

export const CAUSES: readonly Cause[] = [
  ...rows(Q850).map(([code, name = "", sip = 500]) => ({
    code: Number(code),
    name,
    sip: Number(sip),
    q850: Number(code),
  })),
  ...rows(INTERNAL).map(([name = "", sip, q850], index) => ({
    code: 200 + index,
    name,
    sip: Number(sip),
    q850: Number(q850),
  })),
  ...rows(SIP).map(([code, name, q850 = 31]) => ({
    code: Number(code),
    name: `${code}_${name}`,
    sip: Number(code),
    q850: Number(q850),
  })),
];

const known = new Map<string | number, Cause>();
for (const cause of CAUSES) known.set(cause.code, cause).set(cause.name.toLowerCase(), cause);

/** By name or number. Any SIP failure status and any Q.850 number is a cause, named or not. */
export function findCause(text: string | number): Cause | undefined {
  const code = Number(text);
  const found = known.get(Number.isInteger(code) ? code : String(text).toLowerCase());
  if (found || !Number.isInteger(code)) return found;
  if (code >= 300 && code <= 699) return { code, name: String(code), sip: code, q850: 31 };
  return code >= 1 && code <= 127 ? { code, name: String(code), sip: 500, q850: code } : undefined;
}

/** Throws unless `text` is a cause. */
export function cause(text: string | number): Cause {
  const found = findCause(text);
  if (!found) throw new Error("is not a cause: give a SIP status, a Q.850 number or a name such as user_busy");
  return found;
}
