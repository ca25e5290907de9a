import { describe, expect, it } from "@jest/globals";

import { STANDARD_TIMES } from "../../src/cdr/times.js";
import { accountingAttributes } from "../../src/gateway/records/attributes.js";
import { files, napsOf, routerOf, to } from "../routing/support.js";
import { startLab, WITH_BACKUP, withGateway, withNap } from "../support/lab.js";
import { radiusAt, recordLines, textRecords } from "../support/records.js";
import { faultsOf } from "../support/tree.js";

const NUMBERS = withGateway({ emergency_numbers: ["911", "112"] });
const SOS = "urn:service:sos";
const sent = (lab) => lab.carrier.inbox.splice(0).map(({ uri }) => uri);
const at = (number) => `sip:${number}@127.0.0.1:6002`;
const limited = (nap, call_rate_limiting) => withNap(nap, {}, { call_rate_limiting });

describe("a call to the emergency service's URN", () => {
  it.each([
    ["in the Request-URI and To is routed as the first emergency number", SOS, `<${SOS}>`, "911"],
    ["of a service within it, in any case, is too", "URN:Service:SOS.fire", "<urn:service:sos.fire>", "911"],
    ["in To alone keeps the number of its Request-URI", "sip:112@127.0.0.1", `<${SOS}>`, "112"],
    ["in To, with no user in its Request-URI, gets a number", "sip:127.0.0.1", `<${SOS}>`, "911"],
    ["in the Request-URI keeps the emergency number in To", SOS, "<sip:112@pbx.example>", "112"],
    ["in the Request-URI reaches no other number in To", SOS, "<sip:19005550100@pbx.example>", "911"],
  ])("%s", async (_name, uri, To, number) => {
    const lab = await startLab(NUMBERS);
    lab.pbx.dial("", { uri, headers: { To } });
    expect(lab.carrier.take("INVITE")).toMatchObject({ uri: at(number), to: `<${at(number)}>` });
  });

  it("goes on as that URN without emergency_numbers, or where a route remaps to it", async () => {
    const lab = await startLab();
    lab.pbx.dial("", { uri: SOS, headers: { To: `<${SOS}>` } });
    await lab.activate(NUMBERS, { routes: { out: { remapped_called: SOS } } });
    lab.pbx.dial("911");
    expect(lab.carrier.inbox).toMatchObject(Array(2).fill({ uri: SOS, to: `<${SOS}>` }));
  });

  it("is the only URN that is taken", async () => {
    const lab = await startLab(NUMBERS);
    for (const uri of ["urn:service:counseling", "urn:service:sosx"]) lab.pbx.dial("911", { uri });
    expect(lab.pbx.drain()).toEqual([416, 416]);
  });
});

