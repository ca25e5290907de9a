import { gatewaySchema } from "../../schemas/gateway.js";
import { napColumns } from "../../schemas/nap-columns-values.js";
import { napSchema } from "../../schemas/nap.js";
import { routeColumns, routeSchema } from "../../schemas/route.js";
import { STANDARD_SCRIPTS } from "../../schemas/gateway.js";
import { impactOf } from "../../src/deploy/impact/analyse.js";
import { Validator } from "../../src/deploy/validator.js";
import { Doubts } from "../../src/impact/doubts.js";
import * as known from "../../src/impact/known.js";
import { STANDARD_FILTERS } from "../../src/routing/filters/standard.js";
import { files, gateway, to } from "../routing/support.js";
import { configurationOf, napAt, THREE_NAPS } from "../support/tree.js";
import { built, compared, impactOfEdit, linesOf, NOW } from "./support.js";

const from = (called, target, columns = {}, more = {}) => to(target, columns, { nap: "pbx", called, ...more });
const OFFICE = {
  routes: {
    emergency: from("911", "carrier"),
    national: from("/^1[2-8]\\d{9}$/", "carrier", { priority: "1" }),
    spare: from("/^1[2-8]\\d{9}$/", "backup", { priority: "2" }),
    incoming: to("pbx", {}, { nap: "carrier", called: "/^555/" }),
  },
};
const edit = (name, values) => ({ routes: { [name]: values } });
const without = (name) => ({
  routes: Object.fromEntries(Object.entries(OFFICE.routes).filter(([key]) => key !== name)),
});
const messagesOf = ({ unproven }) => unproven.map(({ message }) => message);
const PROVED_SAME = { complete: true, changes: [] };

describe("ordinary slips", () => {
  test.each([
    [without("emergency"), "lost pbx: 911 went to carrier, and now has no route"],
    [
      without("spare"),
      "fallback pbx: 1[2-8]xxxxxxxxx still goes to carrier, but fell back to backup, and now to nothing",
    ],
    [
      [OFFICE, edit("national", { called: "plan:1[2-9]xxxxxxxxx#" })],
      "gained pbx: 19xxxxxxxxx had no route, and now goes to carrier",
    ],
    [
      [OFFICE, edit("transit", to("backup", {}, { nap: "carrier", called: "/^011/" }))],
      "gained carrier: 011… had no route, and now goes to backup",
    ],
    [
      [OFFICE, edit("spare", { custom_attributes: { priority: "0" } })],
      "moved pbx: 1[2-8]xxxxxxxxx went to carrier, and now goes to backup",
    ],
    [
      [OFFICE, edit("national", { remapped_called: "/^12/+12/" })],
      "redialled pbx: 12xxxxxxxxx still goes to carrier, but is dialled differently",
    ],
    [
      [OFFICE, edit("own", from("/^7\\d{2,4}$/", "backup", {}, { calling: "/^20/" }))],
      "gained pbx: 7x{2,4} from 20… had no route, and now goes to backup",
    ],
    [
      [OFFICE, { naps: { backup: { sip_cfg: { nap_sip_acls: ["127.0.0.0/8"] } } } }],
      'source backup: nap_sip_acls was [], and is now ["127.0.0.0/8"]',
    ],
  ])("%# is told in one line", async (after, line) => {
    const impact = await compared(built(OFFICE), built(after));
    expect([impact.complete, linesOf(impact)]).toEqual([true, [line]]);
  });

  test("other weights are a change of share", async () => {
    const tied = { routes: { a: from("", "carrier"), b: from("", "backup") } };
    expect(linesOf(await impactOfEdit(tied, edit("a", { custom_attributes: { weight: "3" } })))).toEqual([
      "share pbx: any number was shared as backup 50%, carrier 50%, and now as backup 25%, carrier 75%",
    ]);
    const shares = (target) => [
      tied,
      gateway({ routing_script: "percentage_routing" }),
      {
        nap_columns: { percent_target: {} },
        nap_columns_values: { carrier: { percent_target: target }, backup: { percent_target: "10" } },
      },
    ];
    expect(linesOf(await compared(built(shares("10")), built(shares("90"))))[0]).toMatch(
      /now as backup 10%, carrier 90%/,
    );
  });

  test("tidying is proved to change nothing", async () => {
    const routes = (carrier) => ({
      sos: from("/^911$/", carrier),
      low: from("plan:1[2-4]xxxxxxxxx#", carrier, { priority: "10" }, { remapped_called: "/^(1.*)$/\\1/" }),
      high: from("/^1[5-8][0-9]{9}$/", carrier, { priority: "10" }),
      spare: from("/^1[2-8]\\d{9}$/", "backup", { priority: "20", weight: "5" }),
      incoming: to("pbx", {}, { nap: carrier, called: "plan:555" }),
    });
    expect(await compared(built(OFFICE), built({ routes: routes("carrier") }))).toMatchObject(PROVED_SAME);
    const renamed = built([{ naps: { alpha: napAt(6002) } }, { routes: routes("alpha") }]);
    const gone = ({ name }) => name !== "carrier";
    const after = {
      ...renamed,
      naps: renamed.naps.filter(gone),
      routing: { ...renamed.routing, naps: renamed.routing.naps.filter(gone) },
    };
    expect(await compared(built(OFFICE), after)).toMatchObject(PROVED_SAME);
  });

  test("a route past maximum_attempts is shown by an outage", async () => {
    const one = gateway({ maximum_attempts: 1 });
    const { changes } = await compared(built([OFFICE, one]), built([without("spare"), one]));
    expect(changes).toMatchObject([
      { kind: "fallback", example: { nap_list: [{ name: "carrier", availability_percent: 0 }] } },
    ]);
  });
});

