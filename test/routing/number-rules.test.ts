import { describe, expect, it } from "@jest/globals";
import { compile } from "../../src/deploy/compile.js";
import { compileMatch, compileRemap } from "../../src/routing/numbers.js";
import { matchAdvice, prefixAdvice, remapAdvice } from "../../src/routing/foreign-patterns.js";
import { startLab, WITH_BACKUP, withProfile } from "../support/lab.js";
import { configurationOf, faultsOf, planOf, simulatorOf, THREE_NAPS } from "../support/tree.js";
import { files, gateway, routerOf, scriptOf, to, withScript } from "./support.js";

const OUT = { routes: { out: to("carrier") } };
const UK = ["/^\\+//", "/^00//", "/^0/44/"];
const incoming = (rules, nap = "pbx") => ({
  number_rules: { in: rules },
  naps: { [nap]: { incoming_number_rules: "in" } },
});
const outgoing = (rules, nap = "carrier") => ({
  number_rules: { out: rules },
  naps: { [nap]: { outgoing_number_rules: "out" } },
});
const listOf = (text) => [
  files("custom_files", { "list.csv": text }),
  gateway({ filters: ["black_white_listing"], black_white_list: "list.csv" }),
];
const sent = async (decision) => (await decision).attempts[0].call;
const warningsOf = async (...bodies) => (await faultsOf(OUT, ...bodies)).warnings;
const saying = (...texts) => texts.map((text) => expect.stringContaining(text));

describe("number rules", () => {
  it("apply the first that matches and no other, even if it changes nothing", async () => {
    const decide = await routerOf([OUT, incoming({ called: ["/^(0800)/\\1/", ...UK] })]);
    const dialled = ["+4420", "004420", "020", "+020", "0800", "999"];
    const calls = await Promise.all(dialled.map((called) => sent(decide(called))));
    expect(calls.map(({ called }) => called)).toEqual(["4420", "4420", "4420", "020", "0800", "999"]);
  });

  it("come after ruri, before called_pre_remap and lists, and after the route's remap", async () => {
    const decide = await routerOf([
      ...listOf("called,action\n7449,blacklist"),
      gateway({ filters: ["black_white_listing", "ruri"] }),
      incoming({ called: UK }),
      outgoing({ called: ["/^8/+/"] }),
      { nap_columns_values: { pbx: { called_pre_remap: "/^44/744/" } } },
      { routes: { out: to("carrier", {}, { called: "/^744/", remapped_called: "/^7/8/" }) } },
    ]);
    expect((await sent(decide({ called: "1", request_uri_user: "020" }))).called).toBe("+4420");
    expect((await decide("0909")).reason).toBe("call_rejected");
  });

  it("cover the asserted and diverting numbers that a call has, and add none", async () => {
    const decide = await routerOf([OUT, incoming({ calling: UK }), outgoing({ calling: ["/^/+/"] })]);
    const call = { called: "01", calling: "02", private_address: "003", redirecting_number: "+4" };
    expect(await sent(decide(call))).toEqual({
      nap: "carrier",
      called: "01",
      calling: "+442",
      private_address: "+3",
      redirecting_number: "+4",
    });
  });

  it("read a redirection's number by the rules of the NAP that sent it", async () => {
    const lab = await startLab(WITH_BACKUP, incoming({ called: UK }, "carrier"));
    lab.pbx.dial("111");
    lab.carrier.pickUp().respond(302, { headers: { Contact: "<sip:020@127.0.0.1:6003>" } });
    expect((await lab.backup.next("INVITE")).uri).toBe("sip:4420@127.0.0.1:6003");
  });

  it("read each number of a transfer by the rules of its own party", async () => {
    const lab = await startLab(
      withProfile({ transfer_mode: "local" }),
      { routes: { out: { called: "5550100" }, onward: { called: "/^44/", remapped_nap: "backup" } } },
      incoming({ called: UK, calling: ["/^/44/"] }, "carrier"),
      { number_rules: { us: { calling: ["/^/1/"] } }, naps: { pbx: { incoming_number_rules: "us" } } },
    );
    lab.connect().callee.request("REFER", { headers: { "Refer-To": "<sip:020@inside.example>" } });
    const invite = await lab.backup.next("INVITE");
    expect([invite.uri, invite.from]).toEqual(saying("sip:4420@", "sip:15550199@"));
  });

  it("are warned of when one can never apply, or no NAP names them", async () => {
    expect(await warningsOf(incoming({ called: UK }))).toEqual([]);
    expect(await warningsOf(incoming({ called: ["/^0/44/", "/^00//"], calling: ["100", "/^1/2/"] }))).toEqual(
      saying('"/^00//" never applies, since "/^0/44/"', '"/^1/2/" never applies'),
    );
    expect(await warningsOf({ number_rules: { uk: { called: UK } } })).toEqual(saying("no NAP names it"));
  });
});

