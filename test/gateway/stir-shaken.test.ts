import { X509Certificate } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import { describe, expect, it } from "@jest/globals";
import { parseMessage } from "../../src/sip/message.js";
import { CredentialCache } from "../../src/stir/credential-cache.js";
import { fetchFile } from "../../src/stir/fetch.js";
import { canonicalNumber } from "../../src/stir/numbers.js";
import { mayFetchFrom } from "../../src/stir/public-addresses.js";
import { Verifier } from "../../src/stir/verifier.js";
import { Range } from "../../src/util/addresses.js";
import { FakeClock } from "../support/clock.js";
import { column, error, filters, finds, warning } from "../support/findings.js";
import { startLab, WITH_BACKUP, withGateway, withNap, withProfile } from "../support/lab.js";
import { OFFER } from "../support/peer.js";
import { recordLines, textRecords } from "../support/records.js";
import { eventually } from "../support/resources.js";
import { CALLED, CALLING, certificateRepository, claimsOf, extension, identityOf, issue } from "../support/stir.js";
import { INTERMEDIATE, PROVIDER, ROOT, signing, verifying } from "../support/stir.js";
import { planOf, simulatorOf, THREE_NAPS } from "../support/tree.js";

const FROM = `<sip:+${CALLING}@pbx.example>`;
const dial = (lab, headers = {}, called = CALLED) => lab.pbx.dial(called, { from: FROM, headers });
const SETTINGS = planOf([THREE_NAPS, verifying()]).routing.settings.stir_shaken;

