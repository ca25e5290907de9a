import type { FromSchema } from "json-schema-to-ts";
import {
  choice,
  duration,
  element,
  flag,
  group,
  integer,
  list,
  name,
  reference,
  references,
  secret,
  text,
  texts,
} from "./kit.js";
import { napStirShaken } from "./stir-shaken.js";
import { napMessaging } from "./messaging.js";
import { napQuality } from "./nap-quality.js";
import { napRates } from "./rate-deck.js";
import { mediaNapSettings } from "./media.js";

const limit = (description: string) => integer(`${description} 0 is no limit.`, 0, 0, 1_000_000);
const localNat = text("How a Tmedia finds its own public address.", {
  "x-inert": "set the transport server's advertised_address",
});

const sipConfiguration = group("How this NAP is reached and recognized over SIP.", {
  sip_use_proxy: flag(
    "The far end has a fixed address, in proxy_address. Set false for a NAP without one, such as one that phones register through.",
    true,
  ),
  proxy_address: text(
    "IP address or host name of the far end: the carrier, PBX or proxy. Calls are sent to it, and taken from it.",
    { format: "host" },
  ),
  proxy_port: integer("Port of the far end. 0 looks a host name up by NAPTR and SRV.", 5060, 0, 65535),
  proxy_port_type: choice("Transport of calls to this NAP. With TLS, calls from it must use TLS too.", [
    "UDP",
    "TCP",
    "TLS",
  ]),
  domain: text("SIP domain of the far end: the host in our Request-URI, To, From and asserted identity.", {
    format: "host",
  }),
  outbound_proxy: text("Proxy that calls, polls and registrations are sent through, as host or host:port.", {
    format: "host-port",
  }),
  user_phone: flag("Mark the telephone numbers in calls to this NAP with user=phone."),
  trunk_group: group("Trunk group labels (RFC 4904). They also tell apart NAPs at one address.", {
    local: text("Our label: in the Contact of calls to this NAP, and the Request-URI of calls from it.", {
      format: "token",
    }),
    remote: text("Its label: in the Request-URI of calls to this NAP, and the Contact of calls from it.", {
      format: "token",
    }),
    context: text("The trunk-context of both labels: a domain, or a prefix such as +1-630.", { format: "token" }),
  }),
  alternate_proxies: texts(
    "host-port",
    "Further addresses of the far end, or of outbound_proxy if that is set, as host or host:port.",
    { maxItems: 16 },
  ),
  proxy_selection: choice("Which address a call tries first: the first that is up, or each in turn.", [
    "ordered",
    "round_robin",
  ]),
  proxy_failover_timeout: duration(
    "How long a silent address gets before the next is tried.",
    "2 seconds",
    "100 milliseconds",
    "32 seconds",
  ),
  poll_remote_proxy: flag(
    "Poll the far end with OPTIONS, and route no calls to this NAP while the polls go unanswered.",
    true,
  ),
  proxy_polling_interval: duration(
    "Time between polls. It is at most 5 seconds after a failed one, and while an address is down.",
    "1 minute",
    "100 milliseconds",
    "1 day",
  ),
  polls_to_fail: integer("Failed polls in a row that take an address down.", 1, 1, 100),
  polls_to_recover: integer("Good polls in a row that bring an address up again.", 1, 1, 100),
  available_statuses: list(
    "Answers to a poll that count as up, besides 2xx. Empty leaves it to map_any_response_to_available_status.",
    { type: "integer", minimum: 200, maximum: 699 },
    { maxItems: 500 },
  ),
  nap_sip_acls: texts("cidr", "Addresses and CIDR ranges that calls from this NAP may also come from."),
  accept_only_authorized_users: flag(
    "Ask each caller from this NAP for the user and password in authentication_parameters. A registered phone is not asked.",
  ),
  incoming_header_rules: reference(
    "sip_header_manipulation_cfgs",
    "Header rules that change the SIP messages from this NAP.",
  ),
  outgoing_header_rules: reference(
    "sip_header_manipulation_cfgs",
    "Header rules that change the SIP messages to this NAP.",
  ),
  filtering_parameters: group("Which requests belong to this NAP.", {
    filter_by_local_port: flag(
      "A request is from this NAP only if it arrives on one of the NAP's sip_transport_servers.",
      true,
    ),
    filter_by_proxy_address: flag(
      "A request is from this NAP only if it comes from one of the NAP's addresses or nap_sip_acls.",
      true,
    ),
    filter_by_proxy_port: flag(
      "Over UDP, a request is from this NAP only if it comes from the NAP's port. Set false for a peer that sends from any port.",
      true,
    ),
  }),
  registration_parameters: group("Registration of this gateway with the far end.", {
    register_to_proxy: flag("Keep address_to_register registered at the far end."),
    address_to_register: text("Address of record, such as sip:trunk@carrier.example.", { format: "sip-uri" }),
    expires: duration(
      "How long a registration to ask for. It is renewed halfway through what is granted.",
      "1 hour",
      "1 second",
      "7 days",
    ),
  }),
  authentication_parameters: group("Digest credentials, for challenges in both directions.", {
    user: text("User name that we give when this NAP challenges us, and that it must give when we challenge it."),
    password: secret("Password that goes with user.", [
      "sip_cfg.sip_use_proxy",
      "sip_cfg.proxy_address",
      "sip_cfg.proxy_port",
      "sip_cfg.proxy_port_type",
      "sip_cfg.alternate_proxies",
      "sip_cfg.outbound_proxy",
      "sip_cfg.domain",
    ]),
    realm: text("Answer only challenges for this realm, and name it in ours. Empty answers any."),
    ignore_realm: flag("Answer a challenge whatever its realm."),
    reuse_challenge: flag("Answer the last challenge in each new request, which saves a round trip."),
    algorithm: choice(
      "The digest algorithms that our challenges offer. Some phones fail on a challenge that they do not know.",
      ["MD5", "SHA-256", "both"],
    ),
  }),
  network_address_translation: group("For a far end behind NAT.", {
    remote_method_sip: choice("All but None send requests to where its packets come from, not to its Contact.", [
      "None",
      "Source Address",
      "Automatic NAT traversal",
      "Force Use of Public IP/Port or FQDN",
    ]),
    remote_method_rtp: choice(
      "Source Address and Force Passive Mode send anchored audio to where its audio comes from. Parse Direction Attribute does so if its SDP has a=direction:active.",
      ["None", "Source Address", "Force Passive Mode", "Parse Direction Attribute"],
    ),
    local_method_sip: localNat,
    local_method_rtp: localNat,
  }),
  advanced_parameters: group("Settings that few NAPs need.", {
    map_any_response_to_available_status: flag(
      "Any answer to a poll counts as up, even an error. Set false to require 2xx.",
      true,
    ),
    response_timeout: duration(
      "How long an INVITE or a poll to this NAP may go without any response.",
      "12 seconds",
      "100 milliseconds",
      "32 seconds",
    ),
    privacy_type: choice(
      "Header that carries the asserted identity to this NAP. None is for untrusted peers, whose own are ignored too.",
      ["P-Asserted-Identity", "Remote-Party-Id", "Both", "None"],
    ),
    proxy_polling_max_forwards: integer("Max-Forwards of polls.", 1, 0, 70),
    "183_triggers_call_progress": flag(
      "Count even a 183 without SDP from this NAP as ringing, for route_retry_mode alerted.",
    ),
  }),
  sipi_parameters: group(
    "SIP-I settings.",
    {
      enable: flag("Carry ISUP in SIP."),
      isup_protocol_variant: text("ISUP variant.", { default: "ITU" }),
      content_type: text("Version named in the ISUP body's type.", { default: "itu-t" }),
      call_progress_method: text("Message that carries call progress.", { default: "183 Call Progress" }),
      append_f_to_outgoing_calls: flag("End called numbers with F."),
    },
    { "x-inert": "there is no ISUP stack" },
  ),
});

