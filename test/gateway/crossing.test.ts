import { describe, expect, it } from "@jest/globals";
import { Lab, startLab, WITH_BACKUP, withGateway, withNap, withProfile } from "../support/lab.js";
import { ANSWER, OFFER, sdp } from "../support/peer.js";
import { textRecords } from "../support/records.js";
import { faultsOf } from "../support/tree.js";

const CUSTOM = withProfile({ forward_custom_headers: true });
const untrusted = (nap) => withNap(nap, { advanced_parameters: { privacy_type: "None" } });
const profileOf = (nap, profile) => ({ profiles: { [nap]: profile }, naps: { [nap]: { default_profile: nap } } });
const IDENTITIES = [
  "a.b.c;info=<https://cr.example/1.pem>;ppt=shaken",
  "d.e.f;info=<https://cr.example/2,3.pem>;ppt=div",
];

/** The INVITE that carrier gets. `change` is what routing does to the attempt. */
async function onward(options, bodies = [], change = undefined) {
  const lab = new Lab();
  if (change) lab.filters.push({ name: "change", afterRemap: ({ call }) => change(call) });
  await lab.start(...bodies, change ? withGateway({ filters: ["change"] }) : {});
  lab.pbx.dial("5550100", options);
  return lab.carrier.take("INVITE");
}

const part = (type, body, head = "") => `Content-Type: ${type}\r\n${head}\r\n${body}`;
const SDP_PART = part("application/sdp", OFFER);
/** An initial address message whose calling number, 2125550199, is in packed digits. */
const IAM = "\x01\x00\x20\x00\x0a\x03\x02\x00\x0a\x07\x03\x17\x12\x52\x55\x10\x99\x00\r\n\xff";
const ISUP_PART = part("application/ISUP; version=itu-t92+", IAM, "Content-Disposition: signal; handling=optional\r\n");
const locationOf = (entity) =>
  part("application/pidf+xml", `<presence entity="pres:${entity}"/>`, "Content-ID: <here@pbx>\r\n");
const joined = (boundary, parts) =>
  `${parts.map((each) => `--${boundary}\r\n${each}\r\n`).join("")}--${boundary}--\r\n`;
const multipart = (parts, headers = {}) => ({
  body: joined("b 1", parts),
  headers: { "Content-Type": 'multipart/mixed; boundary="b 1"', ...headers },
});

describe("what crosses on an INVITE", () => {
  const HEADERS = {
    Identity: IDENTITIES,
    Date: ["Mon, 05 Jan 2026 12:00:00 GMT"],
    Geolocation: ["<https://lis.example/1>, <https://lis.example/2>"],
    "Geolocation-Routing": ["yes"],
    Priority: ["emergency"],
    "Resource-Priority": ["ets.0, wps.1"],
  };

  it.each([
    ["by default", []],
    ["once each with custom headers", [CUSTOM]],
    ["once each when * is passed", [withProfile({ headers: { pass: ["*"] } })]],
  ])("is every Identity, Date, Geolocation, Priority and any Resource-Priority, %s", async (_name, bodies) => {
    const invite = await onward({ headers: HEADERS }, bodies);
    for (const [name, values] of Object.entries(HEADERS)) expect(invite.lines(name.toLowerCase())).toEqual(values);
  });

  it("reaches the backup route too, an Identity in its compact form included", async () => {
    const lab = await startLab(WITH_BACKUP);
    lab.pbx.dial("1", { headers: { y: IDENTITIES[0], "X-Other": "1", "Alert-Info": "<urn:alert:a>" } });
    lab.carrier.pickUp().respond(503);
    const invite = lab.backup.take("INVITE");
    expect(["identity", "x-other", "alert-info"].map((key) => invite.get(key))).toEqual([
      IDENTITIES[0],
      undefined,
      undefined,
    ]);
  });

  it("is routing's to change or remove", async () => {
    const headers = { Identity: IDENTITIES, Priority: "urgent", "Resource-Priority": "q735.1,dsn.flash" };
    const change = (call) => Object.assign(call, { sip_header: "Priority:normal", mlpp_precedence_level: "routine" });
    const invite = await onward({ headers }, [CUSTOM], change);
    expect([invite.lines("identity"), invite.lines("priority")]).toEqual([[], ["normal"]]);
    expect(invite.all("resource-priority")).toEqual(["dsn.flash", "q735.4"]);
  });

  it.each([
    [
      ['"A" <sip:+1555@pbx.example>', "<tel:+1666>"],
      ['"A" <sip:+1555@127.0.0.1:5060>', "<tel:+1666>"],
    ],
    ['<tel:+1666>, "A" <sip:alice@pbx.example>', ["<tel:+1666>", '"A" <sip:alice@127.0.0.1:5060>']],
    [
      "<sip:alice@pbx.example>, <tel:666;phone-context=+1>",
      ["<sip:alice@127.0.0.1:5060>", "<tel:666;phone-context=+1>"],
    ],
  ])("is both asserted identities: %j", async (given, sent) => {
    expect((await onward({ headers: { "P-Asserted-Identity": given } })).all("p-asserted-identity")).toEqual(sent);
  });

  it("is no second identity that would undo a route's change of the first", async () => {
    const headers = { "P-Asserted-Identity": "<sip:+1555@pbx.example>, <tel:+1555>" };
    const invite = await onward({ headers }, [], (call) => (call.private_address = "+1800"));
    expect(invite.all("p-asserted-identity")).toEqual(["<sip:+1800@127.0.0.1:5060>"]);
  });
});

