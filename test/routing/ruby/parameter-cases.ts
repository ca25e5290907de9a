/** What test/interop/script-parameters.test.ts sends, and expects, for each parameter of scripts. */
import { expect } from "@jest/globals";

/** An INVITE with something for every parameter. */
export const FULL_INVITE = {
  from: '"Ann" <sip:5550199;isub=12;isub-encoding=nsap-ia5;cpc=payphone;oli=27;a=1@pbx.example;b=2>;c=3',
  uri: "sip:5550100;rn=5551;cic=0288@127.0.0.1:5060",
  headers: {
    To: "<sip:5550100;isub=34;isub-encoding=nsap-bcd@127.0.0.1;d=4>",
    Contact: "<sip:peer@127.0.0.1:6001>;h=8",
    "P-Asserted-Identity": '"Ann A" <sip:5550111@pbx.example;e=5>, <tel:+15550111;f=6>',
    "Remote-Party-ID": "<sip:5550111@pbx.example>;screen=yes",
    "P-Preferred-Identity": "<sip:1@pbx.example;g=7>",
    Diversion: [
      "<sip:5550002@pbx.example>;reason=user-busy;counter=2;privacy=full",
      "<sip:5550001@pbx.example>;reason=no-answer;counter=1",
    ],
    "Resource-Priority": "q735.1",
    "User-to-User": "00FF41;encoding=hex;purpose=isdn-uui",
    "X-Acct": "42",
    Subject: "passed",
  },
};

const parts = (user_param, uri_param, header_param) => ({ user_param, uri_param, header_param });

/** What a script reads of that INVITE, 7 seconds after the gateway has started. */
export const READ = {
  call: {
    nap: "pbx",
    called: "5550100",
    calling: "5550199",
    calling_display: "Ann",
    calling_presentation: "allowed",
    calling_screening: "pass",
    calling_category: "payphone",
    calling_subscriber: "5550111",
    calling_subscriber_presentation: "allowed",
    calling_subscriber_screening: "pass",
    private_address: "5550111",
    private_display: "Ann A",
    oli: "27",
    called_isub: "34",
    called_isub_type: "nsap_bcd",
    calling_isub: "12",
    calling_isub_type: "nsap_ia5",
    ported_number: "5551",
    network_identification: "0288",
    redirecting_number: "5550002",
    redirecting_number_reason: "busy",
    redirecting_number_counter: "2",
    redirecting_number_presentation: "restricted",
    original_called_number: "5550001",
    original_called_number_reason: "no_reply",
    original_called_number_counter: "1",
    original_called_number_presentation: "allowed",
    redirecting_number_forward_enabled: true,
    mlpp_precedence_level: "flash",
    request_uri: `${FULL_INVITE.uri} SIP/2.0`,
    request_uri_forward_enabled: false,
    sip_scheme: "sip",
    sip_header: "X-Acct:42",
    calling_parameters: parts("a=1", "b=2", "c=3"),
    called_parameters: parts("", "d=4", ""),
    private_address_parameters: parts("", "e=5", ""),
    supp_private_address_parameters: parts("f=6", "", ""),
    contact_parameters: parts("", "", "h=8"),
    preferred_id_parameters: parts("", "g=7", ""),
    leg_id: expect.any(Number),
    session_id: expect.any(String),
    sip_local_addr: "127.0.0.1",
    sip_local_port: 5060,
    sip_remote_addr: "127.0.0.1",
    sip_remote_port: 6001,
    rtp_local_addr: "127.0.0.1",
    rtp_remote_addr: "127.0.0.1",
    rtp_remote_port: 4000,
  },
  bridge: { uui_forward_enabled: true },
  params: { contacts: { index: "0", source_indexes: "nil" } },
  route: {
    called: "/^5/",
    calling: "/./",
    nap: "pbx",
    remapped_called: "",
    remapped_calling: "",
    remapped_nap: "carrier",
    remapped_profile: "default",
    remapped_destination_leg_profile: "default",
    remapped_incoming_profile: "default",
    remapped_source_leg_profile: "default",
  },
  nap: {
    name: "pbx",
    profile: "default",
    sip_destination_ip: "127.0.0.1",
    sip_destination_port: "6001",
    sip_transport_type: "UDP",
    signaling_type: "SIP",
    inst_incoming_call_cnt: "1",
    inst_outgoing_call_cnt: "0",
    available_cnt: "99999",
    unavailable_cnt: "0",
    availability_percent: "100",
    usage_percent: "0",
    unused_shared_percent: "100",
    total_incoming_call_cnt: "1",
    asr_statistics_struct_global_asr_percent: "0",
    asr_statistics_struct_total_outgoing_call_cnt: "0",
    asr_statistics_struct_last_24h_asr_percent: "0",
    asr_statistics_struct_last_24h_outgoing_call_cnt: "0",
    asr_statistics_struct_current_hour_asr_percent: "0",
    asr_statistics_struct_current_hour_outgoing_call_cnt: "0",
    asr_statistics_struct_last_hour_asr_percent: "0",
    asr_statistics_struct_last_hour_outgoing_call_cnt: "0",
    availability_detection_struct_poll_remote_proxy: "false",
    availability_detection_struct_is_available: "true",
    availability_detection_struct_time_since_polling: "0",
    availability_detection_struct_time_available_seconds: "7",
    availability_detection_struct_time_unavailable_seconds: "0",
    registration_struct_register_to_proxy: "false",
    registration_struct_registered: "false",
    registration_struct_time_since_refresh: "0",
    registration_struct_time_registered_seconds: "0",
    registration_struct_time_not_registered_seconds: "7",
  },
};

