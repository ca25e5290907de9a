import { Resolver } from "node:dns/promises";
import { describe, expect, it } from "@jest/globals";
import { decode, DNSSEC_OK, encode } from "dns-packet";
import { respond } from "../../src/enum/zone.js";
import { Registry } from "../../src/gateway/look-ups/registry-answers.js";
import { startLab } from "../support/lab.js";
import { fakeDns } from "../support/records.js";
import { eventually, freePort } from "../support/resources.js";
import { faultsOf, planOf } from "../support/tree.js";

const FILES = {
  blocks: "number,spid\n1555,BLK\n15552,BLK2\n",
  ported: "Number;RN;SPID\n+1 555 000-0001;19725550000;LNP\n15550000002;19725550000;LNP\n15550000003;19725550000;LNP\n",
  own: "number,spid,host\n15550000002,OWN,sip.example\n15550000003,OWN,\n15559*,OWN,\n",
  trial: "number,spid\n15550000003,TRY\n",
};
const LISTS = [
  { file: "blocks", type: "number_block" },
  { file: "ported", type: "portability" },
  { file: "own", type: "authoritative" },
  { file: "trial", type: "white_list", clients: ["127.0.0.2"] },
];

const withRegistry = (registry, files = FILES) => ({
  sip_stacks: { sip: { sip_transport_servers: { queries: { address: "127.0.0.1", port: 5080 } } } },
  file_dbs: {
    File_DB: { custom_files: Object.fromEntries(Object.entries(files).map(([name, content]) => [name, { content }])) },
  },
  number_registries: { main: { lists: LISTS, sip_transport_servers: ["queries"], ...registry } },
});

it.each([
  ["15550000009", "127.0.0.1", "<tel:+15550000009;spid=BLK;npdi>"],
  ["15552000000", "127.0.0.1", "<tel:+15552000000;spid=BLK2;npdi>"],
  ["+15550000001", "127.0.0.1", "<tel:+15550000001;rn=+19725550000;spid=LNP;npdi>"],
  ["155500000011", "127.0.0.1", "<tel:+155500000011;spid=BLK;npdi>"],
  ["15550000002", "127.0.0.1", "<sip:+15550000002;spid=OWN;npdi@sip.example;user=phone>"],
  ["15559000000", "127.0.0.1", "<tel:+15559000000;spid=OWN;npdi>"],
  ["15550000003", "127.0.0.1", "<tel:+15550000003;spid=OWN;npdi>"],
  ["15550000003", "127.0.0.2", "<tel:+15550000003;spid=TRY;npdi>"],
])("redirects an INVITE for %s from %s to %s", async (number, client, contact) => {
  const lab = await startLab(withRegistry({}));
  expect(lab.peer(7000, client, 5080).dial(number).take(302).get("contact")).toBe(contact);
});

it("gives 404 for an unknown number and 403 to a stranger, and leaves other transport servers to calls", async () => {
  const lab = await startLab(withRegistry({ clients: ["127.0.0.1"] }));
  lab.peer(7000, "127.0.0.1", 5080).dial("4420").take(404);
  lab.peer(7000, "127.0.0.3", 5080).dial("15550000001").take(403);
  lab.connect();
  expect(lab.status().elements.get("number_registries/main")).toEqual({
    entry_cnt: 9,
    found_cnt: 0,
    not_found_cnt: 1,
    refused_cnt: 1,
    clients: { "127.0.0.1": { found_cnt: 0, not_found_cnt: 1 } },
  });
});

it("knows a client behind a dispatcher by its own address", async () => {
  const behind = { gateways: { gateway: { cluster: { dispatchers: ["127.0.0.1:7000"] } } } };
  const lab = await startLab(withRegistry({ clients: ["127.0.0.1", "127.0.0.2"] }), behind);
  const dispatcher = lab.peer(7000, "127.0.0.1", 5080);
  const ask = (client) => dispatcher.dial("15550000003", { headers: { "Trunkline-Source": `udp ${client} 5060` } });
  expect(ask("127.0.0.2").take(302).get("contact")).toContain("spid=TRY");
  ask("127.0.0.3").take(403);
});

it("counts a thousand clients apart, and the others together", () => {
  const registry = new Registry(planOf([withRegistry({})]).lookUps.registries[0]);
  for (let at = 0; at < 1002; at++) registry.find("4420", `127.0.${at >> 8}.${at % 256}`);
  registry.find("4420", "127.0.0.1");
  const { clients } = registry.usage.status();
  expect(Object.keys(clients)).toHaveLength(1001);
  expect(clients).toMatchObject({ "127.0.0.1": { not_found_cnt: 2 }, "(others)": { not_found_cnt: 2 } });
});