describe("verstat", () => {
  const PASSED = "verstat=TN-Validation-Passed";
  const address = (number) => `<sip:${number};${PASSED}@127.0.0.1:5060;user=phone>`;
  const from = `<sip:+12125550199;${PASSED}@pbx.example;user=phone>`;
  const asserted = { "P-Asserted-Identity": `<tel:+12125550199;${PASSED}>` };

  it("crosses in the header that had it", async () => {
    expect((await onward({ from })).from).toContain(address("+12125550199"));
    const invite = await onward({ headers: asserted });
    expect(invite.get("p-asserted-identity")).toBe(address("+12125550199"));
    expect(invite.from).not.toContain("verstat");
  });

  it("moves to From for a NAP that gets no asserted identity, and stands once with forwarded parameters", async () => {
    const call = { from: "<sip:2125550199@pbx.example>", headers: asserted };
    expect((await onward(call, [untrusted("carrier")])).from).toContain(address("2125550199"));
    expect((await onward({ from }, [], (call) => (call.forward_sip_parameters = true))).from).toContain(
      address("+12125550199"),
    );
  });

  it("follows its number into another form, but vouches for no other number", async () => {
    expect((await onward({ from }, [], (call) => (call.calling = "02125550199"))).from).toContain(PASSED);
    expect((await onward({ from }, [], (call) => (call.calling = "+18005550111"))).text).not.toContain("verstat");
    expect((await onward({ headers: asserted }, [untrusted("carrier")])).text).toContain("<sip:5550199;verstat");
    const other = { from: "<sip:+18005550111@pbx.example>", headers: asserted };
    expect((await onward(other, [untrusted("carrier")])).text).not.toContain("verstat");
  });

  it("is not believed from an untrusted NAP", async () => {
    const invite = await onward({ from }, [untrusted("pbx")], (call) => (call.forward_sip_parameters = true));
    expect(invite.text).not.toContain("verstat");
  });
});

