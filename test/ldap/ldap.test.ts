import { describe, expect, it } from "@jest/globals";
import { canonicalDn, checkFilter, escapeValue, withUtf8Unescaped } from "../../src/ldap/syntax.js";
import { readDialable } from "../../src/util/written-numbers.js";
import { everyRight, holderOf } from "../access/support.js";
import { basic, clientOf, CONFIG, PASSWORD, startApi } from "../support/api.js";
import { error, file, filters, finds, warning } from "../support/findings.js";
import { withGateway } from "../support/lab.js";
import { exampleOf } from "../support/manual.js";
import { freePort } from "../support/resources.js";
import { configurationOf, faultsOf, napAt, planOf, simulatorOf, THREE_NAPS } from "../support/tree.js";

const DIRECTORY = { servers: ["ldap://127.0.0.1"], base_dns: ["dc=example,dc=com"] };
const ldap = (settings) => withGateway({ ldap: settings });

describe("LDAP's text forms", () => {
  it("escape values as RFC 4515 §4 does", () => {
    expect(escapeValue("Parens R Us (for all) *C:\\\0")).toBe("Parens R Us \\28for all\\29 \\2aC:\\5c\\00");
    expect(withUtf8Unescaped("(sn=Lu\\c4\\8di\\c4\\87\\2a)")).toBe("(sn=Lučić\\2a)");
  });

  it("compare DNs whatever their case, spaces and escapes", () => {
    const same = ["CN=Doe\\, José,DC=Example", "cn = doe\\2C  jos\\C3\\A9 , dc=example"];
    expect(new Set(same.map(canonicalDn))).toEqual(new Set(['cn="doe, josé",dc="example"']));
    expect(canonicalDn("cn=a\\,dc=b")).not.toBe(canonicalDn("cn=a,dc=b"));
    for (const wrong of ["", "example.com", "dc=a,", "dc=a,b", "dc="]) expect(canonicalDn(wrong)).toBeUndefined();
  });

  it("take the filters that people use", () => {
    const disabled = "(userAccountControl:1.2.840.113556.1.4.803:=2)";
    for (const filter of ["(mail=*)", `(&(objectClass=user)(!${disabled})(|(a>=1)(o=x\\28y\\29)))`])
      expect(() => checkFilter(filter)).not.toThrow();
  });

  it.each([
    [{ servers: ["dc1.example.com"] }, "is not one server"],
    [{ servers: ["ldap://a ldap://b"] }, "is not one server"],
    [{ servers: ["ldap://a/dc=example"] }, "without a DN"],
    [{ servers: ["ldap://a:636"] }, "port of ldaps"],
    [{ servers: ["ldaps://a:389"] }, "set start_tls"],
    [{ base_dns: ["example.com"] }, "is not a DN"],
    [{ filter: "(&(a=b)(c=d)" }, "is not an LDAP filter"],
    [{ filter: "(a=b)(c=d)" }, "is not an LDAP filter"],
    ...["(uid=%s)", "(uid={0})", "(uid={{username}})", "(uid=$)"].map((filter) => [{ filter }, "placeholder"]),
    [{ destinations: [{ attribute: "mobile,pager" }] }, "one attribute"],
    [{ destinations: [{ label: "PBX" }] }, "may not be empty"],
  ])("refuse %j", (settings, words) => {
    expect(() => configurationOf(ldap(settings))).toThrow(String(words));
  });

  it.each([
    ["+1 (202) 555-0100", "+12025550100"],
    ["+44 (0)20 7946 0000", "+442079460000"],
    ["\u202a+1\u00a0202\u2011555.0100\u202c", "+12025550100"],
    ["tel:+12025550100;ext=100", "+12025550100"],
    ["202-555-0100 x12", "2025550100"],
    ["030/123456", "030123456"],
    ["SIP:ann@example.com;transport=tls", "ann"],
    ["n/a", undefined],
    ["555-0100, 555-0101", undefined],
    ["555-0100; 555-0101", undefined],
    ["555-0100 / 555-0101", undefined],
    ["ann@example.com\r\nX: y", undefined],
  ])("read %j as %s", (written, user) => {
    expect(readDialable(written)?.user).toBe(user);
  });
});