export const napSchema = element({
  name: name("Name of this NAP (network access point): one trunk to a carrier, PBX or group of phones."),
  enabled: flag("Set false to neither take calls from this NAP nor send any to it.", true),
  signaling_type: choice("Protocol of this NAP. The runtime ignores all but SIP.", [
    "SIP",
    "ISDN",
    "SS7",
    "CAS",
    "RTP",
  ]),
  default_profile: reference("profiles", "Profile of this NAP's legs, unless the call's route names another.", {
    default: "default",
    minLength: 1,
  }),
  sip_transport_servers: references(
    "sip_stacks/*/sip_transport_servers",
    "The gateway's listeners that this NAP uses. Empty is all.",
  ),
  port_ranges: references(
    "host_port_ranges",
    "Local port ranges for this NAP's audio, when that passes through the gateway. Empty is all.",
  ),
  incoming_number_rules: reference("number_rules", "Rewrite the numbers of calls from this NAP, before routing."),
  outgoing_number_rules: reference(
    "number_rules",
    "Rewrite the numbers of calls to this NAP, after the route's remap.",
  ),
  ...mediaNapSettings,
  rates: napRates,
  quality: napQuality,
  sip_cfg: sipConfiguration,
  call_rate_limiting: group(
    "Limits on this NAP's calls. Over a limit, an incoming call gets 503 and an outgoing one takes its next route.",
    {
      scope: choice("In a cluster, whether the maximums hold on each node, or for all nodes together.", [
        "node",
        "cluster",
      ]),
      maximum_calls_per_second: limit("Most new calls a second, to and from this NAP together."),
      maximum_incoming_calls_per_second: limit("Most new calls a second from this NAP."),
      maximum_outgoing_calls_per_second: limit("Most new calls a second to this NAP."),
      maximum_call_burst: integer(
        "Most new calls that may come in one burst under a limit of calls a second. 0 is one second's worth.",
        0,
        0,
        1_000_000,
      ),
      maximum_simultaneous_total_calls: limit("Most calls at a time, to and from this NAP together."),
      maximum_simultaneous_incoming_calls: limit("Most calls at a time from this NAP."),
      maximum_simultaneous_outgoing_calls: limit("Most calls at a time to this NAP."),
      processing_delay_low_threshold: duration(
        "When packets wait this long to be read, the gateway starts refusing a share of this NAP's calls.",
        "3 seconds",
        "1 millisecond",
        "1 minute",
      ),
      processing_delay_high_threshold: duration(
        "When packets wait this long to be read, the gateway refuses all of this NAP's calls.",
        "6 seconds",
        "1 millisecond",
        "1 minute",
      ),
    },
  ),
  messaging: napMessaging,
  stir_shaken: napStirShaken,
  congestion_threshold: group("When this NAP's status reports call_congestion.", {
    nb_calls_per_period: integer(
      "The NAP is congested once its limits have refused this many calls within period_duration.",
      1,
      1,
      1_000_000,
    ),
    period_duration: duration("The time over which nb_calls_per_period is counted.", "1 minute", "1 second", "1 day"),
  }),
});
export type Nap = FromSchema<typeof napSchema>;