describe("a profile's headers", () => {
  const headers = {
    "X-Account": "1",
    "x-secret": "2",
    "Alert-Info": "<urn:alert:a>",
    Identity: "i",
    Priority: "urgent",
  };
  const sentOf = (message) => Object.keys(headers).filter((name) => message.get(name.toLowerCase()));

  it.each([
    [{ pass: ["x-*", "Alert-Info"], strip: ["X-Secret"] }, ["X-Account", "Alert-Info", "Identity", "Priority"]],
    [{ pass: ["Identity"], strip: ["*"] }, ["Identity"]],
    [{ pass: ["*-Acc*t"], strip: ["y", "*ority"] }, ["X-Account"]],
  ])("%j sends %j", async (lists, sent) => {
    expect(sentOf(await onward({ headers }, [profileOf("carrier", { headers: lists })]))).toEqual(sent);
  });

  it("are those of the route's profile, and strip what routing adds", async () => {
    const strict = {
      profiles: { strict: { headers: { strip: ["X-*"] } } },
      routes: { out: { remapped_destination_leg_profile: "strict" } },
    };
    expect(sentOf(await onward({ headers }, [CUSTOM, strict]))).toEqual(["Identity", "Priority"]);
  });

  it.each([{ pass: ["*"] }, { strip: ["*"] }])("%j leaves a leg its own, and the call works", async (lists) => {
    const lab = await startLab(withProfile({ headers: lists }));
    const { caller, callee } = lab.connect({ invite: { headers: { Authorization: "Digest x", Route: "<sip:h;lr>" } } });
    expect(callee.invite.copy("authorization", "route", "via", "contact")).toMatch(/^Via: .*\r\nContact: .*\r\n$/);
    caller.request("BYE");
    caller.take(200);
    callee.accept("BYE");
    expect(lab.leftovers()).toBe(0);
  });

  it("pass in responses, in requests of the call, and in BYE", async () => {
    const lab = await startLab(withProfile({ headers: { pass: ["X-*"] } }));
    const marked = (value) => ({ headers: { "X-A": value } });
    const caller = lab.pbx.dial();
    const callee = lab.carrier.pickUp();
    callee.respond(180, marked("ringing"));
    callee.respond(200, { ...marked("answer"), body: ANSWER });
    callee.take("ACK");
    const seen = [caller.take(180), caller.take(200)];
    caller.ack();
    caller.request("INFO", marked("info"));
    seen.push(callee.accept("INFO", marked("reply")), caller.take(200));
    callee.request("BYE", marked("bye"));
    seen.push(caller.take("BYE"));
    expect(seen.map((message) => message.get("x-a"))).toEqual(["ringing", "answer", "info", "reply", "bye"]);
  });

  it("pass a CANCEL's Reason", async () => {
    const lab = await startLab(withProfile({ headers: { pass: ["Reason"] } }));
    const caller = lab.pbx.dial();
    lab.carrier.pickUp().respond(180);
    caller.cancel({ Reason: 'SIP;cause=200;text="Call completed elsewhere"' });
    expect(lab.carrier.take("CANCEL").lines("reason")).toEqual(['SIP;cause=200;text="Call completed elsewhere"']);
  });

  it.each([
    [[], ["<sip:777@h>", "id"]],
    [[untrusted("pbx")], [undefined, undefined]],
    [[untrusted("carrier")], [undefined, undefined]],
  ])("pass the identity of whoever answers only within the trust domain", async (bodies, expected) => {
    const lab = await startLab(withProfile({ headers: { pass: ["P-*"] } }), ...bodies);
    const { ok } = lab.connect({ answer: { headers: { "P-Asserted-Identity": "<sip:777@h>", Privacy: "id" } } });
    expect([ok.get("p-asserted-identity"), ok.get("privacy")]).toEqual(expected);
  });

  it.each([
    [{ headers: { strip: ["Via"] } }, '"Via" cannot be stripped'],
    [{ headers: { pass: ["i"] } }, '"i" cannot be passed'],
    [{ headers: { pass: ["x-a"], strip: ["X-A"] } }, "is in both"],
    [{ body_parts: { strip: ["application/SDP"] } }, "cannot be stripped"],
    [{ body_parts: { strip: ["multipart/mixed"] } }, "only holds parts"],
    [{ body_parts: { pass: ["application/isup"] } }, "every part passes already"],
  ])("%j is reported", async (profile, message) => {
    const { errors, warnings } = await faultsOf(withProfile(profile));
    expect([...errors, ...warnings]).toContainEqual(expect.stringContaining(message));
  });

  it.each([
    ...["X-A, X-B", "X-A:", "X-.*", "/^X-/"].map((name) => ({ headers: { strip: [name] } })),
    ...["isup", "application/isup;version=itu", "application/.*"].map((type) => ({ body_parts: { strip: [type] } })),
  ])("%j is refused", (profile) => expect(faultsOf(withProfile(profile))).rejects.toThrow("is not one"));
});