describe("verifying an Identity", () => {
  /** The result, or for a failure its status and problem. */
  async function verify({ signer = PROVIDER, file = signer.chain, edit = (text) => text, lines = "", ...rest }) {
    const { url } = await certificateRepository(file);
    const clock = new FakeClock();
    const identity = edit(identityOf(url, clock.now() - (rest.age ?? 0), { signer, ...rest }));
    const head = `From: ${FROM}\r\nTo: <${rest.to ?? `tel:+1-202-555-0100`}>\r\nCSeq: 1 INVITE\r\n${lines}`;
    const invite = parseMessage(`INVITE sip:a SIP/2.0\r\n${head}Identity: ${identity}\r\n\r\n`);
    const verifier = new Verifier(clock, { ...SETTINGS, ...rest.settings }, [rest.trusted ?? ROOT.pem], []);
    const found = await verifier.verify(invite, { isAssertionTrusted: rest.isAssertionTrusted ?? true });
    return found.result === "failed" ? `${found.status} ${found.problem}` : `${found.result} ${found.attestation}`;
  }
  const leaf = (...extensions) => ({ signer: issue("Leaf", INTERMEDIATE, extensions) });
  const under = (issuer) => ({ signer: issue("Leaf", issuer) });
  const BASE = { header: { ppt: undefined }, claims: { attest: undefined, origid: undefined } };
  const compact = (text) => text.replace(/^[^.]*\.[^.]*/, ".").replace(";ppt=shaken", "");
  const OTHER = "P-Asserted-Identity: <sip:12025550111@pbx.example>\r\n";
  const direct = issue("Direct", ROOT);

  it.each([
    ["a chain to a trusted root", {}, "passed A"],
    ["a quoted ppt, with spaces", { edit: (text) => text.replace(";ppt=shaken", ' ; ppt="shaken"') }, "passed A"],
    ["no ppt or alg parameter", { edit: (text) => text.replace(/;alg.*/, "") }, "passed A"],
    ["a certificate in DER", { signer: direct, file: direct.raw }, "passed A"],
    ["a chain with CRLF and comments", { file: `# x\n${PROVIDER.chain}`.replaceAll("\n", "\r\n") }, "passed A"],
    ["a bundle of roots", { trusted: issue("Other", undefined).pem + ROOT.pem }, "passed A"],
    ["a pinned signer", { trusted: PROVIDER.pem }, "passed A"],
    ["a good header after a bad one", { lines: "Identity: junk\r\n" }, "passed A"],
    ["a good header after four bad ones", { lines: "Identity: junk\r\n".repeat(4) }, "438 it is not a PASSporT"],
    ["the compact form", { ...BASE, edit: compact, lines: "Date: Mon, 05 Jan 2026 12:00:00 GMT\r\n" }, "passed "],
    ["a national number", { to: "sip:2025550100@h", settings: { country_code: "1" } }, "passed A"],
    ["a service URN", { to: "urn:service:sos", claims: { dest: { uri: ["urn:service:sos"] } } }, "passed A"],
    ["another type", { edit: (text) => text.replace("ppt=shaken", "ppt=div") }, "unsigned"],
    ["another caller", { claims: { orig: { tn: "12025550111" } } }, "438 it is for a call from"],
    ["another asserted caller", { lines: OTHER }, "438 it is for a call from"],
    ["an untrusted assertion", { lines: OTHER, isAssertionTrusted: false }, "passed A"],
    ["another callee", { to: "sip:12025550111@h" }, "438 it is for a call to"],
    ["no callee", { to: "sip:bob@h", claims: { dest: { tn: ["eve"] } } }, "438 it is for a call to"],
    ["other media keys", { claims: { mky: [{ alg: "sha-256", dig: "00" }] } }, "438 it is for other media keys"],
    ["an age of 60 s", { age: 60_000 }, "passed A"],
    ["an age of 61 s", { age: 61_000 }, "403 its time is 61 s behind ours"],
    ["a time to come", { age: -61_000 }, "403 its time is 61 s ahead"],
    ["no time", { claims: { iat: undefined } }, "438 it has no time"],
    ["attestation D", { claims: { attest: "D" } }, "438 its attest"],
    ["no origid", { claims: { origid: undefined } }, "438 it has no origid"],
    ["the algorithm none", { header: { alg: "none" } }, "437 its algorithm"],
    ["another typ", { header: { typ: "JWT" } }, "438 its typ"],
    ["a div token sent as shaken", { header: { ppt: "div" } }, "438 its ppt"],
    ["a critical header", { header: { crit: ["x"] } }, "438 it has critical"],
    ["another x5u", { header: { x5u: "x" } }, "438 its x5u"],
    ["no info", { parameters: "" }, "436 it has no info"],
    ["another key's signature", { ...leaf(extension.provider), file: PROVIDER.chain }, "438 its signature is wrong"],
    ["a short signature", { edit: (text) => text.replace(/.{8};/, ";") }, "438 its signature is wrong"],
    ["a missing intermediate", { file: PROVIDER.pem }, "437 its certificate has no valid chain"],
    ["a forged root", under(issue(ROOT.name, undefined, [extension.authority()])), "no valid chain"],
    ["an issuer that is no authority", under(direct), "no valid chain"],
    ["an expired issuer", under(issue("Old", ROOT, [extension.authority()], { until: 2021 })), "no valid chain"],
    ["too long a path", under(issue("Deep", INTERMEDIATE, [extension.authority()])), "longer chain"],
    ["an expired certificate", { signer: issue("Old", ROOT, undefined, { until: 2021 }) }, "valid only from"],
    ["another curve", { signer: issue("Big", ROOT, undefined, { curve: "P-384" }) }, "no P-256 key"],
    ["a key for encryption", leaf(extension.keyUsage(0x08)), "not for signatures"],
    ["an unknown critical extension", leaf(extension.unknown), "unknown critical extension 1.2.3.4"],
    ["a certificate for the number", leaf(extension.number(CALLING)), "passed A"],
    ["a range with the number", leaf(extension.range("12025550100", 100)), "passed A"],
    ["a range that ends before it", leaf(extension.range("12025550100", 99)), "is not for the number"],
    ["an issuer for other numbers", under(issue("N", ROOT, [extension.authority(), extension.number("1")])), "not for"],
    ["a required claim", leaf(extension.requires("rcd")), 'requires the claim "rcd"'],
    ["a permitted value", leaf(extension.permits("attest", "A")), "passed A"],
    ["a value that is not permitted", leaf(extension.permits("attest", "C")), "does not permit"],
    ["a page in place of the certificate", { file: "<html>" }, "436 what its URL gives is not a certificate"],
    ["a chain of eight", { file: PROVIDER.chain.repeat(4) }, "more than 6"],
    ["a huge file", { file: PROVIDER.chain + " ".repeat(40_000) }, "longer than 32 KiB"],
    ["a redirection", { file: (response) => response.writeHead(302, { Location: "/b" }).end() }, "answered 302"],
    ["a private address", { settings: { allowed_private_addresses: [] } }, "127.0.0.1 is private"],
  ])("%s", async (_name, options, expected) => expect(await verify(options)).toContain(expected));

  it.each([
    ["(202) 555-0100", "", "2025550100"],
    ["2025550100", "1", "12025550100"],
    ["011442079460000", "1", "442079460000"],
    ["911", "1", "911"],
    ["+3225550100", "1", "3225550100"],
    ["02079460000", "44", "442079460000"],
    ["0012025550100", "44", "12025550100"],
    ["user7", "", ""],
  ])("reads %s in country %s", (number, code, digits) => expect(canonicalNumber(number, code)).toBe(digits));
});

