# yaml-language-server: $schema=../../docs/configuration.schema.json
# One PBX and two carriers. The routes are in routes.csv. Every address is on loopback: put in your own.
name: carrier
notes: Outgoing calls take the cheaper carrier first. Premium numbers are barred.

gateways:
  gateway:
    filters: [black_white_listing]

# However a number is dialled, the list and the routes see it in one form: + and the country code.
number_rules:
  north_america:
    called:
      - /^011/+/
      - /^1?([2-9]\d{9})$/+1\1/

naps:
  pbx:
    incoming_number_rules: north_america
    sip_cfg:
      proxy_address: 127.0.0.1
      proxy_port: 5071
  carrier_a:
    sip_cfg:
      proxy_address: 127.0.0.1
      proxy_port: 5072
      authentication_parameters:
        user: trunk
        password: ${env:CARRIER_A_PASSWORD}
  carrier_b:
    sip_cfg:
      proxy_address: 127.0.0.1
      proxy_port: 5073

nap_columns_values:
  pbx:
    black_white_list: barred.csv

# A rule holds for every possible call, and a test for one.
route_rules:
  premium numbers never go out:
    never: { called: '/^\+?1900/' }
  carriers reach only the PBX:
    when: { naps: [carrier_a, carrier_b] }
    always: { naps: [pbx] }
  emergency calls have a spare:
    when: { naps: [pbx], called: "911" }
    minimum_naps: 2

route_tests:
  emergency calls go out as dialled:
    call_params: { nap: pbx, called: 911 }
    expect: { nap: carrier_a, called: 911 }
  emergency calls survive the loss of a carrier:
    call_params: { nap: pbx, called: 911 }
    nap_list: [{ name: carrier_a, availability_percent: 0 }]
    expect: { nap: carrier_b, called: 911 }
  national calls go out in E.164:
    call_params: { nap: pbx, called: 5145550100 }
    expect: { nap: carrier_a, called: +15145550100 }
  international calls take carrier_b:
    call_params: { nap: pbx, called: 011442079460000 }
    expect: { nap: carrier_b, called: +442079460000 }
  premium numbers are barred:
    call_params: { nap: pbx, called: 19005550100 }
    expect: { reason: call_rejected }
  premium numbers are barred without the 1:
    call_params: { nap: pbx, called: 9005550100 }
    expect: { reason: call_rejected }
  premium numbers are barred after 011:
    call_params: { nap: pbx, called: 01119005550100 }
    expect: { reason: call_rejected }
  premium numbers are barred after +:
    call_params: { nap: pbx, called: +19005550100 }
    expect: { reason: call_rejected }
  our numbers ring their extension:
    call_params: { nap: carrier_b, called: +15145550142 }
    expect: { nap: pbx, called: 142 }
  carriers cannot call out through us:
    call_params: { nap: carrier_a, called: 011442079460000 }
    expect: { reason: no_route }