it("answers DNS on a port that stays open across activations, until it is disabled", async () => {
  const dns_port = await freePort();
  const lab = await startLab(withRegistry({ dns_port }));
  const resolver = new Resolver();
  resolver.setServers([`127.0.0.1:${dns_port}`]);
  const ask = (name) => resolver.resolveNaptr(name).catch((error) => error.code);
  const name = "1.0.0.0.0.0.0.5.5.5.1.E164.arpa";
  expect(await ask(name)).toMatchObject([
    { flags: "u", service: "E2U+pstn:tel", regexp: "!^.*$!tel:+15550000001;rn=+19725550000;spid=LNP;npdi!" },
  ]);
  const others = ["4.4.e164.arpa", "x.5.5.5.1.e164.arpa", "e164.arpa", "5.5.5.1.other.test"];
  expect(await Promise.all(others.map(ask))).toEqual(["ENOTFOUND", "ENOTFOUND", "ENODATA", "EREFUSED"]);
  await lab.activate(withRegistry({ dns_port, clients: ["127.0.0.2"] }));
  expect(await ask(name)).toBe("EREFUSED");
  await lab.activate(withRegistry({ dns_port, enabled: false }));
  await eventually(async () => expect(await ask(name)).toBe("ECONNREFUSED"));
});

it("is not activated on a port in use, and calls go on", async () => {
  const lab = await startLab();
  const dns_port = Number((await fakeDns({})).address.split(":")[1]);
  await expect(lab.activate(withRegistry({ dns_port }))).rejects.toThrow(/DNS queries cannot be received.*EADDRINUSE/);
  lab.connect();
});

it.each([
  ["number,rn\n1.5551E+10,1\n", /row 2.*spreadsheet/],
  ["number,spid\n1,a!b\n", /letters and digits/],
  ["number,host\n1,a>b\n", /not a host/],
  ["number,spid\n1,A\n+1,B\n", /other data in row 2/],
  ["number,metadata\n1,a=b!c\n", /is not as in status=active/],
  ["number,metadata\n1,RN=5\n", /another meaning/],
  [`number,metadata\n1,a=${"b".repeat(150)}\n`, /longer than 150/],
  ["spid\nA\n", /needs the column number/],
])("refuses the file %j", async (trial, message) => {
  expect((await faultsOf(withRegistry({}, { ...FILES, trial }))).errors).toEqual([expect.stringMatching(message)]);
});

it("denies no name that has numbers below it, of those that the client may see", async () => {
  const dns_port = await freePort();
  await startLab(withRegistry({ dns_port }, { ...FILES, own: "number\n4420\n", trial: "number\n3310\n" }));
  const ask = (client, digits) => {
    const resolver = new Resolver();
    resolver.setLocalAddress(client);
    resolver.setServers([`127.0.0.1:${dns_port}`]);
    return resolver.resolveNaptr(`${[...digits].reverse().join(".")}.e164.arpa`).catch((error) => error.code);
  };
  for (const digits of ["1", "155", "442"]) expect(await ask("127.0.0.1", digits)).toBe("ENODATA");
  for (const digits of ["154", "156", "44200", "33"]) expect(await ask("127.0.0.1", digits)).toBe("ENOTFOUND");
  expect(await ask("127.0.0.2", "33")).toBe("ENODATA");
});

const contactsOf = (lab, number, client = "127.0.0.1") =>
  lab.peer(7000, client, 5080).dial(number).take(302).all("contact");