describe("a profile's body_parts", () => {
  const LOCATION = locationOf("a@pbx");
  const call = multipart([SDP_PART, ISUP_PART, LOCATION], { Geolocation: "<cid:here%40pbx>, <https://lis.example/1>" });
  const stripping = (body_parts) => [profileOf("carrier", { body_parts })];

  it("pass every part by default, byte for byte", async () => {
    expect((await onward(call)).body).toBe(call.body);
    expect((await onward(call, stripping({ strip: ["image/*"] }))).body).toBe(call.body);
  });

  it.each([{ strip: ["application/isup"] }, { strip: ["*"], pass: ["*/pidf+xml"] }])(
    "%j takes out ISUP",
    async (lists) => {
      const invite = await onward(call, stripping(lists));
      expect([invite.body, invite.get("geolocation")]).toEqual([
        joined("b 1", [SDP_PART, LOCATION]),
        call.headers.Geolocation,
      ]);
    },
  );

  it("leave a lone SDP unwrapped, and no Geolocation that names a lost part", async () => {
    const invite = await onward(call, stripping({ strip: ["*"] }));
    expect([invite.get("content-type"), invite.body]).toEqual(["application/sdp", OFFER]);
    expect(invite.get("geolocation")).toBe("<https://lis.example/1>");
  });

  it("reach into nested parts, and keep the SDP of a body whose boundary is wrong", async () => {
    const nested = multipart([SDP_PART, part("multipart/related;boundary=in", joined("in", [ISUP_PART]))]);
    const wrong = { ...call, headers: { "Content-Type": "multipart/mixed;boundary=other" } };
    for (const each of [nested, wrong]) expect((await onward(each, stripping({ strip: ["*/isup"] }))).body).toBe(OFFER);
  });

  it("hold for responses and INFO, and let digits through", async () => {
    const lab = await startLab(profileOf("pbx", { body_parts: { strip: ["*"] } }));
    const { caller, callee, ok } = lab.connect({ answer: multipart([part("application/sdp", ANSWER), ISUP_PART]) });
    expect(ok.body).toBe(ANSWER);
    const info = (type, body) => {
      callee.request("INFO", { headers: { "Content-Type": type, "Content-Disposition": "signal" }, body });
      const request = caller.accept("INFO");
      return [request.get("content-type"), request.get("content-disposition"), request.body];
    };
    expect(info("application/isup", IAM)).toEqual([undefined, undefined, ""]);
    expect(info("application/dtmf-relay", "Signal=1")).toEqual(["application/dtmf-relay", "signal", "Signal=1"]);
  });
});