describe("what else decides a call", () => {
  const BOTH = { routes: { a: from("", "carrier"), b: from("", "backup") } };

  test("the hour", async () => {
    const costs = (night) => [
      BOTH,
      gateway({ routing_script: "least_cost_routing" }),
      {
        nap_columns: { cost: {}, cost_22_6: {} },
        nap_columns_values: { carrier: { cost: "2" }, backup: { cost: "3", cost_22_6: night } },
      },
    ];
    const impact = await compared(built(costs("3")), built(costs("1")));
    expect(linesOf(impact)).toEqual([
      "moved pbx: any number, from 22:00 to 6:00, went to carrier, and now goes to backup",
    ]);
    expect(impact.changes[0].example.time).toBe("2027-01-01T22:00:00.000Z");
  });

  test("a rate that is still to come, or is for some callers", async () => {
    const decks = (row) => [
      BOTH,
      gateway({ routing_script: "least_cost_routing" }),
      files("rate_decks", {
        "a.csv": `Prefix,Rate,Effective Date,Origination Prefixes\n44,0.01,2020-01-01,\n${row}`,
        "b.csv": "Prefix,Rate\n44,0.02",
      }),
      { naps: { carrier: { rates: { cost: "a.csv" } }, backup: { rates: { cost: "b.csv" } } } },
    ];
    const linesFor = async (row) => linesOf(await compared(built(decks("")), built(decks(row))));
    expect(await linesFor("447,0.05,2027-03-01,")).toEqual([
      "moved pbx: 447…, +447…, from 2027-03-01, went to carrier, and now goes to backup",
    ]);
    expect(await linesFor("447,0.05,2020-01-01,33")).toEqual([
      "moved pbx: 447…, +447… from 33…, +33… went to carrier, and now goes to backup",
    ]);
    expect(await linesFor("447,0.015,2020-01-01,")).toEqual([]);
  });

  test("the asserted number, and the STIR/SHAKEN result", async () => {
    const one = { routes: { a: from("1", "carrier") } };
    expect(linesOf(await impactOfEdit(one, edit("b", from("2", "backup", { private_address: "/^5/" }))))).toEqual([
      "gained pbx: 2, asserting 5…, had no route, and now goes to backup",
    ]);
    const verifying = [
      one,
      gateway({ filters: ["stir_shaken"] }),
      { route_columns: { stir_result: {} }, naps: { pbx: { stir_shaken: { verify: true } } } },
    ];
    expect(
      linesOf(await impactOfEdit(verifying, edit("a", { custom_attributes: { stir_result: "unsigned,A,B" } }))),
    ).toEqual(["lost pbx: 1, verified as failed or C, went to carrier, and now has no route"]);
  });
});

