# yaml-language-server: $schema=../../docs/configuration.schema.json
# Two customers and three carriers. The rates are made up, and every address is on loopback: put in your own.
name: wholesale
notes: Each call takes the cheapest carrier that leaves a margin. Premium numbers are barred.

gateways:
  gateway:
    routing_script: least_cost_routing
    filters: [black_white_listing, minimum_margin]
    minimum_margin_percent: 5
    black_white_list: barred.csv
    cdr: { format: csv }
    # Calls to these keep their routes, whatever the list, the decks and the margin say.
    emergency_numbers: ["999", "112", "911"]

# Lists, routes and decks all see a number as its country code and the rest, without a +.
number_rules:
  from_uk:
    called: ['/^\+//', "/^00//", "/^0/44/"]
    calling: ['/^\+//', "/^00//", "/^0/44/"]
  from_north_america:
    called: ['/^\+//', "/^011//", '/^([2-9][0-9]{9})$/1\1/']
    calling: ['/^\+//', '/^([2-9][0-9]{9})$/1\1/']
  with_plus:
    # An emergency number is shorter, and gets no +.
    called: ['/^([0-9]{7,})$/+\1/']
    calling: ['/^([0-9]+)$/+\1/']

naps:
  london:
    incoming_number_rules: from_uk
    rates: { price: prices.csv }
    sip_cfg: { proxy_address: 127.0.0.1, proxy_port: 5071 }
  toronto:
    incoming_number_rules: from_north_america
    rates: { price: prices.csv }
    sip_cfg: { proxy_address: 127.0.0.1, proxy_port: 5072 }
  alpha:
    outgoing_number_rules: with_plus
    rates: { cost: alpha.csv }
    sip_cfg: { proxy_address: 127.0.0.1, proxy_port: 5073 }
  bravo:
    rates: { cost: bravo.csv }
    sip_cfg: { proxy_address: 127.0.0.1, proxy_port: 5074 }
  charlie:
    rates: { cost: charlie.csv }
    sip_cfg: { proxy_address: 127.0.0.1, proxy_port: 5075 }

# The other decks need no settings.
file_dbs:
  File_DB:
    rate_decks:
      bravo.csv: { prefix_remap: "/^00//", currency: EUR }

# A rule holds for every possible call, and a test for one.
route_rules:
  premium numbers never go out:
    never: { called: '/^\+?(1900|449)/' }
  no transit between carriers:
    when: { naps: [alpha, bravo, charlie] }
    never: { naps: [alpha, bravo, charlie] }
  emergency calls from London go out as 999, and have a spare:
    when: { naps: [london], called: "/^(999|112)$/" }
    always: { called: "999" }
    minimum_naps: 2
  emergency calls from Toronto go out as 911, and have a spare:
    when: { naps: [toronto], called: "/^(911|112)$/" }
    always: { called: "911" }
    minimum_naps: 2

route_tests:
  a UK mobile takes bravo, however cheap alpha's 44 is:
    call_params: { nap: london, called: "07700900123" }
    expect: { nap: bravo, called: "447700900123" }
  a UK landline takes alpha:
    call_params: { nap: toronto, called: "011442079460000" }
    expect: { nap: alpha, called: "+442079460000" }
  charlie is cheapest for a French mobile called from Europe:
    call_params: { nap: london, called: "0033639981234", calling: "02079460000" }
    expect: { nap: charlie }
  but not for one called from Canada:
    call_params: { nap: toronto, called: "+33639981234", calling: "4165550100" }
    expect: { nap: bravo }
  a call fails rather than lose money:
    call_params: { nap: london, called: "07700900123" }
    nap_list: [{ name: bravo, availability_percent: 0 }, { name: charlie, availability_percent: 0 }]
    expect: { reason: no_circuit_available }
  an emergency call goes out though no deck has its number:
    call_params: { nap: london, called: "999" }
    nap_list: [{ name: alpha, availability_percent: 0 }]
    expect: { nap: bravo, called: "999" }
  premium numbers are barred from London:
    call_params: { nap: london, called: "09098790123" }
    expect: { reason: call_rejected }
  premium numbers are barred from Toronto:
    call_params: { nap: toronto, called: "01119005550100" }
    expect: { reason: call_rejected }
  carriers cannot call out through us:
    call_params: { nap: alpha, called: "442079460000" }
    expect: { reason: no_route }
