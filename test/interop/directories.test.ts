/** Routing and logins against slapd and FreeRADIUS. Their time-outs run on a fake clock, so no speed decides. */
import { describe, expect, it } from "@jest/globals";
import { sendFrom } from "../access/support.js";
import { basic, clientOf, CONFIG, PASSWORD, startApi } from "../support/api.js";
import { launchBrowser, openPortal } from "../support/browser.js";
import { certificateFor } from "../support/certificates.js";
import { FakeClock } from "../support/clock.js";
import { freeRadius } from "../support/daemons.js";
import { Lab, withGateway } from "../support/lab.js";
import { exampleOf, textOfExample } from "../support/manual.js";
import { startPostgres } from "../support/postgres.js";
import { eventually, freePort } from "../support/resources.js";
import { group, groupDn, person, personDn, referral, slapd, SUFFIX } from "../support/slapd.js";
import { napAt } from "../support/tree.js";

describe("routing by LDAP", () => {
  const JOHN = "+3233554447";
  const PEOPLE = [
    person("john", {
      telephoneNumber: "+32 3 355 4447",
      mobile: "+32 (0)476 47-15-6",
      "msRTCSIP-PrimaryUserAddress": "sip:john.smith@company.test",
      "msRTCSIP-PrivateLine": "tel:+3233554480",
    }),
    person("dotted", { telephoneNumber: "+1 (202) 555.0100" }, "guests"),
    person("longer", { telephoneNumber: "+1 (202) 555.01000" }, "guests"),
    person("twin1", { telephoneNumber: "100" }),
    person("twin2", { telephoneNumber: "100" }),
    referral("elsewhere", "ldap://127.0.0.1:1/ou=elsewhere,dc=example,dc=com"),
  ];
  const PORTS = { private_lines: 7060, desks: 7065, mediation: 7068, carrier: 7100, operator: 7080, reception: 7072 };
  const FOLLOWED = ["mediation john.smith", `desks ${JOHN}`, "carrier +3247647156", `reception ${JOHN}`];
  const unknown = (number) => [`operator ${number}`, `reception ${number}`];

  /** The manual's example, on a gateway whose NAPs are all busy. */
  async function startOffice(settings, ...more) {
    const lab = new Lab();
    const peers = Object.entries(PORTS).map(([name, port]) => ({ name, peer: lab.peer(port) }));
    const naps = Object.fromEntries(Object.entries(PORTS).map(([name, port]) => [name, napAt(port)]));
    const bodies = (ldap) => [
      { naps, routes: { out: { called: "unused" } } },
      exampleOf("ldap.md", "Follow a person"),
      withGateway({ ldap: { polling_interval: "1 hour", ...ldap } }),
      ...more,
    ];
    await lab.start(...bodies(settings));
    const status = () => lab.status().details.ldap;
    /** Where a call rings. `meanwhile` runs while it is being looked up. */
    async function follow(called, meanwhile = () => undefined) {
      lab.pbx.drain();
      const before = status().look_up_cnt;
      lab.pbx.dial(called);
      await eventually(() => expect(status().look_up_cnt).toBeGreaterThan(before));
      meanwhile();
      const rung = [];
      await eventually(async () => {
        await lab.settle();
        for (let next; (next = peers.find(({ peer }) => peer.inbox.some(({ method }) => method === "INVITE")));) {
          const { text } = next.peer.inbox.find(({ method }) => method === "INVITE");
          rung.push(`${next.name} ${decodeURIComponent(/sip:(.*?)@/.exec(text)[1])}`);
          next.peer.pickUp().respond(486);
          next.peer.drain();
        }
        expect(lab.status().activeCalls).toBe(0);
      });
      return rung;
    }
    const use = (ldap) => lab.activate(...bodies(ldap));
    const states = (...expected) =>
      eventually(() => expect(status().servers.map(({ state }) => state)).toEqual(expected));
    return { lab, follow, status, use, states, alarms: () => lab.status().conditions };
  }

  it("follows a person as the manual says, and takes no caller's text for a filter", async () => {
    const { settings } = await slapd(PEOPLE);
    const { follow, use, alarms } = await startOffice(settings);
    expect(await follow(JOHN)).toEqual(FOLLOWED);
    expect((await follow("+3233554480")).slice(0, 2)).toEqual(["private_lines +3233554480", "mediation john.smith"]);
    for (const number of ["555", "100", "+32*", "x)(uid=john"]) expect(await follow(number)).toEqual(unknown(number));

    const keys = [{ attribute: "TELEPHONENUMBER", match: "digits" }];
    await use({ ...settings, keys, base_dns: [`ou=people,${SUFFIX}`, `ou=guests,${SUFFIX}`] });
    expect((await follow("12025550100"))[0]).toBe("desks +12025550100");
    // This search also meets the referral.
    await use({ ...settings, base_dns: [SUFFIX], filter: "(!(uid=twin2))" });
    expect((await follow("100"))[0]).toBe("desks 100");
    expect(alarms()).toEqual([]);
  });

  it("fails over, serves old entries while all are down, and binds again when one is back", async () => {
    const server = await slapd(PEOPLE);
    const servers = [`ldap://127.0.0.1:${await freePort()}`, server.url];
    const { lab, follow, status, states, alarms } = await startOffice({
      ...server.settings,
      servers,
      stale_for: "20 minutes",
    });
    await states("Connection Broken", "Connected");
    expect(alarms()).toMatchObject([
      { type: "server_down", severity: "minor", message: expect.stringContaining("ECONNREFUSED") },
    ]);
    for (let count = 0; count < 2; count++) expect(await follow(JOHN)).toEqual(FOLLOWED);
    expect(status()).toMatchObject({ cache_hit_cnt: 1, cached_entry_cnt: 1 });

    // As when a server drops an idle connection. An anonymous one would find nothing.
    await server.stop();
    await server.start();
    expect(lab.gateway.operations.clear_ldap_cache({ number: "555" })).toBe(0);
    expect(lab.gateway.operations.clear_ldap_cache({ number: JOHN })).toBe(1);
    expect(await follow(JOHN)).toEqual(FOLLOWED);

    await server.stop();
    lab.advance(11 * 60_000);
    for (let count = 0; count < 2; count++) expect(await follow(JOHN)).toEqual(FOLLOWED);
    expect(status()).toMatchObject({ stale_hit_cnt: 2, failure_cnt: 1 });
    expect(alarms()).toMatchObject([{ type: "server_down", severity: "major", subject: "ldap" }]);
    lab.advance(20 * 60_000);
    expect(await follow(JOHN)).toEqual(unknown(JOHN));

    await server.start();
    lab.advance(29 * 60_000);
    await states("Connection Broken", "Connected");
  });

  it("gives up on a slow server, and names what is wrong with another", async () => {
    const server = await slapd(PEOPLE);
    const { lab, follow, use, states, alarms } = await startOffice(server.settings);
    await states("Connected");
    await server.freeze();
    expect(await follow(JOHN, () => lab.advance(3000))).toEqual(unknown(JOHN));
    expect(alarms()[0].message).toContain("no answer within 3 seconds");
    server.thaw();
    expect(await follow(JOHN)).toEqual(FOLLOWED);

    for (const [wrong, type, words] of [
      [{ bind_password: "hush" }, "server_down", "invalid credentials"],
      [{ start_tls: true }, "server_down", "StartTLS got result"],
      [{ base_dns: [`ou=nobody,${SUFFIX}`] }, "look_up_failing", "no such object"],
      [{ base_dns: [`ou=elsewhere,${SUFFIX}`] }, "look_up_failing", "referrals are not followed"],
    ] as const) {
      await use({ ...server.settings, ...wrong });
      expect(await follow(JOHN)).toEqual(unknown(JOHN));
      expect(alarms()).toMatchObject([{ type, message: expect.stringContaining(words) }]);
    }
    for (const attribute of ["mobil", "mobileTelephoneNumber"]) {
      await use({ ...server.settings, destinations: [{ attribute }] });
      await eventually(() => expect(alarms()[0].message).toMatch(new RegExp(`"${attribute}".*"mobile"`)));
    }
    expect(JSON.stringify(lab.logged)).not.toContain("hush");
  });

  it("speaks TLS and StartTLS, only to a server that is trusted and rightly named", async () => {
    const own = certificateFor();
    const misnamed = certificateFor("DNS:other.test");
    const server = await slapd(PEOPLE, own);
    const other = await slapd([], misnamed);
    const certificates = { own: { certificate: own.cert }, other: { certificate: misnamed.cert } };
    const { follow, use, states, alarms } = await startOffice(server.settings, { certificates });
    for (const reach of [({ tlsUrl }) => ({ servers: [tlsUrl] }), ({ url }) => ({ servers: [url], start_tls: true })]) {
      await use({ ...server.settings, ...reach(server), trusted_certificates: ["own"] });
      expect(await follow(JOHN)).toEqual(FOLLOWED);
      for (const [peer, words] of [
        [server, /self.signed/],
        [other, /altnames/],
      ] as const) {
        await use({ ...server.settings, ...reach(peer), trusted_certificates: ["other"] });
        await states("Connection Broken");
        expect(alarms()[0].message).toMatch(words);
      }
    }
  });

  it("answers the manual's script, which runs for each number", async () => {
    const { settings } = await slapd([...PEOPLE, person("caller", { cn: "Front Door", mobile: "5550199" })]);
    const scriptOf = (body) => ({
      ...withGateway({ routing_script: "main.rb" }),
      routing_scripts: {
        "main.rb": {
          content: `require 'base_routing'
class Main < BaseRouting
  route_match :call_field_name => :called
  route_remap :call_field_name => :nap, :route_field_name => :remapped_nap
  ${body}
end
@@routing = Main.new
def init_routes(routes) = @@routing.init(routes)
def route(call, nap_list) = @@routing.route(call, nap_list)`,
        },
      },
    });
    expect(await (await startOffice(settings, scriptOf(""))).follow(JOHN)).toEqual(FOLLOWED);
    const asking = scriptOf(
      `before_filter :method => :name_the_caller\n${textOfExample("ldap.md", "From a script", "ruby")}`,
    );
    const lab = await new Lab().start(withGateway({ ldap: settings }), asking);
    lab.pbx.dial("1", { from: "<sip:5550199@127.0.0.1>" });
    await eventually(async () => {
      await lab.settle();
      expect(lab.carrier.history.at(-1).text).toMatch(/^From: "Front Door"/m);
    });
  });
});