describe("the filter ldap_routing", () => {
  const names = ["private_lines", "mediation", "desks", "operator", "reception"];
  const naps = Object.fromEntries(names.map((name, at) => [name, napAt(7000 + at)]));
  const example = exampleOf("ldap.md", "Follow a person");
  const office = (settings = {}, gateway = {}, more = {}) => ({
    ...example,
    naps,
    ...withGateway({ filters: ["ldap_routing"], ...gateway, ldap: { ...example.gateways.gateway.ldap, ...settings } }),
    ...more,
  });
  async function outcome(body, answer, called = "100") {
    const { reason, attempts } = await simulatorOf(body)(called, { params: { ldap: answer } });
    return reason === "ok" ? attempts.map(({ nap, called, tier }) => `${tier} ${nap} ${called}`) : reason;
  }
  const found = (entry) => ({ result: "ok", entry });

  it("passes the manual's route test", async () => {
    const { errors } = await faultsOf(office(), exampleOf("ldap.md", "Try it without a directory"));
    expect(errors).toEqual([]);
  });

  it("routes each number by its own patterns, and holds it to the black list", async () => {
    const body = office(
      { destinations: [{ attribute: "mobile" }], then_dialled: false },
      { filters: ["black_white_listing", "ldap_routing"], black_white_list: "barred" },
      {
        ...file("barred", "called,action\n1900,blacklist\n"),
        routes: { us: { called: "/^1/", remapped_nap: "carrier" }, uk: { called: "/^44/", remapped_nap: "backup" } },
      },
    );
    const mobile = ["1 900 555", "44 7700", "none", "44-7700", "1202"];
    expect(await outcome(body, found({ Mobile: mobile.slice(0, 4) }))).toEqual(["0 backup 447700"]);
    expect(await outcome(body, found({ mobile: mobile.slice(1) }))).toEqual(["0 backup 447700", "1 carrier 1202"]);
  });

  it("tells a miss from a failure, and leaves an emergency call alone", async () => {
    const strict = office({ on_not_found: "refuse", on_failure: "refuse" }, { emergency_numbers: ["112"] });
    for (const miss of [{ result: "not_found" }, { result: "ambiguous" }, found({})])
      expect(await outcome(strict, miss)).toBe("unallocated_number");
    expect(await outcome(strict, { result: "timeout" })).toBe("temporary_failure");
    expect(await outcome(strict, found({ mobile: "1" }), "112")).toEqual(["0 reception 112"]);
  });

  it("does not take the answer about one number for that of a redirection", async () => {
    const params = { ldap: { ...found({ mobile: "1" }), value: "100" }, contacts: { list: [], index: 0 } };
    const { attempts } = await simulatorOf(office())("200", { params });
    expect(attempts[0].nap).toBe("operator");
  });

  it.each([
    ["raise RoutingException, :ldap_required", "cannot both ask"],
    ["include LdapRouting", "list ldap_routing in filters"],
  ])("refuses a script with %s", (content, words) => {
    const body = office({}, { routing_script: "main.rb" }, { routing_scripts: { "main.rb": { content } } });
    expect(() => planOf([THREE_NAPS, body])).toThrow(words);
  });

  const ON = [filters("ldap_routing"), ldap({ ...DIRECTORY, destinations: [{ attribute: "mobile" }] })];
  const account = { bind_dn: "gateway@example.com", bind_password: "x" };
  finds([
    ["a whole set-up", [...ON, ldap(account)]],
    ["no servers", [...ON, ldap({ servers: [] })], error("ldap.servers is empty")],
    ["no destinations", [...ON, ldap({ destinations: [] })], error("needs ldap.destinations")],
    ["no filter", ldap(DIRECTORY), warning("has no effect")],
    ["no base", [...ON, ldap({ base_dns: [] })], error("needs a DN")],
    ["a base that YAML split", [...ON, ldap({ base_dns: ["dc=example", "dc=com"] })], error("put it in quotes")],
    ["no password", [...ON, ldap({ ...account, bind_password: "" })], error("needs ldap.bind_password")],
    ["a bare account", [...ON, ldap({ ...account, bind_dn: "gateway" })], error("must be a DN")],
    ["a password in the clear", [...ON, ldap({ ...account, servers: ["ldap://dc.test"] })], warning("unencrypted")],
    [
      "a mistyped label",
      [...ON, ldap({ destinations: [{ attribute: "mobile", label: "M" }] })],
      warning("never called"),
    ],
  ]);
});