describe("History-Info", () => {
  const SPEAKS = { diversion_header: "History-Info" };
  const HISTORY = [
    "<sip:100@a.example?Privacy=history>;index=1",
    "<sip:200@a.example;cause=302>;index=1.1;mp=1",
    "<sip:5550100@a.example;cause=486>;index=1.1.1;mp=1.1",
  ];
  const headers = { "History-Info": HISTORY.join(",") };
  const historyOf = async (...call) => (await onward(...call)).all("history-info");

  it("crosses with custom headers or by name, and not otherwise", async () => {
    expect(await historyOf({ headers }, [CUSTOM])).toEqual(HISTORY);
    expect(await historyOf({ headers }, [withProfile({ headers: { pass: ["History-Info"] } })])).toEqual(HISTORY);
    expect((await onward({ headers })).text).not.toMatch(/History-Info|Diversion/);
    for (const body of [CUSTOM, withProfile({ headers: { pass: ["*"] } })])
      expect(await historyOf({ headers }, [body, withGateway({ forward_redirecting_number: false })])).toEqual([]);
  });

  it("is anonymous, where it asks to be, for an untrusted NAP", async () => {
    const bodies = [CUSTOM, untrusted("carrier")];
    expect(await historyOf({ headers }, bodies)).toEqual([
      "<sip:anonymous@anonymous.invalid>;index=1",
      ...HISTORY.slice(1),
    ]);
    const all = await historyOf({ headers: { ...headers, Privacy: "history" } }, bodies);
    expect(all.map((entry) => entry.includes("anonymous.invalid"))).toEqual([true, true, true]);
  });

  it("becomes Diversion from a leg that speaks it", async () => {
    const invite = await onward({ headers }, [profileOf("pbx", { ...SPEAKS, forward_custom_headers: true })]);
    expect(invite.lines("diversion")).toEqual([
      "<sip:200@127.0.0.1:5060>;reason=user-busy;counter=1",
      "<sip:100@127.0.0.1:5060>;reason=unconditional;counter=1;privacy=full",
    ]);
    expect(invite.get("history-info")).toBeUndefined();
  });

  it("names the diverting party by mp, and stays if it tells of more than diversions", async () => {
    const entries = ["<sip:100@a>;index=1", "<sip:desk@a>;index=1.1;rc=1", "<sip:5550100@a;cause=408>;index=1.2;mp=1"];
    const invite = await onward({ headers: { "History-Info": entries } }, [
      profileOf("pbx", { ...SPEAKS, forward_custom_headers: true }),
    ]);
    expect(invite.lines("diversion")).toEqual(["<sip:100@127.0.0.1:5060>;reason=no-answer;counter=1"]);
    expect(invite.all("history-info")).toEqual(entries);
  });

  it("is made from Diversion for a leg that speaks it, with placeholders for a counter", async () => {
    const Diversion = ["<sip:200@a>;reason=no-answer;counter=2", "<tel:100>;reason=unconditional;privacy=full"];
    const invite = await onward({ headers: { Diversion } }, [profileOf("carrier", SPEAKS)]);
    expect(invite.all("history-info")).toEqual([
      "<sip:100@127.0.0.1:5060?Privacy=history>;index=1",
      "<sip:unknown@unknown.invalid;cause=302>;index=1.1;mp=1",
      "<sip:200@127.0.0.1:5060;cause=404>;index=1.1.1;mp=1.1",
      "<sip:5550100@127.0.0.1:6002;cause=408>;index=1.1.1.1;mp=1.1.1",
    ]);
    expect(invite.get("diversion")).toBeUndefined();
  });

  it("gains only the diversions that it lacks", async () => {
    const bodies = [withProfile({ ...SPEAKS, forward_custom_headers: true })];
    expect(await historyOf({ headers }, bodies)).toEqual(HISTORY);
    const Diversion = ["<sip:300@a>;reason=deflection", "<sip:200@a>;reason=user-busy"];
    expect(await historyOf({ headers: { ...headers, Diversion } }, bodies)).toEqual([
      ...HISTORY,
      "<sip:300@127.0.0.1:5060>;index=1.1.1.1",
      "<sip:5550100@127.0.0.1:6002;cause=480>;index=1.1.1.1.1;mp=1.1.1.1",
    ]);
  });
});