describe("header rules in a simulation", () => {
  const set = (subject, value) => ({ action: "set", subject, value });
  const national = { subject: "header.to.user", is: "matching", value: "/^0(\\d+)$/" };
  const ruled = (...rules) => ({
    ...OUT,
    sip_header_manipulation_cfgs: { fix: { rules } },
    naps: { pbx: { sip_cfg: { incoming_header_rules: "fix" } } },
  });

  it("give the numbers that a live call gets", async () => {
    const actions = [set("header.To.user", "44${1}"), set("header.from.user", "7${header.from.user}")];
    const body = ruled({ message: "invite.request", when: [national], actions }, { message: "bye", actions });
    const { attempts, warnings } = await simulatorOf(body)({ called: "020", calling: "5550199" });
    expect([attempts[0].called, attempts[0].calling, warnings]).toEqual(["4420", "75550199", undefined]);
    const lab = await startLab(body);
    lab.pbx.dial("020");
    const invite = lab.carrier.take("INVITE");
    expect([invite.uri, invite.from]).toEqual(saying("sip:4420@", "sip:75550199@"));
  });

  it("leave ruri the Request-URI's number", async () => {
    const simulate = (subject) =>
      simulatorOf({ ...ruled({ actions: [set(subject, "2")] }), ...gateway({ filters: ["ruri"] }) })("1");
    expect((await simulate("header.to.user")).attempts[0].called).toBe("1");
    expect((await simulate("request_uri.user")).attempts[0].called).toBe("2");
  });

  it("say so when they read what the call does not give", async () => {
    const body = ruled(
      { actions: [set("var.n", "${header.X-Dialled}"), set("header.X-Other", "${sdp.address}")] },
      { actions: [set("header.to.user", "${var.n}")] },
    );
    expect(await simulatorOf(body)("1")).toMatchObject({
      attempts: [{ called: "1" }],
      warnings: [{ message: expect.stringContaining('Header rule 2 of "fix" may change a number') }],
    });
    const route_tests = { one: { call_params: { nap: "pbx", called: "1" } } };
    expect(await warningsOf(body, { route_tests })).toEqual(saying("route_tests/one: Header rule 2"));
    expect(await simulatorOf(body)({ called: "1", sip_header: "X-Dialled: 2" })).toMatchObject({
      attempts: [{ called: "2" }],
      warnings: undefined,
    });
  });
});