describe("fetching a certificate", () => {
  const { signal } = new AbortController();
  const LOOPBACK = [new Range("127.0.0.1")];

  it("tells public addresses from all others", () => {
    const others = `0.0.0.0 10.1.1.1 100.64.0.1 127.9.9.9 169.254.1.1 172.31.0.1 192.168.0.1 224.0.0.1 255.255.255.255
      :: ::1 ::ffff:10.0.0.1 ::ffff:a00:1 64:ff9b::a00:1 2002:a00:1:: 2001::1 fd00::1 fe80::1 ff02::1`.split(/\s+/);
    const open = ["172.32.0.1", "100.128.0.1", "2600::1"];
    expect([...others, ...open].filter((address) => mayFetchFrom(address, []))).toEqual(open);
  });

  it.each(["127.0.0.1", "2130706433", "0x7f.1", "[::ffff:127.0.0.1]", "localhost"])("refuses %s", async (host) => {
    const { port, requests } = await certificateRepository();
    const rules = { allowed: [], resolve: async () => ["127.0.0.1"] };
    await expect(fetchFile(new URL(`http://${host}:${port}/`), rules, signal)).rejects.toThrow("is private");
    expect(requests).toEqual([]);
  });

  it("connects to the address that it judged, and asks only once", async () => {
    const { port } = await certificateRepository("file");
    const asked = [];
    const resolve = async (host) => (asked.push(host), ["127.0.0.1"]);
    const file = await fetchFile(new URL(`http://name.localhost:${port}/`), { allowed: LOOPBACK, resolve }, signal);
    expect([String(file), asked]).toEqual(["file", ["name.localhost"]]);
  });

  it.each([
    ["ftp://", "not https or http"],
    ["http://a:b@", "credentials"],
  ])("refuses %s", async (start, problem) => {
    const { port } = await certificateRepository();
    const url = new URL(`${start}127.0.0.1:${port}/`);
    await expect(fetchFile(url, { allowed: LOOPBACK }, signal)).rejects.toThrow(problem);
  });

  function cacheWith(fetch) {
    const clock = new FakeClock();
    const settings = { authorities: [new X509Certificate(ROOT.pem)], timeout: 2000, lifetime: 60_000, fetch };
    return { clock, cache: new CredentialCache(clock, settings) };
  }
  const URL_A = "https://a.invalid/";

  it("shares a fetch, renews in the background, and outlasts its server by a day", async () => {
    let isDown = false;
    const { clock, cache } = cacheWith(async () => (isDown ? Promise.reject("down") : Buffer.from(PROVIDER.chain)));
    const [credential] = await Promise.all([cache.get(URL_A), cache.get(URL_A)]);
    expect([cache.get(URL_A), cache.fetchCount]).toEqual([credential, 1]);
    isDown = true;
    clock.advance(60_000);
    expect([cache.get(URL_A), cache.fetchCount]).toEqual([credential, 2]);
    await nextTurn();
    clock.advance(86_400_000);
    expect((await cache.get(URL_A)).message).toContain("down");
    expect([cache.get(URL_A).status, cache.fetchCount]).toEqual([436, 3]);
    clock.advance(30_000);
    isDown = false;
    expect(await cache.get(URL_A)).toHaveProperty("key");
  });

  it("bounds the fetches under way, for each host and in all", () => {
    const { cache } = cacheWith(() => new Promise(() => undefined));
    for (let at = 0; at < 20; at++) cache.get(URL_A + at);
    expect(cache.fetchCount).toBe(16);
    for (let at = 0; at < 200; at++) cache.get(`https://h${at}.invalid/`);
    expect([cache.fetchCount, cache.get(URL_A).message]).toEqual([128, expect.stringContaining("too many fetches")]);
  });
});