describe("what is unproven", () => {
  const own = { name: "own", before: ({ call }) => (call.called === "911" ? { refuse: "call_rejected" } : undefined) };
  const RULES = { rules: [{ actions: [{ subject: "header.to.user", value: "1" }] }] };

  test.each([
    [edit("national", { called: "/^(\\d)\\1/" }), /back-reference/],
    [edit("national", { remapped_called: "/^(1)(2)/\\2\\1/" }), /reorders or repeats/],
    [edit("desk", from("100@pbx.example", "backup")), /names a host/],
    [edit("national", { remapped_called: "/^(.*)@pbx$/\\1/" }), /names a host/],
    [edit("national", { called: "/^1(?<=1)/" }), /looks behind/],
    [
      [{ profiles: { other: {} } }, edit("national", { remapped_destination_leg_profile: "other" })],
      /leg_profile "other"/,
    ],
    [[{ route_columns: { tone: {} } }, edit("national", { custom_attributes: { tone: "x" } })], /to tone "x"/],
    [{ nap_columns: { mine: {} }, nap_columns_values: { pbx: { mine: "1" } } }, /column "mine" of "pbx"/],
    [gateway({ filters: ["ported_number_routing"] }), /"ported_number_routing" depends on/],
    [gateway({ filters: ["ruri"] }), /Request-URI and To/],
    [gateway({ routing_script: "asr_routing" }), /how the NAPs are doing/],
    [gateway({ dns_servers: ["127.0.0.1"] }), /dns_servers/],
    [
      { sip_header_manipulation_cfgs: { fix: RULES }, naps: { pbx: { sip_cfg: { incoming_header_rules: "fix" } } } },
      /header rules "fix"/,
    ],
  ])("%# is named", async (change, reason) => {
    const impact = await impactOfEdit(OFFICE, change);
    expect([impact.complete, messagesOf(impact)]).toEqual([false, [expect.stringMatching(reason)]]);
  });

  test("an irregular pattern that the edit cannot meet leaves the proof whole", async () => {
    const impact = await impactOfEdit(
      [OFFICE, edit("odd", from("/^7(\\d)\\1/", "backup"))],
      edit("emergency", { called: "912" }),
    );
    expect([impact.complete, impact.changes.length]).toEqual([true, 2]);
  });

  test("an extension is still tried, from another thread too", async () => {
    const many = {
      routes: Object.fromEntries(
        Array.from({ length: 501 }, (_, at) => [`r${at}`, from("7", "backup", {}, { nap: "backup" })]),
      ),
    };
    const plans = [
      [OFFICE, many],
      [OFFICE, many, gateway({ filters: ["own"] })],
    ].map((bodies) => built(bodies, [own]));
    const impact = await impactOf(...plans, [own], { now: NOW });
    expect(messagesOf(impact)).toEqual(['The filter "own" is not analysed']);
    expect(linesOf(impact)[0]).toBe("lost pbx: 911 went to carrier, and now is refused with call_rejected");
  });

  test.each([
    { states: 300, calls: 1e6 },
    { states: 1e6, calls: 20 },
  ])("a blown budget, %j", async (budget) => {
    const many = {
      routes: Object.fromEntries(Array.from({ length: 400 }, (_, at) => [`r${at}`, from(`${at * 7919}`, "backup")])),
    };
    const impact = await impactOfEdit({}, many, { budget });
    expect([impact.complete, messagesOf(impact)]).toEqual([false, [expect.stringMatching(/only some were/)]]);
  });

  test("changes past the thousandth", async () => {
    const names = Array.from({ length: 32 }, (_, at) => `n${at + 10}`);
    const naps = Object.fromEntries(names.map((name, at) => [name, napAt(7000 + at)]));
    const routes = Object.fromEntries(names.map((name) => [name, to(name, {}, { called: name.slice(1) })]));
    const impact = await impactOfEdit({ naps }, { routes });
    expect([impact.complete, impact.changes.length, messagesOf(impact)]).toEqual([
      false,
      1000,
      ["120 more changes left out"],
    ]);
  });

  test("whatever a Ruby script does", () => {
    const plan = built(OFFICE);
    const routing = { ...plan.routing, ruby: { main: "own.rb" } };
    const doubts = new Doubts([{ plan: { ...plan, routing }, columnsRead: new Set() }]);
    doubts.addUnknown();
    expect(messagesOf({ unproven: doubts.list() })).toEqual(['The Ruby script "own.rb" is not analysed']);
  });

  test("so is a part of a plan, or a column that the engine reads, which the analysis does not know", () => {
    const plan = built(OFFICE);
    const doubts = new Doubts([
      { plan: { ...plan, routing: { ...plan.routing, holidays: [] } }, columnsRead: new Set(["day", "priority"]) },
    ]);
    doubts.addUnknown();
    expect(messagesOf({ unproven: doubts.list() })).toEqual([
      '"holidays" is not analysed',
      'The column "day" is not analysed',
    ]);
  });

  test.each([{ called: "alice@sales.example" }, { calling: "/@sales/" }, { remapped_called: "/@old/@new/" }])(
    "a route that reads a host, as in %j",
    async (route) => {
      const impact = await impactOfEdit({}, { routes: { sales: { remapped_nap: "backup", ...route } } });
      expect([impact.complete, messagesOf(impact)]).toEqual([false, [expect.stringMatching(/names a host/)]]);
    },
  );

  // If this fails, decide in src/impact/known.ts whether the new thing can change where a call goes, or its numbers.
  test("every attribute, built-in column, script and filter is classified", () => {
    const unknown = (schema, roles) =>
      known.settingsOf(schema, roles).flatMap(({ keys, role }) => (role ? [] : [keys.join(".")]));
    const steps = [...STANDARD_SCRIPTS, ...STANDARD_FILTERS.map(({ name }) => name)];
    expect({
      gateway: unknown(gatewaySchema, known.GATEWAY_ROLES),
      nap: unknown(napSchema, known.NAP_ROLES),
      route: unknown(routeSchema, known.ROUTE_ROLES),
      columns: Object.keys({ ...routeColumns, ...napColumns }).filter((name) => !known.isKnownColumn(name)),
      steps: steps.filter((name) => !known.FOLLOWED_STEPS.includes(name) && !known.OPAQUE_STEPS[name]),
    }).toEqual({ gateway: [], nap: [], route: [], columns: [], steps: [] });
    expect(unknown(routeSchema, { name: "unrelated" })).toContain("called");
  });
});