describe("a list", () => {
  const reasons = async (text, calls) => {
    const decide = await routerOf([OUT, ...listOf(text)]);
    return Promise.all(calls.map(async (call) => (await decide(call)).reason));
  };

  it.each(["1900", "+1900", "1900*", "+1900*", "1-900", "+1 (900)", "1–900-*"])(
    "with the row %s bars both forms of a number",
    async (row) => {
      const calls = ["19005550199", "+19005550199", "+1 (900) 555-0199", { called: "1", calling: "+1900" }, "1800"];
      expect(await reasons(`called,calling,action\n${row},,blacklist\n,${row},blacklist`, calls)).toEqual([
        ...Array(4).fill("call_rejected"),
        "ok",
      ]);
    },
  );

  it("goes by the most digits, and then by the form as dialled", async () => {
    const list = "called,action\n+,blacklist\n+1,whitelist\n19,blacklist\n+44,blacklist\n44,whitelist\n*21*,blacklist";
    const allowed = ["33", "+12", "441", "*210"];
    const barred = ["+33", "+19", "+441", "*21*5"];
    expect(await reasons(list, [...allowed, ...barred])).toEqual([
      ...allowed.map(() => "ok"),
      ...barred.map(() => "call_rejected"),
    ]);
  });

  it.each([
    ["1900xxxxxxx", 'write "1900"'],
    ["_1900XXXXXXX", 'write "1900"'],
    ["1900T", 'write "1900"'],
    ["1900%", 'write "1900"'],
    ["^1900.*", 'write "1900"'],
    ["1900-1999", "one prefix or several"],
    ["900 976", "reformatted"],
    ["900-976", "one prefix or several"],
    ["+44 (0)909", "has a (0)"],
    ["1900*,blacklist\nNaN", "is not a number prefix"],
    ["1NXX976", "give each prefix a row"],
    ["1900,whitelist\n1900*", "another action"],
  ])("refuses the row %j", async (row, advice) => {
    expect((await faultsOf(OUT, ...listOf(`called,action\n${row},blacklist`))).errors).toEqual(saying(advice));
  });

  it("bars no emergency number, as it is dialled or as number rules leave it", async () => {
    const decide = await routerOf([
      OUT,
      ...listOf("called,action\n,blacklist"),
      gateway({ emergency_numbers: ["911"] }),
      incoming({ called: ["/^9(911)$/\\1/"] }),
    ]);
    const decisions = await Promise.all(["911", "9911", "9110"].map((called) => decide(called)));
    expect(decisions.map(({ reason }) => reason)).toEqual(["ok", "ok", "call_rejected"]);
  });

  it("is never silent when it bars nothing", async () => {
    expect(await warningsOf(gateway({ filters: ["black_white_listing"] }))).toEqual(saying("bars nothing"));
    expect(await warningsOf(...listOf("called,action\n"))).toEqual(saying("has no rows"));
    expect(await warningsOf(...listOf("calling,action\n1,whitelist"))).toEqual(saying("only whitelist rows"));
  });

  it("is warned of when a remap or number rules lead around it", async () => {
    const abroad = { routes: { out: { remapped_called: "/^011/+/" } } };
    const premium = listOf("called,action\n1900,blacklist");
    expect(await warningsOf(...premium, abroad)).toEqual(saying('"01119005555555" from "'));
    const ruled = Object.keys(THREE_NAPS.naps).map((nap) => incoming({ called: ["/^011//"] }, nap));
    expect(await warningsOf(...premium, ...ruled)).toEqual([]);
    expect(await warningsOf(...listOf("called,action\n0909,blacklist"), incoming({ called: UK }))).toEqual(
      saying('reads it as "449095555555"'),
    );
  });
});

describe("a script that switches the lists on", () => {
  const using = (options, custom = {}, more = {}) =>
    withScript(
      scriptOf(`include BlackWhiteListing\n  before_filter :method => :black_white_listing${options}`, {
        head: "require 'black_white_listing'",
      }),
      { ...files("custom_files", custom), ...more },
    );
  const DEFAULT = { "black_white_list.csv": "calling,called,action,reason\n,44900,blacklist," };

  it("bars by black_white_list.csv, and has number rules on both sides", async () => {
    const decide = await routerOf([
      using(", :scope => :global", DEFAULT),
      incoming({ called: UK }),
      outgoing({ called: ["/^/+/"] }),
      gateway({ emergency_numbers: ["0900112"] }),
    ]);
    expect((await decide("0900112")).reason).toBe("ok");
    expect((await decide("0900")).reason).toBe("call_rejected");
    expect((await sent(decide("020"))).called).toBe("+4420");
  });

  it.each([
    [",\n    scope: 'global' # all calls", "black_white_list.csv"],
    ["", "black_white_list.csv"],
    [", :scope => :per_nap", undefined],
  ])("with the options %j reads %s", (options, file) => {
    expect(planOf([THREE_NAPS, using(options, DEFAULT)]).routing.scriptList).toBe(file);
  });

  it.each([
    [", :scope => :global", {}, '"black_white_list.csv" is not in custom_files'],
    [", :scope => :global", { "black_white_list.csv": "" }, "has no rows"],
    [", :scope => :per_nap", DEFAULT, "no NAP's column"],
    [", :scope => :globl", DEFAULT, 'not "globl"'],
    [", :scope => :global, :file => 'a.csv'", DEFAULT, "ignores :file"],
    [
      ", :scope => :global",
      { "black_white_list.csv": "calling,called,action\n1,,whitelist\n,2,blacklist" },
      "a whitelisted caller bars no others",
    ],
  ])("with the options %j and the files %j is warned of", (options, custom, message) => {
    const { element, blobs } = configurationOf(THREE_NAPS, using(options, custom));
    const warnings = compile(element, blobs, []).compilation.warnings.list();
    expect(warnings.map((warning) => warning.message)).toEqual(saying(message));
  });
});