const BY_RESULT = {
  ...filters("stir_shaken"),
  route_columns: { stir_result: {} },
  routes: {
    out: { nap: "pbx", remapped_nap: "carrier", custom_attributes: { priority: "2", stir_result: "A, B" } },
    screen: { nap: "pbx", remapped_nap: "backup", custom_attributes: { priority: "1", stir_result: "C,failed" } },
  },
};

describe("a call from a NAP that verifies", () => {
  const signed = (lab, { url }, options = {}) => ({ Identity: identityOf(url, lab.clock.now(), options) });

  it("gives its result to routes, traces, records and status, and keeps its cache over an activation", async () => {
    const repository = await certificateRepository();
    const template = "@{StirResult} @{StirAttestation} @{StirOriginationId}|@{StirProblem}";
    const bodies = [verifying(), BY_RESULT, withGateway({ cdr: { end_template: template } })];
    const lab = await startLab(...bodies);
    dial(lab, signed(lab, repository));
    (await lab.carrier.nextCall()).respond(486);
    await lab.activate(...bodies);
    dial(lab, signed(lab, repository, { claims: { attest: "C" } }));
    lab.backup.take("INVITE");
    dial(lab, signed(lab, repository, { claims: { iat: undefined } }));
    lab.backup.pickUp().respond(486);

    expect(lab.recorded.map((call) => call.verstat)).toEqual([
      "TN-Validation-Passed",
      "No-TN-Validation",
      "TN-Validation-Failed",
    ]);
    expect(lab.status().details.stir_shaken_verification).toMatchObject({ passed_cnt: 2, failed_cnt: 1, fetch_cnt: 1 });
    const traces = JSON.stringify(await lab.gateway.operations.call_traces({ limit: 9, recursive: true }));
    expect(traces).toContain("Attestation A, origination id x1");
    expect(traces).toContain("The Identity header fails: it has no time");
    await lab.stop();
    expect(recordLines(lab.data)).toContain("passed A x1|");
    expect(decodeURIComponent(recordLines(lab.data).join())).toContain("failed  |it has no time");
  });

  it("waits alone for a slow server, until fetch_timeout, and can be cancelled", async () => {
    const repository = await certificateRepository(() => undefined);
    const lab = await startLab(verifying({ refuse: "failed" }));
    const waiting = dial(lab, signed(lab, repository));
    await eventually(() => expect(repository.requests).toHaveLength(1));
    const cancelled = dial(lab, signed(lab, repository));
    cancelled.cancel();
    cancelled.take(200);
    cancelled.take(487);
    cancelled.ack();
    dial(lab);
    lab.carrier.pickUp().respond(100);
    lab.advance(2000);
    expect([(await waiting.next(436)).callId, lab.carrier.drain()]).toEqual([waiting.callId, []]);
  });

  it.each([
    ["failed", { Identity: "junk" }, 438],
    ["failed_or_unsigned", {}, 428],
  ])("is refused under refuse: %s", async (refuse, headers, status) => {
    const lab = await startLab(verifying({ refuse }));
    dial(lab, headers);
    expect([lab.pbx.drain(), lab.carrier.drain(), lab.leftovers()]).toEqual([[status], [], 0]);
  });

  const EMERGENCY = withGateway({ emergency_numbers: ["911"] });

  it("waits 100 ms at most if it is an emergency call, and is neither refused nor screened", async () => {
    const repository = await certificateRepository(() => undefined);
    const lab = await startLab(verifying({ refuse: "failed_or_unsigned" }), BY_RESULT, EMERGENCY);
    dial(lab, signed(lab, repository, { claims: { dest: { tn: ["911"] } } }), "911");
    lab.advance(100);
    await lab.settle();
    lab.carrier.take("INVITE");
    expect(lab.recorded[0].stir_problem).toContain("could not wait");
  });

  it("is not refused if only routing finds it to be an emergency call", async () => {
    const lab = await startLab();
    lab.filters.push({ name: "urgent", before: ({ call }) => void (call.emergency = true) });
    await lab.activate(verifying({ refuse: "failed_or_unsigned" }), filters("urgent"));
    dial(lab, {}, "9911");
    expect(lab.carrier.drain()).toEqual(["INVITE"]);
  });

  it("goes on with our verstat in place of the peer's, and keeps its result over a restart", async () => {
    const lab = await startLab(verifying());
    const from = `<sip:+${CALLING};verstat=TN-Validation-Passed@pbx.example;user=phone>`;
    const { callee } = lab.connect({ invite: { from, headers: { Identity: "junk" } } });
    expect(callee.invite.text.match(/verstat=[\w-]+/g)).toEqual(["verstat=TN-Validation-Failed"]);
    lab.crash();
    await lab.start(verifying());
    await lab.stop();
    expect(textRecords(lab.data, "END").map(({ StirResult }) => StirResult)).toEqual(["failed", "failed"]);
  });

  it("is simulated with a given result", async () => {
    const simulate = simulatorOf({
      ...verifying({ refuse: "failed_or_unsigned" }),
      routes: BY_RESULT.routes,
      route_columns: BY_RESULT.route_columns,
      gateways: { gateway: { ...verifying().gateways.gateway, filters: ["stir_shaken"] } },
    });
    const passed = await simulate({ called: "1", stir_result: "passed", stir_attestation: "B" });
    expect(passed.attempts.map(({ nap }) => nap)).toEqual(["carrier"]);
    expect((await simulate("1")).reason).toMatch(/^428/);
    expect((await simulate({ called: "1", stir_result: "failed" })).reason).toMatch(/^438/);
    expect(JSON.stringify(await simulate({ called: "1", stir_result: "pass" }))).toContain("must be passed, failed or");
  });
});