describe("validation", () => {
  function review(...bodies) {
    const { element, blobs } = configurationOf(THREE_NAPS, OFFICE, ...bodies);
    return new Validator([]).review(element, blobs);
  }
  const rule = (values) => ({ route_rules: { mine: values } });
  const PREMIUM = rule({ never: { called: "/^\\+?1900/" } });

  test("a rule finds the number that a remap turns into a forbidden one", async () => {
    expect(await review(PREMIUM)).toMatchObject({ errors: [], rules: [{ name: "mine", passed: true }] });
    const { errors } = await review(
      PREMIUM,
      edit("abroad", from("/^011/", "backup", {}, { remapped_called: "/^011/+/" })),
    );
    expect(errors).toEqual([
      {
        path: "/configurations/lab/route_rules/mine/never",
        message: 'route_rules/mine: a call from "pbx" to "0111900" goes to "backup" as "+1900", on the route "abroad"',
        example: { call_params: { nap: "pbx", called: "0111900" } },
      },
    ]);
  });

  test.each([
    [{ when: { naps: ["pbx"], called: "911" }, minimum_naps: 2 }, /has attempts to 1 NAP, and not 2/],
    [{ when: { naps: ["pbx"], called: "112" }, minimum_naps: 1 }, /is refused with no_route/],
    [{ when: { naps: ["pbx"] }, always: { naps: ["carrier"] } }, /goes to "backup"/],
    [{ when: { naps: ["pbx"] } }, /it asks nothing/],
  ])("the rule %j fails", async (values, reason) => {
    expect((await review(rule(values))).errors).toMatchObject([{ message: expect.stringMatching(reason) }]);
  });

  test("a rule that cannot be proved fails, unless that is allowed", async () => {
    const ported = gateway({ filters: ["ported_number_routing"] });
    const unproved = [{ message: expect.stringMatching(/not proved: The filter "ported_number_routing"/) }];
    expect((await review(PREMIUM, ported)).errors).toMatchObject(unproved);
    expect(await review(PREMIUM, ported, rule({ allow_unproven: true }))).toMatchObject({
      errors: [],
      warnings: unproved,
    });
  });

  test("a rule about numbers is not proved where header rules may change them on the way out", async () => {
    const { errors } = await review(PREMIUM, {
      sip_header_manipulation_cfgs: { fix: { rules: [{ actions: [{ subject: "header.to.user", value: "1900" }] }] } },
      naps: { carrier: { sip_cfg: { outgoing_header_rules: "fix" } } },
    });
    expect(errors).toMatchObject([
      { message: expect.stringMatching(/not proved: The header rules "fix" of "carrier"/) },
    ]);
  });

  test("it warns of a route that no call can reach", async () => {
    const { warnings } = await review(
      { number_rules: { plain: { called: ["/^\\++//"] } }, naps: { pbx: { incoming_number_rules: "plain" } } },
      edit("plus", from("/^\\+44/", "backup")),
    );
    expect(warnings.map(({ message }) => message)).toEqual(["routes/plus: no call can reach it"]);
  });
});
