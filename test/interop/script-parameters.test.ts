/** Holds the gateway and docs/compatibility.md to the table in src/routing/ruby/parameters.ts. */
import { readFileSync } from "node:fs";
import { expect, it } from "@jest/globals";
import { TONES } from "../../schemas/media.js";
import { FEATURES, OPTIONS } from "../../src/media/features.js";
import { statesIn, VENDOR_PARAMETERS } from "../../src/routing/ruby/parameters.js";
import { packageFile } from "../../src/util/package.js";
import { evaluatingLab, evaluatingRouter } from "../routing/ruby/evaluating.js";
import { FULL_INVITE, READ, SENT, WARNED } from "../routing/ruby/parameter-cases.js";
import { filterOf, routerOf, scriptOf, withScript } from "../routing/support.js";
import { withNap } from "../support/lab.js";
import { ANSWER, sdp } from "../support/peer.js";
import { LOCAL, phoneOf, withDomains } from "../support/phones.js";

const idOf = ({ place, name }) => `${place}.${name}`;
const having = (...states) => VENDOR_PARAMETERS.filter(({ state }) => states.includes(state));
const printed = ({ output }) => JSON.parse(output.at(-1));

/** Parameters that take more than one INVITE to show, each with the steps that do. */
const IN_CALLS = {
  async "call.manipulation"(lab) {
    const caller = lab.dial(
      `call[:manipulation] = {
        :invite => { "X-Acct" => "todelete", :banana => "red", "x-kept" => "2", "Via" => "todelete" },
        "18x" => { :banana => "yellow", "P-Early-Media" => "todelete" },
        "200" => { :banana => "green\\r\\nX-Evil: 1" } }`,
      { headers: { "X-Acct": "42", "X-Kept": "1" } },
    );
    const callee = await lab.carrier.nextCall();
    const values = (message, ...keys) => keys.map((key) => message.lines(key).join());
    expect(values(callee.invite, "x-acct", "banana", "x-kept")).toEqual(["", "red", "2"]);
    callee.respond(183, { body: ANSWER, headers: { "P-Early-Media": "sendonly" } });
    expect(values(caller.take(183), "banana", "p-early-media")).toEqual(["yellow", ""]);
    callee.respond(200, { body: ANSWER });
    expect(values(callee.take("ACK"), "banana")).toEqual([""]);
    expect(values(caller.take(200), "banana", "x-evil")).toEqual([expect.stringMatching(/^green/), ""]);
    caller.ack();
    caller.request("BYE");
    expect(values(caller.take(200), "banana")).toEqual([""]);
    callee.accept("BYE");
    expect(lab.news().warnings).toEqual(['call[:manipulation] cannot set the header "Via"']);
  },

  async "call.manipulation call.sip_header"(lab) {
    const code = `call[:manipulation] = { :invite => { "X-Acct" => "matchandreplace 42 43" } }`;
    expect((await lab.run(code, FULL_INVITE)).invite.lines("x-acct")).toEqual(["42"]);
  },

  async "call.rtp_local_port"(lab) {
    const caller = lab.dial("puts call.values_at(:rtp_local_addr, :rtp_local_port).to_json");
    const first = await lab.carrier.nextCall();
    expect(printed(lab.news())).toEqual(["127.0.0.1", 0]);
    first.respond(183, { body: sdp(5008, { address: "127.0.0.8" }) });
    caller.take(183);
    first.respond(302, { headers: { Contact: "<sip:5550777@127.0.0.1>" } });
    first.take("ACK");
    const second = await lab.carrier.nextCall();
    expect(printed(lab.news())).toEqual(["127.0.0.8", 5008]);
    second.respond(486);
    second.take("ACK");
    caller.take(486);
    caller.ack();
  },

  async "bridge.uui call.sip_header"(lab) {
    const code = `uui, headers = bridge[:uui], call[:sip_header]
      headers["X-New"] = 7
      pairs = []; headers.each { |name, value| pairs << [name, value] }
      puts [uui[1], uui.each_byte.to_a, uui == "\\x00\\xffA", headers["x-acct"], headers["X-None"],
        headers =~ /X-Acct:(\\d+)/ && $1, headers.split("\\n"), pairs, headers.delete("X-Acct"), headers.keys].to_json`;
    const result = await lab.run(code, FULL_INVITE);
    const pairs = [
      ["X-Acct", "42"],
      ["X-New", "7"],
    ];
    expect(printed(result)).toEqual([
      255,
      [0, 255, 65],
      true,
      "42",
      null,
      "42",
      ["X-Acct:42", "X-New:7"],
      pairs,
      "42",
      ["X-New"],
    ]);
    expect([result.invite.get("x-new"), result.invite.get("x-acct")]).toEqual(["7", undefined]);
  },

  async "call.calling_presentation"(lab) {
    const headers = { "Remote-Party-ID": "<sip:5550199@pbx.example>;privacy=name" };
    const { output, invite } = await lab.run("puts call[:calling_presentation]", { ...FULL_INVITE, headers });
    expect([output, invite.from]).toEqual([["name_restricted"], expect.stringMatching(/^<sip:5550199/)]);
  },

  async "bridge.maximum_call_duration"(lab) {
    const caller = lab.dial("bridge[:maximum_call_duration] = '20'");
    const callee = await lab.carrier.nextCall();
    callee.respond(200, { body: ANSWER });
    callee.take("ACK");
    caller.take(200);
    caller.ack();
    lab.advance(19_999);
    expect(lab.pbx.drain()).toEqual([]);
    lab.advance(1);
    for (const party of [caller, callee]) party.accept("BYE");
  },

  async "bridge.diversion bridge.diversion_reason"(lab) {
    const caller = lab.dial("bridge[:diversion] = :not_allowed; bridge[:diversion_reason] = [:deflection_immediate]");
    const callee = await lab.carrier.nextCall();
    callee.respond(181, { headers: { Diversion: "<sip:1@a.example>;reason=user-busy" } });
    caller.take(181);
    callee.respond(181, { headers: { Diversion: "<sip:1@a.example>;reason=deflection" } });
    caller.take(403);
    caller.ack();
    callee.accept("CANCEL");
    callee.respond(487);
    callee.take("ACK");
  },

  async "params.contacts"(lab) {
    const caller = lab.dial("puts params[:contacts].to_json");
    const first = await lab.carrier.nextCall();
    first.respond(302, { headers: { Contact: "<sip:5550777@127.0.0.1>;q=0.5;expires=60" } });
    first.take("ACK");
    const second = await lab.carrier.nextCall();
    second.respond(486);
    second.take("ACK");
    caller.take(486);
    caller.ack();
    const usual = { is_number_ported: "0", priority: "1000", sip_uri: "", raw_data: "", expiration: "3600" };
    const named = { sip_uri: "sip:5550777@127.0.0.1", raw_data: "<sip:5550777@127.0.0.1>;q=0.5;expires=60" };
    expect(printed(lab.news())).toMatchObject({
      index: "1",
      source_indexes: "nil,0",
      list: [
        { ...usual, called_number: "5550100" },
        { ...usual, ...named, called_number: "5550777", priority: "500", expiration: "60" },
      ],
    });
  },

  async "params.registered_user params.calling_registered_user"(lab) {
    const alice = phoneOf(lab, "alice", 7001);
    alice.logIn();
    lab.advance(10_000);
    const code =
      "puts params.values_at(:registered_user, :calling_registered_user).to_json; raise RoutingException, :user_busy";
    const from = "<sip:alice@office.test>";
    const contact = {
      contact: "<sip:alice@127.0.0.9>",
      name: "alice",
      host: "127.0.0.9",
      port: "5060",
      transport: "UDP",
    };
    const source = { nap_in: "phones", src_host: "127.0.0.1", src_port: "7001", src_transport: "UDP" };
    const user = { contact_list: [{ ...contact, ...source, expires: "50", q_value: "0.00" }] };
    expect(printed(await lab.run(code, { called: "alice" }))).toEqual([user, null]);
    expect(printed(await lab.run(code, { from, peer: alice }))).toEqual([null, user]);
    expect(printed(await lab.run(code, { from }))).toEqual([null, null]);
  },
};