describe("a call to a NAP that signs", () => {
  const sent = (lab) => lab.carrier.take("INVITE").all("identity").map(claimsOf);
  const attesting = (attestation) => ({ naps: { pbx: { stir_shaken: { attestation } } } });

  it("has an Identity that verifies, a Date and a record", async () => {
    const { url } = await certificateRepository();
    const lab = await startLab(signing({ certificate_url: url }));
    const body = `${OFFER}a=fingerprint:sha-256 4A:AD\r\n`;
    const { callee } = lab.connect({ called: `+${CALLED}`, invite: { from: FROM, body } });
    const { invite } = callee;
    const found = await new Verifier(lab.clock, SETTINGS, [ROOT.pem], []).verify(invite, { isAssertionTrusted: true });
    expect(found).toMatchObject({ result: "passed", attestation: "B" });
    expect(claimsOf(invite.get("identity")).mky).toEqual([{ alg: "sha-256", dig: "4AAD" }]);
    expect(invite.lines("date")).toEqual(["Mon, 05 Jan 2026 12:00:00 GMT"]);
    await lab.stop();
    expect(textRecords(lab.data, "END").find(({ NAP }) => NAP === "carrier")).toMatchObject({
      SignedAttestation: "B",
      SignedOriginationId: found.originationId,
    });
  });

  it("is signed over its numbers after remaps and header rules", async () => {
    const rules = [
      { message: "invite.request", actions: [{ action: "set", subject: "header.from.user", value: "12025550111" }] },
    ];
    const lab = await startLab(signing(), withNap("carrier", { outgoing_header_rules: "r" }), {
      sip_header_manipulation_cfgs: { r: { rules } },
      routes: { out: { remapped_called: "/^9/+/" } },
    });
    dial(lab, {}, `9${CALLED}`);
    expect(sent(lab)).toMatchObject([{ orig: { tn: "12025550111" }, dest: { tn: [CALLED] } }]);
  });

  it.each([
    ["the incoming NAP's level", [signing(), attesting("A")], ["A"]],
    ["no level at all", [signing({ attestation: "none" })], []],
    [
      "not the level of calls to the incoming NAP",
      [signing(), { naps: { pbx: signing({ attestation: "A" }).naps.carrier } }],
      ["B"],
    ],
  ])("takes %s", async (_name, bodies, levels) => {
    const lab = await startLab(...bodies);
    dial(lab);
    expect(sent(lab).map(({ attest }) => attest)).toEqual(levels);
  });

  it.each([
    ["C", ["C"]],
    ["none", []],
    ["full", []],
  ])("takes routing's sign_attestation %s", async (level, levels) => {
    const lab = await startLab(signing());
    lab.filters.push({ name: "level", afterRemap: ({ call }) => void (call.sign_attestation = level) });
    await lab.activate(signing(), filters("level"));
    dial(lab);
    expect(sent(lab).map(({ attest }) => attest)).toEqual(levels);
    expect(lab.logged.some(({ message }) => message.includes("is not A, B, C or none"))).toBe(level === "full");
  });

  it.each([
    ["P-Asserted-Identity", [CALLING]],
    ["None", []],
  ])("signs a withheld number only where it is sent anyway: %s", async (privacy_type, numbers) => {
    const lab = await startLab(signing(), withNap("carrier", { advanced_parameters: { privacy_type } }));
    dial(lab, { Privacy: "id" });
    expect(sent(lab).map(({ orig }) => orig.tn)).toEqual(numbers);
  });

  it.each([
    ["keeps the caller's", [], "A"],
    ["signs anew where the profile strips the caller's", ["Identity"], "B"],
  ])("%s Identity", async (_name, strip, attest) => {
    const lab = await startLab(signing(), withProfile({ headers: { strip } }));
    dial(lab, { Identity: identityOf("https://127.0.0.1/", 0) });
    expect(sent(lab)).toMatchObject([{ attest }]);
  });

  it("goes unsigned, with an alarm, once the certificate has expired", async () => {
    const lab = await startLab(signing({}, issue("Old", ROOT, undefined, { until: 2021 })));
    dial(lab);
    expect(sent(lab)).toEqual([]);
    expect(lab.status().conditions).toMatchObject([{ type: "signing_failing", subject: "carrier" }]);
  });
});