describe("client policies", () => {
  const files = { ...FILES, own: "number,spid,metadata\n4420,own,Status=active; plan=prepaid\n" };
  const settings = {
    client_policies: [
      {
        name: "partner",
        clients: ["127.0.0.4/30"],
        spid_map: [{ from: ["OWN", "LNP"], to: "P1" }],
        spids: ["P1"],
        metadata: ["status"],
      },
    ],
    mailto: [
      { spid: "P1", rn: "+1 972 555 0000", host: "ported.example" },
      { spid: "P1", host: "mms.example" },
      { spid: "OWN", host: "private.example", clients: ["127.0.0.2"] },
    ],
  };

  it("map and filter SPIDs, share metadata, add mailto, and are counted apart", async () => {
    const lab = await startLab(withRegistry(settings, files));
    expect(contactsOf(lab, "4420")).toEqual(["<tel:+4420;spid=own;npdi>"]);
    expect(contactsOf(lab, "4420", "127.0.0.2")[1]).toBe("<mailto:+4420@private.example>");
    expect(contactsOf(lab, "4420", "127.0.0.4")).toEqual([
      "<tel:+4420;spid=P1;npdi;status=active>",
      "<mailto:+4420@mms.example>",
    ]);
    expect(contactsOf(lab, "15550000001", "127.0.0.5")[1]).toBe("<mailto:+15550000001@ported.example>");
    lab.peer(7000, "127.0.0.4", 5080).dial("15552000000").take(404);
    await lab.activate(withRegistry(settings, files));
    expect(lab.status().elements.get("number_registries/main").clients).toEqual({
      "127.0.0.1": { found_cnt: 1, not_found_cnt: 0 },
      "127.0.0.2": { found_cnt: 1, not_found_cnt: 0 },
      partner: { found_cnt: 2, not_found_cnt: 1 },
    });
  });

  it("give a second NAPTR for mailto", async () => {
    const dns_port = await freePort();
    await startLab(withRegistry({ dns_port, mailto: [{ spid: "OWN", host: "mms.example" }] }, files));
    const resolver = new Resolver();
    resolver.setServers([`127.0.0.1:${dns_port}`]);
    expect(await resolver.resolveNaptr("0.2.4.4.e164.arpa")).toMatchObject([
      { service: "E2U+pstn:tel" },
      { service: "E2U+mms:mailto", regexp: "!^.*$!mailto:+4420@mms.example!" },
    ]);
  });
});

it("changes, adds and removes single numbers of a file", async () => {
  const registry_numbers = {
    15550000001: { file: "ported", spid: "NEW" },
    15550000002: { file: "own", removed: true },
    15559000000: { file: "own", removed: true },
    4420: { file: "ported", rn: "4499" },
  };
  const lab = await startLab(withRegistry({ registry_numbers }));
  expect(["15550000001", "15550000002", "15559000000", "4420"].flatMap((number) => contactsOf(lab, number))).toEqual([
    "<tel:+15550000001;spid=NEW;npdi>",
    "<tel:+15550000002;rn=+19725550000;spid=LNP;npdi>",
    "<tel:+15559000000;spid=OWN;npdi>",
    "<tel:+4420;rn=+4499;npdi>",
  ]);
});

it.each([
  [{ registry_numbers: { 1: {} } }, /file must be that of one/],
  [{ registry_numbers: { "1*": { file: "own" } } }, /not one whole number/],
  [{ registry_numbers: { 1: { file: "own", spid: "a!" } } }, /^registry_numbers\/1: spid: .*letters and digits/],
  [{ registry_numbers: { 1: { file: "own", spid: "A", removed: true } } }, /can have no data/],
  [{ require_spid: true }, /row without a spid/],
  [{ client_policies: [{ spid_map: [{ from: ["a", "A"], to: "B" }] }] }, /"A" twice/],
  [{ mailto: [{ spid: "A", host: "a.example", rn: "x" }] }, /not a telephone number/],
])("refuses the settings %j", async (settings, message) => {
  const { errors } = await faultsOf(withRegistry(settings, { ...FILES, trial: "number\n1\n" }));
  expect(errors).toEqual([expect.stringMatching(message)]);
});

describe("EDNS", () => {
  const long = `mailto:${"a".repeat(230)}`;
  const zone = {
    domain: "e164.arpa",
    ttl: 1,
    mailtoService: "E2U+mms:mailto",
    admits: () => true,
    find: () => [long, long],
  };
  const OPT = { type: "OPT", name: ".", udpPayloadSize: 4096 };
  const ask = (...additionals) =>
    decode(
      respond(
        encode({ type: "query", questions: [{ type: "NAPTR", name: "1.e164.arpa" }], additionals }),
        zone,
        "",
        "udp",
      ),
    );

  it("is answered in kind, and allows a longer datagram", () => {
    expect(ask()).toMatchObject({ flag_tc: true, additionals: [] });
    expect(ask({ ...OPT, udpPayloadSize: 512 })).toMatchObject({ flag_tc: true, additionals: [{ type: "OPT" }] });
    const additionals = [{ udpPayloadSize: 1232, flag_do: true }];
    expect(ask({ ...OPT, flags: DNSSEC_OK })).toMatchObject({ flag_tc: false, answers: [{}, {}], additionals });
  });

  it("of a later version gets BADVERS, and twice over FORMERR", () => {
    const additionals = [{ extendedRcode: 1, ednsVersion: 0 }];
    expect(ask({ ...OPT, ednsVersion: 1 })).toMatchObject({ rcode: "NOERROR", answers: [], additionals });
    expect(ask(OPT, OPT).rcode).toBe("FORMERR");
  });
});