describe("central logins", () => {
  const STAFF = [
    person("ann", { userPassword: "pässword", mail: "ann@example.com" }),
    person("ben", { userPassword: PASSWORD }),
    person("eve", { userPassword: "eve's" }),
    person("root", { userPassword: "central root", mail: "root@example.com" }),
    person("mal", { uid: ["mal\ncorp\nAdmin", "mal"], userPassword: "mal's" }),
    group("Night (Shift)", personDn("ann"), groupDn("Voice Admins")),
    group("Voice Admins", groupDn("Night (Shift)"), personDn("root")),
    group("noc", personDn("ann"), personDn("ben"), personDn("mal")),
  ];

  async function startWith(body, options = {}) {
    const clock = new FakeClock();
    const api = await startApi({ clock, ...options });
    await api.ok("post", "/login_servers/corp", body);
    const as = (user, password) => clientOf(api.url, basic(user, password));
    return {
      api,
      clock,
      as,
      statusOf: async (user, password) => (await as(user, password).get("/session")).status,
      lastAudited: async () => (await api.read("/audit_log?limit=1")).entries[0],
      async alarms() {
        // The monitor looks once a second.
        clock.advance(1000);
        return (await api.read("/alarms")).active.filter(({ type }) => type === "server_down");
      },
      async cookieOf(user, password) {
        const reply = await clientOf(api.url, {}).post("/session", { user, password });
        return { Cookie: reply.headers["set-cookie"][0].split(";")[0] };
      },
      /** For a request to a server that never answers. */
      async outlast(request) {
        const failures = async () => (await api.read("/login_servers/corp/status")).failed_cnt;
        const before = await failures();
        await eventually(async () => {
          clock.advance(3000);
          expect(await failures()).toBeGreaterThan(before);
        });
        return request;
      },
    };
  }

  function byLdap({ url }, more = {}) {
    const example = exampleOf("logins.md", "By LDAP");
    return { ...example, ldap: { ...example.ldap, servers: [url], name_attributes: ["uid", "mail"], ...more } };
  }

  it("by LDAP follow nested groups, and refuse whom they should", async () => {
    const { api, as, statusOf, lastAudited } = await startWith(byLdap(await slapd(STAFF)));
    for (const name of ["ann", " ANN", "ann@example.com"])
      expect(await as(name, "pässword").read("/session")).toMatchObject({
        user: "corp:ann",
        login_server: "corp",
        rights: { users: "Read/Write" },
      });
    expect(await lastAudited()).toMatchObject({ user: "corp:ann", message: "Logged in by corp, with the group Admin" });
    expect((await as("ben", PASSWORD).put(CONFIG, { routes: { r: {} } })).status).toBe(403);
    for (const [name, password, user, reason] of [
      ["ann", "", "(unknown user)", "the password is empty"],
      ["ann", "wrong", "corp:ann", "the password is wrong"],
      ["a*", "pässword", "(unknown user)", "no entry has that name"],
      ["eve", "eve's", "corp:eve", "no row of groups fits"],
      ["mal", "mal's", "(unknown user)", "holds a control character"],
      ["root", "central root", "root", "Wrong user name"],
      ["Root", "central root", "(unknown user)", "Wrong user name"],
      ["root@example.com", "central root", "corp:root", "a local user has that name"],
    ]) {
      expect([name, await statusOf(name, password)]).toEqual([name, 401]);
      expect(await lastAudited()).toMatchObject({ user, message: expect.stringContaining(reason) });
    }

    const ann = as("ann", "pässword");
    const change = await ann.put("/session/password", { current_password: "pässword", new_password: "new" });
    expect([change.status, change.body.message]).toEqual([409, expect.stringContaining("kept by the login server")]);
    for (const expires of ["", "91 days"]) expect((await ann.post("/tokens", { name: "t", expires })).status).toBe(422);
    const { token } = await ann.ok("post", "/tokens", { name: "t", expires: "90 days", user_group: "Admin" });
    const robot = clientOf(api.url, { Authorization: `Bearer ${token}` });
    expect((await robot.put("/tokens/t", { expires: "" })).status).toBe(403);
    expect((await robot.post("/tokens", { name: "next", expires: "1 day" })).status).toBe(403);
    await robot.ok("post", "/user_groups", { name: "other" });
    expect((await ann.put("/tokens/t", { expires: "" })).status).toBe(422);
    expect((await api.read("/tokens/t")).created_by).toBe("corp:ann");

    for (let count = 0; count < 4; count++) expect(await statusOf("ben", `guess ${count}`)).toBe(401);
    expect([await statusOf("ben", PASSWORD), await statusOf("root", PASSWORD)]).toEqual([429, 200]);
  });

  it("by LDAP end with a group, and leave local users in while the server is slow, down or wrong", async () => {
    const server = await slapd(STAFF);
    const { api, clock, statusOf, cookieOf, alarms, outlast } = await startWith(byLdap(server));
    const ann = clientOf(api.url, await cookieOf("ann", "pässword"));
    const ben = clientOf(api.url, await cookieOf("ben", PASSWORD));
    const statuses = async () => [
      (await ann.get("/session")).status,
      (await ben.get("/session")).status,
      await statusOf("ben", PASSWORD),
    ];
    expect(await statuses()).toEqual([200, 200, 200]);
    await server.edit((client) => client.del(groupDn("noc")));
    expect(await statuses()).toEqual([200, 200, 200]);
    clock.advance(5 * 60_000);
    expect(await statuses()).toEqual([200, 401, 401]);

    await server.freeze();
    const waiting = statusOf("ann", "pässword");
    expect((await clientOf(api.url, await cookieOf("root", PASSWORD)).get("/session")).status).toBe(200);
    expect(await outlast(waiting)).toBe(503);
    await server.stop();
    clock.advance(5 * 60_000);
    expect((await ann.get("/session")).status).toBe(503);
    // More than would bar the address, if an outage counted as a failure.
    for (let count = 0; count < 11; count++) expect(await statusOf("ann", "pässword")).toBe(503);
    await eventually(async () =>
      expect(await alarms()).toMatchObject([{ severity: "major", subject: "login_servers/corp" }]),
    );

    await server.start();
    expect((await ann.get("/session")).status).toBe(200);
    await eventually(async () => expect(await alarms()).toEqual([]));
    await api.ok("put", "/login_servers/corp", { ldap: { bind_password: "hush" } });
    expect([(await ann.get("/session")).status, await statusOf("ann", "pässword")]).toEqual([401, 503]);
    expect(await api.read("/login_servers/corp/status")).toMatchObject({
      state: "Fault",
      problem: expect.stringContaining("invalid credentials"),
    });
    expect(JSON.stringify([api.logged, await api.read("/audit_log")])).not.toMatch(/hush|pässword|change me/);
  });

  it("count guesses at a cached password while the server is down", async () => {
    const server = await slapd(STAFF);
    const { statusOf } = await startWith(byLdap(server));
    expect(await statusOf("ben", PASSWORD)).toBe(200);
    await server.stop();
    for (let count = 0; count < 10; count++) expect(await statusOf("ben", `guess ${count}`)).toBe(503);
    expect(await statusOf("ben", PASSWORD)).toBe(429);
  });

  it("by RADIUS map levels, and trust only a signed answer", async () => {
    const LONG = "x".repeat(128);
    // This FreeRADIUS drops a request without Message-Authenticator.
    const radius = await freeRadius(
      `if (&User-Password != "a password of two blocks" && &User-Password != "${LONG}") {\n reject\n }
      if (&User-Name != "unsigned") {\n update reply {\n &Message-Authenticator := 0x00\n }\n }
      if (&User-Name != "eve") {
        update reply {\n &Filter-Id += "other"\n &Filter-Id += "voice-noc"\n &ACL-Auth-Level := 200\n }
      }`,
      "nowhere",
    );
    const { port, secret } = radius.servers.authorization;
    const example = exampleOf("logins.md", "By RADIUS");
    const reach = { servers: [`127.0.0.1:${port}`], secret };
    const { api, clock, as, statusOf, cookieOf, alarms, outlast } = await startWith({
      ...example,
      radius: { ...example.radius, ...reach },
    });
    const RIGHT = "a password of two blocks";
    expect(await as("ann", RIGHT).read("/session")).toMatchObject({ user: "corp:ann", rights: { routes: "Read" } });
    const tries = [
      ["ann", "wrong"],
      ["eve", RIGHT],
      ["ann", `${LONG}y`],
      ["ann", `${RIGHT}\0`],
      ["ann", LONG],
    ];
    expect(await Promise.all(tries.map(([name, password]) => statusOf(name, password)))).toEqual([
      401, 401, 401, 401, 200,
    ]);

    await api.ok("put", "/login_servers/corp?replace=yes", {
      radius: reach,
      login_duration: "2 minutes",
      groups: [{ match: "200", user_group: "Admin" }],
    });
    expect((await as("ann", RIGHT).read("/session")).rights.routes).toBe("Read/Write");
    const portal = clientOf(api.url, await cookieOf("ann", RIGHT));
    expect((await portal.get("/session")).status).toBe(200);
    clock.advance(2 * 60_000);
    expect((await portal.get("/session")).status).toBe(401);

    const unsigned = statusOf("unsigned", RIGHT);
    await eventually(async () =>
      expect((await api.read("/login_servers/corp/status")).servers[0].problem).toContain(
        "lacks Message-Authenticator",
      ),
    );
    expect(await outlast(unsigned)).toBe(503);
    await api.ok("put", "/login_servers/corp", { radius: { secret: "another" } });
    expect(await outlast(statusOf("ann", RIGHT))).toBe(503);
    await eventually(async () => expect((await alarms())[0].message).toContain("the secret is wrong"));

    await api.ok("put", "/login_servers/corp", { radius: { secret }, login_duration: "1 hour" });
    expect(await statusOf("ann", RIGHT)).toBe(200);
    await radius.stop();
    expect(await statusOf("ann", RIGHT)).toBe(200);
    clock.advance(5 * 60_000);
    expect([await outlast(statusOf("ann", RIGHT)), await statusOf("root", PASSWORD)]).toEqual([503, 200]);
  });

  it("hold on every node of a cluster, and in the portal, where a local user changes their password", async () => {
    const [{ url: store }, server, browser] = await Promise.all([startPostgres(), slapd(STAFF), launchBrowser()]);
    try {
      const a = await startApi({ store, system: "a" });
      const b = await startApi({ store, system: "b" });
      await a.ok("post", "/login_servers/corp", byLdap(server, { timeout: "1 minute" }));
      const login = await clientOf(a.url, {}).post("/session", { user: "ann", password: "pässword" });
      const headers = { Cookie: login.headers["set-cookie"][0].split(";")[0] };
      await clientOf(b.url, headers).ok("post", "/systems/a/lock");
      expect((await a.read("/audit_log?limit=1")).entries[0]).toMatchObject({ user: "corp:ann", action: "lock" });
      await clientOf(b.url, headers).ok("delete", "/session");
      expect((await sendFrom("127.0.0.1", `${a.url}/session`, { headers })).status).toBe(401);

      const ben = await openPortal(browser, a.url, "ben");
      await ben.follow("corp:ben");
      await ben.see("kept by the login server corp");
      const { page, follow, press, field, agree, see } = await openPortal(browser, a.url);
      await follow("root");
      await press("Change password");
      for (const name of ["Current password", "New password", "New password again"]) await field(name).fill("new");
      await agree("Change password");
      await see("The current password is wrong");
      await field("Current password").fill(PASSWORD);
      await agree("Change password");
      await page.getByRole("dialog").waitFor({ state: "detached" });
      await clientOf(b.url, basic("root", "new")).read("/session");
    } finally {
      await browser.close();
    }
  });
});