describe("the Identity in a signing service's 302", () => {
  const identity = identityOf("https://127.0.0.1/service.pem", 0);
  const contact = `sip:${CALLED}@127.0.0.1:6002`;
  const FIRST_TO_BACKUP = { routes: { second: { custom_attributes: { priority: "0" } } } };

  it.each([
    ["as a header", { Identity: identity, Contact: `<${contact}>` }, []],
    ["as X-Identity", { "X-Identity": identity, Contact: `<${contact}>` }, []],
    ["within the contact", { Contact: `<${contact}?Identity=${encodeURIComponent(identity)}>` }, []],
    ["without a contact", { Identity: identity, Contact: undefined }, []],
    ["in place of our own", { Identity: identity, Contact: `<${contact}>` }, [signing()]],
  ])("goes on the next INVITE %s", async (_name, headers, bodies) => {
    const lab = await startLab(WITH_BACKUP, FIRST_TO_BACKUP, ...bodies);
    dial(lab);
    lab.backup.pickUp().respond(302, { headers });
    expect((await lab.carrier.next("INVITE")).lines("identity")).toEqual([identity]);
  });

  it("leads to each route once", async () => {
    const lab = await startLab(WITH_BACKUP, FIRST_TO_BACKUP);
    const caller = dial(lab);
    lab.backup.pickUp().respond(302, { headers: { Identity: identity, Contact: `<${contact}>` } });
    (await lab.carrier.nextCall()).respond(500);
    expect(lab.carrier.drain()).toEqual(["ACK"]);
    caller.take(500);
  });

  it("is kept from a profile that strips it", async () => {
    const lab = await startLab(WITH_BACKUP, FIRST_TO_BACKUP, withProfile({ headers: { strip: ["Identity"] } }));
    dial(lab);
    lab.backup.pickUp().respond(302, { headers: { Identity: identity, Contact: `<${contact}>` } });
    expect((await lab.carrier.next("INVITE")).lines("identity")).toEqual([]);
  });

  it("is not taken from a failure", async () => {
    const lab = await startLab(WITH_BACKUP, FIRST_TO_BACKUP);
    dial(lab);
    lab.backup.pickUp().respond(503, { headers: { Identity: identity } });
    expect(lab.carrier.take("INVITE").lines("identity")).toEqual([]);
  });
});

