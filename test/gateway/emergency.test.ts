import { describe, expect, it } from "@jest/globals";

import { startLab, WITH_BACKUP, withGateway, withNap } from "../support/lab.js";
import { recordLines, textRecords } from "../support/records.js";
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

  it("is marked in JSON records", async () => {
    const lab = await startLab(NUMBERS, withGateway({ cdr: { format: "jsonl" } }));
    lab.connect({ called: "112" });
    expect(recordLines(lab.data).map((line) => JSON.parse(line).Emergency)).toEqual(["yes", "yes"]);
  });
});

it.each(["911,112", "/^911$/", "9-1-1", "_91X", SOS])("emergency_numbers refuses %s", (number) =>
  expect(faultsOf(withGateway({ emergency_numbers: [number] }))).rejects.toThrow("is not one number as it is dialled"),
);
