/** Each check of a configuration, on both sides of its condition. A row lists all that is found, as kind and words. */
import { describe, expect, it } from "@jest/globals";
import { withGateway, withNap, withProfile } from "../support/lab.js";
import { faultsOf } from "../support/tree.js";

const USED = { routes: { any: { remapped_nap: "carrier" } } };
const error = (words) => ["error", expect.stringContaining(words)];
const warning = (words) => ["warning", expect.stringContaining(words)];

/** A row is its name, its bodies and what is found. */
function finds(rows) {
  it.each(rows.map(([name, bodies, ...found]) => [name, [bodies].flat(), found]))(
    "%s",
    async (_name, bodies, found) => {
      const { errors, warnings } = await faultsOf(USED, ...bodies);
      expect([...errors.map((text) => ["error", text]), ...warnings.map((text) => ["warning", text])]).toEqual(found);
    },
  );
}

const filters = (...names) => withGateway({ filters: names });
const route = (attributes) => ({ routes: { r: { nap: "pbx", remapped_nap: "backup", ...attributes } } });
const column = (name, value, type = "text") => [
  { route_columns: { [name]: { type } } },
  route({ custom_attributes: { [name]: value } }),
];
const listener = (settings) => ({ sip_stacks: { sip: { sip_transport_servers: { second: settings } } } });
const file = (name, content, collection = "custom_files") => ({
  file_dbs: { File_DB: { [collection]: { [name]: { content } } } },
});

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
  ]);
});

describe("NAPs", () => {
  const pbx = (sip, more = {}) => withNap("pbx", sip, more);
  const filtering = (filtering_parameters) => pbx({ filtering_parameters });
  const guarded = (authentication_parameters) => pbx({ accept_only_authorized_users: true, authentication_parameters });
  const registering = (address_to_register) =>
    pbx({ registration_parameters: { register_to_proxy: true, address_to_register } });
  const delays = (low, high) =>
    pbx({}, { call_rate_limiting: { processing_delay_low_threshold: low, processing_delay_high_threshold: high } });
  const pinned = (name, server, filter_by_local_port) =>
    withNap(
      name,
      { proxy_port: 6002, filtering_parameters: { filter_by_local_port } },
      { sip_transport_servers: [server] },
    );
  const twins = (filters) => [
    listener({ port: 5070 }),
    pinned("pbx", "second", filters),
    pinned("carrier", "voip0_ts_5060", filters),
  ];
  const NO_ADDRESS = pbx({ sip_use_proxy: false, proxy_address: "", nap_sip_acls: ["127.0.1.0/24"] });
  const OVER_TCP = ["pbx", "carrier"].map((name) => withNap(name, { proxy_port_type: "TCP" }));

  finds([
    ["only a range", NO_ADDRESS],
    ["neither address nor range", [NO_ADDRESS, pbx({ nap_sip_acls: [] })], warning("from any address")],
    [
      "any address, with a password",
      [filtering({ filter_by_proxy_address: false }), guarded({ user: "u", password: "p" })],
    ],
    ["an unused address", [NO_ADDRESS, pbx({ proxy_address: "127.0.0.1" })], warning("are not used")],
    ["an unused alternate", [NO_ADDRESS, pbx({ alternate_proxies: ["127.0.0.2"] })], warning("are not used")],
    ["a host name", pbx({ proxy_address: "pbx.test" })],
    ["another family", pbx({ proxy_address: "::1" }), error("can reach ::1")],
    ["a disabled NAP without an address", pbx({ proxy_address: "" }, { enabled: false })],
    ["only a user", guarded({ user: "u" }), error("needs a user and a password")],
    ["only a password", guarded({ password: "p" }), error("needs a user and a password")],
    ["a registration", registering("sip:t@h.test")],
    ["a registration of nobody", registering(""), error("register_to_proxy needs")],
    ["a registration with nobody", [registering("sip:t@h.test"), NO_ADDRESS], error("register_to_proxy needs")],
    ["equal thresholds", delays("1 second", "1 second")],
    ["crossed thresholds", delays("2 seconds", "1 second"), error("is above the high one")],
    ["twins on listeners of their own", twins(true)],
    ["twins that ignore their listeners", twins(false), warning("cannot be told")],
    ["two ports of a host over TCP", [listener({ transport: "TCP" }), ...OVER_TCP], warning("cannot be told")],
    [
      "two ports of a host, unfiltered",
      ["pbx", "carrier"].map((name) => withNap(name, { filtering_parameters: { filter_by_proxy_port: false } })),
      warning("cannot be told"),
    ],
  ]);
});