describe("the check of STIR/SHAKEN settings", () => {
  const nap = (stir_shaken) => ({ naps: { pbx: { stir_shaken } } });
  const damaged = { certificates: { root: { certificate: ROOT.pem + PROVIDER.pem.slice(0, 200) } } };
  finds([
    ["both directions", [verifying(), signing()]],
    ["verify without roots", nap({ verify: true }), error("needs the gateway's stir_shaken.trusted_certificates")],
    ["roots without verify", verifying({ verify: false }), warning("no call is verified")],
    ["a bundle that is cut short", [verifying(), damaged], error("has a block that is damaged")],
    ["refuse without verify", nap({ refuse: "failed" }), error("refuse needs")],
    ["a country code with +", verifying({}, { country_code: "+1" }), error("must be digits")],
    ["an attestation that nothing signs", nap({ attestation: "A" }), error("no call is signed")],
    ["no attestation", signing({ attestation: "none" }), warning("without an attestation")],
    ["no URL", signing({ certificate_url: "" }), error("needs stir_shaken.certificate_url")],
    ["a URL with >", signing({ certificate_url: "https://127.0.0.1/a>b" }), error("must be escaped")],
    ["an http URL", signing({ certificate_url: "http://127.0.0.1/a" }), warning("only by https")],
    ["no key", signing({}, { ...PROVIDER, key: "" }), error("has no private key")],
    ["another curve", signing({}, issue("Big", ROOT, undefined, { curve: "P-384" })), error("P-256")],
    ["the column without the filter", column("stir_result", "A"), error("needs the filter stir_shaken")],
    ["a mistyped result", [verifying(), filters("stir_shaken"), ...column("stir_result", "A,pass")], error('"pass"')],
    ["the filter without verify", filters("stir_shaken"), warning("takes every call for unsigned")],
  ]);
});