describe("an emergency call", () => {
  it.each([
    ["pbx", { maximum_simultaneous_incoming_calls: 1 }],
    ["pbx", { maximum_calls_per_second: 1 }],
    ["carrier", { maximum_simultaneous_outgoing_calls: 1 }],
  ])("passes the call limits of %s: %j", async (nap, limits) => {
    const lab = await startLab(NUMBERS, limited(nap, limits));
    for (const number of ["100", "101", "911"]) lab.pbx.dial(number);
    expect([sent(lab), lab.pbx.drain()]).toEqual([[at(100), at(911)], [503]]);
  });

  it("leaves a silent NAP for one that is full", async () => {
    const full = limited("backup", { maximum_simultaneous_total_calls: 1 });
    const lab = await startLab(NUMBERS, WITH_BACKUP, full, { routes: { in: { nap: "backup", remapped_nap: "pbx" } } });
    lab.backup.dial();
    lab.pbx.dial("911");
    lab.advance(5000);
    expect(lab.backup.drain()).toEqual(["INVITE"]);
  });

  it.each([
    [[], "sip:911@127.0.0.1", "<sip:900@pbx.example>"],
    [["ruri"], "sip:900@127.0.0.1", "<sip:911@pbx.example>"],
    [[], "sip:900@127.0.0.1", `<${SOS}>`],
  ])("lends no other number its place: filters %j, %s, To %s", async (filters, uri, To) => {
    const lab = await startLab(NUMBERS, withGateway({ filters }), limited("pbx", { maximum_calls_per_second: 1 }));
    lab.pbx.dial("100");
    lab.pbx.dial("", { uri, headers: { To } });
    expect([sent(lab), lab.pbx.drain()]).toEqual([[at(100)], [503]]);
  });

  it("is not shed while other calls are, for delay", async () => {
    const lab = await startLab(NUMBERS);
    lab.network.lag = 60_000;
    for (const number of ["100", "911"]) lab.pbx.dial(number);
    expect([sent(lab), lab.pbx.drain()]).toEqual([[at(911)], [503]]);
  });

  it("is the last shed at maximum_calls, once its reserve is used", async () => {
    const lab = await startLab(NUMBERS, withGateway({ maximum_calls: 1 }));
    for (const number of ["100", "101", ...Array(11).fill("911")]) lab.pbx.dial(number);
    expect([sent(lab), lab.pbx.drain()]).toEqual([
      [at(100), ...Array(10).fill(at(911))],
      [503, 503],
    ]);
  });

  it("is marked in the records of both legs, also after a restart", async () => {
    const lab = await startLab(NUMBERS);
    const calls = [lab.connect({ called: "911" }), lab.connect({ called: "100" })];
    lab.crash();
    await lab.start(NUMBERS);
    for (const { caller } of calls) caller.request("BYE");
    for (const kind of ["BEG", "END"])
      expect(textRecords(lab.data, kind).map(({ Emergency }) => Emergency)).toEqual([
        "yes",
        "yes",
        undefined,
        undefined,
      ]);
  });

  it("is marked in RADIUS accounting", () => {
    const record = {
      status: "Start",
      time: 0,
      session: "0".repeat(32),
      id: 1,
      otherLegId: 2,
      startedAt: 0,
      alertedAt: 0,
      answeredAt: 0,
      endedAt: 0,
      local: {},
      remote: {},
    };
    const isMarked = (params) =>
      accountingAttributes(STANDARD_TIMES)({ ...record, params }, { sessionId: "1" }).includes("emergency=yes");
    expect([isMarked({ emergency: true }), isMarked({})]).toEqual([true, false]);
  });

  it("is marked in JSON records", async () => {
    const lab = await startLab(NUMBERS, withGateway({ cdr: { format: "jsonl" } }));
    lab.connect({ called: "112" });
    expect(recordLines(lab.data).map((line) => JSON.parse(line).Emergency)).toEqual(["yes", "yes"]);
  });
});

it.each(["911,112", "/^911$/", "9-1-1", "_91X", SOS])("emergency_numbers refuses %s", (number) =>
  expect(faultsOf(withGateway({ emergency_numbers: [number] }))).rejects.toThrow("is not one number as it is dialled"),
);