/** Matches if the INVITE lacks `part`, whatever the response after it has. */
const without = (part) => new RegExp(`^INVITE (?![^]*${part}[^]*\\nSIP/2.0 )`);
const each = (name, expected, options = {}) =>
  Object.entries(expected).map(([value, pattern]) => [name, value, pattern, options]);
const mapped = (values, make) => Object.fromEntries(Object.entries(values).map(([key, value]) => [key, make(value)]));

const REASONS = {
  ":unknown": "unknown",
  ":busy": "user-busy",
  ":no_reply": "no-answer",
  ":unconditional": "unconditional",
  ":deflection": "deflection",
  ":deflection_immediate": "deflection",
  ":forwarding_by_called_dte": "deflection",
  ":dte_out_of_order": "out-of-service",
  ":mobile_not_reachable": "unavailable",
};
const CATEGORIES = {
  ":unknown": "unknown",
  ":operator_english": "operator",
  ":subscriber": "ordinary",
  ":subscriber_with_priority": "priority",
  ":data": "data",
  ":test": "test",
  ":payphone": "payphone",
  "0xa": "ordinary",
  "0xf": "payphone",
};
const SUBADDRESS_TYPES = { ":nsap": "nsap", ":nsap_ia5": "nsap-ia5", ":nsap_bcd": "nsap-bcd", ":user": "user" };
const PRECEDENCES = { ":flash_override": 0, ":flash": 1, ":immediate": 2, ":priority": 3, ":routine": 4 };
const SCREENINGS = mapped(
  { ":unspecified": "no", ":no": "no", ":pass": "yes", ":fail": "no", ":network_provided": "yes", 3: "yes" },
  (word) => new RegExp(`;screen=${word};`),
);
const presentations = (hidden, shown) => ({
  ":restricted": hidden,
  ":addr_restricted": hidden,
  1: hidden,
  ":allowed": shown,
  ":unspecified": shown,
  0: shown,
});

function diversion(place, key, number, options = {}) {
  const header = (rest) => new RegExp(`^Diversion: <sip:${number}@.*${rest}`, "m");
  return [
    [`${place}.${key}`, "'777'", /^Diversion: <sip:777@/m, options],
    [`${place}.${key}_counter`, "5", header(";counter=5"), options],
    ...each(
      `${place}.${key}_reason`,
      mapped(REASONS, (reason) => header(`;reason=${reason}[;\r]`)),
      options,
    ),
    ...each(
      `${place}.${key}_presentation`,
      presentations(header(";privacy=full"), header("(?<!privacy=full)\r")),
      options,
    ),
  ];
}

const REFUSING = {
  first: `bridge[:reason] = :redirection
    terminate = params[:terminate] = { :redirecting_number => "2", :original_called_number => "1" }`,
};
const TO_BACKUP = { callee: "backup" };