describe("DELETE /ldap_cache", () => {
  it("needs Read/Write in status and a directory, reads an unescaped +, and is audited", async () => {
    const api = await startApi({ runtime: "sip", sipPort: await freePort() });
    const none = await api.delete("/ldap_cache");
    expect([none.status, none.body.message]).toEqual([409, expect.stringContaining("no ldap.servers")]);
    await api.ok("put", CONFIG, ldap({ ...DIRECTORY, servers: [`ldap://127.0.0.1:${await freePort()}`] }));
    await api.activate();
    const message = 'Forgot 0 LDAP answers for "+3233554447"';
    expect(await api.ok("delete", "/ldap_cache?number=+3233554447")).toEqual({ message, deleted: 0 });
    expect((await api.read("/audit_log?limit=1")).entries).toMatchObject([{ user: "root", message }]);
    expect((await api.delete("/ldap_cache?numbr=1")).status).toBe(400);
    const reader = await holderOf(api, "reader", everyRight("Read"));
    expect((await reader.delete("/ldap_cache")).status).toBe(403);
  });
});

describe("accounts", () => {
  const groups = [{ match: "cn=noc,dc=example,dc=com", user_group: "Monitor" }];
  const radius = { servers: ["127.0.0.1"], secret: "s" };

  it("refuse a login server that cannot work, or that is not an administrator's", async () => {
    const api = await startApi();
    for (const [body, words] of [
      [{ groups }, "either radius.servers or ldap.servers"],
      [{ groups, radius, ldap: DIRECTORY }, "either radius.servers or ldap.servers"],
      [{ groups, radius: { secret: "s" }, ldap: DIRECTORY }, "radius has settings, but no servers"],
      [{ groups, radius }, "must be a number"],
      [{ groups, radius: { servers: ["radius.test"], level_type: "string" } }, /secret may not be empty.*not a name/],
      [{ ldap: DIRECTORY }, "nobody could log in"],
      [{ ldap: DIRECTORY, groups: [{ match: "noc", user_group: "Admins" }] }, /did you mean "Admin".*whole DN/],
      [{ groups, ldap: { ...DIRECTORY, start_tls: true, trusted_certificates: "/etc/ca.pem" } }, "in PEM"],
      [{ name: "token", groups, ldap: DIRECTORY }, "may not hold a colon"],
      [{ name: "update", groups, ldap: DIRECTORY }, "may not hold a colon"],
    ] as const) {
      const reply = await api.post("/login_servers", { name: "corp", ...body });
      expect([reply.status, reply.body.message]).toEqual([422, expect.stringMatching(words)]);
    }
    const clerk = await holderOf(api, "clerk", { ...everyRight(), sip: "Read" });
    const body = { groups, ldap: { ...DIRECTORY, servers: ["ldap://dc.test"] }, enabled: false };
    expect((await clerk.post("/login_servers/corp", body)).status).toBe(403);
    expect((await api.ok("post", "/login_servers/corp", body)).warnings[0].message).toContain("unencrypted");
    expect(await api.read("/login_servers/corp/status")).toEqual({ state: "Disabled" });
    expect((await clientOf(api.url, basic("ann", "x")).get("/session")).status).toBe(401);
  });

  it("need the current password for a new one, and count wrong ones", async () => {
    const api = await startApi();
    await api.userWith("bob", {});
    async function logIn(password) {
      const { headers } = await clientOf(api.url, {}).post("/session", { user: "bob", password });
      return clientOf(api.url, { Cookie: headers["set-cookie"][0].split(";")[0] });
    }
    const change = async (client, current_password, new_password = "new") =>
      (await client.put("/session/password", { current_password, new_password })).status;
    const bob = await logIn(PASSWORD);
    expect((await bob.put("/users/bob", { pass: "new" })).status).toBe(403);
    expect([await change(bob, PASSWORD, ""), await change(bob, PASSWORD), await change(bob, "new")]).toEqual([
      422, 200, 401,
    ]);
    expect(await change(await holderOf(api, "robot", {}), "")).toBe(409);
    const again = await logIn("new");
    for (let count = 0; count < 10; count++) expect(await change(again, "guess")).toBe(403);
    expect(await change(again, "new")).toBe(429);
  });
});