describe("another product's syntax", () => {
  const formIn = (advice) => /(?:write|as in) (\S+)/.exec(advice)[1];

  it.each([
    ["555*", "5551", "1555"],
    ["555%", "5551", "554"],
    ["555????", "5550100", "555010"],
    ["*5550100", "15550100", "55501001"],
    ["_1NXXNXXXXXX", "12025550100", "11025550100"],
    ["_9.", "912", "9"],
    ["_[2-4]XX", "300", "500"],
    ["555....", "5550100", "55501000"],
    ["9T", "912", "19"],
    ["\\+1!", "+12", "12"],
    ["555xxxx", "5550100", "55501000"],
    ["555,556", "556", "557"],
    ["5550100-5550199", "5550150", "5550200"],
    ["555-0100", "5550100", "555"],
    ["^+44", "+441", "441"],
    ["555.*", "5551", "554"],
    ["/^555*/", "5551", "551"],
    ["/^1NXXNXXXXXX$/", "12025550100", "1202"],
    ["/^\\\\d+$/", "12", "a"],
    ["/^0/44/", "01", "1"],
    ["plan:555XXXX", "5550100", "555"],
    ["plan:555*", "5551", "554"],
  ])("the match %s gets a form that takes %s and not %s", (text, taken, other) => {
    const form = formIn(matchAdvice(text));
    expect([compileMatch(form).test(taken), compileMatch(form).test(other)]).toEqual([true, false]);
    expect(matchAdvice(form)).toBeUndefined();
  });

  it.each([
    ...["s/^0/44/", "s/^0/44/g", "s|^0|44|", "^0/44", "!^0(.*)$!44\\1!", "44${EXTEN:1}", "0->44"].map((text) => [
      text,
      "4420",
    ]),
    ...["/^0/ /44/", "/^0/44/g", "/^0\\(.*\\)/44\\1/", "/^0(.*)/44${1}/", "/^0(.*)/44$1/"].map((text) => [
      text,
      "4420",
    ]),
    ...["9$rU", 'prefix("9")', "9*", "/^0/9&/"].map((text) => [text, "9020"]),
    ["strip(1)", "20"],
  ])("the remap %s gets a form that turns 020 into %s", (text, result) => {
    const form = formIn(remapAdvice(text));
    expect([compileRemap(form)("020"), remapAdvice(form)]).toEqual([result, undefined]);
  });

  it("is not seen in ours, in names or in service codes", () => {
    const plain = ["", "+1555", "*67", "*21*5550100#", "#31#", "alice", "first.last", "tx", "urn:service:sos"];
    const matches = ["/^1?800/", "/^0*1/", "/^alice$/i", "/^\\*67/", "plan:54324xx#", "plan:*", "plan:*67x"];
    const remaps = ["/^0/44/", "/^9//", "/^00*//", "/^\\+?1?([2-9]\\d{9})$/\\1", "/^(1?)450(\\d{7})$/\\1514\\2/"];
    expect([...plain, ...matches].filter(matchAdvice)).toEqual([]);
    expect([...plain, ...remaps].filter(remapAdvice)).toEqual([]);
    expect(plain.filter(prefixAdvice)).toEqual([]);
  });

  const headerRule = (rule) => ({ sip_header_manipulation_cfgs: { fix: { rules: [rule] } } });
  const labelled = (map, definition) => [
    files("routesets_digitmaps", { "map.csv": `called,routeset_name\n${map},uk` }),
    files("routesets_definitions", { "def.csv": `routeset_name,remapped_called\nuk,${definition}` }),
    { nap_columns_values: { carrier: { routesets_digitmap: "map.csv", routesets_definition: "def.csv" } } },
  ];

  it.each([
    [{ routes: { out: { calling: "555*" } } }, "write /^555/"],
    [{ routes: { out: { custom_attributes: { remapped_private_address: "s/^0/44/" } } } }, "write /^0/44/"],
    [{ nap_columns_values: { pbx: { called_pre_remap: "s/^0/44/" } } }, "write /^0/44/"],
    [{ nap_columns: { called_pre_remap: { default: "s/^0/44/" } } }, "write /^0/44/"],
    [incoming({ called: ["s/^0/44/"] }), "write /^0/44/"],
    [labelled("44", "s/^0/44/"), "row 2: remapped_called"],
    [labelled("44xx", ""), 'write "44"'],
    [headerRule({ when: [{ subject: "header.to.user", value: "555*" }] }), "write /^555/"],
    [headerRule({ actions: [{ subject: "header.to.user", value: "44\\1" }] }), "write the group as ${1}"],
  ])("is warned of in %j", async (bodies, advice) => {
    expect(await warningsOf(...[bodies].flat())).toEqual(saying(advice));
  });

  it("gets our form when it is refused", () => {
    const refusal = () => configurationOf({ routes: { out: { remapped_called: "/^0/ /44/" } } });
    expect(refusal).toThrow("write /^0/44/");
  });
});