/** The parameter, a value in Ruby, and what the INVITE and then the caller's final response must match. */
export const SENT = [
  ["call.called", "'777'", /^INVITE sip:777;[^]*^To: <sip:777;/m],
  ["call.calling", "777", /^From: "Ann" <sip:777;/m],
  ["call.calling_display", "'Bo'", /^From: "Bo" </m],
  ...each("call.calling_presentation", {
    ...presentations(/^From: "Anonymous" [^]*^Privacy: id/m, /^From: "Ann" <sip:5550199/m),
    ":name_restricted": /^From: <sip:5550199/m,
  }),
  ...each("call.calling_screening", SCREENINGS),
  ...each("call.calling_category", {
    ...mapped(CATEGORIES, (cpc) => new RegExp(`^From: .*;cpc=${cpc};`, "m")),
    ":unspecified": without("cpc="),
  }),
  ["call.calling_subscriber", "'777'", /^P-Asserted-Identity: .*<sip:777;/m],
  ...each("call.calling_subscriber_presentation", {
    ...presentations(
      /^From: "Ann" <sip:5550199[^]*^Privacy: id\r\nRemote-Party-ID: .*privacy=full/m,
      without("Privacy"),
    ),
    ":name_restricted": /^P-Asserted-Identity: <sip:5550111/m,
  }),
  [
    "call.calling_subscriber_presentation",
    ":restricted",
    without("5550111"),
    { ...TO_BACKUP, first: "route[:remapped_nap] = 'backup'; call[:sip_header]['X-Who'] = '5550111'" },
  ],
  ...each("call.calling_subscriber_screening", SCREENINGS),
  ["call.private_address", "'777'", /^P-Asserted-Identity: .*<sip:777;/m],
  ["call.private_display", "'Bo'", /^P-Asserted-Identity: "Bo" </m],
  ["call.oli", "255", /^From: .*;oli=255/m],
  ["call.called_isub", "'9'", /^To: .*;isub=9;/m],
  ["call.calling_isub", "'9'", /^From: .*;isub=9;/m],
  ...each(
    "call.called_isub_type",
    mapped(SUBADDRESS_TYPES, (type) => new RegExp(`^To: .*;isub-encoding=${type}@`, "m")),
  ),
  ...each(
    "call.calling_isub_type",
    mapped(SUBADDRESS_TYPES, (type) => new RegExp(`^From: .*;isub-encoding=${type};`, "m")),
  ),
  ["call.ported_number", "'777'", /^INVITE \S*;rn=777/],
  ["call.network_identification", "'777'", /^INVITE \S*;cic=777/],
  ...diversion("call", "redirecting_number", "5550002"),
  ...diversion("call", "original_called_number", "5550001"),
  ...each("call.redirecting_number_forward_enabled", {
    "'0'": without("Diversion"),
    "'false'": without("Diversion"),
    "'1'": /^Diversion/m,
    "'true'": /^Diversion/m,
  }),
  ...each(
    "call.mlpp_precedence_level",
    mapped(PRECEDENCES, (at) => new RegExp(`^Resource-Priority: q735.${at}`, "m")),
  ),
  ...each(
    "call.mlpp_forward_enabled",
    { true: /q735\.4/, false: /q735\.1/ },
    { first: "call[:mlpp_precedence_level] = :routine" },
  ),
  [
    "call.request_uri",
    "call[:request_uri].sub('5550100', '777')",
    /^INVITE sip:777;rn=5551;cic=0288@127.0.0.1:5060 SIP\/2.0\r/,
    { first: "call[:request_uri_forward_enabled] = true" },
  ],
  ...each("call.request_uri_forward_enabled", { "'1'": /^INVITE \S*:5060 /, "'0'": /^INVITE \S*:6002/ }),
  ...each("call.sip_scheme", { ":sip": /^INVITE sip:/, ":sips": /^SIP\/2.0 503/ }),
  ...each("call.sip_header", {
    '"P-A:1 \\nP-B:2"': /^P-A: 1\r\nP-B: 2\r/m,
    '{ "P-A" => "1", :"P-B" => 2 }': /^P-A: 1\r\nP-B: 2\r/m,
    'call[:sip_header] + "\\nP-A:1"': /^X-Acct: 42\r\nP-A: 1\r/m,
    'call[:sip_header].merge("x-acct" => "43\\r\\nP-A: 1")': /^x-acct: 43 P-A: 1\r/m,
  }),
  [
    "call.calling_parameters",
    "{ :user_param => 'x=1', :uri_param => 'y', :header_param => 'z' }",
    /^From: .*;x=1@.*;y>;z;tag/m,
  ],
  ["call.called_parameters", "{ :uri_param => 'user=phone' }", /^To: .*;user=phone>/m],
  ["call.private_address_parameters", "{ :uri_param => 'x=1' }", /^P-Asserted-Identity: .*;x=1>,/m],
  ["call.supp_private_address_parameters", "{ :user_param => 'x=1' }", /<tel:\+15550111;x=1>/],
  ["call.contact_parameters", "{ :header_param => 'x=1' }", /^Contact: .*>;x=1/m],
  ["call.nap_proxy_ip", "'127.0.0.2'", /^INVITE \S*@127.0.0.2:6002/, { callee: "elsewhere" }],
  ["call.nap_proxy_port", "6003", /^INVITE \S*:6003/, { ...TO_BACKUP, first: "call[:nap_proxy_ip] = '127.0.0.1'" }],
  ["call.nap", "'backup'", /^INVITE \S*:6003/, { ...TO_BACKUP, first: "call = out_call" }],
  ...each("bridge.uui", {
    "bridge[:uui]": /^User-to-User: 00FF41;encoding=hex;purpose=isdn-uui\r/m,
    'bridge[:uui] + "\\xfe"': /^User-to-User: 00ff41fe;encoding=hex;purpose=isdn-uui\r/m,
    "'Hi'": /^User-to-User: 4869;encoding=hex;purpose=isdn-uui\r/m,
    nil: without("User-to-User"),
  }),
  ["bridge.uui_forward_enabled", "'0'", without("User-to-User")],
  ["bridge.reason", "'603_decline'", /^SIP\/2.0 603/, REFUSING],
  ["terminate.sip_header", "'X-Why:credit'", /^X-Why: credit/m, REFUSING],
  [
    "terminate.contacts",
    "[{ :called_number => '7', :priority => '500', :expiration => '60', :is_number_ported => '1', :ported_number => '8' }]",
    /^SIP\/2.0 302[^]*^Contact: <sip:7;npdi;rn=8@.*;q=0.5;expires=60/m,
    REFUSING,
  ],
  ...diversion("terminate", "redirecting_number", "2", REFUSING),
  ...diversion("terminate", "original_called_number", "1", REFUSING),
  ["route.remapped_called", "'/^555/7/'", /^INVITE sip:70100/],
  ["route.remapped_calling", "'777'", /^From: .*<sip:777;/m],
  ["route.remapped_nap", "'backup'", /^INVITE \S*:6003/, TO_BACKUP],
  ...each("route.remapped_profile", { "'passing'": /^Subject: passed/m, "''": without("Subject") }),
  ["route.remapped_destination_leg_profile", "'passing'", /^Subject: passed/m],
  [
    "route.remapped_destination_leg_profile",
    "''",
    without("Subject"),
    { first: "route[:remapped_profile] = 'passing'" },
  ],
  ...each("route.remapped_incoming_profile", { "'passing'": /^X-Back: 1/m, "''": /^INVITE (?![^]*X-Back)/ }),
  ["route.remapped_source_leg_profile", "'passing'", /^X-Back: 1/m],
];

