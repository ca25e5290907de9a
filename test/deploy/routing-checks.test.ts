import { describe } from "@jest/globals";
import { column, error, file, filters, finds, listener, route, warning } from "../support/findings.js";
import { withGateway, withNap } from "../support/lab.js";

describe("RADIUS and records", () => {
  const SERVER = { address: "127.0.0.1", secret: "s" };
  const servers = (radius_servers) => ({ radius_servers });
  const client = (radius_client) => ({ radius_clients: { radius_client } });
  const cdr = (settings) => withGateway({ cdr: settings });
  const accounting = (more) => servers({ a: { ...SERVER, server_type: "Accounting", ...more } });
  const ACCOUNTS = [cdr({ mode: "both" }), accounting({})];
  const AUTHORIZES = [filters("radius_authorization"), servers({ z: SERVER })];

  finds([
    ["both halves of a daemon", [...ACCOUNTS, ...AUTHORIZES, accounting({ associated_server: "z" })]],
    ["a disabled server without settings", servers({ z: { enabled: false } })],
    ["no secret", [cdr({ mode: "both" }), accounting({ secret: "" })], error("needs its secret")],
    [
      "no address",
      [...ACCOUNTS, accounting({ address: "" }), client({ source_address: "::1" })],
      error("needs its address"),
    ],
    ["a source of the same family", [...ACCOUNTS, client({ source_address: "127.0.0.2" })]],
    ["a source of another family", [...ACCOUNTS, client({ source_address: "::1" })], error("cannot be reached")],
    [
      "an associate of the same type",
      [...ACCOUNTS, accounting({ associated_server: "a" })],
      error("other server_type"),
    ],
    ["accounting without Message-Authenticator", [...ACCOUNTS, accounting({ require_message_authenticator: false })]],
    [
      "authorization without Message-Authenticator",
      [...AUTHORIZES, servers({ z: { require_message_authenticator: false } })],
      warning("can be forged"),
    ],
    ["records for a disabled server", [...ACCOUNTS, accounting({ enabled: false })], error("needs an Accounting")],
    ["a server without records", [cdr({ mode: "off" }), accounting({})], warning("gets no new records")],
    ["a filter without a server", filters("radius_authorization"), warning("has no Authorization server")],
    ["a server without its filter", servers({ z: SERVER }), warning("it is not asked")],
    ["updates within a second", client({ interim_interval: "999 milliseconds" }), error("at least 1 second")],
    ["updates each second", client({ interim_interval: "1 second" }), warning("at least a minute")],
    ["updates each minute", client({ interim_interval: "1 minute" })],
    ["a sound template", cdr({ end_template: "@{NAP}" })],
    ["a mistyped variable", cdr({ end_template: "@{NAPP}" }), error("not a variable")],
    ["a template beside a preset", cdr({ format: "csv", start_template: "@{NAP}" }), warning("has no effect")],
    ["a variable of circuits", cdr({ start_template: "@{TrunkName}" }), warning("is always empty")],
    ["a filter by its file's name", [servers({ z: SERVER }), filters("radius_authorization.rb")]],
    ["a dictionary", file("d", "ATTRIBUTE Mine 200 string\n", "radius_dictionaries")],
    [
      "a dictionary that includes another",
      file("d", "$INCLUDE other\n", "radius_dictionaries"),
      warning("1 line had no effect"),
    ],
  ]);
});

describe("ENUM", () => {
  const group = (...servers) => ({ dns_groups: { g: { servers } } });
  const settings = (values) => withGateway({ enum: values });
  const ASKS = [group("127.0.0.1:5353"), filters("enum_called_remap"), settings({ dns_group: "g" })];
  const DYNAMIC = [...ASKS, settings({ dns_query: true, add_dynamic_routes: true })];
  const TO_USERS = route({ remapped_nap: "Registered or DNS users" });

  finds([
    ["dynamic routes", [...DYNAMIC, TO_USERS]],
    ["a group without servers", group(), error("it needs a server")],
    ["a server by name", group("dns.test"), error("has to be an address")],
    ["a filter without a group", filters("enum_called_remap"), warning("has no enum.dns_group")],
    ["a group without the filter", [...ASKS, filters()], warning("has no effect without")],
    [
      "dynamic routes, unresolved",
      [...DYNAMIC, TO_USERS, settings({ dns_query: false })],
      error("needs enum.dns_query"),
    ],
    ["dynamic routes without a route", DYNAMIC, warning("needs a route")],
  ]);
});