/** The same for those whose other half is tested with its own feature: look-ups, transfers and prompts. */
const IN_DECISIONS = {
  async "params.authorization params.enum_query params.dns_query"(run) {
    const code = `%i[authorization enum_query].each do |kind|
        next if params[kind]
        params[kind] = { :fqdn => "1.e164.arpa" }
        raise RoutingException, "#{kind}_required"
      end
      puts params.values_at(:authorization, :enum_query, :dns_query).map { |answer| answer[:result] }`;
    const lookUp = ({ kind, query }) => ({ [kind]: { result: `${kind} ${query.fqdn}` }, dns_query: { result: "ok" } });
    expect((await run(code, { lookUp })).output).toEqual(["authorization 1.e164.arpa", "enum_query 1.e164.arpa", "ok"]);
  },

  async "transfer.original_nap transfer.redirecting_nap transfer.request_uri transfer.uui transfer.sip_header"(run) {
    const names = { original_nap: "pbx", redirecting_nap: "carrier", request_uri: "sip:1@a.example" };
    const params = { transfer: { ...names, uui: '"4869";encoding=hex', sip_header: "X-A:1" } };
    const code = `given = params[:transfer]; puts given.merge(:sip_header => given[:sip_header]["X-A"], :uui => given[:uui].bytes).to_json`;
    const decision = await run(code, { params });
    expect([printed(decision), decision.params]).toEqual([{ ...names, uui: [72, 105], sip_header: "1" }, params]);
  },

  async [TONES.map((tone) => `bridge.${tone}`).join(" ")](run) {
    const { params, warnings } = await run(TONES.map((tone) => `bridge[:${tone}] = "${tone}.wav"`).join("\n"));
    expect(warnings).toBeUndefined();
    expect(params).toEqual({ bridge: Object.fromEntries(TONES.map((tone) => [tone, `${tone}.wav`])) });
  },
};