describe("a failure", () => {
  const BLOCKED = 'SIP;cause=603;text="v=analytics1;url=https://redress.example/a,b;tel=+18005550111";location=LN';
  const CARD = "<https://block.example/complaint.json>;purpose=jwscard";

  /** The test's peer gives every response the same phrase, so this one is changed on the wire. */
  function refuse(party, status, phrase, options) {
    const { send } = party.peer;
    party.peer.send = (text) => send(text.replace(" Reason\r\n", ` ${phrase}\r\n`));
    party.respond(status, options);
    party.peer.send = send;
  }

  async function relayed(status, phrase, headers, ...bodies) {
    const lab = await startLab(...bodies);
    lab.pbx.dial();
    refuse(lab.carrier.pickUp(), status, phrase, { headers });
    return { lab, response: lab.pbx.inbox.at(-1) };
  }

  it("603 Network Blocked keeps its phrase and its Reason text, and is not tried elsewhere", async () => {
    const { lab, response } = await relayed(603, "Network Blocked", { Reason: BLOCKED }, WITH_BACKUP);
    expect(response.text).toMatch(/^SIP\/2\.0 603 Network Blocked\r\n/);
    expect(response.lines("reason")).toEqual([BLOCKED, "Q.850;cause=21"]);
    expect(lab.backup.drain()).toEqual([]);
  });

  it("keeps the text of a Q.850 Reason, and Call-Info, but no Retry-After", async () => {
    const Reason = 'Q.850;cause=21;text="v=analytics1";location=RLN';
    const { response } = await relayed(608, "Rejected", { Reason, "Call-Info": CARD, "Retry-After": "60" });
    expect([response.lines("reason"), response.get("call-info"), response.get("retry-after")]).toEqual([
      [Reason],
      CARD,
      undefined,
    ]);
  });

  it.each([
    [433, "Anonymity Disallowed"],
    [438, "Invalid Identity Header"],
    [607, "Unwanted"],
    [608, "Rejected"],
  ])("%i keeps its name, %s, on the wire and in records", async (status, name) => {
    const { lab, response } = await relayed(status, "", {});
    expect([response.status, response.uri]).toEqual([status, name]);
    const cause = `${status}_${name.toUpperCase().replaceAll(" ", "_")}`;
    expect(textRecords(lab.data, "END").map((end) => end.TerminationCause)).toEqual([cause, cause]);
  });

  it.each([
    [603, withProfile({ reason_cause_mapping: [{ cause: "603", send_as: "486" }] }), "486 Busy Here"],
    [407, {}, "403 Forbidden"],
  ])("%i that gets another status keeps none of it", async (status, body, line) => {
    const { response } = await relayed(status, "Theirs", { Reason: BLOCKED, "Call-Info": CARD }, body);
    expect(`${response.status} ${response.uri}`).toBe(line);
    expect(response.text).not.toContain("example/");
  });

  it("loses what the caller's profile strips", async () => {
    const strict = profileOf("pbx", { headers: { strip: ["Call-Info"] } });
    expect((await relayed(608, "Rejected", { "Call-Info": CARD }, strict)).response.get("call-info")).toBeUndefined();
  });

  it("of a re-INVITE keeps its phrase and Reason", async () => {
    const lab = await startLab();
    const { caller, callee } = lab.connect();
    caller.request("INVITE", { body: sdp(4002, { origin: "alice 1 2" }) });
    refuse(callee, 488, "No Fax Here", { to: callee.take("INVITE"), headers: { Reason: "Q.850;cause=65" } });
    const response = caller.take(488);
    expect([response.uri, response.get("reason")]).toEqual(["No Fax Here", "Q.850;cause=65"]);
  });
});

