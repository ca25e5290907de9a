# yaml-language-server: $schema=configuration.schema.json
#
# One PBX and two carriers, with North American numbers. Change each line that says "CHANGE".
# Its addresses are reserved for documentation, so do not apply it to a gateway before they are yours.
#
#   trunkline check .    validates it, runs the tests and proves the rules below. It needs no gateway.
#   trunkline plan .     shows what applying it would change, and which calls would go elsewhere.
#   trunkline apply .    makes it live.

# The stored configuration that this one replaces. A new gateway runs config_1.
name: config_1

gateways:
  gateway:
    filters:
      - ruri # Route by the number in the Request-URI, and not by the one in To.
      - black_white_listing # Bar numbers by the list that each NAP names below.
    # Calls to these pass the barring list and the call limits. They still need a route.
    emergency_numbers: ["911", "112"] # CHANGE outside North America, with the emergency routes, rule and tests.

# However a number is dialled, lists and routes see it in one form: + and the country code.
# Each rule is /pattern/replacement/. The first that matches applies, and no other.
number_rules:
  north_america: # CHANGE outside North America.
    called:
      - /^011/+/ # 011442079460000 becomes +442079460000.
      - /^1?([2-9]\d{9})$/+1\1/ # 2025550123 and 12025550123 become +12025550123.
    calling:
      - /^1?([2-9]\d{9})$/+1\1/

# A profile says how calls behave on the NAPs that use it.
profiles:
  default: {} # For a NAP that names no other, as the PBX here.
  carrier:
    codecs: [PCMU, PCMA]
    session_timer: { enabled: true } # Ends a call whose far end has gone, so that it is not billed for hours.
    transfer_mode: refuse # A carrier may not transfer our calls.

# A NAP (network access point) is a trunk: one peer that sends us calls, or takes ours.
naps:
  pbx:
    incoming_number_rules: north_america
    sip_cfg:
      proxy_address: 192.0.2.10 # CHANGE. Calls from this address and port are the PBX's.
      proxy_port: 5060
    call_rate_limiting:
      maximum_simultaneous_total_calls: 30 # Also limits what a hijacked PBX can cost.

  carrier_a:
    default_profile: carrier
    incoming_number_rules: north_america
    sip_cfg:
      proxy_address: 198.51.100.10 # CHANGE. A host name works too.
      proxy_port: 5060
      user_phone: true # Adds ;user=phone to numbers.
      # An OPTIONS request finds out whether it is up. While it is down, calls go straight to the other carrier.
      poll_remote_proxy: true
      proxy_polling_interval: 30 seconds
      polls_to_fail: 3
      polls_to_recover: 2
      available_statuses: [200, 403, 404, 405, 483]
      # If the carrier asks for a password, take it from the environment, and keep it out of git:
      # authentication_parameters: { user: "2025550100", password: "${env:CARRIER_A_PASSWORD}" }
      # If it also wants us to register:
      # registration_parameters: { register_to_proxy: true, address_to_register: "2025550100" }

  carrier_b:
    default_profile: carrier
    incoming_number_rules: north_america
    sip_cfg:
      proxy_address: 203.0.113.10 # CHANGE
      proxy_port: 5060
      user_phone: true
      poll_remote_proxy: true
      proxy_polling_interval: 30 seconds
      polls_to_fail: 3
      polls_to_recover: 2
      available_statuses: [200, 403, 404, 405, 483]

# The PBX may not call the prefixes in file_dbs/File_DB/custom_files/barred.csv.
# Those are premium-rate, satellite and other international networks, where fraud costs most.
nap_columns_values:
  pbx:
    black_white_list: barred.csv

# A route takes calls from "nap" whose number fits "called", and sends them to "remapped_nap".
# The lowest priority is tried first. If that carrier is down or fails, the call goes to the next.
routes:
  emergency_a:
    nap: pbx
    called: /^(911|112)$/
    remapped_called: "911"
    remapped_nap: carrier_a
    custom_attributes: { priority: 1 }
  emergency_b:
    nap: pbx
    called: /^(911|112)$/
    remapped_called: "911"
    remapped_nap: carrier_b
    custom_attributes: { priority: 2 }
  outgoing_a:
    nap: pbx
    called: /^\+[1-9]\d{6,14}$/
    remapped_nap: carrier_a
    custom_attributes: { priority: 1 }
  outgoing_b:
    nap: pbx
    called: /^\+[1-9]\d{6,14}$/
    remapped_nap: carrier_b
    custom_attributes: { priority: 2 }
  incoming_a:
    nap: carrier_a
    called: /^\+120255501\d\d$/ # CHANGE to your own numbers. These are 202 555 0100 to 0199.
    remapped_nap: pbx
  incoming_b:
    nap: carrier_b
    called: /^\+120255501\d\d$/ # CHANGE likewise.
    remapped_nap: pbx

# A rule is proved for every possible call. A broken one stops check and apply.
route_rules:
  premium numbers never go out:
    never: { called: '/^\+?1900/' }
  carriers reach only the PBX:
    when: { naps: [carrier_a, carrier_b] }
    always: { naps: [pbx] }
  emergency calls have a spare:
    when: { naps: [pbx], called: "/^(911|112)$/" }
    minimum_naps: 2

# A test is about one call. One that fails also stops check and apply.
route_tests:
  a national call goes to carrier_a in E.164:
    call_params: { nap: pbx, called: "4155550123", calling: "2025550100" }
    expect: { nap: carrier_a, called: "+14155550123", calling: "+12025550100" }
  so does an international call:
    call_params: { nap: pbx, called: "011442079460000" }
    expect: { nap: carrier_a, called: "+442079460000" }
  carrier_b takes over when carrier_a is down:
    call_params: { nap: pbx, called: "4155550123" }
    nap_list: [{ name: carrier_a, availability_percent: 0 }]
    expect: { nap: carrier_b }
  emergency calls go out as 911:
    call_params: { nap: pbx, called: "112" }
    expect: { nap: carrier_a, called: "911" }
  premium numbers are barred:
    call_params: { nap: pbx, called: "9005550123" }
    expect: { reason: call_rejected }
  our numbers ring the PBX:
    call_params: { nap: carrier_b, called: "2025550142" } # CHANGE to one of your own numbers.
    expect: { nap: pbx }
  carriers cannot call out through us:
    call_params: { nap: carrier_a, called: "+442079460000" }
    expect: { reason: no_route }