describe("routing an emergency call", () => {
  const ROUTES = { routes: { first: to("carrier", { priority: "1" }), second: to("backup", { priority: "2" }) } };
  const BARRED = [
    files("custom_files", { "all.csv": "calling,called,action\n555,,blacklist" }),
    withGateway({ black_white_list: "all.csv" }),
  ];
  const filtered = (filter, ...bodies) => routerOf([ROUTES, NUMBERS, withGateway({ filters: [filter] }), ...bodies]);

  it("passes a black list, as dialled or as the NAP's rules leave it, and says so", async () => {
    const rules = {
      number_rules: { us: { called: ["/^9(911)$/\\1/", "/^/+1/"] } },
      naps: { pbx: { incoming_number_rules: "us" } },
    };
    const decide = await filtered("black_white_listing", ...BARRED, rules);
    const decisions = await Promise.all(
      ["911", "9911", "9110", "100"].map((called) => decide({ called, calling: "555" })),
    );
    expect(decisions.map(({ reason }) => reason)).toEqual(["ok", "ok", "call_rejected", "call_rejected"]);
    expect(decisions[0].explanation).toContainEqual(expect.stringContaining("An emergency call goes on"));
  });

  it("is by its number, and not by its own word, except after a redirection", async () => {
    const decide = await filtered("black_white_listing", ...BARRED);
    const call = { called: "100", calling: "555", emergency: true };
    expect((await decide(call, { params: { transfer: {} } })).reason).toBe("call_rejected");
    expect((await decide(call, { params: { contacts: {} } })).reason).toBe("ok");
  });

  const RADIUS = { radius_servers: { main: radiusAt({ port: 1812 }) } };
  const HTTP = withGateway({ http_routing: { url: "http://127.0.0.1:1/", on_failure: "refuse" } });
  const ENUM = {
    ...withGateway({ enum: { dns_group: "main", on_failure: "refuse" } }),
    dns_groups: { main: { servers: ["127.0.0.1"] } },
  };

  it.each([
    ["http_routing", HTTP, { http: { result: "timeout" } }],
    ["http_routing", HTTP, { http: { result: "ok", reason: "402" } }],
    ["http_routing", HTTP, { http: { result: "ok", naps: [] } }],
    ["enum_called_remap", ENUM, { enum_query: { result: "timeout" } }],
    ["radius_authorization", RADIUS, { authorization: { result: "timeout" } }],
    ["radius_authorization", RADIUS, { authorization: { result: "reject" } }],
  ])("passes a look-up of %s that stops another call: %#", async (filter, body, answer) => {
    const decide = await filtered(filter, body);
    const lookUp = () => answer;
    expect(napsOf(await decide("5550100", { lookUp }))).toEqual([]);
    expect(napsOf(await decide("911", { lookUp }))).toEqual(["carrier", "backup"]);
  });

  it("gets no time limit from RADIUS", async () => {
    const decide = await filtered("radius_authorization", RADIUS);
    const lookUp = () => ({ authorization: { result: "accept", "Session-Timeout": 5 } });
    expect((await decide("100", { lookUp })).params.bridge).toEqual({ maximum_call_duration: 5 });
    expect((await decide("911", { lookUp })).params.bridge).toBeUndefined();
  });

  it("keeps a NAP that is below its ASR threshold", async () => {
    const columns = { nap_columns_values: { carrier: { asr_threshhold: "50" } } };
    const decide = await routerOf([ROUTES, NUMBERS, withGateway({ routing_script: "asr_routing" }), columns]);
    const naps = { isAvailable: () => true, fields: () => ({ asr_statistics_struct_global_asr_percent: 10 }) };
    expect(napsOf(await decide("100", { naps }))).toEqual(["backup"]);
    expect(napsOf(await decide("911", { naps }))).toEqual(["carrier", "backup"]);
  });

  it("passes minimum_margin and a black list together, live, and is marked though only routing knows it", async () => {
    const lab = await startLab(NUMBERS, ...BARRED, {
      ...files("rate_decks", { cost: "prefix,rate\n9,0.5\n1,0.5", price: "prefix,rate\n9,0.1\n1,0.1" }),
      ...withGateway({ filters: ["black_white_listing", "minimum_margin"] }),
      naps: { pbx: { rates: { price: "price" } }, carrier: { rates: { cost: "cost" } } },
      nap_columns_values: { pbx: { called_pre_remap: "/^9(911)$/\\1/" } },
    });
    lab.pbx.dial("100", { from: "<sip:666@pbx.example>" });
    expect([sent(lab), lab.pbx.drain()]).toEqual([[], [404]]);
    lab.connect({ called: "9911" });
    expect(textRecords(lab.data, "BEG").map(({ Emergency }) => Emergency)).toEqual(["yes", "yes"]);
  });
});