describe("a withheld number", () => {
  const NUMBER = "2125550199";
  const from = `<sip:+1${NUMBER}@pbx.example>`;
  const withheld = ({ headers = {}, ...rest } = {}) => ({ from, headers: { Privacy: "id", ...headers }, ...rest });
  const OPEN = [withProfile({ forward_custom_headers: true, headers: { pass: ["*"] } })];
  const OUTSIDE = [...OPEN, untrusted("carrier")];
  const isup = multipart([SDP_PART, ISUP_PART]);

  it("does not reach a NAP with privacy_type None in an ISUP body, but does reach a trusted one", async () => {
    expect((await onward(withheld(isup), OUTSIDE)).body).toBe(OFFER);
    expect((await onward(withheld(isup), OPEN)).body).toBe(isup.body);
    expect((await onward({ ...isup, from }, OUTSIDE)).body).toBe(isup.body);
  });

  it("is kept back when only the ISUP body has it", async () => {
    expect((await onward({ ...isup, from: "<sip:anonymous@anonymous.invalid>" }, OUTSIDE)).body).toBe(OFFER);
  });

  it.each([
    ["P-Preferred-Identity", `<sip:+1${NUMBER}@pbx.example>`],
    ["P-Charge-Info", "<tel:(212)555-0199>"],
    ["X-Escaped", "%32%31%32%35%35%35%30%31%39%39"],
    ["Geolocation", `<https://lis.example/${NUMBER}>`],
    ["Diversion", `<sip:${NUMBER}@pbx.example>`],
    ["History-Info", `<sip:${NUMBER}@pbx.example>;index=1`],
    ["User-to-User", `00${Buffer.from(NUMBER).toString("hex")};encoding=hex`],
    ["X-Packed", "0a070317125255109900"],
    ...["", "a", "ab"].map((before) => ["X-Base64", Buffer.from(before + NUMBER).toString("base64")]),
  ])("does not reach it in %s: %s", async (name, value) => {
    const call = withheld({ headers: { [name]: value, "X-Other": "5550198" } });
    const invite = await onward(call, OUTSIDE);
    expect([invite.get(name.toLowerCase()), invite.get("x-other")]).toEqual([undefined, "5550198"]);
  });

  it("does not reach it in SDP, a text part, or forwarded parameters, under any of its numbers", async () => {
    const offer = sdp(4000, { origin: `${NUMBER} 1 1`, attributes: ["a=ssrc:1 cname:3105550177@pbx", "a=ptime:20"] });
    const parts = [
      part("application/sdp", offer.replace("s=-", `s=${NUMBER}`)),
      locationOf(NUMBER),
      part("text/plain", "Hello"),
    ];
    const { body, headers } = multipart(parts, {
      "P-Asserted-Identity": "<sip:alice@pbx.example>, <tel:+13105550177>",
      Contact: `<sip:peer@127.0.0.1:6001>;line=${NUMBER};audio`,
      To: `<sip:5550100@pbx.example;by=${NUMBER}>`,
      "X-User": "Alice",
    });
    const forward = (call) => Object.assign(call, { forward_sip_parameters: true, request_uri_forward_enabled: true });
    const invite = await onward(
      withheld({ body, headers, uri: `sip:5550100@127.0.0.1;by=${NUMBER}` }),
      OUTSIDE,
      forward,
    );
    expect(invite.text).not.toMatch(/5550199|5550177|alice/i);
    expect(invite.get("contact")).toContain(";audio");
    const plain = sdp(4000, { origin: "- 1 1", attributes: ["a=ptime:20"] });
    expect(invite.body).toBe(joined("b 1", [part("application/sdp", plain), parts[2]]));
  });

  it("that only P-Preferred-Identity has does not reach it", async () => {
    const headers = { "P-Preferred-Identity": `<tel:+1${NUMBER}>`, "X-Line": NUMBER };
    const invite = await onward({ from: "<sip:anonymous@anonymous.invalid>", headers }, OUTSIDE);
    expect(invite.text).not.toContain(NUMBER);
  });

  it("is kept out of a message with more lines than a peer may send, which stays whole", async () => {
    const lab = await startLab(...OUTSIDE);
    let text = "";
    lab.carrier.receive = (given) => (text = given);
    lab.pbx.dial("1", withheld({ headers: { "X-A": Array(245).fill("1"), "X-Line": NUMBER } }));
    expect(text).not.toContain(NUMBER);
    expect(text.endsWith(`Content-Length: ${OFFER.length}\r\n\r\n${OFFER}`)).toBe(true);
  });

  it("that is a short extension spoils no media line, and no longer number", async () => {
    const invite = await onward(
      withheld({ from: "<sip:101@pbx.example>", headers: { "X-A": "41010", "X-B": "ext 101" } }),
      OUTSIDE,
    );
    expect([invite.body, invite.get("x-a"), invite.get("x-b")]).toEqual([OFFER, "41010", undefined]);
  });

  it("does not reach it later in the call, even after a restart", async () => {
    const lab = await startLab(...OUTSIDE);
    const { caller, callee } = lab.connect({ invite: withheld() });
    lab.crash();
    await lab.start(...OUTSIDE);
    caller.request("INFO", { headers: { "Content-Type": "application/isup", "X-Caller": NUMBER }, body: IAM });
    const info = callee.take("INFO");
    expect([info.body, info.get("x-caller")]).toEqual(["", undefined]);
  });

  it("of the party who forwarded the call does not reach it either", async () => {
    const headers = { Diversion: "<sip:3105550177@pbx.example>;privacy=full", "X-By": "3105550177" };
    const invite = await onward(multipart([SDP_PART, ISUP_PART], headers), OUTSIDE);
    expect([invite.text.includes("5550177"), invite.body]).toEqual([false, OFFER]);
  });

  it("stays in Identity, unless the profile strips that", async () => {
    const Identity = `e30.${Buffer.from(`{"orig":{"tn":"1${NUMBER}"}}`).toString("base64url")}.c2ln`;
    const call = withheld({ headers: { Identity } });
    expect((await onward(call, OUTSIDE)).get("identity")).toBe(Identity);
    const strict = [untrusted("carrier"), withProfile({ headers: { strip: ["Identity"] } })];
    expect((await onward(call, strict)).get("identity")).toBeUndefined();
  });

  it("does not cost an emergency call its location", async () => {
    const call = multipart([SDP_PART, locationOf(NUMBER), ISUP_PART], {
      Geolocation: "<cid:here@pbx>",
      "Call-Info": `<https://a.example/${NUMBER}>`,
    });
    const invite = await onward(withheld(call), [
      untrusted("carrier"),
      withGateway({ emergency_numbers: ["5550100"] }),
    ]);
    expect(invite.body).toBe(joined("b 1", [SDP_PART, locationOf(NUMBER)]));
    expect([invite.get("geolocation"), invite.get("call-info")]).toEqual(["<cid:here@pbx>", call.headers["Call-Info"]]);
  });
});