describe("number registries", () => {
  const registry = (settings, name = "a") => ({ number_registries: { [name]: { dns_port: 5353, ...settings } } });
  const ON_SIP = { dns_port: 0, sip_transport_servers: ["second"] };
  const SECOND = listener({ port: 5070 });
  const list = (content) => [file("n.csv", content), registry({ lists: [{ file: "n.csv" }] })];

  finds([
    ["two ports", [registry({}), registry({ dns_port: 5354 }, "b")]],
    ["one port", [registry({}), registry({}, "b")], error('"a" also answers on 127.0.0.1:5353')],
    ["one port, but one is disabled", [registry({}), registry({ enabled: false }, "b")]],
    ["one listener", [SECOND, registry(ON_SIP), registry(ON_SIP, "b")], error('also answers on "second"')],
    [
      "a NAP's listener",
      [SECOND, registry(ON_SIP), withNap("pbx", {}, { sip_transport_servers: ["second"] })],
      warning("are queries, not calls"),
    ],
    ["no port", registry({ dns_port: 0 }), warning("it answers nothing")],
    ["no clients", registry({ clients: [] }), warning("it refuses everyone")],
    ["any client", registry({ clients: ["0.0.0.0/0"] }), warning("anyone may read")],
    ["a list without a file", registry({ lists: [{}] }), error("each list needs a file")],
    ["an empty list", list(" \n"), warning("it has no numbers")],
    ["a row given twice", list("number,spid\n555,a\n555,a\n")],
    ["a number with two owners", list("number,spid\n555,a\n555,b\n"), error("has other data in row 2")],
    ["a word for a number", list("number\nnone\n"), error("is not a telephone number")],
    ["a spid with a semicolon", list('number,spid\n555,"a;b"\n'), error("letters and digits")],
    ["a host with a space", list("number,host\n555,a b\n"), error("is not a host")],
    ["IPv6 without brackets", list("number,host\n555,fd00::1\n"), error("is not a host")],
    ["the longest host", list(`number,host\n555,${"h.".repeat(63)}hh\n`)],
    ["a longer host", list(`number,host\n555,${"h.".repeat(63)}hhh\n`), error("is not a host")],
    ["a block and a number with the same digits", list("number,spid\n555,a\n555*,b\n")],
  ]);
});

describe("routing", () => {
  const script = (routing_script) => withGateway({ routing_script });
  const bands = (...names) => [script("least_cost_routing"), ...names.flatMap((name) => column(name, "1"))];
  const period = (asr_type) => [
    script("asr_routing"),
    { nap_columns: { asr_type: {} }, nap_columns_values: { pbx: { asr_type } } },
  ];
  const SERVICE = withGateway({ http_routing: { url: "http://127.0.0.1:8000/" } });
  const LABELS = [
    file("m.csv", "called,calling,routeset_name\n1,,near\n", "routesets_digitmaps"),
    { nap_columns_values: { pbx: { routesets_digitmap: "m.csv" } } },
    route({ routeset_name: "near" }),
    filters("label_routing"),
  ];

  finds([
    ["a disabled NAP", [route({}), withNap("backup", {}, { enabled: false })], warning("is disabled")],
    ["a regular expression", route({ called: "/^555/" })],
    ["routes that differ in a column", [...column("mine", "1"), route({ nap: "", remapped_nap: "carrier" })]],
    ["a float", column("mine", "1.5e-2", "float")],
    ["no float", column("mine", "1,5", "float"), error("is not a number")],
    ["a boolean", column("mine", "false", "boolean")],
    ["no boolean", column("mine", "maybe", "boolean"), error("neither true nor false")],
    ["a cost in words", column("cost", "cheap"), error("is not a number")],
    ["a column that nothing reads", column("percent_target", "5"), warning("without percentage_routing")],
    ["a filter twice", filters("remove_loop", "remove_loop"), error("listed twice")],
    ["a service", [SERVICE, filters("http_routing")]],
    ["a service without its filter", SERVICE, warning("has no effect without")],
    ["a filter without its service", filters("http_routing"), error("needs http_routing.url")],
    ["a script that does not run", { routing_scripts: { "a.rb": { content: "1" } } }, warning("no stored script runs")],
    ["bands that meet", bands("cost_0_23", "cost_23_24")],
    ["a band inside a later one", bands("cost_10_12", "cost_8_20"), warning("overlap")],
    ["a band inside an earlier one", bands("cost_0_12", "cost_8_10"), warning("overlap")],
    ["a band from hour 24", bands("cost_24_6"), error("an hour that no day has")],
    ["a band to hour 25", bands("cost_6_25"), error("an hour that no day has")],
    ["an ASR period", period("last_hour")],
    ["a mistyped ASR period", period("last_day"), error("must be global")],
    ["labels after a look-up", [...LABELS, SERVICE, filters("http_routing", "label_routing")]],
    ["labels before a look-up", [...LABELS, SERVICE, filters("label_routing", "http_routing")], warning("runs before")],
    [
      "a mistyped label",
      [...LABELS, route({ routeset_name: "naer" })],
      warning('no route serves these labels of the digit maps: "near"'),
      warning('no digit map gives these labels of routes: "naer"'),
    ],
    ["bands that no script reads", column("cost_6_25", "1"), warning("without least_cost_routing")],
    [
      "a numbering plan",
      [filters("noa_npi_remap"), ...column("remapped_called_npi", "isdn")],
      warning("SIP has no numbering plan"),
    ],
    [
      "a list that no filter reads",
      [file("l.csv", "called,calling,ACTION\n1,,BLACKLIST\n"), withGateway({ black_white_list: "l.csv" })],
      warning("without black_white_listing"),
    ],
    [
      "seven labels without routes",
      [
        ...LABELS,
        file(
          "m.csv",
          `called,calling,routeset_name\n1,,near\n${[..."2345678"].map((digit) => `${digit},,l${digit}\n`).join("")}`,
          "routesets_digitmaps",
        ),
      ],
      warning('"l5", "l6" and 2 more'),
    ],
  ]);
});