describe("SIP", () => {
  const domain = (settings, name = "a") => ({
    sip_registration_domains: {
      [name]: { domain_name: "a.test", naps: ["pbx"], registration_method: "Local", ...settings },
    },
  });
  const forwarding = (nap) =>
    domain({ registration_method: "Forwarding", sip_registration_registrars: { r: { nap } } });
  const timer = (interval) => withProfile({ session_timer: { interval, minimum: "100 seconds" } });
  const ANYWHERE = { address: "0.0.0.0", advertised_address: "127.0.0.1" };

  finds([
    ["one port on two addresses", listener({ address: "127.0.0.2" })],
    ["one port in two families", listener({ address: "::", advertised_address: "[::1]" })],
    ["one port on every address", listener(ANYWHERE), error("the same address and port")],
    [
      "one port after a listener on every address",
      { sip_stacks: { sip: { sip_transport_servers: { z: ANYWHERE } } } },
      error("the same address and port"),
    ],
    ["the least session interval", timer("100 seconds")],
    ["a shorter session interval", timer("99 seconds"), error("interval is below minimum")],
    ["a DNS server by address", withGateway({ dns_servers: ["127.0.0.1:53"] })],
    ["a DNS server by name", withGateway({ dns_servers: ["dns.test"] }), error("must be an address")],
    ["a domain without a name", domain({ domain_name: "" }), error("domain_name is empty")],
    ["a domain twice", [domain({}), domain({ domain_name: "A.test" }, "b")], error("that of another domain")],
    ["a domain twice, once disabled", [domain({}), domain({ enabled: false }, "b")]],
    ["a domain without NAPs", domain({ naps: [] }), warning("it has no naps")],
    ["a registrar", forwarding("carrier")],
    ["a registrar without a NAP", forwarding(""), warning("it has no registrar")],
    ["one possible expiry", domain({ min_contact_expire: "1 hour" })],
    ["no possible expiry", domain({ min_contact_expire: "2 hours" }), error("is above max_contact_expire")],
    [
      "a user without a password",
      domain({ sip_registration_users: { a: { password: "p" }, b: {} } }),
      warning("sip_registration_users/b: it has no password"),
    ],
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
  ]);
});

describe("media", () => {
  const range = (other) => ({ host_port_ranges: { other } });
  const ANCHORED = withProfile({ media_mode: "anchored" });
  const RTPENGINE = withGateway({ media: { engine: "rtpengine", rtpengine_address: "127.0.0.1:2223" } });
  const OVER_SIP_PORT = range({ min_port: 5060, max_port: 5061 });
  const LATCHES = withNap("pbx", { network_address_translation: { remote_method_rtp: "Source Address" } });
  const transcoding = (more) => [ANCHORED, withProfile({ transcode_to: ["PCMA"], ...more })];

  finds([
    ["transcoding to a listed codec", transcoding({ codecs: ["PCMU", "PCMA"] })],
    ["transcoding beside a preference", transcoding({ codecs: ["PCMU"], codec_policy: "prefer" })],
    ["transcoding of direct audio", transcoding({ media_mode: "direct" }), error("needs media_mode anchored")],
    ["what only rtpengine can do", [RTPENGINE, ...transcoding({ transcode_to: ["G729"], srtp: "required" })]],
    ["an unused rtpengine", [RTPENGINE, withGateway({ media: { engine: "embedded" } })], warning("is not used")],
    ["a range on every address", range({ address: "0.0.0.0" }), error("needs an advertised_address")],
    ["a range behind NAT", range({ address: "0.0.0.0", advertised_address: "127.0.0.1" })],
    ["a range that is only advertised", range({ advertised_address: "127.0.0.1" })],
    ["an unused range over SIP's port", OVER_SIP_PORT],
    ["a range from SIP's port", [ANCHORED, OVER_SIP_PORT], warning("it holds the port")],
    ["a range up to SIP's port", [ANCHORED, range({ min_port: 5000, max_port: 5060 })], warning("it holds the port")],
    ["a range below SIP's port", [ANCHORED, range({ min_port: 5000, max_port: 5059 })]],
    ["rtpengine and a range over SIP's port", [ANCHORED, RTPENGINE, OVER_SIP_PORT]],
    ["rtpengine and a range's address", [RTPENGINE, range({ address: "127.0.0.1" })], warning("its own addresses")],
    [
      "rtpengine and a NAP's range",
      [RTPENGINE, range({}), withNap("pbx", {}, { port_ranges: ["other"] })],
      warning("its own ports"),
    ],
    ["rtpengine and latching", [ANCHORED, RTPENGINE, LATCHES], warning("latches to any source")],
    ["rtpengine and direct audio", [RTPENGINE, LATCHES]],
    ["the embedded engine and latching", [ANCHORED, LATCHES]],
  ]);
});