/** Ruby that will not do what it says, and the one warning that it gets. */
export const WARNED = [
  [
    "bridge[:max_call_duration] = 60",
    'bridge[:max_call_duration] is set, but the gateway does not read it (did you mean "maximum_call_duration"?)',
  ],
  ["call[:maximum_call_duration] = 60", "(it belongs in params[:bridge])"],
  ["params[:maximum_call_duration] = 60; params[:mine] = 1", "params[:maximum_call_duration] is set"],
  ["call[:callng] = '1'", 'call[:callng] is set, but the gateway does not read it (did you mean "calling"?)'],
  ...["0", "'60 seconds'", "[60]"].map((value) => [`bridge[:maximum_call_duration] = ${value}`, "sets no limit"]),
  ["bridge[:reason] = :user_busy", "ends no call without params[:terminate]"],
  ["params[:terminate] = {}", "ends no call without bridge[:reason]"],
  ["params[:terminate] = { :contacts => 'sip:a@b' }; bridge[:reason] = 302", "has to be an array of contacts"],
  ["bridge[:diversion] = :forbidden", "has to be one of allowed, not_allowed"],
  ["bridge[:diversion_reason] = [:busy, :bsy]", "has to be one of unknown, busy"],
  ["bridge[:uui] = [1, 2]", "has to be text"],
  ["call[:calling_presentation] = :not_available", "is sent as allowed"],
  ["call[:calling_presentation] = 'Restricted'", "has to be one of unspecified, allowed, restricted"],
  ...["french", "german", "russian", "spanish"].map((language) => [
    `call[:calling_category] = :operator_${language}`,
    "is sent as cpc=operator, without its language",
  ]),
  ["call[:oli] = 256", "from 0 to 255"],
  ["call[:request_uri_forward_enabled] = 'on'", "has to be true, false, 1 or 0"],
  ["call[:sip_header] = { 'Via' => 'x' }", 'cannot set the header "Via"'],
  ["call[:sip_header] = 'X-A 1'", "has a line without a name"],
  ["call[:sip_header] = 'X-A:' + 'a' * 9000", "is cut to 8192 bytes"],
  ["call[:manipulation] = { '180' => {} }", 'and not "180"'],
  ["call[:manipulation] = { :invite => { 'f' => 'todelete' } }", 'cannot set the header "f"'],
  ["call[:manipulation] = { :invite => { 'To' => '<sip:1@a>' } }", "for the INVITE set call[:called], "],
  ["call[:manipulation] = { '200' => { 'X-A' => 'matchandreplace a b' } }", '"X-A" is left as it is'],
  ["call[:manipulation] = { '18x' => { 'X-A' => 'ToDelete' } }", "write todelete to remove it"],
  ["call[:sip_header] = { 'X-A' => 'todelete' }", "only call[:manipulation] removes a header"],
  ["call[:called_parameters] = 'user=phone'", "has to be a hash of texts"],
  ["call[:contact_parameters] = { :uri_param => 'x' }", "sends only its :header_param"],
  ["call[:nap_proxy_ip] = 'sbc.example'", "has to be an IP address"],
];