it("has a case for each direction in which a parameter is said to work", () => {
  const steps = Object.keys({ ...IN_CALLS, ...IN_DECISIONS }).flatMap((names) => names.split(" "));
  const read = Object.entries(READ).flatMap(([place, values]) => Object.keys(values).map((name) => `${place}.${name}`));
  const lacking = (parameters, cases) => parameters.map(idOf).filter((id) => ![...steps, ...cases].includes(id));
  expect(lacking(having("both", "read"), read)).toEqual([]);
  expect(
    lacking(
      having("both", "set"),
      SENT.map(([id]) => id),
    ),
  ).toEqual([]);
});

it("knows each bridge parameter of media", () => {
  expect([...statesIn("bridge").keys()]).toEqual(expect.arrayContaining([...FEATURES, ...OPTIONS.flat()]));
});

it("is listed in the manual, each parameter in its state", () => {
  const states = { "Both ways": "both", Read: "read", Set: "set", Warns: "warns" };
  const page = readFileSync(packageFile("docs", "compatibility.md"), "utf8");
  const [section] = page.split("## Script parameters\n")[1].split(/^## /m);
  const listed = [...section.matchAll(/^\| `(\w+)` +\| (.*?) \| (Both ways|Read|Set|Warns) +\|/gm)].flatMap(
    ([, place, names, state]) =>
      Array.from(names.matchAll(/`(\w+)`/g), ([, name]) => `${place}.${name} ${states[state]}`),
  );
  expect(listed.toSorted()).toEqual(VENDOR_PARAMETERS.map((each) => `${idOf(each)} ${each.state}`).toSorted());
});

it("carries each parameter between SIP and a script", async () => {
  const privacy = (privacy_type) => ({ advanced_parameters: { privacy_type } });
  const lab = await evaluatingLab(
    {},
    withNap("carrier", privacy("Both")),
    withNap("backup", privacy("None")),
    { profiles: { passing: { headers: { pass: ["Subject", "X-Back"] } } } },
    { routes: { out: { remapped_destination_leg_profile: "default", remapped_source_leg_profile: "default" } } },
    { ...withDomains({ office: LOCAL }), routes: {} },
  );
  const peers = { carrier: lab.carrier, backup: lab.backup, elsewhere: lab.peer(6002, "127.0.0.2") };
  lab.advance(7000);

  const reads = Object.entries(READ).map(
    ([place, values]) => `:${place} => %i[${Object.keys(values).join(" ")}].to_h { |key| [key, ${place}[key]] }`,
  );
  expect(printed(await lab.run(`nap = naps[:PBX]; puts({ ${reads.join(", ")} }.to_json)`, FULL_INVITE))).toEqual(READ);

  const wrong = [];
  for (const [id, value, pattern, { first = "", callee = "carrier" } = {}] of SENT) {
    const code = `${first}\n${id.replace(".", "[:")}] = ${value}`;
    const { invite, response, warnings } = await lab.run(code, { ...FULL_INVITE, callee: peers[callee] });
    const text = (invite?.text ?? "") + response.text;
    if (!pattern.test(text) || warnings.length > 0) wrong.push({ code, text, warnings });
  }
  expect(wrong).toEqual([]);

  for (const steps of Object.values(IN_CALLS)) await steps(lab);

  // What cannot be set is not sent, and is in the log once.
  const fixed = having("warns", "read").filter(({ place }) => place === "call");
  const code = fixed.map(({ name }) => `call[:${name}] = "marker"`).join("\n");
  const { invite, warnings } = await lab.run(code, FULL_INVITE);
  expect(invite.text).not.toContain("marker");
  expect(warnings.map((warning) => /:(\w+)/.exec(warning)[1]).toSorted()).toEqual(
    fixed.map(({ name }) => name).toSorted(),
  );
  expect((await lab.run(code, FULL_INVITE)).warnings).toEqual([]);
  const unset = having("warns", "set").filter(({ place }) => place === "call");
  const given = await lab.run(`puts call.slice(*%i[${unset.map(({ name }) => name).join(" ")}]).to_json`, FULL_INVITE);
  expect(printed(given)).toEqual({ rtp_local_port: 0 });
});

it("reads a script as UTF-8 whatever it declares, and with old Mac line ends", async () => {
  const content = `# -*- coding: iso-8859-1 -*-\n${scriptOf(filterOf('puts "Zoé", "é".length'))}`;
  const decide = await routerOf(withScript(content.replaceAll("\n", "\r")));
  expect((await decide()).output).toEqual(["Zoé", "1"]);
});

it("gives a script what comes from other features, and warns of what will not work", async () => {
  const run = await evaluatingRouter();
  for (const steps of Object.values(IN_DECISIONS)) await steps(run);
  for (const [code, warning] of WARNED)
    expect([code, (await run(code)).warnings]).toEqual([code, [expect.stringContaining(warning)]]);
  for (const { name } of having("warns").filter(({ place }) => place === "terminate")) {
    const { warnings } = await run(`bridge[:reason] = :user_busy; params[:terminate] = { :${name} => "1" }`);
    expect(warnings).toEqual([expect.stringContaining(`terminate[:${name}] has no place in SIP`)]);
  }
});