describe("a request over 1,300 bytes", () => {
  const TCP = {
    sip_stacks: { sip: { sip_transport_servers: { tcp: { transport: "TCP", address: "127.0.0.1", port: 5062 } } } },
  };
  const LARGE = { headers: { Identity: "x".repeat(900) } };
  const transportsOf = (peer) =>
    peer.inbox.splice(0).map(({ method, via }) => `${method} ${via.slice(8, via.indexOf(";"))}`);
  const OVER_TCP = "TCP 127.0.0.1:5062";
  const OVER_UDP = "UDP 127.0.0.1:5060";

  it("moves to TCP where the NAP has it, and its CANCEL and ACK follow", async () => {
    const lab = await startLab(TCP);
    const caller = lab.pbx.dial("1", LARGE);
    const callee = lab.carrier.pickUp(lab.carrier.inbox[0]);
    callee.respond(180);
    lab.advance(10_000);
    caller.cancel();
    callee.respond(487);
    expect(transportsOf(lab.carrier)).toEqual(["INVITE", "CANCEL", "ACK"].map((method) => `${method} ${OVER_TCP}`));
  });

  it("moves at 1,301 bytes, and not at 1,300", async () => {
    const lab = await startLab(TCP);
    const sent = (length) => {
      lab.pbx.dial("1", { headers: { Identity: "x".repeat(length) } });
      const { text, via } = lab.carrier.take("INVITE");
      return [text.length, via.slice(8, 11)];
    };
    const room = 1301 - sent(1)[0];
    expect([sent(room), sent(room + 1)]).toEqual([
      [1300, "UDP"],
      [1301, "TCP"],
    ]);
  });

  it("does so within a call too, whose other requests stay on UDP", async () => {
    const lab = await startLab(TCP);
    const { caller } = lab.connect();
    for (const length of [1300, 10])
      caller.request("INFO", { headers: { "Content-Type": "text/plain" }, body: "x".repeat(length) });
    expect(transportsOf(lab.carrier)).toEqual([`INFO ${OVER_TCP}`, `INFO ${OVER_UDP}`]);
  });

  it.each([
    ["has no TCP", withNap("carrier", {}, { sip_transport_servers: ["voip0_ts_5060"] })],
    ["is behind NAT", withNap("carrier", { network_address_translation: { remote_method_sip: "Source Address" } })],
  ])("stays on UDP to a NAP that %s", async (_name, body) => {
    const lab = await startLab(TCP, body);
    lab.pbx.dial("1", LARGE);
    expect(transportsOf(lab.carrier)).toEqual([`INVITE ${OVER_UDP}`]);
  });

  it.each([
    ["is refused", (lab, failed) => lab.clock.soon(failed), 0],
    ["is never made", () => undefined, 2000],
  ])("goes over UDP if the connection %s, and so does the next", async (_name, connect, delay) => {
    const lab = await startLab(TCP);
    let connections = 0;
    lab.network.listeners.get("127.0.0.1 5062").send = (_text, _hop, failed) => [connections++, connect(lab, failed)];
    const caller = lab.pbx.dial("1", LARGE);
    lab.advance(delay);
    lab.carrier.pickUp(lab.carrier.inbox[0]).respond(200, { body: ANSWER });
    caller.take(200);
    lab.pbx.dial("2", LARGE);
    expect(transportsOf(lab.carrier)).toEqual(["INVITE", "ACK", "INVITE"].map((method) => `${method} ${OVER_UDP}`));
    expect(connections).toBe(1);
  });
});
