import { describe, expect, it } from "@jest/globals";
import { withPrompts } from "../media/support/audio.js";
import { certificateFor } from "../support/certificates.js";
import { error, finds, listener, route, warning } from "../support/findings.js";
import { withGateway, withNap, withProfile } from "../support/lab.js";
import { faultsOf } from "../support/tree.js";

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
    [
      "a range of one port",
      { host_port_ranges: { r: { min_port: 3000, max_port: 3000 } } },
      error("must be above min_port"),
      error("an even port"),
    ],
    [
      "a TLS profile over UDP",
      [{ tls_profiles: { t: {} } }, listener({ port: 5070, tls_profile: "t" })],
      warning("has no effect over UDP"),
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
  const only = (address) => [range({ address }), withNap("pbx", {}, { port_ranges: ["other"] })];
  const asking = (custom_attributes) => ({
    ...route({ custom_attributes }),
    route_columns: Object.fromEntries(Object.keys(custom_attributes).map((name) => [name, {}])),
  });
  const PROMPT = withPrompts({ a: [400] });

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
    ["a range of the NAP's family", [ANCHORED, ...only("127.0.0.1")]],
    ["a range of another family", [ANCHORED, ...only("::1")], error("no port range for IPv4")],
    [
      "a range of another family, for a NAP by name",
      [ANCHORED, ...only("::1"), withNap("pbx", { proxy_address: "pbx.test" })],
      warning("no port range for IPv4"),
    ],
    [
      "a range of another family, for a NAP with direct audio",
      [{ profiles: { other: { media_mode: "anchored" } } }, ...only("::1")],
      warning("no port range for IPv4"),
    ],
    ["a conference by digits", asking({ conference: "{digits}", collect_digits: "4", record_legs: "both" })],
    [
      "a conference by no digits",
      asking({ conference: "{digits}", collect_digits: "0" }),
      warning("has {digits} without"),
    ],
    ["an announcement before a conference", [PROMPT, asking({ conference: "1", announcement_tone: "a,a" })]],
    ["a ring tone and one leg recorded", [PROMPT, asking({ ring_tone: "a", record_legs: "outgoing" })]],
    ["a default for the routes that collect digits", { route_columns: { collect_timeout: { default: "2 seconds" } } }],
  ]);
});

it("takes a certificate with its key for TLS, and objects to a key that is none", async () => {
  const { cert, key } = certificateFor();
  const over = (private_key) =>
    faultsOf(
      { routes: { any: { remapped_nap: "carrier" } } },
      { certificates: { c: { certificate: cert, private_key } }, tls_profiles: { t: { certificate: "c" } } },
      listener({ transport: "TLS", tls_profile: "t" }),
    );
  expect(await over(key)).toEqual({ errors: [], warnings: [] });
  expect((await over("junk")).errors).toEqual([
    expect.stringContaining("is not an unencrypted key"),
    expect.stringContaining("its certificate cannot be used"),
  ]);
});
